package app

import (
	"image"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/engine/page"
)

// Label labels some boxes of a page, or with [page.Unlabelled] removes their
// labels. When it returns without an error the edit is on the disk, and the
// page returned shows it.
func (c *Collection) Label(p *Page, boxes []int, label page.Label) (*Page, error) {
	return publicPage(c.editor.Label(assess.ResultOf(p), boxes, label))
}

// Confirm says that the rest of the page is right: each box that the curator
// has not labelled gets the label that p shows for it, in one step.
func (c *Collection) Confirm(shown *Page) (*Page, error) {
	return publicPage(c.editor.Confirm(assess.ResultOf(shown)))
}

// Transcribe stores the true text of a line. rect is the line's box if the
// curator adjusted it, else empty. For print that the OCR missed, line is -1
// and rect is the box that they drew. [Collection.Settle] also follows a drawn
// line through changes of its box.
func (c *Collection) Transcribe(p *Page, line int, rect image.Rectangle, text string) (*Page, error) {
	return publicPage(c.editor.Settle(assess.ResultOf(p), correct.Line{Index: line, Box: rect}, Done, text))
}

// SetAside takes a line out of the queue: a [Skipped] one until the others are
// done, an [Unusable] one for good. Skipping a transcribed line changes nothing.
func (c *Collection) SetAside(p *Page, line int, rect image.Rectangle, state TruthState) (*Page, error) {
	if state != Skipped {
		state = Unusable
	}
	return publicPage(c.editor.Settle(assess.ResultOf(p), correct.Line{Index: line, Box: rect}, state, ""))
}

// Undo reverses the last edit or import, also one from before a restart.
func (c *Collection) Undo() (Change, error) { return c.editor.Undo() }

// Redo repeats what was last undone.
func (c *Collection) Redo() (Change, error) { return c.editor.Redo() }

// History names what Undo and Redo would do, or is "" where there is nothing.
func (c *Collection) History() (undo, redo string) { return c.store.History() }
