package quality_test

import (
	"image"
	"slices"
	"strings"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

func assessed(p *page.Page, scan *raster.Scan) quality.Assessment {
	_, print, _ := quality.MeasureScan(p, scan)
	return assets.Quality().Assess(quality.Input{Page: p, Print: print, HasOCR: true, Allographs: page.Unknown()})
}

// Tesseract's well-read pages lose the signs that it read as words of their own.
func TestDroppedSignsShowAsGaps(t *testing.T) {
	if testing.Short() {
		t.Skip("measures a page of each book")
	}
	var dropped, shown, lines, gaps int
	books := map[string]int{}
	for _, e := range testkit.Must(corpus.Pages(corpus.Shared(t))) {
		p := testkit.Must(e.Read())
		isSign := func(b page.Box) bool {
			return slices.Contains(strings.Fields("& — – » « ? § a à"), b.Text) && b.Confidence > 0.85
		}
		if e.Accuracy < 0.9 || books[e.Book] == 2 || !slices.ContainsFunc(p.Boxes, isSign) {
			continue
		}
		books[e.Book]++
		scan := raster.NewScan(testkit.Must(raster.DecodeGray(e.Image, 0)))
		lines, gaps = lines+len(p.Lines), gaps+len(quality.MeasurePrint(p, scan).Gaps)
		less := &page.Page{Width: p.Width, Height: p.Height}
		for _, l := range p.Lines {
			less.AddLine(page.Line{}, slices.DeleteFunc(slices.Clone(p.Boxes[l.First:l.End]), isSign)...)
		}
		less.Finish()
		a := assessed(less, scan)
		for _, b := range p.Boxes {
			if isSign(b) {
				dropped++
			}
			if isSign(b) && a.MissedText > 0 && slices.ContainsFunc(a.Missed, b.Rect.Overlaps) {
				shown++
			}
		}
	}
	t.Logf("%d of %d dropped signs show; the whole readings have %d gaps in %d lines", shown, dropped, gaps, lines)
	if dropped < 50 || 100*shown < 85*dropped || 10*gaps > lines {
		t.Fail()
	}
}

func TestABlackScanIsNamedAndPromisesNothing(t *testing.T) {
	l := sound()
	a := assessed(l.ocr, raster.NewScan(image.NewGray(l.image.Rect)))
	alone := assets.Quality().Assess(quality.Input{Page: l.ocr, HasOCR: true})
	if !slices.Contains(kinds(a), quality.BlackScan) || a.Advice != quality.Rescan || a.Reach != a.Accuracy || a.Accuracy != alone.Accuracy {
		t.Errorf("the assessment is %+v", a)
	}
}
