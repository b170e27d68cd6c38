package quality

import (
	"image"
	"image/draw"
	"math"
	"testing"

	"catchword/engine/page"
	"catchword/engine/raster"
)

// rowsOfMarks draws ten lines like print, at so many pixels to the unit.
func rowsOfMarks(unit int) *raster.Scan {
	img := image.NewGray(image.Rect(0, 0, 400*unit, 300*unit))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	for i := range 10 * 30 {
		x, y := 50+i%30*10, 50+i/30*20
		draw.Draw(img, image.Rect(x*unit, y*unit, (x+6)*unit, (y+8)*unit), image.Black, image.Point{}, draw.Src)
		draw.Draw(img, image.Rect((x+2)*unit, (y+1)*unit, (x+4)*unit, (y+8)*unit), image.White, image.Point{}, draw.Src)
	}
	return raster.NewScan(img)
}

func TestAReducedScanGivesThePagesPlaces(t *testing.T) {
	p := &page.Page{Width: 1600, Height: 1200}
	p.AddBlock("", image.Rectangle{})
	p.AddLine(page.Line{Rect: image.Rect(200, 200, 1384, 232), Text: "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnn"})
	p.Finish()
	reduced := rowsOfMarks(2)
	reduced.Reduction = 2
	_, want, _ := MeasureScan(p, rowsOfMarks(4))
	_, got, _ := MeasureScan(p, reduced)
	if got.Width != want.Width || got.TextArea != want.TextArea || math.Abs(got.XHeight-want.XHeight) > 1 {
		t.Errorf("got %d, %v and %v; want %d, %v and %v", got.Width, got.TextArea, got.XHeight, want.Width, want.TextArea, want.XHeight)
	}
	if len(got.Cover.Areas) != 9 || got.Cover.Areas[0] != want.Cover.Areas[0] || got.Cover.Under[0] == 0 {
		t.Errorf("the missed lines are %v, want %v", got.Cover.Areas, want.Cover.Areas)
	}
}
