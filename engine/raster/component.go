package raster

import "image"

// A Component is a connected patch of one colour.
type Component struct {
	Rect image.Rectangle
	Area int // in pixels
}

// Components gives the patches of ink, in the order of their first pixels from
// the top. Pixels that meet at a corner are connected.
func (s *Scan) Components() []Component {
	s.black.once.Do(func() { s.black.connect(1) })
	return s.black.components
}

// RowComponents gives, for each run of Row(y), its index in Components.
func (s *Scan) RowComponents(y int) []int32 {
	s.Components()
	return s.black.owners(y)
}

// WhiteComponents gives the patches of paper: the page's ground and the holes
// in its ink. Pixels that meet only at a corner are not connected, so that
// paper does not leak through a diagonal stroke.
func (s *Scan) WhiteComponents() []Component {
	s.white.once.Do(func() {
		s.white.complement(&s.black, s.Width)
		s.white.connect(0)
	})
	return s.white.components
}

// WhiteRow gives the white runs of row y and, for each, its index in
// WhiteComponents.
func (s *Scan) WhiteRow(y int) ([]Run, []int32) {
	if y < 0 || y >= s.Height {
		return nil, nil
	}
	s.WhiteComponents()
	return s.white.row(y), s.white.owners(y)
}

func (l *layer) owners(y int) []int32 {
	if y < 0 || y >= len(l.ends)-1 {
		return nil
	}
	return l.owner[l.ends[y]:l.ends[y+1]]
}

// complement fills l with the gaps between the runs of other.
func (l *layer) complement(other *layer, width int) {
	l.runs = make([]Run, 0, len(other.runs)+len(other.ends))
	l.ends = make([]int32, 1, len(other.ends)+1)
	for y := range len(other.ends) - 1 {
		x := int32(0)
		for _, r := range other.row(y) {
			if r.X0 > x {
				l.runs = append(l.runs, Run{x, r.X0})
			}
			x = r.X1
		}
		if x < int32(width) {
			l.runs = append(l.runs, Run{x, int32(width)})
		}
		l.endRow()
	}
}

// connect finds the components by union-find over runs. Runs of neighbouring
// rows join if they overlap once lengthened by reach. A run's parent always
// comes before it, so one forward pass turns parents into component numbers.
func (l *layer) connect(reach int32) {
	runs := l.runs
	parent := make([]int32, len(runs))
	count := 0
	for y := range len(l.ends) - 1 {
		above, aboveEnd := l.ends[max(y-1, 0)], l.ends[y]
		for i := aboveEnd; i < l.ends[y+1]; i++ {
			left, right := runs[i].X0-reach, runs[i].X1+reach
			for above < aboveEnd && runs[above].X1 <= left {
				above++
			}
			root := i
			parent[i] = i
			count++
			for j := above; j < aboveEnd && runs[j].X0 < right; j++ {
				other := parent[j]
				for parent[other] != other {
					parent[other] = parent[parent[other]]
					other = parent[other]
				}
				if other != root {
					parent[max(root, other)] = min(root, other)
					root = min(root, other)
					count--
				}
			}
		}
	}

	components := make([]Component, 0, count)
	for y := range len(l.ends) - 1 {
		for i := l.ends[y]; i < l.ends[y+1]; i++ {
			x0, x1 := int(runs[i].X0), int(runs[i].X1)
			if parent[i] == i {
				parent[i] = int32(len(components))
				components = append(components, Component{image.Rect(x0, y, x1, y+1), x1 - x0})
				continue
			}
			parent[i] = parent[parent[i]]
			c := &components[parent[i]]
			c.Rect.Min.X, c.Rect.Max.X, c.Rect.Max.Y = min(c.Rect.Min.X, x0), max(c.Rect.Max.X, x1), y+1
			c.Area += x1 - x0
		}
	}
	l.owner, l.components = parent, components
}

// ComponentRects returns the rectangle of each of [Scan.Components].
func (s *Scan) ComponentRects() []image.Rectangle {
	rects := make([]image.Rectangle, len(s.Components()))
	for i, c := range s.Components() {
		rects[i] = c.Rect
	}
	return rects
}
