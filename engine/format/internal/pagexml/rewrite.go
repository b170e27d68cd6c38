package pagexml

import (
	"cmp"
	"slices"
	"strings"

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
	year := schemaYear(root)
	p := patch.Pages(f, changes, func(p patch.Target) patch.Dialect { return dialect{p, writer{p.Writer, year}} })
	p.DropReferences(root.Child("Page").Child("Relations"))
	return p.String()
}

func schemaYear(root markup.Element) int {
	if root.First("Coords").Child("Point").Exists() {
		return 2010
	}
	_, date, _ := strings.Cut(root.Tree.Source[:root.Node().Inner], "pagecontent/")
	return cmp.Or(value.Size(date[:min(4, len(date))]), 2019)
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

// WriteLine gives the line its neighbour's index, where that has one. Lines of one index stay in the file's order.
func (p dialect) WriteLine(l words.Line, beside markup.Element) {
	index := -1
	if stated := statedIndex(beside); page.Known(stated) {
		index = value.Coordinate(stated)
	}
	p.x.line(l, index)
}

func (p dialect) AddBlock(element markup.Element, b page.Block, lines func()) {
	p.AppendInside(element, func() {
		p.x.Start("TextRegion", "id", p.x.ID("", "block"))
		p.x.coords(b.Rect, nil)
		lines()
		p.x.End()
	})
}

func (p dialect) MendLine(e markup.Element, _ int, text string) { p.setTextEquiv(e, text) }

// MendPage mends the regions, and marks a transcription that took the place of a machine's reading.
func (p dialect) MendPage() {
	p.mendRegionTexts()
	for i := range p.Change.Transcribed {
		if equiv := textEquiv(p.KeptLine(i)); equiv.Exists() {
			p.SetAttribute(equiv, "index", "0")
			if page.Known(p.x.allowed(1)) {
				p.SetAttribute(equiv, "conf", "1")
			} else {
				p.RemoveAttribute(equiv, "conf")
			}
		}
	}
}

// setTextEquiv changes the main reading of a line or region, if it has one.
func (p dialect) setTextEquiv(e markup.Element, text string) {
	for c := range textEquiv(e).Children {
		if !value.IsBlank(c.Text()) {
			p.SetText(c, text)
		}
	}
}

// mendRegionTexts keeps each region's text in step with its lines. Where it has
// a row for each line, the rows of untouched lines stay as the region has them.
func (p dialect) mendRegionTexts() {
	d, c := p.Draft, p.Change
	for k, b := range d.Blocks {
		if !c.Touches(b) {
			continue
		}
		region := p.At(d.BlockAt[k].First)
		old, _ := textOf(region)
		own := slices.DeleteFunc(strings.Split(strings.ReplaceAll(old, "\r", ""), "\n"), value.IsBlank)
		var rows []string
		for i := b.First; i < b.End; i++ {
			text, changed := c.Texts[i]
			if !changed && len(own) == b.End-b.First {
				text = own[i-b.First]
			} else if !changed {
				text = d.Lines[i].Text
			}
			rows = append(append(append(rows, words.Texts(c.Before[i])...), text), words.Texts(c.After[i])...)
		}
		p.setTextEquiv(region, strings.Join(slices.DeleteFunc(rows, value.IsBlank), "\n"))
	}
}
