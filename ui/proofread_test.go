//go:build !headless

package ui

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
)

// proofreader is a curator with the OCR of some pages of a real book open.
func proofreader(t *testing.T) *curator {
	files, err := filepath.Glob(filepath.Join(corpus.Shared(t), "corpus/pages/glauanno/*.hocr"))
	uitest.Check(t, err)
	dir := t.TempDir()
	for _, path := range files[:6] {
		data, err := os.ReadFile(path)
		uitest.Check(t, err)
		uitest.Check(t, os.WriteFile(filepath.Join(dir, filepath.Base(path)), data, 0o666))
	}
	c := newCurator(t, dir)
	c.awaitSurvey()
	c.Await("doubtful words", func() bool { return len(c.workspace.pages.Text.Doubtful()) > 4 })
	return c
}

func (c *curator) wordAt(box int) app.Word {
	c.settle()
	return c.workspace.open.Page().WordAt(box)
}

func TestWordsAreCorrectedFromTheKeyboard(t *testing.T) {
	c := proofreader(t)
	ws, pane := c.workspace, c.workspace.pages.Text
	first := pane.Doubtful()[0]
	c.Key("Enter")
	uitest.Equal(t, "the edited box", ws.selection.Last(), first)
	c.Write("n1")
	c.Hit(fyne.KeyModifierAlt, fyne.KeyS)
	c.Key("Enter")
	second := ws.selection.Last()
	uitest.Equal(t, "the corrected word", c.wordAt(first).Text, "n1ſ")
	uitest.Equal(t, "labels from bare keys", c.stored().Labels, 0)
	c.See("n1ſ")

	c.Key("Enter")
	third := ws.selection.Last()
	uitest.Equal(t, "an unchanged word after Enter", c.wordAt(second).State, app.WordConfirmed)
	c.Key("Tab")
	uitest.Equal(t, "an unchanged word after Tab", c.wordAt(third).State, app.WordAsRead)

	for pane.Editing() && !pane.HasSuggestion(1) {
		c.Key("Tab")
	}
	suggested := ws.selection.Last()
	c.Key("Alt+1")
	uitest.Equal(t, "a word after Alt+1", c.wordAt(suggested).State, app.WordCorrected)
	c.Key("Ctrl+Z")
	c.Await("the undoing", func() bool { return c.wordAt(suggested).State == app.WordAsRead })
}

func TestProofreadingGoesOnWithTheNextPage(t *testing.T) {
	c := proofreader(t)
	pane, first := c.workspace.pages.Text, c.workspace.open.Page().Name
	c.Key("Enter")
	for pane.Editing() {
		c.Key("Tab")
	}
	c.Key("PgDn")
	c.Await("the editor on the next page", func() bool { return pane.Editing() && c.workspace.open.Page().Name != first })
	uitest.Equal(t, "the edited box", c.workspace.selection.Last(), pane.Doubtful()[0])
}

func TestWordsAreJoinedDeletedAndCopied(t *testing.T) {
	c := proofreader(t)
	ws := c.workspace
	line := ws.open.Page().OCR.Lines[c.fullLine()]
	box, boxes := line.First+1, ws.open.Page().OCR.Boxes
	ws.selection.Select(box)
	for _, key := range []string{"Enter", "Ctrl+J", "Down", "Backspace", "Down"} {
		c.Key(key)
	}
	c.Write("dropped")
	c.Key("Esc")
	uitest.Equal(t, "the word after the joined ones", c.wordAt(box+2).State, app.WordDeleted)
	ws.selection.Select(session.Span(box, box+4)...)
	c.Key("Ctrl+C")
	uitest.Equal(t, "the clipboard", c.app.Clipboard().Content(), boxes[box].Text+boxes[box+1].Text+" "+boxes[box+3].Text)

	c.Key("Shift+Enter")
	c.settle()
	if got := ws.lines.Editor.Text; !strings.Contains(got, boxes[box].Text+boxes[box+1].Text+" "+boxes[box+3].Text) {
		t.Errorf("the line to transcribe is %q", got)
	}
}

func TestATypedWordSurvivesLeavingIt(t *testing.T) {
	c := proofreader(t)
	for i, leave := range []func(){func() { c.Key("PgDn") }, func() { c.Key("Ctrl+3") }, c.restart} {
		c.Key("Ctrl+1")
		c.workspace.selection.Select(c.workspace.open.Page().OCR.Lines[c.fullLine()].First + i)
		c.Key("Enter")
		c.Write("kept")
		leave()
		c.settle()
		uitest.Equal(t, "corrections", c.stored().Corrections, i+1)
	}
}

