//go:build !headless

package transcribe

import (
	"slices"

	"catchword/app"
	"catchword/ui/internal/session"
)

// near are the lines that are in view or soon will be.
func (v *View) near() []*app.LineTask {
	return v.Work.Tasks[max(v.Work.At-1, 0):min(v.Work.At+v.slots+1, len(v.Work.Tasks))]
}

// fetchNear reads the pages of the near lines, one at a time, and lets go of all others.
func (v *View) fetchNear() {
	near := v.near()
	for name := range v.nearPages {
		if !slices.ContainsFunc(near, func(q *app.LineTask) bool { return q.Page == name }) {
			delete(v.nearPages, name)
		}
	}
	i := slices.IndexFunc(near, func(q *app.LineTask) bool { _, ok := v.nearPages[q.Page]; return !ok })
	if i < 0 || v.Reading || v.screen.View() != session.InLines {
		return
	}
	name := near[i].Page
	v.Reading = true
	v.open.Fetch(name, func(s *session.Shown, err error) {
		v.Reading, v.nearPages[name] = false, s
		if err == nil {
			v.update(s)
		}
		v.fetchNear()
		v.Refresh()
	})
}

// Forget has the pages read again.
func (v *View) Forget() {
	clear(v.nearPages)
	v.fetchNear()
}

// update takes in a newer state of a page.
func (v *View) update(s *session.Shown) {
	v.Work.Follow(s.Page)
	if slices.ContainsFunc(v.near(), func(q *app.LineTask) bool { return q.Page == s.Name }) {
		v.nearPages[s.Name] = s
	}
	switch c := v.Work.Current(); {
	case c == nil || c != v.editing || c.Page != s.Name:
	case c.Text != v.Editor.Text:
		v.Editor.Load(c.Text, v.doubtfulWords(c))
	default:
		v.Editor.Doubtful = v.doubtfulWords(c)
	}
}

// doubtfulWords are the words of a line that are likely to be misread or noise, until it is done.
func (v *View) doubtfulWords(q *app.LineTask) []string {
	s := v.nearPages[q.Page]
	if s == nil || q.Settled && q.State == app.Done {
		return nil
	}
	var words []string
	line, _ := q.Locate(s.Page)
	check := v.checks.Of(s.Page)
	if line < 0 || check == nil {
		return nil
	}
	for _, w := range s.LineWords(line) {
		if w.State == app.WordNoise || check.Doubts(s.Page, w.First) {
			words = append(words, w.Text)
		}
	}
	return words
}

// checked follows a new check of any page. Painting the cards asks for the next.
func (v *View) checked() {
	if c := v.Work.Current(); c != nil && c == v.editing && v.screen.View() == session.InLines {
		v.Editor.Doubtful = v.doubtfulWords(c)
		v.Refresh()
	}
}
