//go:build !headless

package shell

import (
	"fmt"
	"io"
	"time"
)

// A Stopwatch logs how long the curator waits: from asking for something until
// the frame that shows it has been handed to the screen. It runs if the
// environment variable CATCHWORD_TIMINGS is set.
type Stopwatch struct {
	Log     io.Writer
	post    func(func())
	pending []lap
}

type lap struct {
	name  string
	began time.Time
}

// Ready says that the next frame will show the result of what began then.
func (s *Stopwatch) Ready(name string, began time.Time) {
	if s.Log != nil {
		s.pending = append(s.pending, lap{name, began})
	}
}

// Drawn is called during a frame. What it posts runs when the frame is complete.
func (s *Stopwatch) Drawn() {
	if laps := s.pending; len(laps) > 0 {
		s.pending = nil
		s.post(func() {
			for _, l := range laps {
				s.Now(l.name, l.began)
			}
		})
	}
}

// Now logs a wait that has just ended.
func (s *Stopwatch) Now(name string, began time.Time) {
	if s.Log != nil {
		_, _ = fmt.Fprintf(s.Log, "timing: %s: %.1f ms\n", name, time.Since(began).Seconds()*1000)
	}
}