func TestMisreadingsAreAcceptedOnASheet(t *testing.T) {
	c := proofreader(t)
	groups, _, err := c.workspace.collection.Misreadings(t.Context(), 1, nil)
	uitest.Check(t, err)
	places := groups[0].Places
	c.Key("S")
	c.See("suspected misreading")
	c.Key("F2")
	c.Key("Enter")
	c.See(places[0].Suggestion)
	c.Write(" ")
	c.Key("Enter")
	uitest.Equal(t, "corrections", c.stored().Corrections, len(places)-1)
	c.Key("Esc")

	// The place that was unticked is corrected by hand, after the others are taken back.
	c.Key("Ctrl+Z")
	uitest.Equal(t, "corrections after Undo", c.stored().Corrections, 0)
	c.workspace.pages.ChoosePage(places[0].Page)
	c.settle()
	c.workspace.selection.Select(places[0].Box)
	c.Key("Enter")
	c.Write(places[0].Suggestion)
	c.Key("Enter")
	c.See("like it.")
	c.Key("F2")
	c.Key("Enter")
	if got := c.stored().Corrections; got < 2 {
		t.Errorf("the sheet left %d corrections", got)
	}
}

func TestEntriesAreFoundRevisitedAndDeleted(t *testing.T) {
	c := proofreader(t)
	ws := c.workspace
	name, first := ws.open.Page().Name, ws.pages.Text.Doubtful()[0]
	c.Key("Enter")
	for _, text := range []string{"Eſel", "Ochſe"} {
		c.Write(text)
		c.Key("Enter")
	}
	c.Key("PgDn")
	c.settle()
	find := func(search string) {
		c.Key("Ctrl+L")
		c.See("1 to 2 of 2")
		c.Write(search)
		c.See("1 to 1 of 1")
	}
	find("esel")
	c.Key("Enter")
	c.Await("the entry's word", func() bool { return ws.open.Page().Name == name && slices.Equal(ws.selection.Boxes(), []int{first}) })
	find("ochse")
	c.Tap("Delete")
	uitest.Equal(t, "corrections", c.stored().Corrections, 1)
}

// BenchmarkProofreadNewspaper reports how long the window's thread takes over a key, on a page of 10,000 words.
// The page is the words of real pages, set in ten columns.
func BenchmarkProofreadNewspaper(b *testing.B) {
	entries, err := corpus.Pages(corpus.Shared(b))
	uitest.Check(b, err)
	var page strings.Builder
	page.WriteString("<html><body><div class='ocr_page' title='bbox 0 0 8000 4000'>")
	for i, n := 0, 0; n < 10_000; i++ {
		p, err := entries[i].Read()
		uitest.Check(b, err)
		for _, w := range p.Boxes[:min(len(p.Boxes)/8*8, 10_000-n)] {
			x, y := n/1000*800+n%8*95, n%1000/8*30
			if n%8 == 0 {
				fmt.Fprintf(&page, "<span class='ocr_line' title='bbox %d %d %d %d'>", x, y, x+750, y+22)
			}
			fmt.Fprintf(&page, "<span class='ocrx_word' title='bbox %d %d %d %d; x_wconf %.0f'>%s</span> ",
				x, y, x+85, y+22, 100*w.Confidence, html.EscapeString(w.Text))
			n++
			if n%8 == 0 {
				page.WriteString("</span>")
			}
		}
	}
	dir := b.TempDir()
	uitest.Check(b, os.WriteFile(filepath.Join(dir, "1.hocr"), []byte(page.String()+"</div></body></html>"), 0o666))
	c := newCurator(b, dir)
	c.awaitSurvey()
	uitest.Equal(b, "words", c.workspace.open.Page().Words(), 10_000)
	c.Key("Enter")
	c.Await("the editor", c.workspace.pages.Text.Editing)
	spent := map[string][]time.Duration{}
	timed := func(what string, press func()) {
		began := time.Now()
		press()
		spent[what] = append(spent[what], time.Since(began))
	}
	for b.Loop() {
		timed("tab", func() { c.Key("Tab") })
		timed("type", func() { c.Write("x") })
		timed("enter", func() { c.Key("Enter") })
		c.settle()
	}
	for what, all := range spent {
		slices.Sort(all)
		b.ReportMetric(all[len(all)/2].Seconds()*1000, "ms-"+what)
		b.ReportMetric(all[len(all)-1].Seconds()*1000, "ms-"+what+"-worst")
	}
}
