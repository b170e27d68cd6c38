//go:build !headless

package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/app"
	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
)

// hocrOf sets words on a grid. A word that starts with + fills two places.
func hocrOf(lines ...string) []byte {
	text := "<html><body><div class='ocr_page' title='bbox 0 0 1000 1000'>"
	for y, line := range lines {
		text += "<span class='ocr_line'>"
		x := 100
		for word := range strings.FieldsSeq(line) {
			word, wide := strings.CutPrefix(word, "+")
			width := map[bool]int{false: 100, true: 220}[wide]
			text += fmt.Sprintf("<span class='ocrx_word' title='bbox %d %d %d %d; x_wconf 90'>%s</span> ", x, 100+50*y, x+width, 130+50*y, word)
			x += width + 20
		}
		text += "</span>"
	}
	return []byte(text + "</div></body></html>")
}

// withTwoRuns is a curator on a page whose second run has a line more, and joins two words.
func withTwoRuns(t *testing.T) *curator {
	dir := t.TempDir()
	for run, lines := range map[string][]string{
		"ocr0": {"", "these words stand upon the line", "while other words follow after them"},
		"ocr1": {"a heading", "these words stand upon the line", "+whileother words follow after them"},
	} {
		uitest.Check(t, os.Mkdir(filepath.Join(dir, run), 0o777))
		uitest.Check(t, os.WriteFile(filepath.Join(dir, run, "1.hocr"), hocrOf(lines...), 0o666))
	}
	c := newCurator(t, dir)
	c.awaitSurvey()
	return c
}

// reread gives the open page another reading, as improving does when it ends.
func (c *curator) reread() {
	uitest.Check(c.TB, c.workspace.collection.KeepReading([]string{"1"}, "ocr1"))
	c.workspace.open.Outdate()
	c.workspace.open.Reread()
	c.See("heading")
}

func TestTypingGoesOnWhenThePageIsReadAgain(t *testing.T) {
	c := withTwoRuns(t)
	c.clickBox(2, 0)
	c.Key("Enter")
	c.Write("ſt")
	c.reread()
	c.Write("and")
	c.Key("Enter")
	uitest.Equal(t, "the word on that print", c.wordAt(4).Text, "ſtand")
	uitest.Equal(t, "what is stored", c.stored(), app.Counts{Corrections: 1})
}

func TestASelectionStaysOnItsPrint(t *testing.T) {
	c := withTwoRuns(t)
	c.clickBox(2, 0)
	c.reread()
	c.Key("N")
	uitest.Equal(t, "the word on that print", c.wordAt(4).State, app.WordNoise)
}

func TestWhatLostItsPlaceIsShown(t *testing.T) {
	c := withTwoRuns(t)
	c.clickBox(6, 0)
	c.Key("Enter")
	c.Write("whilst")
	c.Key("Enter")
	c.Key("Esc")
	c.settle()
	c.reread()
	c.See("Not all of your work is in the text")
	place := c.workspace.pages.Scan.Scene.Problems
	uitest.Equal(t, "the marks on the scan", fmt.Sprint(place), "[(100,200)-(200,230)]")
	c.Tap("List what lost its place…")
	c.See("Go to it")
	c.See("whilst")
	c.Key("Enter")
	c.Await("its place", func() bool { return c.workspace.selection.Drawn() == place[0] })
}

func TestAnImportSaysWhatItWouldDo(t *testing.T) {
	c := withTwoRuns(t)
	c.Menu("File/Import", "Transcriptions…")
	c.Key("Enter")
	c.Key("Enter")
	c.See("Choose a file or a folder")
	c.GivePath(filepath.Join(c.workspace.folder.Root(), "ocr0"))
	c.See("would take in 2 transcribed lines")
	c.See("machine's")
	c.Key("Enter")
	uitest.Equal(t, "lines after Enter", c.stored().Truths, 0)
	uitest.Equal(t, "open dialogs", len(c.Dialogs), 0)
}

func TestAcceptingALineReturnsToProofreading(t *testing.T) {
	c := proofreader(t)
	ws, pane := c.workspace, c.workspace.pages.Text
	c.Key("Enter")
	name, line := ws.open.Page().Name, ws.open.Page().OCR.Lines[ws.selection.Line()]
	next := 0
	for _, box := range pane.Doubtful() {
		if next < line.End {
			next = box
		}
	}
	c.Key("Shift+Enter")
	uitest.Equal(t, "the view", ws.view, session.InLines)
	c.Key("Enter")
	c.Await("the editor", pane.Editing)
	uitest.Equal(t, "the place", fmt.Sprint(ws.open.Page().Name, " ", ws.selection.Last()), fmt.Sprint(name, " ", next))
	uitest.Equal(t, "transcribed lines", c.stored().Truths, 1)
}

func TestADroppedWordIsFilledInWithinItsLine(t *testing.T) {
	dir := uitest.SampleBook(t, 2)
	path := filepath.Join(dir, "0002.hocr")
	data, err := os.ReadFile(path)
	uitest.Check(t, err)
	uitest.Check(t, os.WriteFile(path, []byte(strings.Replace(string(data), ">a</span>", "></span>", 1)), 0o666))
	c := newCurator(t, dir)
	c.awaitSurvey()
	c.workspace.pages.ChoosePage("0002")
	c.settle()
	before := len(c.workspace.open.Page().Gaps)
	for range 20 {
		c.Key("G")
		if gaps := c.workspace.open.Page().Gaps; len(gaps) > 0 && c.workspace.selection.Drawn() == gaps[0].Rect {
			break
		}
	}
	c.Key("Enter")
	c.Write("a")
	c.Key("Enter")
	c.See("in a")
	c.settle()
	uitest.Equal(t, "gaps filled", before-len(c.workspace.open.Page().Gaps), 1)
}

func TestATeamWorksInTheWindow(t *testing.T) {
	c := withTwoRuns(t)
	correct := func(box int, text string) {
		c.clickBox(box, 0)
		c.Key("Enter")
		c.Write(text)
		c.Key("Enter")
		c.Key("Esc")
		c.settle()
	}
	c.Menu("Team", "Assign the selected pages…")
	c.See("What is your name?")
	c.Write("Cleo")
	c.Key("Enter")
	c.See("Assign 1 page")
	c.Write("Anna")
	c.Key("Enter")
	c.See("assigned to Anna")
	c.Key("F2")
	handed := filepath.Join(t.TempDir(), "anna")
	c.GivePath(handed)
	c.See("Wrote 1 page for Anna")
	c.Tap("All pages")
	c.Tap("For Anna")
	correct(0, "mine")
	correct(1, "mine")

	anna, err := app.Open(t.Context(), handed, app.Options{Write: true})
	uitest.Check(t, err)
	p, err := anna.Page(t.Context(), "1")
	for box := 0; box < 3 && err == nil; box++ {
		p, err = anna.Correct(p, box, box+1, "hers")
	}
	uitest.Check(t, err)
	uitest.Check(t, anna.Close())

	c.Menu("Team", "Sync with a colleague…")
	c.GivePath(handed)
	c.See("disagree in 2 places")
	c.Key("F2")
	c.See("Conflict 1 of 2")
	c.See("Anna, ")
	c.See("Cleo, ")
	c.Write("1")
	c.See("Conflict 1 of 1")
	c.Write("2")
	c.See("All conflicts are settled")
	uitest.Equal(t, "the words", c.wordAt(0).Text+" "+c.wordAt(1).Text+" "+c.wordAt(2).Text, "mine hers hers")
}
