//go:build !headless

package text

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/session"
)

// An editedWord is the word that the editor holds.
type editedWord struct {
	page        *session.Shown
	word        app.Word // with the boxes that were joined to it
	joined      bool
	suggestions []string
	suggested   bool // the page's check has arrived
	// seen is set once the page has been read again under the editor. It is the word that was opened, which the text is for.
	seen *editedWord
}

// suggest takes the suggestions for a word of one box. One that was changed is also offered as it was read.
func (e *editedWord) suggest(check *app.Check) {
	const most = 3
	e.suggestions, e.suggested = nil, true
	if e.word.Text != e.word.Read && !e.joined {
		e.suggestions = []string{e.word.Read}
	}
	if e.word.End == e.word.First+1 {
		e.suggestions = append(e.suggestions, check.Suggestions(e.word.First)...)
	}
	e.suggestions = slices.DeleteFunc(e.suggestions, func(s string) bool { return s == e.word.Text })
	e.suggestions = e.suggestions[:min(len(e.suggestions), most)]
}

// Editing reports whether a word is being edited.
func (t *Pane) Editing() bool { return t.editing != nil }

// Enter edits a word, or accepts the one that is being edited.
func (t *Pane) Enter() {
	if t.Editing() {
		t.Accept()
		return
	}
	t.Edit()
}

// Edit starts on the selected word, on several neighbours as one, or without a selection
// on the first doubtful word. Missed print and lines without words go to the Lines view.
func (t *Pane) Edit() {
	s, boxes := t.open.Page(), slices.Sorted(slices.Values(t.selection.Boxes()))
	line := t.selection.Line()
	if i := slices.IndexFunc(s.Gaps, func(g app.Gap) bool { return g.Rect == t.selection.Drawn() }); i >= 0 && t.Shown {
		t.fill(s.Gaps[i])
		return
	}
	if !t.selection.Drawn().Empty() || line >= 0 && s.OCR.Lines[line].Wordless {
		t.host.TranscribeSelection()
		return
	}
	if !t.Shown {
		t.Toggle()
	}
	switch {
	case len(boxes) == 0 && t.check() == nil:
		t.waiting = true
	case len(boxes) == 0:
		t.toDoubtful(-1, 1)
	case line >= 0 && boxes[len(boxes)-1]-boxes[0] == len(boxes)-1:
		t.start(s.WordAt(boxes[0]))
		for t.editing.word.End <= boxes[len(boxes)-1] {
			t.join(" ")
		}
	default:
		t.start(s.WordAt(t.selection.Last()))
	}
}

// start opens the editor on a word, with all of it selected so that typing replaces it.
func (t *Pane) start(w app.Word) {
	t.editing, t.followed = &editedWord{page: t.open.Page(), word: w}, -1
	if check := t.check(); check != nil {
		t.editing.suggest(check)
	}
	t.Editor.Load(w.Text, nil)
	t.Editor.SelectAll()
	t.choose(session.Span(w.First, w.End)...)
}

// fill opens the word beside a gap, with the caret where the missed print belongs.
func (t *Pane) fill(g app.Gap) {
	w := t.open.Page().WordAt(g.Word)
	t.start(w)
	t.editing.word.Rect, t.editing.suggestions, t.editing.suggested = w.Rect.Union(g.Rect), nil, true
	t.Editor.Load(w.Text+" ", nil)
	if g.Leading {
		t.Editor.Load(w.Text, nil)
		t.Editor.Edit(fyne.KeyHome, false, false)
	}
	t.screen.Refresh()
}

// followReading keeps the editor open on its print when the page has been read again. If it
// closed, the rest of what is being typed would be taken for commands.
func (t *Pane) followReading(s *session.Shown) {
	e := t.editing
	near := app.SameBoxes(e.page.Page, s.Page, session.Span(e.word.First, e.word.End))
	if len(near) == 0 && len(s.OCR.Boxes) > 0 {
		near = []int{max(s.Picture.BoxAt(e.word.Rect.Min.Add(e.word.Rect.Max).Div(2), 10*e.word.Rect.Dy()), 0)}
	}
	if len(near) == 0 {
		t.Leave()
		return
	}
	w := s.WordAt(near[0])
	if s.OCR.Bounds() == e.page.OCR.Bounds() {
		w.Rect = e.word.Rect // the card goes on framing the print that the text will replace
	}
	t.editing, t.followed = &editedWord{page: s, word: w, suggestions: e.suggestions, suggested: true, seen: cmp.Or(e.seen, e)}, -1
	t.selection.Lead(session.Span(w.First, w.End)...)
}

