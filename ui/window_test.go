//go:build !headless

package ui

import (
	"context"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
	"catchword/ui/internal/widgets"
)

func TestEveryKeyIsInAMenuAndHasOneMeaning(t *testing.T) {
	c := newCurator(t, "")
	var shown []string
	for _, command := range c.Commands.Entries {
		if !slices.Contains(c.MenuItems(), command.Item) {
			t.Errorf("%q is in no menu", command.Text)
		}
		for _, other := range c.Commands.Entries {
			for _, k := range command.Pressed {
				// A menu takes a key with Ctrl or Alt for the first item that has it, whatever the view.
				if other != command && slices.Contains(other.Pressed, k) && (command.In&other.In != 0 || command.In == 0 ||
					k.With&^keyboard.Shift != 0) {
					t.Errorf("%s means both %q and %q", k, command.Text, other.Text)
				}
			}
		}
		if len(command.Pressed) > 0 {
			shown = append(shown, strings.ReplaceAll(command.Pressed[0].String(), "Cmd", "Ctrl"))
		}
	}
	for k := range strings.FieldsSeq("T N Backspace Ctrl+A ← → ↑ ↓ Tab Shift+Tab PgUp PgDn + - 0 1 2 3 4 Space Enter " +
		"Ctrl+Enter Ctrl+R Ctrl+Z Ctrl+Shift+Z Ctrl+O Ctrl+F ?") {
		if !slices.Contains(shown, k) {
			t.Errorf("no menu shows %s", k)
		}
	}
	c.Write("?")
	c.See("Label as noise")
}

// Every command is run in every view, on a collection with pages and on one without.
func TestNoCommandFails(t *testing.T) {
	for _, pages := range []int{0, 1} {
		c := atWork(t, pages)
		for _, v := range []session.View{session.InPages, session.InLines, session.InOverview, session.InModel} {
			for _, command := range c.Commands.Entries {
				if command.Menu == "File" || command.Menu == "View/Theme" || command.Text == "Retrain" ||
					strings.HasPrefix(command.Text, "Improve") && pages > 0 {
					continue
				}
				c.workspace.Show(v)
				command.Item.Action()
				c.settle()
				for len(c.Dialogs) > 0 {
					if title := c.Dialogs[0].Title; title == session.NotSaved || strings.Contains(title, "failed") ||
						strings.Contains(title, "could not") {
						t.Errorf("%s in view %d: %s", command.Text, v, c.Screen())
					}
					c.Hit(0, fyne.KeyEscape)
				}
			}
		}
	}
}

func TestStartScreen(t *testing.T) {
	c := newCurator(t, "")
	dir := uitest.SampleBook(t, 1)
	c.Tap("Open a folder…")
	c.GivePath(filepath.Join(dir, "nowhere"))
	c.See("There is nothing at")
	c.GivePath(dir)
	c.awaitSurvey()
	uitest.Equal(t, "title", c.Title(), "book – Catchword")
	c.Hit(keyboard.Ctrl, fyne.KeyW)
	c.Tap("book") // under Recent
	c.awaitSurvey()

	c.Hit(keyboard.Ctrl, fyne.KeyO)
	c.GivePath(t.TempDir())
	c.See("No pages were found here")
	c.Hit(keyboard.Ctrl, fyne.KeyW)
	c.Tap("Try the sample book")
	c.See("Sample book")
}

func TestAHeldStoreIsToldOf(t *testing.T) {
	dir := uitest.SampleBook(t, 1)
	other, err := app.Open(context.Background(), dir, app.Options{Write: true})
	uitest.Check(t, err)
	c := newCurator(t, dir)
	c.See("Another Catchword window or command is using this collection")
	uitest.Check(t, other.Close())
}

func TestADamagedStoreIsSetAsideAndItsBackupOffered(t *testing.T) {
	c := atWork(t, 1)
	c.clickBox(0, 0)
	c.Write("n")
	dir, store := c.workspace.folder.Path(), c.workspace.collection.StorePath()
	c.exit()
	uitest.Check(t, os.WriteFile(store, []byte(strings.Repeat("damage", 9000)), 0o644))
	c.launch(dir)
	c.Tap("Use the backup")
	c.See("was set aside")
	c.awaitSurvey()
	uitest.Equal(t, "labels", c.stored().Noise, 1)
}

func TestAFullDiskIsToldPlainly(t *testing.T) {
	c := atWork(t, 1)
	for range 2 {
		c.workspace.edits.Write(func() error { return &fs.PathError{Op: "write", Path: "catchword.db", Err: syscall.ENOSPC} },
			func(error) {})
	}
	c.settle()
	c.See("The disk is full")
	uitest.Equal(t, "dialogs", len(c.Dialogs), 1)
}

