package main

import (
	"math"
	"math/rand/v2"
)

const gardenHeight = 520

// A block is a woodcut being drawn from back to front, in its own coordinates.
type block struct {
	forme  plane
	origin point
	hand   *rand.Rand
}

// A shading says how much ink a point of a block takes.
type shading func(x, y float64) float64

var white, black shading = solid(0), solid(1)

// hatch shades with parallel cuts at an angle, thicker where it is darker.
func hatch(degrees, pitch float64, dark shading) shading {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return func(x, y float64) float64 {
		across := (y*cos - x*sin + 1.6*noise(x/31, y/23, 2)) / pitch
		d := dark(x, y) + 0.1*noise(x/13, y/7, 3)
		return ramp(0.06, 0.16, d) * clamp(0.5+pitch*(d/2-math.Abs(across-math.Round(across))))
	}
}

func (b block) placed(path []point) []point {
	out := make([]point, len(path))
	for i, q := range path {
		out[i] = point{b.origin.x + q.x + 1.3*noise(q.x/17, q.y/17, 4), b.origin.y + q.y + 1.3*noise(q.x/17, q.y/17, 5)}
	}
	return out
}

func (b block) line(thickness float64, path ...point) { b.forme.stroke(thickness, b.placed(path)...) }

// shape hides what is behind an outline, then shades and draws it.
func (b block) shape(thickness float64, s shading, outline []point) {
	b.forme.fill(func(x, y float64) float64 { return s(x-b.origin.x, y-b.origin.y) }, b.placed(outline))
	b.line(thickness, append(outline, outline[0])...)
}

func (b block) between(lo, hi float64) float64 { return mix(lo, hi, b.hand.Float64()) }

func towards(from point, angle, distance float64) point {
	return point{from.x + distance*math.Cos(angle), from.y + distance*math.Sin(angle)}
}

// oval has the given number of scallops round its edge.
func oval(c point, rx, ry, scallops float64) []point {
	return curve(120, func(t float64) point {
		r := 1 + 0.16*math.Abs(math.Sin(t*math.Pi*scallops))
		return point{c.x + r*rx*math.Cos(2*math.Pi*t), c.y + r*ry*math.Sin(2*math.Pi*t)}
	})
}

// leaf grows from its stalk, and serves for petals and wings too.
func leaf(stalk point, angle, length, breadth float64) []point {
	return curve(20, func(t float64) point {
		return towards(towards(stalk, angle, length*(1-math.Abs(1-2*t))), angle+math.Pi/2, breadth/2*math.Sin(2*math.Pi*t))
	})
}

// garden cuts three hives on a bench, in a landscape as wide as the text.
func garden(forme plane, origin point) {
	b := block{forme, origin, rand.New(rand.NewPCG(2, 0))}
	b.shape(1, hatch(0, 8, func(x, y float64) float64 { return 0.36 - y/420 + 0.12*noise(x/90, y/16, 6) }), rectangle(0, 0, measure, 260))
	b.sun(point{108, 96})
	for _, c := range []point{{330, 66}, {392, 54}, {440, 74}, {372, 84}} {
		b.shape(2.4, hatch(0, 5, func(_, y float64) float64 { return (y - c.y) / 45 }), oval(c, 44, 19, 9))
	}
	b.church(point{505, 206})
	b.hill(func(x float64) float64 { return 228 - 30*math.Sin(x/105-3.2) }, 28)
	b.hill(func(x float64) float64 { return 256 - 34*math.Sin(x/140+0.4) }, -24)
	b.fence(300)
	b.shape(2.5, hatch(0, 7, func(x, y float64) float64 {
		return 0.08 + 0.3*noise(x/60, y/9, 7) + 0.5*ramp(26, 8, math.Abs(y-452))*ramp(310, 250, math.Abs(x-385))
	}), rectangle(0, 372, measure, gardenHeight))
	b.tree(point{722, 440})
	for _, x := range []float64{125, 352, 580} {
		b.shape(3, hatch(90, 5, func(u, _ float64) float64 { return (u - x) / 26 }), rectangle(x, 400, x+22, 462))
	}
	b.shape(3.4, hatch(1, 6, solid(0.25)), rectangle(84, 388, 642, 410))
	for i := range 3 {
		b.skep(point{178 + 185*float64(i), 386}, 78, 168)
	}
	for x := 30.0; x < measure-20; x += b.between(48, 76) {
		b.flower(point{x, gardenHeight - 10}, b.between(40, 66))
	}
	for _, at := range []point{{232, 172}, {290, 140}, {330, 178}, {395, 146}, {268, 226}, {440, 180}, {560, 120}, {52, 250}, {505, 88}} {
		b.bee(at, b.between(-2.6, -0.5))
	}
	b.line(7, rectangle(0, 0, measure, gardenHeight)...)
}

