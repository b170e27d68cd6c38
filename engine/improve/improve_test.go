package improve

import (
	"image"
	"image/draw"
	"slices"
	"strings"
	"testing"

	"catchword/assets"
	"catchword/engine/improve/reread"
	"catchword/engine/internal/samplepage"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/reader"
	"catchword/engine/repair"
	"catchword/engine/tessdata"
	"catchword/engine/truth"
	"catchword/internal/testkit"
)

func builtin() *Reader { return readerWith(reader.Builtin) }

func readerWith(model string) *Reader {
	return (&Reader{Lines: assets.Lines()}).With(testkit.Must(reread.Open(model)))
}

func asText(p *page.Page) Present {
	verdicts := make([]page.Verdict, len(p.Boxes))
	for i := range verdicts {
		verdicts[i] = page.Verdict{Label: page.Text, PText: 0.99}
	}
	return Present{p, verdicts}
}

func read(t *testing.T, scan *image.Gray, byHand *repair.Recipe, present Present) (*page.Page, repair.Recipe) {
	t.Helper()
	p, recipe, err := builtin().Read(t.Context(), scan, byHand, present)
	testkit.Check(t, err)
	return p, recipe
}

// top is the upper part of a sound page, which is quicker to read.
func top() *image.Gray {
	scan := samplepage.Scan(samplepage.Sound)
	part := image.NewGray(image.Rect(0, 0, scan.Rect.Dx(), scan.Rect.Dy()*2/5))
	draw.Draw(part, part.Rect, scan, image.Point{}, draw.Src)
	return part
}

func TestATurnedNegativeReadsAsTheScanDoes(t *testing.T) {
	scan := top()
	want, _ := read(t, scan, nil, Present{})
	if len(want.Boxes) < 60 || !strings.Contains(want.Text(), "ſ") {
		t.Fatalf("the scan reads as %q", want.Text())
	}
	for quarters := 1; quarters <= 2; quarters++ {
		spoilt := raster.Clockwise(90 * quarters).ApplyGray(scan)
		for i, v := range spoilt.Pix {
			spoilt.Pix[i] = 255 - v
		}
		got, recipe := read(t, spoilt, nil, Present{})
		if !recipe.Invert || recipe.Turn != 360-90*quarters || truth.PageAccuracy(got, want.Text()) < 0.97 {
			t.Fatalf("%d quarter turns: %v gives %q", quarters, recipe, got.Text())
		}
		middle := len(want.Boxes) / 2
		place := page.Turning(quarters, scan.Rect.Size()).Rect(want.Boxes[middle].Rect)
		if !coveredBy(page.Box{Rect: place}, got.Boxes[middle-3:middle+3]) || got.Lines[1].Frame().Quarters() != 4-quarters {
			t.Errorf("%d quarter turns: the words are not in the pixels of the scan", quarters)
		}
	}
}

func TestACropByHandAlsoDropsThePresentLinesOutsideIt(t *testing.T) {
	scan := samplepage.Scan(samplepage.Sound)
	crop := image.Rect(0, 0, scan.Rect.Dx(), scan.Rect.Dy()/3)
	got, _ := read(t, scan, &repair.Recipe{Crop: crop}, asText(samplepage.OCR(samplepage.Sound)))
	if last := got.Boxes[len(got.Boxes)-1]; len(got.Lines) < 5 || !centre(last.Rect).In(crop) {
		t.Errorf("there are %d lines, down to %v", len(got.Lines), last.Rect)
	}
}

func TestPresentLinesStayWhereTheNewReadingHasNone(t *testing.T) {
	r, old := builtin(), samplepage.OCR(samplepage.Sound)
	d := testkit.Must(r.Draft(t.Context(), top(), nil))
	d.Page.Width, d.Page.Height = old.Width, old.Height
	got := r.Judge.Merge(r.Contest(r.Trim(d), asText(old)))
	if accuracy := truth.PageAccuracy(got, old.Text()); accuracy < 0.85 || !strings.Contains(got.Lines[2].Text+got.Lines[3].Text, "ſ") {
		t.Errorf("the merged page is %.2f like the old one: %q", accuracy, got.Text())
	}
}

func TestEachStretchComesFromTheSurerReading(t *testing.T) {
	word := func(text string, x0, x1 int, confidence float64) page.Box {
		return page.Box{Text: text, Rect: image.Rect(x0, 0, x1, 20), Confidence: confidence}
	}
	a := []page.Box{word("the", 0, 30, 0.9), word("Beesare", 40, 120, 0.3), word("here", 130, 170, 0.9)}
	b := []page.Box{word("tbe", 0, 30, 0.5), word("Bees", 40, 80, 0.8), word("are", 90, 120, 0.9), word("hcre", 130, 170, 0.4)}
	if got := textOf(surestWords(a, b, page.LineFrame{})); got != "the Bees are here" {
		t.Errorf("got %q", got)
	}
}

func TestASureGreekWordIsNotReplacedByAReadingWithoutGreek(t *testing.T) {
	testkit.Need(t, "tesseract")
	r := readerWith(tessdata.Historical)
	d := r.Trim(testkit.Must(r.Draft(t.Context(), top(), nil)))
	for confidence, stays := range map[float64]bool{0.9: true, 0.3: false} {
		old := samplepage.OCR(samplepage.Sound)
		d.Page.Width, d.Page.Height = old.Width, old.Height
		line := old.Lines[slices.IndexFunc(old.Lines, func(l page.Line) bool { return len(l.Text) > 30 })]
		for i := line.First; i < line.End; i++ {
			old.Boxes[i].Text, old.Boxes[i].Confidence = old.Boxes[i].Text+"x", 0.5
		}
		old.Boxes[line.First].Text, old.Boxes[line.First].Confidence = "λόγος", confidence
		got := r.Judge.Merge(r.Contest(d, asText(old)))
		if strings.Contains(got.Text(), "λόγος") != stays {
			t.Errorf("at a confidence of %v: %q", confidence, got.Text())
		}
	}
}
