package format

import (
	"fmt"
	"image"
	"iter"
	"strings"

	"catchword/engine/page"
)

// readText reads plain text. A form feed ends a page and a blank line a block.
// Spans count the rows of their page.
func readText(src string) ([]*draft, error) {
	if strings.Count(src, "\f") > maxPages {
		return nil, errPages
	}
	words := 0
	for range strings.FieldsSeq(src) {
		words++
		if words > maxTextWords {
			return nil, fmt.Errorf("the file has more than the limit of %d million words", maxTextWords/1_000_000)
		}
	}
	var pages []*draft
	for _, text := range textPages(src) {
		d := newDraft(span{})
		d.Frame = len(pages)
		var row int32
		for line := range rows(text) {
			at := span{row, row}
			row++
			for word := range strings.FieldsSeq(strings.ReplaceAll(line, "\ufeff", "")) {
				d.addWord(page.Box{Text: word, Confidence: page.Unknown()}, at)
				if d.full() {
					return nil, errWords
				}
			}
			if len(d.words) == 0 {
				d.addBlock("", image.Rectangle{}, span{})
			}
			d.addLine(page.Line{Confidence: page.Unknown()}, at)
		}
		if err := d.finish(); err != nil {
			return nil, err
		}
		pages = append(pages, d)
	}
	return pages, nil
}

// textPages splits text after each form feed. Tesseract and pdftotext also put
// one after the last page, which starts no new one.
func textPages(src string) []string {
	pages := strings.SplitAfter(src, "\f")
	if n := len(pages); n > 1 && isBlank(pages[n-1]) {
		pages[n-2] += pages[n-1]
		return pages[:n-1]
	}
	return pages
}

// rows yields the lines of text with their ends, which may be LF, CRLF or CR.
func rows(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text != "" {
			end := strings.IndexAny(text, "\r\n") + 1
			if end == 0 {
				end = len(text)
			} else if strings.HasPrefix(text[end-1:], "\r\n") {
				end++
			}
			if !yield(text[:end]) {
				return
			}
			text = text[end:]
		}
	}
}

func firstRow(text string) string {
	for row := range rows(text) {
		return row
	}
	return ""
}
