//go:build !headless

package ui

import (
	"image"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"catchword/app"
)

func transcribing(t *testing.T, pages int) (*curator, *linesView) {
	c := atWork(t, pages)
	c.tap("Lines")
	c.settle()
	return c, c.desk.lines
}

func (c *curator) retype(text string) {
	c.hit(ctrl, fyne.KeyA)
	c.write(text)
}

func TestTranscribingByKeyboard(t *testing.T) {
	c, v := transcribing(t, 2)
	first := v.current()
	equal(t, "open page", c.desk.sheet.Name, first.Page)
	c.retype("tn 10? Wa") // none of these is a command here
	c.hit(alt, fyne.KeyS)
	c.tap("ꝛ")
	c.hit(0, fyne.KeyReturn)
	c.hit(ctrl, fyne.KeyReturn)
	c.hit(ctrl, fyne.KeyU)
	truths := c.transcribed()
	equal(t, "transcriptions", len(truths), 1)
	equal(t, "text", truths[0].Text, "tn 10? Waſꝛ")
	equal(t, "box", truths[0].Rect, first.On)
	equal(t, "labels", c.stored().Labels, 0)
	c.see("1 of 85 lines transcribed")
	c.see("✗ unusable")

	c.hit(0, fyne.KeyUp)
	c.see("skipped")
	c.hit(0, fyne.KeyUp)
	c.hit(0, fyne.KeyUp)
	c.write("!")
	c.hit(0, fyne.KeyReturn)
	equal(t, "text after going back", c.transcribed()[0].Text, "tn 10? Waſꝛ!")

	c.restart()
	c.tap("Lines")
	c.settle()
	c.hit(0, fyne.KeyUp)
	equal(t, "line of the last sitting", c.desk.lines.editor.text, "tn 10? Waſꝛ!")
}

func TestUndoTakesBackTypingAndThenTheLine(t *testing.T) {
	c, v := transcribing(t, 1)
	first := v.current()
	c.retype("first")
	c.hit(0, fyne.KeyReturn)
	c.settle()
	c.write("xyz")
	c.hit(ctrl, fyne.KeyZ)
	equal(t, "text", v.editor.text, v.current().OCR)
	equal(t, "transcriptions", c.stored().Truths, 1)
	c.hit(ctrl, fyne.KeyZ)
	c.await("the undone line", func() bool { return v.current() == first })
	equal(t, "transcriptions", c.stored().Truths, 0)
	equal(t, "text to correct", v.editor.text, "first")
}

func TestAHalfTypedLineSurvivesClosing(t *testing.T) {
	c, v := transcribing(t, 2)
	c.hit(0, fyne.KeyDown)
	line := *v.current()
	c.retype("half a li")
	c.restart()
	c.hit(ctrl, fyne.Key2)
	c.settle()
	equal(t, "same line", c.desk.lines.current().is(&line), true)
	c.write("ne")
	c.hit(0, fyne.KeyReturn)
	equal(t, "text", c.transcribed()[0].Text, "half a line")
	c.restart()
	equal(t, "drafts left", c.desk.lines.hasDrafts(), false)
}

func TestTheLineBeingTypedNeverMoves(t *testing.T) {
	c, v := transcribing(t, 2)
	c.hit(0, fyne.KeyReturn)
	c.write(" and")
	c.settle()
	line, text, at, next := v.current(), v.editor.text, v.editor.Position(), *v.items[v.at+1]
	c.menu(strategyMenu, "Highest confidence")
	c.hit(ctrl, fyne.KeyR)
	c.settle()
	c.awaitSurvey()
	equal(t, "line", v.current(), line)
	equal(t, "text", v.editor.text, text)
	equal(t, "position", v.editor.Position(), at)
	equal(t, "the next line is the same", v.items[v.at+1].is(&next), false)
}

func TestAdjustingAndDrawingBoxes(t *testing.T) {
	c := atWork(t, 1)
	line := c.desk.sheet.OCR.Lines[c.fullLine()]
	c.clickBox(line.First, 0)
	c.tap("Lines")
	c.settle()
	equal(t, "line that was chosen in Pages", c.desk.lines.current().OCR, line.Text)
	c.hit(alt, fyne.KeyLeft)
	c.hit(alt|shift, fyne.KeyDown)
	c.hit(0, fyne.KeyReturn)
	if got := c.transcribed()[0].Rect; got.Min.X >= line.Rect.Min.X || got.Max.Y <= line.Rect.Max.Y || got.Max.X != line.Rect.Max.X {
		t.Errorf("the box went from %v to %v", line.Rect, got)
	}

	drawn := image.Rect(100, 10, 600, 50)
	c.drag(drawn)
	c.hit(0, fyne.KeyReturn)
	c.see("The line is empty")
	c.write("Running head")
	c.hit(0, fyne.KeyReturn)
	if got := c.transcribed()[0]; got.Text != "Running head" || !got.Rect.In(drawn.Inset(-8)) || !drawn.Inset(8).In(got.Rect) {
		t.Errorf("a line drawn at %v is stored as %+v", drawn, got)
	}
}

