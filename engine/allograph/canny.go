package allograph

import "image"

// Section II-A of the paper: edges by Canny's detector, grouped by
// 8-connection. Its thresholds are shares of the page's steepest gradient.
const (
	strongEdge = 0.3 // tau 1
	weakEdge   = 0.4 // of strongEdge

	// faintestEdge, a step in grey levels, is a floor under the steepest
	// gradient. The paper has none, and so finds marks in the grain of a blank
	// page. The value was set by eye.
	faintestEdge = 80
)

// edgeRegions gives the bounding box of each connected group of edge pixels, in
// the order of their tops. One flood fill both groups the pixels and does Canny's
// hysteresis: a group is kept if it has a strong pixel.
func edgeRegions(img *image.Gray) []image.Rectangle {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	if w < 5 || h < 5 {
		return nil
	}
	edges := thinEdges(smooth(img), w, h)
	neighbours := [8]int{-w - 1, -w, -w + 1, -1, 1, w - 1, w, w + 1}
	var regions []image.Rectangle
	var stack []int
	for start, edge := range edges {
		if edge == 0 {
			continue
		}
		r, kinds := image.Rectangle{Min: image.Pt(w, start/w)}, edge
		edges[start], stack = 0, append(stack, start)
		for len(stack) > 0 {
			at := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			x, y := at%w, at/w
			r.Min.X, r.Max.X, r.Max.Y = min(r.Min.X, x), max(r.Max.X, x+1), max(r.Max.Y, y+1)
			for _, step := range neighbours {
				if next := at + step; edges[next] != 0 {
					kinds |= edges[next]
					edges[next], stack = 0, append(stack, next)
				}
			}
		}
		if kinds&strong != 0 {
			regions = append(regions, r)
		}
	}
	return regions
}

// The kinds of edge pixel.
const (
	weak   = 1
	strong = 2
)

// smooth blurs with the binomial filter of five taps, a Gaussian of one pixel.
// Levels come out 16 times as large.
func smooth(img *image.Gray) []int16 {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	out, sums := make([]int16, w*h), make([]uint32, w+2)
	row := func(y int) []byte { return img.Pix[min(max(y, 0), h-1)*img.Stride:][:w] }
	for y := range h {
		r0, r1, r2, r3, r4 := row(y-2), row(y-1), row(y), row(y+1), row(y+2)
		for x := range r0 {
			sums[x] = uint32(r0[x]) + uint32(r4[x]) + 4*(uint32(r1[x])+uint32(r3[x])) + 6*uint32(r2[x])
		}
		sums[w], sums[w+1] = sums[w-1], sums[w-1]
		a, b, c, d := sums[0], sums[0], sums[0], sums[1]
		line := out[y*w:][:w]
		for x, e := range sums[2:] {
			line[x] = int16((a + e + 4*(b+d) + 6*c) >> 4)
			a, b, c, d = b, c, d, e
		}
	}
	return out
}

// gradients fills squares with the squared gradient along row y, which is not
// the first or last, and returns the greatest.
func gradients(squares []int32, levels []int16, y int) int32 {
	w := len(squares)
	above, under := levels[(y-1)*w+1:][:w-2], levels[(y+1)*w+1:][:w-2]
	left, right, out := levels[y*w:][:w-2], levels[y*w+2:][:w-2], squares[1:][:w-2]
	var most int32
	for x := range out {
		dx, dy := int32(right[x]-left[x]), int32(under[x]-above[x])
		out[x] = dx*dx + dy*dy
		most = max(most, out[x])
	}
	return most
}

// thinEdges marks the pixels whose gradient passes a threshold and is greater
// than on either side of the edge. The rim of the image is never marked.
func thinEdges(levels []int16, w, h int) []byte {
	above, here, under := make([]int32, w), make([]int32, w), make([]int32, w)
	const stepGradient = 10 // what smoothing leaves of a step of one level
	steepest := int32(faintestEdge * stepGradient * faintestEdge * stepGradient)
	for y := 1; y < h-1; y++ {
		steepest = max(steepest, gradients(under, levels, y))
	}
	high := int32(strongEdge * strongEdge * float64(steepest))
	low := int32(weakEdge * weakEdge * float64(high))

	edges := make([]byte, w*h)
	gradients(under, levels, 1)
	for y := 1; y < h-1; y++ {
		above, here, under = here, under, above
		if y < h-2 {
			gradients(under, levels, y+1)
		} else {
			clear(under)
		}
		for x := 1; x < w-1; x++ {
			g := here[x]
			if g < low {
				continue
			}
			at := y*w + x
			dx, dy := int32(levels[at+1]-levels[at-1]), int32(levels[at+w]-levels[at-w])
			var before, after int32
			switch {
			case 35*dy*dy < 6*dx*dx: // within 22.5 degrees of the row
				before, after = here[x-1], here[x+1]
			case 35*dx*dx < 6*dy*dy:
				before, after = above[x], under[x]
			case dx*dy > 0:
				before, after = above[x-1], under[x+1]
			default:
				before, after = above[x+1], under[x-1]
			}
			if g > before && g >= after {
				edges[at] = weak
				if g >= high {
					edges[at] = strong
				}
			}
		}
	}
	return edges
}
