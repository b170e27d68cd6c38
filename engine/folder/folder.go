package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
)

// Options override what would be detected. A relative path counts from the
// working folder or, if there is nothing there, from the collection.
type Options struct {
	Images string // the only folder in which to look for images
	OCR    string // the only folder in which to look for OCR files
	Run    string // the name of the run to read
	Files  string // a list of the pages, in place of a walk of the folders
}

// ErrNoSuchRun is returned by Open when Options.Run names no run.
var ErrNoSuchRun = errors.New("there is no such run")

// A Folder is an open collection. It is safe for concurrent use. It remembers
// folders that it has listed, so open it again when files have been added.
type Folder struct {
	Root string // the collection's folder, as an absolute path
	Runs []Run  // as far as its first folders show, the default first
	Run  string // the name of the run that is read; empty if there is none

	options Options
	tree    *tree
	file    string       // the one file that was given, if it was not a folder
	around  func() *tree // the collection in which the folder given is a run; may give nil
}

// A Run is one OCR reading of a collection.
type Run struct {
	// Name is the run's folder from the pages' level, "." for files beside the
	// images, or a pattern such as "*.txt" for second files of their pages.
	Name  string
	Dir   string // where its first files were found
	Truth bool   // it is read only if there is no other, or if it is asked for
}

// Open opens a collection, or the pages of one file. Those of a METS file are
// the ones that it lists. Open lists only as many folders as it takes to see
// how the collection is laid out.
func Open(ctx context.Context, path string, options Options) (*Folder, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, plainly(path, err)
	}
	f := &Folder{options: options}
	if f.Root, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	var only *mets
	if !info.IsDir() {
		f.file, f.Root = f.Root, filepath.Dir(f.Root)
		if isMETS(f.file) {
			if only, err = readMETS(f.file); err != nil {
				return nil, err
			}
			f.file = ""
		}
	}
	if err := f.options.resolve(f.Root); err != nil {
		return nil, err
	}
	f.tree = newTree(f.Root, f.options)
	f.tree.only = only
	dir := f.Root
	f.around = sync.OnceValue(func() *tree { return treeAround(context.WithoutCancel(ctx), dir, f.options) })
	switch {
	case options.Files != "":
		f.Run = options.Run
	case f.file != "":
		if around := f.around(); around != nil && slices.ContainsFunc(around.level(ctx, around.top).sources, func(s *source) bool { return s.dir == dir }) {
			f.Root = around.top.sources[0].dir
		}
	default:
		if err := f.tree.list(f.Root).err; err != nil {
			return nil, plainly(path, err)
		}
		if err := f.survey(ctx); err != nil {
			return nil, err
		}
	}
	return f, ctx.Err()
}

// Beside opens another file that lies in the same folder as the one file that
// f was opened on, without listing that folder again. Otherwise it returns false.
func (f *Folder) Beside(path string) (*Folder, bool) {
	file, err := filepath.Abs(path)
	if err != nil || f.file == "" || filepath.Dir(file) != filepath.Dir(f.file) || checkRegular(file) != nil || isMETS(file) {
		return nil, false
	}
	other := *f
	other.file = file
	return &other, true
}

// plainly words a system's error without the name of the call that failed.
func plainly(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, cause.Err)
	}
	return err
}

func (o *Options) resolve(root string) error {
	for _, option := range []struct {
		flag   string
		path   *string
		folder bool
	}{{"--images", &o.Images, true}, {"--ocr", &o.OCR, true}, {"--files", &o.Files, false}} {
		given := *option.path
		if given == "" {
			continue
		}
		path := given
		info, err := os.Stat(path)
		if errors.Is(err, fs.ErrNotExist) && !filepath.IsAbs(path) {
			path = filepath.Join(root, path)
			info, err = os.Stat(path)
		}
		switch {
		case err != nil:
			return plainly(option.flag+" "+given, err)
		case option.folder && !info.IsDir():
			return fmt.Errorf("%s %s: it is not a folder", option.flag, given)
		case !option.folder && !info.Mode().IsRegular():
			return fmt.Errorf("%s %s: it is not a file", option.flag, given)
		}
		if *option.path, err = filepath.Abs(path); err != nil {
			return err
		}
	}
	return nil
}

