//go:build !headless

package ui

import (
	"encoding/json"
	"sync"

	"catchword/app"
)

// preferences are what the window remembers from one sitting to the next.
// Fyne's own would not do: it writes them on the window's thread, and in place,
// so that quitting just after a change can leave the file empty.
type preferences struct {
	values  map[string]json.RawMessage
	working *sync.WaitGroup
	written chan struct{} // is closed when all changes so far are on the disk
}

func loadPreferences(working *sync.WaitGroup) *preferences {
	p := &preferences{working: working, written: make(chan struct{})}
	close(p.written)
	if json.Unmarshal(app.Preferences(), &p.values) != nil || p.values == nil {
		p.values = map[string]json.RawMessage{}
	}
	return p
}

// preferred is what was set under a key, or else the fallback.
func preferred[T any](p *preferences, key string, fallback T) T {
	var value *T
	if json.Unmarshal(p.values[key], &value) != nil || value == nil {
		return fallback
	}
	return *value
}

// set remembers a value, or with nil forgets it. Losing it is not worth a message.
func (p *preferences) set(key string, value any) {
	if p.values[key], _ = json.Marshal(value); value == nil {
		delete(p.values, key)
	}
	data, _ := json.MarshalIndent(p.values, "", "\t")
	before, done := p.written, make(chan struct{})
	p.written = done
	p.working.Go(func() {
		defer close(done)
		<-before
		_ = app.SavePreferences(data)
	})
}
