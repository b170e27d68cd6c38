//go:build !headless

package ui

import (
	"cmp"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// bars are the tabs above the views and the status bar below them.
type bars struct {
	top, status *paint.Drawing

	workspace  *workspace
	win        *shell.Window
	collection *app.Collection
	folder     *session.Folder
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	list       *session.List
}

func newBars(s *session.Session, ws *workspace) *bars {
	b := &bars{
		workspace: ws, win: s.Win, collection: s.Collection, folder: s.Folder, notices: s.Notices, edits: s.Edits, jobs: s.Jobs,
		list: s.List,
	}
	b.top, b.status = s.Win.NewDrawing(0, topHeight, b.paintTop), s.Win.NewDrawing(0, statusHeight, b.paintStatus)
	return b
}

func (b *bars) paintTop(p *paint.Pen) {
	p.Fill(paint.Rect(0, p.H-1, p.W, 1), paint.Rule)
	x := float32(10)
	for i, tab := range tabs {
		s := paint.Muted.Sized(14)
		a := paint.Rect(x, 0, s.Width(tab.name)+34, p.H)
		if p.Spot(a, tab.about+" "+keyboard.Key{Name: fyne.KeyName(rune('1' + i)), With: keyboard.Ctrl}.String(), func() {
			b.workspace.Show(tab.view)
		}) {
			s.Tone = paint.Ink
		}
		if b.workspace.tab() == tab.view {
			s.Tone, s.Bold = paint.Accent, true
			p.Fill(paint.Rect(a.X+6, p.H-3, a.W-12, 3), paint.Accent)
		}
		p.Centred(a, tab.name, s)
		x = a.Right()
	}
	x += 16
	if len(b.list.Books()) > 1 || b.folder.Book() != nil {
		x = b.paintBooks(p, x)
	}
	if runs := b.folder.Runs(); len(runs) > 1 {
		current := b.folder.Run()
		p.MenuChip(x, p.H/2, "Run: "+paint.ChipText.Shorten(session.RunName(current), 160), false, wording.AboutRun,
			func() (items []*fyne.MenuItem) {
				for _, r := range runs {
					items = append(items, paint.Choice(session.RunName(r.Name), r.Name == current, func() {
						b.workspace.window.switchRun(r.Name)
					}))
				}
				return items
			})
	}

	retrain := b.workspace.model.RetrainButton()
	a := paint.Rect(p.W-14-150, 7, 150, paint.ButtonHeight)
	p.Button(a, retrain)
	var news string
	if b.edits.Totals().NewLabels > 0 {
		news = wording.Count(b.edits.Totals().NewLabels, "new label")
	}
	p.TextBefore(a.X-16, p.H/2, news, paint.Muted)
}

func (b *bars) paintStatus(p *paint.Pen) {
	p.Fill(p.Area, paint.Paper)
	p.Fill(paint.Rect(0, 0, p.W, 1), paint.Rule)
	y := p.H / 2
	keys := "? keys"
	if b.workspace.view == session.InLines {
		keys = "F1 keys"
	}
	right := p.W - 14 - paint.Small.Width(keys)
	p.Link(right, y, keys, paint.Small, "", b.workspace.window.help.ShowKeys)
	switch {
	case b.edits.Unsaved() != nil:
		right -= 18 + paint.Strong.Sized(11.5).Width("Last change not saved")
		p.Link(right, y, "Last change not saved", paint.Strong.Sized(11.5).In(paint.Poor), "", func() {
			b.win.Fail(session.NotSaved, b.edits.Unsaved())
		})
	case b.edits.Totals().BackupErr != nil:
		right -= 18 + paint.Strong.Sized(11.5).Width("Saved, but not backed up")
		p.Link(right, y, "Saved, but not backed up", paint.Strong.Sized(11.5).In(paint.Poor), "", func() {
			b.win.Fail("The store could not be backed up", b.edits.Totals().BackupErr)
		})
	case b.edits.Saving() > 0:
		right = p.TextBefore(right-18, y, "Saving…", paint.Small)
	default:
		end := right - 18
		right = p.TextBefore(end, y, "All saved", paint.Small)
		p.Spot(paint.Rect(right, 0, end-right, p.H), "Each change is written at once to "+b.collection.StorePath(), nil)
	}

	x := p.Text(14, y, b.surveyText(), paint.Small) + 18
	if len(b.list.Notes()) > 0 {
		x = p.Link(x, y, wording.Count(len(b.list.Notes()), "note"), paint.Small.In(paint.Accent),
			"What was chosen where the folder was ambiguous.", b.workspace.window.showNotes) + 18
	}
	x = max(x, 250)
	if len(b.jobs.All()) > 0 {
		x = b.paintJob(p, x, right-18, b.jobs.All()[len(b.jobs.All())-1]) + 18
	}
	if b.notices.HasOffer() && b.notices.Message() == "" {
		b.paintOffer(p, paint.Rect(x, 2, right-x-14, p.H-3))
	} else if right-x > 60 {
		p.Text(x, y, paint.Small.Shorten(b.notices.Message(), right-x-18), paint.Small.In(paint.Ink))
	}
}

func (b *bars) surveyText() string {
	switch s := b.list.Status(); {
	case s.Listing:
		return "Listing pages: " + wording.Number(s.Pages) + " so far"
	case s.Waiting > 0:
		return "Assessing " + wording.Number(max(s.Pages-s.Waiting, 0)) + " of " + wording.Count(s.Pages, "page")
	case b.folder.Options().Results != "":
		return "The worst " + wording.Count(s.Pages, "page") + " of the results"
	default:
		return wording.Joined(paint.Small.Shorten(b.collection.Title(), 150), wording.Count(s.Pages, "page"))
	}
}

// paintJob shows a job's progress between x and right, and returns where it ends.
func (b *bars) paintJob(p *paint.Pen, x, right float32, j *session.Job) float32 {
	y := p.H / 2
	if j.Total() > 0 {
		p.Bar(paint.Rect(x, y-3, 120, 6), float64(j.Done())/float64(j.Total()), paint.Accent)
		x += 130
	}
	if !j.Cancelled() {
		x = p.Link(x, y, "Cancel", paint.Strong.Sized(11.5).In(paint.Accent), "", func() { b.jobs.Cancel(j) }) + 12
	}
	return p.Text(x, y, paint.Small.Shorten(j.News(), right-x), paint.Small.In(paint.Ink))
}

// paintOffer shows the latest news that has a button.
func (b *bars) paintOffer(p *paint.Pen, a paint.Area) {
	offer, y := b.notices.Offers()[len(b.notices.Offers())-1], a.Y+a.H/2
	text, link, ground := paint.Small.In(paint.Ink), paint.Strong.Sized(11.5).In(paint.Accent), paint.AccentWash
	if offer.Failure {
		ground = paint.PoorWash
	}
	controls := link.Width(offer.Button) + text.Width("F2") + 66
	shown := text.Shorten(offer.Text, a.W-controls)
	a.W = text.Width(shown) + controls
	p.Box(a, ground, paint.None, 6)
	p.Spot(a, offer.Text, nil)
	x := p.Text(a.X+10, y, shown, text)
	x = p.Link(x+14, y, offer.Button, link, "", b.notices.Accept)
	x = p.Text(x+6, y, "F2", paint.Small)
	p.Link(x+14, y, "×", paint.Muted, "Dismiss (Shift+F2)", b.notices.Dismiss)
}

// paintBooks paints the chip that chooses a book, and returns where the next may start.
func (b *bars) paintBooks(p *paint.Pen, x float32) float32 {
	name := paint.ChipText.Shorten(cmp.Or(b.folder.InBook("Book: "), "All books"), 170)
	const about = "Keep the list, the Overview, Lines, tuning and exports to one book."
	return p.ChoiceChip(x, p.H/2, name, b.folder.Book() != nil, about, b.workspace.pages.AskBook)
}
