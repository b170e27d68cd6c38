// Package proofread finds the words that OCR has misread, and what they should be.
//
// It works on one book at a time, in two passes. The first adds each page to the
// book's [Counts]. [Model.NewBook] turns these into a [Book], which knows the
// book's words and has estimated its typical slips, such as f for ſ. In the second
// pass the Book is asked about pages:
//
//   - [Book.Check] gives each word's probability of being misread.
//   - [Book.Suggest] gives up to three readings for a word.
//   - [Book.Suspects] and [Groups] give the commonest suspected misreadings.
//   - [Book.Like] gives the places that one correction may mend as well.
//
// Candidates for a word come from a noisy channel: a candidate c for the reading r
// scores log P(c) + log P(r | c), where P(c) is from word counts, the lexicon and
// a model of letters, and P(r | c) from counts of slips. Two boosted forests weigh
// these scores with all other evidence. One says whether the word is wrong, and
// the other whether a candidate is right. Any evidence may be missing.
//
// Words are compared under [score.Corpus] and without the punctuation at their
// ends. A suggestion keeps that punctuation, and the print's forms of letters.
//
// [Train] makes a model from transcribed pages. [Model.Retrain] adds a curator's
// [Lesson] to it, if held-out lines show that this helps.
package proofread
