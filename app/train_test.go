package app

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/truth"
	"catchword/internal/testkit"
)

func meanPText(p *Page, boxes []int) (sum float64) {
	for _, box := range boxes {
		sum += p.Verdicts[box].PText / float64(len(boxes))
	}
	return sum
}

func runningHead(p *Page) (boxes []int) {
	for box := p.OCR.Lines[0].First; box < p.OCR.Lines[0].End; box++ {
		boxes = append(boxes, box)
	}
	return boxes
}

func TestRetrainingTeachesOtherPagesAndCanBeTakenBack(t *testing.T) {
	dir := t.TempDir()
	names := []string{"1", "2", "3", "4", "5", "6"}
	for _, name := range names {
		put(t, filepath.Join(dir, name+".hocr"), hocr(1, append([]string{"STAMP 1234 STAMP"}, verse...)...))
	}
	c := editing(t, dir)
	if _, err := c.Train(t.Context(), "", nil); !errors.Is(err, ErrNothingToLearn) {
		t.Fatalf("training on nothing gives %v", err)
	}
	before := pageOf(t, c, "6")
	for _, name := range names[:5] {
		testkit.Must(c.Confirm(testkit.Must(c.Label(pageOf(t, c, name), runningHead(before), page.Noise))))
	}
	if n := testkit.Must(c.NewLabels()); n != 5*24 {
		t.Errorf("there are %d new labels", n)
	}
	training := testkit.Must(c.Train(t.Context(), "", nil))
	after := pageOf(t, c, "6")
	if was, is := meanPText(before, runningHead(before)), meanPText(after, runningHead(after)); is > 0.5 || is >= was ||
		after.Verdicts[10].Label != page.Text {
		t.Errorf("the stamp on an unlabelled page went from %.2f to %.2f, and its text is %+v", was, is, after.Verdicts[10])
	}
	if training.Labels != 5*24 || testkit.Must(c.NewLabels()) != 0 || !testkit.Must(c.Trainings())[0].Current {
		t.Errorf("got %+v", training)
	}

	file := filepath.Join(t.TempDir(), "stamps.model")
	check(t, c.ExportModel(file))
	check(t, c.UseModel(0))
	if !slices.Equal(pageOf(t, c, "6").Verdicts, before.Verdicts) {
		t.Error("going back did not restore the shipped predictions")
	}
	check(t, c.Close())
	if !slices.Equal(pageOf(t, opened(t, dir, Options{Model: file}), "6").Verdicts, after.Verdicts) {
		t.Error("the exported model predicts otherwise")
	}
}

func TestACancelledTrainingChangesNothing(t *testing.T) {
	c := editing(t, leaflet(t))
	testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0}, page.Noise))
	ctx, cancel := context.WithCancel(t.Context())
	_, err := c.Train(ctx, "", func(string, int, int) { cancel() })
	if !errors.Is(err, context.Canceled) || len(testkit.Must(c.Trainings())) != 0 {
		t.Errorf("got %v and the models %v", err, testkit.Must(c.Trainings()))
	}
}

func TestTranscriptionsRecalibrateTheEstimates(t *testing.T) {
	c := editing(t, book(t, "000[23].hocr"))
	p, before := pageOf(t, c, "0002"), pageOf(t, c, "0003")
	for line := range p.OCR.Lines {
		text := []rune(p.OCR.Lines[line].Text)
		for i := 0; i < len(text); i += 3 {
			text[i] = 'ꝙ'
		}
		testkit.Must(c.Transcribe(p, line, image.Rectangle{}, string(text)))
	}
	testkit.Must(c.Train(t.Context(), "", nil))
	after := pageOf(t, c, "0003")
	if after.Accuracy > before.Accuracy-0.003 || after.LineAccuracy(5) > before.LineAccuracy(5)-0.03 {
		t.Errorf("page %.3f to %.3f, line %.2f to %.2f", before.Accuracy, after.Accuracy, before.LineAccuracy(5), after.LineAccuracy(5))
	}
}

