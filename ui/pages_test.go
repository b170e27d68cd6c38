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
)

func TestOpensOnTheWorstPageWithBoxesOn(t *testing.T) {
	c := atWork(t, 3)
	d := c.desk
	equal(t, "pages", len(d.list), 3)
	for _, s := range d.list {
		if s.Accuracy < d.sheet.Accuracy {
			t.Errorf("%s is worse than the open page", s.Name)
		}
	}
	equal(t, "layers", d.pages.scan.scene.Layers, overlay.Boxes|overlay.Missed)
	equal(t, "dialogs", len(c.dialogs), 0)
	c.see(percent(d.sheet.Accuracy) + " likely")
}

func TestTheWorstPageIsOpenedEvenIfItIsFoundWhileAnotherIsRead(t *testing.T) {
	c := atWork(t, 2)
	d := c.desk
	d.goTo(d.list[1].Name, nil)
	d.listed(false)
	c.settle()
	equal(t, "open page", d.sheet.Name, d.list[0].Name)
}

func TestLabelsAndUndoSurviveARestart(t *testing.T) {
	c := atWork(t, 2)
	c.hit(0, fyne.KeyPageDown)
	c.settle()
	name, box := c.desk.sheet.Name, c.desk.sheet.OCR.Lines[c.fullLine()].First+1
	c.write("++")
	view := c.desk.scan().view
	c.clickBox(box, 0)
	c.write("N")
	c.see("Noise, by your label")
	c.see("1 new label")
	equal(t, "view after the edit", c.desk.scan().view, view)
	equal(t, "source of the drawn verdict", c.desk.scan().scene.Verdicts[box].Source, page.Curator)

	c.restart()
	equal(t, "page after a restart", c.desk.sheet.Name, name)
	equal(t, "label after a restart", c.desk.sheet.Verdicts[box].Label, page.Noise)
	c.hit(0, fyne.KeyPageUp)
	c.hit(ctrl, fyne.KeyZ)
	equal(t, "labels after Undo", c.stored().Labels, 0)
	equal(t, "page after Undo", c.desk.sheet.Name, name)
	equal(t, "source after Undo", c.desk.sheet.Verdicts[box].Source, page.Model)
	c.hit(ctrl|shift, fyne.KeyZ)
	equal(t, "labels after Redo", c.stored().Noise, 1)
	c.clickBox(box, 0)
	c.hit(0, fyne.KeyBackspace)
	equal(t, "labels after Backspace", c.stored().Labels, 0)
}

func TestQuickKeysAreStoredInOrder(t *testing.T) {
	c := atWork(t, 1)
	first := c.desk.sheet.OCR.Lines[c.fullLine()].First
	c.clickBox(first, 0)
	c.write("ntn")
	c.hit(0, fyne.KeyRight)
	c.write("nt")
	c.restart() // at once: what was pressed must be stored all the same
	v := c.desk.sheet.Verdicts
	equal(t, "first box", [2]any{v[first].Label, v[first].Source}, [2]any{page.Noise, page.Curator})
	equal(t, "second box", [2]any{v[first+1].Label, v[first+1].Source}, [2]any{page.Text, page.Curator})
}

func TestSelecting(t *testing.T) {
	c := atWork(t, 1)
	d := c.desk
	line := d.sheet.OCR.Lines[c.fullLine()]
	c.clickBox(line.First, 0)
	c.clickBox(line.First+2, shift)
	c.see("2 BOXES SELECTED")
	c.clickBox(line.First, shift)
	c.hit(0, fyne.KeyLeft)
	equal(t, "box after Left", d.lastSelected(), line.First+1)
	c.drag(line.Rect)
	if !slices.Equal(d.selected, span(line.First, line.End)) {
		t.Errorf("dragging over a line selects %v", d.selected)
	}
	c.tap("Text")
	equal(t, "labels", c.stored().Labels, line.End-line.First)
	c.hit(ctrl, fyne.KeyA)
	equal(t, "boxes after Ctrl+A", len(d.selected), len(d.sheet.OCR.Boxes))
	c.hit(0, fyne.KeyEscape)
	equal(t, "boxes after Esc", len(d.selected), 0)

	d.sheet.doubtful = []int{3, 8} // whatever the model thinks
	for _, step := range []struct {
		with fyne.KeyModifier
		want int
	}{{0, 3}, {0, 8}, {0, 3}, {shift, 8}, {shift, 3}} {
		c.hit(step.with, fyne.KeyTab)
		equal(t, "box after Tab", d.lastSelected(), step.want)
	}
}

