package tesseract

import (
	"bytes"
	"context"
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/raster"
	"catchword/engine/score"
	"catchword/internal/testkit"
)

// watchScratch fails the test if it leaves a temporary file, or a process
// working in the temporary folder (where /proc can tell).
func watchScratch(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "-scratch files")
	testkit.Check(t, os.Mkdir(dir, 0o777))
	t.Setenv("TMPDIR", dir)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
		links, _ := filepath.Glob("/proc/[0-9]*/cwd")
		for _, link := range links {
			if cwd, _ := os.Readlink(link); strings.HasPrefix(cwd, dir) {
				t.Errorf("%s is still running", link)
			}
		}
	})
}

// bookLines returns the transcribed lines of a book's odd pages, and of its even ones.
func bookLines(t *testing.T, book string) (lines [2][]Line) {
	if testing.Short() {
		t.Skip("trains for half a minute")
	}
	need(t, "fra")
	entries, err := corpus.Pages(corpus.Shared(t))
	testkit.Check(t, err)
	for i, e := range slices.DeleteFunc(entries, func(e corpus.Entry) bool { return e.Folder != book }) {
		gray, err := raster.DecodeGray(e.Image, 0)
		testkit.Check(t, err)
		truth, err := e.Transcriptions()
		testkit.Check(t, err)
		for _, line := range truth {
			if len(line.Text) > 20 {
				lines[i%2] = append(lines[i%2], NewLine(gray, line, e.Name))
			}
		}
	}
	return lines
}

func errorOn(t *testing.T, lines []Line, model string) float64 {
	read, err := ReadLines(t.Context(), cuts(lines), model)
	testkit.Check(t, err)
	var results []score.Result
	for i, l := range lines {
		results = append(results, score.Compare(l.Text, textOf(read[i]), score.Corpus))
	}
	return score.Sum(results...).CER()
}

func TestTuningLowersTheErrorOnOtherPages(t *testing.T) {
	book := bookLines(t, "bpt6k6258473t")
	o := TuneOptions{From: "fra", Output: filepath.Join(t.TempDir(), "new folder", "-my model.traineddata"), Steps: 240}
	watchScratch(t)
	o.Lines, _ = spread(book[0], 42)
	o.Lines[0].Text, o.Lines[1].Text = "Nothing like what is printed in this line", " "
	var done, total int
	o.Progress = func(_ string, d, n int) { done, total = d, n }
	tuning, err := Tune(t.Context(), o)
	testkit.Check(t, err)
	if tuning.Best == 0 || tuning.HeldOut != 6 || tuning.Skipped != 2 || !slices.Contains(tuning.Learned, "ſ") || done != 240 || total != 240 {
		t.Errorf("%+v, after %d of %d steps", tuning, done, total)
	}
	test, _ := spread(book[1], 80)
	before, after := errorOn(t, test, "fra"), errorOn(t, test, o.Output)
	t.Logf("%.4f to %.4f", before, after)
	if after > 0.75*before {
		t.Error("the error should fall by a quarter")
	}
}

func TestAutoLowersTheErrorWithoutTranscriptions(t *testing.T) {
	book := bookLines(t, "bpt6k822192")
	set, err := lexicon.Load(lexicon.Options{Models: []string{"fra"}})
	testkit.Check(t, err)
	o := TuneOptions{From: "fra", Output: filepath.Join(t.TempDir(), "auto.traineddata"), Auto: true, Lexicon: set, Steps: 300, Jobs: 2}
	watchScratch(t)
	for _, l := range book[0] {
		o.Unlabelled = append(o.Unlabelled, Line{Image: l.Image, Box: l.Box})
	}
	tuning, err := Tune(t.Context(), o)
	testkit.Check(t, err)
	c := tuning.Checkpoints
	if len(c) != 9 || c[1].Series != "own reading" || c[8].Series != "corrected reading" || tuning.Best == 0 {
		t.Errorf("%+v", tuning)
	}
	test, _ := spread(book[1], 80)
	before, after := errorOn(t, test, "fra"), errorOn(t, test, o.Output)
	t.Logf("%.4f to %.4f", before, after)
	if after >= before {
		t.Error("the error should fall")
	}
}

func cleanLines(t *testing.T, n int) []Line {
	return slices.Repeat([]Line{printed(t, "le miel"), printed(t, "la cire")}, n/2)
}

func TestTuneKeepsAStartModelThatCannotBeBeaten(t *testing.T) {
	start, output := need(t, "fra"), filepath.Join(t.TempDir(), "m.traineddata")
	watchScratch(t)
	tuning, err := Tune(t.Context(), TuneOptions{From: "fra", Output: output, Lines: cleanLines(t, 30), Steps: 1})
	testkit.Check(t, err)
	written, err := os.ReadFile(output)
	testkit.Check(t, err)
	original := testkit.Must(os.ReadFile(start.Path))
	if tuning.Best != 0 || tuning.Checkpoints[0].Error != 0 || !bytes.Equal(written, original) {
		t.Errorf("%+v", tuning)
	}
}

