package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/page"
)

// This file is Rewrite for the formats that have rows and no markup.

func lineEndOf(src string) string {
	row := firstRow(src)
	return cmp.Or(row[len(strings.TrimRight(row, "\r\n")):], "\n")
}

func (f *file) rewriteText(changes []*change) string {
	pages, newline := textPages(f.src), lineEndOf(f.src)
	joined := func(lines []newLine) string {
		if len(lines) == 0 {
			return ""
		}
		return strings.Join(textsOf(lines), newline) + newline
	}
	for n, c := range changes {
		body, after, ended := strings.Cut(pages[n], "\f")
		text := slices.Collect(rows(body))
		for i, at := range f.pages[n].lineAt {
			row := text[at.first]
			if changed, ok := c.texts[i]; ok && changed == "" {
				row = ""
			} else if ok {
				indent := len(row) - len(strings.TrimLeft(row, " \t"))
				row = row[:indent] + changed + row[len(strings.TrimRight(row, "\r\n")):]
			}
			if c.after[i] != nil && strings.TrimRight(row, "\r\n") == row && row != "" {
				row += newline
			}
			text[at.first] = joined(c.before[i]) + row + joined(c.after[i])
		}
		// A page keeps a line end, or it would vanish.
		pages[n] = joined(c.alone) + strings.Join(text, "")
		if pages[n] == "" && body != "" {
			pages[n] = newline
		}
		if ended || n > 0 && isBlank(pages[n]) {
			pages[n] += "\f" + after
		}
	}
	return strings.Join(pages, "")
}

func (f *file) rewriteTSV(changes []*change) string {
	table := slices.Collect(rows(f.src))
	layout, _ := findTSVHeader(f.src)
	x := &writer{newline: lineEndOf(f.src)}
	render := func(write func()) string {
		x.out = x.out[:0]
		write()
		return string(x.out)
	}
	// New lines and words get numbers above any in the file.
	unused := len(table)
	lines := func(like tsvRow, added []newLine) string {
		return render(func() {
			for _, l := range added {
				unused++
				like[tsvLine] = strconv.Itoa(unused)
				x.tsvLine(layout, like, l.Rect, l.words)
			}
		})
	}
	appendTo := func(row int32, text string) {
		if text != "" && table[row] != "" && strings.TrimRight(table[row], "\r\n") == table[row] {
			table[row] += x.newline
		}
		table[row] += text
	}
	for n, c := range changes {
		d := f.pages[n]
		top, _ := layout.split(table[d.at.first])
		for i, l := range d.Lines {
			at := d.lineAt[i]
			like, _ := layout.split(table[at.first])
			for b := l.First; b < l.End; b++ {
				if words, changed := c.boxes[b]; changed {
					row := d.boxAt[b].first
					table[row] = render(func() { x.tsvWords(layout, table[row], words, &unused) })
				}
			}
			if text, changed := c.texts[i]; changed && text == "" {
				clear(table[at.first : at.last+1])
			}
			table[at.first] = lines(like, c.before[i]) + table[at.first]
			appendTo(at.last, lines(like, c.after[i]))
		}
		top[tsvBlock], top[tsvParagraph] = strconv.Itoa(unused), "1"
		appendTo(d.at.last, lines(top, c.alone))
		// A table of word rows alone would otherwise lose the page.
		if isBlank(strings.Join(table[d.at.first:d.at.last+1], "")) {
			top[tsvBlock], top[tsvParagraph], top[tsvLine] = "0", "0", "0"
			table[d.at.first] = render(func() { x.tsvRow(layout, top, 1, 0, page.Box{}) })
		}
	}
	return strings.Join(table, "")
}

// tsvWords writes words in place of the given row.
func (x *writer) tsvWords(layout *tsvLayout, row string, words []page.Box, unused *int) {
	like, _ := layout.split(row)
	n := size(like[tsvWord])
	for _, w := range words {
		x.tsvRow(layout, like, 5, n, w)
		*unused++
		n = *unused
	}
}
