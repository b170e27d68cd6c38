package linecut

import (
	"image"
	"math"
	"slices"

	"catchword/engine/page"
)

// leastRise is the least slope or bend, in line heights over the whole line, that
// is worth the blur of resampling.
const leastRise = 0.08

// A linePath maps between the page and a picture in which one line is straight
// and level. That picture is the line's frame, with each column moved up or down
// by the bend of the baseline.
type linePath struct {
	frame page.LineFrame
	bend  []float64 // by column, from left; nil for a straight line
	left  int
}

func pathOf(t page.Transcription) linePath {
	p := linePath{frame: page.LineFrame{Angle: page.NormalAngle(t.Angle)}}
	if t.Angle == 0 {
		p.frame.Angle = page.AngleOf(t.Baseline)
	}
	level := p.frame.Tight(t.Rect)
	skew := page.NormalAngle(p.frame.Angle-p.frame.Square().Angle) * math.Pi / 180
	if math.Abs(math.Tan(skew))*float64(level.Dx()) < leastRise*float64(level.Dy()) {
		p.frame = p.frame.Square()
	}
	p.left, p.bend = level.Min.X, bendOf(p.frame.FromPage().Points(t.Baseline), level)
	return p
}

// bendOf returns how far the baseline lies below its mean height, in each column
// of box, or nil if it is nearly straight. It is averaged over two line heights
// to each side, since a baseline that was drawn or traced has kinks.
func bendOf(baseline []image.Point, box image.Rectangle) []float64 {
	if len(baseline) < 3 || box.Empty() {
		return nil
	}
	slices.SortStableFunc(baseline, func(a, b image.Point) int { return a.X - b.X })
	sums := make([]float64, box.Dx()+1) // of the heights before each column
	next := 0
	for i := range box.Dx() {
		x := box.Min.X + i
		for next < len(baseline) && baseline[next].X <= x {
			next++
		}
		from, to := baseline[max(next-1, 0)], baseline[min(next, len(baseline)-1)]
		y := float64(from.Y)
		if to.X > from.X {
			y += float64(to.Y-from.Y) * float64(x-from.X) / float64(to.X-from.X)
		}
		sums[i+1] = sums[i] + y
	}
	bend, mean := make([]float64, box.Dx()), sums[box.Dx()]/float64(box.Dx())
	for i := range bend {
		reach := min(2*box.Dy(), i, len(bend)-1-i)
		bend[i] = (sums[i+reach+1]-sums[i-reach])/float64(2*reach+1) - mean
	}
	// A baseline that strays further than its own box is not to be believed.
	if span := slices.Max(bend) - slices.Min(bend); span < leastRise*float64(box.Dy()) || span > float64(box.Dy()) {
		return nil
	}
	return bend
}

func (p linePath) bendAt(x int) float64 {
	if p.bend == nil {
		return 0
	}
	return p.bend[min(max(x-p.left, 0), len(p.bend)-1)]
}

func (p linePath) toPage(q image.Point) image.Point {
	x, y := p.frame.ToPage().Apply(float64(q.X), float64(q.Y)+p.bendAt(q.X))
	return image.Pt(int(math.Round(x)), int(math.Round(y)))
}

// fromPage maps a polygon. Along a bend its sides are divided, so that they can curve.
func (p linePath) fromPage(polygon []image.Point) []image.Point {
	polygon = p.frame.FromPage().Points(polygon)
	if p.bend == nil {
		return polygon
	}
	const piece, mostPieces = 16, 256 // pixels; pieces of one side
	var bent []image.Point
	for i, from := range polygon {
		side := polygon[(i+1)%len(polygon)].Sub(from)
		pieces := min(1+max(side.X, -side.X)/piece, mostPieces)
		for k := range pieces {
			q := from.Add(side.Mul(k).Div(pieces))
			bent = append(bent, image.Pt(q.X, q.Y-int(math.Round(p.bendAt(q.X)))))
		}
	}
	return bent
}

// sample returns the part r of the levelled picture, by bilinear interpolation.
// A quarter turn copies pixels exactly. Beyond the page there is bare paper.
func (p linePath) sample(gray *image.Gray, r image.Rectangle, paper uint8) *image.Gray {
	const shift, one = 16, 1 << 16 // positions are in fixed point
	out, m := image.NewGray(r), p.frame.ToPage()
	at := func(x, y int) int {
		if !image.Pt(x, y).In(gray.Rect) {
			return int(paper)
		}
		return int(gray.Pix[gray.PixOffset(x, y)])
	}
	fixed := func(v float64) int64 { return int64(math.Round(v * one)) }
	tops := make([][2]int64, r.Dx()) // where the first pixel of each column lies on the page
	for i := range tops {
		x, y := m.Apply(float64(r.Min.X+i)+0.5, float64(r.Min.Y)+0.5+p.bendAt(r.Min.X+i))
		tops[i] = [2]int64{fixed(x - 0.5), fixed(y - 0.5)}
	}
	within := image.Rectangle{Min: gray.Rect.Min, Max: gray.Rect.Max.Sub(image.Pt(1, 1))}
	for row := range r.Dy() {
		downX, downY := fixed(m.XY*float64(row)), fixed(m.YY*float64(row))
		pix := out.Pix[row*out.Stride:]
		for i, top := range tops {
			u, v := top[0]+downX, top[1]+downY
			x, y, right, below := int(u>>shift), int(v>>shift), int(u>>(shift-8)&255), int(v>>(shift-8)&255)
			var a, b, c, d int
			if image.Pt(x, y).In(within) {
				near := gray.Pix[gray.PixOffset(x, y):]
				a, b, c, d = int(near[0]), int(near[1]), int(near[gray.Stride]), int(near[gray.Stride+1])
			} else {
				a, b, c, d = at(x, y), at(x+1, y), at(x, y+1), at(x+1, y+1)
			}
			upper, lower := a<<8+(b-a)*right, c<<8+(d-c)*right
			pix[i] = uint8((upper<<8 + (lower-upper)*below + one/2) >> shift)
		}
	}
	return out
}
