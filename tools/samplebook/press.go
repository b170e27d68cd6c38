package main

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
)

// A pageDamage says how one page is printed, aged and photographed.
type pageDamage struct {
	skew        float64 // degrees
	specks      int
	foxing      int     // brown spots
	showThrough float64 // strength of the other side's print
	border      float64 // pixels of the dark table seen beyond the leaf
	damp        bool    // a tide mark from the outer corner
	faded       []patch // where the type took too little ink
	clogged     []patch // and too much
	blots       []patch
}

// A patch is a ragged oval.
type patch struct{ x, y, rx, ry float64 }

var damages = []pageDamage{
	{foxing: 14, showThrough: 0.05, skew: 0.2},
	{showThrough: 0.04},
	{showThrough: 0.04, foxing: 3, skew: -0.2},
	{showThrough: 0.12, foxing: 16, specks: 900, border: 34, skew: 0.6, damp: true, faded: []patch{{930, 1330, 210, 70}}},
	{showThrough: 0.06, foxing: 30, specks: 2600},
	{showThrough: 0.36, foxing: 5, skew: -0.3},
	{showThrough: 0.06, border: 62, skew: 2.4, specks: 90},
	{showThrough: 0.06, foxing: 4, faded: []patch{{640, 420, 520, 105}, {930, 1390, 260, 80}},
		clogged: []patch{{620, 900, 520, 80}}, blots: []patch{{820, 1120, 44, 33}, {884, 1166, 12, 10}, {420, 660, 22, 18}}},
	{showThrough: 0.08, foxing: 12, damp: true, skew: -0.5},
	{showThrough: 0.05, foxing: 4, skew: 0.2},
}

// within is 1 well inside any of the patches and 0 outside them all.
func within(patches []patch, x, y float64) (v float64) {
	for _, p := range patches {
		if d := math.Hypot((x-p.x)/p.rx, (y-p.y)/p.ry); d < 1.6 {
			v = max(v, ramp(1.2, 0.6, d+0.35*clouds(x/60, y/40, 8)))
		}
	}
	return v
}

// print pulls the forme. Ink squeezes out round the type, the more where the
// pressure is greater, and the paper's grain roughens its edge.
func (page pageDamage) print(seed int, forme plane) plane {
	ink := forme.blurred(1)
	ink.paint(point{}, point{width, height}, func(x, y, v float64) float64 {
		if v < 0.01 {
			return 0
		}
		faded, grain := within(page.faded, x, y), noise(x/1.9, y/1.9, seed)
		edge := 0.33 + 0.07*clouds(x/260, y/170, seed) + 0.11*grain + faded*(0.3+0.25*noise(x/4, y/4, seed+1))
		return ramp(edge-0.24, edge+0.24, v) * (0.96 + 0.04*grain) * (1 - 0.4*faded)
	})
	if len(page.clogged) > 0 {
		spread := forme.blurred(7)
		ink.paint(point{}, point{width, height}, func(x, y, v float64) float64 {
			return max(v, ramp(0.12, 0.24, spread.at(x, y)*within(page.clogged, x, y)*(0.85+0.4*noise(x/9, y/9, seed))))
		})
	}
	for _, b := range page.blots {
		ink.spot(b, 0.97, 0.05)
	}
	dirt := rand.New(rand.NewPCG(uint64(seed), 1))
	for n := 0; n < page.specks; {
		x, y, r := dirt.Float64()*width, dirt.Float64()*height, 0.8+0.5*dirt.ExpFloat64()
		// Dirt gathers in drifts, and towards the edges.
		if dirt.Float64() < 0.05+ramp(0, 0.6, clouds(x/280, y/280, seed)+0.5*ramp(330, 600, math.Abs(x-width/2))) {
			ink.spot(patch{x, y, r * (1 + dirt.Float64()), r * (1 + dirt.Float64())}, 0.65+0.3*dirt.Float64(), 0.3)
			n++
		}
	}
	return ink
}

func (p plane) spot(at patch, strength, softness float64) {
	p.paint(point{at.x - 2*at.rx, at.y - 2*at.ry}, point{at.x + 2*at.rx, at.y + 2*at.ry}, func(x, y, old float64) float64 {
		d := math.Hypot((x-at.x)/at.rx, (y-at.y)/at.ry) + 0.45*clouds(x/at.rx, y/at.ry, 9)
		return max(old, strength*ramp(1+softness, 1-softness, d))
	})
}

// browning is how far each part of the paper has darkened.
func (page pageDamage) browning(seed int, outer func(x float64) float64) plane {
	brown := newPlane()
	age := rand.New(rand.NewPCG(uint64(seed), 2))
	for range page.foxing {
		r := 3 + 5*age.ExpFloat64()
		brown.spot(patch{age.Float64() * width, age.Float64() * height, r, r * 1.1}, 0.15+0.3*age.Float64(), 0.8)
	}
	brown.paint(point{}, point{width, height}, func(x, y, v float64) float64 {
		mottle := clouds(x/210, y/210, seed+3)
		v += 0.05*mottle + 0.022*noise(x/3, y/2.2, seed+4) + 0.008*math.Sin(y/1.7) - 0.02*ramp(5, 0, math.Abs(math.Mod(y, 270)-130))
		v += (0.26 + 0.14*mottle) * math.Exp(-min(outer(x), y, height-y)/55)
		if page.damp {
			d := math.Hypot(outer(x), 0.75*(height-y)) + 90*clouds(x/170, y/170, seed+5) - 470
			v += ramp(4, -4, d) * (0.1 + 0.22*math.Exp(-math.Abs(d)/16))
		}
		return v
	})
	return brown
}

// scan photographs page i, which has reverse printed on its other side.
func (page pageDamage) scan(i int, forme, reverse plane) image.Image {
	outer := func(x float64) float64 { // distance from the fore-edge
		if i%2 == 0 {
			return width - x
		}
		return x
	}
	seed := 100 * (i + 1)
	ink, behind, brown := page.print(seed, forme), reverse.blurred(3), page.browning(seed, outer)
	paper, stain, inkColour, table := [3]float64{238, 228, 204}, [3]float64{72, 104, 136}, [3]float64{38, 30, 26}, [3]float64{30, 28, 28}
	sin, cos := math.Sincos(page.skew * math.Pi / 180)
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for py := range height {
		for px := range width {
			dx, dy := float64(px-width/2), float64(py-height/2)
			x, y := width/2+dx*cos+dy*sin, height/2+dy*cos-dx*sin
			dark := ink.at(x, y)
			if v := behind.at(width-x, y+9); v > 0 {
				dark = max(dark, clamp(1.5*v)*page.showThrough*(1+0.5*clouds(x/150, y/150, seed+6)))
			}
			light := 1 - 0.3*math.Exp(-max(0, width-outer(x))/34) // the page curves into the binding
			beyond := 0.0
			if page.border > 0 {
				// The edges of the leaves below show between this one and the table.
				d := page.border - min(outer(x), y, height-y) + 3*clouds(x/45, y/45, seed+7)
				beyond = ramp(9, 13, d)
				light *= 1 - ramp(-7, -5, d)*(0.3+0.2*math.Sin(1.4*d))
			}
			b := brown.at(max(0, min(x, width-2)), max(0, min(y, height-2)))
			var c [3]uint8
			for k := range c {
				c[k] = uint8(255 * clamp(mix(light*mix(paper[k]-b*stain[k], inkColour[k], dark), table[k], beyond)/255))
			}
			img.SetRGBA(px, py, color.RGBA{c[0], c[1], c[2], 255})
		}
	}
	return img
}
