package tsv

import (
	"slices"
	"strconv"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

func rewrite(f *codec.File, changes []*edit.Change) string {
	table := slices.Collect(value.Rows(f.Source))
	layout, _ := findHeader(f.Source)
	x := &writer{newline: value.LineEnd(f.Source)}
	render := func(write func()) string {
		x.out = x.out[:0]
		write()
		return string(x.out)
	}
	// New lines and words get numbers above any in the file.
	unused := len(table)
	lines := func(like record, added []words.Line) string {
		return render(func() {
			for _, l := range added {
				unused++
				like[lineColumn] = strconv.Itoa(unused)
				x.line(layout, like, l.Rect, l.Words)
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
		d := f.Pages[n]
		top, _ := layout.split(table[d.At.First])
		for i, l := range d.Lines {
			at := d.LineAt[i]
			like, _ := layout.split(table[at.First])
			for b := l.First; b < l.End; b++ {
				if words, changed := c.Boxes[b]; changed {
					row := d.BoxAt[b].First
					table[row] = render(func() { x.words(layout, table[row], words, &unused) })
				}
			}
			if text, changed := c.Texts[i]; changed && text == "" {
				clear(table[at.First : at.Last+1])
			}
			table[at.First] = lines(like, c.Before[i]) + table[at.First]
			appendTo(at.Last, lines(like, c.After[i]))
		}
		top[blockColumn], top[paragraphColumn] = strconv.Itoa(unused), "1"
		appendTo(d.At.Last, lines(top, c.Alone))
		// A table of word rows alone would otherwise lose the page.
		if value.IsBlank(strings.Join(table[d.At.First:d.At.Last+1], "")) {
			top[blockColumn], top[paragraphColumn], top[lineColumn] = "0", "0", "0"
			table[d.At.First] = render(func() { x.row(layout, top, 1, 0, page.Box{}) })
		}
	}
	return strings.Join(table, "")
}

// words writes words in place of the given row.
func (x *writer) words(layout *tableLayout, row string, words []page.Box, unused *int) {
	like, _ := layout.split(row)
	n := value.Size(like[wordColumn])
	for _, w := range words {
		x.row(layout, like, 5, n, w)
		*unused++
		n = *unused
	}
}
