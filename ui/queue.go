//go:build !headless

package ui

import (
	"cmp"
	"encoding/json"
	"image"
	"slices"
	"time"

	"catchword/app"
	"catchword/engine/page"
)

const (
	strategyMenu = "Line/Choose lines by"
	goalMenu     = "Line/Aim for"

	queueLength = 40                     // lines chosen at a time
	queueLow    = 6                      // more are chosen when no more than these are left
	draftDelay  = 300 * time.Millisecond // after the last key
	sameLine    = 0.5                    // the overlap from which two boxes are one line
)

type strategy struct{ id, name, about string }

var strategies = []strategy{
	{"mixed", "Doubtful and varied", "Poorly read lines and random ones, spread over the pages, and with characters that you have not yet transcribed."},
	{"low", "Lowest confidence", "The lines that the OCR was least sure of."},
	{"high", "Highest confidence", "The lines that the OCR was surest of. They are the quickest to check."},
	{"random", "At random", "Lines drawn by lot from all pages."},
	{"consecutive", "In reading order", "One line after the other, from the first page."},
}

var goals = []int{42, 85, 170, 400}

func (w *window) strategy() strategy {
	return strategies[max(slices.IndexFunc(strategies, func(s strategy) bool { return s.id == preferred(w.prefs, "strategy", "") }), 0)]
}

func (w *window) goal() int { return max(preferred(w.prefs, "goal", 85), 1) }

// A queued is a line in the Lines view. One that is half typed is kept in the
// store as JSON.
type queued struct {
	Page   string
	Line   int             // -1 for print that the OCR missed
	On     image.Rectangle // where the line was when it was queued
	Box    image.Rectangle // the curator's own box, if they adjusted it
	OCR    string
	Text   string
	Reason string

	draft    bool // Text or Box has changed since it was stored
	pinned   bool // the curator asked for it, so reranking keeps it
	settled  bool // state is in the store
	imported bool // and came from a file
	state    app.TruthState
	saving   int
}

func (q *queued) is(other *queued) bool {
	return q.Page == other.Page && q.On == other.On && (!q.On.Empty() || q.Line == other.Line)
}

func (q *queued) untouched() bool {
	return !q.draft && !q.pinned && (!q.settled || q.imported) && q.saving == 0
}

func (q *queued) finished() bool {
	return q.saving > 0 || q.settled && q.state != app.Skipped && !q.draft
}

// on finds the line on its page, which may have been read again by another run.
// The box is the curator's own, and empty if the line's will do.
func (q *queued) on(p *app.Page) (line int, box image.Rectangle) {
	lines := p.OCR.Lines
	if q.Line >= 0 && q.Line < len(lines) && lines[q.Line].Rect == q.On {
		return q.Line, q.Box
	}
	line, best := -1, sameLine
	for i := range lines {
		if overlap := page.Overlap(lines[i].Rect, q.On); q.Line >= 0 && overlap >= best {
			line, best = i, overlap
		}
	}
	if line < 0 {
		return -1, cmp.Or(q.Box, q.On)
	}
	return line, q.Box
}

// place is where the line is drawn on a sheet.
func (q *queued) place(s *sheet) image.Rectangle {
	line, box := q.on(s.Page)
	if box.Empty() && line >= 0 {
		return s.picture.Line(line)
	}
	return box
}

// follow takes in what the store now says of the line.
func (q *queued) follow(p *app.Page) {
	var t app.Truth
	line, box := q.on(p)
	if line >= 0 {
		t, q.settled = p.Truth(line)
	} else if i := slices.IndexFunc(p.Truths, func(t app.Truth) bool { return page.Overlap(t.Rect, box) >= sameLine }); i >= 0 {
		t, q.settled = p.Truths[i], true
	} else {
		q.settled = false
	}
	if q.state, q.imported = t.State, t.Imported; q.settled && t.State == app.Done && !q.draft {
		if q.Text = t.Text; !t.Over.Empty() {
			q.Box = t.Rect
		}
	}
}

func queuedLine(s *sheet, line int, reason string) *queued {
	l := &s.OCR.Lines[line]
	q := &queued{Page: s.Name, Line: line, On: l.Rect, OCR: l.Text, Text: l.Text, Reason: reason, pinned: true}
	q.follow(s.Page)
	return q
}

// A lineQueue is the lines that were transcribed, the one in hand, and those to come.
type lineQueue struct {
	items []*queued
	at    int // len(items) when none is left
}

func (q *lineQueue) current() *queued {
	if q.at < len(q.items) {
		return q.items[q.at]
	}
	return nil
}

func (q *lineQueue) left() int { return len(q.items) - q.at }

// rank puts fresh lines in place of those to come that the curator has not
// touched. The line in hand stays where it is, unless it is untouched and loose is set.
func (q *lineQueue) rank(fresh []app.QueuedLine, loose bool) {
	kept := min(q.at+1, len(q.items))
	if loose {
		kept = q.at
	}
	q.items = q.items[:kept+len(slices.DeleteFunc(q.items[kept:], (*queued).untouched))]
	for _, l := range fresh {
		item := &queued{Page: l.Page, Line: l.Line, On: l.Rect, OCR: l.Text, Text: l.Text, Reason: l.Reason}
		// A skipped line comes round again, once the others are done.
		switch i := slices.IndexFunc(q.items, item.is); {
		case i < 0:
			q.items = append(q.items, item)
		case i < q.at-1 && !q.items[i].finished():
			again := q.items[i]
			q.items, q.at = append(slices.Delete(q.items, i, i+1), again), q.at-1
		}
	}
}

// bring puts lines in front of the one in hand, and starts on the first.
func (q *lineQueue) bring(items ...*queued) {
	if c := q.current(); c != nil && c.finished() {
		q.at++
	}
	for n, item := range items {
		if i := slices.IndexFunc(q.items, item.is); i >= 0 {
			items[n] = q.items[i]
			if q.items = slices.Delete(q.items, i, i+1); i < q.at {
				q.at--
			}
		}
	}
	q.items = slices.Insert(q.items, q.at, items...)
}

// recall puts the lines of earlier sittings before all others, so that the
// curator can go back to them.
func (q *lineQueue) recall(truths []app.Truth) {
	var earlier []*queued
	for _, t := range truths {
		item := &queued{Page: t.Page, Line: max(t.Line-1, 0), On: cmp.Or(t.Over, t.Rect), OCR: t.OCR, Text: t.Text, settled: true}
		if !t.Imported && !slices.ContainsFunc(q.items, item.is) {
			earlier = append(earlier, item)
		}
	}
	q.items, q.at = append(earlier, q.items...), q.at+len(earlier)
}

func (q *lineQueue) hasDrafts() bool {
	return slices.ContainsFunc(q.items, func(item *queued) bool { return item.draft })
}

// drafts encodes the half-typed lines, the one in hand first, or is "" if there are none.
func (q *lineQueue) drafts() string {
	drafts := slices.DeleteFunc(slices.Concat(q.items[q.at:], q.items[:q.at]), func(item *queued) bool { return !item.draft })
	if len(drafts) == 0 {
		return ""
	}
	text, _ := json.Marshal(drafts) // it holds only strings and integers
	return string(text)
}

func queueOfDrafts(text string) lineQueue {
	var drafts []queued
	var q lineQueue
	if json.Unmarshal([]byte(text), &drafts) == nil {
		for _, item := range drafts {
			item.draft = true
			q.items = append(q.items, &item)
		}
	}
	return q
}
