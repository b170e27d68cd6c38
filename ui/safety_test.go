//go:build !headless

package ui

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/uitest"
)

// These tests hold the window to losing nothing that a curator has done.

func TestKeysThatTypeNothingLeaveTheSelection(t *testing.T) {
	c, v := transcribing(t, 1)
	c.retype("one two")
	c.Key("Shift+Left")
	c.Key("Shift+Left")
	for _, name := range []fyne.KeyName{desktop.KeyShiftLeft, desktop.KeyControlLeft, desktop.KeyAltLeft, desktop.KeyCapsLock,
		fyne.KeyUnknown, fyne.KeyF9, fyne.KeyEscape} { // a dead key is unknown
		c.Hit(0, name)
		uitest.Equal(t, "text after "+string(name), v.Editor.Text, "one two")
	}
	c.Keys.TypedShortcut(&fyne.ShortcutCopy{})
	c.Key("End")
	c.Keys.TypedShortcut(&fyne.ShortcutPaste{})
	uitest.Equal(t, "text after copy and paste", v.Editor.Text, "one twowo")
}

func TestOptionKeysTypeOneCharacter(t *testing.T) {
	c, v := transcribing(t, 1)
	c.retype("a")
	c.Key("Alt+S")
	c.Held = keyboard.Alt
	c.Write("ß") // as macOS sends it next
	c.Keys.KeyDown(&fyne.KeyEvent{Name: fyne.KeyL})
	c.Write("@") // Option+L has no place in the palette
	c.Held = 0
	c.Key("Alt+S")
	c.Write("t")
	uitest.Equal(t, "text", v.Editor.Text, "aſ@ſt")
}

func TestAJobThatEndsLeavesTheKeysWithTheTypist(t *testing.T) {
	c, v := transcribing(t, 1)
	c.retype("half")
	c.workspace.jobs.Start("Counting", func(context.Context, app.Progress) (func(), error) { return nil, errors.New("no sheep") })
	c.See("Counting failed: no sheep")
	c.Write(" a line")
	uitest.Equal(t, "text", v.Editor.Text, "half a line")
	c.Key("F2")
	uitest.Equal(t, "dialogs after F2", len(c.Dialogs), 1)
	c.Key("Enter")
	uitest.Equal(t, "dialogs after Enter", len(c.Dialogs), 0)
	uitest.Equal(t, "offers", c.workspace.notices.HasOffer(), false)
}

func TestDraggingAnEdgeResizesTheLine(t *testing.T) {
	c, v := transcribing(t, 1)
	line := v.Work.Current()
	c.drag(image.Rectangle{image.Pt(middle(line.On).X, line.On.Max.Y), image.Pt(middle(line.On).X+5, line.On.Max.Y+60)})
	uitest.Equal(t, "line in hand", v.Work.Current(), line)
	if got := line.Box; got.Min != line.On.Min || got.Max.X != line.On.Max.X || got.Max.Y < line.On.Max.Y+50 {
		t.Errorf("the box went from %v to %v", line.On, got)
	}

	drawn := image.Rect(100, 10, 400, 70)
	c.drag(drawn)
	c.Write("Running head")
	c.Key("Enter")
	c.settle()
	c.Key("Up")
	c.settle()
	c.drag(image.Rectangle{image.Pt(400, 40), image.Pt(1000, 40)})
	c.Key("Enter")
	if truths := c.transcribed(); len(truths) != 1 || truths[0].Rect.Max.X < 980 {
		t.Errorf("a drawn line that was widened is stored as %+v", truths)
	}
}

func TestSettingsFromTheKeyboardSurviveCancellingAndAMissingDrive(t *testing.T) {
	c := atWork(t, 1)
	dir, drive := c.workspace.folder.Path(), filepath.Join(t.TempDir(), "drive")
	words := filepath.Join(drive, "words.txt")
	uitest.Check(t, os.Mkdir(drive, 0o755))
	uitest.Check(t, os.WriteFile(words, []byte("hive\nswarme\n"), 0o644))
	remembered := func() string {
		o := c.settings.Complete(dir, app.Options{})
		return fmt.Sprint(o.Lexicons, o.Year)
	}
	want := fmt.Sprint([]string{words}, 1668)

	c.Menu("Model", "Dictionaries and year…")
	c.Key("Tab")
	c.Key("Enter") // Add…
	c.GivePath(words)
	for range 3 { // past Remove and the other Add…
		c.Key("Tab")
	}
	c.Write("16")
	c.Key("Enter")
	c.See("The year must be a number")
	c.Write("68")
	c.Key("Enter")
	c.awaitSurvey()
	uitest.Equal(t, "settings", remembered(), want)

	c.workspace.jobs.Start("Counting", func(ctx context.Context, _ app.Progress) (func(), error) {
		<-ctx.Done()
		return nil, ctx.Err()
	})
	c.Menu("Model", "Dictionaries and year…")
	c.Tap("Remove")
	c.Tap("Apply")
	c.See("Counting has not finished")
	c.Key("Esc")
	c.Key("Ctrl+.")
	c.settle()
	uitest.Equal(t, "settings after cancelling", remembered(), want)

	c.Key("Ctrl+W")
	for _, gone := range []string{dir, drive} {
		<-c.closed
		uitest.Check(t, os.Rename(gone, gone+"-away"))
		c.OpenCollection(dir, app.Options{})
		c.See("could not be opened")
		c.Key("Enter") // which opens it without the word list, if it is there itself
		c.settle()
		uitest.Equal(t, "open without "+gone, c.workspace != nil, gone == drive)
		uitest.Equal(t, "settings without "+gone, remembered(), want)
		uitest.Check(t, os.Rename(gone+"-away", gone))
	}
}

func TestAnEditThatFailsWhileClosingIsReported(t *testing.T) {
	c := atWork(t, 1)
	failLater := func() chan struct{} {
		release := make(chan struct{})
		c.workspace.edits.Write(func() error {
			<-release
			return errors.New("the disk fell off")
		}, func(error) {})
		return release
	}
	release := failLater()
	c.Key("Ctrl+W")
	close(release)
	c.See("The disk fell off")
	uitest.Equal(t, "still open", c.workspace != nil, true)

	close(failLater())
	if err := c.end(); err == nil || !strings.Contains(err.Error(), "the disk fell off") {
		t.Errorf("a program that is ended from outside reports %v", err)
	}
}

func TestConfirmIsAnnouncedOnlyOnceItIsStored(t *testing.T) {
	c := atWork(t, 1)
	c.Key("C")
	uitest.Equal(t, "message before the store has it", c.workspace.notices.Message(), "")
	c.See("Every box of")
}

func TestAFailedBackupIsShown(t *testing.T) {
	dir := uitest.SampleBook(t, 1)
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "catchword.db.backups"), nil, 0o644)) // a file in the folder's place
	c := newCurator(t, dir)
	c.awaitSurvey()
	c.clickBox(0, 0)
	for !strings.Contains(c.Screen(), "Saved, but not backed up") &&
		c.workspace.edits.Edition() < 100 { // backups follow edits in the background
		c.Write("nt")
		c.settle()
	}
	c.Tap("Saved, but not backed up")
	c.See("no backup of it could be made")
	c.Key("Esc")
	c.Key("Ctrl+W")
	c.See("not closed cleanly")
}

func TestNoKeyBelongsToAWindowManager(t *testing.T) {
	for _, e := range newCurator(t, "").Commands.Entries {
		for _, k := range e.Pressed {
			if k.With&keyboard.Alt != 0 && k.With != keyboard.Alt {
				t.Errorf("%s, for %q, may never reach the program", k, e.Text)
			}
		}
	}
}
