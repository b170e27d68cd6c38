//go:build !headless

package ui

import (
	"image"
	"slices"
	"testing"

	"catchword/engine/page"
	"catchword/ui/internal/uitest"
)

func TestStructureIsMendedByKeysAndByDragging(t *testing.T) {
	c := atWork(t, 1)
	open := c.workspace.open
	line := c.fullLine()
	box := open.Page().OCR.Lines[line].First + 1
	place := func() int { return slices.Index(open.Page().LineOrder(), line) }
	c.clickBox(box, 0)
	c.Key("F")
	c.settle()
	uitest.Equal(t, "the role, while the layer is off", open.Page().Role(line), page.Body)

	c.Key("6")
	c.See("Running head")
	c.Key("F")
	c.settle()
	uitest.Equal(t, "role", open.Page().Role(line), page.Footnote)
	c.Key("Ctrl+Z")
	c.Await("the undo", func() bool { return open.Page().Role(line) == page.Body })

	c.clickBox(box, 0)
	before := place()
	c.Key("Ctrl+Down")
	c.settle()
	if place() <= before {
		t.Errorf("the line went from place %d to %d", before, place())
	}
	first := open.Page().OCR.Lines[open.Page().LineOrder()[0]]
	top := open.Page().Picture.Box(first.First)
	c.drag(image.Rectangle{Min: middle(open.Page().Picture.Box(box)), Max: image.Pt(middle(top).X, top.Min.Y+2)})
	c.settle()
	uitest.Equal(t, "place after dragging", place(), 0)

	c.Key("Ctrl+Up")
	c.See("It cannot move further.")
	uitest.Equal(t, "dialogs", len(c.Dialogs), 0)
}
