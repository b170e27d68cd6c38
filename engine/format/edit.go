package format

import (
	"image"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

// An Edit is what cleaning does to one page. The zero Edit changes nothing.
//
// Words of a transcription that the OCR also has keep their boxes. The others
// take the boxes of the words they replace, or share that room by their length,
// and have confidence 1.
type Edit struct {
	Drop    []bool               // by box; may be short
	Replace map[int]string       // by line: its transcription, which outranks Drop
	Add     []page.Transcription // lines that the OCR missed, in the page's own units: see [Unfit]
}

// Apply returns the page as edited, and does not change p. Lines and blocks
// shrink to what is left of them.
func (e Edit) Apply(p *page.Page) *page.Page {
	c := e.plan(p)
	q := *p
	q.Blocks, q.Lines, q.Boxes = nil, nil, make([]page.Box, 0, len(p.Boxes))
	add := func(lines []newLine) {
		for _, l := range lines {
			q.AddLine(l.Line, l.words...)
		}
	}
	for _, b := range p.Blocks {
		if c.touches(b) {
			b.Rect = image.Rectangle{}
		}
		q.AddBlock(b.ID, b.Rect)
		for i := b.First; i < b.End; i++ {
			add(c.before[i])
			l, words := c.line(i)
			q.AddLine(l, words...)
			add(c.after[i])
		}
	}
	q.AddBlock("", image.Rectangle{})
	add(c.alone)
	q.Finish()
	return &q
}

// A change is an Edit worked out for one page, in the terms that both Apply
// and [Rewrite] need.
type change struct {
	*page.Page
	boxes         map[int][]page.Box // what each changed box becomes, often nothing
	texts         map[int]string     // of each changed line; "" removes it
	before, after map[int][]newLine  // by line
	alone         []newLine          // on a page without lines
}

type newLine struct {
	page.Line
	words []page.Box
}

func (e Edit) plan(p *page.Page) *change {
	c := &change{Page: p, boxes: map[int][]page.Box{}, texts: map[int]string{}, before: map[int][]newLine{}, after: map[int][]newLine{}}
	for i, l := range p.Lines {
		var kept []int
		for b := l.First; b < l.End; b++ {
			if b < len(e.Drop) && e.Drop[b] {
				c.boxes[b] = nil
			} else {
				kept = append(kept, b)
			}
		}
		if text, ok := e.Replace[i]; ok {
			c.replace(i, kept, tidy(text))
		} else if len(kept) < l.End-l.First {
			c.texts[i] = c.without(l)
		}
	}
	hasWords := len(p.Lines) == 0 || slices.ContainsFunc(p.Lines, func(l page.Line) bool { return !l.Wordless })
	added := slices.Clone(e.Add)
	for i, t := range added {
		added[i] = page.Transcription{Rect: t.Rect.Canon(), Outline: t.Outline, Text: tidy(t.Text)}
	}
	slices.SortStableFunc(added, func(a, b page.Transcription) int { return c.below(a.Rect, b.Rect) })
	for _, t := range added {
		l := newLine{Line: page.Line{Rect: t.Rect, Outline: t.Outline, Text: t.Text, Confidence: 1}}
		if hasWords {
			l.words = spread(strings.Fields(t.Text), t.Rect)
		}
		if t.Text != "" {
			c.place(l)
		}
	}
	return c
}

// without is the line's text less its dropped words. Where the line spells its
// words as they are, it keeps its spacing: PAGE may have "a," as two words.
func (c *change) without(l page.Line) string {
	var cut, joined strings.Builder
	rest, spelled := l.Text, true
	for b := l.First; b < l.End; b++ {
		word := c.Boxes[b].Text
		after, found := strings.CutPrefix(strings.TrimLeft(rest, " "), word)
		spelled = spelled && found
		gap := rest[:len(rest)-len(strings.TrimLeft(rest, " "))]
		cut.WriteString(gap)
		if _, dropped := c.boxes[b]; !dropped {
			cut.WriteString(word)
			joined.WriteString(" " + word)
		}
		rest = after
	}
	if spelled && rest == "" {
		return tidy(cut.String())
	}
	return tidy(joined.String())
}

// replace puts a transcription in place of a line's kept boxes.
func (c *change) replace(i int, kept []int, text string) {
	l := c.Lines[i]
	if text == l.Text && len(kept) == l.End-l.First {
		return
	}
	c.texts[i] = text
	words := strings.Fields(text)
	switch {
	case text == "":
		for _, b := range kept {
			c.boxes[b] = nil
		}
	case l.Wordless:
		c.boxes[l.First] = []page.Box{{ID: l.ID, Rect: l.Rect, Text: text, Confidence: 1}}
	case len(kept) == 0:
		c.boxes[l.First] = spread(words, l.Rect)
	default:
		c.replaceWords(kept, words)
	}
}

// replaceWords leaves alone the words that agree at either end, and then the
// first pair in between that agrees, on both sides of which it starts again.
func (c *change) replaceWords(old []int, words []string) {
	for len(old) > 1 && len(words) > 1 && c.Boxes[old[0]].Text == words[0] {
		old, words = old[1:], words[1:]
	}
	for len(old) > 1 && len(words) > 1 && c.Boxes[old[len(old)-1]].Text == words[len(words)-1] {
		old, words = old[:len(old)-1], words[:len(words)-1]
	}
	const reach = 3 // how many words may have been split or joined before that pair
	for i := 1; i < len(old)-1 && len(old) != len(words); i++ {
		for j := max(1, i-reach); j < min(len(words)-1, i+reach+1); j++ {
			if c.Boxes[old[i]].Text == words[j] {
				c.replaceWords(old[:i], words[:j])
				c.replaceWords(old[i+1:], words[j+1:])
				return
			}
		}
	}
	if len(old) == len(words) {
		for i, b := range old {
			if was := c.Boxes[b]; was.Text != words[i] {
				c.boxes[b] = []page.Box{{ID: was.ID, Rect: was.Rect, Text: words[i], Confidence: 1}}
			}
		}
		return
	}
	var room image.Rectangle
	for _, b := range old {
		room, c.boxes[b] = union(room, c.Boxes[b].Rect), nil
	}
	c.boxes[old[0]] = spread(words, room)
}

// spread shares a rectangle among words by their length, from the right for
// Hebrew and Arabic.
func spread(words []string, r image.Rectangle) []page.Box {
	text := strings.Join(words, " ")
	length, backward := float64(utf8.RuneCountInString(text)), isRightToLeft(text)
	x := func(chars int) int {
		offset := int(math.Round(float64(r.Dx()) * float64(chars) / length))
		if backward {
			return r.Max.X - offset
		}
		return r.Min.X + offset
	}
	boxes, at := make([]page.Box, len(words)), 0
	for i, word := range words {
		end := at + utf8.RuneCountInString(word)
		boxes[i] = page.Box{Rect: image.Rect(x(at), r.Min.Y, x(end), r.Max.Y), Text: word, Confidence: 1}
		at = end + 1
	}
	return boxes
}

func isRightToLeft(text string) bool {
	for _, r := range text {
		if unicode.IsLetter(r) {
			return unicode.In(r, unicode.Hebrew, unicode.Arabic, unicode.Syriac)
		}
	}
	return false
}

// below is twice the distance by which the middle of a lies below that of b.
func (c *change) below(a, b image.Rectangle) int {
	d := a.Min.Y + a.Max.Y - b.Min.Y - b.Max.Y
	if c.Upward {
		return -d
	}
	return d
}

// place puts a new line next to the nearest line of its column: after the one
// above it, or if there is none, before the one below.
func (c *change) place(l newLine) {
	best, lowest := -1, math.Inf(1)
	for i, other := range c.Lines {
		drop := c.below(l.Rect, other.Rect)
		cost := math.Abs(float64(drop))
		if drop < 0 {
			cost += 4 * maxCoordinate
		}
		if gap := max(l.Rect.Min.X-other.Rect.Max.X, other.Rect.Min.X-l.Rect.Max.X); gap > 0 {
			cost += 8*maxCoordinate + float64(gap)
		}
		if cost <= lowest {
			best, lowest = i, cost
		}
	}
	switch {
	case best < 0:
		c.alone = append(c.alone, l)
	case c.below(l.Rect, c.Lines[best].Rect) < 0:
		c.before[best] = append(c.before[best], l)
	default:
		c.after[best] = append(c.after[best], l)
	}
}

func (c *change) touches(b page.Block) bool {
	for i := b.First; i < b.End; i++ {
		if _, changed := c.texts[i]; changed || c.before[i] != nil || c.after[i] != nil {
			return true
		}
	}
	return false
}

// line returns line i as changed, for Page.AddLine, which leaves out an empty one.
func (c *change) line(i int) (page.Line, []page.Box) {
	l := c.Lines[i]
	text, changed := c.texts[i]
	if changed && text == "" {
		return page.Line{}, nil
	}
	var words []page.Box
	var extent image.Rectangle
	shrunk := false
	for b := l.First; b < l.End; b++ {
		became, ok := c.boxes[b]
		if !ok {
			became = c.Boxes[b : b+1]
		}
		for _, w := range became {
			words, extent = append(words, w), union(extent, w.Rect)
		}
		shrunk = shrunk || len(became) == 0
	}
	if changed {
		l.Text, l.Confidence = text, lineConfidence(words)
	}
	if shrunk && extent != l.Rect && !extent.Empty() {
		l.Rect, l.Outline = extent, nil
	}
	if l.Wordless {
		return l, nil
	}
	return l, words
}
