package structure

import (
	"cmp"
	"image"
	"math"
	"slices"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// A box is a rectangle on the levelled page, on which lines run from left to right.
type box struct{ x0, y0, x1, y1 float64 }

func (b box) width() float64  { return b.x1 - b.x0 }
func (b box) height() float64 { return b.y1 - b.y0 }
func (b box) x() float64      { return (b.x0 + b.x1) / 2 }
func (b box) y() float64      { return (b.y0 + b.y1) / 2 }

func (b box) union(o box) box {
	if b == (box{}) {
		return o
	}
	return box{min(b.x0, o.x0), min(b.y0, o.y0), max(b.x1, o.x1), max(b.y1, o.y1)}
}

// across and down are the lengths that two boxes share along each axis. A gap is negative.
func (b box) across(o box) float64 { return min(b.x1, o.x1) - max(b.x0, o.x0) }
func (b box) down(o box) float64   { return min(b.y1, o.y1) - max(b.y0, o.y0) }

func (b box) inRowWith(o box) bool { return b.down(o) > min(b.height(), o.height())/2 }

func (b box) holds(x, y float64) bool { return x >= b.x0 && x <= b.x1 && y >= b.y0 && y <= b.y1 }

// A word is a box of the page.
type word struct {
	box
	blank   bool // noise, or a row of dots
	leader  bool
	doubted bool // predicted to be noise, though it reads as a word or a number
}

// A sheet is a page while its structure is found.
type sheet struct {
	Input
	placed   bool
	frame    page.LineFrame
	mirrored bool // its script runs from the right

	words  []word     // by box
	pieces []*piece   // in the file's order
	byLine [][]*piece // the same, by line
	fromUp []*piece   // those that are not dirt, from the top
	order  []*piece   // as they are read
	grids  []grid

	// The usual sizes of the text: the advance of a character, the height of a line, and the step from line to line.
	pitch, height, leading float64
	sides                  []side // one, or two for a spread
}

// A side is one page of a spread.
type side struct {
	text   box     // the edges of the long lines, and the top and foot of all print
	column float64 // the width of the usual line
}

func newSheet(in Input) *sheet {
	s := &sheet{Input: in, placed: in.Page.Placed()}
	s.Marks = in.Marks.scaledTo(in.Page)
	s.level()
	s.cut()
	s.link()
	s.findSides()
	return s
}

// level sets the words on the page turned so that most of its print is level.
func (s *sheet) level() {
	p := s.Page
	angles := make([]stats.Weighted[float64], len(p.Lines))
	var backward float64
	for i := range p.Lines {
		l := &p.Lines[i]
		angles[i] = stats.Weighted[float64]{Value: l.Angle, Weight: float64(len(l.Text))}
		backward += float64(len(l.Text)) * (truth(l.RightToLeft) - 0.5)
	}
	s.frame, s.mirrored = page.LineFrame{Angle: stats.WeightedMedian(angles, 0)}, backward > 0 && s.placed
	s.words = make([]word, len(p.Boxes))
	for i := range p.Lines {
		s.levelLine(i)
	}
	var pitches, heights []stats.Weighted[float64]
	for i := range p.Lines {
		b, chars := s.extent(p.Lines[i].First, p.Lines[i].End)
		pitches = append(pitches, stats.Weighted[float64]{Value: s.inkPitch(p.Lines[i].First, p.Lines[i].End), Weight: chars})
		heights = append(heights, stats.Weighted[float64]{Value: b.height(), Weight: chars})
	}
	s.pitch, s.height = max(stats.WeightedMedian(pitches, 1), 0.1), max(stats.WeightedMedian(heights, 1), 1)
}

func (s *sheet) levelLine(i int) {
	// Plain text is set in a type of this size.
	const madePitch, madeHeight, madeLeading = 10, 22, 26
	l, x := &s.Page.Lines[i], 0.0
	for b := l.First; b < l.End; b++ {
		read, w := &s.Page.Boxes[b], &s.words[b]
		switch {
		case !s.placed:
			end := x + madePitch*float64(utf8.RuneCountInString(read.Text))
			y := madeLeading * float64(i+s.Page.BlockOf(i))
			w.box, x = box{x, y, end, y + madeHeight}, end+madePitch
		case l.Wordless && len(l.Outline) >= 3:
			w.box = s.boxOf(page.Enclosing(s.frame.FromPage().Points(l.Outline)))
		default:
			w.box = s.boxOf(s.frame.Tight(read.Rect))
		}
		if b < len(s.Verdicts) && s.Verdicts[b].Label == page.Noise {
			w.doubted = s.Verdicts[b].Source == page.Model && readsWell(read)
			w.blank = !w.doubted
		}
		if !l.Wordless && isLeader(read.Text, l.End-l.First > 1) {
			w.blank, w.leader = true, true
		}
	}
}

func (s *sheet) boxOf(r image.Rectangle) box {
	b := box{float64(r.Min.X), float64(r.Min.Y), float64(max(r.Max.X, r.Min.X+1)), float64(max(r.Max.Y, r.Min.Y+1))}
	if s.mirrored {
		b.x0, b.x1 = -b.x1, -b.x0
	}
	return b
}

// at is the place of a point of the page on the sheet, and onPage the reverse.
func (s *sheet) at(p image.Point) (x, y float64) {
	x, y = s.frame.FromPage().Apply(float64(p.X), float64(p.Y))
	if s.mirrored {
		x = -x
	}
	return x, y
}

func (s *sheet) onPage(x, y float64) image.Point {
	if s.mirrored {
		x = -x
	}
	x, y = s.frame.ToPage().Apply(x, y)
	return image.Pt(int(math.Round(x)), int(math.Round(y)))
}

// extent returns the box around some words and their characters, without the blank ones.
func (s *sheet) extent(first, end int) (b box, chars float64) {
	for i := first; i < end; i++ {
		if !s.words[i].blank {
			b, chars = b.union(s.words[i].box), chars+float64(utf8.RuneCountInString(s.Page.Boxes[i].Text)+1)
		}
	}
	return b, max(chars-1, 0)
}

// inkPitch is the width of a character in some words, whatever the spaces between them.
func (s *sheet) inkPitch(first, end int) float64 {
	var width, chars float64
	for i := first; i < end; i++ {
		if !s.words[i].blank {
			width, chars = width+s.words[i].width(), chars+float64(utf8.RuneCountInString(s.Page.Boxes[i].Text))
		}
	}
	return width / max(chars, 1)
}

// findSides tells a spread from a page, and measures the text of each side.
func (s *sheet) findSides() {
	fold, isSpread := s.fold()
	s.sides = make([]side, 1+int(truth(isSpread)))
	for _, p := range s.pieces {
		p.side = int(truth(isSpread && p.x() > fold))
	}
	for i := range s.sides {
		var starts, ends, widths []stats.Weighted[float64]
		var all box
		for _, p := range s.fromUp {
			if weight := p.width() * p.chars; p.side == i {
				all = all.union(p.box)
				starts = append(starts, stats.Weighted[float64]{Value: p.x0, Weight: weight})
				ends = append(ends, stats.Weighted[float64]{Value: -p.x1, Weight: weight})
				widths = append(widths, stats.Weighted[float64]{Value: p.width(), Weight: weight})
			}
		}
		left := lowOf(starts)
		s.sides[i] = side{box{left, all.y0, max(-lowOf(ends), left+1), all.y1}, max(stats.WeightedMedian(widths, 1), 1)}
	}
}

// lowOf is the value under which an eighth of the weight lies.
func lowOf(values []stats.Weighted[float64]) float64 {
	slices.SortFunc(values, func(a, b stats.Weighted[float64]) int { return cmp.Compare(a.Value, b.Value) })
	var rest float64
	for _, v := range values {
		rest += v.Weight / 8
	}
	for _, v := range values {
		if rest -= v.Weight; rest <= 0 {
			return v.Value
		}
	}
	return 0
}

// fold finds the middle of a spread: a wide gap near the middle of a wide image, with long lines on both sides.
func (s *sheet) fold() (x float64, found bool) {
	const longLine, fewestLines, leastGap = 20, 4, 0.045 // characters, lines, and a share of the print's width
	long := slices.DeleteFunc(slices.Clone(s.fromUp), func(p *piece) bool { return p.chars < longLine })
	size := s.boxOf(s.frame.Square().FromPage().Rect(s.Page.Bounds()))
	if size.width() < size.height() {
		return 0, false
	}
	all, strips := extentOf(long), stripsOf(long, 0)
	for i, before := 1, 0; i < len(strips); i++ {
		before += len(strips[i-1].pieces)
		x = (strips[i-1].x1 + strips[i].x0) / 2
		wide := strips[i].x0-strips[i-1].x1 > leastGap*all.width()
		if wide && math.Abs(x-all.x()) < all.width()/8 && min(before, len(long)-before) >= fewestLines {
			return x, true
		}
	}
	return 0, false
}