// device cuts the printer's mark: one hive within a wreath.
func device(forme plane, centre point) {
	b := block{forme, centre, rand.New(rand.NewPCG(3, 0))}
	for t := 0.0; t < 2*math.Pi; t += math.Pi / 20 {
		for _, turn := range []float64{1.05, 2.2} {
			b.shape(2.2, hatch(t*180/math.Pi, 5, solid(0.3*(turn-1))), leaf(towards(point{}, t, 158), t+turn, 38, 15))
		}
	}
	b.shape(4, hatch(0, 7, func(_, y float64) float64 { return y / 260 }), oval(point{}, 138, 138, 0))
	b.shape(3, hatch(1, 5, solid(0.25)), rectangle(-92, 78, 92, 94))
	b.skep(point{0, 76}, 66, 140)
	for _, at := range []point{{-92, -22}, {-58, -80}, {8, -106}, {66, -72}, {98, -10}} {
		b.bee(at, b.between(-2.6, -0.5))
	}
}

func (b block) sun(c point) {
	b.forme.fill(white, b.placed(oval(c, 84, 84, 0)))
	for i := range 24 {
		angle := float64(i) * math.Pi / 12
		if i%2 == 0 {
			b.shape(2.2, white, []point{towards(c, angle-0.2, 38), towards(c, angle, 82), towards(c, angle+0.2, 38)})
			continue
		}
		b.line(2.4, curve(16, func(t float64) point { return towards(c, angle+0.05*math.Sin(11*t), 42+34*t) })...)
	}
	b.shape(3, hatch(60, 5, func(x, _ float64) float64 { return (x - c.x - 14) / 50 }), oval(c, 38, 38, 0))
	for _, side := range []float64{-13, 13} {
		b.shape(1, black, oval(point{c.x + side, c.y - 7}, 4, 2.6, 0))
		b.line(2, point{c.x + side - 8, c.y - 13}, point{c.x + side, c.y - 17}, point{c.x + side + 8, c.y - 13})
	}
	b.line(2, point{c.x + 2, c.y - 9}, point{c.x + 5, c.y + 8}, point{c.x - 3, c.y + 9})
	b.line(2.4, curve(8, func(t float64) point { return towards(c, 1+1.14*t, 21) })...)
}

func (b block) hill(top func(x float64) float64, degrees float64) {
	outline := append(curve(80, func(t float64) point { return point{t * measure, top(t * measure)} }), point{measure, 380}, point{0, 380})
	b.shape(3, hatch(degrees, 7, func(x, y float64) float64 { return 0.42 - (y-top(x))/75 }), outline)
}

func (b block) church(foot point) {
	x, y := foot.x, foot.y
	b.shape(2.4, white, rectangle(x, y-24, x+62, y+14))
	b.shape(2.4, hatch(70, 4.5, solid(0.5)), []point{{x, y - 24}, {x, y - 42}, {x + 52, y - 42}, {x + 66, y - 24}})
	b.shape(2.4, white, rectangle(x-22, y-56, x, y+14))
	b.shape(2.4, hatch(80, 4.5, solid(0.5)), []point{{x - 25, y - 56}, {x - 11, y - 96}, {x + 3, y - 56}})
	for _, w := range []point{{-11, -44}, {15, -16}, {31, -16}, {47, -16}} {
		b.line(4.5, point{x + w.x, y + w.y}, point{x + w.x, y + w.y + 7})
	}
}

