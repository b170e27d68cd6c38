//go:build !headless

package transfer

import (
	"catchword/app"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
)

// A Host does what these dialogs ask of the views.
type Host interface {
	OfferConflicts()
	Retrain()
}

// Dialogs asks what to do, and does it as a job.
type Dialogs struct {
	host       Host
	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	folder     *session.Folder
	notices    *session.Notices
	edits      *session.Edits
	jobs       *session.Jobs
	open       *session.OpenPage
}

// New returns the dialogs of a collection.
func New(s *session.Session, host Host) *Dialogs {
	return &Dialogs{
		host: host, win: s.Win, collection: s.Collection, settings: s.Settings, folder: s.Folder, notices: s.Notices, edits: s.Edits,
		jobs: s.Jobs, open: s.Open,
	}
}
