package format

import (
	"fmt"
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/pagexml"
	"catchword/engine/format/internal/plain"
	"catchword/engine/internal/gz"
)

// ComparableText returns the text of each page of a file, for counting errors
// against another. It follows dinglehopper, so that the figures agree: PAGE
// gives the text of its regions, and plain text keeps its spacing and blank lines.
// Lines and regions are joined by one newline. Unlike dinglehopper it takes the
// lines of a region whose own text differs from theirs by more than white space,
// unless those lines are an engine's reading.
//
// A file that is not OCR is taken for plain text unless it is markup, and an
// empty one for a page without text.
func ComparableText(path string) ([]string, error) {
	texts, _, err := Comparable(path)
	return texts, err
}

// Comparable is [ComparableText] with the notes of the file's pages.
func Comparable(path string) (texts, notes []string, err error) {
	data, err := files.ReadAll(path)
	if err != nil {
		return nil, nil, err
	}
	data, err = gz.Unpack(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if k := Sniff(data[:min(len(data), SniffLength)], path); k == Text || k == None {
		text := files.Decode(data)
		if root, _ := markup.RootName(text); k == Text || root == "" && isPlainProse(text, path) {
			pages := plain.Pages(text)
			for i, p := range pages {
				pages[i] = strings.TrimRight(strings.TrimLeft(p, "\n"), " \t\n\f")
			}
			return pages, nil, nil
		}
	}
	f, err := open(data, path)
	if err != nil {
		return nil, nil, err
	}
	texts = make([]string, len(f.Pages))
	for i, d := range f.Pages {
		texts[i], notes = d.Text(), append(notes, d.Notes...)
		if f.kind == PAGE {
			texts[i] = pagexml.RegionText(f.Tree, d)
		}
	}
	return texts, notes, nil
}

// isPlainProse rules out what is more likely a damaged OCR file.
func isPlainProse(text, name string) bool {
	return !files.IsBinary(text) && !strings.HasPrefix(text, "<?xml") && !hasOCREnding(gz.TrimName(name))
}
