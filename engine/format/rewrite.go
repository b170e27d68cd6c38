package format

import (
	"fmt"
	"io"

	"catchword/engine/format/internal/edit"
	"catchword/engine/internal/gz"
)

// Rewrite writes the original file with an edit applied to each of its first
// pages. What an edit does not touch stays byte for byte, the encoding included.
// A gzipped file is written gzipped.
//
// A line goes with its last word. Blocks stay even when emptied, because other
// files, such as METS, point at them, and the boxes of lines and blocks stay as
// they were.
func Rewrite(w io.Writer, original []byte, name string, edits []Edit) error {
	f, err := open(original, name)
	if err != nil {
		return err
	}
	out, err := f.rewrite(original, edits)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if gz.IsPacked(original) && !gz.IsPacked(out) {
		return gz.Write(w, out)
	}
	_, err = w.Write(out)
	return err
}

func (f *file) rewrite(original []byte, edits []Edit) ([]byte, error) {
	if len(edits) > len(f.Pages) {
		return nil, fmt.Errorf("there are edits for %d pages, but the file has %d", len(edits), len(f.Pages))
	}
	if !f.kind.Rewritable() {
		return nil, fmt.Errorf("%s cannot be rewritten; choose another format", formats[f.kind].Title)
	}
	changes := make([]*edit.Change, len(edits))
	for i, e := range edits {
		changes[i] = e.plan(f.Pages[i].Page)
	}
	text := formats[f.kind].Rewrite(&f.File, changes)
	switch {
	case text == f.Source:
		return original, nil
	case f.Tree == nil && !f.encoding.Holds(text):
		return []byte(text), nil // without markup there are no character references
	}
	return f.encoding.Encode(text)
}