func TestHoverShowsTextAndConfidence(t *testing.T) {
	c := atWork(t, 1)
	b := c.desk.sheet.OCR.Boxes[c.desk.sheet.OCR.Lines[c.fullLine()].First+1]
	c.desk.scan().MouseMoved(&desktop.MouseEvent{PointEvent: c.onScan(middle(b.Rect))})
	c.see("“" + b.Text + "”")
	c.see("confidence " + percent(b.Confidence))
}

func TestZoomPanAndLayers(t *testing.T) {
	c := atWork(t, 1)
	scan := c.desk.scan()
	fit := scan.view
	c.write("+++")
	pointer := fyne.NewPos(300, 200)
	under := scan.toPage(pointer)
	c.held = ctrl
	scan.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: pointer}, Scrolled: fyne.Delta{DY: wheelNotch}})
	c.held = 0
	if moved := scan.toPage(pointer).Sub(under); scan.view.Scale < 2.4*fit.Scale || !moved.In(image.Rect(-1, -1, 2, 2)) {
		t.Errorf("zooming at the pointer moved the page by %v, at scale %v", moved, scan.view.Scale/fit.Scale)
	}
	scan.MouseDown(&desktop.MouseEvent{Button: desktop.MouseButtonTertiary})
	scan.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DY: -40}})
	scan.DragEnd()
	if moved := scan.toPage(pointer.AddXY(0, -40)).Sub(under); !moved.In(image.Rect(-1, -1, 2, 2)) {
		t.Errorf("the page slipped by %v under the middle button", moved)
	}
	c.write("0")
	equal(t, "view after 0", scan.view, fit)

	c.write("21")
	c.tap("4  Columns")
	want := overlay.Heatmap | overlay.Missed | overlay.Columns
	equal(t, "layers", scan.scene.Layers, want)
	c.stage.KeyDown(&fyne.KeyEvent{Name: fyne.KeySpace})
	c.hit(0, fyne.KeySpace) // the key repeats
	equal(t, "layers with Space held", scan.scene.Layers, 0)
	c.stage.KeyUp(&fyne.KeyEvent{Name: fyne.KeySpace})
	equal(t, "layers after Space", scan.scene.Layers, want)
	c.restart()
	equal(t, "layers after a restart", c.desk.layers, want)
}

func TestSearchTakesTheKeysAndFindsWords(t *testing.T) {
	c := atWork(t, 3)
	d := c.desk
	c.clickBox(0, 0)
	c.hit(ctrl, fyne.KeyF)
	c.write("ntntnt")
	c.see("No page matches")
	equal(t, "labels from typing a search", c.stored().Labels, 0)
	c.tap("Show all pages")
	c.settle()
	equal(t, "pages", len(d.list), 3)

	word := d.sheet.OCR.Boxes[slices.IndexFunc(d.sheet.OCR.Boxes, func(b page.Box) bool {
		return len(b.Text) > 5 && strings.Trim(b.Text, "abcdefghijklmnopqrstuvwxyz") == ""
	})].Text
	c.hit(ctrl, fyne.KeyF)
	c.write(word)
	c.settle()
	if box := d.lastSelected(); box < 0 || !strings.Contains(strings.ToLower(d.sheet.OCR.Boxes[box].Text), word) {
		t.Errorf("searching for %q selects %v", word, d.selected)
	}
}

func TestTheListKeepsItsPagesWhileTheyAreLabelled(t *testing.T) {
	c := atWork(t, 3)
	c.tap("Unreviewed")
	c.settle()
	c.write("c")
	equal(t, "labels", c.stored().Labels, len(c.desk.sheet.OCR.Boxes))
	c.desk.relist()
	c.settle()
	equal(t, "place in the list", c.desk.place(), 0)
	c.tap("Worst first")
	c.tap("Page order")
	c.settle()
	equal(t, "unreviewed pages", len(c.desk.list), 2)
	c.hit(ctrl, fyne.KeyZ)
	equal(t, "labels after one Undo", c.stored().Labels, 0)
}

