//go:build !headless

package ui

import (
	"image"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/transcribe"
	"catchword/ui/internal/uitest"
)

func transcribing(t *testing.T, pages int) (*curator, *transcribe.View) {
	c := atWork(t, pages)
	c.Tap("Lines")
	c.settle()
	return c, c.workspace.lines
}

func (c *curator) retype(text string) {
	c.Hit(keyboard.Ctrl, fyne.KeyA)
	c.Write(text)
}

func TestTranscribingByKeyboard(t *testing.T) {
	c, v := transcribing(t, 2)
	first := v.Work.Current()
	uitest.Equal(t, "open page", c.workspace.open.Page().Name, first.Page)
	c.retype("tn 10? Wa") // none of these is a command here
	c.Hit(keyboard.Alt, fyne.KeyS)
	c.Tap("ꝛ")
	c.Hit(0, fyne.KeyReturn)
	c.Hit(keyboard.Ctrl, fyne.KeyReturn)
	c.Hit(keyboard.Ctrl, fyne.KeyU)
	truths := c.transcribed()
	uitest.Equal(t, "transcriptions", len(truths), 1)
	uitest.Equal(t, "text", truths[0].Text, "tn 10? Waſꝛ")
	uitest.Equal(t, "box", truths[0].Rect, first.On)
	uitest.Equal(t, "labels", c.stored().Labels, 0)
	c.See("1 of 85 lines transcribed")
	c.See("✗ unusable")

	c.Hit(0, fyne.KeyUp)
	c.See("skipped")
	c.Hit(0, fyne.KeyUp)
	c.Hit(0, fyne.KeyUp)
	c.Write("!")
	c.Hit(0, fyne.KeyReturn)
	uitest.Equal(t, "text after going back", c.transcribed()[0].Text, "tn 10? Waſꝛ!")

	c.restart()
	c.Tap("Lines")
	c.settle()
	c.Hit(0, fyne.KeyUp)
	uitest.Equal(t, "line of the last sitting", c.workspace.lines.Editor.Text, "tn 10? Waſꝛ!")
}

func TestUndoTakesBackTypingAndThenTheLine(t *testing.T) {
	c, v := transcribing(t, 1)
	first := v.Work.Current()
	c.retype("first")
	c.Hit(0, fyne.KeyReturn)
	c.settle()
	c.Write("xyz")
	c.Hit(keyboard.Ctrl, fyne.KeyZ)
	uitest.Equal(t, "text", v.Editor.Text, v.Work.Current().OCR)
	uitest.Equal(t, "transcriptions", c.stored().Truths, 1)
	c.Hit(keyboard.Ctrl, fyne.KeyZ)
	c.Await("the undone line", func() bool { return v.Work.Current() == first })
	uitest.Equal(t, "transcriptions", c.stored().Truths, 0)
	uitest.Equal(t, "text to correct", v.Editor.Text, "first")
}

func TestAHalfTypedLineSurvivesClosing(t *testing.T) {
	c, v := transcribing(t, 2)
	c.Hit(0, fyne.KeyDown)
	line := *v.Work.Current()
	c.retype("half a li")
	c.restart()
	c.Hit(keyboard.Ctrl, fyne.Key2)
	c.settle()
	uitest.Equal(t, "same line", c.workspace.lines.Work.Current().Is(&line), true)
	c.Write("ne")
	c.Hit(0, fyne.KeyReturn)
	uitest.Equal(t, "text", c.transcribed()[0].Text, "half a line")
	c.restart()
	uitest.Equal(t, "drafts left", c.workspace.lines.Work.HasDrafts(), false)
}

func TestTheLineBeingTypedNeverMoves(t *testing.T) {
	c, v := transcribing(t, 2)
	c.Hit(0, fyne.KeyReturn)
	c.Write(" and")
	c.settle()
	line, text, at, next := v.Work.Current(), v.Editor.Text, v.Editor.Position(), *v.Work.Tasks[v.Work.At+1]
	c.Menu(settings.StrategyMenu, "Highest confidence")
	c.Hit(keyboard.Ctrl, fyne.KeyR)
	c.settle()
	c.awaitSurvey()
	uitest.Equal(t, "line", v.Work.Current(), line)
	uitest.Equal(t, "text", v.Editor.Text, text)
	uitest.Equal(t, "position", v.Editor.Position(), at)
	uitest.Equal(t, "the next line is the same", v.Work.Tasks[v.Work.At+1].Is(&next), false)
}

