package main

import (
	"image"
	"math"
	"math/rand/v2"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/tesseract/lstm"
)

// A spoiler returns a damaged scan, and the map from the old one onto it.
type spoiler func(scan *image.Gray, xHeight float64) (*image.Gray, page.Transform)

// A damage spoils a scan in one known way.
type damage struct {
	name  string
	kind  quality.ProblemKind // what it should be named as
	spoil spoiler
}

var same = page.Transform{XX: 1, YY: 1}

var damages = []damage{
	{"turned a quarter", quality.Turned, turned(1)},
	{"upside down", quality.Turned, turned(2)},
	{"skew of 7 degrees", quality.Skew, skewed},
	{"blur", quality.Blur, blurred(4)},
	{"slight blur", quality.Blur, blurred(5.5)},
	{"x-height of 6 pixels", quality.LowResolution, func(scan *image.Gray, xHeight float64) (*image.Gray, page.Transform) {
		small := scaled(scan, 6/xHeight)
		return small, page.Scaling(scan.Rect.Size(), small.Rect.Size())
	}},
	{"speckle", quality.Speckle, speckled},
	{"show-through", quality.ShowThrough, showThrough(0.65)},
	{"faint show-through", quality.ShowThrough, showThrough(0.45)},
	{"dark border", quality.DarkBorder, bordered},
	{"inversion", quality.InverseVideo, func(scan *image.Gray, _ float64) (*image.Gray, page.Transform) {
		return eachPixel(scan, func(_, _ int, v float64) float64 { return 255 - v }), same
	}},
	{"a wrong model", quality.WrongModel, func(scan *image.Gray, _ float64) (*image.Gray, page.Transform) { return scan, same }},
}

func turned(quarters int) spoiler {
	return func(scan *image.Gray, _ float64) (*image.Gray, page.Transform) {
		return raster.Clockwise(90 * quarters).ApplyGray(scan), page.Turning(quarters, scan.Rect.Size())
	}
}

func eachPixel(scan *image.Gray, shade func(x, y int, v float64) float64) *image.Gray {
	out := image.NewGray(scan.Rect)
	for y := range scan.Rect.Dy() {
		for x := range scan.Rect.Dx() {
			out.Pix[y*out.Stride+x] = uint8(min(max(shade(x, y, float64(scan.Pix[y*scan.Stride+x])), 0), 255))
		}
	}
	return out
}

func scaled(scan *image.Gray, by float64) *image.Gray {
	out := image.NewRGBA(image.Rect(0, 0, int(by*float64(scan.Rect.Dx())), int(by*float64(scan.Rect.Dy()))))
	draw.BiLinear.Scale(out, out.Rect, scan, scan.Rect, draw.Src, nil)
	return raster.Gray(out)
}

func skewed(scan *image.Gray, _ float64) (*image.Gray, page.Transform) {
	sin, cos := math.Sincos(7 * math.Pi / 180)
	w, h := float64(scan.Rect.Dx()), float64(scan.Rect.Dy())
	m := page.Transform{XX: cos, XY: -sin, X0: h * sin, YX: sin, YY: cos}
	_, paper := lstm.Shades(scan)
	out := image.NewRGBA(image.Rect(0, 0, int(w*cos+h*sin), int(h*cos+w*sin)))
	for i := range out.Pix {
		out.Pix[i] = paper
	}
	draw.ApproxBiLinear.Transform(out, f64.Aff3{m.XX, m.XY, m.X0, m.YX, m.YY, m.Y0}, scan, scan.Rect, draw.Src, nil)
	return raster.Gray(out), m
}

// blurred keeps only what so many pixels to the x-height can hold.
func blurred(pixels float64) spoiler {
	return func(scan *image.Gray, xHeight float64) (*image.Gray, page.Transform) {
		small := scaled(scan, pixels/xHeight)
		out := image.NewRGBA(scan.Rect)
		draw.BiLinear.Scale(out, out.Rect, small, small.Rect, draw.Src, nil)
		return raster.Gray(out), same
	}
}

func speckled(scan *image.Gray, xHeight float64) (*image.Gray, page.Transform) {
	const inSquareXHeight = 1.2
	random := rand.New(rand.NewPCG(1, 1))
	out := eachPixel(scan, func(_, _ int, v float64) float64 { return v })
	for range int(inSquareXHeight * page.Area(scan.Rect) / (xHeight * xHeight)) {
		corner := image.Pt(random.IntN(scan.Rect.Dx()), random.IntN(scan.Rect.Dy()))
		side := 1 + random.IntN(max(int(xHeight/5), 2))
		draw.Draw(out, image.Rectangle{corner, corner.Add(image.Pt(side, side))}, image.Black, image.Point{}, draw.Src)
	}
	return out, same
}

// showThrough lays the mirrored page, half a line lower, behind the print.
func showThrough(strength float64) spoiler {
	return func(scan *image.Gray, xHeight float64) (*image.Gray, page.Transform) {
		_, paper := lstm.Shades(scan)
		return eachPixel(scan, func(x, y int, v float64) float64 {
			back := float64(scan.GrayAt(scan.Rect.Dx()-1-x, max(y-int(1.1*xHeight), 0)).Y)
			return v * (1 - strength*max(1-back/float64(paper), 0))
		}), same
	}
}

// bordered sets the page on a wide, dark and grainy ground.
func bordered(scan *image.Gray, _ float64) (*image.Gray, page.Transform) {
	margin := scan.Rect.Dx() / 4
	random := rand.New(rand.NewPCG(1, 1))
	ground := image.NewGray(image.Rect(0, 0, scan.Rect.Dx()+2*margin, scan.Rect.Dy()+2*margin))
	out := eachPixel(ground, func(_, _ int, _ float64) float64 { return 15 + 20*random.Float64() })
	draw.Draw(out, scan.Rect.Add(image.Pt(margin, margin)), scan, image.Point{}, draw.Src)
	return out, page.Transform{XX: 1, X0: float64(margin), YY: 1, Y0: float64(margin)}
}
