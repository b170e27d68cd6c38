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
	message string
	offers  []*Offer

	tasks  *Tasks
	screen Screen
}

// Message passes after some seconds.
func (n *Notices) Message() string { return n.message }

// Offers stay until they are taken up or dismissed. The last is shown.
func (n *Notices) Offers() []*Offer { return n.offers }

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
	n.offers = slices.DeleteFunc(n.offers, func(other *Offer) bool { return other.Text == o.Text || o.Kind != "" && other.Kind == o.Kind })
	n.offers, n.message = append(n.offers, &o), ""
	n.screen.Refresh()
}

// HasOffer reports whether an offer is shown.
func (n *Notices) HasOffer() bool { return len(n.offers) > 0 }

// Dismiss takes away the offer that is shown.
func (n *Notices) Dismiss() {
	n.offers = n.offers[:max(len(n.offers)-1, 0)]
	n.screen.Refresh()
}

// Withdraw takes away the offer with some text, whether or not it is shown.
func (n *Notices) Withdraw(text string) {
	n.offers = slices.DeleteFunc(n.offers, func(o *Offer) bool { return o.Text == text })
}

// hush ends the passing message.
func (n *Notices) hush() { n.message = "" }

// Accept presses the button of the offer that is shown.
func (n *Notices) Accept() {
	o := n.offers[len(n.offers)-1]
	n.Dismiss()
	o.Act()
}

// Say puts a passing message in the status bar.
func (n *Notices) Say(message string) {
	n.message = message
	n.screen.RefreshStatus()
	n.tasks.After(7*time.Second, func() {
		if n.message == message {
			n.message = ""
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
