package queue

import (
	"cmp"
	"image"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/labels"
)

// A LineTask is one line to transcribe. One that is half typed is kept in the store as JSON.
type LineTask struct {
	Page   string
	Line   int             // -1 for print that the OCR missed
	On     image.Rectangle // where the line was when it was queued
	Box    image.Rectangle // the curator's own box, if they adjusted it
	Size   image.Point     `json:",omitzero"` // of the page that the boxes are on; 0 if unknown
	OCR    string
	Text   string
	Reason string
	// Sent are the boxes under which the line was sent to the store, the latest last.
	// Undo may bring back any of them.
	Sent []image.Rectangle `json:",omitempty"`

	Draft    bool         `json:"-"` // Text or Box has changed since it was stored
	Pinned   bool         `json:"-"` // the curator asked for it, so a new ranking keeps it
	Settled  bool         `json:"-"` // State is in the store
	Imported bool         `json:"-"` // and came from a file
	State    labels.State `json:"-"`
	Saving   int          `json:"-"` // edits of it that are on their way to the store
}

// TaskOfLine returns the task of a line that the curator chose.
func TaskOfLine(p *assess.Page, line int, reason string) *LineTask {
	l := &p.OCR.Lines[line]
	t := &LineTask{Page: p.Name, Line: line, On: l.Rect, OCR: l.Text, Text: l.Text, Reason: reason, Pinned: true}
	t.Follow(p)
	return t
}

// TaskOfBox returns the task of a box that the curator drew around print.
func TaskOfBox(p *assess.Page, box image.Rectangle, reason string) *LineTask {
	t := &LineTask{Page: p.Name, Line: -1, On: box, Reason: reason, Pinned: true}
	t.Follow(p)
	return t
}

// TasksOfPage returns the tasks of a page's lines that are neither noise nor finished, with the print that the OCR missed.
func TasksOfPage(p *assess.Page, reason string) []*LineTask {
	var tasks []*LineTask
	for _, l := range p.TextLines() {
		switch {
		case l.Line < 0:
			tasks = append(tasks, TaskOfBox(p, l.Rect, reason))
		case p.OCR.LineVerdict(l.Line, p.Verdicts).Label == page.Text:
			tasks = append(tasks, TaskOfLine(p, l.Line, reason))
		}
	}
	return slices.DeleteFunc(tasks, (*LineTask).Finished)
}

// Is reports whether two tasks are the same line.
func (t *LineTask) Is(other *LineTask) bool {
	if t.Page != other.Page {
		return false
	}
	if t.On.Empty() {
		return t.On == other.On && t.Line == other.Line
	}
	return t.On == other.On || t.Box == other.On || t.On == other.Box
}

// Finished reports whether nothing is left to do about the line.
func (t *LineTask) Finished() bool {
	return t.Saving > 0 || t.Settled && t.State != labels.Skipped && !t.Draft
}

func (t *LineTask) untouched() bool {
	return !t.Draft && !t.Pinned && (!t.Settled || t.Imported) && t.Saving == 0
}

// Locate finds the line on its page, which may have been read again by another run.
// line is -1 if the OCR has no such line. box is the curator's own, and empty if
// the line's will do.
func (t *LineTask) Locate(p *assess.Page) (line int, box image.Rectangle) {
	found := FindTask(t, p)
	return found.Index, found.Box
}

// FindTask names a task's line for the editor.
func FindTask(t *LineTask, p *assess.Page) correct.Line {
	scaled := func(r image.Rectangle) image.Rectangle { return place.Scaled(r, t.Size, p.OCR) }
	on, box := scaled(t.On), scaled(t.Box)
	if t.Line >= 0 && t.Line < len(p.OCR.Lines) && p.OCR.Lines[t.Line].Rect == on {
		return correct.Line{Index: t.Line, Box: box}
	}
	if line := place.LineAt(p.OCR, on); t.Line >= 0 && line >= 0 {
		return correct.Line{Index: line, Box: box}
	}
	found := correct.Line{Index: -1, Box: cmp.Or(box, on), Earlier: []image.Rectangle{on}}
	for _, sent := range t.Sent {
		found.Earlier = append(found.Earlier, scaled(sent))
	}
	return found
}

// Follow takes in what the store now says of the line. What is half typed stays.
func (t *LineTask) Follow(p *assess.Page) {
	t.rescale(p.OCR)
	line := FindTask(t, p)
	i := line.Stored(p)
	if line.Index >= 0 && !t.Draft && t.Saving == 0 {
		if text, corrected := p.CorrectedLine(line.Index); corrected {
			t.Text = text
		}
	}
	if i < 0 {
		t.Settled, t.State, t.Imported = false, labels.Done, false
		return
	}
	stored := p.Truths[i]
	t.Settled, t.State, t.Imported = true, stored.State, stored.Imported
	if line.Index < 0 {
		t.noteSent(stored.Rect)
	}
	if stored.State != labels.Done || t.Draft {
		return
	}
	t.Text, t.Box = stored.Text, image.Rectangle{}
	if !stored.Over.Empty() || line.Index < 0 && stored.Rect != t.On {
		t.Box = stored.Rect
	}
}

// rescale brings the task's boxes to the present size of its page.
func (t *LineTask) rescale(p *page.Page) {
	if t.Size == place.Size(p) {
		return
	}
	t.On, t.Box = place.Scaled(t.On, t.Size, p), place.Scaled(t.Box, t.Size, p)
	t.Sent = slices.Clone(t.Sent)
	for i, sent := range t.Sent {
		t.Sent[i] = place.Scaled(sent, t.Size, p)
	}
	t.Size = place.Size(p)
}

func (t *LineTask) noteSent(box image.Rectangle) {
	// A new slice, since a copy of the task may be on its way to the store.
	others := slices.DeleteFunc(slices.Clone(t.Sent), func(r image.Rectangle) bool { return r == box })
	t.Sent = append(others, box)
}

// Send marks the task as being saved, and returns a copy that another goroutine
// can store. Call [LineTask.Saved] when that has ended.
func (t *LineTask) Send() LineTask {
	sent := *t
	t.Saving++
	t.noteSent(cmp.Or(t.Box, t.On))
	return sent
}

// Saved ends what [LineTask.Send] began. The task stays a draft if storing
// failed, if it was changed meanwhile, or if it was skipped with something typed.
func (t *LineTask) Saved(sent LineTask, state labels.State, err error) {
	t.Saving--
	changed := t.Text != sent.Text || t.Box != sent.Box
	t.Draft = err != nil || t.Draft && (state == labels.Skipped || changed)
}