func newTree(root string, o Options) *tree {
	t := &tree{real: root, run: o.Run, top: &branch{}, given: map[string]bool{root: true}}
	if real, err := filepath.EvalSymlinks(root); err == nil {
		t.real = real
	}
	// The sizes are positive, so there is no error.
	t.listings, _ = lru.New[string, *listing](2 * fewFolders)
	t.levels, _ = lru.New[string, *level](16)
	add := func(s source) {
		t.top.sources, t.given[s.dir] = append(t.top.sources, &s), true
	}
	if o.Images == "" || o.OCR == "" {
		add(source{dir: root, noImages: o.Images != "", noOCR: o.OCR != ""})
	}
	if o.Images != "" {
		add(source{dir: o.Images, run: filepath.Base(o.Images) + "/", noOCR: true, fixed: true})
	}
	if o.OCR != "" {
		add(source{dir: o.OCR, run: filepath.Base(o.OCR), noImages: true, fixed: true})
		t.run = ""
	}
	return t
}

// treeAround finds the collection in which dir is a run or a folder of images,
// or lies in one. It looks no further than the names on the way give it cause.
func treeAround(ctx context.Context, dir string, o Options) *tree {
	if o.Images != "" || o.OCR != "" {
		return nil
	}
	child := dir
	for up := range 4 {
		parent := filepath.Dir(child)
		if parent == child {
			break
		}
		hinted := readHint(filepath.Base(child)).role != 0
		if hinted || up == 0 {
			t := newTree(parent, o)
			t.given[child] = false
			l := t.list(parent)
			if hinted || slices.ContainsFunc(l.folders[:min(len(l.folders), fewFolders)], func(s subfolder) bool { return readHint(s.name).plain() }) {
				if slices.ContainsFunc(t.level(ctx, t.top).sources, func(s *source) bool { return s.dir == child }) {
					return t
				}
			}
		}
		child = parent
	}
	return nil
}

// survey finds the runs, from the first pages of the first few levels.
func (f *Folder) survey(ctx context.Context) error {
	t := f.tree
	queue, whole := []*branch{t.top}, true
	for planned, pages := 0, 0; len(queue) > 0 && ctx.Err() == nil; planned++ {
		if planned == 12 || pages > 5000 {
			whole = false
			break
		}
		l := t.level(ctx, queue[0])
		queue = slices.Concat(l.branches[:min(len(l.branches), 12)], queue[1:])
		pages += len(l.pages)
		f.findRuns(l)
	}
	slices.SortStableFunc(f.Runs, func(a, b Run) int { return count(a.Truth) - count(b.Truth) })
	var names []string
	for _, r := range f.Runs {
		names = append(names, r.Name)
	}
	if t.run != "" && whole && !slices.Contains(names, t.run) {
		return fmt.Errorf("%s: %w as %q; it has %s", f.Root, ErrNoSuchRun, t.run, cmp.Or(strings.Join(names, ", "), "none"))
	}
	if f.Run = t.run; f.Run != "" || len(names) == 0 {
		return nil
	}
	f.Run = names[0]
	rivals := slices.DeleteFunc(slices.Clone(f.Runs[1:]), func(r Run) bool { return r.Truth != f.Runs[0].Truth || strings.Contains(r.Name, "*") })
	switch {
	case len(rivals) > 0:
		t.notes.add("runs", "the runs are %s, and %s is read; --run NAME or --ocr DIR chooses another", strings.Join(names, ", "), spoken(f.Run))
	case f.Runs[0].Truth:
		t.notes.add("runs", "%s is named as truth, but is read as the OCR since there is no other; --ocr DIR chooses another", f.Run)
	}
	return nil
}

func spoken(run string) string {
	if run == beside {
		return `the one beside the images (".")`
	}
	return run
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// findRuns adds a level's runs, in the order in which its pages rank them.
func (f *Folder) findRuns(l *level) {
	add := func(r Run) {
		if !slices.ContainsFunc(f.Runs, func(known Run) bool { return known.Name == r.Name }) {
			f.Runs = append(f.Runs, r)
		}
	}
	var firsts []held
	for _, s := range l.sources {
		for _, truth := range []bool{false, true} {
			if s.noOCR || s.listing.holds()&(hasOCR|hasTruth|hasPDF) == 0 {
				continue
			}
			at := slices.IndexFunc(s.listing.files, func(file file) bool {
				return file.isOCR() && file.truth == truth && l.byStem[file.stem].final().isPage() && isReading(s.listing.path(&file), &file)
			})
			if at >= 0 {
				firsts = append(firsts, held{&s.listing.files[at], s})
			}
		}
	}
	slices.SortStableFunc(firsts, func(a, b held) int {
		return cmp.Or(readingRank(a)-readingRank(b), strings.Compare(a.from.run, b.from.run))
	})
	for _, h := range firsts {
		add(Run{h.runName(), h.from.dir, h.isTruth()})
	}
	for _, d := range l.pages[:min(len(l.pages), 3)] {
		e, _ := f.tree.entry(l, d, "")
		for _, r := range e.Readings {
			add(Run{Name: r.Run, Dir: filepath.Dir(r.first())})
		}
	}
	// A run that has only some books shows at the top, before its pages do.
	for _, s := range l.sources {
		if s.own && !slices.ContainsFunc(firsts, func(h held) bool { return h.from == s }) && l.prefix == "" {
			defer add(Run{Name: s.run, Dir: s.dir})
		}
	}
}

func (d *draft) isPage() bool { return d != nil && d.name != "" }

// Entries yields the collection's entries in the order of its METS files, else
// in natural order, in which 2 comes before 10. It ends early if ctx does.
func (f *Folder) Entries(ctx context.Context) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		switch {
		case f.options.Files != "":
			f.readList(ctx, yield)
		case f.file != "":
			yield(f.single(ctx))
		default:
			f.tree.walk(ctx, f.tree.top, func(e Entry) bool { return yield(f.complete(ctx, e)) })
		}
	}
}

