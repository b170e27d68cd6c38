//go:build !headless

package ui

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"catchword/app"
	"catchword/engine/page"
	"catchword/overlay"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/uitest"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

func TestOpensOnTheWorstPageWithBoxesOn(t *testing.T) {
	c := atWork(t, 3)
	d := c.workspace
	uitest.Equal(t, "pages", len(d.list.Pages()), 3)
	for _, s := range d.list.Pages() {
		if s.Accuracy < d.open.Page().Accuracy {
			t.Errorf("%s is worse than the open page", s.Name)
		}
	}
	uitest.Equal(t, "layers", d.pages.Scan.Scene.Layers, overlay.Boxes|overlay.Missed)
	uitest.Equal(t, "dialogs", len(c.Dialogs), 0)
	c.See(wording.Percent(d.open.Page().Accuracy) + " likely")
}

func TestTheWorstPageIsOpenedEvenIfItIsFoundWhileAnotherIsRead(t *testing.T) {
	c := atWork(t, 2)
	d := c.workspace
	d.open.GoTo(d.list.Pages()[1].Name, nil)
	d.list.Resort()
	c.settle()
	uitest.Equal(t, "open page", d.open.Page().Name, d.list.Pages()[0].Name)
}

func TestLabelsAndUndoSurviveARestart(t *testing.T) {
	c := atWork(t, 2)
	c.Hit(0, fyne.KeyPageDown)
	c.settle()
	name, box := c.workspace.open.Page().Name, c.workspace.open.Page().OCR.Lines[c.fullLine()].First+1
	c.Write("++")
	view := c.workspace.scan().View
	c.clickBox(box, 0)
	c.Write("N")
	c.See("Noise, by your label")
	c.See("1 new label")
	uitest.Equal(t, "view after the edit", c.workspace.scan().View, view)
	uitest.Equal(t, "source of the drawn verdict", c.workspace.scan().Scene.Verdicts[box].Source, page.Curator)

	c.restart()
	uitest.Equal(t, "page after a restart", c.workspace.open.Page().Name, name)
	uitest.Equal(t, "label after a restart", c.workspace.open.Page().Verdicts[box].Label, page.Noise)
	c.Hit(0, fyne.KeyPageUp)
	c.Hit(keyboard.Ctrl, fyne.KeyZ)
	uitest.Equal(t, "labels after Undo", c.stored().Labels, 0)
	uitest.Equal(t, "page after Undo", c.workspace.open.Page().Name, name)
	uitest.Equal(t, "source after Undo", c.workspace.open.Page().Verdicts[box].Source, page.Model)
	c.Hit(keyboard.Ctrl|keyboard.Shift, fyne.KeyZ)
	uitest.Equal(t, "labels after Redo", c.stored().Noise, 1)
	c.clickBox(box, 0)
	c.Hit(0, fyne.KeyBackspace)
	uitest.Equal(t, "labels after Backspace", c.stored().Labels, 0)
}

func TestQuickKeysAreStoredInOrder(t *testing.T) {
	c := atWork(t, 1)
	first := c.workspace.open.Page().OCR.Lines[c.fullLine()].First
	c.clickBox(first, 0)
	c.Write("ntn")
	c.Hit(0, fyne.KeyRight)
	c.Write("nt")
	c.restart() // at once: what was pressed must be stored all the same
	v := c.workspace.open.Page().Verdicts
	uitest.Equal(t, "first box", [2]any{v[first].Label, v[first].Source}, [2]any{page.Noise, page.Curator})
	uitest.Equal(t, "second box", [2]any{v[first+1].Label, v[first+1].Source}, [2]any{page.Text, page.Curator})
}

func TestSelecting(t *testing.T) {
	c := atWork(t, 1)
	d := c.workspace
	line := d.open.Page().OCR.Lines[c.fullLine()]
	c.clickBox(line.First, 0)
	c.clickBox(line.First+2, keyboard.Shift)
	c.See("2 BOXES SELECTED")
	c.clickBox(line.First, keyboard.Shift)
	c.Hit(0, fyne.KeyLeft)
	uitest.Equal(t, "box after Left", d.selection.Last(), line.First+1)
	c.drag(line.Rect)
	if !slices.Equal(d.selection.Boxes(), session.Span(line.First, line.End)) {
		t.Errorf("dragging over a line selects %v", d.selection.Boxes())
	}
	c.Tap("Text")
	uitest.Equal(t, "labels", c.stored().Labels, line.End-line.First)
	c.Hit(keyboard.Ctrl, fyne.KeyA)
	uitest.Equal(t, "boxes after Ctrl+A", len(d.selection.Boxes()), len(d.open.Page().OCR.Boxes))
	c.Hit(0, fyne.KeyEscape)
	uitest.Equal(t, "boxes after Esc", len(d.selection.Boxes()), 0)

	c.Key("5")                                // without the text, Tab leaves misread words out
	d.open.Page().DoubtfulBoxes = []int{3, 8} // whatever the model thinks
	for _, step := range []struct {
		with fyne.KeyModifier
		want int
	}{{0, 3}, {0, 8}, {0, 3}, {keyboard.Shift, 8}, {keyboard.Shift, 3}} {
		c.Hit(step.with, fyne.KeyTab)
		uitest.Equal(t, "box after Tab", d.selection.Last(), step.want)
	}
}

