package queue

import (
	"cmp"
	"encoding/json"
	"slices"

	"catchword/app/internal/assess"
	"catchword/labels"
)

// A Worklist is the lines that were transcribed, the one in hand, and those to
// come. The zero value is empty. It has no lock: one goroutine owns a list and its tasks.
type Worklist struct {
	Tasks []*LineTask
	At    int // the one in hand; len(Tasks) when none is left
}

// Current returns the line in hand, or nil.
func (w *Worklist) Current() *LineTask {
	if w.At < len(w.Tasks) {
		return w.Tasks[w.At]
	}
	return nil
}

// Left counts the line in hand and those after it.
func (w *Worklist) Left() int { return len(w.Tasks) - w.At }

// Next returns the index of the first unfinished line after the one in hand, or len(w.Tasks).
func (w *Worklist) Next() int {
	next := min(w.At+1, len(w.Tasks))
	for next < len(w.Tasks) && w.Tasks[next].Finished() {
		next++
	}
	return next
}

// Rank puts fresh lines in place of those to come that the curator has not
// touched. The line in hand stays, unless it is untouched and loose is set.
func (w *Worklist) Rank(fresh []QueuedLine, loose bool) {
	kept := min(w.At+1, len(w.Tasks))
	if loose {
		kept = w.At
	}
	touched := slices.DeleteFunc(w.Tasks[kept:], (*LineTask).untouched)
	w.Tasks = w.Tasks[:kept+len(touched)]
	for _, l := range fresh {
		task := &LineTask{Page: l.Page, Line: l.Line, On: l.Rect, OCR: l.Text, Text: l.Text, Reason: l.Reason}
		i := slices.IndexFunc(w.Tasks, task.Is)
		switch {
		case i < 0:
			w.Tasks = append(w.Tasks, task)
		case i < w.At-1 && !w.Tasks[i].Finished(): // a skipped line comes round again, but not at once
			again := w.remove(i)
			w.Tasks = append(w.Tasks, again)
		}
	}
}

func (w *Worklist) remove(i int) *LineTask {
	task := w.Tasks[i]
	w.Tasks = slices.Delete(w.Tasks, i, i+1)
	if i < w.At {
		w.At--
	}
	return task
}

// Bring puts lines in front of the one in hand, and starts on the first. A line
// that is already in the list moves, with whatever was typed into it.
func (w *Worklist) Bring(tasks ...*LineTask) {
	if c := w.Current(); c != nil && c.Finished() {
		w.At++
	}
	tasks = slices.Clone(tasks)
	for n, task := range tasks {
		if i := slices.IndexFunc(w.Tasks, task.Is); i >= 0 {
			tasks[n] = w.remove(i)
		}
	}
	w.Tasks = slices.Insert(w.Tasks, w.At, tasks...)
}

// Recall puts the lines that were typed in earlier sittings before all others, so
// that the curator can go back to them.
func (w *Worklist) Recall(truths []labels.Truth) {
	var earlier []*LineTask
	for _, t := range truths {
		task := &LineTask{
			Page: t.Page, Line: max(t.Line-1, 0), On: cmp.Or(t.Over, t.Rect), Size: t.Size,
			OCR: t.OCR, Text: t.Text, Settled: true,
		}
		task.noteSent(t.Rect)
		if !t.Imported && !slices.ContainsFunc(w.Tasks, task.Is) {
			earlier = append(earlier, task)
		}
	}
	w.Tasks, w.At = append(earlier, w.Tasks...), w.At+len(earlier)
}

// Follow takes in a newer state of a page, and returns the index of the last
// task that this changed, as after an undo, or -1.
func (w *Worklist) Follow(p *assess.Page) (changed int) {
	changed = -1
	for i, t := range w.Tasks {
		if t.Page != p.Name || t.Saving > 0 {
			continue
		}
		before := *t
		t.Follow(p)
		if t.Settled != before.Settled || t.State != before.State || t.Text != before.Text || t.Box != before.Box {
			changed = i
		}
	}
	return changed
}

// HasDrafts reports whether any line is half typed.
func (w *Worklist) HasDrafts() bool {
	return slices.ContainsFunc(w.Tasks, func(t *LineTask) bool { return t.Draft })
}

// Drafts encodes the half-typed lines, the one in hand first, or is "" if there are none.
func (w *Worklist) Drafts() string {
	fromHere := slices.Concat(w.Tasks[w.At:], w.Tasks[:w.At])
	drafts := slices.DeleteFunc(fromHere, func(t *LineTask) bool { return !t.Draft })
	if len(drafts) == 0 {
		return ""
	}
	text, _ := json.Marshal(drafts) // it holds only strings and integers
	return string(text)
}

// OfDrafts returns a list of the lines that [Worklist.Drafts] encoded. It is empty if the text is not such lines.
func OfDrafts(text string) Worklist {
	var drafts []LineTask
	var w Worklist
	if err := json.Unmarshal([]byte(text), &drafts); err != nil {
		return w
	}
	for _, task := range drafts {
		task.Draft = true
		w.Tasks = append(w.Tasks, &task)
	}
	return w
}
