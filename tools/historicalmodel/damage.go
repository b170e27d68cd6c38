package main

import (
	"image"
	"math/rand/v2"

	"catchword/engine/tesseract/lstm"
)

// An inkMap holds the ink of each pixel of a line, from 0 for paper to 1.
type inkMap struct {
	width, height int
	ink           []float32
}

func inkOf(gray *image.Gray) inkMap {
	m := inkMap{gray.Rect.Dx(), gray.Rect.Dy(), make([]float32, len(gray.Pix))}
	ink, paper := lstm.Shades(gray)
	contrast := max(float32(paper)-float32(ink), 1)
	for i, v := range gray.Pix {
		m.ink[i] = (float32(paper) - float32(v)) / contrast
	}
	return m
}

func (m inkMap) gray() *image.Gray {
	const paper, contrast = 230, 200
	gray := image.NewGray(image.Rect(0, 0, m.width, m.height))
	for i, v := range m.ink {
		gray.Pix[i] = uint8(min(max(paper-contrast*v, 0), 255))
	}
	return gray
}

// damaged returns the line as it is, or as a poor scan or a microfilm would show it.
func damaged(gray *image.Gray, film bool, r *rand.Rand) *image.Gray {
	const damagedShare = 0.45
	if film || r.Float64() > damagedShare {
		return gray
	}
	m := inkOf(gray)
	if r.Float64() < 0.25 {
		m.showThrough(r)
	}
	for range r.IntN(3) {
		m.blur()
	}
	m.mottle(m.height/2, 0.15*r.Float32(), r)
	m.mottle(2, 0.2*r.Float32(), r)
	if r.Float64() < 0.7 {
		m.threshold(0.25+0.4*r.Float32(), 8)
	}
	if r.Float64() < 0.25 {
		m.speckle(r)
	}
	return m.gray()
}

// showThrough adds a faint mirror image of the line, at another height.
func (m inkMap) showThrough(r *rand.Rand) {
	back := inkMap{m.width, m.height, make([]float32, len(m.ink))}
	shift, strength := r.IntN(m.height), 0.1+0.25*r.Float32()
	for y := range m.height {
		for x := range m.width {
			back.ink[y*m.width+x] = strength * m.ink[(y+shift)%m.height*m.width+m.width-1-x]
		}
	}
	back.blur()
	for i, v := range back.ink {
		m.ink[i] = max(m.ink[i], v)
	}
}

// blur smooths by 1, 2, 1 across and down.
func (m inkMap) blur() {
	before := make([]float32, len(m.ink))
	for _, step := range []int{1, m.width} {
		copy(before, m.ink)
		for i := step; i < len(m.ink)-step; i++ {
			m.ink[i] = (before[i-step] + 2*before[i] + before[i+step]) / 4
		}
	}
}

// mottle adds smooth noise whose patches are about cell pixels wide.
func (m inkMap) mottle(cell int, deviation float32, r *rand.Rand) {
	cell = max(cell, 1)
	columns := m.width/cell + 2
	knots := make([]float32, columns*(m.height/cell+2))
	for i := range knots {
		knots[i] = deviation * float32(r.NormFloat64())
	}
	for y := range m.height {
		upper, lower := knots[y/cell*columns:], knots[(y/cell+1)*columns:]
		down := float32(y%cell) / float32(cell)
		for x := range m.width {
			k, across := x/cell, float32(x%cell)/float32(cell)
			left := upper[k] + down*(lower[k]-upper[k])
			right := upper[k+1] + down*(lower[k+1]-upper[k+1])
			m.ink[y*m.width+x] += left + across*(right-left)
		}
	}
}

// threshold makes ink of what is darker than level. The edge is a ramp of that
// steepness, as in a black and white scan that has been scaled down.
func (m inkMap) threshold(level, steepness float32) {
	for i, v := range m.ink {
		m.ink[i] = min(max(0.5+steepness*(v-level), 0), 1)
	}
}

// speckle scatters black and white specks.
func (m inkMap) speckle(r *rand.Rand) {
	bounds := image.Rect(0, 0, m.width, m.height)
	for range r.IntN(len(m.ink)/300 + 1) {
		corner := image.Pt(r.IntN(m.width), r.IntN(m.height))
		speck := image.Rectangle{corner, corner.Add(image.Pt(1+r.IntN(3), 1+r.IntN(3)))}.Intersect(bounds)
		ink := float32(r.IntN(2))
		for y := speck.Min.Y; y < speck.Max.Y; y++ {
			for x := speck.Min.X; x < speck.Max.X; x++ {
				m.ink[y*m.width+x] = ink
			}
		}
	}
}
