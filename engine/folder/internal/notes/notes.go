// Package notes collects what the curator should be told about a collection:
// the choices that were made in reading it, and the flags that change them.
package notes

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"catchword/engine/folder/internal/names"
)

// The bounds keep the notes readable, and their memory small in any collection.
const (
	filesNamed     = 3      // in one note
	filesCounted   = 10_000 // for one note
	sentencesShown = 12     // about files
)

// A List holds notes. It is safe for concurrent use, and the zero value is empty.
type List struct {
	mu     sync.Mutex
	topics []string
	texts  []string

	files  map[string]fileSet // by the sentence that is said of them
	others fileSet            // of which something was said after sentencesShown were full
}

type fileSet map[string]bool

// Add formats a note and keeps it, unless there is one on that topic already.
func (l *List) Add(topic, format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.Contains(l.topics, topic) {
		l.topics = append(l.topics, topic)
		l.texts = append(l.texts, fmt.Sprintf(format, args...))
	}
}

// AddFile says a sentence of a file. Files with the same sentence share one note.
func (l *List) AddFile(path, sentence string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.files == nil {
		l.files, l.others = map[string]fileSet{}, fileSet{}
	}
	set, known := l.files[sentence]
	switch {
	case known:
	case len(l.files) < sentencesShown:
		set = fileSet{}
		l.files[sentence] = set
	default:
		set = l.others
	}
	if len(set) < filesCounted {
		set[path] = true
	}
}

// All returns the notes so far: those on topics as they came, then those on files by name.
func (l *List) All() []string { return l.Without("") }

// Without is [List.All] less the note on one topic.
func (l *List) Without(topic string) []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	var onFiles []string
	for sentence, set := range l.files {
		onFiles = append(onFiles, set.String()+": "+sentence)
	}
	slices.SortFunc(onFiles, names.Compare)
	if len(l.others) > 0 {
		onFiles = append(onFiles, l.others.String()+": there are further notes, which each file gives when it is assessed alone")
	}
	all := slices.Concat(l.texts, onFiles)
	if i := slices.Index(l.topics, topic); i >= 0 {
		return slices.Delete(all, i, i+1)
	}
	return all
}

// String names the first few files, and counts the rest.
func (s fileSet) String() string {
	paths := slices.SortedFunc(maps.Keys(s), names.Compare)
	list := strings.Join(paths[:min(len(paths), filesNamed)], ", ")
	switch {
	case len(paths) == filesCounted:
		return list + " and thousands more"
	case len(paths) > filesNamed:
		return fmt.Sprintf("%s and %d more", list, len(paths)-filesNamed)
	}
	return list
}