func TestHoverShowsTextAndConfidence(t *testing.T) {
	c := atWork(t, 1)
	b := c.workspace.open.Page().OCR.Boxes[c.workspace.open.Page().OCR.Lines[c.fullLine()].First+1]
	c.workspace.scan().MouseMoved(&desktop.MouseEvent{PointEvent: c.onScan(middle(b.Rect))})
	c.See("“" + b.Text + "”")
	c.See("confidence " + wording.Percent(b.Confidence))
}

func TestZoomPanAndLayers(t *testing.T) {
	c := atWork(t, 1)
	scan := c.workspace.scan()
	fit := scan.View
	c.Write("+++")
	pointer := fyne.NewPos(300, 200)
	under := scan.ToPage(pointer)
	c.Held = keyboard.Ctrl
	scan.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: pointer}, Scrolled: fyne.Delta{DY: widgets.WheelNotch}})
	c.Held = 0
	if moved := scan.ToPage(pointer).Sub(under); scan.View.Scale < 2.4*fit.Scale || !moved.In(image.Rect(-1, -1, 2, 2)) {
		t.Errorf("zooming at the pointer moved the page by %v, at scale %v", moved, scan.View.Scale/fit.Scale)
	}
	scan.MouseDown(&desktop.MouseEvent{Button: desktop.MouseButtonTertiary})
	scan.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DY: -40}})
	scan.DragEnd()
	if moved := scan.ToPage(pointer.AddXY(0, -40)).Sub(under); !moved.In(image.Rect(-1, -1, 2, 2)) {
		t.Errorf("the page slipped by %v under the middle button", moved)
	}
	c.Write("0")
	uitest.Equal(t, "view after 0", scan.View, fit)

	c.Write("21")
	c.Tap("4  Columns")
	want := overlay.Heatmap | overlay.Missed | overlay.Columns
	uitest.Equal(t, "layers", scan.Scene.Layers, want)
	c.Keys.KeyDown(&fyne.KeyEvent{Name: fyne.KeySpace})
	c.Hit(0, fyne.KeySpace) // the key repeats
	uitest.Equal(t, "layers with Space held", scan.Scene.Layers, 0)
	c.Keys.KeyUp(&fyne.KeyEvent{Name: fyne.KeySpace})
	uitest.Equal(t, "layers after Space", scan.Scene.Layers, want)
	c.restart()
	uitest.Equal(t, "layers after a restart", c.settings.Layers(), want)
}

func TestSearchTakesTheKeysAndFindsWords(t *testing.T) {
	c := atWork(t, 3)
	d := c.workspace
	c.clickBox(0, 0)
	c.Hit(keyboard.Ctrl, fyne.KeyF)
	c.Write("ntntnt")
	c.See("No page matches")
	uitest.Equal(t, "labels from typing a search", c.stored().Labels, 0)
	c.Tap("Show all pages")
	c.settle()
	uitest.Equal(t, "pages", len(d.list.Pages()), 3)

	word := d.open.Page().OCR.Boxes[slices.IndexFunc(d.open.Page().OCR.Boxes, func(b page.Box) bool {
		return len(b.Text) > 5 && strings.Trim(b.Text, "abcdefghijklmnopqrstuvwxyz") == ""
	})].Text
	c.Hit(keyboard.Ctrl, fyne.KeyF)
	c.Write(word)
	c.settle()
	if box := d.selection.Last(); box < 0 || !strings.Contains(strings.ToLower(d.open.Page().OCR.Boxes[box].Text), word) {
		t.Errorf("searching for %q selects %v", word, d.selection.Boxes())
	}
}

func TestTheListKeepsItsPagesWhileTheyAreLabelled(t *testing.T) {
	c := atWork(t, 3)
	c.Tap("Unreviewed")
	c.settle()
	c.Write("c")
	uitest.Equal(t, "labels", c.stored().Labels, len(c.workspace.open.Page().OCR.Boxes))
	c.workspace.list.Relist()
	c.settle()
	uitest.Equal(t, "place in the list", c.workspace.list.Place(), 0)
	c.Tap("Worst first")
	c.Tap("Page order")
	c.settle()
	uitest.Equal(t, "unreviewed pages", len(c.workspace.list.Pages()), 2)
	c.Hit(keyboard.Ctrl, fyne.KeyZ)
	uitest.Equal(t, "labels after one Undo", c.stored().Labels, 0)
}

