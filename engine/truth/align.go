package truth

// Placing a page's plain text on its OCR lines takes three steps. Each line
// finds its core, the stretch of the text that it plainly reads, in whatever
// order the two come (cores.go). The text between neighbouring cores is then
// shared out by how much each line has left over (edges.go). Last, a line is
// given up if anything suggests that its box and its text do not hold the same
// print: a wrong line does a tuning more harm than a missing one.

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/page"
	"catchword/engine/score"
)

// Align places a page's plain text on its OCR lines, and returns the
// transcriptions in the lines' order and the passages that it could not place.
// The text may keep the print's line breaks or not. A word that it has whole but
// the print breaks is broken again, with the OCR's hyphen.
func Align(p *page.Page, text string) (placed []page.Transcription, unplaced []string) {
	placed, unplaced = AlignLines(p, text)
	return slices.DeleteFunc(placed, func(t page.Transcription) bool { return t.Text == "" }), unplaced
}

// AlignLines is like Align, but has a transcription for each line, empty where
// none was placed. It thus serves pages without positions too.
func AlignLines(p *page.Page, text string) (byLine []page.Transcription, unplaced []string) {
	t := newText(text)
	lines := make([]*ocrLine, len(p.Lines))
	for i := range lines {
		lines[i] = newOCRLine(p, i)
	}
	findCores(t, lines)
	lines = slices.DeleteFunc(lines, func(l *ocrLine) bool { return l.core.score == 0 })
	slices.SortFunc(lines, func(a, b *ocrLine) int { return cmp.Compare(a.core.text.start, b.core.text.start) })
	settleEdges(t, lines)

	byLine = make([]page.Transcription, len(p.Lines))
	usual, end := usualShape(p, lines), 0
	for _, l := range lines {
		if l.unsure || !l.reads(t) || l.shape(p) > 1.8*usual {
			continue
		}
		byLine[l.index] = l.transcription(p, t)
		unplaced = append(unplaced, t.passages(span{end, l.text.start})...)
		end = l.text.end
	}
	return byLine, append(unplaced, t.passages(span{end, len(t.chars)})...)
}

type span struct{ start, end int }

func (s span) len() int { return s.end - s.start }

// A text is the characters of a plain text, with each run of white space as one
// space or, if it holds a line break, as one newline.
type text struct {
	chars []string
	keys  []rune
}

func newText(s string) *text {
	t := &text{}
	for line := range strings.Lines(norm.NFC.String(s)) {
		line = oneLine(line)
		if line != "" {
			t.chars = append(slices.AppendSeq(t.chars, score.Characters(line)), "\n")
		}
	}
	t.chars = t.chars[:max(0, len(t.chars)-1)]
	t.keys = keys(t.chars)
	return t
}

func (t *text) passages(s span) []string {
	var list []string
	for line := range strings.Lines(strings.Join(t.chars[s.start:s.end], "")) {
		line = strings.TrimSpace(line)
		if line != "" {
			list = append(list, line)
		}
	}
	return list
}

// keys reduces characters to what OCR and transcription are likely to agree on:
// no case, no accents, and one letter for f and both forms of s.
func keys(chars []string) []rune {
	ks := make([]rune, len(chars))
	for i, c := range chars {
		if len(c) > 1 {
			c = norm.NFD.String(score.Lenient.Apply(c))
		}
		r, _ := utf8.DecodeRuneInString(c)
		r = unicode.ToLower(r)
		switch r {
		case 'f':
			r = 's'
		case '\n':
			r = ' '
		case '=':
			r = '-'
		}
		ks[i] = r
	}
	return ks
}

// An ocrLine is a line on its way to a transcription.
type ocrLine struct {
	index int
	chars []string
	keys  []rune
	boxes []span // where each of its boxes lies in keys

	core      match
	text, own span // the text that it gets, and the part of keys which reads it
	broken    bool // text ends inside a word
	unsure    bool
}

func newOCRLine(p *page.Page, i int) *ocrLine {
	l := &ocrLine{index: i}
	for k, b := range p.Boxes[p.Lines[i].First:p.Lines[i].End] {
		if k > 0 {
			l.chars = append(l.chars, " ")
		}
		start := len(l.chars)
		l.chars = slices.AppendSeq(l.chars, score.Characters(oneLine(b.Text)))
		l.boxes = append(l.boxes, span{start, len(l.chars)})
	}
	l.keys = keys(l.chars)
	return l
}

// hyphen is the one that the line has just before end, if any. Engines read the
// slanted hyphen of blackletter as », : or the like, so any mark that follows a
// letter may be one.
func (l *ocrLine) hyphen(end int) string {
	switch {
	case end < 2:
		return ""
	case l.chars[end-1] == "⸗":
		return "⸗"
	case l.keys[end-1] == '-', unicode.IsLetter(l.keys[end-2]) && unicode.In(l.keys[end-1], unicode.P, unicode.S):
		return "-"
	}
	return ""
}

// reads reports whether the line is a reading of its text: half right, and with
// no word or two that only one of them has.
func (l *ocrLine) reads(t *text) bool {
	const window, lopsided = 10, 6
	ops := score.Edits(strings.Split(string(t.keys[l.text.start:l.text.end]), ""), strings.Split(string(l.keys[l.own.start:l.own.end]), ""))
	lead := [...]int{score.Delete: 1, score.Insert: -1}
	errors, ahead := 0, 0
	for k, op := range ops {
		if op != score.Keep {
			errors++
		}
		ahead += lead[op]
		if k >= window {
			ahead -= lead[ops[k-window]]
		}
		if ahead >= lopsided || ahead <= -lopsided {
			return false
		}
	}
	return 2*errors <= l.text.len()
}

// rect is the line's rectangle without the boxes at its ends that read no text,
// such as specks and notes in the margin.
func (l *ocrLine) rect(p *page.Page) image.Rectangle {
	line := &p.Lines[l.index]
	if l.own.len() == len(l.keys) {
		return line.Rect
	}
	var r image.Rectangle
	for k, b := range l.boxes {
		if b.start >= l.own.start && b.end <= l.own.end {
			r = r.Union(p.Boxes[line.First+k].Rect)
		}
	}
	if r.Empty() {
		return line.Rect
	}
	return r
}

// shape is the line's height in widths of its characters, or 0 without
// positions. It is the same for large and small type, and doubles where a box
// has taken in a second line or an initial.
func (l *ocrLine) shape(p *page.Page) float64 {
	r := l.rect(p)
	if r.Empty() {
		return 0
	}
	return float64(r.Dy()) * float64(l.text.len()) / float64(r.Dx())
}

func usualShape(p *page.Page, lines []*ocrLine) float64 {
	if len(lines) == 0 {
		return 0
	}
	shapes := make([]float64, len(lines))
	for i, l := range lines {
		shapes[i] = l.shape(p)
	}
	slices.Sort(shapes)
	return shapes[len(shapes)/2]
}

func (l *ocrLine) transcription(p *page.Page, t *text) page.Transcription {
	tr := page.Transcription{Rect: l.rect(p), Text: strings.Join(t.passages(l.text), " ")}
	if line := &p.Lines[l.index]; tr.Rect == line.Rect {
		tr.Outline = line.Outline
	}
	if l.broken {
		tr.Text += l.hyphen(l.own.end)
	}
	return tr
}
