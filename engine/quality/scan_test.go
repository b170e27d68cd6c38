package quality_test

import (
	"math"
	"testing"

	"catchword/engine/internal/samplepage"
	"catchword/engine/quality"
	"catchword/engine/raster"
)

func TestANegativeIsMeasuredAsItsPositive(t *testing.T) {
	ocr, scan := samplepage.OCR(samplepage.Sound), raster.NewScan(samplepage.Scan(samplepage.Sound))
	_, want, _ := quality.MeasureScan(ocr, scan)
	negative := samplepage.Scan(samplepage.Sound)
	for i, v := range negative.Pix {
		negative.Pix[i] = 255 - v
	}
	_, got, _ := quality.MeasureScan(ocr, raster.NewScan(negative))
	if len(want.Inverse) > 0 || len(got.Inverse) != 1 || math.Abs(got.Print/want.Print-1) > 0.02 || got.Cover.Missed > 0.02*got.Print {
		t.Errorf("the negative has %v of print, %v missed, and the dark areas %v", got.Print, got.Cover.Missed, got.Inverse)
	}
}
