package labels

import (
	"image"
	"slices"
	"testing"

	"catchword/engine/page"
)

func TestOnARecroppedScanRecordsGoByTheirTextOrWait(t *testing.T) {
	p := &page.Page{Width: 1000, Height: 1000}
	for i, text := range []string{"the first line of the page", "and a second one below it"} {
		p.AddLine(page.Line{}, page.Box{Text: text, Rect: image.Rect(0, 100*i, 900, 100*i+80)})
	}
	p.Finish()
	was, top := image.Pt(1000, 1250), image.Rect(0, 0, 900, 100)
	truths := []Truth{{Rect: top, Size: was, Text: "a heading that was cut off"}, {Rect: top, Size: was, Text: "and a ſecond one below it"}}
	if got := PlaceTruths(p, truths); !slices.Equal(got, []int{-1, 1}) {
		t.Errorf("the lines get the transcriptions %v", got)
	}
	if got := PlaceCorrections(p, []Correction{{Rect: top, Size: was, OCR: "heading", Text: "Heading"}}); got[0] != (Span{}) {
		t.Errorf("the correction lands on %v", got[0])
	}
}
