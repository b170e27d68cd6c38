//go:build !headless

package ui

import (
	"context"
	"encoding/json"
	"fmt"
	"image/color"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/assets/corpus"
)

func TestEveryKeyIsInAMenuAndHasOneMeaning(t *testing.T) {
	c := newCurator(t, "")
	var shown []string
	for _, command := range c.commands {
		if !slices.Contains(c.menuItems(), command.item) {
			t.Errorf("%q is in no menu", command.text)
		}
		for _, other := range c.commands {
			for _, k := range command.keys {
				// A menu takes a key with Ctrl or Alt for the first item that has it, whatever the view.
				if other != command && slices.Contains(other.keys, k) && (command.in&other.in != 0 || command.always != nil || k.with&^shift != 0) {
					t.Errorf("%s means both %q and %q", k, command.text, other.text)
				}
			}
		}
		if len(command.keys) > 0 {
			shown = append(shown, strings.ReplaceAll(command.keys[0].String(), "Cmd", "Ctrl"))
		}
	}
	for k := range strings.FieldsSeq("T N Backspace Ctrl+A ← → ↑ ↓ Tab Shift+Tab PgUp PgDn + - 0 1 2 3 4 Space Enter Ctrl+Enter Ctrl+R Ctrl+Z Ctrl+Shift+Z Ctrl+O Ctrl+F ?") {
		if !slices.Contains(shown, k) {
			t.Errorf("no menu shows %s", k)
		}
	}
	c.write("?")
	c.see("Label as noise")
}

// Every command is run in every view, on a collection with pages and on one without.
func TestNoCommandFails(t *testing.T) {
	for _, pages := range []int{0, 1} {
		c := atWork(t, pages)
		for _, v := range []view{inPages, inLines, inOverview, inModel} {
			for _, command := range c.commands {
				if command.menu == "File" || command.menu == "View/Theme" || command.text == "Retrain" {
					continue
				}
				c.desk.show(v)
				command.item.Action()
				c.settle()
				for len(c.dialogs) > 0 {
					if title := c.dialogs[0].title; title == notSaved || strings.Contains(title, "failed") || strings.Contains(title, "could not") {
						t.Errorf("%s in view %d: %s", command.text, v, c.screen())
					}
					c.hit(0, fyne.KeyEscape)
				}
			}
		}
	}
}

func TestStartScreen(t *testing.T) {
	c := newCurator(t, "")
	dir := sampleBook(t, 1)
	c.tap("Open a folder…")
	c.givePath(filepath.Join(dir, "nowhere"))
	c.see("There is nothing at")
	c.givePath(dir)
	c.awaitSurvey()
	equal(t, "title", c.Title(), "book – Catchword")
	c.hit(ctrl, fyne.KeyW)
	c.tap("book") // under Recent
	c.awaitSurvey()

	c.hit(ctrl, fyne.KeyO)
	c.givePath(t.TempDir())
	c.see("No pages were found here")
	c.hit(ctrl, fyne.KeyW)
	c.tap("Try the sample book")
	c.see("Sample book")
}

func TestAHeldStoreIsToldOf(t *testing.T) {
	dir := sampleBook(t, 1)
	other, err := app.Open(context.Background(), dir, app.Options{Write: true})
	check(t, err)
	c := newCurator(t, dir)
	c.see("Another Catchword window or command is using this collection")
	check(t, other.Close())
}

func TestADamagedStoreIsSetAsideAndItsBackupOffered(t *testing.T) {
	c := atWork(t, 1)
	c.clickBox(0, 0)
	c.write("n")
	dir, store := c.desk.path, c.desk.collection.StorePath()
	c.exit()
	check(t, os.WriteFile(store, []byte(strings.Repeat("damage", 9000)), 0o644))
	c.launch(dir)
	c.tap("Use the backup")
	c.see("was set aside")
	c.awaitSurvey()
	equal(t, "labels", c.stored().Noise, 1)
}

func TestAFullDiskIsToldPlainly(t *testing.T) {
	c := atWork(t, 1)
	for range 2 {
		c.desk.edit(func() error { return &fs.PathError{Op: "write", Path: "catchword.db", Err: syscall.ENOSPC} }, func(error) {})
	}
	c.settle()
	c.see("The disk is full")
	equal(t, "dialogs", len(c.dialogs), 1)
}

func TestJobsShowProgressAndCanBeCancelled(t *testing.T) {
	c := atWork(t, 1)
	c.desk.start("Counting", func(ctx context.Context, progress app.Progress) (func(), error) {
		progress("counting sheep", 3, 1200)
		<-ctx.Done()
		return nil, ctx.Err()
	})
	c.see("Counting sheep: 3 of 1,200")
	c.hit(ctrl, fyne.KeyW)
	c.see("Counting has not finished")
	c.hit(0, fyne.KeyEscape)
	c.tap("Cancel")
	c.see("Counting was cancelled")
}

