package folder

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
)

// A tree plans the levels of a collection, and remembers the last few.
type tree struct {
	real     string // the top folder, without links
	top      *branch
	run      string          // the run that was asked for
	only     *mets           // a METS file that was given as the path: pages that it lacks are left out
	given    map[string]bool // folders named by options, which are not met again as subfolders
	listings *lru.Cache[string, *listing]
	levels   *lru.Cache[string, *level]
	planning sync.Mutex // so that goroutines do not each plan the same large level
	notes    notes
}

// A source is one of the folders that hold a level's files.
type source struct {
	dir     string
	listing *listing
	trail   *trail
	run     string // its name as a run; empty beside the images

	noImages, noOCR bool // an option says where those are
	fixed           bool // it was given by an option, so no folder in it has a role
	placed          bool // it has a role, or lies in a folder that has
	truth           bool
	own             bool // a run that Catchword made
	spare           bool // its files make no page by themselves
	spareImages     bool // its images make no page by themselves
}

// A branch is a level that has not been planned yet.
type branch struct {
	name    string
	sources []*source
	inherited
}

// theirs counts the sources that Catchword did not make. Only they bear on the
// layout, so that a new run changes no page's name.
func (b *branch) theirs() int {
	n := 0
	for _, s := range b.sources {
		n += count(!s.own)
	}
	return n
}

// inherited is what a level knows from those above it.
type inherited struct {
	prefix    string // of its pages' names
	documents []*mets
	year      int
	runs      runsFound // beside a folder of truth
	cover     string    // an image with the folder's own name, beside the folder
}

type runsFound struct{ theirs, own bool }

// A level is the pages of one set of sources, and the levels below.
type level struct {
	inherited
	sources  []*source
	pages    []*draft  // in order
	branches []*branch // in order
	byStem   map[string]*draft

	indexed sync.Once
	byName  map[string]*draft
}

// maxDepth ends a descent that no check of links has caught, as through mounts.
const maxDepth = 100

func (t *tree) level(ctx context.Context, b *branch) *level {
	t.planning.Lock()
	defer t.planning.Unlock()
	l, ok := t.levels.Get(b.prefix)
	if !ok {
		if l = t.plan(ctx, b); ctx.Err() == nil {
			t.levels.Add(b.prefix, l)
		}
	}
	return l
}

func (t *tree) plan(ctx context.Context, b *branch) *level {
	l := &level{inherited: b.inherited}
	l.documents = slices.Clone(l.documents)
	var others []*candidate
	for round, fresh := 0, b.sources; len(fresh) > 0; round++ {
		fresh = t.admit(l, fresh)
		others = append(others, t.subfolders(fresh)...)
		others = mergeCandidates(others)
		if round == 0 {
			l.branches, others = t.gatherBooks(others)
		}
		if fresh = nil; round == 3 {
			break
		}
		var open []*candidate
		for _, c := range others {
			if round == 0 || c.sources[0].placed && !c.sources[0].own {
				open = append(open, c)
			}
		}
		t.sortOut(open, l.sources, l.documents, round > 0 || b.sources[0].placed)
		for _, c := range open {
			if c.role != 0 {
				fresh = append(fresh, c.sources[0].playing(c.role, c.name))
			}
		}
		others = slices.DeleteFunc(others, func(c *candidate) bool { return c.role != 0 })
	}
	for _, c := range others {
		l.branches = append(l.branches, &c.branch)
	}
	slices.SortStableFunc(l.branches, func(a, b *branch) int { return compareNames(a.name, b.name) })
	l.branches = mergeBranches(l.branches)
	t.findRuns(l)
	t.gather(ctx, l)
	if strings.Count(l.prefix, "/") >= maxDepth {
		l.branches = nil
	}
	for _, below := range l.branches {
		cover := below.cover
		below.inherited = l.inherited
		below.prefix, below.cover = l.prefix+below.name+"/", cover
	}
	return l
}

// admit lists new sources and reads their METS files. It returns those that
// are not Catchword's own output.
func (t *tree) admit(l *level, fresh []*source) []*source {
	first := len(l.sources)
	for _, s := range fresh {
		listed := *s
		if listed.listing = t.list(s.dir); listed.listing.output && !t.given[s.dir] {
			continue
		}
		l.sources = append(l.sources, &listed)
		for _, m := range t.findMETS(listed.listing) {
			l.documents = append(l.documents, m)
			l.year = cmp.Or(m.year, l.year)
		}
	}
	return l.sources[first:]
}

func (t *tree) subfolders(sources []*source) []*candidate {
	var cs []*candidate
	for _, s := range sources {
		for _, sub := range s.listing.folders {
			below := *s
			below.dir, below.listing = join(s.dir, sub.name), nil
			ok := !t.given[below.dir]
			if ok && sub.link {
				if below.trail, ok = t.follow(s.trail, s.dir, sub.name); !ok {
					t.notes.add("link", "%s links to a folder that is in the collection already or around it, and was not followed", below.dir)
				}
			}
			if ok {
				cs = append(cs, &candidate{branch: branch{name: spell(sub.name), sources: []*source{&below}}})
			}
		}
	}
	return cs
}

