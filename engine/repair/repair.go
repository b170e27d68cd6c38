package repair

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"catchword/engine/page"
	"catchword/engine/raster"
)

// These values were set by eye on the corpus's first two folds.
const (
	leastLevel  = 0.5 // degrees: less is left to the line finder, which follows sloping lines
	mostXHeight = 56  // pixels: larger print is shrunk, as Tesseract reads a whole line at 48 pixels or fewer
)

// An Image is a repaired scan.
type Image struct {
	// Gray has black print on white paper, with the threshold at 128. It starts at 0,0.
	Gray *image.Gray
	// Ink is Gray cut at the threshold, with its specks.
	Ink *raster.Scan
	// XHeight is that of the main type, in pixels of Gray, or 0 if there is no ink.
	XHeight float64
	// ToScan maps Gray onto the scan. The corners of a levelled image lie outside it.
	ToScan page.Transform
}

// Propose completes a recipe whose Crop, Turn, Threshold and Finish are given,
// by hand or as zero. It measures whether to invert the scan and how far to level it.
func Propose(scan *image.Gray, given Recipe) Recipe {
	const enough = 1500 // pixels along the longer side to measure by
	r := given
	r.Invert, r.Level = false, 0
	area := r.area(scan)
	if area.Empty() {
		return r
	}
	img, _ := shrinkTo(crop(scan, area), 2*enough)
	img, _ = turn(img, r.Turn)
	r.Invert = isNegative(img)
	if r.Invert {
		img = negative().apply(image.NewGray(img.Rect), img)
	}
	skew := newStrips(raster.NewScan(img)).skew()
	if math.Abs(skew) >= leastLevel {
		r.Level = -skew
	}
	return r
}

// area returns the part of a scan that the recipe keeps.
func (r Recipe) area(scan *image.Gray) image.Rectangle {
	if r.Crop.Empty() {
		return scan.Rect
	}
	return scan.Rect.Intersect(r.Crop)
}

// isNegative reports whether the print of an image from 0,0 is lighter than its
// ground. Print covers less of a cell than paper does, so the median of a marked
// cell lies nearer to the level of the ground. Cells without marks, such as
// those of a black border, have no say.
func isNegative(img *image.Gray) bool {
	const leastDepth = 48 // grey levels between the darkest and brightest of a marked cell
	side := max(max(img.Rect.Dx(), img.Rect.Dy())/(cellsAlong/2), 2*cellSamples)
	var darkGround, lightGround int
	for y := 0; y < img.Rect.Dy(); y += side {
		for x := 0; x < img.Rect.Dx(); x += side {
			levels := sample(img, image.Rect(x, y, x+side, y+side), side/cellSamples)
			dark, middle, light := int(levels.Quantile(0.05)), int(levels.Quantile(0.5)), int(levels.Quantile(0.95))
			switch {
			case light-dark < leastDepth:
			case middle-dark < light-middle:
				darkGround++
			default:
				lightGround++
			}
		}
	}
	return darkGround > 3*lightGround
}

// Apply repairs a scan, which it does not change. It fails if the recipe is not
// valid or leaves nothing of the scan.
func Apply(scan *image.Gray, r Recipe) (*Image, error) { return apply(scan, r, math.MaxInt) }

// Preview is [Apply] on the scan shrunk to at most side pixels each way, for showing a recipe while it is changed.
func Preview(scan *image.Gray, r Recipe, side int) (*Image, error) {
	return apply(scan, r, max(side, 1))
}

func apply(scan *image.Gray, r Recipe, side int) (*Image, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	if scan.Rect.Empty() {
		return nil, errors.New("the scan has no pixels")
	}
	area := r.area(scan)
	if area.Empty() {
		return nil, fmt.Errorf("the crop %v lies outside the scan, which is %v", r.Crop, scan.Rect)
	}
	m := &Image{Gray: crop(scan, area), ToScan: shift(float64(area.Min.X), float64(area.Min.Y))}
	m.move(shrinkTo(m.Gray, side))
	m.move(turn(m.Gray, r.Turn))
	if r.Invert {
		m.Gray = negative().apply(image.NewGray(m.Gray.Rect), m.Gray)
	}
	m.Gray = normalise(m.Gray, r.Threshold)
	if r.Level != 0 {
		m.move(rotate(m.Gray, r.Level))
	}
	m.measure()
	if n := min(int(math.Ceil(m.XHeight/mostXHeight)), m.Gray.Rect.Dx(), m.Gray.Rect.Dy()); n > 1 {
		m.move(shrink(m.Gray, n))
		m.measure()
	}
	m.Gray = r.Finish.Apply(m.Gray, m.XHeight)
	return m, nil
}

// move replaces the image by one whose points lead back to it through back.
func (m *Image) move(img *image.Gray, back page.Transform) {
	m.Gray, m.ToScan = img, compose(m.ToScan, back)
}

func (m *Image) measure() {
	m.Ink = raster.NewScan(ramp(127.5, 127.5, 127.5).apply(image.NewGray(m.Gray.Rect), m.Gray))
	m.XHeight = newStrips(m.Ink).xHeight(0)
}

// normalise returns a copy of img with even, white paper and black ink, and the
// threshold at 128. What is much fainter than the threshold, as show-through
// and grain are, becomes white.
func normalise(img *image.Gray, threshold float64) *image.Gray {
	const faintest = 0.8 // of the way from the threshold to the paper
	// The threshold that parts ink from paper best loses faint strokes, so it is moved this far towards the paper.
	const towardsPaper = 0.2
	even := evenOut(img)
	cut := raster.NewScan(even)
	ink, middle := 0.0, evenPaper/2.0
	if !cut.Bilevel {
		ink, middle = cut.Grey.Ink, cut.Grey.Threshold
		middle += towardsPaper * (evenPaper - middle)
	}
	if threshold > 0 {
		middle = threshold * evenPaper
	}
	return ramp(min(ink, middle), middle, middle+faintest*(evenPaper-middle)).apply(even, even)
}

// Apply returns a plain image, or a part of one, with the finish. xHeight is that of its type.
func (f Finish) Apply(plain *image.Gray, xHeight float64) *image.Gray {
	if f == Plain {
		return plain
	}
	const (
		blurRadius = 0.055 // x-heights: the standard deviation of the blur
		halfRamp   = 80    // grey levels from the threshold to black or white
	)
	finished := &image.Gray{Pix: slices.Clone(plain.Pix), Stride: plain.Stride, Rect: plain.Rect}
	radius := blurRadius * xHeight
	blur(finished, max(int(math.Round(2*radius*radius)), 1))
	middle := map[Finish]float64{Smooth: 128, Thin: 80, Bold: 180}[f]
	return ramp(max(middle-halfRamp, 0), middle, min(middle+halfRamp, white)).apply(finished, finished)
}
