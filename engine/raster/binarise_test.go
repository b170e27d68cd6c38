package raster

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

const sheetWidth, sheetHeight = 600, 800

// printed reports whether a pixel of the test sheet is in a letter: a ring of
// 12 by 18 pixels, in lines that leave a wide margin.
func printed(x, y int) bool {
	if x < 108 || x >= 504 || y < 96 || y >= 704 {
		return false
	}
	x, y = x%18, y%32
	return x < 12 && y < 18 && (x < 3 || x >= 9 || y < 3 || y >= 15)
}

// showThrough is the share of light that the back of the sheet holds back at a
// pixel: its lines, blurred, between those of the front.
func showThrough(x, y int) float64 {
	return math.Pow(max(math.Sin(float64(y-17)*math.Pi/16), 0)*math.Sin(float64(x)*math.Pi/18), 2)
}

func sheet(grain float64, level func(x, y int) float64) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, sheetWidth, sheetHeight))
	random := rand.New(rand.NewPCG(3, 4))
	for i := range img.Pix {
		img.Pix[i] = byte(min(max(level(i%sheetWidth, i/sheetWidth)+grain*random.NormFloat64(), 0), 255))
	}
	return img
}

func TestTheCutFindsTheInk(t *testing.T) {
	never := func(int, int) bool { return false }
	even := func(level float64) func(x, y int) float64 { return func(int, int) float64 { return level } }
	border := func(x, y int) bool { return x < 90 || x > 520 || y < 80 || y > 730 }
	band := func(_, y int) bool { return y >= 280 && y < 380 }
	for _, c := range []struct {
		name  string
		paper func(x, y int) float64
		black func(x, y int) bool
		ink   float64 // as a share of the paper
	}{
		{"clean", even(220), printed, 0.2},
		{"underexposed", even(90), printed, 0.2},
		{"faded", even(230), printed, 0.78},
		{"shadow at the gutter", func(x, _ int) float64 { return min(125+float64(x)/3, 230) }, printed, 0.45},
		{"stain", func(x, y int) float64 {
			return 220 - 90*math.Exp(-math.Pow(math.Hypot(float64(x-300), float64(y-400))/90, 2))
		}, printed, 0.4},
		{"show-through", func(x, y int) float64 { return 220 - 55*showThrough(x, y) }, printed, 0.25},
		{"wide dark border", even(200), func(x, y int) bool { return border(x, y) || printed(x, y) }, 0.15},
		{"white mount", func(x, y int) float64 {
			if border(x, y) {
				return 255
			}
			return 140
		}, printed, 0.2},
		{"white type on a dark band", even(210), func(x, y int) bool { return band(x, y) != printed(x, y) }, 0.15},
		{"blank", even(215), never, 0},
		{"blank with a shadow", func(x, _ int) float64 { return min(140+float64(x)/3, 230) }, never, 0},
		{"blank with show-through", func(x, y int) float64 { return 220 - 42*showThrough(x, y) }, never, 0},
		{"blank with faint show-through", func(x, y int) float64 { return 220 - 20*showThrough(x, y) }, never, 0},
		{"blank in a border", even(200), border, 0.1},
	} {
		s := NewScan(sheet(3, func(x, y int) float64 {
			if c.black(x, y) {
				return c.paper(x, y) * c.ink
			}
			return c.paper(x, y)
		}))
		wrong := 0
		for i, level := range s.Image().Pix {
			if (level == 0) != c.black(i%sheetWidth, i/sheetWidth) {
				wrong++
			}
		}
		if wrong > 20 || s.Bilevel {
			t.Errorf("%s: %d pixels are wrong; %+v", c.name, wrong, s.Grey)
		}
	}
}

func TestPrintAtAQuarterOfItsContrastIsInk(t *testing.T) {
	s := NewScan(sheet(1, func(x, y int) float64 {
		if printed(x, y) {
			return 212
		}
		return 245
	}))
	for i, level := range s.Image().Pix {
		if (level == 0) != printed(i%sheetWidth, i/sheetWidth) {
			t.Fatalf("pixel %d is wrong; %+v", i, s.Grey)
		}
	}
}

func TestGrainIsNotInk(t *testing.T) {
	s := NewScan(sheet(14, func(int, int) float64 { return 190 }))
	if ink := s.Ink(s.Bounds()); ink > sheetWidth*sheetHeight/1000 {
		t.Errorf("%d pixels of a grainy blank page are ink", ink)
	}
}

func TestGreyStats(t *testing.T) {
	level := func(x, y int) float64 {
		if printed(x, y) {
			return 40
		}
		return 200
	}
	crisp := NewScan(sheet(2, level)).Grey
	if math.Abs(crisp.Paper-200) > 3 || math.Abs(crisp.Ink-40) > 3 || math.Abs(crisp.Threshold-120) > 5 ||
		math.Abs(crisp.Contrast-160.0/255) > 0.02 || crisp.Sharpness < 0.95 || crisp.Uneven > 0.02 {
		t.Errorf("ink of 40 on paper of 200 gives %+v", crisp)
	}
	worn := NewScan(sheet(8, func(x, y int) float64 {
		return (level(x-1, y) + level(x, y) + level(x+1, y)) / 3 * (1 - float64(y)/3000)
	})).Grey
	if worn.Sharpness > 0.5 || worn.Grain < 2*crisp.Grain || worn.Uneven < 0.15 {
		t.Errorf("a blurred, grainy, shaded copy gives %+v", worn)
	}
	if s := NewScan(sheet(0, level)); !s.Bilevel || !math.IsNaN(s.Grey.Contrast) {
		t.Errorf("two levels give %+v", s.Grey)
	}
}

func TestScanOfPartOfAnImage(t *testing.T) {
	whole := sheet(3, func(x, y int) float64 { return 200 - 150*showThrough(x, y) })
	for _, r := range []image.Rectangle{image.Rect(100, 90, 333, 401), image.Rect(5, 5, 6, 300), image.Rect(5, 20, 300, 21), {}} {
		alone := image.NewGray(image.Rectangle{Max: r.Size()})
		for i := range alone.Pix {
			alone.Pix[i] = whole.GrayAt(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx()).Y
		}
		sameRuns(t, NewScan(whole.SubImage(r)), NewScan(alone))
	}
}
