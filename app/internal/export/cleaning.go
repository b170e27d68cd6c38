package export

import (
	"image"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/place"
	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/labels"
)

// under is the share of a word that must lie in a transcribed line's box to
// be part of that line. It is high because boxes of skewed lines overlap.
const under = 0.7

// cleaning returns what cleaning changes on the page, and the number of boxes that it
// removes as noise. A transcription that is not simply one of the OCR's lines, or that
// its file reads at another place, is added and takes the place of the words under it.
func cleaning(p *assess.Result) (edit format.Edit, removed int) {
	edit = format.Edit{Drop: noise.Removable(p.Verdicts), Replace: map[int]string{}}
	addCorrections(&edit, p)
	lineOf, replaced := linesOfTruths(p)
	ordered := inFileOrder(p.Truths)
	stays := longestRise(ordered, lineOf)
	transcribed := make([]bool, len(p.OCR.Boxes))
	adds := make([]bool, len(p.Truths))
	for i, t := range p.Truths {
		line := lineOf[i]
		if line >= 0 {
			for box := p.OCR.Lines[line].First; box < p.OCR.Lines[line].End; box++ {
				transcribed[box] = true
			}
		}
		switch {
		case t.State != labels.Done:
			continue
		case line >= 0 && (t.Order == 0 || stays[i] || !p.OCR.Placed()):
			edit.Replace[line] = t.Text
		case line < 0 && (t.Rect.Empty() || !p.OCR.Placed() && len(p.OCR.Boxes) > 0 || coveredBy(t.Rect, replaced)):
			continue
		default:
			adds[i] = true
		}
		if line < 0 || !t.Over.Empty() {
			markBoxesUnder(p.OCR, t.Rect, transcribed)
		}
	}
	addLines(&edit, p, ordered, lineOf, adds)
	for box, b := range p.OCR.Boxes {
		if edit.Drop[box] && !transcribed[box] {
			removed++
		}
		_, isReplaced := edit.Replace[b.Line]
		edit.Drop[box] = !isReplaced && (edit.Drop[box] || transcribed[box])
	}
	return edit, removed
}

// linesOfTruths returns the OCR line of each finished transcription or -1, and the boxes of those that have one.
func linesOfTruths(p *assess.Result) (lineOf []int, rects []image.Rectangle) {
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
func addLines(edit *format.Edit, p *assess.Result, ordered, lineOf []int, adds []bool) {
	add := func(t labels.Truth) { edit.Add = append(edit.Add, place.Oriented(t, p.OCR).On(p.OCR)) }
	after, open := -1, 0
	for _, i := range ordered {
		switch {
		case adds[i]:
			add(p.Truths[i])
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
			add(t)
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
