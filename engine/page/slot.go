package page

import "image"

// A Slot is a place in the reading order: just before or just after one of some lines.
// Which of the two it is decides the block that a new line joins.
type Slot struct {
	Line  int
	After bool
}

// Index is the place at which a line in the slot is inserted.
func (s Slot) Index() int {
	if s.After {
		return s.Line + 1
	}
	return s.Line
}

// SlotFor is the one rule for where a line in the rectangle r is read among the lines of a page,
// of which only Rect and RightToLeft count. The first of these that holds decides:
//
//   - An initial goes before the first line that it stands beside, and the first words of a line before the rest.
//   - The rest of a line goes beside that line.
//   - A line follows the nearest one above it in its column, or precedes the nearest one below.
//   - A column of its own is read before the first line of a later column, or else last.
func (p *Page) SlotFor(r image.Rectangle) Slot {
	above, below, mate := -1, -1, -1
	rect := func(i int) image.Rectangle { return p.downward(p.Lines[i].Rect) }
	for i := range p.Lines {
		if l := &p.Lines[i]; l.HasInitial(r) || l.beginsWith(r) {
			return Slot{Line: i}
		}
	}
	r = p.downward(r)
	for i := range p.Lines {
		other := rect(i)
		switch gap := gapBetween(r, other); {
		case areLevel(r, other) && -2*gap < min(r.Dx(), other.Dx()):
			reachesUp := r.Min.Y-other.Min.Y > r.Dy()/2 // as an initial does beside its later lines
			if !reachesUp && (mate < 0 || gap < gapBetween(r, rect(mate))) {
				mate = i
			}
		case gap > 0:
		case middle(other) <= middle(r):
			if above < 0 || middle(other) >= middle(rect(above)) {
				above = i
			}
		case below < 0 || middle(other) < middle(rect(below)):
			below = i
		}
	}
	// Two lines that are level are of one column if the lines around them reach over both.
	spans := func(i int) bool { return i >= 0 && mate >= 0 && gapBetween(rect(i), rect(mate)) < 0 }
	oneColumn := mate >= 0 && (above < 0 || spans(above)) && (below < 0 || spans(below))
	followsClosely := above >= 0 && r.Min.Y-rect(above).Max.Y < 2*r.Dy()
	switch {
	case oneColumn && (followsClosely || isStubby(r) && gapBetween(r, rect(mate)) < r.Dy()):
		return Slot{mate, (r.Min.X > rect(mate).Min.X) != p.Lines[mate].RightToLeft}
	case below >= 0 && (above < 0 || spans(above) && !spans(below)):
		return Slot{Line: below}
	case above >= 0:
		return Slot{above, true}
	}
	for i, l := range p.Lines {
		if l.Rect.Min.X >= r.Max.X && !l.RightToLeft || l.Rect.Max.X <= r.Min.X && l.RightToLeft {
			return Slot{Line: i}
		}
	}
	return Slot{len(p.Lines) - 1, true}
}

// HasInitial reports whether r is a stubby box that stands at the start of the line, and is shorter than it.
func (l *Line) HasInitial(r image.Rectangle) bool {
	gap := l.Rect.Min.X - r.Max.X
	if l.RightToLeft {
		gap = r.Min.X - l.Rect.Max.X
	}
	return areLevel(r, l.Rect) && isStubby(r) && r.Dx() < l.Rect.Dx() && gap < r.Dy() && -2*gap < 3*r.Dx()
}

// beginsWith reports whether r lies over the first words of the line. The box of a skewed line
// is much taller than its print, and may hold the whole of a short line that follows it.
func (l *Line) beginsWith(r image.Rectangle) bool {
	indent := r.Min.X - l.Rect.Min.X
	if l.RightToLeft {
		indent = l.Rect.Max.X - r.Max.X
	}
	isAsTall := 4*l.Rect.Dy() < 5*r.Dy() && 4*r.Dy() < 5*l.Rect.Dy()
	return areLevel(r, l.Rect) && isAsTall && max(indent, -indent) < r.Dy() && r.Dx() < l.Rect.Dx()-r.Dy()
}

// isStubby holds for an initial or a stray word. Anything longer that stands beside a line may be in the next column.
func isStubby(r image.Rectangle) bool { return r.Dx() < 3*r.Dy() }

func areLevel(a, b image.Rectangle) bool {
	shared := min(a.Max.Y, b.Max.Y) - max(a.Min.Y, b.Min.Y)
	return 2*shared > min(a.Dy(), b.Dy())
}

// gapBetween is the distance across the page between two rectangles, and negative if one reaches over the other.
func gapBetween(a, b image.Rectangle) int { return max(a.Min.X-b.Max.X, b.Min.X-a.Max.X) }

// middle is twice the height of a rectangle's centre.
func middle(r image.Rectangle) int { return r.Min.Y + r.Max.Y }

// downward returns a rectangle of the page with y growing down the page.
func (p *Page) downward(r image.Rectangle) image.Rectangle {
	if p.Upward {
		r.Min.Y, r.Max.Y = -r.Max.Y, -r.Min.Y
	}
	return r
}
