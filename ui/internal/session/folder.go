//go:build !headless

package session

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"catchword/app"
)

// A Folder is where the collection lies, and how it was opened.
type Folder struct {
	path    string
	options app.Options

	book        *string
	BookChanged Signal[struct{}]

	collection *app.Collection
	scoped     atomic.Pointer[app.Collection]
}

// Path is the collection as the curator named it.
func (f *Folder) Path() string { return f.path }

// Options are those that it was opened with.
func (f *Folder) Options() app.Options { return f.options }

// Book is the book that the lists, queues, tuning and exports keep to, or nil for all.
func (f *Folder) Book() *string { return f.book }

const bookSetting = "book"

// Scoped is the collection as far as it lies in the chosen book. Any goroutine may call it.
func (f *Folder) Scoped() *app.Collection { return cmp.Or(f.scoped.Load(), f.collection) }

func (f *Folder) keepTo(book *string) {
	f.book = book
	f.scoped.Store(nil)
	if book != nil {
		f.scoped.Store(f.collection.Within(app.Scope{Book: book}))
	}
}

// SetBook keeps to one book from now on, or with nil to none, and remembers it.
func (f *Folder) SetBook(book *string) {
	f.keepTo(book)
	f.BookChanged.send(struct{}{})
}

func (f *Folder) bookToStore() string {
	if f.book == nil {
		return ""
	}
	return *f.book + "/" // the collection's own folder has the name ""
}

// storedBook is the book of the last sitting, or nil.
func storedBook(c *app.Collection) *string {
	if book, ok := strings.CutSuffix(c.Setting(bookSetting), "/"); ok {
		return &book
	}
	return nil
}

// Runs are the OCR readings that the curator can switch between.
func (f *Folder) Runs() []app.Run {
	runs, current := f.collection.Runs()
	runs = slices.DeleteFunc(slices.Clone(runs), func(r app.Run) bool { return r.Truth && r.Name != current })
	if f.collection.ShowsImproved() && !slices.ContainsFunc(runs, func(r app.Run) bool { return r.Name == app.ImprovedRun }) {
		runs = append(runs, app.Run{Name: app.ImprovedRun, Dir: filepath.Join(f.Root(), app.ImprovedRun)})
	}
	return runs
}

// Run names the run that is shown.
func (f *Folder) Run() string {
	if f.collection.ShowsImproved() {
		return app.ImprovedRun
	}
	_, current := f.collection.Runs()
	return current
}

func (f *Folder) Root() string {
	root, err := filepath.Abs(f.collection.Root())
	if err != nil {
		return f.collection.Root()
	}
	return root
}

// Brief leaves out of a text where the collection lies, which the curator knows.
func (f *Folder) Brief(text string) string {
	if above := filepath.Dir(f.Root()); above != filepath.Dir(above) {
		return strings.ReplaceAll(text, f.Root(), filepath.Base(f.Root()))
	}
	return text
}

func (f *Folder) BookName(name string) string { return cmp.Or(name, f.collection.Title()) }

// InBook is the chosen book's name after some words, or "" if all books are shown.
func (f *Folder) InBook(before string) string {
	if f.book == nil {
		return ""
	}
	return before + f.BookName(*f.book)
}
