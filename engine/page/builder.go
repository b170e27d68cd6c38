package page

import (
	"image"
	"strconv"
	"strings"
	"unicode/utf8"
)

// AddBlock starts a new block, to which later lines belong. A block that gets
// no line is dropped by the next call or by [Page.Finish].
func (p *Page) AddBlock(id string, r image.Rectangle) { p.StartBlock(Block{ID: id, Rect: r}) }

// StartBlock is [Page.AddBlock] for a block of which more is known. It fills in the indices.
func (p *Page) StartBlock(b Block) {
	p.dropEmptyBlock()
	b.Rect, b.First, b.End = b.Rect.Canon(), len(p.Lines), len(p.Lines)
	p.Blocks = append(p.Blocks, b)
}

// AddLine appends a line with its words to the current block, and fills in
// the indices. Blank words and lines are left out. A line's missing rectangle,
// text or confidence is taken from its words, and a line without words becomes
// its own box.
func (p *Page) AddLine(l Line, words ...Box) {
	l.First, l.Rect = len(p.Boxes), l.Rect.Canon()
	for _, w := range words {
		w.Text = strings.TrimSpace(w.Text)
		if w.Text != "" {
			w.Line, w.Rect = len(p.Lines), w.Rect.Canon()
			p.Boxes = append(p.Boxes, w)
		}
	}
	l.Text = strings.TrimSpace(l.Text)
	l.Wordless = len(p.Boxes) == l.First
	if l.Wordless {
		if l.Text == "" {
			return
		}
		p.Boxes = append(p.Boxes, Box{ID: l.ID, Rect: l.Rect, Text: l.Text, Confidence: l.Confidence, Line: len(p.Lines)})
	}
	l.End = len(p.Boxes)
	l.complete(p.Boxes[l.First:])
	if len(p.Blocks) == 0 {
		p.AddBlock("", image.Rectangle{})
	}
	p.Lines = append(p.Lines, l)
	p.Blocks[len(p.Blocks)-1].End = len(p.Lines)
}

func (l *Line) complete(words []Box) {
	if l.Rect == (image.Rectangle{}) {
		for i := range words {
			l.Rect = l.Rect.Union(words[i].Rect)
		}
	}
	if l.Text == "" {
		texts := make([]string, len(words))
		for i := range words {
			texts[i] = words[i].Text
		}
		l.Text = strings.Join(texts, " ")
	}
	if !Known(l.Confidence) {
		l.Confidence = MeanConfidence(words)
	}
}

// MeanConfidence is the mean confidence of the boxes that have one, weighted
// by their length, or Unknown if none has.
func MeanConfidence(boxes []Box) float64 {
	var sum, chars float64
	for i := range boxes {
		if c := boxes[i].Confidence; Known(c) {
			n := float64(utf8.RuneCountInString(boxes[i].Text))
			sum += n * c
			chars += n
		}
	}
	if chars == 0 {
		return Unknown()
	}
	return sum / chars
}

// Finish ends the building of a page. It gives a rectangle to blocks that have
// none, and an ID to whatever has none.
func (p *Page) Finish() {
	p.dropEmptyBlock()
	for i := range p.Blocks {
		b := &p.Blocks[i]
		nameIfUnnamed(&b.ID, "block_", i)
		if b.Rect == (image.Rectangle{}) {
			for _, l := range p.Lines[b.First:b.End] {
				b.Rect = b.Rect.Union(l.Rect)
			}
		}
	}
	for i := range p.Lines {
		l := &p.Lines[i]
		nameIfUnnamed(&l.ID, "line_", i)
		if l.Wordless {
			p.Boxes[l.First].ID = l.ID
		}
	}
	for i := range p.Boxes {
		nameIfUnnamed(&p.Boxes[i].ID, "word_", i)
	}
}

func nameIfUnnamed(id *string, prefix string, i int) {
	if *id == "" {
		*id = prefix + strconv.Itoa(i+1)
	}
}

func (p *Page) dropEmptyBlock() {
	if n := len(p.Blocks); n > 0 && p.Blocks[n-1].First == p.Blocks[n-1].End {
		p.Blocks = p.Blocks[:n-1]
	}
}