func TestExportsAndImports(t *testing.T) {
	c := atWork(t, 1)
	out := t.TempDir()
	c.clickBox(c.desk.sheet.OCR.Lines[c.fullLine()].First, 0)
	c.write("n")
	c.tap("Lines")
	c.settle()
	c.retype("Quite unmistakable")
	c.hit(0, fyne.KeyReturn)

	labels := filepath.Join(out, "labels.csv")
	check(t, os.WriteFile(labels, []byte("precious"), 0o644))
	holds := func(pattern, want string) {
		t.Helper()
		c.settle()
		paths, err := filepath.Glob(pattern)
		if err != nil || len(paths) != 1 {
			t.Fatalf("%s matches %v; the window shows: %s", pattern, paths, c.screen())
		}
		if data, err := os.ReadFile(paths[0]); err != nil || !strings.Contains(string(data), want) {
			t.Fatalf("%s lacks %q (%v)", paths[0], want, err)
		}
	}
	c.menu("File/Export", "Labels…")
	c.givePath(labels)
	c.see("Replace labels.csv?")
	c.tap("Cancel")
	holds(labels, "precious")
	c.tap("Export")
	c.tap("Replace")
	holds(labels, ",noise")

	for _, e := range []struct{ item, option, path, file, want string }{
		{"Cleaned pages…", "Plain text", "clean", "*.txt", "Quite unmistakable"},
		{"Transcriptions…", "PAGE", "truth", "*.xml", "Quite unmistakable"},
		{"Report…", "", "report.html", "", "<html"},
		{"Picture of this page…", "", "page.png", "", "PNG"},
		{"Model…", "", "book.model", "", "\x1f\x8b"},
	} {
		if c.menu("File/Export", e.item); e.option != "" {
			c.tap(e.option)
			c.tap("Continue")
		}
		c.givePath(filepath.Join(out, e.path))
		holds(filepath.Join(out, e.path, e.file), e.want)
		c.hit(0, fyne.KeyEscape)
	}

	c.open(sampleBook(t, 1), app.Options{})
	c.awaitSurvey()
	c.menu("File/Import", "Labels…")
	c.givePath(labels)
	c.see("Imported 1 label")
	c.tap("Close")
	c.menu("File/Import", "Transcriptions…")
	c.tap("Continue")
	c.givePath(filepath.Join(out, "truth"))
	c.see("Imported 1 line")
	c.tap("Close")
	c.menu("File/Import", "Model…")
	c.givePath(labels)
	c.see("not a Catchword model")
}

func TestSwitchingRunsCarriesLabelsOver(t *testing.T) {
	dir := sampleBook(t, 1)
	hocr, err := filepath.Glob(filepath.Join(dir, "*.hocr"))
	check(t, err)
	data, err := os.ReadFile(hocr[0])
	check(t, err)
	check(t, os.Mkdir(filepath.Join(dir, "ocr-other"), 0o755))
	check(t, os.WriteFile(filepath.Join(dir, "ocr-other", filepath.Base(hocr[0])), data, 0o644))
	c := newCurator(t, dir)
	c.awaitSurvey()
	_, first := c.desk.collection.Runs()
	other := c.desk.runs()[slices.IndexFunc(c.desk.runs(), func(r app.Run) bool { return r.Name != first })]
	box := c.desk.sheet.OCR.Lines[c.fullLine()].First
	c.clickBox(box, 0)
	c.write("n")
	c.tap("Run: ")
	c.tap(runName(other.Name))
	c.see("Run: " + runName(other.Name))
	c.restart()
	c.see("Run: " + runName(other.Name))
	c.clickBox(box, 0)
	c.see("Noise, by your label")
}

func TestTranscriptionsWithoutOCROfferToRunIt(t *testing.T) {
	dir := sampleBook(t, 1)
	check(t, os.Remove(filepath.Join(dir, "0001.hocr")))
	check(t, os.Mkdir(filepath.Join(dir, "truth"), 0o755))
	check(t, os.WriteFile(filepath.Join(dir, "truth", "0001.gt.txt"), []byte("The Honest Hive"), 0o644))
	c := newCurator(t, dir)
	c.see("There is no OCR here yet")
	c.see("Run OCR…")
}

func TestMergedResultsOpenAtTheirWorstPage(t *testing.T) {
	dir, results := sampleBook(t, 3), filepath.Join(t.TempDir(), "merged.csv")
	check(t, os.WriteFile(results, []byte("page,accuracy,problems\n0002,0.4,speckle\n"), 0o644))
	c := newCurator(t, results)
	c.see("Where are the pages that merged.csv lists?")
	c.givePath(dir)
	c.see("The worst 1 page of the results")
	c.awaitSurvey()
	equal(t, "open page", c.desk.sheet.Name, "0002")
}

