package pagexml

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strconv"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

type writer struct {
	*markup.Writer
	year int // of the schema
}

func writerFor(year int) func([]*page.Page) ([]byte, error) {
	return func(pages []*page.Page) ([]byte, error) {
		if len(pages) > 1 {
			return nil, fmt.Errorf("a PAGE file holds one page, not %d", len(pages))
		}
		x := writer{codec.NewWriter(markup.Declaration, pages), year}
		x.page(pages[0])
		return x.EndAll(), nil
	}
}

func (x writer) page(p *page.Page) {
	namespace := fmt.Sprintf("http://schema.primaresearch.org/PAGE/gts/pagecontent/%d-07-15", x.year)
	x.Start("PcGts", "xmlns", namespace, "xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance",
		"xsi:schemaLocation", namespace+" "+namespace+"/pagecontent.xsd")
	x.Start("Metadata")
	x.Element("Creator", cmp.Or(p.Engine, "Catchword"))
	// The schema requires both times. Real ones would make every export differ from the last.
	x.Element("Created", "1970-01-01T00:00:00Z")
	x.Element("LastChange", "1970-01-01T00:00:00Z")
	x.Element("Comments", "Written by Catchword")
	x.End()
	x.Start("Page")
	x.Attr("imageFilename", p.Image)
	x.Attr("imageWidth", strconv.Itoa(p.Width))
	x.Attr("imageHeight", strconv.Itoa(p.Height))
	ids := make([]string, len(p.Blocks))
	if len(p.Blocks) > 0 {
		x.Start("ReadingOrder")
		x.Start("OrderedGroup", "id", x.ID("", "order"))
		for i, b := range p.Blocks {
			ids[i] = x.ID(b.ID, "block")
			x.Empty("RegionRefIndexed", "index", strconv.Itoa(i), "regionRef", ids[i])
		}
		x.End()
		x.End()
	}
	for first, end := range parts.Runs(p) {
		if p.Blocks[first].Cell.Table == 0 {
			x.region(p, first, ids[first])
			continue
		}
		x.Start("TableRegion", "id", x.ID("", "table"))
		x.coords(parts.Extent(p.Blocks[first:end]), nil)
		for i := first; i < end; i++ {
			x.region(p, i, ids[i])
		}
		x.End()
	}
	for _, r := range p.Pictures {
		x.Start("ImageRegion", "id", x.ID("", "picture"))
		x.coords(r, nil)
		x.End()
	}
}

func (x writer) region(p *page.Page, i int, id string) {
	b := p.Blocks[i]
	x.Start("TextRegion", "id", id, "type", regionTypes[b.Role])
	x.regionAttributes(i, b, p.Lines[b.First:b.End])
	x.coords(b.Rect, b.Outline.Points())
	x.cell(b.Cell)
	for k := b.First; k < b.End; k++ {
		x.line(words.Outlined(p, k), k-b.First)
	}
	x.text(p.BlockText(i), page.Unknown(), page.Unstated)
	x.End()
}

func (x writer) word(w page.Box) {
	x.Start("Word", "id", x.ID(w.ID, "word"))
	if w.Divided && x.year >= 2013 {
		x.Attr("custom", "word {divided:true;}")
	}
	x.coords(w.Rect, nil)
	x.readings(w)
	x.style(w.Style)
	x.End()
}

func (x writer) coords(r image.Rectangle, outline []image.Point) {
	points := outline
	if len(points) < 3 || page.Enclosing(points) != r {
		points = []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
	}
	points = onPage(points)
	if x.year >= 2013 {
		x.Empty("Coords", "points", value.PointList(points, ','))
		return
	}
	x.Start("Coords")
	for _, p := range points {
		x.Empty("Point", "x", strconv.Itoa(p.X), "y", strconv.Itoa(p.Y))
	}
	x.End()
}

// onPage returns the points moved onto the page, as the schema has no negative ones.
func onPage(points []image.Point) []image.Point {
	moved := make([]image.Point, len(points))
	for i, p := range points {
		moved[i] = image.Pt(max(0, p.X), max(0, p.Y))
	}
	return moved
}

func customOrder(index int) string { return fmt.Sprintf("readingOrder {index:%d;}", index) }

func (x writer) regionAttributes(index int, b page.Block, lines []page.Line) {
	custom := customOrder(index) + customStructure(b.Role, b.Continues)
	if b.Cell.Table > 0 && x.year < 2019 {
		custom += " cell {place:" + parts.SpellCell(b.Cell) + ";}"
	}
	x.Attr("custom", custom) // kraken fails on a line that has this attribute, in a region that has none
	x.Attrs("continuation", value.True(b.Continues && x.year >= 2019))
	if turn := words.BlockTurn(lines); turn != 0 {
		x.Attr("orientation", strconv.Itoa(int(turn)))
	}
	if !slices.ContainsFunc(lines, func(l page.Line) bool { return !l.RightToLeft }) {
		x.Attr("readingDirection", rightToLeft)
	}
}

// line writes a line, whose index in its region may be -1 for none.
func (x writer) line(l words.Line, index int) {
	x.Start("TextLine", "id", x.ID(l.ID, "line"))
	if index >= 0 {
		x.Attr("custom", customOrder(index)+customStructure(l.Role, false))
	}
	if x.year >= 2016 && l.RightToLeft {
		x.Attr("readingDirection", rightToLeft)
	}
	x.coords(l.Rect, l.Outline)
	if x.year >= 2013 && len(l.Baseline) > 1 {
		x.Empty("Baseline", "points", value.PointList(onPage(l.Baseline), ','))
	}
	for _, w := range l.Words {
		x.word(w)
	}
	x.text(l.Text, l.Confidence, l.Author)
	x.End()
}

func (x writer) text(text string, confidence float64, author page.Author) {
	x.Start("TextEquiv")
	if author == page.Person && confidence < 1 {
		confidence = page.Unknown() // it was the machine's
	}
	if x.year >= 2016 {
		x.Attrs("index", [...]string{page.Person: "0", page.Machine: "1"}[author])
	}
	if x.year >= 2013 {
		x.Attrs("conf", value.Decimal(x.allowed(confidence), 1))
	} else {
		x.Element("PlainText", "")
	}
	x.Element("Unicode", text)
	x.End()
}

// allowed returns a confidence that the schema allows. That of 2013 excludes 0 and 1, and so may those before 2019.
// A 1 is left out there, since anything less would make a transcribed word look like an engine's.
func (x writer) allowed(confidence float64) float64 {
	const step = 0.0001 // the least that is written
	switch {
	case x.year >= 2019:
		return confidence
	case confidence >= 1:
		return page.Unknown()
	}
	return min(max(confidence, step), 1-step)
}
