package abbyy

import (
	"image"
	"iter"
	"strconv"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/patch"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

func rewrite(f *codec.File, changes []*edit.Change) string {
	return patch.Pages(f, changes, func(p patch.Target) patch.Dialect { return dialect{p, writer{p.Writer}} }).String()
}

// A dialect patches one page.
type dialect struct {
	patch.Target
	x writer
}

func (p dialect) WriteWords(_ int, boxes []page.Box) { p.x.words(boxes) }

func (p dialect) WriteLine(l words.Line, _ markup.Element) { p.x.line(l) }

func (p dialect) AddBlock(onPage markup.Element, b page.Block, lines func()) {
	p.AppendInside(onPage, func() {
		p.x.Start("block", "blockType", "Text")
		p.x.box(b.Rect)
		p.x.Start("region")
		p.x.Start("rect")
		p.x.box(b.Rect)
		p.x.End()
		p.x.End()
		p.x.Start("text")
		p.x.Start("par")
		lines()
		p.x.End()
		p.x.End()
		p.x.End()
	})
}

// MendLine puts the text of a line without characters in its first run.
func (p dialect) MendLine(line markup.Element, i int, text string) {
	p.CloseGaps(spaces(line))
	for run := range line.Children {
		if p.Draft.Lines[i].Wordless {
			p.SetText(run, text)
			text = ""
		}
	}
}

func spaces(line markup.Element) iter.Seq2[markup.Element, bool] {
	return func(yield func(markup.Element, bool) bool) {
		for e := range chars(line) {
			if !yield(e, value.IsBlank(e.Text())) {
				return
			}
		}
	}
}

// MendPage removes the other readings of changed words, which ABBYY
// lists before a word's first character.
func (p dialect) MendPage() {
	d, c := p.Draft, p.Change
	for i, text := range c.Texts {
		if text == "" {
			continue
		}
		l, starts := d.Lines[i], map[int32]bool{}
		for b := l.First; b < l.End; b++ {
			_, starts[d.BoxAt[b].First] = c.Boxes[b]
		}
		for variants := range p.At(d.LineAt[i].First).All("wordRecVariants") {
			if starts[variants.Node().Next] {
				p.Remove(variants)
			}
		}
	}
}

type writer struct{ *markup.Writer }

func (x writer) line(l words.Line) {
	baseline := l.Rect.Max.Y
	if len(l.Baseline) > 0 {
		baseline = l.Baseline[0].Y
	}
	x.Start("line", "baseline", strconv.Itoa(baseline))
	x.box(l.Rect)
	x.Start("formatting")
	x.Attr("lang", "")
	x.words(l.Words)
	if len(l.Words) == 0 {
		x.Text(l.Text)
	}
	x.End()
	x.End()
}

// words gives each character an equal part of its word's box.
func (x writer) words(boxes []page.Box) {
	for i, w := range boxes {
		r := w.Rect
		if i > 0 {
			x.char(image.Rect(r.Min.X, r.Min.Y, r.Min.X, r.Max.Y), ' ')
		}
		chars := []rune(w.Text)
		for j, c := range chars {
			x.char(image.Rect(r.Min.X+r.Dx()*j/len(chars), r.Min.Y, r.Min.X+r.Dx()*(j+1)/len(chars), r.Max.Y), c)
		}
	}
}

func (x writer) char(r image.Rectangle, c rune) {
	x.Start("charParams")
	x.box(r)
	x.Attr("charConfidence", "100")
	x.Text(string(c))
	x.End()
}

func (x writer) box(r image.Rectangle) {
	x.Attr("l", strconv.Itoa(r.Min.X))
	x.Attr("t", strconv.Itoa(r.Min.Y))
	x.Attr("r", strconv.Itoa(r.Max.X))
	x.Attr("b", strconv.Itoa(r.Max.Y))
}
