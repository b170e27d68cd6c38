//go:build !headless

package ui

import (
	"fmt"
	"io"
	"time"
)

// A stopwatch logs how long the curator waits: from asking for something until
// the frame that shows it has been handed to the screen. It runs if the
// environment variable CATCHWORD_TIMINGS is set.
type stopwatch struct {
	log     io.Writer
	post    func(func())
	pending []lap
}

type lap struct {
	name  string
	began time.Time
}

// ready says that the next frame will show the result of what began then.
func (s *stopwatch) ready(name string, began time.Time) {
	if s.log != nil {
		s.pending = append(s.pending, lap{name, began})
	}
}

// drawn is called during a frame. What it posts runs when the frame is complete.
func (s *stopwatch) drawn() {
	if laps := s.pending; len(laps) > 0 {
		s.pending = nil
		s.post(func() {
			for _, l := range laps {
				s.now(l.name, l.began)
			}
		})
	}
}

// now logs a wait that has just ended.
func (s *stopwatch) now(name string, began time.Time) {
	if s.log != nil {
		_, _ = fmt.Fprintf(s.log, "timing: %s: %.1f ms\n", name, time.Since(began).Seconds()*1000)
	}
}
