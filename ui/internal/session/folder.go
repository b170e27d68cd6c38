//go:build !headless

package session

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app"
)

// A Folder is where the collection lies, and how it was opened.
type Folder struct {
	Path    string
	Options app.Options

	collection *app.Collection
}

// Runs are the OCR readings that the curator can switch between.
func (f *Folder) Runs() []app.Run {
	runs, current := f.collection.Runs()
	return slices.DeleteFunc(slices.Clone(runs), func(r app.Run) bool { return r.Truth && r.Name != current })
}

// ShowsTruth reports whether transcriptions stand in for OCR, since there is none.
func (f *Folder) ShowsTruth() bool {
	runs, current := f.collection.Runs()
	return slices.ContainsFunc(runs, func(r app.Run) bool { return r.Truth && r.Name == current })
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
