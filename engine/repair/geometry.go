package repair

import (
	"image"
	"math"

	"catchword/engine/page"
	"catchword/engine/raster"
)

func shift(x, y float64) page.Transform { return page.Transform{XX: 1, X0: x, YY: 1, Y0: y} }

// compose returns the map that applies first, then m.
func compose(m, first page.Transform) page.Transform {
	x, y := m.Apply(first.X0, first.Y0)
	return page.Transform{
		XX: m.XX*first.XX + m.XY*first.YX, XY: m.XX*first.XY + m.XY*first.YY, X0: x,
		YX: m.YX*first.XX + m.YY*first.YX, YY: m.YX*first.XY + m.YY*first.YY, Y0: y,
	}
}

func row(img *image.Gray, y int) []byte { return img.Pix[y*img.Stride:][:img.Rect.Dx()] }

// crop returns the part of img within r as an image from 0,0 that shares its memory.
func crop(img *image.Gray, r image.Rectangle) *image.Gray {
	return &image.Gray{Pix: img.Pix[img.PixOffset(r.Min.X, r.Min.Y):], Stride: img.Stride, Rect: r.Sub(r.Min)}
}

// turn returns img turned clockwise by a multiple of 90 degrees, and the map
// from the new image back to img. At 0 degrees it returns img itself.
func turn(img *image.Gray, degrees int) (*image.Gray, page.Transform) {
	back := page.Turning(degrees/90, img.Rect.Size()).Inverse()
	return raster.Clockwise(degrees).ApplyGray(img), back
}

// shrinkTo shrinks img by the least whole factor that leaves it at most side pixels
// each way, as far as its shorter side allows. It may return img itself.
func shrinkTo(img *image.Gray, side int) (*image.Gray, page.Transform) {
	size := img.Rect.Size()
	n := min((max(size.X, size.Y)-1)/side+1, size.X, size.Y)
	if n <= 1 {
		return img, shift(0, 0)
	}
	return shrink(img, n)
}

// shrink returns img with each square of n by n pixels averaged into one, and
// the map back to img. Pixels that fill no square are dropped.
func shrink(img *image.Gray, n int) (*image.Gray, page.Transform) {
	out := image.NewGray(image.Rect(0, 0, img.Rect.Dx()/n, img.Rect.Dy()/n))
	sums := make([]int, out.Rect.Dx())
	for y := range out.Rect.Dy() {
		clear(sums)
		for j := range n {
			pix := row(img, y*n+j)
			for x := range sums {
				for _, v := range pix[x*n:][:n] {
					sums[x] += int(v)
				}
			}
		}
		pix := row(out, y)
		for x, sum := range sums {
			pix[x] = byte(sum / (n * n))
		}
	}
	return out, page.Transform{XX: float64(n), YY: float64(n)}
}

// rotate returns img turned clockwise about its centre, on a white ground that
// holds all of it, and the map back to img. It interpolates linearly in fixed
// point.
func rotate(img *image.Gray, degrees float64) (*image.Gray, page.Transform) {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	w, h := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	width, height := math.Ceil(w*cos+h*math.Abs(sin)), math.Ceil(h*cos+w*math.Abs(sin))
	back := compose(page.Transform{XX: cos, XY: sin, X0: w / 2, YX: -sin, YY: cos, Y0: h / 2}, shift(-width/2, -height/2))
	out := image.NewGray(image.Rect(0, 0, int(width), int(height)))

	const one = 1 << 24
	stepX, stepY := int64(back.XX*one), int64(back.YX*one)
	lastX, lastY := uint(img.Rect.Dx()-1), uint(img.Rect.Dy()-1)
	for y := range out.Rect.Dy() {
		startX, startY := back.Apply(0.5, float64(y)+0.5)
		u, v := int64((startX-0.5)*one), int64((startY-0.5)*one)
		pix := row(out, y)
		for x := range pix {
			left, top := int(u>>24), int(v>>24)
			pix[x] = white
			if uint(left) < lastX && uint(top) < lastY {
				at := top*img.Stride + left
				right, below := int(u>>16&255), int(v>>16&255)
				upper := int(img.Pix[at])*(256-right) + int(img.Pix[at+1])*right
				lower := int(img.Pix[at+img.Stride])*(256-right) + int(img.Pix[at+img.Stride+1])*right
				pix[x] = byte((upper*(256-below) + lower*below) >> 16)
			}
			u, v = u+stepX, v+stepY
		}
	}
	return out, back
}
