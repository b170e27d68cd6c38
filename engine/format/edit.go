package format

import (
	"catchword/engine/format/internal/edit"
	"catchword/engine/page"
)

// An Edit is what cleaning does to one page. The zero Edit changes nothing.
//
// Words of a transcription that the OCR also has keep their boxes. The others
// take the boxes of the words they replace, or share that room by their length,
// and have confidence 1.
type Edit struct {
	Drop    []bool               // by box; may be short
	Replace map[int]string       // by line: its transcription, which outranks Drop
	Add     []page.Transcription // lines that the OCR missed, in the page's own units: see [Unfit]
	// Ordered says that Add is in reading order. Otherwise new lines in one place run from the top.
	Ordered bool
	Correct []Correction // of words, which Drop and Replace outrank
}

// A Correction gives the boxes from First up to End, which are on one line, one text.
// Several words in it share the boxes' room by their length.
type Correction struct {
	First, End int
	Text       string
}

// Apply returns the page as edited, and does not change p. Lines and blocks
// shrink to what is left of them.
func (e Edit) Apply(p *page.Page) *page.Page { return e.plan(p).Apply() }

func (e Edit) plan(p *page.Page) *edit.Change {
	c := edit.Plan(p, e.Drop, e.Replace)
	for _, one := range e.Correct {
		c.Correct(one.First, one.End, one.Text)
	}
	c.Add(e.Add, e.Ordered)
	return c
}
