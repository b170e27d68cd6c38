//go:build !headless

// Package misreadings holds the dialogs that work on many words at once: the sheet of places that
// one correction may mend, the commonest suspected misreadings, and all that was entered.
package misreadings

import (
	"context"

	"catchword/app"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// Dialogs opens the dialogs.
type Dialogs struct {
	Searching bool // for places like the last correction

	stopSearch context.CancelFunc
	offered    string // the text of the last offer

	folder     *session.Folder
	win        *shell.Window
	collection *app.Collection
	screen     session.Screen
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	open       *session.OpenPage
	selection  *session.Selection
}

// New makes the dialogs.
func New(s *session.Session) *Dialogs {
	return &Dialogs{
		stopSearch: func() {}, folder: s.Folder, win: s.Win, collection: s.Collection, screen: s.Screen, tasks: s.Tasks,
		notices: s.Notices, edits: s.Edits, jobs: s.Jobs, open: s.Open, selection: s.Selection,
	}
}

// OfferLike looks through a page's book for places that a correction may mend too, and
// offers them in the status bar. It takes the place of the search and the offer before it.
func (d *Dialogs) OfferLike(page, read, right string) {
	d.stopSearch()
	ctx, stop := context.WithCancel(d.tasks.Ctx)
	d.stopSearch, d.Searching = stop, true
	d.withdraw()
	d.tasks.Go(func() func() {
		places, err := d.collection.PlacesLike(ctx, page, read, right)
		return func() {
			if ctx.Err() != nil {
				return
			}
			d.Searching = false
			if err != nil || len(places) == 0 {
				return
			}
			change := wording.Quoted(read) + " → " + wording.Quoted(right)
			d.offered = change + ": " + wording.Count(len(places), "more place") + " like it."
			d.notices.Offer(session.Offer{Text: d.offered, Button: "Review…", Act: func() {
				d.showSheet("Places like "+change, places, nil)
			}})
		}
	})
}

func (d *Dialogs) withdraw() {
	d.notices.Withdraw(d.offered)
}
