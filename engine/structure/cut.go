package structure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// The gaps that part a line, in characters, with the rows around that must share the gap's edge.
// They were set by eye, so that the spaces of loosely justified prose part nothing.
const (
	wideGap                = 6
	numberGap              = 2.2 // beside a number at the end of a line
	cellGap, cellRows      = 1.6, 2
	noteGap, noteRows      = 0.5, 7
	plainlyCells, clearGap = 3.5, 1.4 // a narrower gap at the end of a streak must be so many of its line's spaces
	mostInHeading          = 4        // words
	streakReach            = 14       // line heights, up and down
	flushWithin            = 0.8
	narrowest              = 0.6 // the share of such a gap that must stay white
)

// A cutter knows the lines of a sheet from the top.
type cutter struct {
	*sheet
	boxes  []box // by line
	sorted []int
}

// cut makes the pieces.
func (s *sheet) cut() {
	lines := s.Page.Lines
	c := cutter{s, make([]box, len(lines)), make([]int, len(lines))}
	for i := range lines {
		c.boxes[i], _ = s.extent(lines[i].First, lines[i].End)
		c.sorted[i] = i
	}
	slices.SortStableFunc(c.sorted, func(a, b int) int { return cmp.Compare(c.boxes[a].y(), c.boxes[b].y()) })
	s.byLine = make([][]*piece, len(lines))
	for rank, i := range c.sorted {
		first, last := lines[i].First, -1 // last is the word before b that is not blank
		byHand := s.markedCuts(i)
		for b := first; b < lines[i].End; b++ {
			said, isSaid := byHand[b]
			if b > first && (said || !isSaid && last >= first && !s.words[b].blank && c.parts(rank, last, b)) {
				s.byLine[i], first = append(s.byLine[i], s.newPiece(i, first, b)), b
			}
			if !s.words[b].blank {
				last = b
			}
		}
		s.byLine[i] = append(s.byLine[i], s.newPiece(i, first, lines[i].End))
	}
	s.pieces = slices.Concat(s.byLine...)
}

func (s *sheet) isSideways(line int) bool {
	return page.LineFrame{Angle: s.Page.Lines[line].Angle - s.frame.Angle}.Sideways()
}

// parts reports whether the gap between two words of the line at a rank parts it.
func (c cutter) parts(rank, a, b int) bool {
	line := c.sorted[rank]
	l := &c.Page.Lines[line]
	if !c.placed || c.isSideways(line) {
		return false
	}
	from, to := c.words[a].x1, c.words[b].x0
	gap := (to - from) / max(c.pitch, min(c.words[a].height(), c.words[b].height())/3)
	lastNumber := b == l.End-1 && isNumber(c.Page.Boxes[b].Text)
	switch {
	case gap >= wideGap || lastNumber && strings.HasSuffix(c.Page.Boxes[b-1].Text, "..."):
		return true
	case gap >= numberGap && (lastNumber || a == l.First && isNumber(c.Page.Boxes[a].Text)):
		return true
	case gap < noteGap:
		return false
	}
	above, below := c.flushRows(rank, from, to, min(gap, cellGap))
	// A river has plain spaces, and so has a heading or a full line at the end of a gutter.
	inGutter := min(above, below) >= cellRows && above+below >= noteRows && l.End-l.First > mostInHeading
	if above+below < cellRows || !inGutter && c.isWordSpace(l, to-from) {
		return false
	}
	return gap >= cellGap || above+below >= noteRows
}

// isWordSpace reports whether a gap is like the other spaces of a line, none of which is wide.
func (c cutter) isWordSpace(l *page.Line, gap float64) bool {
	var spaces []float64
	for b := l.First + 1; b < l.End; b++ {
		spaces = append(spaces, c.words[b].x0-c.words[b-1].x1)
	}
	return gap < clearGap*stats.Quantile(spaces, 0.25) && gap < plainlyCells*c.pitch && slices.Max(spaces) < wideGap*c.pitch
}

// flushRows follows a gap up and down as long as some width of it stays white. It counts the lines that
// end where it begins, or those that begin where it ends, whichever are more.
func (c cutter) flushRows(rank int, from, to, least float64) (above, below int) {
	own := c.boxes[c.sorted[rank]]
	count := func(step int) int {
		var ending, beginning int
		white := box{x0: from, x1: to}
		for k := rank + step; k >= max(rank-mostNear, 0) && k < min(rank+mostNear, len(c.sorted)); k += step {
			line := c.sorted[k]
			if math.Abs(c.boxes[line].y()-own.y()) > streakReach*c.height {
				break
			}
			if c.boxes[line].across(white) < -c.pitch {
				continue
			}
			ends, begins := c.narrow(&white, line, from, to)
			if white.width() < least*c.pitch*narrowest {
				break
			}
			ending, beginning = ending+int(truth(ends)), beginning+int(truth(begins))
		}
		return max(ending, beginning)
	}
	return count(-1), count(1)
}

// narrow takes a line's words out of a white gap, and reports whether one ends at from, and whether one begins at to.
func (c cutter) narrow(white *box, line int, from, to float64) (ends, begins bool) {
	l := &c.Page.Lines[line]
	within := flushWithin * c.pitch
	if to-from >= numberGap*c.pitch {
		within = wideGap * c.pitch / 2 // a table's head is wider than its cells
	}
	for _, w := range c.words[l.First:l.End] {
		if w.blank {
			continue
		}
		ends = ends || math.Abs(w.x1-from) < within
		begins = begins || math.Abs(w.x0-to) < within
		switch {
		case w.across(*white) <= 0:
		case w.x0-white.x0 > white.x1-w.x1:
			white.x1 = w.x0
		default:
			white.x0 = w.x1
		}
	}
	return ends, begins
}

func (s *sheet) newPiece(line, first, end int) *piece {
	p := &piece{Run: Run{Line: line, First: first, End: end}, sideways: s.isSideways(line), pitch: s.inkPitch(first, end)}
	p.box, _ = s.extent(first, end)
	p.dirt = p.box == box{}
	var text strings.Builder
	var n float64
	for b := first; b < end; b++ {
		w, read := &s.words[b], &s.Page.Boxes[b]
		p.Rect, p.leads = p.Rect.Union(read.Rect), p.leads || w.leader || strings.HasSuffix(read.Text, "....")
		if w.blank && !p.dirt {
			continue
		}
		p.box, n = p.union(w.box), n+1
		text.WriteString(read.Text)
		text.WriteByte(' ')
		if p.pText++; b < len(s.Verdicts) && s.Verdicts[b].Source == page.Model {
			p.pText -= 1 - s.Verdicts[b].PText
		}
	}
	p.wording, p.pText = wordingOf(strings.TrimSpace(text.String())), p.pText/n
	if p.dirt || p.sideways {
		p.pitch = max(p.width(), p.height()) / p.chars
	}
	return p
}
