// Package plain reads and writes plain text.
package plain

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// Format is plain text. It is known by its name, so it is asked last.
var Format = codec.Format{
	Name: "text", Title: ".txt", Ending: ".txt", Syntax: codec.Rows,
	Recognise: recognise, Read: read, Write: write, Rewrite: rewrite,
}

// maxTextWords is the limit for a file. Words are densest in plain text.
const maxTextWords = 4_000_000

var strayName = value.LazyPattern(`(?i)^_*(\d+[-_ ]?)?(read[-_ ]?me|lies[-_ ]?mich|lisez[-_ ]?moi)|` +
	`^(licen[cs]e|copying|copyright|notice|notes?|todo|change(s|log)|credits|authors|(tag)?manifest|bagit|bag-info|fetch|` +
	`checksums?|(md5|sha\d*)(sums?)?|robots|requirements|metadata|info|log)([-_. ][^0-9]*|-(md5|sha\d+))?\.txt$`)

// IsTextName reports whether a name ends in .txt, and is not that of a README or the like.
func IsTextName(name string) bool {
	return strings.EqualFold(filepath.Ext(name), ".txt") && !strayName().MatchString(filepath.Base(name))
}

func recognise(h codec.Head) bool {
	return IsTextName(h.Name) && !files.IsBinary(h.Text) && !strings.HasPrefix(h.Text, "<?xml")
}

// read reads plain text. A form feed ends a page and a blank line a block.
// Spans count the rows of their page.
func read(f *codec.File) ([]*draft.Draft, error) {
	src := f.Source
	if strings.Count(src, "\f") > draft.MaxPages {
		return nil, draft.ErrPages
	}
	count := 0
	for range strings.FieldsSeq(src) {
		count++
		if count > maxTextWords {
			return nil, fmt.Errorf("the file has more than the limit of %d million words", maxTextWords/1_000_000)
		}
	}
	var pages []*draft.Draft
	for _, text := range Pages(src) {
		d := draft.New(draft.Span{})
		d.Frame = len(pages)
		var row int32
		for line := range value.Rows(text) {
			at := draft.Span{First: row, Last: row}
			row++
			for word := range strings.FieldsSeq(strings.ReplaceAll(line, "\ufeff", "")) {
				d.AddWord(page.Box{Text: word, Confidence: page.Unknown()}, at)
				if d.Full() {
					return nil, draft.ErrWords
				}
			}
			if len(d.Words) == 0 {
				d.StartBlock("", image.Rectangle{}, draft.Span{})
			}
			d.EndLine(page.Line{Confidence: page.Unknown()}, at)
		}
		if err := d.Done(); err != nil {
			return nil, err
		}
		pages = append(pages, d)
	}
	return pages, nil
}

// Pages splits text after each form feed. Tesseract and pdftotext also put
// one after the last page, which starts no new one.
func Pages(src string) []string {
	pages := strings.SplitAfter(src, "\f")
	if n := len(pages); n > 1 && value.IsBlank(pages[n-1]) {
		pages[n-2] += pages[n-1]
		return pages[:n-1]
	}
	return pages
}

// write gives a page without text one line end, since an empty file is a failed page.
func write(pages []*page.Page) ([]byte, error) {
	var out []byte
	for _, p := range pages {
		out = append(out, p.Text()+"\n"...)
		if len(pages) > 1 {
			out = append(out, '\f')
		}
	}
	return out, nil
}

func rewrite(f *codec.File, changes []*edit.Change) string {
	pages, newline := Pages(f.Source), value.LineEnd(f.Source)
	joined := func(lines []words.Line) string {
		if len(lines) == 0 {
			return ""
		}
		return strings.Join(words.Texts(lines), newline) + newline
	}
	for n, c := range changes {
		body, after, ended := strings.Cut(pages[n], "\f")
		text := slices.Collect(value.Rows(body))
		for i, at := range f.Pages[n].LineAt {
			row := text[at.First]
			if changed, ok := c.Texts[i]; ok && changed == "" {
				row = ""
			} else if ok {
				indent := len(row) - len(strings.TrimLeft(row, " \t"))
				row = row[:indent] + changed + row[len(strings.TrimRight(row, "\r\n")):]
			}
			if c.After[i] != nil && strings.TrimRight(row, "\r\n") == row && row != "" {
				row += newline
			}
			text[at.First] = joined(c.Before[i]) + row + joined(c.After[i])
		}
		// A page keeps a line end, or it would vanish.
		pages[n] = joined(c.Alone) + strings.Join(text, "")
		if pages[n] == "" && body != "" {
			pages[n] = newline
		}
		if ended || n > 0 && value.IsBlank(pages[n]) {
			pages[n] += "\f" + after
		}
	}
	return strings.Join(pages, "")
}
