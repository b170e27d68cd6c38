package structure

import (
	"encoding/json"
	"fmt"
	"image"
	"math"
	"slices"

	"catchword/engine/page"
)

// Marks are what a curator has said of a page's structure. They name no box or line, only places on
// the page, so they fit any reading of it. The zero value says nothing.
type Marks struct {
	Size   image.Point   `json:"size"` // of the page that the places are on
	Lines  []lineMark    `json:"lines,omitempty"`
	Order  []stroke      `json:"order,omitempty"`
	Cuts   []image.Point `json:"cuts,omitempty"` // each between two words
	Joins  []stroke      `json:"joins,omitempty"`
	Tables []tableMark   `json:"tables,omitempty"`
	Read   []readMark    `json:"read,omitempty"`
}

// A stroke runs through the middle of some print, as a pen would, from its start to its end.
type stroke [2]image.Point

type lineMark struct {
	Through stroke    `json:"through"`
	Role    page.Role `json:"role,omitempty"`
	Start   start     `json:"start,omitempty"`
}

// A start says whether a line begins a region.
type start uint8

const (
	unsaid start = iota
	opens
	follows
)

type tableMark struct {
	Corners [2]image.Point `json:"corners"` // top left and bottom right, as the print lies
	Edges   []image.Point  `json:"edges"`   // a point on each edge between two columns
}

// A readMark is a machine's reading of a line that the OCR missed.
type readMark struct {
	Rect  image.Rectangle `json:"rect"`
	Angle float64         `json:"angle,omitempty"`
	Text  string          `json:"text"`
}

// WithRead returns the marks with some lines that were read on a page, in the place of any that were read there before.
func (m Marks) WithRead(p *page.Page, lines []page.Transcription) Marks {
	m = m.scaledTo(p)
	for _, l := range lines {
		m.Read = slices.DeleteFunc(m.Read, func(old readMark) bool { return page.Overlap(old.Rect, l.Rect) > 0.3 })
		m.Read = append(m.Read, readMark{l.Rect, l.Angle, l.Text})
	}
	return m
}

// ReadOn returns the lines of [Marks.WithRead] as they lie on a page.
func (m Marks) ReadOn(p *page.Page) (lines []page.Transcription) {
	for _, r := range m.scaledTo(p).Read {
		lines = append(lines, page.Transcription{Rect: r.Rect, Angle: r.Angle, Text: r.Text})
	}
	return lines
}

// IsZero reports whether the marks say nothing.
func (m Marks) IsZero() bool {
	return len(m.Lines)+len(m.Order)+len(m.Cuts)+len(m.Joins)+len(m.Tables)+len(m.Read) == 0
}

// String spells the marks for [ParseMarks]. It is "" if they say nothing.
func (m Marks) String() string {
	if m.IsZero() {
		return ""
	}
	spelled, _ := json.Marshal(m) // they are only numbers
	return string(spelled)
}

// ParseMarks reads what [Marks.String] wrote.
func ParseMarks(spelled string) (m Marks, err error) {
	if spelled == "" {
		return m, nil
	}
	if err := json.Unmarshal([]byte(spelled), &m); err != nil {
		return Marks{}, fmt.Errorf("the marks of its structure are damaged: %w", err)
	}
	m.Lines = slices.DeleteFunc(m.Lines, func(l lineMark) bool { return l.Role > page.LineNumber || l.Start > follows })
	return m, nil
}

// scaledTo returns a copy whose places are on a page of another size.
func (m Marks) scaledTo(p *page.Page) Marks {
	size := image.Pt(p.Width, p.Height)
	scale := page.Scaling(m.Size, size)
	pair := func(s [2]image.Point) [2]image.Point { return [2]image.Point{scale.Point(s[0]), scale.Point(s[1])} }
	scaled := Marks{Size: size, Cuts: scale.Points(m.Cuts)}
	for _, l := range m.Lines {
		scaled.Lines = append(scaled.Lines, lineMark{pair(l.Through), l.Role, l.Start})
	}
	for _, s := range m.Order {
		scaled.Order = append(scaled.Order, pair(s))
	}
	for _, s := range m.Joins {
		scaled.Joins = append(scaled.Joins, pair(s))
	}
	for _, t := range m.Tables {
		scaled.Tables = append(scaled.Tables, tableMark{pair(t.Corners), scale.Points(t.Edges)})
	}
	for _, r := range m.Read {
		scaled.Read = append(scaled.Read, readMark{scale.Rect(r.Rect), r.Angle, r.Text})
	}
	return scaled
}

func (s *sheet) strokeOf(p *piece) stroke {
	if p.sideways {
		return stroke{s.onPage(p.x(), p.y0), s.onPage(p.x(), p.y1)}
	}
	return stroke{s.onPage(p.x0, p.y()), s.onPage(p.x1, p.y())}
}