func TestJobsShowProgressAndCanBeCancelled(t *testing.T) {
	c := atWork(t, 1)
	c.workspace.jobs.Start("Counting", func(ctx context.Context, progress app.Progress) (func(), error) {
		progress("counting sheep", 3, 1200)
		<-ctx.Done()
		return nil, ctx.Err()
	})
	c.See("Counting sheep: 3 of 1,200")
	c.Hit(keyboard.Ctrl, fyne.KeyW)
	c.See("Counting has not finished")
	c.Hit(0, fyne.KeyEscape)
	c.Tap("Cancel")
	c.See("Counting was cancelled")
}

func TestExportsAndImports(t *testing.T) {
	c := atWork(t, 1)
	out := t.TempDir()
	c.clickBox(c.workspace.open.Page().OCR.Lines[c.fullLine()].First, 0)
	c.Write("n")
	c.Tap("Lines")
	c.settle()
	c.retype("Quite unmistakable")
	c.Hit(0, fyne.KeyReturn)

	labels := filepath.Join(out, "labels.csv")
	uitest.Check(t, os.WriteFile(labels, []byte("precious"), 0o644))
	holds := func(pattern, want string) {
		t.Helper()
		c.settle()
		paths, err := filepath.Glob(pattern)
		if err != nil || len(paths) != 1 {
			t.Fatalf("%s matches %v; the window shows: %s", pattern, paths, c.Screen())
		}
		if data, err := os.ReadFile(paths[0]); err != nil || !strings.Contains(string(data), want) {
			t.Fatalf("%s lacks %q (%v)", paths[0], want, err)
		}
	}
	c.Menu("File/Export", "Labels…")
	c.GivePath(labels)
	c.See("Replace labels.csv?")
	c.Tap("Cancel")
	holds(labels, "precious")
	c.Tap("Export")
	c.Tap("Replace")
	holds(labels, ",noise")

	for _, e := range []struct{ item, option, path, file, want string }{
		{"Cleaned pages…", "Plain text", "clean", "*.txt", "Quite unmistakable"},
		{"Transcriptions…", "PAGE", "truth", "*.xml", "Quite unmistakable"},
		{"Report…", "", "report.html", "", "<html"},
		{"Picture of this page…", "", "page.png", "", "PNG"},
		{"Model…", "", "book.model", "", "\x1f\x8b"},
	} {
		c.Menu("File/Export", e.item)
		if e.option != "" {
			c.Tap(e.option)
			c.Tap("Continue")
		}
		c.GivePath(filepath.Join(out, e.path))
		holds(filepath.Join(out, e.path, e.file), e.want)
		c.Hit(0, fyne.KeyEscape)
	}

	c.OpenCollection(uitest.SampleBook(t, 1), app.Options{})
	c.awaitSurvey()
	c.Menu("File/Import", "Labels…")
	c.GivePath(labels)
	c.See("would take in 1 label")
	c.Key("Enter")
	c.See("Imported 1 label")
	c.Menu("File/Import", "Transcriptions…")
	c.Tap("Continue")
	c.GivePath(filepath.Join(out, "truth"))
	c.See("would take in 1 transcribed line")
	c.Key("Enter")
	c.See("Imported 1 line")
	c.Menu("File/Import", "Model…")
	c.GivePath(labels)
	c.See("not a Catchword model")
}

func TestSwitchingRunsCarriesLabelsOver(t *testing.T) {
	dir := uitest.SampleBook(t, 1)
	hocr, err := filepath.Glob(filepath.Join(dir, "*.hocr"))
	uitest.Check(t, err)
	data, err := os.ReadFile(hocr[0])
	uitest.Check(t, err)
	uitest.Check(t, os.Mkdir(filepath.Join(dir, "ocr-other"), 0o755))
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "ocr-other", filepath.Base(hocr[0])), data, 0o644))
	c := newCurator(t, dir)
	c.awaitSurvey()
	_, first := c.workspace.collection.Runs()
	other := c.workspace.folder.Runs()[slices.IndexFunc(c.workspace.folder.Runs(), func(r app.Run) bool { return r.Name != first })]
	box := c.workspace.open.Page().OCR.Lines[c.fullLine()].First
	c.clickBox(box, 0)
	c.Write("n")
	c.Tap("Run: ")
	c.Tap(session.RunName(other.Name))
	c.See("Run: " + session.RunName(other.Name))
	c.restart()
	c.See("Run: " + session.RunName(other.Name))
	c.clickBox(box, 0)
	c.See("Noise, by your label")
}

func TestTranscriptionsAreNotTakenForOCR(t *testing.T) {
	dir := uitest.SampleBook(t, 1)
	uitest.Check(t, os.Remove(filepath.Join(dir, "0001.hocr")))
	uitest.Check(t, os.Mkdir(filepath.Join(dir, "truth"), 0o755))
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "truth", "0001.gt.txt"), []byte("The Honest Hive"), 0o644))
	c := newCurator(t, dir)
	c.See("This page has no OCR yet")
	c.See("Improve")
}

