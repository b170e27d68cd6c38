package correct

import (
	"cmp"
	"image"
	"maps"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/labels"
)

// A sight is a page as the curator saw it when they made an edit, and as it stands now. It may have been
// read again in between. An edit means the print that they saw, so no index crosses from one to the other.
type sight struct {
	seen *assess.Result // with what is entered now
	now  *assess.Result // the very same as seen if the reading has not changed
}

func (s sight) reread() bool { return s.seen != s.now }

func sameReading(a, b *page.Page) bool {
	return a == b || place.Size(a) == place.Size(b) && slices.EqualFunc(a.Boxes, b.Boxes, func(x, y page.Box) bool {
		return x.Rect == y.Rect && x.Text == y.Text && x.Line == y.Line
	})
}

// SameBoxes returns the boxes of another reading that hold the print of some of p's, in their order.
func SameBoxes(p *assess.Result, other *page.Page, boxes []int) (same []int) {
	if len(boxes) == 0 || sameReading(p.OCR, other) {
		return boxes
	}
	heirs := map[int][]int{}
	for box, was := range forebears(p, other) {
		heirs[was] = append(heirs[was], box)
	}
	for _, box := range boxes {
		same = append(same, heirs[box]...)
	}
	return same
}

// forebears returns for each box of another reading the one of p that holds its print, or -1.
func forebears(p *assess.Result, other *page.Page) []int {
	probes := make([]labels.Label, len(p.OCR.Boxes))
	for box := range probes {
		probes[box] = place.Label(p.Parsed, box, page.Text, page.Curator)
	}
	return labels.PlaceLabels(other, probes)
}

// word returns the page and the boxes on which to store a correction of some that were seen. Where the new reading
// has no such word it is stored as it was seen, and is then listed as having lost its place.
func (s sight) word(seen labels.Span) (*assess.Result, labels.Span) {
	if !s.reread() || s.seen.Text.Check(seen) != nil {
		return s.seen, seen
	}
	if span := labels.PlaceCorrections(s.now.OCR, []labels.Correction{s.seen.Text.Record(seen, "")})[0]; span != (labels.Span{}) {
		return s.now, span
	}
	return s.seen, seen
}

// boxes carries labels for boxes that were seen over to the present ones, and returns those that find none.
func (s sight) boxes(wanted map[int]page.Label) (now, left map[int]page.Label) {
	if !s.reread() {
		return wanted, nil
	}
	now, left = map[int]page.Label{}, maps.Clone(wanted)
	for box, i := range forebears(s.seen, s.now.OCR) {
		if label, ok := wanted[i]; ok && i >= 0 {
			now[box] = label
			delete(left, i)
		}
	}
	return now, left
}

// line returns the page and the line on which to store what became of one that was seen.
func (s sight) line(l Line) (*assess.Result, Line) {
	if !s.reread() || l.Index >= len(s.seen.OCR.Lines) {
		return s.seen, l
	}
	scaled := func(r image.Rectangle) image.Rectangle { return place.Scaled(r, place.Size(s.seen.OCR), s.now.OCR) }
	now := Line{Index: -1, Box: scaled(l.Box)}
	for _, r := range l.Earlier {
		now.Earlier = append(now.Earlier, scaled(r))
	}
	if l.Index < 0 {
		return s.now, now
	}
	now.Index = slices.Index(labels.PlaceTruths(s.now.OCR, []labels.Truth{place.Truth(s.seen.Parsed, l.Index)}), 0)
	if now.Index < 0 {
		now.Box = cmp.Or(now.Box, scaled(s.seen.OCR.Lines[l.Index].Rect))
	}
	if now.Index < 0 && now.Box.Empty() {
		return s.seen, l
	}
	return s.now, now
}
