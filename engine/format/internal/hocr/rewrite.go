package hocr

import (
	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/patch"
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

func (p dialect) WriteWords(_ int, boxes []page.Box) {
	for _, w := range boxes {
		p.x.word(w)
	}
}

func (p dialect) WriteLine(l words.Line, _ markup.Element) { p.x.line(l) }

func (p dialect) AddBlock(onPage markup.Element, b page.Block, lines func()) {
	p.AppendInside(onPage, func() { p.x.block(b, "", lines) })
}

func (p dialect) MendLine(e markup.Element, i int, text string) {
	if p.Draft.Lines[i].Wordless {
		p.SetText(e, text)
	}
}

// MendPage marks the transcribed lines.
func (p dialect) MendPage() {
	for i := range p.Change.Transcribed {
		if e := p.KeptLine(i); e.Exists() && p.Draft.Lines[i].Author != page.Person {
			p.SetAttribute(e, "title", title(e.Attr("title"), "x_source "+transcribed))
		}
	}
}
