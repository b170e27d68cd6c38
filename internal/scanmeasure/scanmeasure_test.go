package scanmeasure

import (
	"math"
	"testing"

	"catchword/engine/raster"
	"catchword/internal/testkit/samplebook"
)

func TestANegativeIsMeasuredAsItsPositive(t *testing.T) {
	ocr, scan := samplebook.OCR(samplebook.Sound), raster.NewScan(samplebook.Scan(samplebook.Sound))
	_, want, _ := Take(ocr, scan)
	_, got, _ := Take(ocr, inverted(scan))
	if len(want.Inverse) > 0 || len(got.Inverse) != 1 || math.Abs(got.Print/want.Print-1) > 0.02 || got.Cover.Missed > 0.02*got.Print {
		t.Errorf("the negative has %v of print, %v missed, and the dark areas %v", got.Print, got.Cover.Missed, got.Inverse)
	}
}
