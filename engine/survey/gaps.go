package survey

import (
	"image"
	"slices"

	"catchword/engine/page"
	"catchword/engine/raster"
)

// The sizes of a gap, in x-heights.
const (
	beyondEnds  = 1.5  // how far before and after a line's words its ink may stand
	besideWord  = 0.2  // how far a word's own ink may overstep its box
	leastMark   = 0.3  // the longer side of a mark
	leastGapInk = 0.09 // in square x-heights: more than a full stop, and less than a dash or a pair of commas
	tallestMark = 2.6
	longestMark = 5
)

// Gaps finds the ink in the level lines of a reading that lies in no box, such as an ampersand, a dash or
// a quotation mark that the engine dropped. These are too small for [Survey.Cover], or are no letters.
func (s *Survey) Gaps(p *page.Page, scan *raster.Scan, missed []image.Rectangle) []image.Rectangle {
	if !(s.XHeight > 0) || len(p.Boxes) == 0 {
		return nil
	}
	loose := s.looseMarks(p, scan, missed)
	var gaps []image.Rectangle
	for i := range p.Lines {
		if l := &p.Lines[i]; !l.Wordless && l.End > l.First && l.Frame().Quarters() == 0 {
			var inLine []raster.Component
			inLine, loose = s.marksInLine(p.Boxes[l.First:l.End], loose)
			gaps = append(gaps, s.grouped(inLine)...)
		}
	}
	return s.withoutWordEnds(p, gaps)
}

// withoutWordEnds drops the gaps that adjoin a word, if many words have one. The boxes are then only
// roughly placed, as in a PDF's text layer, and such ink is the word's own first or last letter.
func (s *Survey) withoutWordEnds(p *page.Page, gaps []image.Rectangle) []image.Rectangle {
	const mostWithOne, few = 0.15, 3 // of the words; and so many may be chance
	apart := slices.DeleteFunc(slices.Clone(gaps), func(gap image.Rectangle) bool {
		near := grow(gap, int(s.XHeight/2), 0)
		return slices.ContainsFunc(p.Boxes, func(b page.Box) bool { return b.Rect.Overlaps(near) })
	})
	if float64(len(gaps)-len(apart)) > max(mostWithOne*float64(len(p.Boxes)), few) {
		return apart
	}
	return gaps
}

// looseMarks returns the components of the size of type whose middle is in no box and no missed area.
func (s *Survey) looseMarks(p *page.Page, scan *raster.Scan, missed []image.Rectangle) []raster.Component {
	cell := max(int(s.XHeight/8), 1)
	taken := newGrid[bool](scan.Bounds(), cell, 4*cell)
	for i := range p.Boxes {
		taken.fill(grow(p.Boxes[i].Rect, int(besideWord*s.XHeight), 0), true)
	}
	for _, r := range slices.Concat(missed, s.Pictures) {
		taken.fill(r, true)
	}
	var loose []raster.Component
	for _, c := range scan.Components() {
		width, height := float64(c.Rect.Dx())/s.XHeight, float64(c.Rect.Dy())/s.XHeight
		if max(width, height) >= leastMark && width <= longestMark && height <= tallestMark && !*taken.at(centre(c.Rect)) {
			loose = append(loose, c)
		}
	}
	return loose
}

// marksInLine parts the marks that stand among or just beside some words from the rest. A mark must be
// level with the word nearest to it, so that a line may slope.
func (s *Survey) marksInLine(words []page.Box, marks []raster.Component) (inLine, rest []raster.Component) {
	var span image.Rectangle
	for i := range words {
		span = span.Union(words[i].Rect)
	}
	reach := grow(span, int(beyondEnds*s.XHeight), int(s.XHeight))
	rest = marks[:0]
	for _, c := range marks {
		if c.Rect.Overlaps(reach) && s.isLevelWith(nearestWord(words, c.Rect), c.Rect) {
			inLine = append(inLine, c)
		} else {
			rest = append(rest, c)
		}
	}
	return inLine, rest
}

func nearestWord(words []page.Box, r image.Rectangle) image.Rectangle {
	apart := func(b page.Box) int { return max(b.Rect.Min.X-r.Max.X, r.Min.X-b.Rect.Max.X) }
	return slices.MinFunc(words, func(a, b page.Box) int { return apart(a) - apart(b) }).Rect
}

// isLevelWith holds for a mark beside a word, and not for an accent above it or a piece of the next line.
func (s *Survey) isLevelWith(word, mark image.Rectangle) bool {
	at := centre(mark)
	beside := at.X < word.Min.X || at.X >= word.Max.X
	return beside && float64(word.Dy()) <= tallestBox*s.XHeight && max(at.Y-centre(word).Y, centre(word).Y-at.Y) <= int(s.XHeight)
}

// grouped joins the marks of a line that stand together, and keeps the groups with enough ink.
func (s *Survey) grouped(marks []raster.Component) (gaps []image.Rectangle) {
	slices.SortFunc(marks, func(a, b raster.Component) int { return a.Rect.Min.X - b.Rect.Min.X })
	for len(marks) > 0 {
		group, n := marks[0], 1
		for ; n < len(marks) && float64(marks[n].Rect.Min.X-group.Rect.Max.X) < s.XHeight/2; n++ {
			group = raster.Component{Rect: group.Rect.Union(marks[n].Rect), Area: group.Area + marks[n].Area}
		}
		if float64(group.Area) >= leastGapInk*s.XHeight*s.XHeight {
			gaps = append(gaps, group.Rect)
		}
		marks = marks[n:]
	}
	return gaps
}
