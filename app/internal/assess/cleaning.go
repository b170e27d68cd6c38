package assess

import (
	"image"
	"slices"

	"catchword/app/internal/place"
	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/labels"
)

// under is the share of a word that must lie in a transcribed line's box to
// be part of that line. It is high because boxes of skewed lines overlap.
const under = 0.7

// A cleaning is what the verdicts and the curator's work change on a page.
type cleaning struct {
	edit      format.Edit
	removed   int    // boxes that go as noise
	covered   []bool // by box: a transcription takes its place
	addedFrom []int  // by added line, the line of the OCR that it was, or -1
}

// clean works out a page's cleaning. A transcription that is not simply one of the OCR's lines, or that
// its file reads at another place, is added and takes the place of the words under it.
func clean(p *Result) *cleaning {
	c := &cleaning{edit: format.Edit{Drop: noise.Removable(p.Verdicts), Replace: map[int]string{}}, covered: make([]bool, len(p.OCR.Boxes))}
	c.correct(p)
	c.transcribe(p)
	c.addRead(p)
	for box, b := range p.OCR.Boxes {
		if c.edit.Drop[box] && !c.covered[box] {
			c.removed++
		}
		_, isReplaced := c.edit.Replace[b.Line]
		c.edit.Drop[box] = !isReplaced && (c.edit.Drop[box] || c.covered[box])
	}
	return c
}

// correct applies the corrections. A corrected word is kept unless the curator labelled it noise.
func (c *cleaning) correct(p *Result) {
	for _, w := range p.Text.Corrections() {
		v := p.Verdicts[w.First]
		unwanted := v.Label == page.Noise && v.Source == page.Curator
		for box := w.First; box < w.End; box++ {
			c.edit.Drop[box] = unwanted || w.State == place.Deleted
		}
		if w.State == place.Corrected && !unwanted {
			c.edit.Correct = append(c.edit.Correct, format.Correction{First: w.First, End: w.End, Text: w.Text})
		}
	}
}

func (c *cleaning) transcribe(p *Result) {
	lineOf, replaced := linesOfTruths(p)
	ordered := inFileOrder(p.Truths)
	stays := longestRise(ordered, lineOf)
	adds := make([]bool, len(p.Truths))
	for i, t := range p.Truths {
		line := lineOf[i]
		if line >= 0 {
			for box := p.OCR.Lines[line].First; box < p.OCR.Lines[line].End; box++ {
				c.covered[box] = true
			}
		}
		switch {
		case t.State != labels.Done:
			continue
		case line >= 0 && (t.Order == 0 || stays[i] || !p.OCR.Placed()):
			c.edit.Replace[line] = t.Text
		case line < 0 && (t.Rect.Empty() || !p.OCR.Placed() && len(p.OCR.Boxes) > 0 || coveredBy(t.Rect, replaced)):
			continue
		default:
			adds[i] = true
		}
		if line < 0 || !t.Over.Empty() {
			markBoxesUnder(p.OCR, t.Rect, c.covered)
		}
	}
	c.addLines(p, ordered, lineOf, adds)
	// A correction cannot stand on a word of which a part is gone.
	for _, w := range p.Text.Corrections() {
		if boxes := c.covered[w.First:w.End]; slices.Contains(boxes, true) {
			copy(boxes, slices.Repeat([]bool{true}, len(boxes)))
		}
	}
}

// addRead adds the missed print that was read on request, unless the OCR or a transcription has it by now.
func (c *cleaning) addRead(p *Result) {
	const leastCovered = 0.3
	for _, l := range p.StructureInput().Marks.ReadOn(p.OCR) {
		var covered float64
		for box, b := range p.OCR.Boxes {
			if p.Verdicts[box].Label != page.Noise {
				covered += page.Area(b.Rect.Intersect(l.Rect))
			}
		}
		if covered < leastCovered*page.Area(l.Rect) && !p.transcribedOver(l.Rect) {
			c.edit.Add, c.edit.Read, c.addedFrom = append(c.edit.Add, l), c.edit.Read+1, append(c.addedFrom, -1)
		}
	}
}

// linesOfTruths returns the OCR line of each finished transcription or -1, and the boxes of those that have one.
func linesOfTruths(p *Result) (lineOf []int, rects []image.Rectangle) {
	lineOf = slices.Repeat([]int{-1}, len(p.Truths))
	for line, i := range p.TruthOf {
		if i >= 0 && p.Truths[i].State == labels.Done {
			lineOf[i], rects = line, append(rects, p.Truths[i].Rect)
		}
	}
	return lineOf, rects
}

func markBoxesUnder(p *page.Page, r image.Rectangle, marks []bool) {
	for box, b := range p.Boxes {
		if !b.Rect.Empty() && page.Area(b.Rect.Intersect(r)) >= under*page.Area(b.Rect) {
			marks[box] = true
		}
	}
}

// inFileOrder returns the indices of the transcriptions that have an order, in that order.
func inFileOrder(truths []labels.Truth) []int {
	var ordered []int
	for i := range truths {
		if truths[i].Order > 0 {
			ordered = append(ordered, i)
		}
	}
	slices.SortStableFunc(ordered, func(a, b int) int { return truths[a].Order - truths[b].Order })
	return ordered
}

// longestRise chooses the most transcriptions whose OCR lines are already in their order, by patience sorting.
func longestRise(ordered, lineOf []int) map[int]bool {
	var ends []int // the last transcription of the best run of each length
	before := map[int]int{}
	for _, i := range ordered {
		if lineOf[i] < 0 {
			continue
		}
		n, _ := slices.BinarySearchFunc(ends, lineOf[i], func(end, line int) int { return lineOf[end] - line })
		if n > 0 {
			before[i] = ends[n-1]
		}
		ends = slices.Replace(ends, n, min(n+1, len(ends)), i)
	}
	chosen := map[int]bool{}
	if len(ends) > 0 {
		for i, more := ends[len(ends)-1], true; more; i, more = before[i] {
			chosen[i] = true
		}
	}
	return chosen
}

// addLines adds the marked transcriptions. Those with an order go between the replaced lines around them in it.
func (c *cleaning) addLines(p *Result, ordered, lineOf []int, adds []bool) {
	edit := &c.edit
	add := func(i int) {
		edit.Add = append(edit.Add, place.Oriented(p.Truths[i], p.OCR).On(p.OCR))
		c.addedFrom = append(c.addedFrom, lineOf[i])
	}
	after, open := -1, 0
	for _, i := range ordered {
		switch {
		case adds[i]:
			add(i)
			edit.Between = append(edit.Between, [2]int{after, len(p.OCR.Lines)})
		case lineOf[i] >= 0:
			after = lineOf[i]
			for ; open < len(edit.Between); open++ {
				edit.Between[open][1] = after
			}
		}
	}
	for i, t := range p.Truths {
		if adds[i] && t.Order == 0 {
			add(i)
		}
	}
}

// coveredBy reports whether a line is one of some others over again, as when
// it was transcribed on each of two runs.
func coveredBy(line image.Rectangle, others []image.Rectangle) bool {
	for _, other := range others {
		if page.Area(line.Intersect(other)) >= under*page.Area(line) {
			return true
		}
	}
	return false
}
