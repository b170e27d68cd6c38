package app

import (
	"image"

	"catchword/app/internal/predict"
	"catchword/app/internal/recent"
	"catchword/app/internal/worklist"
)

// A Worklist is the lines that a curator is working through. The zero value is
// empty. Unlike the rest of this package, it and its tasks belong to one goroutine.
type Worklist = worklist.Worklist

// A LineTask is one line of a [Worklist].
type LineTask = worklist.LineTask

// A LineImage is one line as a trainer gets it: upright, level and without its neighbours.
type LineImage = recent.LineImage

// WorklistOfDrafts returns a list of the half-typed lines that [Worklist.Drafts] encoded.
func WorklistOfDrafts(drafts string) Worklist { return worklist.OfDrafts(drafts) }

// TaskOfLine returns the task of a line that the curator chose.
func TaskOfLine(p *Page, line int, reason string) *LineTask { return worklist.OfLine(p, line, reason) }

// TaskOfBox returns the task of a box that the curator drew around print.
func TaskOfBox(p *Page, box image.Rectangle, reason string) *LineTask {
	return worklist.OfBox(p, box, reason)
}

// TasksOfPage returns the tasks of a page's lines that are neither noise nor finished.
func TasksOfPage(p *Page, reason string) []*LineTask { return worklist.OfPage(p, reason) }

// Settle stores what became of a task from [LineTask.Send]: its text if state is
// [Done], or that it was skipped or is unusable. It takes the place of what was
// stored of the line before, however its box has changed.
func (c *Collection) Settle(p *Page, task LineTask, state TruthState) (*Page, error) {
	return publicPage(c.editor.Settle(predict.ResultOf(p), worklist.Find(&task, p), state, task.Text))
}

// CutLine returns the image of a task's line, as exports and tuning cut it. A
// page without an image, or with one that its OCR does not fit, is an error.
func (c *Collection) CutLine(p *Page, task LineTask) (*LineImage, error) {
	result := predict.ResultOf(p)
	return c.lines.Cut(result.Parsed, worklist.Find(&task, p).Shape(result))
}
