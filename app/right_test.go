package app

import (
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/internal/testkit"
	"catchword/labels"
)

// twoRuns is a page whose second run has a line more at its top and joins two words, so that every index differs.
func twoRuns(t *testing.T) (c *Collection, seen *Page) {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "ocr0", "1.hocr"), hocr(1, "", verse[0], verse[1], "more words than the other has"))
	joined := strings.NewReplacer("bbox 100 200 200 230; x_wconf 90'>while", "bbox 100 200 320 230; x_wconf 90'>whileother",
		"<span class='ocrx_word' title='bbox 220 200 320 230; x_wconf 90'>other</span>", "")
	put(t, filepath.Join(dir, "ocr1", "1.hocr"), joined.Replace(hocr(1, "a heading", verse[0], verse[1])))
	c = editing(t, dir)
	seen = pageOf(t, c, "1")
	check(t, c.KeepReading([]string{"1"}, "ocr1"))
	return c, seen
}

func TestAnEditMeansThePrintThatWasSeen(t *testing.T) {
	c, seen := twoRuns(t)
	testkit.Must(c.Correct(seen, 1, 2, "wordes"))
	testkit.Must(c.Label(seen, []int{3}, page.Noise))
	p := testkit.Must(c.Transcribe(seen, 1, image.Rectangle{}, "the second line"))
	if got, want := cleanText(t, c, "1"), "a heading\nthese wordes stand the first line\nthe second line"; p.Run != "ocr1" || got != want {
		t.Errorf("the page reads\n%s\nwant\n%s", got, want)
	}
	if n := testkit.Must(c.Accept(t.Context(), []Place{{Page: "1", Box: 2, Rect: wordAt(1, 2), Text: "stand", Suggestion: "ſtand"}})); n != 1 {
		t.Errorf("a suggestion was accepted %d times", n)
	}
	testkit.Must(c.Confirm(seen))
	wantMarks(t, c, "1", "..TTTNTTT.TTTTT")
}

func TestWhatLosesItsPlaceIsListed(t *testing.T) {
	c, seen := twoRuns(t)
	testkit.Must(c.Correct(seen, 7, 8, "whilst"))
	testkit.Must(c.Correct(seen, 9, 10, "wordes"))
	p := testkit.Must(c.Label(seen, []int{15}, page.Text))
	lost := testkit.Must(c.Lost(t.Context()))
	if got := fmt.Sprint(lost); got != `[the correction of "while" to "whilst" the label text on "words"]` || len(LostOn(p)) != 2 {
		t.Fatalf("lost are %s", got)
	}
	if r, _, _ := lost[0].On(p); r != wordAt(2, 0) {
		t.Errorf("the correction is shown at %v", r)
	}
	check(t, c.DeleteEntries(lost[1:]))
	testkit.Must(c.Correct(p, 9, 10, "whilst other"))
	if lost := testkit.Must(c.Lost(t.Context())); len(lost) > 0 {
		t.Errorf("once all is put right, lost are %v", lost)
	}
}

func TestMarksGoOnlyByTheCuratorsHand(t *testing.T) {
	c := editing(t, book(t, "000[2-5].hocr"))
	p := pageOf(t, c, "0003")
	doubted := func() (boxes []int) {
		check := testkit.Must(c.Check(t.Context(), p))
		for box := range p.OCR.Boxes {
			if check.Doubts(p, box) {
				boxes = append(boxes, box)
			}
		}
		return boxes
	}
	marked := doubted()
	if len(marked) < 20 {
		t.Fatalf("only %d words are doubtful", len(marked))
	}
	for len(marked) > 0 {
		p = testkit.Must(c.Correct(p, marked[0], marked[0]+1, p.OCR.Boxes[marked[0]].Text))
		marked = marked[1:]
		now := doubted()
		if i := slices.IndexFunc(marked, func(box int) bool { return !slices.Contains(now, box) }); i >= 0 {
			t.Fatalf("%q has lost its mark", p.OCR.Boxes[marked[i]].Text)
		}
	}
}

func TestAMachinesReadingIsNotImportedOverTypedLines(t *testing.T) {
	dir := leaflet(t)
	c := editing(t, dir)
	testkit.Must(c.Transcribe(pageOf(t, c, "0007"), 0, image.Rectangle{}, "typed"))
	_, err := c.ImportTruth(t.Context(), dir, false, nil)
	wantError(t, err, "own OCR")
	file := filepath.Join(dir, "0007.hocr")
	trial := testkit.Must(c.Trial().ImportTruth(t.Context(), file, false, nil))
	if trial.Lines != 2 || trial.Machine != 2 || len(testkit.Must(c.Transcribed())) != 1 {
		t.Errorf("a trial gives %+v", trial)
	}
	testkit.Must(c.ImportTruth(t.Context(), file, false, nil))
	if done := testkit.Must(c.Transcribed()); len(done) != 3 || done[0].Text != "typed" {
		t.Errorf("the lines are %+v", done)
	}
}

