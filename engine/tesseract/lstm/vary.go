package lstm

import (
	"image"
	"math"
	"math/rand/v2"

	"catchword/internal/stats"
)

// narrowest is the fewest columns that a character needs, at the network's
// height. It writes at most one for every three, and two alike need a gap.
const narrowest = 4

// Cramped reports whether a line of that size is too narrow for a network of
// that height to write its text.
func Cramped(size image.Point, text string, height int) bool {
	return size.X*height < narrowest*len(Characters(text))*size.Y
}

// Vary returns the line as it might have been cut, printed and scanned another
// time, for a network that scales it to the given height. Springmann trains on
// each line as it is; with so few lines a network learns them by heart within a
// few hundred steps, unless it never sees the same image twice.
//
// The cut matters most. Tesseract scales whatever it is given to one height, so
// a looser cut means smaller letters, with parts of the next lines above and
// below them; its page layout, other programs and curators all cut differently.
// The line stands in box, and loosest is the most room, in its heights, that a
// cut leaves above it and below it.
func Vary(l Sample, box image.Rectangle, height int, loosest float64, r *rand.Rand) *image.Gray {
	h := float64(box.Dy())
	between := func(lo, hi float64) float64 { return lo + (hi-lo)*r.Float64() }
	loose := loosest * math.Pow(r.Float64(), 2) // most cuts are close
	above, below := h*between(-0.04, 0.06+loose), h*between(-0.04, 0.06+loose)
	// The text must still have room when the network has shrunk it.
	spare := float64(box.Dx()*height)/float64(narrowest*len(Characters(l.Text))) - h
	if above+below > max(spare, 0) {
		share := max(spare, 0) / (above + below)
		above, below = above*share, below*share
	}
	before, after := h*between(0, 0.2), h*between(0, 0.2)
	stretch, slant, tilt := math.Exp(between(-0.12, 0.12)), between(-0.1, 0.1), h*between(-0.08, 0.08)
	out := image.NewGray(image.Rect(0, 0, max(1, int((float64(box.Dx())+before+after)*stretch)), max(1, int(h+above+below))))

	// Letters wander along the line and across it, their tops and feet apart.
	w := out.Rect.Dx()
	top, foot, rise := wander(w, h/2, h/50, r), wander(w, h/2, h/50, r), wander(w, h, h/50, r)
	weight := wander(w, 2*h, 0.2, r)
	tone := newTone(l.Image, r)
	for y := range out.Rect.Dy() {
		down := float64(y) / float64(out.Rect.Dy())
		for x := range w {
			u := float64(box.Min.X) - before + float64(x)/stretch + slant*h*(down-0.5) + top[x]*(1-down) + foot[x]*down
			v := float64(box.Min.Y) - above + float64(y) + tilt*(2*float64(x)/float64(w)-1) + rise[x]
			out.Pix[y*out.Stride+x] = tone.shade(l.Image, u, v, weight[x], r)
		}
	}
	return out
}

// wander is a smooth random curve of n values, which turns about once a period.
func wander(n int, period, deviation float64, r *rand.Rand) []float64 {
	curve, steps := make([]float64, n), max(1, int(period))
	from, to := 0.0, r.NormFloat64()
	for i := range curve {
		if i%steps == 0 {
			from, to = to, r.NormFloat64()
		}
		t := float64(i%steps) / float64(steps)
		curve[i] = deviation * (from + (to-from)*t*t*(3-2*t))
	}
	return curve
}

// A tone is one way of inking and scanning a line.
type tone struct {
	ink, paper float64
	weight     float64 // above 0 the strokes thicken, below they thin
	grain      float64
}

func newTone(line *image.Gray, r *rand.Rand) tone {
	ink, paper := Shades(line)
	return tone{float64(ink), max(float64(paper), float64(ink)+1), 0.3 * r.NormFloat64(), 0.06 * r.Float64()}
}

// shade is the line's grey at a point, moved towards the darkest or lightest
// grey a pixel away to thicken or thin the strokes.
func (t tone) shade(line *image.Gray, x, y, weight float64, r *rand.Rand) uint8 {
	v := t.sample(line, x, y)
	a, b := t.sample(line, x-1, y-0.5), t.sample(line, x+1, y+0.5)
	weight = max(-0.7, min(1, weight+t.weight))
	if weight > 0 {
		v += weight * (min(v, a, b) - v)
	} else {
		v -= weight * (max(v, a, b) - v)
	}
	return uint8(max(0, min(255, v+t.grain*(t.paper-t.ink)*(2*r.Float64()-1))))
}

// sample interpolates between pixels. Beyond the image there is bare paper.
func (t tone) sample(line *image.Gray, x, y float64) float64 {
	left, top := math.Floor(x), math.Floor(y)
	at := func(dx, dy int) float64 {
		if p := image.Pt(int(left)+dx, int(top)+dy); p.In(line.Rect) {
			return float64(line.Pix[line.PixOffset(p.X, p.Y)])
		}
		return t.paper
	}
	fx, fy := x-left, y-top
	return (at(0, 0)*(1-fx)+at(1, 0)*fx)*(1-fy) + (at(0, 1)*(1-fx)+at(1, 1)*fx)*fy
}

// Shades estimates the grey of the ink and of the paper, which covers most of a line.
func Shades(line *image.Gray) (ink, paper uint8) {
	var levels stats.Histogram
	for y := line.Rect.Min.Y; y < line.Rect.Max.Y; y++ {
		for _, v := range line.Pix[line.PixOffset(line.Rect.Min.X, y):][:line.Rect.Dx()] {
			levels[v]++
		}
	}
	return levels.Quantile(1.0 / 30), levels.Quantile(2.0 / 3)
}
