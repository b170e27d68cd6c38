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
	Correct []Correction         // of words, which Drop and Replace outrank
	// Between says that the first lines of Add are in reading order, and gives for each the
	// lines of the page that it must come after and before. The others go by their position.
	Between [][2]int
	// Read is how many of the last lines of Add are a machine's reading, and no transcription.
	Read int
	// Respell, if set, changes the spelling of all text. It must keep words apart, and empty none.
	Respell func(string) string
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

// Order lists the lines in the order that [Edit.Apply] gives them, with those that it empties.
// The page's own have their index, and those of Add are numbered on from there.
func (e Edit) Order(p *page.Page) []int { return Edit{Add: e.Add, Between: e.Between}.plan(p).Order() }

func (e Edit) plan(p *page.Page) *edit.Change {
	c := edit.Plan(p, e.Drop, e.Replace)
	for _, one := range e.Correct {
		c.Correct(one.First, one.End, one.Text)
	}
	c.Add(e.Add, e.Between)
	c.MarkRead(e.Add[len(e.Add)-min(max(e.Read, 0), len(e.Add)):])
	if e.Respell != nil {
		c.Respell(e.Respell)
	}
	return c
}