func TestMergedResultsOpenAtTheirWorstPage(t *testing.T) {
	dir, results := uitest.SampleBook(t, 3), filepath.Join(t.TempDir(), "merged.csv")
	uitest.Check(t, os.WriteFile(results, []byte("page,accuracy,problems\n0002,0.4,speckle\n"), 0o644))
	c := newCurator(t, results)
	c.See("Where are the pages that merged.csv lists?")
	c.GivePath(dir)
	c.See("The worst 1 page of the results")
	c.awaitSurvey()
	uitest.Equal(t, "open page", c.workspace.open.Page().Name, "0002")
}

func TestTheCutOffChoosesThePagesToRerun(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "goethe")
	for _, run := range []string{"tesseract", "abbyy", "truth"} {
		uitest.Check(t, os.MkdirAll(filepath.Join(dir, run), 0o755))
		files, err := filepath.Glob(filepath.Join(corpus.Shared(t), "books", "goethe-1809", run, "00[12]*"))
		uitest.Check(t, err)
		for _, file := range files {
			data, err := os.ReadFile(file)
			uitest.Check(t, err)
			uitest.Check(t, os.WriteFile(filepath.Join(dir, run, filepath.Base(file)), data, 0o644))
		}
	}
	c := newCurator(t, "")
	c.OpenCollection(dir, app.Options{Run: "tesseract"})
	c.awaitSurvey()
	c.Menu("File/Import", "Transcriptions…")
	c.Tap("Continue")
	c.Tap("Import")
	c.See("would take in")
	c.Key("Enter")
	c.See("Imported")
	c.Key("F2")
	c.Key("Enter") // Retrain
	c.See("Retrained on")
	c.awaitSurvey()
	c.Tap("Overview")
	for points, want := range map[float64]string{-5: "Pages chosen 20 of 20", 20: "Pages chosen 0 of 20"} {
		c.workspace.overview.Slider.SetValue(points)
		c.See(want)
	}
}

func TestTheTuningIsShownWithItsCurveAndInterval(t *testing.T) {
	c := atWork(t, 1)
	c.Tap("Model")
	c.See("No tuning to chart")
	var tuned app.Tuned
	uitest.Check(t, json.Unmarshal([]byte(`{"From": "frk", "File": "frk-tuned.traineddata", "Best": 2, "HeldOut": 12, "Learned": ["ꝛ"], "Checkpoints": [
		{"Error": 0.1, "Confidence": 0.6}, {"Step": 100, "Error": 0.06, "Confidence": 0.7},
		{"Step": 200, "Error": 0.03, "Confidence": 0.8}, {"Step": 300, "Error": 0.04, "Confidence": 0.74}]}`), &tuned))
	c.workspace.model.Tuned = &tuned
	c.workspace.Refresh()
	c.See("Character error went from 10.0% to 3.0%, on 12 lines")
	c.See("no dictionary fits")
	uitest.Equal(t, "pieces of the curve, and of the fitted line with its interval", c.workspace.model.Drawing.Pen.Lines.Used, 3+3*12)
}

func TestSizePanesAndThemeAreRemembered(t *testing.T) {
	c := atWork(t, 1)
	c.Resize(fyne.NewSize(1500, 900))
	c.Menu("View/Theme", "Dark")
	for _, o := range c.workspace.pages.Frame.(*paint.Drawing).Pen.Objects {
		if d, ok := o.(*widgets.Divider); ok {
			d.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DX: 30}})
			d.DragEnd()
		}
	}
	c.restart()
	uitest.Equal(t, "size", c.Canvas().Size(), fyne.NewSize(1500, 900))
	uitest.Equal(t, "width of the list", c.workspace.pages.Sidebar.Frame.Size().Width, 314)
	uitest.Equal(t, "width of the inspector", c.workspace.pages.Inspector.Size().Width, 270)
	uitest.Equal(t, "paper", paint.Paper.Colour(), paint.Paper.In(true))
}

func TestTheModelViewSaysWhatRetrainChanged(t *testing.T) {
	c := atWork(t, 1)
	c.Key("C")
	c.Tap("Lines")
	c.settle()
	c.Key("Enter")
	c.Key("Ctrl+R")
	c.settle()
	trainings, err := c.workspace.collection.Trainings()
	uitest.Check(t, err)
	c.Tap("Model")
	c.See("Model 1")
	for _, reason := range trainings[0].Reasons {
		c.See(reason)
	}
	uitest.Equal(t, "has reasons", len(trainings[0].Reasons) > 0, true)
}
