package tesseract

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
	"unicode"

	"catchword/engine/internal/turn"
	"catchword/engine/page"
	"catchword/engine/raster"
)

const (
	// probeWords is how many chains of letters are read each way up, and
	// longestProbe how much of each, in its own heights. Together they cost a
	// tenth of a page.
	probeWords, longestProbe = 6, 8

	// A turn is believed if it reads clearGain times as well as the scan does as
	// it stands, and at least leastEvidence: about a dozen letters read with
	// confidence. Letters upside down read at half the confidence or less.
	clearGain, leastEvidence = 1.5, 8

	// doubtfulConfidence is the mean confidence under which a page's reading
	// casts doubt on its way up. Turned pages read at about 0.3.
	doubtfulConfidence = 0.5
)

// A PageImage is a page for [ReadUpright].
type PageImage struct {
	Scan *raster.Scan
	Name string // of the image's file, for the hOCR
	// File is a file that holds just this image, as [raster.Info.Plain] says, or
	// "". Tesseract then reads the file itself, with its colours.
	File string
}

// ReadUpright is [Read] for a page that may be turned by a multiple of 90
// degrees. Tesseract reads it upright. The hOCR is in the pixels of the scan as
// it was given, and its lines tell of the turn by their textangle.
func ReadUpright(ctx context.Context, p PageImage, model string) (hocr []byte, err error) {
	found := turn.Find(p.Scan.ComponentRects())
	seemsUpright := found.Quarters == 0
	if seemsUpright {
		hocr, err = p.read(ctx, raster.AsStored, model)
		if err != nil || meanConfidence(hocr) >= doubtfulConfidence {
			return hocr, err
		}
	}
	o, err := probe(ctx, p.Scan, found, model)
	if err != nil || seemsUpright && !o.Changes() {
		return hocr, err
	}
	return p.read(ctx, o, model)
}

// Upright returns the turn that sets a scan's print upright. Where the shapes
// of its lines leave a doubt, or speak for a turn, the model reads a few words
// each way up. It needs no osd.traineddata.
func Upright(ctx context.Context, scan *raster.Scan, model string) (raster.Orientation, error) {
	found := turn.Find(scan.ComponentRects())
	if found.Sure && found.Quarters == 0 {
		return raster.AsStored, nil
	}
	return probe(ctx, scan, found, model)
}

// probe reads the longest chains of letters in each of the ways that they may run.
func probe(ctx context.Context, scan *raster.Scan, found turn.Finding, model string) (raster.Orientation, error) {
	gray := pixelsOf(scan)
	var images []*image.Gray
	var turns []int
	for quarters := range 4 {
		chains := [][]image.Rectangle{found.Across, found.Down}[quarters%2]
		for _, r := range chains[:min(len(chains), probeWords)] {
			height := min(r.Dx(), r.Dy())
			r = r.Intersect(image.Rectangle{Min: r.Min, Max: r.Min.Add(image.Pt(longestProbe, longestProbe).Mul(height))})
			images = append(images, raster.Clockwise(90*quarters).ApplyGray(crop(gray, r.Inset(-height/8))))
			turns = append(turns, quarters)
		}
	}
	readings, err := ReadBlackOnWhite(ctx, images, model)
	if err != nil {
		return raster.AsStored, err
	}
	evidence := make([]float64, 4)
	for i, words := range readings {
		evidence[turns[i]] += legibility(words)
	}
	best := slices.Index(evidence, slices.Max(evidence))
	opposite := evidence[(best+2)%4]
	switch {
	case evidence[best] >= max(leastEvidence, clearGain*evidence[0], clearGain*opposite):
		return raster.Clockwise(90 * best), nil
	case found.Quarters%2 == 1 && evidence[best] >= leastEvidence && !found.Sure: // sideways for certain, so a close call will do
		return raster.Clockwise(90 * best), nil
	case found.Sure && evidence[found.Quarters] > evidence[0]: // the model reads this type badly, but does not disagree
		return raster.Clockwise(90 * found.Quarters), nil
	}
	return raster.AsStored, nil
}

// legibility counts the letters of a reading, each by the square of its word's confidence.
func legibility(words []page.Box) (sum float64) {
	for _, w := range words {
		for _, r := range w.Text {
			if unicode.In(r, unicode.L, unicode.N) {
				sum += w.Confidence * w.Confidence
			}
		}
	}
	return sum
}

func pixelsOf(scan *raster.Scan) *image.Gray {
	if scan.Luma != nil {
		return scan.Luma
	}
	return scan.Image()
}

// read has the page read after a turn, and turns the reading back.
func (p PageImage) read(ctx context.Context, o raster.Orientation, model string) ([]byte, error) {
	if p.File != "" && !o.Changes() {
		return Read(ctx, p.File, model)
	}
	upright := o.ApplyGray(pixelsOf(p.Scan))
	hocr, err := readPixels(ctx, upright, p.Name, p.Scan.DPI, model)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmp.Or(p.File, p.Name), err)
	}
	return turnBack(hocr, o, upright.Rect.Size()), nil
}

// The properties as Tesseract writes them, in the titles of its elements.
var (
	boxProperty    = regexp.MustCompile(`(title=["']|; )bbox (\d+) (\d+) (\d+) (\d+)(?:; (baseline|textangle) ([-\d.e]+)[^;"']*)?(; x_size)?`)
	wordConfidence = regexp.MustCompile(`; x_wconf (\d+)['"]`)
)

// turnBack rewrites the hOCR of an image of the given size, which was made by
// the turn o, for the image before that turn. Like Tesseract, it gives a line
// that does not run level a textangle and no baseline.
func turnBack(hocr []byte, o raster.Orientation, size image.Point) []byte {
	if !o.Changes() {
		return hocr
	}
	return boxProperty.ReplaceAllFunc(hocr, func(property []byte) []byte {
		parts := boxProperty.FindStringSubmatch(string(property))
		number := func(i int) int {
			n, _ := strconv.Atoi(parts[i]) // the pattern admits only digits
			return n
		}
		r := o.Inverse().Rect(image.Rect(number(2), number(3), number(4), number(5)), size)
		turned := fmt.Appendf(nil, "%sbbox %d %d %d %d", parts[1], r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
		angle, isLine := o.Degrees(), parts[6] != "" || parts[8] != ""
		if parts[6] == "textangle" {
			angle = (angle + number(7)) % 360
		}
		if isLine && angle != 0 {
			turned = fmt.Appendf(turned, "; textangle %d", angle)
		}
		return append(turned, parts[8]...)
	})
}

// meanConfidence is that of the words of Tesseract's hOCR, and 0 if it has none.
func meanConfidence(hocr []byte) float64 {
	words := wordConfidence.FindAllSubmatch(hocr, -1)
	sum := 0
	for _, word := range words {
		percent, _ := strconv.Atoi(string(word[1])) // the pattern admits only digits
		sum += percent
	}
	return float64(sum) / float64(100*max(len(words), 1))
}
