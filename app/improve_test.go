package app

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/internal/testkit"
)

func improved(t *testing.T, c *Collection, o ImproveOptions) (all []Improvement) {
	t.Helper()
	check(t, c.Improve(t.Context(), o, func(i Improvement) { all = append(all, i) }, nil))
	return all
}

func TestAnImprovedPageKeepsTheCuratorsWorkAndEitherReading(t *testing.T) {
	dir := book(t, "0005.*")
	c := editing(t, dir)
	old := pageOf(t, c, "0005")
	line := len(old.OCR.Lines) / 2
	testkit.Must(c.Transcribe(old, line, image.Rectangle{}, "as the curator typed it"))
	original := read(filepath.Join(dir, "0005.hocr"))

	done := improved(t, c, ImproveOptions{})[0]
	now := pageOf(t, c, "0005")
	if done.Err != nil || done.Kept || done.After < done.Before+0.1 || now.Run != ImprovedRun || now.Accuracy < old.Accuracy+0.1 {
		t.Fatalf("got %+v, and the page is %.2f in the run %q", done, now.Accuracy, now.Run)
	}
	if !strings.Contains(cleanText(t, c, "0005"), "as the curator typed it") || read(filepath.Join(dir, "0005.hocr")) != original {
		t.Error("the transcription is lost, or the old run was written")
	}
	if again := improved(t, c, ImproveOptions{})[0]; !again.Earlier || again.After != done.After {
		t.Errorf("the same call again gives %+v", again)
	}

	runs := c.RunsOf(now)
	before := testkit.Must(c.PageIn(now, runs[0]))
	differing := 0
	for _, differs := range Differences(now, before) {
		if differs {
			differing++
		}
	}
	if len(runs) != 2 || before.OCR.Text() != old.OCR.Text() || differing == 0 || 2*differing > len(now.OCR.Boxes) {
		t.Errorf("the runs are %v, and %d words differ", runs, differing)
	}
	check(t, c.KeepReading([]string{"0005"}, runs[0]))
	if pageOf(t, c, "0005").OCR.Text() != old.OCR.Text() {
		t.Error("the old reading did not come back")
	}
	testkit.Must(c.Undo())
	check(t, c.Close())
	if pageOf(t, opened(t, dir, Options{}), "0005").Run != ImprovedRun || pageOf(t, opened(t, dir, Options{Run: "."}), "0005").Run != "." {
		t.Error("a command does not see what the window saw, or not the run that it names")
	}
}

func TestARecipeByHandIsFollowed(t *testing.T) {
	c := editing(t, book(t, "0002.jpg"))
	repair := testkit.Must(c.RepairOf(pageOf(t, c, "0002")))
	repair.Recipe.Crop = image.Rect(0, 0, repair.Scan.Rect.Dx(), repair.Scan.Rect.Dy()/3)
	check(t, c.SetRecipe([]string{"0002"}, &repair.Recipe))
	done := improved(t, c, ImproveOptions{Model: "historical"})[0]
	p := pageOf(t, c, "0002")
	if page.Known(done.Before) || done.Recipe != repair.Recipe.String() || len(p.OCR.Lines) < 5 || len(p.OCR.Lines) > 12 {
		t.Errorf("got %+v with %d lines", done, len(p.OCR.Lines))
	}
}

func TestImproveGoesOnPastBadPagesAndWritesNoOtherRun(t *testing.T) {
	dir := book(t, "0001.hocr", "0002.hocr", "0003.hocr")
	put(t, filepath.Join(dir, "0002.jpg"), "\xff\xd8 cut short")
	out := t.TempDir()
	foreign := put(t, filepath.Join(out, "0003.hocr"), "another run's")
	c := opened(t, dir, Options{})
	all := improved(t, c, ImproveOptions{Dir: out, Only: []string{"1", "0002", "0003", "0099"}})
	if len(all) != 4 || !all[0].Kept || !strings.Contains(read(filepath.Join(out, "0001.hocr")), "ocrx_word") {
		t.Fatalf("a page without a scan must keep its reading: %+v", all)
	}
	wantError(t, all[1].Err, "0002.jpg")
	wantError(t, all[2].Err, "another run")
	wantError(t, all[3].Err, "no page named", "0099")
	wantError(t, c.Improve(t.Context(), ImproveOptions{Dir: dir}, nil, nil), "holds the inputs")
	if read(foreign) != "another run's" {
		t.Error("it was written over")
	}
}

// The built-in reader has seen none of these books.
func TestRealPagesGain(t *testing.T) {
	if testing.Short() {
		t.Skip("reads real pages")
	}
	wanted := map[string]float64{
		"herrkurt-film/0002": 0.93, "brochrnx-film/0004": 0.5, "bankgraf/0003": 0.97,
		"nlr-bx000016280/0001": 0.96, "lobeck-aiax-1835/0001": 0.95,
	}
	for _, e := range testkit.Must(corpus.All(corpus.Shared(t))) {
		least, ok := wanted[e.Name]
		if !ok {
			continue
		}
		delete(wanted, e.Name)
		dir := t.TempDir()
		for _, file := range []string{e.Image, e.OCR} {
			check(t, os.Symlink(file, filepath.Join(dir, filepath.Base(file))))
		}
		c := editing(t, dir)
		done := improved(t, c, ImproveOptions{})[0]
		got := score.Accuracy(truth.Errors(pageOf(t, c, done.Page).OCR, testkit.Must(e.Transcriptions()), nil))
		t.Logf("%s: %.3f became %.3f with %s", e.Name, e.Accuracy, got, done.Model)
		if got < max(least, e.Accuracy-0.01) || done.Model != BuiltinModel {
			t.Errorf("%s: %+v", e.Name, done)
		}
	}
	if len(wanted) > 0 {
		t.Errorf("there are no pages %v", wanted)
	}
}

func TestImproveWithAMissingTesseractLeavesTheRunAsItWas(t *testing.T) {
	c := opened(t, book(t, "0002.*"), Options{Write: true})
	t.Setenv("PATH", t.TempDir())
	if err := c.Improve(t.Context(), ImproveOptions{Model: "eng"}, nil, nil); err == nil || c.ShowsImproved() {
		t.Errorf("the error is %v, and the improved run is shown: %v", err, c.ShowsImproved())
	}
}

func TestImproveWithAnUnknownModelLeavesTheRunAsItWas(t *testing.T) {
	c := editing(t, book(t, "0002.*"))
	if err := c.Improve(t.Context(), ImproveOptions{Model: "klingon"}, nil, nil); err == nil || c.ShowsImproved() {
		t.Errorf("the error is %v, and the improved run is shown: %v", err, c.ShowsImproved())
	}
}
