package app

import (
	"context"
	"image"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

// aCase copies a folder of the shared cases.
func aCase(t *testing.T, path string) string {
	dir := filepath.Join(t.TempDir(), "book")
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join(corpus.Shared(t), "cases", path))))
	return dir
}

// strip is five lines of the sample book's second page.
func strip(width int) image.Rectangle { return image.Rectangle{image.Pt(0, 726), image.Pt(width, 970)} }

// putStrip writes a few lines of a page of the sample book as a scan, which is quick to improve.
func putStrip(t testing.TB, path, sample string) {
	whole := filepath.Join(t.TempDir(), sample+".jpg")
	put(t, whole, string(testkit.Must(fs.ReadFile(assets.Sample(), sample+".jpg"))))
	scan := testkit.Must(raster.DecodeGray(whole, 0))
	var file strings.Builder
	check(t, png.Encode(&file, scan.SubImage(strip(scan.Rect.Dx()))))
	put(t, path, file.String())
}

func stripBook(t testing.TB, sample string) string {
	dir := filepath.Join(t.TempDir(), "book")
	putStrip(t, filepath.Join(dir, "1.png"), sample)
	return dir
}

// quickly names a model, which spares the choice of one.
var quickly = ImproveOptions{Model: "builtin"}

// spoiled misreads a word in a page's improved reading, and makes it look as if another model had made it.
func spoiled(t *testing.T, c *Collection, name string) *Page {
	path := c.predictor.Readings.Path(name)
	put(t, path, strings.NewReplacer(">in<", ">iu<", `"Asked":"`, `"Asked":"earlier `).Replace(read(path)))
	c.predictor.Readings.Changed()
	return pageOf(t, c, name)
}

func boxesReading(p *Page, text string) (boxes []int) {
	for i, b := range p.OCR.Boxes {
		if b.Text == text {
			boxes = append(boxes, i)
		}
	}
	return boxes
}

func TestImproveFollowsTheScanAndTheSource(t *testing.T) {
	dir, out := stripBook(t, "0002"), t.TempDir()
	o := ImproveOptions{Model: quickly.Model, Dir: out}
	text := func(dir string) string {
		done := improved(t, opened(t, dir, Options{}), o)[0]
		if done.Err != nil || done.Earlier {
			t.Fatalf("got %+v", done)
		}
		return pageOf(t, opened(t, out, Options{}), "1").OCR.Text()
	}
	first := text(dir)
	second := text(stripBook(t, "0003"))
	putStrip(t, filepath.Join(dir, "1.png"), "0009")
	if rescanned := text(dir); first == second || rescanned == first || rescanned == second {
		t.Errorf("another book has\n%s\nand a new scan\n%s\nafter\n%s", second, rescanned, first)
	}
	put(t, filepath.Join(dir, "1.txt"), "another reading")
	text(dir)
}

