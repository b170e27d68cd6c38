package page

import (
	"image"
	"slices"
)

// Words returns the boxes of a line. They are the page's own, and must not be changed.
func (p *Page) Words(line int) []Box {
	l := &p.Lines[line]
	return p.Boxes[l.First:l.End:l.End]
}

// Emptied returns a page with all that p says of itself, and without blocks, lines or boxes.
func (p *Page) Emptied() *Page {
	q := *p
	q.Blocks, q.Lines, q.Boxes = nil, nil, make([]Box, 0, len(p.Boxes))
	return &q
}

// Rebuild returns a page with other lines. It calls add for each line of p in turn, which
// adds to the new page what takes the line's place: nothing, one line or several.
// All else is kept, except that a block whose lines now lie elsewhere is fitted to them.
func (p *Page) Rebuild(add func(to *Page, line int)) *Page {
	q := p.Emptied()
	samePlace := func(a, b Line) bool { return a.Rect == b.Rect }
	for _, b := range p.Blocks {
		q.StartBlock(b)
		for i := b.First; i < b.End; i++ {
			add(q, i)
		}
		if made := &q.Blocks[len(q.Blocks)-1]; !slices.EqualFunc(q.Lines[made.First:], p.Lines[b.First:b.End], samePlace) {
			made.Rect, made.Outline = image.Rectangle{}, nil
		}
	}
	q.Finish()
	return q
}

// CopyLine appends a line of another page as it is.
func (p *Page) CopyLine(from *Page, line int) {
	if l := from.Lines[line]; l.Wordless {
		p.AddLine(l)
	} else {
		p.AddLine(l, from.Words(line)...)
	}
}

// AddReworded appends a line with other words than it had, or nothing if there are none. Its place,
// text and confidence follow from them. They may come from several readings, so they get new IDs.
func (p *Page) AddReworded(l Line, words []Box) {
	l.Rect, l.Outline, l.Text, l.Confidence = image.Rectangle{}, nil, "", Unknown()
	first := len(p.Boxes)
	p.AddLine(l, words...)
	for i := first; i < len(p.Boxes); i++ {
		p.Boxes[i].ID = ""
	}
}

// Without returns the page without some boxes, and for each line that is left its index in p.
func (p *Page) Without(drop func(box int) bool) (rest *Page, kept []int) {
	var words []Box
	rest = p.Rebuild(func(to *Page, i int) {
		words = words[:0]
		for b := p.Lines[i].First; b < p.Lines[i].End; b++ {
			if !drop(b) {
				words = append(words, p.Boxes[b])
			}
		}
		if len(words) > 0 {
			to.AddReworded(p.Lines[i], words)
			kept = append(kept, i)
		}
	})
	return rest, kept
}
