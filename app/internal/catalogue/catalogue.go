// Package catalogue keeps a small [Summary] of every page, for lists, charts and queues.
//
// A [Catalogue] holds the summaries and answers queries. A [Surveyor] fills it,
// brings it up to date after edits and trainings, and saves it between runs.
package catalogue

import (
	"errors"
	"iter"
	"sync"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/folder"
)

// A Catalogue holds a summary of every page listed so far.
type Catalogue struct {
	mu      sync.RWMutex
	files   []file
	pages   []*Summary       // in no order; nil where a page has gone
	slot    map[string]int32 // in pages, by name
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
	name    string
	pattern *folder.Pattern // nil while only its name is known, from the index or a results file
	names   *[]string       // of its pages; nil if it is one page of its own name, as most are
	basis   uint64          // the hash of what they were assessed from; 0 if they were not
}

func (f *file) pageNames() []string {
	if f.names == nil {
		return []string{f.name}
	}
	return *f.names
}

func (f *file) setPages(names []string) {
	f.names = nil
	if len(names) != 1 || names[0] != f.name {
		f.names = new(names)
	}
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

// append lists a file with its pages, which nobody else may hold yet. The caller holds the lock.
func (k *Catalogue) append(f file, pages []*Summary) {
	for i, s := range pages {
		s.file, s.index = int32(len(k.files)), int32(i)
		k.set(s)
	}
	if len(pages) > 1 || pages[0].Name != f.name {
		names := make([]string, len(pages))
		for i, s := range pages {
			names[i] = s.Name
		}
		f.setPages(names)
	}
	k.files = append(k.files, f)
}

func (k *Catalogue) set(s *Summary) {
	i, ok := k.slot[s.Name]
	if !ok {
		k.slot[s.Name], k.pages = int32(len(k.pages)), append(k.pages, s)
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
	if f.pattern == nil {
		return folder.Entry{}, false
	}
	return f.pattern.Entry(f.name), true
}

// Update replaces the summary of a page, if it is listed.
func (k *Catalogue) Update(p *assess.Result) {
	b := budgetOf(p.Name, k.Status().Pages)
	b.lines, b.words = max(b.lines, fewestLines), true // few pages are worked on
	k.update(p, b)
}

func (k *Catalogue) update(p *assess.Result, b budget) {
	s := summarise(p, b)
	k.change(func() {
		if i, ok := k.slot[s.Name]; ok {
			s.file, s.index = k.pages[i].file, k.pages[i].index
			k.set(s)
			k.unsaved = true
		}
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
	for i := range k.files {
		book := input.BookOf(k.files[i].name)
		if (i == 0 || book != books[len(books)-1]) && !seen[book] {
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
			if f := k.file(at); f.pattern != nil && !yield(f.pattern.Entry(f.name)) {
				return
			}
		}
	}, k.listed
}

// settle records that a file has these pages and no others, as of a basis.
func (k *Catalogue) settle(at int, names []string, basis uint64) {
	k.change(func() {
		f := &k.files[at]
		if f.names != nil || f.name != names[0] {
			present := make(map[string]bool, len(names))
			for _, name := range names {
				present[name] = true
			}
			for _, name := range f.pageNames() {
				if i, ok := k.slot[name]; ok && !present[name] {
					k.pages[i] = nil
					delete(k.slot, name)
				}
			}
		}
		f.setPages(names)
		f.basis = basis
	})
}

func (k *Catalogue) file(at int) file {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return k.files[at]
}

func (k *Catalogue) size() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return len(k.files)
}

// New returns an empty catalogue.
func New() *Catalogue {
	return &Catalogue{slot: map[string]int32{}, changed: make(chan struct{}, 1), stale: make(chan struct{}, 1)}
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