// fence is wattle: rods woven between stakes.
func (b block) fence(top float64) {
	const bay = measure / 18
	for i := range 18 {
		x := bay * float64(i)
		b.shape(1, hatch(float64(i%2*14-7), 9, solid(0.36)), rectangle(x, top, x+bay, 376))
		b.shape(2.2, white, []point{{x, 376}, {x, top - 10}, {x + 4, top - 18}, {x + 8, top - 10}, {x + 8, 376}})
	}
}

func (b block) tree(root point) {
	side := func(t, sign float64) point {
		return point{root.x + 9*math.Sin(5*t) + sign*(15+20*math.Pow(1-t, 7)), root.y - 290*t}
	}
	trunk := append(curve(30, func(t float64) point { return side(t, -1) }), curve(30, func(t float64) point { return side(1-t, 1) })...)
	b.shape(3.4, hatch(86, 6, func(x, _ float64) float64 { return 0.35 + (x-root.x)/55 }), trunk)
	crown := point{root.x - 18, 122}
	b.shape(1, black, oval(crown, 70, 74, 11))
	for range 190 {
		angle := b.between(0, 2*math.Pi)
		stalk := towards(crown, angle, 76*math.Sqrt(b.hand.Float64()))
		angle += b.between(-0.7, 0.7)
		b.shape(2.2, white, leaf(stalk, angle, 28, 13))
		b.line(1.3, stalk, towards(stalk, angle, 18))
	}
}

// skep is a hive of coiled straw, standing on foot.
func (b block) skep(foot point, radius, tall float64) {
	const coils = 9
	b.shape(3, white, oval(point{foot.x, foot.y - tall - 2}, 10, 10, 0))
	for i := coils - 1.0; i >= 0; i-- {
		r, y, thick := radius*math.Sqrt(1-math.Pow((i+0.45)/coils, 2.7)), foot.y-(i+0.5)*tall/coils, 0.6*tall/coils
		coil := curve(60, func(t float64) point {
			sin, cos := math.Sincos(2 * math.Pi * t)
			return point{foot.x + r*cos, y + thick*math.Copysign(math.Pow(math.Abs(sin), 0.4), sin) + 5*sin*sin}
		})
		b.shape(3, hatch(62, 6, func(x, _ float64) float64 { u := (x-foot.x)/r + 0.3; return 0.02 + 0.45*u*u }), coil)
	}
	b.shape(2, black, curve(20, func(t float64) point {
		return point{foot.x - 6 + 15*math.Cos(math.Pi*t), foot.y + 3 - 23*math.Sin(math.Pi*t)}
	}))
}

func (b block) flower(root point, tall float64) {
	head := point{root.x + b.between(-9, 9), root.y - tall}
	b.line(2.6, root, head)
	for _, angle := range []float64{-2.6, -2.05, -1.05, -0.5} {
		b.shape(2, white, leaf(root, angle+b.between(-0.15, 0.15), b.between(24, 34), 9))
	}
	for i := range 7 {
		b.shape(1.9, white, leaf(head, float64(i)*2*math.Pi/7+tall, 16, 9))
	}
	b.shape(1, black, oval(head, 3.6, 3.6, 0))
}

func (b block) bee(at point, heading float64) {
	b.forme.fill(white, b.placed(oval(at, 17, 17, 0)))
	for _, turn := range []float64{-2, 2} {
		b.shape(1.7, white, leaf(towards(at, heading, 4), heading+turn, 19, 9))
	}
	b.shape(2, hatch(heading*180/math.Pi+90, 5.5, solid(0.55)), leaf(towards(at, heading, 7), heading+math.Pi, 23, 10))
	b.shape(1, black, oval(towards(at, heading, 8), 3.6, 3.6, 0))
}
