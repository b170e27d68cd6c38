package alto

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

const namespace = "http://www.loc.gov/standards/alto/ns-v4#"

type writer struct {
	*markup.Writer
	plain  bool             // the file's schema may be older than 4.3: a line has no shape or direction, and its baseline is one number
	labels map[string]label // the tags that were written, by their IDs
}

func write(pages []*page.Page) ([]byte, error) {
	x := writer{Writer: codec.NewWriter(markup.Declaration, pages), labels: map[string]label{}}
	x.Occupy(wholeLine)
	first := pages[0]
	x.Start("alto", "xmlns", namespace, "xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance",
		"xsi:schemaLocation", namespace+" http://www.loc.gov/standards/alto/v4/alto-4-4.xsd", "SCHEMAVERSION", "4.4")
	x.Start("Description")
	x.Element("MeasurementUnit", cmp.Or(map[float64]string{254: "mm10", 1200: "inch1200"}[first.UnitsPerInch], "pixel"))
	if first.Image != "" {
		x.Start("sourceImageInformation")
		x.Element("fileName", first.Image)
		x.End()
	}
	for _, software := range slices.DeleteFunc(slices.Compact([]string{first.Engine, "Catchword"}), value.IsBlank) {
		x.Start("Processing", "ID", x.ID("", "step"))
		x.Start("processingSoftware")
		x.Element("softwareName", software)
		x.End()
		x.End()
	}
	x.End()
	x.tags(pages)
	x.Start("Layout")
	for i, p := range pages {
		x.Start("Page", "ID", x.ID("", "page"), "PHYSICAL_IMG_NR", strconv.Itoa(i+1))
		if p.Width > 0 && p.Height > 0 {
			x.Attr("WIDTH", strconv.Itoa(p.Width))
			x.Attr("HEIGHT", strconv.Itoa(p.Height))
		}
		x.Start("PrintSpace")
		x.box(p.Bounds())
		x.blocks(p)
		for _, r := range p.Pictures {
			x.Start("Illustration", "ID", x.ID("", "picture"))
			x.box(r)
			x.End()
		}
		x.End()
		x.End()
	}
	return x.EndAll(), nil
}

func (x writer) blocks(p *page.Page) {
	marks := markHalves(p)
	for first, end := range parts.Runs(p) {
		isTable := p.Blocks[first].Cell.Table > 0
		if isTable {
			x.Start("ComposedBlock", "ID", x.ID("", "table"), "TYPE", "table")
			x.box(parts.Extent(p.Blocks[first:end]))
		}
		for _, b := range p.Blocks[first:end] {
			x.block(b, p.Language, func() {
				if turn := words.BlockTurn(p.Lines[b.First:b.End]); turn != 0 {
					x.Attr("ROTATION", strconv.Itoa(int(turn)))
				}
				x.shape(b.Outline.Points())
				for i := b.First; i < b.End; i++ {
					x.line(words.Outlined(p, i), marks[i])
				}
			})
		}
		if isTable {
			x.End()
		}
	}
}

func (x writer) shape(outline []image.Point) {
	if len(outline) > 0 && !x.plain {
		x.Start("Shape")
		x.Empty("Polygon", "POINTS", value.PointList(outline, ' '))
		x.End()
	}
}

var languageTag = value.LazyPattern(`^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8})*$`)

func (x writer) block(b page.Block, language string, lines func()) {
	x.Start("TextBlock", "ID", x.ID(b.ID, "block"), "TAGREFS", x.refs(blockLabels(b)))
	x.box(b.Rect)
	if language != "" && languageTag().MatchString(language) {
		x.Attr("LANG", language)
	}
	lines()
	x.End()
}

func (x writer) line(l words.Line, marks halvesOfLine) {
	x.Start("TextLine", "ID", x.ID(l.ID, "line"), "TAGREFS", x.refs(lineLabels(l.Line)))
	x.box(l.Rect)
	x.lineAttributes(l)
	x.shape(l.Outline)
	for i, w := range l.Words {
		if i > 0 {
			x.Empty("SP")
		}
		switch {
		case i == len(l.Words)-1 && w.Divided:
			x.half(w, marks.last)
		case i == 0:
			x.half(w, marks.first)
		default:
			x.half(w, mark{})
		}
	}
	if len(l.Words) == 0 {
		x.word(page.Box{Rect: l.Rect, Text: l.Text, Confidence: l.Confidence}, "TAGREFS", wholeLine)
	}
	x.End()
}

func (x writer) lineAttributes(l words.Line) {
	if l.Author == page.Person {
		x.Attr("CS", "true")
	}
	if x.plain {
		if len(l.Baseline) > 0 && !l.Frame().Sideways() {
			x.Attr("BASELINE", strconv.Itoa((l.Baseline[0].Y+l.Baseline[len(l.Baseline)-1].Y)/2))
		}
		return
	}
	x.Attrs("BASELINE", value.PointList(l.Baseline, ' '))
	if l.RightToLeft {
		x.Attr("BASEDIRECTION", "rtl")
	}
}

// box also writes an empty rectangle, since ALTO before 4 requires one.
func (x writer) box(r image.Rectangle) {
	x.Attr("HPOS", strconv.Itoa(r.Min.X))
	x.Attr("VPOS", strconv.Itoa(r.Min.Y))
	x.Attr("WIDTH", strconv.Itoa(r.Dx()))
	x.Attr("HEIGHT", strconv.Itoa(r.Dy()))
}

// half writes a word that may be half of a divided one.
func (x writer) half(w page.Box, m mark) {
	w.Text = strings.TrimSuffix(w.Text, m.hyphen)
	x.word(w, "SUBS_TYPE", m.part, "SUBS_CONTENT", m.whole, "STYLE", x.spellStyle(w.Style), "TAGREFS", x.refs(wordLabels(w)))
	if m.hyphen != "" {
		x.Empty("HYP", "CONTENT", m.hyphen)
	}
}

func (x writer) word(w page.Box, attributes ...string) {
	x.Start("String", "ID", x.ID(w.ID, "word"))
	x.Attrs(attributes...)
	x.box(w.Rect)
	x.Attr("CONTENT", w.Text)
	if page.Known(w.Confidence) {
		// Always four decimals, which cannot be mistaken for Tesseract's percentages.
		x.Attr("WC", strconv.FormatFloat(max(0, min(w.Confidence, 1)), 'f', 4, 64))
	}
	for _, a := range w.Alternatives {
		x.Element("ALTERNATIVE", a.Text)
	}
	x.End()
}
