package linecut

import (
	"image"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// A strip is a line and its surroundings, resampled so that the line is level.
// Its slices have an entry for each pixel of gray.
type strip struct {
	path     linePath
	gray     *image.Gray
	box      image.Rectangle // the line's, within gray
	inside   []bool          // within the line's outline and box
	baseline int             // its height in gray, or the foot of box

	threshold uint8 // ink is darker than this
	paper     uint8
	dark      bool // the line's ground is darker than its print, or it is drowned in ink

	owners []owner // set by mask
}

func newStrip(gray *image.Gray, t page.Transcription, path linePath) *strip {
	s := &strip{path: path}
	s.measureTones(gray, t.Rect)
	whole := path.fromPage(corners(t.Rect))
	outline := path.fromPage(t.Outline)
	s.box = page.Enclosing(outline).Intersect(page.Enclosing(whole))
	if len(outline) < 3 || s.box.Empty() { // an outline that misses its own rectangle says nothing
		outline, s.box = whole, path.frame.Tight(t.Rect)
	}
	// The margin shows enough of a neighbour's letters to tell that they are not this line's.
	margin := max(min(s.box.Dx(), s.box.Dy())*3/4, 4)
	s.gray = path.sample(gray, s.box.Inset(-margin), s.paper)
	s.fill(outline)
	if !slices.Contains(s.inside, true) {
		s.fill(corners(s.box))
	}
	s.baseline = s.box.Max.Y
	if len(t.Baseline) >= 2 {
		points := page.Enclosing(path.fromPage(t.Baseline))
		s.baseline = min(max((points.Min.Y+points.Max.Y)/2, s.box.Min.Y+s.box.Dy()/2), s.box.Max.Y)
	}
	return s
}

// measureTones splits the greys of the line's rectangle into ink and paper by Otsu's method.
func (s *strip) measureTones(gray *image.Gray, r image.Rectangle) {
	const mostInk = 0.6 // the heaviest blackletter of the corpus covers about half of its box
	var greys stats.Histogram
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for _, v := range gray.Pix[gray.PixOffset(r.Min.X, y):][:r.Dx()] {
			greys[v]++
		}
	}
	first, last := greys.Otsu()
	s.threshold = uint8((first + last) / 2)
	ink := 0
	for _, n := range greys[:s.threshold] {
		ink += int(n)
	}
	share := float64(ink) / float64(r.Dx()*r.Dy())
	s.dark, s.paper = share > mostInk, greys.Quantile((1+share)/2)
	if s.dark {
		s.paper = greys.Quantile(0.5)
	}
}

// fill marks the pixels of the box whose centres lie in a polygon, by the even-odd rule.
func (s *strip) fill(polygon []image.Point) {
	s.inside = make([]bool, len(s.gray.Pix))
	var crossings []int
	for y := s.box.Min.Y; y < s.box.Max.Y; y++ {
		crossings = crossings[:0]
		for i, a := range polygon {
			if b := polygon[(i+1)%len(polygon)]; (a.Y <= y) != (b.Y <= y) {
				x := float64(a.X) + float64(b.X-a.X)*(float64(y-a.Y)+0.5)/float64(b.Y-a.Y)
				crossings = append(crossings, min(max(int(math.Round(x)), s.box.Min.X), s.box.Max.X))
			}
		}
		slices.Sort(crossings)
		for pair := range slices.Chunk(crossings, 2) {
			for x := pair[0]; x < pair[1]; x++ {
				s.inside[s.gray.PixOffset(x, y)] = true
			}
		}
	}
}

// isLong reports whether the line has enough letters for the profile of its rows to mean something.
func (s *strip) isLong() bool { return s.box.Dx() >= 4*s.box.Dy() }

