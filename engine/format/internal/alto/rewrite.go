package alto

import (
	"iter"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/patch"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

func rewrite(f *codec.File, changes []*edit.Change) string {
	root := f.Tree.Root()
	start := f.Source[root.Node().Start:root.Node().Inner]
	plain := !recentSchema().MatchString(start) && !hasPointBaselines(root)
	halves := mendHalves(f, changes)
	p := patch.Pages(f, changes, func(p patch.Target) patch.Dialect { return dialect{p, writer{Writer: p.Writer, plain: plain}, halves} })
	halves.patchKept(p)
	p.DropReferences(root.Child("ReadingOrder"))
	return p.String()
}

var recentSchema = value.LazyPattern(`alto-4-[3-9]|SCHEMAVERSION=.4\.[3-9]`)

func hasPointBaselines(root markup.Element) bool {
	return len(value.AppendPoints(nil, root.First("TextLine").Attr("BASELINE"))) > 1
}

// A dialect patches one page.
type dialect struct {
	patch.Target
	x      writer
	halves *halves
}

func (p dialect) WriteWords(box int, boxes []page.Box) {
	for i, w := range boxes {
		if i > 0 {
			p.x.Empty("SP")
		}
		p.x.half(w, p.halves.written[newWord{p.Draft, box, i}])
	}
}

func (p dialect) WriteLine(l words.Line, _ markup.Element) { p.x.line(l, halvesOfLine{}) }

func (p dialect) AddBlock(onPage markup.Element, b page.Block, lines func()) {
	if space := onPage.Child("PrintSpace"); space.Exists() {
		p.AppendInside(space, func() { p.x.block(b, "", lines) })
		return
	}
	p.AppendInside(onPage, func() {
		p.x.Start("PrintSpace")
		p.x.box(b.Rect)
		p.x.block(b, "", lines)
		p.x.End()
	})
}

func (p dialect) MendLine(e markup.Element, i int, text string) {
	for word := range e.All("String") {
		if p.Draft.Lines[i].Wordless && word.Attr("TAGREFS") == wholeLine {
			p.SetAttribute(word, "CONTENT", text)
		}
	}
	p.CloseGaps(spaces(e))
}

// MendPage marks the transcribed lines.
func (p dialect) MendPage() {
	for i := range p.Change.Transcribed {
		if e := p.KeptLine(i); e.Exists() {
			p.PutAttribute(e, "CS", "true")
		}
	}
}

func spaces(line markup.Element) iter.Seq2[markup.Element, bool] {
	return func(yield func(markup.Element, bool) bool) {
		for e := range line.Children {
			if name := e.Name(); (name == "String" || name == "SP") && !yield(e, name == "SP") {
				return
			}
		}
	}
}
