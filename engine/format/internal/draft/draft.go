// Package draft builds a page while a reader goes through its file, and applies
// the rules that hold for every format: the limits, whose text a line has, and
// which way it runs.
//
// A reader calls [Draft.StartBlock] for each block, [Draft.AddWord] for each word
// and [Draft.EndLine] after a line's words, and hands over only what its file
// states. [Draft.Done] completes the page.
package draft

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// The limits, beside files.MaxSize. Both were set by eye, far above any real file.
const (
	MaxWords = 200_000 // on a page
	MaxPages = 100_000 // in a file
)

// The errors that any reader may give.
var (
	ErrNoPage = errors.New("the file holds no page")
	ErrPages  = fmt.Errorf("the file has more than the limit of %d pages", MaxPages)
	ErrWords  = fmt.Errorf("a page has more than the limit of %d words", MaxWords)
)

// A Draft is a page being read, with the place in the file of each of its parts.
type Draft struct {
	*page.Page
	At      Span   // the page itself
	BlockAt []Span // by block
	LineAt  []Span // by line
	BoxAt   []Span // by box
	// StaleAt holds, by line, the places of words that gave way to their line's
	// text. The boxes of such a line have no place of their own.
	StaleAt map[int][]Span

	Words  []page.Box // of the line being read
	WordAt []Span     // by word of that line

	block  Span // the block being read
	spaces int  // inside boxes, each of which means one more word
	notes  []countedNote
}

// A Span is the first and last node of a part of a page, or in a format without
// markup its first and last row. The zero Span is no place.
type Span struct{ First, Last int32 }

// SpanOf is the span of one element.
func SpanOf(e markup.Element) Span { return Span{e.Index, e.Index} }

// New starts a page that stands at the given place.
func New(at Span) *Draft { return &Draft{Page: new(page.Page), At: at} }

// Full reports that the page is past the limit, so that reading on is useless.
func (d *Draft) Full() bool { return len(d.Boxes)+len(d.Words)+d.spaces > MaxWords }

// Expect makes room for about n boxes.
func (d *Draft) Expect(n int) {
	n = min(n, MaxWords+1)
	d.Boxes, d.BoxAt = slices.Grow(d.Boxes, n), slices.Grow(d.BoxAt, n)
}

// StartBlock starts the block to which the next lines belong.
func (d *Draft) StartBlock(id string, r image.Rectangle, at Span) {
	d.Start(page.Block{ID: id, Rect: r}, at)
}

// Start is [Draft.StartBlock] for a block of which the file states more.
func (d *Draft) Start(b page.Block, at Span) {
	if b.Cell.Table > 0 {
		b.Role, b.Cell.Rows, b.Cell.Columns = page.Table, max(b.Cell.Rows, 1), max(b.Cell.Columns, 1)
	}
	d.Page.StartBlock(b)
	d.block = at
}

// AddPicture adds a region that is not text, unless it is empty.
func (d *Draft) AddPicture(r image.Rectangle) {
	if !r.Empty() {
		d.Pictures = append(d.Pictures, r)
	}
}

// AddWord holds a word back for the next call of [Draft.EndLine].
func (d *Draft) AddWord(w page.Box, at Span) {
	w.Text = value.Tidy(w.Text)
	if w.Text == "" || d.Full() {
		return
	}
	stretchConfidences(&w)
	tidyAlternatives(&w)
	d.spaces += strings.Count(w.Text, " ")
	d.Words, d.WordAt = append(d.Words, w), append(d.WordAt, at)
}

// ExtendWord appends text to the last word that is held back.
func (d *Draft) ExtendWord(text string) {
	w := &d.Words[len(d.Words)-1]
	w.Text = value.Tidy(w.Text + text)
	stretchConfidences(w)
}

// tidyAlternatives leaves out those that are blank, or the word itself.
func tidyAlternatives(w *page.Box) {
	var kept []page.Alternative
	for _, a := range w.Alternatives {
		if a.Text = value.Tidy(a.Text); a.Text != "" && a.Text != w.Text {
			kept = append(kept, a)
		}
	}
	w.Alternatives = kept
}