func TestReviewTakesOneKeyForEachBox(t *testing.T) {
	c := atWork(t, 2)
	d := c.desk
	c.write("r")
	c.see("1 of 40")
	for i, key := range "tnt" {
		c.settle()
		asked := d.review.queue[i]
		equal(t, "box in turn", [2]any{d.sheet.Name, d.lastSelected()}, [2]any{asked.Page, asked.Box})
		if on := d.scan().view.ToScreen(d.sheet.picture.Box(asked.Box)); !on.In(image.Rectangle{Max: d.scan().view.Size}) {
			t.Errorf("the box is at %v, out of view", on)
		}
		c.write(string(key))
	}
	equal(t, "labels", c.stored().Labels, 3)
	c.hit(ctrl, fyne.KeyZ)
	c.see("3 of 40")
	for d.view == inReview {
		c.hit(0, fyne.KeyTab)
	}
	c.see("You labelled 2 of its 40 boxes")
	c.hit(0, fyne.KeyReturn)
	c.see("1 of 40")
	c.see("Retrained on 2 labels")
}

func TestRetrainChangesTheOverlayAndCanBeTakenBack(t *testing.T) {
	c := atWork(t, 2)
	d := c.desk
	c.hit(ctrl, fyne.KeyR)
	c.see("nothing to learn from yet")
	c.hit(0, fyne.KeyEscape)

	line := d.sheet.OCR.Lines[c.fullLine()]
	c.drag(line.Rect)
	c.write("n")
	c.settle()
	pText := func() float64 { c.settle(); return d.pages.scan.scene.Verdicts[line.First].PText }
	before := pText()
	c.hit(ctrl, fyne.KeyR)
	if after := pText(); after >= before {
		t.Errorf("p(text) of a box labelled noise went from %v to %v", before, after)
	}
	c.tap("Model")
	c.see("Too few labels to judge by")
	c.tap("The shipped model")
	equal(t, "p(text) by the shipped model", pText(), before)
}

func TestOverviewLeadsToItsPages(t *testing.T) {
	c := atWork(t, 10)
	d := c.desk
	c.tap("Overview")
	c.settle()
	commonest := d.overview.sum.Problems[0]
	c.tap(capital(commonest.Kind.String()))
	c.settle()
	equal(t, "view", d.view, inPages)
	equal(t, "pages with the problem", len(d.list), commonest.Pages)
	problem := slices.IndexFunc(d.sheet.Problems, func(p app.Problem) bool { return p.Kind == commonest.Kind })
	c.tap(commonest.Kind.String())
	if problem < 0 || d.problem != problem || !slices.Equal(d.scan().scene.Problems, d.sheet.Problems[problem].Where) {
		t.Errorf("problem %d of %s is not highlighted", problem, d.sheet.Name)
	}

	c.hit(ctrl, fyne.Key3)
	bars := 0
	for _, s := range d.overview.drawing.pen.spots {
		if strings.Contains(s.tip, " at ") && strings.HasSuffix(s.tip, "%") {
			s.tap()
			c.settle()
			equal(t, "pages of a bar", count(len(d.list), "page")+" at "+bandName(*d.query.Band), s.tip)
			bars += len(d.list)
		}
	}
	equal(t, "pages in all bars", bars, 10-d.overview.sum.Blank)
}

func TestBadPagesStayInTheList(t *testing.T) {
	dir := sampleBook(t, 2)
	files, err := filepath.Glob(filepath.Join(dir, "*"))
	check(t, err)
	isOCR := func(path string) bool { return filepath.Ext(path) == ".hocr" }
	check(t, os.Remove(files[slices.IndexFunc(files[:2], isOCR)]))
	check(t, os.Remove(files[2+slices.IndexFunc(files[2:], func(path string) bool { return !isOCR(path) })]))
	check(t, os.WriteFile(filepath.Join(dir, "empty.hocr"), nil, 0o644))
	c := newCurator(t, dir)
	c.awaitSurvey()
	c.menu(orderMenu, "Page order")
	c.settle()
	for _, want := range []string{"no OCR yet", "No scan was found", "This page could not be read"} {
		c.see(want)
		c.hit(ctrl, fyne.KeyA)
		c.hit(0, fyne.KeyTab)
		c.hit(0, fyne.KeyDown)
		c.hit(0, fyne.KeyPageDown)
	}
}