func TestAdjustingAndDrawingBoxes(t *testing.T) {
	c := atWork(t, 1)
	line := c.workspace.open.Page().OCR.Lines[c.fullLine()]
	c.clickBox(line.First, 0)
	c.Tap("Lines")
	c.settle()
	uitest.Equal(t, "line that was chosen in Pages", c.workspace.lines.Work.Current().OCR, line.Text)
	c.Hit(keyboard.Alt, fyne.KeyLeft)
	c.Key("Ctrl+B")
	c.Key("Alt+Down")
	c.Hit(0, fyne.KeyReturn)
	if got := c.transcribed()[0].Rect; got.Min.X >= line.Rect.Min.X || got.Max.Y <= line.Rect.Max.Y || got.Max.X != line.Rect.Max.X {
		t.Errorf("the box went from %v to %v", line.Rect, got)
	}

	drawn := image.Rect(100, 10, 600, 50)
	c.drag(drawn)
	c.Hit(0, fyne.KeyReturn)
	c.See("The line is empty")
	c.Write("Running head")
	c.Hit(0, fyne.KeyReturn)
	if got := c.transcribed()[0]; got.Text != "Running head" || !got.Rect.In(drawn.Inset(-8)) || !drawn.Inset(8).In(got.Rect) {
		t.Errorf("a line drawn at %v is stored as %+v", drawn, got)
	}
}

func TestAnEditThatFailsIsNotShownAsSaved(t *testing.T) {
	c, v := transcribing(t, 1)
	line := v.Work.Current()
	uitest.Check(t, c.workspace.collection.Close())
	c.retype("typed in vain")
	c.Hit(0, fyne.KeyReturn)
	c.See(session.NotSaved)
	c.Tap("Close")
	c.See("Last change not saved")
	uitest.Equal(t, "line", v.Work.Current(), line)
	uitest.Equal(t, "text", v.Editor.Text, "typed in vain")
	if screen := c.Screen(); strings.Contains(screen, "✓ done") || strings.Contains(screen, "All saved") {
		t.Errorf("the window shows: %s", screen)
	}
	c.Hit(keyboard.Ctrl, fyne.KeyQ)
	c.See("Typed text is not saved")
	c.Tap("Leave")
	if err := c.end(); err == nil || !strings.Contains(err.Error(), "drafts were not saved") {
		t.Errorf("the program ends with %v", err)
	}
}

func TestEditingThePalette(t *testing.T) {
	c, v := transcribing(t, 1)
	c.Tap("Edit palette…")
	c.retype("þ ctrl+t")
	c.Tap("Use this palette")
	c.See("Line 1: the key for þ must be")
	c.Canvas().FocusNext()
	c.retype("U+00FE shift+t")
	c.Tap("Use this palette")
	c.retype("e")
	c.Hit(keyboard.Alt|keyboard.Shift, fyne.KeyT)
	c.Hit(keyboard.Alt, fyne.KeyS)
	uitest.Equal(t, "text", v.Editor.Text, "eþ")
	c.restart()
	uitest.Equal(t, "remembered key", c.workspace.lines.Typed(keyboard.Parse("Alt+Shift+T")), "þ")
}

func TestTranscribeAllIncludesMissedPrint(t *testing.T) {
	dir := uitest.SampleBook(t, 2)
	file := filepath.Join(dir, "0002.hocr")
	hocr, err := os.ReadFile(file)
	uitest.Check(t, err)
	lines := regexp.MustCompile(`(?s)<span class=.ocr_line.*?</span>\s*</span>`).FindAllIndex(hocr, -1)
	gone := lines[len(lines)/2]
	uitest.Check(t, os.WriteFile(file, slices.Delete(hocr, gone[0], gone[1]), 0o644))
	c := newCurator(t, dir)
	c.awaitSurvey()
	c.workspace.pages.ChoosePage("0002")
	c.settle()
	c.Menu("Line", "Transcribe all of this page")
	if !slices.ContainsFunc(c.workspace.lines.Work.Tasks, func(task *app.LineTask) bool { return task.Line < 0 && task.On.Dx() > 500 }) {
		t.Error("the line that the OCR lacks is not among those to transcribe")
	}
}
