package proofread

import (
	"cmp"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/page"
)

// A Book judges the words of one book's pages. It is safe for concurrent use.
type Book struct {
	*vocabulary
	corrections *corrections
}

// NewBook makes a book of counts, which must not be added to afterwards. They
// should include the pages that it will be asked about. The lexicons may be nil.
func (m *Model) NewBook(counts *Counts, lexicons *lexicon.Set) *Book {
	return &Book{newVocabulary(m, counts, lexicons), newCorrections(nil)}
}

// With returns the book with these corrections in place of any that it had. It
// shares the costly parts, so it may be called after each correction.
func (b *Book) With(corrections []Correction) *Book {
	return &Book{b.vocabulary, newCorrections(corrections)}
}

// Check returns for each box the probability that it is misread: that its [Core]
// is not among those of the printed line. For a box of punctuation alone, it is
// the probability that the line does not have it. It is NaN for a line without words.
func (b *Book) Check(p Input) []float64 {
	e := b.gather(p)
	chances := make([]float64, len(p.Boxes))
	for i, box := range p.Boxes {
		chances[i] = page.Unknown()
		if !p.Lines[box.Line].Wordless {
			chances[i] = chanceBy(e.language.model.wrong, e.word(i).features())
		}
	}
	return chances
}

// A Suggestion is a text for a whole box, with the box's own punctuation.
type Suggestion struct {
	Text   string
	Chance float64 // that it is right
}

const (
	mostSuggestions = 3
	// leastChance keeps out suggestions that would only be in the way.
	leastChance = 0.005
)

// Suggest returns up to three other readings of a box, the likeliest first. One
// may be two words, where the OCR seems to have missed a space.
func (b *Book) Suggest(p Input, box int) []Suggestion {
	return b.Suggester(p)(box)
}

// Suggester is [Book.Suggest] for many boxes of a page, which it measures only once.
func (b *Book) Suggester(p Input) func(box int) []Suggestion {
	e := b.gather(p)
	return func(box int) (suggestions []Suggestion) {
		w := e.word(box)
		for _, c := range w.rank(w.features()) {
			if c.chance >= leastChance && len(suggestions) < mostSuggestions {
				suggestions = append(suggestions, w.suggestion(c))
			}
		}
		return suggestions
	}
}

// A ranked choice has the probability that it is right.
type ranked struct {
	*candidate
	chance float64
}

// rank returns the word's choices, the likeliest first. Only one can be right, so
// chances that add up to more than 1 are scaled down.
func (w *wordEvidence) rank(features []float32) []ranked {
	all, sum := make([]ranked, len(w.choices)), 0.0
	for i := range w.choices {
		c := &w.choices[i]
		all[i] = ranked{c, chanceBy(w.language.model.right, w.choiceFeatures(features, c))}
		sum += all[i].chance
	}
	for i := range all {
		all[i].chance /= max(sum, 1)
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(b.chance, a.chance) })
	return all
}

func (w *wordEvidence) suggestion(c ranked) Suggestion {
	return Suggestion{w.book.letterForms().respell(w.Boxes[w.box].Text, c.text), c.chance}
}

// letterForms returns the forms that the curator types, or where that is not yet known, those of the OCR.
func (b *Book) letterForms() letterForms {
	forms, own := b.forms, b.corrections.forms
	if own.longS > 0 {
		forms.longS, forms.roundS = own.longS, own.roundS
	}
	if own.smallE+own.umlaut > 0 {
		forms.smallE, forms.umlaut = own.smallE, own.umlaut
	}
	return forms
}
