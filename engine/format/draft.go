package format

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// A draft is a page being read, with the place in the file of each of its parts.
type draft struct {
	*page.Page
	at      span   // the page itself
	blockAt []span // by block
	lineAt  []span // by line
	boxAt   []span // by box

	block  span       // the block being read
	words  []page.Box // of the line being read
	wordAt []span
	spaces int // inside boxes, each of which means one more word
}

// A span is the first and last node of a part of a page, or in a format without
// markup its first and last row. Only an ABBYY word, a word with its hyphen and
// a TSV line have more than one.
type span struct{ first, last int32 }

func spanOf(e markup.Element) span { return span{e.Index, e.Index} }

var errWords = fmt.Errorf("a page has more than the limit of %d words", maxWords)

func newDraft(at span) *draft { return &draft{Page: new(page.Page), at: at} }

// full reports that the page is past the limit, so that reading on is useless.
func (d *draft) full() bool { return len(d.Boxes)+len(d.words)+d.spaces > maxWords }

func (d *draft) addBlock(id string, r image.Rectangle, at span) {
	d.AddBlock(id, r)
	d.block = at
}

func (d *draft) addPicture(r image.Rectangle) {
	if !r.Empty() {
		d.Pictures = append(d.Pictures, r)
	}
}

// addWord holds a word back for the next call of addLine.
func (d *draft) addWord(w page.Box, at span) {
	w.Text = tidy(w.Text)
	if w.Text == "" || d.full() {
		return
	}
	if w.CharConfidence != nil && len(w.CharConfidence) != utf8.RuneCountInString(w.Text) {
		w.CharConfidence = stretch(w.CharConfidence, utf8.RuneCountInString(w.Text))
	}
	d.spaces += strings.Count(w.Text, " ")
	d.words, d.wordAt = append(d.words, w), append(d.wordAt, at)
}

// stretch spreads confidences over n characters, for engines that give one to a
// ligature or to a letter with its marks.
func stretch(confidences []float32, n int) []float32 {
	if len(confidences) == 0 {
		return nil
	}
	out := make([]float32, n)
	for i := range out {
		out[i] = confidences[i*len(confidences)/n]
	}
	return out
}

// addLine adds a line with the words held back.
func (d *draft) addLine(l page.Line, at span) {
	if d.full() {
		return
	}
	l.Text = tidy(l.Text)
	if len(d.words) == 0 {
		if l.Text == "" {
			return
		}
		d.wordAt = append(d.wordAt, at)
		d.spaces += strings.Count(l.Text, " ")
	}
	if !page.Known(l.Confidence) {
		l.Confidence = lineConfidence(d.words)
	}
	placeWords(d.words, l.Rect)
	d.AddLine(l, d.words...)
	if len(d.blockAt) < len(d.Blocks) {
		d.blockAt = append(d.blockAt, d.block)
	}
	d.lineAt, d.boxAt = append(d.lineAt, at), append(d.boxAt, d.wordAt...)
	d.words, d.wordAt = d.words[:0], d.wordAt[:0]
}

// placeWords shares a line among its words if none has a box of its own, as in
// some exports of eScriptorium and Transkribus.
func placeWords(words []page.Box, line image.Rectangle) {
	if line.Empty() || slices.ContainsFunc(words, func(w page.Box) bool { return w.Rect != image.Rectangle{} }) {
		return
	}
	texts := make([]string, len(words))
	for i := range words {
		texts[i] = words[i].Text
	}
	for i, share := range spread(texts, line) {
		words[i].Rect = share.Rect
	}
}

// lineConfidence falls back on characters where words have no confidence.
func lineConfidence(words []page.Box) float64 {
	if c := page.MeanConfidence(words); page.Known(c) {
		return c
	}
	var chars []float32
	for i := range words {
		chars = append(chars, words[i].CharConfidence...)
	}
	return mean(chars)
}

// expect makes room for about n boxes.
func (d *draft) expect(n int) {
	n = min(n, maxWords+1)
	d.Boxes, d.boxAt = slices.Grow(d.Boxes, n), slices.Grow(d.boxAt, n)
}

// finish completes the page and copies its strings, so that keeping a word does
// not keep the whole file in memory.
func (d *draft) finish() error {
	if d.full() {
		return errWords
	}
	if d.Width <= 0 || d.Height <= 0 {
		d.Width, d.Height = 0, 0
	}
	d.Engine, d.Language, d.Image = tidy(d.Engine), tidy(d.Language), files.Mend(strings.TrimSpace(d.Image))
	n := 0
	d.eachString(func(s *string) { n += len(*s) })
	var store strings.Builder
	store.Grow(n)
	d.eachString(func(s *string) {
		from := store.Len()
		store.WriteString(*s)
		*s = store.String()[from:]
	})
	d.Finish()
	return nil
}

func (d *draft) eachString(visit func(*string)) {
	visit(&d.Engine)
	visit(&d.Language)
	visit(&d.Image)
	for i := range d.Blocks {
		visit(&d.Blocks[i].ID)
	}
	for i := range d.Lines {
		visit(&d.Lines[i].ID)
		visit(&d.Lines[i].Text)
	}
	for i := range d.Boxes {
		visit(&d.Boxes[i].ID)
		visit(&d.Boxes[i].Text)
	}
}

// A tally finds the value that most of a page declares.
type tally struct {
	counts map[string]int
	leader string
}

func (t *tally) add(value string, weight int) {
	if value == "" || value == "unknown" || weight == 0 {
		return
	}
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	t.counts[value] += weight
	if t.counts[value] > t.counts[t.leader] {
		t.leader = value
	}
}