func TestCancelLeavesNothing(t *testing.T) {
	need(t, "fra")
	output := filepath.Join(t.TempDir(), "m.traineddata")
	testkit.Check(t, os.WriteFile(output, []byte("earlier"), 0o666))
	watchScratch(t)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			time.Sleep(100 * time.Millisecond)
			if found, _ := filepath.Glob(filepath.Join(os.TempDir(), "*", "*", "lesson.lstmf")); found != nil {
				time.Sleep(200 * time.Millisecond) // for lstmtraining to start
				return
			}
		}
	}()
	_, err := Tune(ctx, TuneOptions{From: "fra", Output: output, Lines: cleanLines(t, 2), Steps: 2000})
	if kept, _ := os.ReadFile(output); !errors.Is(err, context.Canceled) || string(kept) != "earlier" {
		t.Errorf("%v, and the output has %d bytes", err, len(kept))
	}
}

func TestTuneRefusesWhatCannotWork(t *testing.T) {
	start, dir := need(t, "fra"), t.TempDir()
	watchScratch(t)
	output, good := filepath.Join(dir, "m.traineddata"), printed(t, "le miel")
	testkit.Check(t, os.WriteFile(filepath.Join(dir, "file"), nil, 0o666))
	useless := []Line{{Text: "no image"}, {Image: good.Image, Text: "\t"}, {Image: good.Image, Text: "שלום"},
		{Image: image.NewGray(image.Rect(0, 0, 30, 30)), Text: "far too much text for so little"}}
	for want, o := range map[string]TuneOptions{
		"tesseract-ocr-ita-old": {From: "ita_old", Output: output},
		"the start model":       {From: "fra", Output: start.Path},
		"end in .traineddata":   {From: "fra", Output: filepath.Join(dir, "m")},
		"cannot be written":     {From: "fra", Output: filepath.Join(dir, "file", "m.traineddata")},
		"none of the 4":         {From: "fra", Output: output, Lines: useless},
		"at least 20 lines":     {From: "fra", Output: output, Auto: true, Unlabelled: []Line{good}},
	} {
		if _, err := Tune(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v; want %q in it", err, want)
		}
	}
}

func TestTuningOnWrongTextsKeepsTheStart(t *testing.T) {
	if testing.Short() {
		t.Skip("trains for some seconds")
	}
	start, output := need(t, "fra"), filepath.Join(t.TempDir(), "m.traineddata")
	// The lines that are held out are right, and all others teach a mistake.
	lines := cleanLines(t, 12)
	for i := range lines {
		if i%3 != 2 {
			lines[i].Text = strings.ReplaceAll(lines[i].Text, "i", "t")
		}
	}
	tuning := testkit.Must(Tune(t.Context(), TuneOptions{From: "fra", Output: output, Lines: lines, Steps: 240}))
	last := tuning.Checkpoints[len(tuning.Checkpoints)-1]
	if last.Error == 0 || tuning.Best != 0 || !bytes.Equal(testkit.Must(os.ReadFile(output)), testkit.Must(os.ReadFile(start.Path))) {
		t.Errorf("%+v", tuning)
	}
}

func TestAResumedTuningMakesTheSameModel(t *testing.T) {
	if testing.Short() {
		t.Skip("trains twice")
	}
	need(t, "fra")
	o := TuneOptions{From: "fra", Output: filepath.Join(t.TempDir(), "m.traineddata"), Steps: 160, WorkDir: t.TempDir()}
	o.MoreLines = func(add func(Line) error) error {
		for _, l := range cleanLines(t, 10) {
			l.Text = strings.ReplaceAll(l.Text, "c", "ç") // so that there is something to learn
			testkit.Check(t, add(l))
		}
		return nil
	}
	whole := testkit.Must(Tune(t.Context(), o))
	want := testkit.Must(os.ReadFile(o.Output))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Progress = func(stage string, done, _ int) {
		if stage == "Training" && done >= 48 {
			cancel()
		}
	}
	if _, err := Tune(ctx, o); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	resumed := testkit.Must(Tune(t.Context(), o))
	if whole.Best == 0 || whole.Resumed != 0 || resumed.Resumed != 48 || !bytes.Equal(testkit.Must(os.ReadFile(o.Output)), want) {
		t.Errorf("in one go: %+v\nresumed: %+v", whole, resumed)
	}
	if left := testkit.Must(os.ReadDir(o.WorkDir)); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
