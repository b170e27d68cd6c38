package iiif

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"catchword/engine/files"
)

// SourceFile is the name of the file in a book's folder that says where it came from.
const SourceFile = "iiif-source.json"

// A Source is what a library says of a book that was downloaded.
type Source struct {
	ID          string            `json:"manifest"`
	Title       string            `json:"title"`
	Rights      string            `json:"rights,omitempty"`
	Attribution string            `json:"attribution,omitempty"`
	Size        int               `json:"size,omitempty"` // the longest side that was asked for; 0 for full
	Labels      map[string]string `json:"labels"`         // by the page's name in its folder
}

// ReadSource reads the record in a book's folder. It returns false if there is none.
func ReadSource(dir string) (Source, bool) {
	var s Source
	path := filepath.Join(dir, SourceFile)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return s, false
	}
	data, err := files.ReadAll(path)
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	return s, err == nil
}

// claim records a book in its folder, unless the pages there are of another book or size.
func (s Source) claim(dir string, hasPages bool) error {
	old, known := ReadSource(dir)
	switch {
	case !hasPages:
	case !known:
		return fmt.Errorf("%s has numbered pages that were not downloaded; choose a folder of its own", dir)
	case old.ID != s.ID || s.ID == "" && old.Title != s.Title:
		return fmt.Errorf("%s holds another book, %q; choose a folder of its own", dir, old.Title)
	case old.Size != s.Size:
		return fmt.Errorf("%s holds this book at another size; ask for that size again, or choose a new folder", dir)
	}
	return files.WriteAtomic(filepath.Join(dir, SourceFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", " ")
		return encoder.Encode(s)
	})
}
