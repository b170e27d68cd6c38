package app

import (
	"sync"

	"catchword/engine/folder"
)

// linesKept bounds the lines that a collection keeps in memory for the queue.
// Up to some thousands of pages that is all of them; beyond, each page keeps
// its share, but never fewer than its worst, middle and best.
const linesKept = 300_000

// A catalogue holds a summary of every page listed so far.
type catalogue struct {
	mu      sync.RWMutex
	files   []*file
	pages   []*Summary     // in no order; nil where a page has gone
	slot    map[string]int // in pages, by name
	listing bool
	pending int // files that the present pass has yet to reach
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

func (k *catalogue) init() {
	k.slot = map[string]int{}
	k.changed, k.stale = make(chan struct{}, 1), make(chan struct{}, 1)
}

func signal(to chan struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}

// change runs an edit of the catalogue.
func (k *catalogue) change(edit func()) {
	k.mu.Lock()
	defer k.mu.Unlock()
	edit()
	signal(k.changed)
}

// again has the survey look at every page again.
func (k *catalogue) again() { signal(k.stale) }

func (k *catalogue) stop() {
	k.mu.Lock()
	halt := k.halt
	k.mu.Unlock()
	if halt != nil {
		halt()
	}
}

// add lists a file with its first page.
func (k *catalogue) add(f *file, first *Summary) {
	k.change(func() {
		first.file, f.names = len(k.files), []string{first.Name}
		k.files = append(k.files, f)
		k.set(first)
	})
}

func (k *catalogue) set(s *Summary) {
	i, ok := k.slot[s.Name]
	if !ok {
		k.slot[s.Name], k.pages = len(k.pages), append(k.pages, s)
	} else if s.version >= k.pages[i].version {
		k.pages[i] = s
	}
}

func (k *catalogue) get(name string) *Summary {
	k.mu.RLock()
	defer k.mu.RUnlock()
	if i, ok := k.slot[name]; ok {
		return k.pages[i]
	}
	return nil
}

func (k *catalogue) entry(name string) (folder.Entry, bool) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	i, ok := k.slot[name]
	if !ok {
		return folder.Entry{}, false
	}
	f := k.files[k.pages[i].file]
	return f.entry, !f.unplaced
}

func (k *catalogue) linesToKeep() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return max(linesKept/max(len(k.pages), 1), 3)
}

// update replaces the summary of a page, if it is listed.
func (k *catalogue) update(p *Page) {
	old := k.get(p.Name)
	if old == nil {
		return
	}
	s := p.summary(k.linesToKeep())
	s.file, s.index = old.file, old.index
	k.change(func() {
		k.set(s)
		k.unsaved = true
	})
}

// settle records that a file has these pages and no others, as of a basis.
func (k *catalogue) settle(at int, names []string, basis string) {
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

func (k *catalogue) file(at int) file {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return *k.files[at]
}

func (k *catalogue) size() int {
	k.mu.RLock()
	defer k.mu.RUnlock()
	return len(k.files)
}

// all returns the summaries in no order.
func (k *catalogue) all() []*Summary {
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