// markDivided finds the signs that can only mean a divided word: the soft hyphen, and the ¬ of ABBYY and of transcribers.
func markDivided(boxes []page.Box) {
	if n := len(boxes); n > 0 {
		last, size := utf8.DecodeLastRuneInString(boxes[n-1].Text)
		boxes[n-1].Divided = boxes[n-1].Divided || (last == '\u00ad' || last == '¬') && size < len(boxes[n-1].Text)
	}
}

// stretchConfidences gives each character a confidence, for engines that give one
// to a ligature or to a letter with its marks.
func stretchConfidences(w *page.Box) {
	given := w.CharConfidence
	if len(given) == 0 {
		w.CharConfidence = nil
		return
	}
	n := utf8.RuneCountInString(w.Text)
	if n == len(given) {
		return
	}
	w.CharConfidence = make([]float32, n)
	for i := range n {
		w.CharConfidence[i] = given[i*len(given)/n]
	}
}

// EndLine adds a line with the words held back. Its text, angle, baseline and
// direction are those that the file states, or zero.
func (d *Draft) EndLine(l page.Line, at Span) {
	l.Text = value.Tidy(l.Text)
	if d.Full() || len(d.Words) == 0 && l.Text == "" {
		return
	}
	l.RightToLeft = d.isRightToLeft(&l)
	orient(&l, d.Words)
	placeWords(&l, d.Words)
	if l.RightToLeft {
		d.orderFromRight(&l)
	}
	if len(d.Words) == 0 {
		d.WordAt = append(d.WordAt, at)
		d.spaces += strings.Count(l.Text, " ")
	} else if l.Text != "" {
		d.followLineText(&l)
	}
	if !page.Known(l.Confidence) {
		l.Confidence = words.Confidence(d.Words)
	}
	if n := len(d.Blocks); n > 0 && l.Role == page.Heading && !d.Blocks[n-1].Role.InReadingText() {
		l.Role = page.NoRole // SegmOnto's HeadingLine also marks the title of a note, or a running one
	}
	markDivided(d.Words)
	d.AddLine(l, d.Words...)
	if len(d.BlockAt) < len(d.Blocks) {
		d.BlockAt = append(d.BlockAt, d.block)
	}
	d.LineAt, d.BoxAt = append(d.LineAt, at), append(d.BoxAt, d.WordAt...)
	d.Words, d.WordAt = d.Words[:0], d.WordAt[:0]
}

// placeWords shares a line among its words if none has a box of its own, as in
// some exports of eScriptorium and Transkribus.
func placeWords(l *page.Line, boxes []page.Box) {
	if l.Rect.Empty() || slices.ContainsFunc(boxes, func(w page.Box) bool { return w.Rect != image.Rectangle{} }) {
		return
	}
	texts := make([]string, len(boxes))
	for i := range boxes {
		texts[i] = boxes[i].Text
	}
	for i, share := range words.Spread(texts, l.Rect, l.Angle) {
		boxes[i].Rect = share.Rect
	}
}

// Done completes the page.
func (d *Draft) Done() error {
	if d.Full() {
		return ErrWords
	}
	if d.Width <= 0 || d.Height <= 0 {
		d.Width, d.Height = 0, 0
	}
	d.Engine, d.Language, d.Image = value.Tidy(d.Engine), value.Tidy(d.Language), files.Mend(strings.TrimSpace(d.Image))
	d.numberTables()
	d.turnLoneWords()
	d.spellFromRight()
	d.markUncorrected()
	d.writeNotes()
	d.copyStrings()
	d.Finish()
	return nil
}

// numberTables counts the tables from 1, in reading order. Files may count through a whole book.
func (d *Draft) numberTables() {
	numbers := map[int]int{0: 0}
	for i := range d.Blocks {
		table := &d.Blocks[i].Cell.Table
		if _, seen := numbers[*table]; !seen {
			numbers[*table] = len(numbers)
		}
		*table = numbers[*table]
	}
}

// copyStrings moves the page's strings into one buffer, so that keeping a word
// does not keep the whole file in memory.
func (d *Draft) copyStrings() {
	n := 0
	d.eachString(func(s *string) { n += len(*s) })
	var store strings.Builder
	store.Grow(n)
	d.eachString(func(s *string) {
		from := store.Len()
		store.WriteString(*s)
		*s = store.String()[from:]
	})
}

func (d *Draft) eachString(visit func(*string)) {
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
		for k := range d.Boxes[i].Alternatives {
			visit(&d.Boxes[i].Alternatives[k].Text)
		}
	}
}
