package survey

import (
	"image"
	"math"
	"slices"

	"catchword/internal/stats"
)

// A Tone describes the greys of the print. Its figures are 0 on a black and white scan.
// They are taken from the greys themselves, in windows over the middle of the page, so they hold
// where damage has left no letter whole.
type Tone struct {
	// Softness is the distance along a line, in x-heights, over which the grey loses
	// half of its likeness to itself. Blur lengthens it.
	Softness float64
	// Ghosts is the share of the marks that are grey and have no black beside them, as print that
	// shows through from the other side has.
	Ghosts float64
}

const (
	windowsAcross, windowsDown = 3, 4
	windowSide                 = 96 // samples
	leastWindowContrast        = 24 // levels between paper and ink
)

// A window is a square of the page, sampled so that an x-height is about ten samples. Each is the
// darkness there, from 0 for the window's paper to 1 for its ink.
type window [windowSide][windowSide]float32

func (s *analysis) measureTone() {
	luma := s.scan.Luma
	if luma == nil || !(s.XHeight > 0) {
		return
	}
	area := s.TextArea
	if s.Print < leastTextArea {
		area = luma.Rect.Inset(min(s.Width, s.Height) / 6)
	}
	step := max(int(math.Round(s.XHeight/10)), 1)
	var softness, ghosts []float64
	var w window
	for i := range windowsAcross * windowsDown {
		middle := area.Min.Add(image.Pt(
			area.Dx()*(i%windowsAcross+1)/(windowsAcross+1), area.Dy()*(i/windowsAcross+1)/(windowsDown+1)))
		if slices.ContainsFunc(s.Pictures, middle.In) {
			continue
		}
		hasInk := w.take(luma, middle, step)
		if hasInk {
			softness = append(softness, w.halfLikeness()*float64(step)/s.XHeight)
			ghosts = append(ghosts, w.ghosts())
		}
	}
	if len(ghosts) >= windowsAcross {
		s.Tone = Tone{Softness: stats.Median(softness), Ghosts: stats.Median(ghosts)}
	}
}

// take fills the window from around a point. It reports false where there is only paper.
func (w *window) take(luma *image.Gray, middle image.Point, step int) bool {
	reach := image.Pt(windowSide*step/2, windowSide*step/2)
	r := image.Rectangle{middle.Sub(reach), middle.Add(reach)}
	if !r.In(luma.Rect) {
		return false
	}
	var levels [256]int
	for y := range w {
		row := luma.Pix[(r.Min.Y+y*step)*luma.Stride+r.Min.X:]
		for x := range w[y] {
			w[y][x] = float32(row[x*step])
			levels[row[x*step]]++
		}
	}
	ink, paper := levelAt(&levels, 0.02), levelAt(&levels, 0.85)
	if paper-ink < leastWindowContrast {
		return false
	}
	for y := range w {
		for x, v := range w[y] {
			w[y][x] = (paper - v) / (paper - ink)
		}
	}
	return true
}

// levelAt is the level under which a share of a window's samples lie.
func levelAt(levels *[256]int, share float64) float32 {
	left := int(share * windowSide * windowSide)
	return float32(slices.IndexFunc(levels[:], func(n int) bool {
		left -= n
		return left < 0
	}))
}

// change is the mean squared difference between samples that lie some way apart in a row.
func (w *window) change(apart int) float64 {
	var sum float32
	for y := 0; y < windowSide; y += 2 {
		for x, v := range w[y][apart:] {
			d := v - w[y][x]
			sum += d * d
		}
	}
	return float64(sum) / float64(windowSide-apart)
}

// halfLikeness is the distance, in samples, at which the change is half of that between unrelated places.
func (w *window) halfLikeness() float64 {
	const far = 16
	half, before := (w.change(far)+w.change(far+3))/4, 0.0
	for apart := 1; apart < far; apart++ {
		change := w.change(apart)
		if change >= half {
			return float64(apart) - (change-half)/max(change-before, 1e-9)
		}
		before = change
	}
	return far
}

// ghosts is the share of the marks that are grey, with no black beside them. A mark is a square of
// four samples, which a fibre of the paper is too thin to darken.
func (w *window) ghosts() float64 {
	const marked, dark = 0.25, 0.72
	var all, ghosts float64
	for y := 1; y < windowSide-2; y += 2 {
		for x := 1; x < windowSide-2; x += 2 {
			if (w[y][x]+w[y][x+1]+w[y+1][x]+w[y+1][x+1])/4 < marked {
				continue
			}
			all++
			darkest := max(slices.Max(w[y-1][x:x+2]), slices.Max(w[y][x-1:x+3]), slices.Max(w[y+1][x-1:x+3]), slices.Max(w[y+2][x:x+2]))
			if darkest < dark {
				ghosts++
			}
		}
	}
	return ghosts / max(all, 1)
}
