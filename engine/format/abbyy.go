package format

import (
	"image"
	"iter"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// This file reads the XML of ABBYY FineReader, schemas 6 to 10. It has
// characters and no words, and its flags for a word's start cannot be trusted,
// so words end at spaces.

type abbyyReader struct {
	*draft
	languages tally

	word   page.Box
	wordIn span
	text   []byte
	scores float64 // the sum of the word's confidences, without rounding
}

func readABBYY(t *markup.Tree) ([]*draft, error) {
	root := t.Root()
	engine := root.Attr("producer")
	return eachPage(t, "page", func(e markup.Element, d *draft) {
		r := abbyyReader{draft: d}
		d.Engine, d.Width, d.Height = engine, size(e.Attr("width")), size(e.Attr("height"))
		for block := range e.All("block") {
			if block.Attr("blockType") == "Picture" {
				box, _ := abbyyBox(block)
				d.addPicture(box)
			}
			for par := range block.All("par") {
				d.addBlock("", image.Rectangle{}, spanOf(par))
				for line := range par.All("line") {
					r.line(line)
				}
			}
		}
		d.Language = r.languages.leader
	})
}

func abbyyBox(e markup.Element) (box image.Rectangle, confidence float64) {
	l, t, r, b := page.Unknown(), page.Unknown(), page.Unknown(), page.Unknown()
	confidence = page.Unknown()
	for a := range e.Attributes {
		switch a.Name {
		case "l":
			l = number(a.Raw)
		case "t":
			t = number(a.Raw)
		case "r":
			r = number(a.Raw)
		case "b":
			b = number(a.Raw)
		case "charConfidence":
			confidence = share(number(a.Raw), 100)
		}
	}
	return rectangle(l, t, r, b), confidence
}

// abbyyChars yields the characters of a line's reading, without those of the
// variants that it may list.
func abbyyChars(line markup.Element) iter.Seq[markup.Element] {
	return func(yield func(markup.Element) bool) {
		for run := range line.Children {
			if run.Name() == "charParams" && !yield(run) {
				return
			}
			for c := range run.Children {
				if c.Name() == "charParams" && !yield(c) {
					return
				}
			}
		}
	}
}

func (r *abbyyReader) line(e markup.Element) {
	if r.full() {
		return
	}
	for c := range abbyyChars(e) {
		r.char(c)
	}
	r.endWord()
	var text strings.Builder
	for run := range e.Children {
		if len(r.words) == 0 {
			text.WriteString(run.Text())
		}
		r.languages.add(run.Attr("lang"), int(run.Node().Next-run.Index))
	}
	box, _ := abbyyBox(e)
	r.addLine(page.Line{ID: e.Attr("id"), Rect: box, Text: text.String(), Confidence: page.Unknown()}, spanOf(e))
}

func (r *abbyyReader) char(e markup.Element) {
	char := strings.TrimSpace(e.Text())
	if char == "" {
		r.endWord()
		return
	}
	if len(r.text) == 0 {
		r.wordIn.first = e.Index
	}
	box, confidence := abbyyBox(e)
	r.text, r.wordIn.last, r.word.Rect = append(r.text, char...), e.Index, union(r.word.Rect, box)
	if page.Known(confidence) {
		r.word.CharConfidence = append(r.word.CharConfidence, float32(confidence))
		r.scores += confidence
	}
}

func (r *abbyyReader) endWord() {
	r.word.Text, r.word.Confidence = string(r.text), r.scores/float64(len(r.word.CharConfidence))
	r.addWord(r.word, r.wordIn)
	r.word, r.text, r.scores = page.Box{}, r.text[:0], 0
}