// inkIn counts the ink inside the outline in row y, from x0 up to x1.
func (s *strip) inkIn(y, x0, x1 int) (ink int) {
	start := s.gray.PixOffset(x0, y)
	for i, v := range s.gray.Pix[start : start+x1-x0] {
		if v < s.threshold && s.inside[start+i] {
			ink++
		}
	}
	return ink
}

// profile counts the ink inside the outline in each row of the box.
func (s *strip) profile() []int {
	rows := make([]int, s.box.Dy())
	for i := range rows {
		rows[i] = s.inkIn(s.box.Min.Y+i, s.box.Min.X, s.box.Max.X)
	}
	return rows
}

// skew returns the angle in degrees, anticlockwise, by which the ink still
// slopes, or 0 if no slope is clearly better than none. The best slope has the
// greatest sum of the squares of its rows' ink (Postl's criterion).
func (s *strip) skew() float64 {
	const (
		parts     = 16   // the line is sheared in this many upright pieces
		steepest  = 0.14 // 8 degrees
		leastGain = 1.03
		mostTried = 40 // slopes to each side
	)
	if !s.isLong() || s.dark {
		return 0
	}
	width, height := s.box.Dx(), s.box.Dy()
	var profiles [parts][]int
	for k := range profiles {
		profiles[k] = make([]int, height)
		for i := range height {
			profiles[k][i] = s.inkIn(s.box.Min.Y+i, s.box.Min.X+k*width/parts, s.box.Min.X+(k+1)*width/parts)
		}
	}
	rows := make([]int, 2*height+2)
	sharpness := func(rise int) (sum float64) {
		clear(rows)
		for k, profile := range profiles {
			lowered := height/2 + int(math.Round(float64(rise)*((float64(k)+0.5)/parts-0.5)))
			for i, ink := range profile {
				rows[i+lowered] += ink
			}
		}
		for _, ink := range rows {
			sum += float64(ink) * float64(ink)
		}
		return sum
	}
	// The line must fit its box, and keep a quarter of the box's height for itself.
	limit := min(height*3/4, int(steepest*float64(width)))
	best, most := 0, leastGain*sharpness(0)
	for rise := -limit; rise <= limit; rise += 1 + limit/mostTried {
		if v := sharpness(rise); v > most {
			best, most = rise, v
		}
	}
	return math.Atan2(float64(best), float64(width)) * 180 / math.Pi
}

// A band is the rows from top up to, but not including, foot.
type band struct{ top, foot int }

func (b band) height() int { return b.foot - b.top }

// widened returns the band with so many of its own heights added above and below.
func (b band) widened(above, below float64) band {
	return band{b.top - int(above*float64(b.height())), b.foot + int(below*float64(b.height()))}
}

// findCore returns the band of the small letters: the rows around the fullest
// one that have a good share of its ink. Rows count for less the further they are
// from where the band is expected, so a neighbour in a loose box does not win.
func (s *strip) findCore(rows []int) band {
	const coreShare = 0.4 // ascenders fill about a quarter as much of a row as small letters do
	height := len(rows)
	expected := float64(height) / 2
	if s.baseline < s.box.Max.Y {
		expected = float64(s.baseline-s.box.Min.Y) - float64(height)/6
	}
	reach := max(height/12, 1)
	around := func(i int) (ink float64) {
		for _, n := range rows[max(i-reach, 0):min(i+reach+1, height)] {
			ink += float64(n)
		}
		return ink / float64(2*reach+1)
	}
	peak, most := int(expected), 0.0
	for i := range rows {
		if v := around(i) * (1 - math.Abs(float64(i)-expected)/float64(height)); v > most {
			peak, most = i, v
		}
	}
	least := coreShare * around(peak)
	top, foot := peak, peak+1
	for top > 0 && float64(rows[top-1]) > least {
		top--
	}
	for foot < height && float64(rows[foot]) > least {
		foot++
	}
	lacking := max(height/4-(foot-top), 0)
	return band{s.box.Min.Y + top - lacking/2, s.box.Min.Y + foot + lacking/2}
}
