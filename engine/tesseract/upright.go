package tesseract

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"regexp"
	"strconv"

	"catchword/engine/internal/turn"
	"catchword/engine/internal/upright"
	"catchword/engine/page"
	"catchword/engine/raster"
)

const (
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
	o, err := upright.Probe(ctx, p.Scan, found, readingWith(model))
	if err != nil || seemsUpright && !o.Changes() {
		return hocr, err
	}
	return p.read(ctx, o, model)
}

// Upright returns the turn that sets a scan's print upright. Where the shapes
// of its lines leave a doubt, or speak for a turn, the model reads a few words
// each way up. It needs no osd.traineddata.
func Upright(ctx context.Context, scan *raster.Scan, model string) (raster.Orientation, error) {
	return upright.Find(ctx, scan, readingWith(model))
}

func readingWith(model string) upright.Read {
	return func(ctx context.Context, lines []*image.Gray) ([][]page.Box, error) {
		return ReadBlackOnWhite(ctx, lines, model)
	}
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
	turned := o.ApplyGray(pixelsOf(p.Scan))
	hocr, err := readPixels(ctx, turned, p.Name, p.Scan.DPI, model)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmp.Or(p.File, p.Name), err)
	}
	return turnBack(hocr, o, turned.Rect.Size()), nil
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