// Each automatic step gets pages that are right: one as a curator finished it, one as a good engine read it,
// and one as a person transcribed it.
func TestWhatIsRightStaysRight(t *testing.T) {
	dir := stripBook(t, "0002")
	reference := opened(t, dir, Options{})
	out := t.TempDir()
	improved(t, reference, ImproveOptions{Model: quickly.Model, Dir: out})
	right := pageOf(t, opened(t, out, Options{}), "1").OCR
	written := func(kind format.Kind, change func(*page.Box)) string {
		p := right.Rebuild(func(to *page.Page, line int) {
			words := slices.Clone(right.Words(line))
			for i := range words {
				words[i].CharConfidence, words[i].Alternatives = nil, nil
				words[i].Text = strings.ReplaceAll(words[i].Text, "have", "haue") // no reader would give this back
				change(&words[i])
			}
			to.AddReworded(right.Lines[line], words)
		})
		p.Engine, p.Image = "", ""
		var file strings.Builder
		check(t, format.Write(&file, kind, p))
		return file.String()
	}
	for _, name := range []string{"2", "3"} {
		check(t, os.Link(filepath.Join(dir, "1.png"), filepath.Join(dir, name+".png")))
	}
	put(t, filepath.Join(dir, "1.hocr"), strings.ReplaceAll(written(format.HOCR, func(*page.Box) {}), ">in<", ">iu<"))
	put(t, filepath.Join(dir, "2.hocr"), written(format.HOCR, func(b *page.Box) { b.Confidence = 0.96 }))
	put(t, filepath.Join(dir, "3.xml"), written(format.PAGE, func(b *page.Box) { b.Confidence = page.Unknown() }))
	c := editing(t, dir)
	p := pageOf(t, c, "1")
	for _, box := range boxesReading(p, "iu") {
		p = testkit.Must(c.Correct(p, box, box+1, "in"))
	}
	p = testkit.Must(c.Label(p, []int{0}, page.Text))
	p = testkit.Must(c.Transcribe(p, 0, image.Rectangle{}, strings.ReplaceAll(p.OCR.Lines[0].Text, "iu", "in")+" ¶"))
	testkit.Must(c.Correct(p, 1, 2, "OF"))

	texts := func() (all []string) {
		for _, name := range []string{"1", "2", "3"} {
			all = append(all, cleanText(t, c, name))
		}
		return all
	}
	entered := func() labels.Entered { return testkit.Must(c.store.Page("1")) }
	wantTexts, wantEntered := texts(), entered()
	if got := strings.Fields(wantTexts[1]); len(got) != len(right.Boxes) {
		t.Errorf("cleaning a right page leaves %q", got)
	}
	table := filepath.Join(t.TempDir(), "export.csv")
	for _, step := range []struct {
		name string
		do   func() error
	}{
		{"importing its labels", func() error {
			check(t, c.ExportLabels(table))
			return second(c.ImportLabels(t.Context(), table, nil))
		}},
		{"importing its corrections", func() error {
			check(t, c.ExportCorrections(table))
			return second(c.ImportCorrections(t.Context(), table, nil))
		}},
		{"importing its transcriptions", func() error {
			testkit.Must(c.ExportTruth(t.Context(), out+"-truth", "page", nil))
			return second(c.ImportTruth(t.Context(), out+"-truth", false, nil))
		}},
		{"syncing with its copy", func() error { return second(c.Sync(t.Context(), put(t, table+".db", read(c.StorePath())))) }},
		{"retraining", func() error { return second(c.Train(t.Context(), "", nil)) }},
		{"improving", func() error { return c.Improve(t.Context(), quickly, nil, nil) }},
	} {
		if err := step.do(); !errors.Is(err, ErrNothingToLearn) {
			check(t, err)
		}
		if got := texts(); !slices.Equal(got, wantTexts) {
			t.Fatalf("%s gives\n%s\nwant\n%s", step.name, strings.Join(got, "\n\n"), strings.Join(wantTexts, "\n\n"))
		}
		if got := entered(); !reflect.DeepEqual(got, wantEntered) {
			t.Fatalf("%s leaves\n%+v\nwant\n%+v", step.name, got, wantEntered)
		}
	}
}

func second[T any](_ T, err error) error { return err }
