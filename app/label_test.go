package app

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func TestLabelsAndTheirHistorySurviveARestart(t *testing.T) {
	dir := leaflet(t)
	c := editing(t, dir)
	first := pageOf(t, c, "0007")
	testkit.Must(c.Label(first, []int{0, 2}, page.Noise))
	if got := marks(testkit.Must(c.Label(first, []int{2, 3}, page.Text))); got != "N.TT" {
		t.Errorf("an edit of an outdated page gives %q", got)
	}
	if marks(first) != "" {
		t.Error("an edit changed a page that was already handed out")
	}
	check(t, c.Close())

	c = editing(t, dir)
	wantMarks(t, c, "0007", "N.TT")
	if undo, _ := c.History(); undo != "Label 2 boxes as text" {
		t.Errorf("the step to undo is %q", undo)
	}
	testkit.Must(c.Undo())
	wantMarks(t, c, "0007", "N.N")
	testkit.Must(c.Redo())
	testkit.Must(c.Label(first, []int{0, 3}, page.Unlabelled))
	wantMarks(t, c, "0007", "..T")
}

func TestConfirmingAPageIsOneStep(t *testing.T) {
	c := editing(t, leaflet(t))
	p := testkit.Must(c.Confirm(testkit.Must(c.Label(pageOf(t, c, "0007"), []int{1}, page.Noise))))
	if want := "TN" + strings.Repeat("T", 19); marks(p) != want {
		t.Errorf("got %q, want %q", marks(p), want)
	}
	testkit.Must(c.Undo())
	wantMarks(t, c, "0007", ".N")
}

func TestWorkFollowsAMovedCollectionOntoANewReading(t *testing.T) {
	dir := leaflet(t)
	c := editing(t, dir)
	p := testkit.Must(c.Label(pageOf(t, c, "0007"), []int{1, 20}, page.Noise))
	testkit.Must(c.Transcribe(p, 1, image.Rectangle{}, "  while  other wordes "))
	check(t, c.Close())

	moved := filepath.Join(t.TempDir(), "renamed")
	check(t, os.Rename(dir, moved))
	put(t, filepath.Join(moved, "0007.hocr"), hocr(3, "thefe wordz", "whilc other words follow after them hcre"))
	c = editing(t, moved)
	wantMarks(t, c, "0007", ".N")
	if truth, ok := pageOf(t, c, "0007").Truth(1); !ok || truth.Text != "while other wordes" || truth.Rect != image.Rect(300, 450, 2760, 540) {
		t.Errorf("the transcription is now %+v", truth)
	}
	if counts := testkit.Must(c.Counts()); counts.Labels != 2 {
		t.Errorf("the label that finds no box was not kept: %+v", counts)
	}
}

func TestUnlabellingHalfOfASplitWordKeepsTheOtherHalf(t *testing.T) {
	dir := leaflet(t)
	c := editing(t, dir)
	testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0}, page.Noise))
	check(t, c.Close())
	put(t, filepath.Join(dir, "0007.hocr"), strings.Replace(hocr(1, verse...), "100 100 200 130; x_wconf 90'>these",
		"100 100 145 130'>th</span><span class='ocrx_word' title='bbox 155 100 200 130'>ese", 1))
	c = editing(t, dir)
	wantMarks(t, c, "0007", "NN")
	testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0}, page.Unlabelled))
	wantMarks(t, c, "0007", ".N")
}

func TestAnEditThatIsNotStoredIsNotShown(t *testing.T) {
	c := editing(t, leaflet(t))
	p := pageOf(t, c, "0007")
	check(t, c.store.Close())
	if shown, err := c.Label(p, []int{0}, page.Noise); err == nil || shown != nil {
		t.Fatalf("got a page and the error %v", err)
	}
	wantMarks(t, c, "0007", "")
}

func TestReadersShareTheStoreAndMakeNone(t *testing.T) {
	dir := leaflet(t)
	reader := opened(t, dir, Options{})
	_, err := reader.Label(pageOf(t, reader, "0007"), []int{0}, page.Text)
	wantError(t, err, "reading only")
	if exists(filepath.Join(dir, storeName)) {
		t.Fatal("reading made a store")
	}
	check(t, editing(t, dir).Close())
	opened(t, dir, Options{})
	opened(t, dir, Options{})
	if _, err := Open(t.Context(), dir, Options{Write: true}); !errors.Is(err, ErrLocked) {
		t.Errorf("writing beside readers gives %v", err)
	}
}

func TestADamagedStoreIsSetAsideForItsBackup(t *testing.T) {
	dir := leaflet(t)
	c := editing(t, dir)
	testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0}, page.Noise))
	check(t, c.Close())
	put(t, c.StorePath(), "scribble")

	_, err := Open(t.Context(), dir, Options{Write: true})
	var store *StoreError
	if !errors.Is(err, ErrDamaged) || !errors.As(err, &store) {
		t.Fatalf("got %v", err)
	}
	if _, ok := store.Backup(); !ok {
		t.Fatal("no backup is offered")
	}
	if aside := testkit.Must(store.Recover()); read(aside) != "scribble" {
		t.Error("the damaged store was not kept")
	}
	wantMarks(t, editing(t, dir), "0007", "N")
}

func TestTranscribingAdjustingAndSkipping(t *testing.T) {
	c := editing(t, leaflet(t))
	p := pageOf(t, c, "0007")
	wider, drawn := lineAt(0, 7).Inset(-40), image.Rect(100, 700, 600, 730)
	testkit.Must(c.Transcribe(p, 0, wider, "first try"))
	testkit.Must(c.Transcribe(p, 0, image.Rectangle{}, "second try"))
	testkit.Must(c.SetAside(p, 0, image.Rectangle{}, Skipped))
	p = testkit.Must(c.Transcribe(p, -1, drawn, "missed print"))
	done := testkit.Must(c.Transcribed())
	if len(done) != 2 || done[0].Text != "second try" || done[0].Rect != wider || done[1].Text != "missed print" {
		t.Fatalf("got %+v", done)
	}
	if on, _ := p.Truth(0); on.Text != "second try" || len(p.Truths) != 2 {
		t.Errorf("%q lies on the first line, and the page has %d transcriptions", on.Text, len(p.Truths))
	}
	_, err := c.Transcribe(p, 1, image.Rectangle{}, " ")
	wantError(t, err, "empty")
}
