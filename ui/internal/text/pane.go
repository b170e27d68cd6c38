//go:build !headless

package text

import (
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

// A Host does what the pane asks of other views.
type Host interface {
	// Reveal brings a part of the page into view on the scan.
	Reveal(image.Rectangle)
	TranscribeSelection()
	// OfferLike looks for other places that a correction may mend.
	OfferLike(page, read, right string)
}

// A Pane shows the text of the open page.
type Pane struct {
	paint.Drawing
	Shown  bool
	Editor *widgets.LineEditor

	page     *session.Shown // that lines are of
	lines    []app.PrintedLine
	top      int     // the first of lines in view
	above    float32 // how much of it is scrolled out of view
	followed int     // the selected box that was last brought into view, or -1
	targets  []target
	pressed  int // the box at which a drag began, or -1
	editing  *editedWord
	waiting  bool // the first doubtful word is to be edited once the page is checked
	atEnd    bool // proofreading has passed the page's last doubtful word, and goes on if the page is turned

	host       Host
	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	screen     session.Screen
	notices    *session.Notices
	edits      *session.Edits
	list       *session.List
	open       *session.OpenPage
	selection  *session.Selection
	checks     *session.Checks
}

const shownPreference = "text pane"

// New makes the pane.
func New(s *session.Session, host Host) *Pane {
	t := &Pane{
		Shown: prefs.Get(s.Win.Prefs, shownPreference, true), followed: -1, pressed: -1,
		host: host, win: s.Win, collection: s.Collection, settings: s.Settings, screen: s.Screen, notices: s.Notices,
		edits: s.Edits, list: s.List, open: s.Open, selection: s.Selection, checks: s.Checks,
	}
	t.Init(s.Win, t, t.paint)
	t.Editor = widgets.NewLineEditor(s.Win, func() {})
	t.Editor.Hint = "Enter deletes the word"
	t.checks.Ready.Listen(func(string) { t.checked() })
	return t
}

// Toggle shows or hides the pane.
func (t *Pane) Toggle() {
	t.Leave()
	t.Shown = !t.Shown
	t.win.Prefs.Set(shownPreference, t.Shown)
	t.screen.Redraw()
}

// Follow takes in the open page and the selection, and paints the pane again.
// A word that is being edited is left, and stored, once the selection has moved away from it.
func (t *Pane) Follow() {
	s := t.open.Page()
	if e := t.editing; e != nil && s.Name == e.page.Name && s.OCR != e.page.OCR {
		t.followReading(s)
	}
	box := t.selection.Last()
	if e := t.editing; e != nil && (s.OCR != e.page.OCR || box < e.word.First || box >= e.word.End) {
		t.Leave()
	}
	if s == nil || !t.Shown {
		return
	}
	if t.page == nil || t.page.Name != s.Name {
		t.top, t.above, t.followed, t.waiting = 0, 0, -1, t.atEnd
	}
	if box >= 0 || t.screen.View() != session.InPages {
		t.waiting, t.atEnd = false, false
	}
	if t.page != s {
		t.page, t.lines = s, s.Printed()
	}
	if box >= 0 && box != t.followed && t.Size().Width > 0 {
		t.reveal(box)
		t.followed = box
	}
	if t.waiting && t.check() != nil {
		t.waiting = false
		t.Edit()
	}
	t.Refresh()
}

// check is that of the open page, or nil while it is awaited.
func (t *Pane) check() *app.Check { return t.checks.Of(t.open.Page().Page) }

func (t *Pane) checked() {
	if t.screen.View() != session.InPages || !t.Shown || t.open.Page() == nil {
		return
	}
	if check := t.check(); check != nil && t.editing != nil && !t.editing.suggested {
		t.editing.suggest(check)
	}
	t.Follow()
}

// Doubtful lists the open page's doubtful words, by their boxes. It is empty while the pane is hidden.
func (t *Pane) Doubtful() (boxes []int) {
	if !t.Shown || !t.open.HasPage() {
		return nil
	}
	check := t.check()
	for box := 0; check != nil && box < len(check.PWrong); box++ {
		if check.Doubts(t.open.Page().Page, box) {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// choose selects some boxes, and shows the last of them on the scan.
func (t *Pane) choose(boxes ...int) {
	if t.open.Page().OCR.Placed() {
		t.host.Reveal(t.open.Page().Picture.Box(boxes[len(boxes)-1]))
	}
	t.selection.Select(boxes...)
}

// Copy puts the selected words on the clipboard as they now stand, or without a selection the page. Noise is left out.
func (t *Pane) Copy() {
	s, all := t.open.Page(), len(t.selection.Boxes()) == 0
	selected := t.selected()
	var lines []string
	for _, l := range s.Printed() {
		var words []string
		if all && l.Text != "" {
			words = append(words, l.Text)
		}
		for _, w := range wordsOf(s, l) {
			if w.Text != "" && w.State != app.WordNoise && (all || selected[w.First]) {
				words = append(words, w.Text)
			}
		}
		if len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	fyne.CurrentApp().Clipboard().SetContent(strings.Join(lines, "\n"))
	t.notices.Say("Copied the text of " + wording.Count(len(lines), "line") + ".")
}

func (t *Pane) selected() map[int]bool {
	selected := make(map[int]bool, len(t.selection.Boxes()))
	for _, box := range t.selection.Boxes() {
		selected[box] = true
	}
	return selected
}

func wordsOf(s *session.Shown, l app.PrintedLine) (words []app.Word) {
	for _, run := range l.Runs {
		words = append(words, s.RunWords(run)...)
	}
	return words
}

// NextMatch selects the next (1) or previous (-1) word of the page that the search finds, and reports whether there is one.
func (t *Pane) NextMatch(direction int) bool {
	matches, from := t.open.Page().Matches(t.list.Query().Search), t.selection.Last()
	if direction < 0 {
		slices.Reverse(matches)
	}
	fresh := len(t.selection.Boxes()) != 1 // a new search selects all of its matches
	at := slices.IndexFunc(matches, func(box int) bool { return fresh || (box-from)*direction > 0 })
	if at >= 0 {
		t.choose(matches[at])
	}
	return at >= 0
}
