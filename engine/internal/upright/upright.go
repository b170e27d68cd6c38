// Package upright finds which way up a scan is, by reading a few words each way.
package upright

import (
	"context"
	"image"
	"slices"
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
)

// A Read gives the words in images of single lines.
type Read func(ctx context.Context, lines []*image.Gray) ([][]page.Box, error)

// Find returns the turn that sets a scan's print upright. It reads only where the shapes of the lines leave a doubt, or speak for a turn.
func Find(ctx context.Context, scan *raster.Scan, read Read) (raster.Orientation, error) {
	found := turn.Find(scan.ComponentRects())
	if found.Sure && found.Quarters == 0 {
		return raster.AsStored, nil
	}
	return Probe(ctx, scan, found, read)
}

// Probe reads the longest chains of letters in each of the ways that they may run.
func Probe(ctx context.Context, scan *raster.Scan, found turn.Finding, read Read) (raster.Orientation, error) {
	gray := scan.Luma
	if gray == nil {
		gray = scan.Image()
	}
	var images []*image.Gray
	var turns []int
	for quarters := range 4 {
		chains := [][]image.Rectangle{found.Across, found.Down}[quarters%2]
		for _, r := range chains[:min(len(chains), probeWords)] {
			height := min(r.Dx(), r.Dy())
			r = r.Intersect(image.Rectangle{Min: r.Min, Max: r.Min.Add(image.Pt(longestProbe, longestProbe).Mul(height))})
			images = append(images, raster.Clockwise(90*quarters).ApplyGray(cropped(gray, r.Inset(-height/8))))
			turns = append(turns, quarters)
		}
	}
	readings, err := read(ctx, images)
	if err != nil {
		return raster.AsStored, err
	}
	evidence := make([]float64, 4)
	for i, words := range readings {
		evidence[turns[i]] += Legibility(words)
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

// Legibility counts the letters of a reading, each by the square of its word's confidence.
func Legibility(words []page.Box) (sum float64) {
	for _, w := range words {
		for _, r := range w.Text {
			if unicode.In(r, unicode.L, unicode.N) {
				sum += w.Confidence * w.Confidence
			}
		}
	}
	return sum
}

// cropped copies the part of gray within r.
func cropped(gray *image.Gray, r image.Rectangle) *image.Gray {
	r = r.Intersect(gray.Rect)
	part := image.NewGray(image.Rectangle{Max: r.Size()})
	for y := range r.Dy() {
		copy(part.Pix[y*part.Stride:][:r.Dx()], gray.Pix[gray.PixOffset(r.Min.X, r.Min.Y+y):])
	}
	return part
}