func TestTheCutOffChoosesThePagesToRerun(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "goethe")
	for _, run := range []string{"tesseract", "abbyy", "truth"} {
		check(t, os.MkdirAll(filepath.Join(dir, run), 0o755))
		files, err := filepath.Glob(filepath.Join(corpus.Shared(t), "books", "goethe-1809", run, "00[12]*"))
		check(t, err)
		for _, file := range files {
			data, err := os.ReadFile(file)
			check(t, err)
			check(t, os.WriteFile(filepath.Join(dir, run, filepath.Base(file)), data, 0o644))
		}
	}
	c := newCurator(t, "")
	c.open(dir, app.Options{Run: "tesseract"})
	c.awaitSurvey()
	c.menu("File/Import", "Transcriptions…")
	c.tap("Continue")
	c.tap("Import")
	c.see("Imported")
	c.hit(0, fyne.KeyReturn) // Retrain
	c.see("Retrained on")
	c.awaitSurvey()
	c.tap("Overview")
	for points, want := range map[float64]string{-5: "Pages chosen 20 of 20", 20: "Pages chosen 0 of 20"} {
		c.desk.overview.slider.SetValue(points)
		c.see(want)
	}
}

func TestTheTuningIsShownWithItsCurveAndInterval(t *testing.T) {
	c := atWork(t, 1)
	c.tap("Model")
	c.see("Tune…")
	var tuned app.Tuned
	check(t, json.Unmarshal([]byte(`{"From": "frk", "File": "frk-tuned.traineddata", "Best": 2, "HeldOut": 12, "Learned": ["ꝛ"], "Checkpoints": [
		{"Error": 0.1, "Confidence": 0.6}, {"Step": 100, "Error": 0.06, "Confidence": 0.7},
		{"Step": 200, "Error": 0.03, "Confidence": 0.8}, {"Step": 300, "Error": 0.04, "Confidence": 0.74}]}`), &tuned))
	c.desk.model.tuned = &tuned
	c.desk.refresh()
	c.see("Character error went from 10.0% to 3.0%, on 12 lines")
	c.see("It could not be measured") // lexicality
	equal(t, "pieces of the curve, and of the fitted line with its interval", c.desk.model.drawing.pen.lines.used, 3+3*12)
}

func TestSizePanesAndThemeAreRemembered(t *testing.T) {
	c := atWork(t, 1)
	c.Resize(fyne.NewSize(1500, 900))
	c.menu("View/Theme", "Dark")
	for _, o := range c.desk.pages.frame.(*drawing).pen.objects {
		if d, ok := o.(*divider); ok {
			d.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DX: 30}})
			d.DragEnd()
		}
	}
	c.restart()
	equal(t, "size", c.Canvas().Size(), fyne.NewSize(1500, 900))
	equal(t, "width of the list", c.desk.pages.list.frame.Size().Width, 314)
	equal(t, "width of the inspector", c.desk.pages.inspector.Size().Width, 270)
	equal(t, "paper", paper.colour(), paper.in(true))
}

func TestTextHasContrastInBothThemes(t *testing.T) {
	luminance := func(c color.RGBA) float64 { // as WCAG defines it
		linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
		return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B) + 0.05
	}
	for ground, texts := range map[tone][]tone{
		paper: {ink, faint, accent, good, poor}, card: {ink, faint, accent, good, poor}, well: {ink, faint}, table: {ink, faint, accent},
		accentWash: {ink, faint, accent}, fairWash: {ink}, poorWash: {ink}, accent: {onAccent},
	} {
		for _, text := range texts {
			for _, dark := range []bool{false, true} {
				a, b := luminance(ground.in(dark)), luminance(text.in(dark))
				if contrast := max(a, b) / min(a, b); contrast < 4.5 {
					t.Errorf("tone %d on %d, dark %v: contrast %.1f", text, ground, dark, contrast)
				}
			}
		}
	}
}

func TestWords(t *testing.T) {
	for got, want := range map[string]string{
		count(1, "box"): "1 box", count(1234567, "box"): "1,234,567 boxes", percent(math.NaN()): "–", points(0.0312): "+3.1 points",
		timeLeft(time.Minute, 10, 40): "about 3 min left", timeLeft(time.Second, 1, 40): "",
		fmt.Sprint(axisOver(1, 0, 87).ticks()): "[0 50 100]", fmt.Sprint(axisOver(1, 3, math.NaN()).ticks()): "[3 4]",
	} {
		equal(t, "text", got, want)
	}
}
