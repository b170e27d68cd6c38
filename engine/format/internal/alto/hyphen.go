package alto

import (
	"strings"
	"unicode"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/patch"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// ALTO marks the halves of a word that is broken between lines, and gives each the
// whole word as SUBS_CONTENT. The halves are what is printed, so the whole follows them.

const (
	firstHalf, secondHalf = "HypPart1", "HypPart2"
	hyphens               = "-\u00ad‐‑⸗¬="
)

var staleSubstitute = draft.Note{Unit: "broken word", Sentence: "The SUBS_CONTENT of %s differs from the halves, which were taken."}

// halfAt returns the String of a box if it is marked as the given half.
func halfAt(t *markup.Tree, d *draft.Draft, box int, part string) markup.Element {
	if e := t.At(d.BoxAt[box].First); e.Attr("SUBS_TYPE") == part {
		return e
	}
	return markup.Element{}
}

func noteStaleSubstitutes(t *markup.Tree, d *draft.Draft) {
	letters := func(s string) string {
		return strings.Join(strings.FieldsFunc(value.Tidy(s), func(r rune) bool { return !unicode.IsLetter(r) }), "")
	}
	for i := 1; i < len(d.Lines); i++ {
		b := d.Lines[i].First
		whole := halfAt(t, d, b-1, firstHalf).Attr("SUBS_CONTENT")
		if whole != "" && halfAt(t, d, b, secondHalf).Exists() && letters(whole) != letters(d.Boxes[b-1].Text+d.Boxes[b].Text) {
			d.Count(staleSubstitute)
		}
	}
}

// A mark says that a String is half a word. The zero mark says that it is not.
type mark struct {
	part, whole string
	hyphen      string // to be written as HYP
}

// halvesOfLine are the marks of a line's first and last word.
type halvesOfLine struct{ first, last mark }

// markHalves marks each divided word of a page, and its other half: the first word of the next line of its role.
func markHalves(p *page.Page) []halvesOfLine {
	marks := make([]halvesOfLine, len(p.Lines))
	open := map[page.Role]int{}
	for i, l := range p.Lines {
		role := p.Role(i)
		if before, found := open[role]; found && !l.Wordless {
			last := &marks[before].last
			last.whole = strings.TrimSuffix(p.Boxes[p.Lines[before].End-1].Text, last.hyphen) + p.Boxes[l.First].Text
			marks[i].first = mark{part: secondHalf, whole: last.whole}
		}
		delete(open, role)
		w := p.Boxes[l.End-1]
		if stem := strings.TrimRight(w.Text, hyphens); w.Divided && stem != "" {
			marks[i].last, open[role] = mark{part: firstHalf, hyphen: w.Text[len(stem):]}, i
		}
	}
	return marks
}

// A newWord is one of the words that take the place of a box.
type newWord struct {
	page       *draft.Draft
	box, index int
}

// halves holds the marks that the changes to a file call for.
type halves struct {
	written map[newWord]mark
	kept    map[markup.Element]mark // for Strings that stay
}

// A half is a marked String at the end or start of a line, and what stands there after the change.
type half struct {
	element  markup.Element
	hasHYP   bool
	was, now string // now is empty if the half is gone
	kept     bool
	word     newWord // where it is neither kept nor gone
}

func mendHalves(f *codec.File, changes []*edit.Change) *halves {
	h := &halves{map[newWord]mark{}, map[markup.Element]mark{}}
	var open half
	for n, c := range changes {
		d := f.Pages[n]
		for i := range d.Lines {
			if second := findHalf(f.Tree, d, c, i, secondHalf); second.element.Exists() {
				h.mend(open, second)
				open = half{}
			}
			if first := findHalf(f.Tree, d, c, i, firstHalf); first.element.Exists() {
				h.mend(open, half{})
				open = first
			}
		}
	}
	h.mend(open, half{})
	return h
}

func findHalf(t *markup.Tree, d *draft.Draft, c *edit.Change, line int, part string) half {
	l := d.Lines[line]
	box, step := l.First, 1
	if part == firstHalf {
		box, step = l.End-1, -1
	}
	h := half{element: halfAt(t, d, box, part), hasHYP: d.BoxAt[box].First != d.BoxAt[box].Last, was: d.Boxes[box].Text}
	if _, changed := c.Boxes[box]; !changed {
		h.now, h.kept = h.was, true
		return h
	}
	// Where words were split or joined, a box further in holds the new ones.
	for box >= l.First && box < l.End && len(c.Became(box)) == 0 {
		box += step
	}
	if became := c.Boxes[box]; box >= l.First && box < l.End && len(became) > 0 {
		h.word = newWord{d, box, 0}
		if part == firstHalf {
			h.word.index = len(became) - 1
		}
		h.now = became[h.word.index].Text
	}
	return h
}

// mend works out the marks of two halves. One may be absent, as when it is in another file.
func (h *halves) mend(first, second half) {
	if first.now == first.was && second.now == second.was {
		return
	}
	stem, end := strings.TrimRight(first.now, hyphens), second.now
	if !first.element.Exists() {
		stem = strings.TrimSuffix(second.element.Attr("SUBS_CONTENT"), second.was)
	}
	if !second.element.Exists() {
		end = strings.TrimPrefix(first.element.Attr("SUBS_CONTENT"), strings.TrimRight(first.was, hyphens))
	}
	var marks [2]mark
	if stem != "" && end != "" {
		marks = [2]mark{{part: firstHalf, whole: stem + end}, {part: secondHalf, whole: stem + end}}
	}
	if first.hasHYP && stem != "" {
		marks[0].hyphen = first.now[len(stem):]
	}
	for i, one := range []half{first, second} {
		if one.kept {
			h.kept[one.element] = marks[i]
		} else if one.now != "" {
			h.written[one.word] = marks[i]
		}
	}
}

func (h *halves) patchKept(p *patch.Patcher) {
	for e, m := range h.kept {
		if m.whole != "" {
			p.SetAttribute(e, "SUBS_CONTENT", m.whole)
			continue
		}
		p.RemoveAttribute(e, "SUBS_TYPE")
		p.RemoveAttribute(e, "SUBS_CONTENT")
	}
}
