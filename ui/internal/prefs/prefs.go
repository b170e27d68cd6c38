//go:build !headless

package prefs

import (
	"encoding/json"
	"sync"
)

// A Store holds what the window remembers from one sitting to the next.
// Fyne's own would not do: it writes them on the window's thread, and in place,
// so that quitting just after a change can leave the file empty.
type Store struct {
	values  map[string]json.RawMessage
	save    func([]byte) error
	working *sync.WaitGroup
	written chan struct{} // is closed when all changes so far are on the disk
}

// Load reads what was saved before. Each change is handed to save, on a goroutine that working counts.
func Load(saved []byte, save func([]byte) error, working *sync.WaitGroup) *Store {
	p := &Store{save: save, working: working, written: make(chan struct{})}
	close(p.written)
	if json.Unmarshal(saved, &p.values) != nil || p.values == nil {
		p.values = map[string]json.RawMessage{}
	}
	return p
}

// Get is what was set under a key, or else the fallback.
func Get[T any](p *Store, key string, fallback T) T {
	var value *T
	if json.Unmarshal(p.values[key], &value) != nil || value == nil {
		return fallback
	}
	return *value
}

// Set remembers a value, or with nil forgets it. Losing it is not worth a message.
func (p *Store) Set(key string, value any) {
	p.values[key], _ = json.Marshal(value)
	if value == nil {
		delete(p.values, key)
	}
	data, _ := json.MarshalIndent(p.values, "", "\t")
	before, done := p.written, make(chan struct{})
	p.written = done
	p.working.Go(func() {
		defer close(done)
		<-before
		_ = p.save(data)
	})
}
