package format

import (
	"image"
	"iter"
	"strings"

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

func readABBYY(t *tree) ([]*draft, error) {
	root := t.root()
	engine := root.attr("producer")
	return eachPage(t, "page", func(e element, d *draft) {
		r := abbyyReader{draft: d}
		d.Engine, d.Width, d.Height = engine, size(e.attr("width")), size(e.attr("height"))
		for block := range e.all("block") {
			if block.attr("blockType") == "Picture" {
				box, _ := abbyyBox(block)
				d.addPicture(box)
			}
			for par := range block.all("par") {
				d.addBlock("", image.Rectangle{}, par.span())
				for line := range par.all("line") {
					r.line(line)
				}
			}
		}
		d.Language = r.languages.leader
	})
}

func abbyyBox(e element) (box image.Rectangle, confidence float64) {
	l, t, r, b := page.Unknown(), page.Unknown(), page.Unknown(), page.Unknown()
	confidence = page.Unknown()
	for a := range e.attributes {
		switch a.name {
		case "l":
			l = number(a.raw)
		case "t":
			t = number(a.raw)
		case "r":
			r = number(a.raw)
		case "b":
			b = number(a.raw)
		case "charConfidence":
			confidence = share(number(a.raw), 100)
		}
	}
	return rectangle(l, t, r, b), confidence
}

// abbyyChars yields the characters of a line's reading, without those of the
// variants that it may list.
func abbyyChars(line element) iter.Seq[element] {
	return func(yield func(element) bool) {
		for run := range line.children {
			if run.name() == "charParams" && !yield(run) {
				return
			}
			for c := range run.children {
				if c.name() == "charParams" && !yield(c) {
					return
				}
			}
		}
	}
}

func (r *abbyyReader) line(e element) {
	if r.full() {
		return
	}
	for c := range abbyyChars(e) {
		r.char(c)
	}
	r.endWord()
	var text strings.Builder
	for run := range e.children {
		if len(r.words) == 0 {
			text.WriteString(run.text())
		}
		r.languages.add(run.attr("lang"), int(run.node().next-run.i))
	}
	box, _ := abbyyBox(e)
	r.addLine(page.Line{ID: e.attr("id"), Rect: box, Text: text.String(), Confidence: page.Unknown()}, e.span())
}

func (r *abbyyReader) char(e element) {
	char := strings.TrimSpace(e.text())
	if char == "" {
		r.endWord()
		return
	}
	if len(r.text) == 0 {
		r.wordIn.first = e.i
	}
	box, confidence := abbyyBox(e)
	r.text, r.wordIn.last, r.word.Rect = append(r.text, char...), e.i, union(r.word.Rect, box)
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
