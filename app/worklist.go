package app

import (
	"image"

	"catchword/app/internal/assess"
	"catchword/app/internal/queue"
)

// A Worklist is the lines that a curator is working through. The zero value is
// empty. Unlike the rest of this package, it and its tasks belong to one goroutine.
type Worklist = queue.Worklist

// A LineTask is one line of a [Worklist].
type LineTask = queue.LineTask

// A LineImage is one line as a trainer gets it: upright, level and without its neighbours.
type LineImage = assess.LineImage

// WorklistOfDrafts returns a list of the half-typed lines that [Worklist.Drafts] encoded.
func WorklistOfDrafts(drafts string) Worklist { return queue.OfDrafts(drafts) }

// TaskOfLine returns the task of a line that the curator chose.
func TaskOfLine(p *Page, line int, reason string) *LineTask { return queue.TaskOfLine(p, line, reason) }

// TaskOfBox returns the task of a box that the curator drew around print.
func TaskOfBox(p *Page, box image.Rectangle, reason string) *LineTask {
	return queue.TaskOfBox(p, box, reason)
}

// TasksOfPage returns the tasks of a page's lines that are neither noise nor finished.
func TasksOfPage(p *Page, reason string) []*LineTask { return queue.TasksOfPage(p, reason) }

// Settle stores what became of a task from [LineTask.Send]: its text if state is
// [Done], or that it was skipped or is unusable. It takes the place of what was
// stored of the line before, however its box has changed.
func (c *Collection) Settle(p *Page, task LineTask, state TruthState) (*Page, error) {
	return publicPage(c.editor.Settle(assess.ResultOf(p), queue.FindTask(&task, p), state, task.Text))
}

// CutLine returns the image of a task's line, as exports and tuning cut it. A
// page without an image, or with one that its OCR does not fit, is an error.
func (c *Collection) CutLine(p *Page, task LineTask) (*LineImage, error) {
	result := assess.ResultOf(p)
	return c.lines.Cut(result.Parsed, queue.FindTask(&task, p).Shape(result))
}
