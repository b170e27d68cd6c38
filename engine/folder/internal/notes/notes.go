// Package notes collects what the curator should be told about a collection:
// the choices that were made in reading it, and the flags that change them.
package notes

import (
	"fmt"
	"slices"
	"sync"
)

// A List keeps the first note on each topic, in the order in which they came.
// It is safe for concurrent use, and the zero value is empty.
type List struct {
	mu     sync.Mutex
	topics []string
	texts  []string
}

// Add formats a note and keeps it, unless there is one on that topic already.
func (l *List) Add(topic, format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.Contains(l.topics, topic) {
		l.topics = append(l.topics, topic)
		l.texts = append(l.texts, fmt.Sprintf(format, args...))
	}
}

// All returns the notes so far.
func (l *List) All() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.texts)
}
