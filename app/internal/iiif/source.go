package iiif

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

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

// A record is what [SourceFile] holds.
type record struct {
	Source
	Leaves []leaf `json:"pages"` // with those that the manifest no longer has
}

// ReadSource reads the record in a book's folder. It returns false if there is none.
func ReadSource(dir string) (Source, bool) {
	r, ok := readRecord(dir)
	return r.Source, ok
}

func readRecord(dir string) (r record, ok bool) {
	path := filepath.Join(dir, SourceFile)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return r, false
	}
	data, err := files.ReadAll(path)
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	r.Leaves = slices.DeleteFunc(r.Leaves, func(l leaf) bool { return !pageNamePattern.MatchString(l.Page) })
	maps.DeleteFunc(r.Labels, func(name, _ string) bool { return !pageNamePattern.MatchString(name) })
	return r, err == nil
}

func (s Source) isSameBook(other Source) bool {
	return s.ID == other.ID && (s.ID != "" || s.Title == other.Title)
}

// earlierRecord returns what a folder holds of a book, and fails if its pages are of another book or size.
func earlierRecord(dir string, s Source, canvases []canvas, hasPages bool) (record, error) {
	old, known := readRecord(dir)
	switch {
	case !hasPages && (!known || !old.isSameBook(s) || old.Leaves == nil):
		return record{}, nil
	case !known:
		return old, fmt.Errorf("%s has numbered pages that were not downloaded; choose a folder of its own", dir)
	case !old.isSameBook(s):
		return old, fmt.Errorf("%s holds another book, %q; choose a folder of its own", dir, old.Title)
	case hasPages && old.Size != s.Size:
		return old, fmt.Errorf("%s holds this book at another size; ask for that size again, or choose a new folder", dir)
	case old.Leaves != nil:
		return old, nil
	}
	var err error
	if old.Leaves, err = leavesByLabels(canvases, old.Labels); err != nil {
		return old, fmt.Errorf("%s: %w; choose a new folder", dir, err)
	}
	return old, nil
}

// withPages returns the record of a book whose canvases have the names, and the earlier pages that are not among them.
func (old record) withPages(s Source, canvases []canvas, names []string) (r record, dropped []string) {
	r.Source, r.Labels = s, map[string]string{}
	for i, c := range canvases {
		r.Leaves, r.Labels[names[i]] = append(r.Leaves, c.leaf(names[i])), c.label
	}
	for _, l := range old.Leaves {
		if _, stays := r.Labels[l.Page]; !stays {
			r.Leaves, r.Labels[l.Page], dropped = append(r.Leaves, l), old.Labels[l.Page], append(dropped, l.Page)
		}
	}
	return r, dropped
}

func (r record) write(dir string) error {
	return files.WriteAtomic(filepath.Join(dir, SourceFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", " ")
		return encoder.Encode(r)
	})
}