// True answers to the queue once raised the error of this book's estimates from 0.9 points to 2.7.
func TestTrueTranscriptionsDoNotSpoilTheEstimates(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on a whole book")
	}
	entries := map[string]corpus.Entry{}
	for _, e := range testkit.Must(corpus.Pages(corpus.Shared(t))) {
		if e.Folder == "glauanno" {
			entries[filepath.Base(e.Name)] = e
		}
	}
	c := opened(t, filepath.Dir(entries["0001"].Image), Options{Write: true, Store: filepath.Join(t.TempDir(), "store.db")})
	rmse := func() (sum float64) {
		check(t, c.SurveyNow(t.Context(), nil))
		for name, e := range entries {
			sum += math.Pow(100*(c.Summary(name).Accuracy-e.Accuracy), 2) / float64(len(entries))
		}
		return math.Sqrt(sum)
	}
	before := rmse()
	for i, l := range testkit.Must(c.LineQueue(testkit.Must(ParseStrategy("mixed")), 85, 1)) {
		p := pageOf(t, c, l.Page)
		if text := truth.LineTexts(p.OCR, testkit.Must(entries[l.Page].Transcriptions()))[l.Line]; text != "" {
			testkit.Must(c.Transcribe(p, l.Line, image.Rectangle{}, text))
		}
		if slices.Contains([]int{5, 13, 40, 85}, i+1) {
			training := testkit.Must(c.Train(t.Context(), "", nil))
			after := rmse()
			t.Logf("%d lines: %.2f became %.2f", i+1, before, after)
			if after > before+0.1 || !strings.HasPrefix(training.Reasons[0], "Page estimates: ") {
				t.Errorf("%d lines: %q", i+1, training.Reasons)
			}
		}
	}
}

func TestBadModelFilesAreNamed(t *testing.T) {
	zipped := func(text string) string {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		testkit.Must(w.Write([]byte(text)))
		check(t, w.Close())
		return packed.String()
	}
	sound := zipped(`{"catchword_model":1,"method":"full"}`)
	for content, cause := range map[string]string{
		"":                   "not a Catchword model",
		zipped(`[1]`):        "not a Catchword model",
		sound[:len(sound)-9]: "damaged",
		zipped(`{"catchword_model":2,"noise":7}`):                     "newer",
		zipped(`{"catchword_model":1,"method":"full","noise":{}}`):    "damaged",
		zipped(`{"catchword_model":1,"method":"other","lines":null}`): "damaged",
	} {
		path := put(t, filepath.Join(t.TempDir(), "m"), content)
		_, err := Open(t.Context(), leaflet(t), Options{Model: path})
		wantError(t, err, path, cause)
	}
}

func TestGainIsLearnedFromTwoRunsAndTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	dir := filepath.Join(corpus.Shared(t), "books", "goethe-1809")
	c := opened(t, dir, Options{Write: true, Run: "tesseract", Store: filepath.Join(t.TempDir(), "store.db")})
	check(t, c.SurveyNow(t.Context(), nil))
	if _, ok := c.PlanRerun(0); ok {
		t.Fatal("a gain is known before it was learned")
	}
	testkit.Must(c.ImportTruth(t.Context(), filepath.Join(dir, "truth"), false, nil))
	training := testkit.Must(c.Train(t.Context(), "", nil))
	check(t, c.SurveyNow(t.Context(), nil))
	plan, ok := c.PlanRerun(0)
	if !ok || plan.Like != training.GainRun || len(plan.Pages) == 0 || plan.Gain <= 0 {
		t.Errorf("learned from %q, and plans %+v", training.GainRun, plan)
	}
	if none, _ := c.PlanRerun(1); len(none.Pages) > 0 {
		t.Errorf("a cut-off of 1 chooses %v", none.Pages)
	}
}

// A curator who goes back to the shipped model while a training runs chose last, so that choice must stand.
func TestChangesOfModelTakeTurns(t *testing.T) {
	c := editing(t, book(t, "0005.hocr"))
	testkit.Must(c.Confirm(pageOf(t, c, "0005")))
	wentBack := make(chan error, 1)
	var once sync.Once
	testkit.Must(c.Train(t.Context(), Paper, func(string, int, int) {
		once.Do(func() { go func() { wentBack <- c.UseModel(0) }() })
	}))
	check(t, <-wentBack)
	if trainings := testkit.Must(c.Trainings()); trainings[0].Current || c.models.Current().File.Method != Full {
		t.Errorf("the training replaced the model that was chosen after it began: %+v", trainings)
	}
}
