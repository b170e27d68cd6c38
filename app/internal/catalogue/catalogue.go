// Package catalogue keeps a small [Summary] of every page, for lists, charts and queues.
//
// A [Catalogue] holds the summaries and answers queries. A [Surveyor] fills it,
// brings it up to date after edits and trainings, and saves it between runs.
package catalogue

import (
	"errors"
	"iter"
	"sync"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/predict"
	"catchword/engine/folder"
)

// linesKept bounds the lines that a collection keeps in memory for the queue.
// Up to some thousands of pages that is all of them; beyond, each page keeps
// its share, but never fewer than its worst, middle and best.
const linesKept = 300_000

// A Catalogue holds a summary of every page listed so far.
type Catalogue struct {
	mu      sync.RWMutex
	files   []*file
	pages   []*Summary     // in no order; nil where a page has gone
	slot    map[string]int // in pages, by name
	listing bool
	listed  bool // the listing has come to its end
	pending int  // files that the present pass has yet to reach
	unsaved bool

	changed chan struct{} // tells the window
	stale   chan struct{} // tells the survey
	halt    func()        // stops the survey and waits for it
}

// A file is an entry of the folder, and the state of its summaries.
type file struct {
	entry    folder.Entry
	unplaced bool     // only its name is known, from a results file
	names    []string // of its pages
	basis    string   // what they were assessed from; "" if they were not
}

func signal(to chan struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}

// change runs an edit of the catalogue.
func (k *Catalogue) change(edit func()) {
	k.mu.Lock()
	defer k.mu.Unlock()
	edit()
	signal(k.changed)
}

// Invalidate has the survey look at every page again.
func (k *Catalogue) Invalidate() { signal(k.stale) }

// Stop ends the background survey, if there is one, and waits for it.
func (k *Catalogue) Stop() {
	k.mu.Lock()
	halt := k.halt
	k.mu.Unlock()
	if halt != nil {
		halt()
	}
}

// add lists a file with its first page.
func (k *Catalogue) add(f *file, first *Summary) {
	k.change(func() {
		first.file, f.names = len(k.files), []string{first.Name}
		k.files = append(k.files, f)
		k.set(first)
	})
}

func (k *Catalogue) set(s *Summary) {
	i, ok := k.slot[s.Name]
	if !ok {
		k.slot[s.Name], k.pages = len(k.pages), append(k.pages, s)
	} else if s.version >= k.pages[i].version {
		k.pages[i] = s
	}
}

// Get returns a listed page's summary, or nil.
func (k *Catalogue) Get(name string) *Summary {
	k.mu.RLock()
	defer k.mu.RUnlock()
	if i, ok := k.slot[name]; ok {
		return k.pages[i]
	}
	return nil
}

// Entry returns the file of a listed page.
func (k *Catalogue) Entry(name string) (folder.Entry, bool) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	i, ok := k.slot[name]
	if !ok {
		return folder.Entry{}, false
	}
	f := k.files[k.pages[i].file]
	return f.entry, !f.unplaced
}

func (k *Catalogue) linesToKeep() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return max(linesKept/max(len(k.pages), 1), 3)
}

// Update replaces the summary of a page, if it is listed.
func (k *Catalogue) Update(p *predict.Result) {
	old := k.Get(p.Name)
	if old == nil {
		return
	}
	s := summarise(p, k.linesToKeep())
	s.file, s.index = old.file, old.index
	k.change(func() {
		k.set(s)
		k.unsaved = true
	})
}

// Amend changes the summaries of some pages, without waiting for the survey to assess them again.
func (k *Catalogue) Amend(names []string, version uint64, amend func(*Summary)) {
	k.change(func() {
		for _, name := range names {
			if i, ok := k.slot[name]; ok {
				s := *k.pages[i]
				amend(&s)
				s.version = max(s.version, version)
				k.pages[i], k.unsaved = &s, true
			}
		}
	})
}

// Books names the folders of the files listed so far, in page order.
func (k *Catalogue) Books() []string {
	k.mu.RLock()
	defer k.mu.RUnlock()
	var books []string
	seen := map[string]bool{}
	for _, f := range k.files {
		if book := input.BookOf(f.entry.Name); !seen[book] {
			books, seen[book] = append(books, book), true
		}
	}
	return books
}

// Entries yields the listed files in page order. It reports false unless the listing is complete.
func (k *Catalogue) Entries() (iter.Seq[folder.Entry], bool) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	total := len(k.files)
	return func(yield func(folder.Entry) bool) {
		for at := range total {
			if !yield(k.file(at).entry) {
				return
			}
		}
	}, k.listed
}

// settle records that a file has these pages and no others, as of a basis.
func (k *Catalogue) settle(at int, names []string, basis string) {
	k.change(func() {
		f := k.files[at]
		if len(f.names) > 1 || f.names[0] != names[0] {
			present := make(map[string]bool, len(names))
			for _, name := range names {
				present[name] = true
			}
			for _, name := range f.names {
				if i, ok := k.slot[name]; ok && !present[name] {
					k.pages[i] = nil
					delete(k.slot, name)
				}
			}
		}
		f.names, f.basis = names, basis
	})
}

func (k *Catalogue) file(at int) file {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return *k.files[at]
}

func (k *Catalogue) size() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return len(k.files)
}

// all returns the summaries in no order.
func (k *Catalogue) all() []*Summary {
	k.mu.RLock()
	defer k.mu.RUnlock()
	all := make([]*Summary, 0, len(k.slot))
	for _, s := range k.pages {
		if s != nil {
			all = append(all, s)
		}
	}
	return all
}

// New returns an empty catalogue.
func New() *Catalogue {
	return &Catalogue{slot: map[string]int{}, changed: make(chan struct{}, 1), stale: make(chan struct{}, 1)}
}

// A Status is how far the survey has come.
type Status struct {
	Listing bool // more pages may yet appear
	Pages   int
	Waiting int // files that are yet to be assessed or checked
}

// Busy reports whether summaries may still change without an edit.
func (s Status) Busy() bool { return s.Listing || s.Waiting > 0 }

// Status tells how far the survey has come.
func (k *Catalogue) Status() Status {
	k.mu.RLock()
	defer k.mu.RUnlock()
	s := Status{Listing: k.listing, Pages: len(k.slot), Waiting: k.pending}
	if k.halt != nil && len(k.stale) > 0 {
		s.Waiting = len(k.files)
	}
	return s
}

// Failures lists the surveyed pages in a scope that could not be read, in page order.
func (k *Catalogue) Failures(scope *input.Filter) []job.Failure {
	var failures []job.Failure
	for _, s := range k.PagesIn(scope, Query{Sort: ByName, Failed: true}) {
		failures = append(failures, job.Failure{Page: s.Name, Err: errors.New(s.Err)})
	}
	return failures
}
