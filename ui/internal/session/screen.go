//go:build !headless

package session

import "catchword/ui/internal/command"

// A View is what the window shows, or a set of such.
type View = command.Views

const (
	InPages View = 1 << iota
	InReview
	InLines
	InOverview
	InModel
	InCompare // two readings of the open page
	InRepair  // its scan, being repaired by hand

	OnPage   = InPages | InReview
	Anywhere = OnPage | InLines | InOverview | InModel | InCompare | InRepair
)

// A Screen shows the views.
type Screen interface {
	View() View
	Show(View)
	Refresh()       // paints all that is in view again, but for the scan
	Redraw()        // paints the scan again too
	RefreshStatus() // paints only the status bar again
}

// A Signal tells views of a change, in the order in which they began to listen.
type Signal[T any] struct{ listeners []func(T) }

// Listen has f called at each change.
func (s *Signal[T]) Listen(f func(T)) { s.listeners = append(s.listeners, f) }

func (s *Signal[T]) send(value T) {
	for _, f := range s.listeners {
		f(value)
	}
}
