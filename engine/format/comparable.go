package format

import (
	"fmt"
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/engine/internal/gz"
)

// ComparableText returns the text of each page of a file, for counting errors
// against another. It follows dinglehopper, so that the figures agree: PAGE
// gives the text of its regions, which may differ from that of their lines, and
// plain text keeps its spacing and blank lines. Lines and regions are joined by
// one newline.
//
// A file that is not OCR is taken for plain text unless it is markup, and an
// empty one for a page without text.
func ComparableText(path string) ([]string, error) {
	data, err := files.ReadAll(path)
	if err != nil {
		return nil, err
	}
	data, err = gz.Unpack(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if k := Sniff(data[:min(len(data), SniffLength)], path); k == Text || k == None {
		text := files.Decode(data)
		if root, _ := markup.RootName(text); k == Text || root == "" && isPlainProse(text, path) {
			pages := textPages(text)
			for i, p := range pages {
				pages[i] = strings.TrimRight(strings.TrimLeft(p, "\n"), " \t\n\f")
			}
			return pages, nil
		}
	}
	f, err := open(data, path)
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(f.pages))
	for i, d := range f.pages {
		texts[i] = d.Text()
		if f.kind == PAGE {
			texts[i] = regionText(f.tree.At(d.at.first), d)
		}
	}
	return texts, nil
}

// isPlainProse rules out what is more likely a damaged OCR file.
func isPlainProse(text, name string) bool {
	return !files.IsBinary(text) && !strings.HasPrefix(text, "<?xml") && !hasOCREnding(gz.TrimName(name))
}

// regionText falls back on the lines of a region that has no text of its own.
// A region that holds others gives way to them, or their text would count twice.
func regionText(p markup.Element, d *draft) string {
	blocks := map[int32]int{}
	for i, at := range d.blockAt {
		blocks[at.first] = i
	}
	var lines []string
	for _, region := range textRegions(p) {
		text, _ := textOf(region)
		if inner, _ := textOf(region.Child("TextRegion")); isBlank(text) || !isBlank(inner) {
			text = ""
			if i, ok := blocks[region.Index]; ok && isBlank(inner) {
				text = d.BlockText(i)
			}
		}
		text = files.Decode([]byte(text))
		if !isBlank(text) {
			lines = append(lines, text)
		}
	}
	return strings.Join(lines, "\n")
}