// covered is the share of a box's length that a stroke runs through.
func (s *sheet) covered(b box, st stroke) float64 {
	x0, y0 := s.at(st[0])
	x1, y1 := s.at(st[1])
	if math.Abs(y1-y0) > math.Abs(x1-x0) {
		b, x0, y0, x1, y1 = box{b.y0, b.x0, b.y1, b.x1}, y0, x0, y1, x1
	}
	y := y0 + (y1-y0)*min(max((b.x()-x0)/math.Copysign(max(math.Abs(x1-x0), 1), x1-x0), 0), 1)
	if math.Abs(y-b.y()) > min(max(b.height(), s.height), 3*s.height)*0.45 {
		return 0
	}
	return max(b.across(box{x0: min(x0, x1), x1: max(x0, x1)}), 0) / b.width()
}

func (s *sheet) isOn(b box, st stroke) bool { return s.covered(b, st) > 0.5 }

// markedCuts says by box whether a curator parted the line before it, or kept it whole there.
// A line is also parted where a small part of it was given a role.
func (s *sheet) markedCuts(line int) map[int]bool {
	const mostOfLine = 0.7
	if s.Marks.IsZero() {
		return nil
	}
	l, said := &s.Page.Lines[line], map[int]bool{}
	whole, _ := s.extent(l.First, l.End)
	for b := l.First + 1; b < l.End; b++ {
		before, here := s.words[b-1].box, s.words[b].box
		for _, m := range s.Marks.Lines {
			if m.Role != page.NoRole && s.isOn(before, m.Through) != s.isOn(here, m.Through) && s.covered(whole, m.Through) < mostOfLine {
				said[b] = true
			}
		}
		if slices.ContainsFunc(s.Marks.Joins, func(st stroke) bool { return s.isOn(before, st) && s.isOn(here, st) }) {
			said[b] = false
		}
		between := box{before.x(), min(before.y0, here.y0), here.x(), max(before.y1, here.y1)}
		if slices.ContainsFunc(s.Marks.Cuts, func(p image.Point) bool { return between.holds(s.at(p)) }) {
			said[b] = true
		}
		for _, t := range s.Marks.Tables {
			if area, edges := s.tableOf(t); area.holds(here.x(), here.y()) {
				said[b] = slices.ContainsFunc(edges, func(x float64) bool { return between.holds(x, between.y()) })
			}
		}
	}
	return said
}

func (s *sheet) tableOf(t tableMark) (area box, edges []float64) {
	x0, y0 := s.at(t.Corners[0])
	x1, y1 := s.at(t.Corners[1])
	for _, p := range t.Edges {
		x, _ := s.at(p)
		edges = append(edges, x)
	}
	slices.Sort(edges)
	return box{min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)}, edges
}

// applyMarks gives the pieces what was said of their lines. A later mark outranks an earlier one.
func (s *sheet) applyMarks() {
	for _, m := range s.Marks.Lines {
		on := byRows(those(s.pieces, func(p *piece) bool { return s.isOn(p.box, m.Through) || s.spans(p, m.Through) }))
		for i, p := range on {
			if m.Role != page.NoRole {
				p.role, p.given, p.byHand = m.Role, true, true
			}
			if m.Start != unsaid && i == 0 {
				p.start = m.Start
			}
		}
	}
	for _, st := range s.Marks.Joins {
		on := s.piecesOn(st)
		for i := 1; i < len(on); i++ {
			longest := slices.MaxFunc(on, byLength)
			on[0].role, on[i].role, on[i].Joined = longest.role, longest.role, true
		}
	}
}

// spans reports whether a piece that cannot be cut, a line without words, has all of a shorter stroke near its own length.
func (s *sheet) spans(p *piece, st stroke) bool {
	const leastShare = 0.35
	return s.Page.Lines[p.Line].Wordless && s.covered(p.box, st) > leastShare
}

func (s *sheet) piecesOn(st stroke) []*piece {
	on := those(s.pieces, func(p *piece) bool { return s.isOn(p.box, st) })
	slices.SortStableFunc(on, byStart)
	return on
}

// markedOrder returns an order as a curator changed it. Lines that were joined follow each other.
func (s *sheet) markedOrder(order []*piece) []*piece {
	rank := map[*piece]int{}
	for _, p := range order {
		most := 0.25 // of the piece
		for i, st := range s.Marks.Order {
			if share := s.covered(p.box, st); share > most {
				rank[p], most = i, share
			}
		}
	}
	order = reordered(order, rank)
	for _, st := range s.Marks.Joins {
		if on := s.piecesOn(st); len(on) > 1 {
			order = moved(order, on, slices.MaxFunc(on, byLength), false)
		}
	}
	return order
}

// moved returns an order with some pieces just before another or after it, or in its place if it is one of them.
func moved(order, some []*piece, to *piece, after bool) (all []*piece) {
	for _, p := range order {
		if p == to && !after {
			all = append(all, some...)
		}
		if !slices.Contains(some, p) {
			all = append(all, p)
		}
		if p == to && after {
			all = append(all, some...)
		}
	}
	return all
}
