package linecut

import (
	"image"
	"image/draw"
	"testing"

	"catchword/engine/internal/samplepage"
	"catchword/engine/page"
	"catchword/engine/raster"
)

func inkIn(gray *image.Gray, r image.Rectangle) (ink int) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			if gray.GrayAt(x, y).Y < 110 {
				ink++
			}
		}
	}
	return ink
}

func alike(a, b int) bool { return 10*a > 9*b && 10*b > 9*a }

func TestASkewedLineIsLevelledAndLosesItsNeighbours(t *testing.T) {
	scan, ocr := samplepage.Scan(samplepage.Skewed), samplepage.OCR(samplepage.Skewed)
	line := ocr.Lines[len(ocr.Lines)/2]
	cut := Cut(scan, page.Transcription{Rect: line.Rect, Text: line.Text})
	own := 0
	for _, w := range ocr.Boxes[line.First:line.End] {
		own += inkIn(scan, w.Rect)
	}
	if got := inkIn(cut.Image, cut.Image.Rect); !alike(got, own) || 4*cut.Image.Rect.Dy() > 3*line.Rect.Dy() {
		t.Errorf("the cut is %v with %d pixels of ink; the line is %v with %d", cut.Image.Rect, got, line.Rect, own)
	}
	if back := cut.RectToPage(cut.Image.Rect); page.Overlap(back, line.Rect) < 0.75 {
		t.Errorf("it leads back to %v, not %v", back, line.Rect)
	}
}

func TestASidewaysLineIsTurnedUpright(t *testing.T) {
	scan, ocr := samplepage.Scan(samplepage.Sound), samplepage.OCR(samplepage.Sound)
	line := ocr.Lines[len(ocr.Lines)/2].Transcription()
	want := Cut(scan, line).Image
	for quarters := 1; quarters < 4; quarters++ {
		turned := raster.Clockwise(90 * quarters).ApplyGray(scan)
		got := Cut(turned, line.Transformed(page.Turning(quarters, scan.Rect.Size()))).Image
		corner := image.Rect(0, 0, want.Rect.Dx()/5, want.Rect.Dy()/2)
		if !alike(got.Rect.Dx(), want.Rect.Dx()) || !alike(inkIn(got, corner), inkIn(want, corner)) {
			t.Errorf("after %d quarter turns the cut is %v, and %v without", quarters, got.Rect, want.Rect)
		}
	}
}

func TestALineOffThePageHasNoImage(t *testing.T) {
	scan := image.NewGray(image.Rect(0, 0, 50, 50))
	draw.Draw(scan, scan.Rect, image.White, image.Point{}, draw.Src)
	if Cut(scan, page.Transcription{Rect: image.Rect(60, 0, 90, 20)}) != nil || Cut(scan, page.Transcription{Rect: scan.Rect}) == nil {
		t.Error("only a line on the page has an image")
	}
}
