// Package shelves works out how a collection's folders belong together.
//
// A collection is read one level at a time, so that its first page comes at
// once and memory does not grow with it. A level is a set of folders that hold
// the same pages. It starts as one folder. Subfolders that have a role in it,
// such as images/, alto/ or truth/, join it and are no part of a page's name.
// The other subfolders, matched by name across the set, are the levels below.
package shelves

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/notes"
	"catchword/engine/folder/internal/pairing"
)

// Options override what would be detected. Their paths are absolute.
type Options struct {
	Images string         // the only folder in which to look for images
	OCR    string         // the only folder in which to look for OCR files
	METS   *mets.Document // the only METS file to go by
}

// A Tree plans the levels of a collection, and remembers the last few. It is safe for concurrent use.
type Tree struct {
	Top      *Branch
	Listings *listing.Cache
	Notes    notes.List

	realRoot string // the top folder, without links
	onlyMETS *mets.Document
	given    map[string]bool // folders named by options, which are not met again as subfolders
	levels   *lru.Cache[string, *Level]
	planning sync.Mutex // so that goroutines do not each plan the same large level
}

// rememberedLevels is enough for the way down to a page, for each of a few workers.
const rememberedLevels = 16

// New returns the tree of the collection in root. It lists no folder yet.
func New(root string, o Options) *Tree {
	t := &Tree{Top: &Branch{}, Listings: listing.NewCache(), realRoot: root, onlyMETS: o.METS, given: map[string]bool{root: true}}
	if resolved, err := filepath.EvalSymlinks(root); err == nil {
		t.realRoot = resolved
	}
	t.levels, _ = lru.New[string, *Level](rememberedLevels) // the size is positive, so there is no error
	add := func(dir pairing.Dir, fixed bool) {
		t.Top.members = append(t.Top.members, &member{Dir: dir, fixed: fixed})
		t.given[dir.Path] = true
	}
	if o.Images == "" || o.OCR == "" {
		add(pairing.Dir{Path: root, NoImages: o.Images != "", NoOCR: o.OCR != ""}, false)
	}
	if o.Images != "" {
		add(pairing.Dir{Path: o.Images, Run: filepath.Base(o.Images) + "/", NoOCR: true}, true)
	}
	if o.OCR != "" {
		add(pairing.Dir{Path: o.OCR, Run: filepath.Base(o.OCR), NoImages: true}, true)
	}
	return t
}

// maxAscent is how many folders [Around] goes up: enough for ocr/series/book/volume.
const maxAscent = 4

// Around returns the tree of the collection in which dir is a run or a folder of
// images, or lies in one. It returns nil if there is none. It plans a folder
// above only where the names on the way give it cause.
func Around(ctx context.Context, dir string) *Tree {
	child := dir
	for up := range maxAscent {
		parent := filepath.Dir(child)
		if parent == child {
			break
		}
		hinted := names.ReadHint(filepath.Base(child)).Role != 0
		if hinted || up == 0 {
			t := New(parent, Options{})
			if (hinted || t.hasRoleFolder(parent)) && t.Level(ctx, t.Top).Has(child) {
				return t
			}
		}
		child = parent
	}
	return nil
}

func (t *Tree) hasRoleFolder(dir string) bool {
	folders := t.Listings.List(dir).Folders
	return slices.ContainsFunc(folders[:min(len(folders), listing.FewFolders)], func(s listing.Subfolder) bool {
		return names.ReadHint(s.Name).OnlyRole()
	})
}

// Root returns the collection's folder.
func (t *Tree) Root() string { return t.Top.members[0].Path }

// Level plans a branch, or returns the plan that it remembers.
func (t *Tree) Level(ctx context.Context, b *Branch) *Level {
	t.planning.Lock()
	defer t.planning.Unlock()
	if l, ok := t.levels.Get(b.Prefix); ok {
		return l
	}
	l := t.plan(ctx, b)
	if ctx.Err() == nil {
		t.levels.Add(b.Prefix, l)
	}
	return l
}

// A Visitor is told of a collection's contents. Each function returns whether to go on.
type Visitor struct {
	Page       func(*Level, *pairing.Group) bool
	Unreadable func(name string, err error) bool // a folder that could not be listed
}

// Walk visits in order every page of a book and of the levels below it, or with "" of the collection.
// If no level has the book's name, it starts at the last one on the way there. It ends early if ctx does.
func (t *Tree) Walk(ctx context.Context, book string, v Visitor) {
	b := t.Top
	for name := range strings.SplitSeq(book, "/") {
		below := t.Level(ctx, b).branch(name)
		if below == nil {
			break
		}
		b = below
	}
	t.walk(ctx, b, v)
}

// branch returns the level's branch of a name, or nil.
func (l *Level) branch(name string) *Branch {
	at, ok := slices.BinarySearchFunc(l.Branches, name, func(b *Branch, name string) int { return names.Compare(b.name, name) })
	if !ok {
		return nil
	}
	return l.Branches[at]
}

func (t *Tree) walk(ctx context.Context, b *Branch, v Visitor) bool {
	l := t.Level(ctx, b)
	for _, dir := range l.Dirs {
		if err := dir.Listing.Err; err != nil && !v.Unreadable(cmp.Or(strings.TrimSuffix(l.Prefix, "/"), dir.Run, "."), err) {
			return false
		}
	}
	pages, branches := l.Pages.Groups, l.Branches
	for len(pages)+len(branches) > 0 {
		if ctx.Err() != nil {
			return false
		}
		branchFirst := len(pages) == 0 || len(branches) > 0 && !pages[0].Listed() && names.Compare(branches[0].name, pages[0].Name) < 0
		if branchFirst {
			if !t.walk(ctx, branches[0], v) {
				return false
			}
			branches = branches[1:]
			continue
		}
		if !v.Page(l, pages[0]) {
			return false
		}
		pages = pages[1:]
	}
	return true
}

// FindPage descends straight to the page of a name. The group is nil if there is none.
func (t *Tree) FindPage(ctx context.Context, name string) (*Level, *pairing.Group) {
	l := t.Level(ctx, t.Top)
	for {
		first, rest, deeper := strings.Cut(name, "/")
		if !deeper {
			return l, l.Pages.Named(name)
		}
		below := l.branch(first)
		if below == nil {
			return nil, nil
		}
		l, name = t.Level(ctx, below), rest
	}
}

// FindFile descends straight to the page that has a file. The group is nil if there is none.
func (t *Tree) FindFile(ctx context.Context, path string) (*Level, *pairing.Group) {
	dir := filepath.Dir(path)
	leadsThere := func(b *Branch) bool {
		return slices.ContainsFunc(b.members, func(m *member) bool { return names.Within(dir, m.Path) })
	}
	l := t.Level(ctx, t.Top)
	for !l.Has(dir) {
		at := slices.IndexFunc(l.Branches, leadsThere)
		if at < 0 {
			return nil, nil
		}
		l = t.Level(ctx, l.Branches[at])
	}
	return l, l.Pages.WithStem(names.Describe(filepath.Base(path)).Stem)
}
