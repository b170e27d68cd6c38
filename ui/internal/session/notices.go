//go:build !headless

package session

import (
	"slices"
	"time"

	"catchword/app"
	"catchword/ui/internal/wording"
)

// Notices are what the status bar tells. Work that ends in the background is announced
// here and never in a dialog, which would take the keys from someone who is typing.
type Notices struct {
	Message string   // it passes after some seconds
	Offers  []*Offer // they stay until they are taken up or dismissed; the last is shown

	tasks  *Tasks
	screen Screen
}

// An Offer is news with a button.
type Offer struct {
	Text    string
	Button  string
	Act     func()
	Failure bool
	Kind    string // a newer offer of the same kind takes its place; optional
}

// Offer announces something that the curator may want to act on. It replaces an offer with the same text.
func (n *Notices) Offer(o Offer) {
	n.Offers = slices.DeleteFunc(n.Offers, func(other *Offer) bool { return other.Text == o.Text || o.Kind != "" && other.Kind == o.Kind })
	n.Offers, n.Message = append(n.Offers, &o), ""
	n.screen.Refresh()
}

// HasOffer reports whether an offer is shown.
func (n *Notices) HasOffer() bool { return len(n.Offers) > 0 }

// Dismiss takes away the offer that is shown.
func (n *Notices) Dismiss() {
	n.Offers = n.Offers[:max(len(n.Offers)-1, 0)]
	n.screen.Refresh()
}

// Accept presses the button of the offer that is shown.
func (n *Notices) Accept() {
	o := n.Offers[len(n.Offers)-1]
	n.Dismiss()
	o.Act()
}

// Say puts a passing message in the status bar.
func (n *Notices) Say(message string) {
	n.Message = message
	n.screen.RefreshStatus()
	n.tasks.After(7*time.Second, func() {
		if n.Message == message {
			n.Message = ""
			n.screen.RefreshStatus()
		}
	})
}

// OfferFailures announces the pages that a job left out, if there are any.
func (n *Notices) OfferFailures(what string, failed []app.Failure) {
	if len(failed) == 0 {
		return
	}
	text := wording.Count(len(failed), "page") + " " + what
	n.Offer(Offer{Text: text + ".", Button: "Details", Failure: true, Act: func() { n.tasks.win.Tell(text, "", Failures(failed)...) }})
}
