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
	"sync"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/folder/internal/shelves"
)

// OutputMarker is the name of a file that marks its folder as Catchword's
// output. Such a folder is passed over unless it is the one given.
const OutputMarker = listing.OutputMarker

// Name is the page name that a file's path from its run's folder gives: with
// slashes, and without endings such as .hocr or .abbyy.xml.
func Name(relative string) string { return names.Page(relative) }

// Options override what would be detected. A relative path counts from the
// working folder or, if there is nothing there, from the collection.
type Options struct {
	Images string // the only folder in which to look for images
	OCR    string // the only folder in which to look for OCR files
	Run    string // the name of the run to read
	Files  string // a list of the pages, in place of a walk of the folders
}

// A Folder is an open collection. It is safe for concurrent use. It remembers
// folders that it has listed, so open it again when files have been added.
type Folder struct {
	Root string // the collection's folder, as an absolute path
	Runs []Run  // as far as its first folders show, the default first
	Run  string // the name of the run that is read; empty if there is none

	options Options
	finder  *finder
	file    string         // the one file that was given, if it was not a folder
	around  func() *finder // of the collection in which the folder given is a run; may give nil
}

// Open opens a collection, or the pages of one file. Those of a METS file are
// the ones that it lists. Open lists only as many folders as it takes to see
// how the collection is laid out.
func Open(ctx context.Context, path string, options Options) (*Folder, error) {
	f, err := newFolder(ctx, path, options)
	if err != nil {
		return nil, err
	}
	switch {
	case options.Files != "":
		f.Run = options.Run
	case f.file != "":
		if around := f.around(); around != nil && around.Level(ctx, around.Top).Has(f.Root) {
			f.Root = around.Root()
		}
	default:
		if err := f.finder.Listings.List(f.Root).Err; err != nil {
			return nil, withPath(path, err)
		}
		if err := f.chooseRun(ctx); err != nil {
			return nil, err
		}
	}
	return f, ctx.Err()
}

func newFolder(ctx context.Context, path string, options Options) (*Folder, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, withPath(path, err)
	}
	root, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	var file string
	var onlyMETS *mets.Document
	if !info.IsDir() {
		file, root = root, filepath.Dir(root)
	}
	if file != "" && peek.IsMETS(file) {
		onlyMETS, err = mets.Read(file)
		if err != nil {
			return nil, err
		}
		file = ""
	}
	if err := options.makeAbsolute(root); err != nil {
		return nil, err
	}
	tree := shelves.New(root, shelves.Options{Images: options.Images, OCR: options.OCR, METS: onlyMETS})
	f := &Folder{Root: root, options: options, file: file, finder: &finder{Tree: tree, onlyMETS: onlyMETS, ocrGiven: options.OCR != ""}}
	if options.OCR == "" {
		f.finder.run = options.Run
	}
	f.around = sync.OnceValue(func() *finder {
		if options.Images != "" || options.OCR != "" {
			return nil
		}
		if tree := shelves.Around(context.WithoutCancel(ctx), root); tree != nil {
			return &finder{Tree: tree, run: options.Run}
		}
		return nil
	})
	return f, nil
}

// withPath words a system's error with a path, and without the name of the call that failed.
func withPath(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, cause.Err)
	}
	return err
}

func (o *Options) makeAbsolute(root string) error {
	var errs [3]error
	o.Images, errs[0] = findOption("--images", o.Images, root, true)
	o.OCR, errs[1] = findOption("--ocr", o.OCR, root, true)
	o.Files, errs[2] = findOption("--files", o.Files, root, false)
	return cmp.Or(errs[:]...)
}

// findOption returns the absolute path that a flag stands for, or "" if it was not given.
func findOption(flag, given, root string, wantFolder bool) (string, error) {
	if given == "" {
		return "", nil
	}
	path := given
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) && !filepath.IsAbs(path) {
		path = filepath.Join(root, path)
		info, err = os.Stat(path)
	}
	switch {
	case err != nil:
		return "", withPath(flag+" "+given, err)
	case wantFolder && !info.IsDir():
		return "", fmt.Errorf("%s %s: it is not a folder", flag, given)
	case !wantFolder && !info.Mode().IsRegular():
		return "", fmt.Errorf("%s %s: it is not a file", flag, given)
	}
	return filepath.Abs(path)
}

// Entries yields the collection's entries in the order of its METS files, else
// in natural order, in which 2 comes before 10. It ends early if ctx does.
func (f *Folder) Entries(ctx context.Context) iter.Seq[Entry] { return f.EntriesAround(ctx, "") }

// EntriesAround yields a stretch of [Folder.Entries] that holds all pages of a book, which is the
// part of their names before the last slash. It may hold others too, but spares the walk of other books.
func (f *Folder) EntriesAround(ctx context.Context, book string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		switch {
		case f.options.Files != "":
			f.readList(ctx, yield)
		case f.file != "":
			yield(f.onlyEntry(ctx))
		default:
			f.finder.Walk(ctx, book, shelves.Visitor{
				Page: func(l *shelves.Level, g *pairing.Group) bool {
					e, ok := f.finder.entry(l, g, "")
					return !ok || yield(f.complete(ctx, e))
				},
				Unreadable: func(name string, err error) bool { return yield(Entry{Name: name, Err: err}) },
			})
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
	name = names.Normalise(name)
	if f.options.Files == "" && f.file == "" {
		e, ok := f.finder.entryNamed(ctx, name)
		if !ok {
			return Entry{}, false
		}
		return f.complete(ctx, e), true
	}
	whole, _ := names.CutIndex(name)
	for e := range f.Entries(ctx) {
		if e.Name == name || e.Name == whole {
			return e, true
		}
	}
	return Entry{}, false
}

// complete looks for an entry's missing image in the collection around the folder given.
func (f *Folder) complete(ctx context.Context, e Entry) Entry {
	e.scope, e.notes = f.imageScope(), &f.finder.Notes
	if e.Image != "" || e.OCR == "" || e.images != nil {
		return e
	}
	around := f.around()
	if around == nil {
		return e
	}
	if there, ok := around.entryWith(ctx, e.OCR); ok {
		e.Image, e.images, e.skipped, e.otherImages = there.Image, there.images, there.skipped, there.otherImages
		e.Truth, e.Year = cmp.Or(e.Truth, there.Truth), cmp.Or(e.Year, there.Year)
	}
	return e
}

func (f *Folder) imageScope() imageScope {
	return imageScope{root: cmp.Or(f.options.Images, f.Root), onlyRoot: f.options.Images != ""}
}

// Notes tells of the doubts that have been met so far, in listing entries and in
// reading them: what was chosen or passed over, and the flag that changes it.
// Of each kind it gives the first few.
func (f *Folder) Notes() []string { return f.finder.Notes.All() }
