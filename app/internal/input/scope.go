package input

import (
	"context"
	"iter"
	"strings"

	"catchword/engine/folder"
)

// A Scope is a part of a collection. The zero value is all of it.
type Scope struct {
	Book  *string  // only the pages of this folder; "" is the collection's own
	Pages []string // only these pages, unless it is nil
}

// A Filter tests pages against a [Scope]. A nil Filter admits all.
type Filter struct {
	book         *string
	pages, files map[string]bool
}

// Filter returns the scope's filter, which is nil for the whole collection.
func (s Scope) Filter() *Filter {
	if s.Book == nil && s.Pages == nil {
		return nil
	}
	f := &Filter{}
	if s.Book != nil {
		f.book = new(*s.Book)
	}
	if s.Pages != nil {
		f.pages, f.files = map[string]bool{}, map[string]bool{}
	}
	for _, name := range s.Pages {
		f.pages[name], f.files[name] = true, true
		if at := strings.LastIndexByte(name, '#'); at > 0 {
			f.files[name[:at]] = true
		}
	}
	return f
}

// Book returns the one book that the filter admits, if it is limited to one.
func (f *Filter) Book() (string, bool) {
	if f == nil || f.book == nil {
		return "", false
	}
	return *f.book, true
}

// Admits reports whether a page is in the scope.
func (f *Filter) Admits(name string) bool {
	return f == nil || f.inBook(name) && (f.pages == nil || f.pages[name])
}

// AdmitsFile reports whether any page of an entry may be in the scope.
func (f *Filter) AdmitsFile(name string) bool {
	return f == nil || f.inBook(name) && (f.files == nil || f.files[name])
}

func (f *Filter) inBook(name string) bool { return f.book == nil || BookOf(name) == *f.book }

// Entries yields the files that have a page in the scope, in page order.
func (f *Files) Entries(ctx context.Context) iter.Seq[folder.Entry] {
	return func(yield func(folder.Entry) bool) {
		book, _ := f.Scope.Book()
		for entry := range f.Folder.EntriesAround(ctx, book) {
			if f.Scope.AdmitsFile(entry.Name) && !yield(entry) {
				return
			}
		}
	}
}