// ResumeAfter goes on proofreading a page with the first doubtful word after a line.
func (t *Pane) ResumeAfter(name string, line int) {
	t.open.GoTo(name, func() {
		s := t.open.Page()
		if line < len(s.OCR.Lines) && t.screen.View() == session.InPages {
			t.toDoubtful(s.OCR.Lines[line].End-1, 1)
		}
	})
}

// Join adds the next word of the line to the edited one, without the space.
func (t *Pane) Join() {
	if e := t.editing; e.word.End == e.page.OCR.Lines[e.word.Line].End {
		t.notices.Say("This is the last word of its line.")
		return
	}
	t.join("")
}

func (t *Pane) join(space string) {
	e := t.editing
	e.seen = nil // the curator joins the words that they see now
	next := t.open.Page().WordAt(e.word.End)
	e.word.End, e.word.Rect, e.word.Read = next.End, e.word.Rect.Union(next.Rect), e.word.Read+" "+next.Read
	e.word.Text, e.joined, e.suggestions, e.suggested = e.word.Text+" "+next.Text, true, nil, true
	t.Editor.Load(t.Editor.Text+space+next.Text, nil)
	t.choose(session.Span(e.word.First, e.word.End)...)
}

// Accept stores the word, which confirms it if it is unchanged, and goes on to the next doubtful one.
func (t *Pane) Accept() {
	from := t.editing.word.End - 1
	t.finish(true)
	t.toDoubtful(from, 1)
}

// HasSuggestion reports whether the edited word has so many suggestions.
func (t *Pane) HasSuggestion(n int) bool { return t.editing != nil && len(t.editing.suggestions) >= n }

// Suggest accepts the nth suggestion, counting from 1.
func (t *Pane) Suggest(n int) {
	t.Editor.Load(t.editing.suggestions[n-1], nil)
	t.Accept()
}

// NextDoubtful leaves the word for the next (1) or previous (-1) doubtful one.
func (t *Pane) NextDoubtful(direction int) { t.toDoubtful(t.leaveToward(direction), direction) }

// Step leaves the word for the next (1) or previous (-1) one that is not noise.
func (t *Pane) Step(direction int) {
	s := t.open.Page()
	for box := t.leaveToward(direction) + direction; box >= 0 && box < len(s.OCR.Boxes); box += direction {
		if w := s.WordAt(box); w.State != app.WordNoise && !s.OCR.Lines[w.Line].Wordless {
			t.start(w)
			return
		}
	}
	t.screen.Refresh()
}

// leaveToward leaves the word, and returns its last box in a direction.
func (t *Pane) leaveToward(direction int) int {
	w := t.editing.word
	t.Leave()
	if direction < 0 {
		return w.First
	}
	return w.End - 1
}

func (t *Pane) toDoubtful(from, direction int) {
	doubtful := t.Doubtful()
	if direction < 0 {
		slices.Reverse(doubtful)
	}
	at := slices.IndexFunc(doubtful, func(box int) bool { return (box-from)*direction > 0 })
	if at < 0 {
		t.selection.Select()
		t.atEnd = true
		t.notices.Say("No further word on this page is doubtful. PgDn goes on with the next page, and Esc stops.")
		return
	}
	t.start(t.open.Page().WordAt(doubtful[at]))
}

// Cancel stops proofreading, and drops what was typed.
func (t *Pane) Cancel() {
	t.editing, t.waiting, t.atEnd = nil, false, false
	t.screen.Refresh()
}

// Leave closes the editor, if it is open, and stores what was typed.
func (t *Pane) Leave() { t.finish(false) }

func (t *Pane) finish(confirm bool) {
	e, text := t.editing, strings.TrimSpace(t.Editor.Text)
	t.editing = nil
	if e != nil && e.seen != nil {
		e = e.seen
	}
	if e == nil || text == e.word.Text && (!confirm || e.joined) {
		return
	}
	began, heat := time.Now(), t.settings.Heat()
	var edited *session.Shown
	t.edits.Write(func() error {
		p, err := t.collection.Correct(e.page.Page, e.word.First, e.word.End, text)
		if err == nil {
			edited = session.Prepare(t.collection, p, heat)
		}
		return err
	}, func(err error) {
		if err != nil {
			t.resume(e, text)
			return
		}
		t.open.Update(edited)
		t.win.Stopwatch.Ready("correct", began)
		if text != e.word.Read {
			t.host.OfferLike(e.page.Name, e.word.Read, text)
		}
	})
}

// resume brings back a word that could not be stored, with its text, unless something else has been typed since.
func (t *Pane) resume(e *editedWord, text string) {
	if t.open.Page().OCR == e.page.OCR && (t.editing == nil || t.Editor.Text == t.editing.word.Text) {
		t.start(e.word)
		t.Editor.Load(text, nil)
	}
}
