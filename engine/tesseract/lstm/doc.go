// Package lstm drives Tesseract's lstmtraining.
//
// [LearnCharacters] and [LearnWords] prepare a model for the texts that it is
// to learn, [Vary] makes each showing of a line a little different, and a
// [Trainer] takes the model through one lesson after another. Only the current
// lesson is ever in memory, ours or the program's.
package lstm