func TestReviewTakesOneKeyForEachBox(t *testing.T) {
	c := atWork(t, 2)
	d := c.workspace
	c.Write("r")
	c.See("1 of 40")
	for i, key := range "tnt" {
		c.settle()
		asked := d.pages.Review.Queue[i]
		uitest.Equal(t, "box in turn", [2]any{d.open.Page().Name, d.selection.Last()}, [2]any{asked.Page, asked.Box})
		if on := d.scan().View.ToScreen(d.open.Page().Picture.Box(asked.Box)); !on.In(image.Rectangle{Max: d.scan().View.Size}) {
			t.Errorf("the box is at %v, out of view", on)
		}
		c.Write(string(key))
	}
	uitest.Equal(t, "labels", c.stored().Labels, 3)
	c.Hit(keyboard.Ctrl, fyne.KeyZ)
	c.See("3 of 40")
	for d.View() == session.InReview {
		c.Hit(0, fyne.KeyTab)
	}
	c.See("You labelled 2 of its 40 boxes")
	c.Hit(0, fyne.KeyReturn)
	c.See("1 of 40")
	c.See("Retrained on 2 labels")
}

func TestRetrainChangesTheOverlayAndCanBeTakenBack(t *testing.T) {
	c := atWork(t, 10)
	d := c.workspace
	c.Hit(keyboard.Ctrl, fyne.KeyR)
	c.See("nothing to learn from yet")
	c.Hit(0, fyne.KeyEscape)

	for _, name := range []string{"0003", "0006", "0007", "0009"} {
		d.open.GoTo(name, nil)
		c.settle()
		c.drag(d.open.Page().OCR.Lines[0].Rect) // the running head
		c.Write("n")
		c.settle()
	}
	d.open.GoTo("0008", nil)
	pText := func() float64 { c.settle(); return d.pages.Scan.Scene.Verdicts[1].PText }
	before := pText()
	c.Hit(keyboard.Ctrl, fyne.KeyR)
	if after := pText(); after >= 0.5 || before < 0.5 {
		t.Errorf("p(text) of another page's running head went from %v to %v", before, after)
	}
	c.Tap("Model")
	c.See("the new model is kept")
	c.Tap("The shipped model")
	uitest.Equal(t, "p(text) by the shipped model", pText(), before)
}

func TestOverviewLeadsToItsPages(t *testing.T) {
	c := atWork(t, 10)
	d := c.workspace
	c.Tap("Overview")
	c.settle()
	commonest := d.overview.Sum.Problems[0]
	c.Tap(wording.Capital(commonest.Kind.String()))
	c.settle()
	uitest.Equal(t, "view", d.View(), session.InPages)
	uitest.Equal(t, "pages with the problem", len(d.list.Pages()), commonest.Pages)
	problem := slices.IndexFunc(d.open.Page().Problems, func(p app.Problem) bool { return p.Kind == commonest.Kind })
	c.Tap(commonest.Kind.String())
	if problem < 0 || d.selection.Problem() != problem || !slices.Equal(d.scan().Scene.Problems, d.open.Page().Problems[problem].Where) {
		t.Errorf("problem %d of %s is not highlighted", problem, d.open.Page().Name)
	}

	c.Hit(keyboard.Ctrl, fyne.Key3)
	bars := 0
	for _, s := range d.overview.Drawing.Pen.Spots {
		if strings.Contains(s.Tip, " at ") && strings.HasSuffix(s.Tip, "%") {
			s.Tap()
			c.settle()
			uitest.Equal(t, "pages of a bar", wording.Count(len(d.list.Pages()), "page")+" at "+session.BandName(*d.list.Query().Band), s.Tip)
			bars += len(d.list.Pages())
		}
	}
	uitest.Equal(t, "pages in all bars", bars, 10-d.overview.Sum.Blank)
}

func TestBadPagesStayInTheList(t *testing.T) {
	dir := uitest.SampleBook(t, 2)
	files, err := filepath.Glob(filepath.Join(dir, "*"))
	uitest.Check(t, err)
	isOCR := func(path string) bool { return filepath.Ext(path) == ".hocr" }
	uitest.Check(t, os.Remove(files[slices.IndexFunc(files[:2], isOCR)]))
	uitest.Check(t, os.Remove(files[2+slices.IndexFunc(files[2:], func(path string) bool { return !isOCR(path) })]))
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "empty.hocr"), nil, 0o644))
	c := newCurator(t, dir)
	c.awaitSurvey()
	c.Menu(settings.OrderMenu, "Page order")
	c.settle()
	for _, want := range []string{"no OCR yet", "No scan was found", "This page could not be read"} {
		c.See(want)
		c.Hit(keyboard.Ctrl, fyne.KeyA)
		c.Hit(0, fyne.KeyTab)
		c.Hit(0, fyne.KeyDown)
		c.Hit(0, fyne.KeyPageDown)
	}
}