// Count is the number of entries. Multi-page files make the pages more.
func (f *Folder) Count(ctx context.Context) int {
	n := 0
	for range f.Entries(ctx) {
		n++
	}
	return n
}

// Find returns the entry that holds the page of a name, such as "book/0007" or
// "scan#2". It lists only the folders on the way there.
func (f *Folder) Find(ctx context.Context, name string) (Entry, bool) {
	name = spell(name)
	if f.options.Files == "" && f.file == "" {
		e, ok := f.tree.find(ctx, name)
		if !ok {
			return Entry{}, false
		}
		return f.complete(ctx, e), true
	}
	base, _ := cutSheet(name)
	for e := range f.Entries(ctx) {
		if e.Name == name || e.Name == base {
			return e, true
		}
	}
	return Entry{}, false
}

// complete looks for a missing image in the collection around the folder given.
func (f *Folder) complete(ctx context.Context, e Entry) Entry {
	e.reach = reach{cmp.Or(f.options.Images, f.Root), f.options.Images != ""}
	if e.Image != "" || e.OCR == "" || e.images != nil {
		return e
	}
	if around := f.around(); around != nil {
		if there, ok := around.holding(ctx, filepath.Dir(e.OCR), filepath.Base(e.OCR)); ok {
			e.Image, e.images, e.others = there.Image, there.images, there.others
			e.Truth, e.Year = cmp.Or(e.Truth, there.Truth), cmp.Or(e.Year, there.Year)
		}
	}
	return e
}

// single is the entry of the one file that was given.
func (f *Folder) single(ctx context.Context) Entry {
	dir, name := filepath.Dir(f.file), filepath.Base(f.file)
	given := describe(name)
	e := f.entryOf(ctx, f.file)
	if around := f.around(); around != nil && given.class == imageFile && e.OCR == "" {
		if there, ok := around.holding(ctx, dir, name); ok {
			e = f.complete(ctx, there)
			e.Name = e.Name[strings.LastIndexByte(e.Name, '/')+1:]
		}
	}
	if given.class != imageFile {
		e, _ = e.In(e.Readings[0].Run)
		e.Name = given.stem
	}
	return e
}

// entryOf is the entry of a file that a user named. It is a page even if a
// walk would have passed it over.
func (f *Folder) entryOf(ctx context.Context, path string) Entry {
	dir, name := filepath.Dir(path), filepath.Base(path)
	given := describe(name)
	e, ok := f.tree.holding(ctx, dir, name)
	if !ok {
		e = Entry{Name: given.stem}
		if within(path, f.Root) {
			e.Name = Name(strings.Join(parts(f.Root, path), "/"))
		}
	}
	if given.isImage() && (e.Image == "" || given.class == imageFile) {
		e.Image = path
	}
	if given.isOCR() && (e.OCR != path || e.Readings[0].File != path) {
		e.OCR, e.Readings = path, []Reading{{Run: beside, File: path}}
		if _, later := cutSheet(given.stem); later > 0 && ok {
			e.Name = sheetName(e.Name, later)
		}
	}
	return f.complete(ctx, e)
}

// Notes tells of the doubts that have been met so far: what was chosen, and
// the flag that changes it. Of each kind it gives the first.
func (f *Folder) Notes() []string { return f.tree.notes.all() }

type notes struct {
	mu    sync.Mutex
	kinds []string
	texts []string
}

func (n *notes) add(kind, format string, args ...any) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if !slices.Contains(n.kinds, kind) {
		n.kinds, n.texts = append(n.kinds, kind), append(n.texts, fmt.Sprintf(format, args...))
	}
}

func (n *notes) all() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.texts)
}