func TestAnEditThatFailsIsNotShownAsSaved(t *testing.T) {
	c, v := transcribing(t, 1)
	line := v.current()
	check(t, c.desk.collection.Close())
	c.retype("typed in vain")
	c.hit(0, fyne.KeyReturn)
	c.see(notSaved)
	c.tap("Close")
	c.see("Last change not saved")
	equal(t, "line", v.current(), line)
	equal(t, "text", v.editor.text, "typed in vain")
	if screen := c.screen(); strings.Contains(screen, "✓ done") || strings.Contains(screen, "All saved") {
		t.Errorf("the window shows: %s", screen)
	}
	c.hit(ctrl, fyne.KeyQ)
	c.see("Typed text is not saved")
}

func TestEditingThePalette(t *testing.T) {
	c, v := transcribing(t, 1)
	c.tap("Edit palette…")
	c.retype("þ ctrl+t")
	c.tap("Use this palette")
	c.see("Line 1: the key for þ must be")
	c.Canvas().FocusNext()
	c.retype("U+00FE shift+t")
	c.tap("Use this palette")
	c.retype("e")
	c.hit(alt|shift, fyne.KeyT)
	c.hit(alt, fyne.KeyS)
	equal(t, "text", v.editor.text, "eþ")
	equal(t, "remembered palette", len(c.storedPalette()), 1)
}

func TestParsePalette(t *testing.T) {
	if p, err := parsePalette(defaultPalette); err != nil || p.typedBy(key{name: fyne.KeyE, with: alt}) != "\u0364" {
		t.Errorf("the default palette gives %v, %v", p, err)
	}
	for text, want := range map[string]string{"ſ s\n\nß S": "line 3: Alt+S already types ſ", "U+D800": "not the number", "U+zz": "not the number", "ſ é": "must be a letter"} {
		if _, err := parsePalette(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestEditorWorksByCharactersAndWords(t *testing.T) {
	e := newLineEditor(newCurator(t, "").window, func() {})
	e.Resize(fyne.NewSize(400, 40))
	e.load("vnd fu\u0364r das Waſſer", []string{"vnd", "das"})
	for _, step := range []struct {
		name string
		do   func()
		want string
	}{
		{"Tab selects the first doubtful word", func() { e.selectDoubtful(1); e.insert("und") }, "und fu\u0364r das Waſſer"},
		{"a letter and its mark are one character", func() { e.step(1, true, false); e.step(-1, false, false); e.erase(-1, false) }, "und fr das Waſſer"},
		{"Shift+Tab goes round", func() { e.selectDoubtful(-1); e.insert("a\nb") }, "und fr a b Waſſer"},
		{"Ctrl+Delete takes a word", func() { e.erase(1, true) }, "und fr a b"},
		{"undo", func() { e.undo(); e.undo() }, "und fr das Waſſer"},
		{"redo", func() { e.redo() }, "und fr a b Waſſer"},
		{"a click sets the caret", func() { e.moveTo(e.stopAt(e.xOf(3)+1), false); e.insert(",") }, "und, fr a b Waſſer"},
		{"cut and paste", func() {
			e.edit(fyne.KeyHome, false, true)
			e.shortcut(&fyne.ShortcutCut{})
			e.edit(fyne.KeyEnd, false, false)
			e.shortcut(&fyne.ShortcutPaste{})
		}, " fr a b Waſſerund,"},
	} {
		step.do()
		equal(t, step.name, e.text, step.want)
	}
}

func TestTheCaretStaysInViewInAVeryLongLine(t *testing.T) {
	e := newLineEditor(newCurator(t, "").window, func() {})
	e.Resize(fyne.NewSize(400, 40))
	e.load("The firſt"+strings.Repeat(" and so on", 40)+" to the laſt", nil)
	shown := func() string { return e.pen.texts.all[0].Text }
	equal(t, "the end is shown", strings.HasSuffix(shown(), "to the laſt"), true)
	equal(t, "a click at the caret", e.stopAt(e.xOf(e.caret)), len(e.text))
	e.edit(fyne.KeyHome, false, false)
	equal(t, "the start is shown", strings.HasPrefix(shown(), "The firſt"), true)
}

func TestRankingKeepsWhatWasTouched(t *testing.T) {
	lines := func(numbers ...int) (fresh []app.QueuedLine) {
		for _, n := range numbers {
			fresh = append(fresh, app.QueuedLine{Page: "p", Line: n})
		}
		return fresh
	}
	var q lineQueue
	order := func(want ...int) {
		t.Helper()
		var got []int
		for _, item := range q.items {
			got = append(got, item.Line)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("the queue is %v, want %v", got, want)
		}
	}
	q.rank(lines(1, 2, 3, 4), false)
	q.items[2].draft = true
	q.rank(lines(9, 3, 1, 8), false)
	order(1, 3, 9, 8)
	q.rank(lines(7), true)
	order(3, 7)

	q.items[0].settled, q.items[0].state, q.at = true, app.Skipped, 2
	q.rank(lines(3), false)
	order(7, 3)
	equal(t, "line in hand", q.current().Line, 3)
}