func TestACancelledImproveWritesNothing(t *testing.T) {
	dir := book(t, "0001.hocr", "0002.jpg")
	c := opened(t, dir, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	err := c.Improve(ctx, quickly, nil, func(string, int, int) { cancel() })
	if err == nil || exists(filepath.Join(dir, ImprovedRun, "0001.hocr")) || exists(filepath.Join(dir, ImprovedRun, "0002.hocr")) {
		t.Errorf("the error is %v, or a file was written", err)
	}
}

func TestFinishedTextIsNotReadAgain(t *testing.T) {
	c := editing(t, stripBook(t, "0002"))
	improved(t, c, quickly)
	p := spoiled(t, c, "1")
	wrong := boxesReading(p, "iu")
	first, last := p.OCR.Boxes[wrong[0]], p.OCR.Boxes[wrong[len(wrong)-1]]
	if first.Line == last.Line {
		t.Fatalf("the page is\n%s", p.OCR.Text())
	}
	unchanged := func(what string) {
		if done := improved(t, c, quickly)[0]; !done.Kept || done.Finish == Unfinished || pageOf(t, c, "1").OCR.Text() != p.OCR.Text() {
			t.Errorf("a page that is %s gives %+v", what, done)
		}
	}
	check(t, c.SetStatus([]string{"1"}, PageDone))
	unchanged("done")
	testkit.Must(c.Undo())
	for _, box := range wrong {
		testkit.Must(c.Correct(p, box, box+1, "in"))
	}
	unchanged("proofread")
	for range wrong {
		testkit.Must(c.Undo())
	}

	testkit.Must(c.Correct(p, wrong[0], wrong[0]+1, "iu"))
	check(t, c.SetStatus([]string{"1"}, PageDone))
	improved(t, c, ImproveOptions{Model: quickly.Model, Finished: true})
	now := pageOf(t, c, "1")
	if now.OCR.Lines[first.Line].Text != p.OCR.Lines[first.Line].Text || strings.Contains(now.OCR.Lines[last.Line].Text, "iu") {
		t.Errorf("asked for, with a confirmed word in line %d, the page reads\n%s", first.Line, now.OCR.Text())
	}
}

func TestADonePageKeepsItsReadingWhenTheWindowFirstImproves(t *testing.T) {
	dir := stripBook(t, "0002")
	put(t, filepath.Join(dir, "1.txt"), "as it was")
	improved(t, opened(t, dir, Options{}), quickly)
	c := opened(t, dir, Options{Write: true, Resume: true, Run: "."})
	check(t, c.SetStatus([]string{"1"}, PageDone))
	improved(t, c, quickly)
	if got := pageOf(t, c, "1").OCR.Text(); got != "as it was" {
		t.Errorf("the page reads %q", got)
	}
}

func TestATranscriptionIsNotReplaced(t *testing.T) {
	c := editing(t, aCase(t, "transcription-replaced-by-improve/book"))
	before := pageOf(t, c, "0004").OCR.Text()
	done := improved(t, c, quickly)[0]
	if !done.Kept || done.Model != "" || done.After != done.Before || pageOf(t, c, "0004").OCR.Text() != before {
		t.Errorf("got %+v", done)
	}
}

func TestFadedAndBlackScans(t *testing.T) {
	c := editing(t, aCase(t, "faded-page-called-blank/book"))
	if pageOf(t, c, "0001").Blank {
		t.Error("a faded page is called blank")
	}
	improved(t, c, quickly)
	if p := pageOf(t, c, "0001"); !strings.Contains(p.OCR.Text(), "Vorrede") || p.Words() < 40 {
		t.Errorf("the faded page reads\n%s", p.OCR.Text())
	}
	c = editing(t, aCase(t, "faded-page-called-blank/with-ocr"))
	done := improved(t, c, ImproveOptions{Model: quickly.Model, Only: []string{"black"}})[0]
	p := pageOf(t, c, "black")
	if !done.Kept || done.Model != "" || done.After != done.Before || p.Words() != 49 || p.Problems[0].Kind.String() != "black scan" {
		t.Errorf("the black page gives %+v, with %d words and the problems %v", done, p.Words(), p.Problems)
	}
}

func TestAnImprovedPageKeepsItsPicturesAndLanguage(t *testing.T) {
	dir := stripBook(t, "0002")
	size := pageOf(t, opened(t, dir, Options{}), "1").OCR.Bounds().Size()
	picture := image.Rect(2, 2, 30, 30)
	put(t, filepath.Join(dir, "1.hocr"), strings.NewReplacer(
		"bbox 0 0 1000 1000'>", "bbox 0 0 "+strings.Trim(strings.Replace(size.String(), ",", " ", 1), "()")+
			"' lang='eng'><div class='ocr_photo' title='bbox 2 2 30 30'></div>",
	).Replace(hocr(1, "xq zz")))
	c := editing(t, dir)
	done := improved(t, c, quickly)[0]
	if p := pageOf(t, c, "1").OCR; done.Kept || p.Language != "eng" || !slices.Equal(p.Pictures, []image.Rectangle{picture}) {
		t.Errorf("got %+v in the language %q, with the pictures %v", done, p.Language, p.Pictures)
	}
}

func TestLabelsOnGarbageStayOffGoodWords(t *testing.T) {
	dir := aCase(t, "noise-labels-land-on-good-words")
	c := editing(t, filepath.Join(dir, "book"))
	testkit.Must(c.ImportLabels(t.Context(), filepath.Join(dir, "labels.csv"), nil))
	improved(t, c, quickly)
	p := pageOf(t, c, "0003")
	for box, v := range p.Verdicts {
		if b := p.OCR.Boxes[box]; v.Source == page.Curator && len(b.Text) > 2 && b.Confidence > 0.7 {
			t.Errorf("%q has the label %v", b.Text, v.Label)
		}
	}
}