// mergeCandidates makes one of subfolders that have the same name in several
// sources. Names that differ in spelling are the same only across sources.
func mergeCandidates(cs []*candidate) []*candidate {
	if !slices.ContainsFunc(cs, func(c *candidate) bool { return c.sources[0].run != cs[0].sources[0].run }) {
		return cs
	}
	for _, key := range []func(string) string{func(name string) string { return name }, looseKey} {
		first := map[string]*candidate{}
		cs = slices.DeleteFunc(cs, func(c *candidate) bool {
			k := key(c.name)
			same := first[k]
			if same == nil {
				first[k] = c
				return false
			}
			if slices.ContainsFunc(same.sources, func(s *source) bool { return s.run == c.sources[0].run }) {
				return false
			}
			if same.sources[0].noOCR || same.sources[0].placed && !same.sources[0].spareImages && !c.sources[0].own && !c.sources[0].truth {
				same.name = c.name // the OCR's spelling names the pages
			}
			same.sources = append(same.sources, c.sources...)
			return true
		})
	}
	return cs
}

// mergeBranches makes one of neighbours with the same name, since their pages'
// names would clash.
func mergeBranches(bs []*branch) []*branch {
	out := bs[:0]
	for _, b := range bs {
		if n := len(out); n > 0 && out[n-1].name == b.name {
			out[n-1].sources = append(out[n-1].sources, b.sources...)
		} else {
			out = append(out, b)
		}
	}
	return out
}

// findRuns settles, where a level has truth, whether it has any other run.
func (t *tree) findRuns(l *level) {
	if !slices.ContainsFunc(l.sources, func(s *source) bool { return s.truth || s.listing.holds()&hasTruth != 0 }) {
		return
	}
	found := func(s *source, holds func() contents) {
		if !s.truth && !s.noOCR && !s.spare && !l.runs.theirs && holds()&hasOCR != 0 {
			l.runs.own, l.runs.theirs = l.runs.own || s.own, !s.own
		}
	}
	for _, s := range l.sources {
		found(s, s.listing.holds)
	}
	probes := 0
	for _, b := range l.branches {
		for _, s := range b.sources {
			if probes < fewFolders || s.own && !l.runs.own {
				found(s, func() contents { probes++; return t.probe(s.dir) })
			}
		}
	}
}

// walk visits a level's pages and those below it, in order, until visit says no.
func (t *tree) walk(ctx context.Context, b *branch, visit func(Entry) bool) bool {
	l := t.level(ctx, b)
	for _, s := range l.sources {
		if err := s.listing.err; err != nil && !visit(Entry{Name: cmp.Or(strings.TrimSuffix(l.prefix, "/"), s.run, "."), Err: err}) {
			return false
		}
	}
	pages, branches := l.pages, l.branches
	for len(pages)+len(branches) > 0 {
		if ctx.Err() != nil {
			return false
		}
		if len(pages) == 0 || len(branches) > 0 && pages[0].order == 0 && compareNames(branches[0].name, pages[0].name) < 0 {
			if !t.walk(ctx, branches[0], visit) {
				return false
			}
			branches = branches[1:]
			continue
		}
		if e, ok := t.entry(l, pages[0], ""); ok && !visit(e) {
			return false
		}
		pages = pages[1:]
	}
	return true
}

// find descends straight to the page of a name.
func (t *tree) find(ctx context.Context, name string) (Entry, bool) {
	l := t.level(ctx, t.top)
	for {
		first, rest, deeper := strings.Cut(name, "/")
		if !deeper {
			break
		}
		at, ok := slices.BinarySearchFunc(l.branches, first, func(b *branch, name string) int { return compareNames(b.name, name) })
		if !ok {
			return Entry{}, false
		}
		l, name = t.level(ctx, l.branches[at]), rest
	}
	l.indexed.Do(func() {
		l.byName = make(map[string]*draft, len(l.pages))
		for _, d := range l.pages {
			l.byName[d.name] = d
		}
	})
	d := l.byName[name]
	if d == nil {
		base, _ := cutSheet(name)
		d = l.byName[base]
	}
	if d == nil {
		return Entry{}, false
	}
	return t.entry(l, d, "")
}

// holding descends straight to the entry that has a file, and puts that file
// before the page's others.
func (t *tree) holding(ctx context.Context, dir, name string) (Entry, bool) {
	leads := func(s *source) bool { return within(dir, s.dir) }
	for b := t.top; ; {
		l := t.level(ctx, b)
		if slices.ContainsFunc(l.sources, func(s *source) bool { return s.dir == dir }) {
			if d := l.byStem[describe(name).stem].final(); d != nil && d.name != "" {
				return t.entry(l, d, join(dir, name))
			}
			return Entry{}, false
		}
		at := slices.IndexFunc(l.branches, func(b *branch) bool { return slices.ContainsFunc(b.sources, leads) })
		if at < 0 {
			return Entry{}, false
		}
		b = l.branches[at]
	}
}
