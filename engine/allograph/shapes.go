package allograph

import (
	"image"
	"math"

	"catchword/engine/raster"
	"catchword/internal/stats"
)

// mostMarks bounds the work on a newspaper or a speckled page. Only shares are
// wanted, and an even sample of this many gives them.
const mostMarks = 4000

// Shapes are the marks of one page, with those that look alike grouped.
type Shapes struct {
	Groups []Group
}

// A Group is marks that look alike: the first of them, and how many there are.
type Group struct {
	Pattern Pattern
	Count   int
}

// Measure finds and groups the marks of a page (sections II-A and II-C).
func Measure(s *raster.Scan) *Shapes {
	img := workingImage(s)
	marks := merge(edgeRegions(img))
	var g grouping
	n := min(len(marks), mostMarks)
	for i := range n {
		if p, ok := patternOf(img, marks[i*len(marks)/n].Inset(-1).Intersect(img.Rect)); ok {
			g.put(&p, 1)
		}
	}
	return &Shapes{Groups: g.groups}
}

// workingImage gives the page in grey, reduced by a whole factor where its
// letters are large. The edge detector has a fixed width, and should see the
// same strokes at 600 dpi as at 300.
func workingImage(s *raster.Scan) *image.Gray {
	const ( // set by eye
		smallestLetter = 18   // pixels high, after reducing
		mostPixels     = 40e6 // whatever the size of the letters
	)
	factor := max(letterHeight(s)/smallestLetter, int(math.Ceil(math.Sqrt(float64(s.Width)*float64(s.Height)/mostPixels))), 1)
	if factor == 1 && s.Luma != nil {
		return s.Luma
	}
	if factor == 1 {
		return s.Image()
	}
	img := image.NewGray(image.Rect(0, 0, s.Width/factor, s.Height/factor))
	sums := make([]int32, s.Width)
	for y := range img.Rect.Dy() {
		clear(sums)
		for row := y * factor; row < (y+1)*factor; row++ {
			addDarkness(sums, s, row)
		}
		for x := range img.Rect.Dx() {
			var sum int32
			for _, v := range sums[x*factor:][:factor] {
				sum += v
			}
			img.Pix[y*img.Stride+x] = 255 - byte(sum/int32(factor*factor))
		}
	}
	return img
}

func addDarkness(sums []int32, s *raster.Scan, y int) {
	if s.Luma != nil {
		for x, level := range s.Luma.Pix[y*s.Luma.Stride:][:len(sums)] {
			sums[x] += int32(255 - level)
		}
		return
	}
	for _, r := range s.Row(y) {
		for x := r.X0; x < r.X1; x++ {
			sums[x] += 255
		}
	}
}

// letterHeight is the median height of the components that could be letters, or
// 0 if they are too few to tell.
func letterHeight(s *raster.Scan) int {
	const ( // set by eye
		shortest, tallest = 8, 300 // pixels
		widest, thinnest  = 3, 6   // width over height, and height over width
		fewest            = 30
	)
	var heights []int
	for _, c := range s.Components() {
		if w, h := c.Rect.Dx(), c.Rect.Dy(); h >= shortest && h <= tallest && w <= widest*h && h <= thinnest*w {
			heights = append(heights, h)
		}
	}
	if len(heights) < fewest {
		return 0
	}
	return stats.Median(heights)
}
