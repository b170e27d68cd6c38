package alto

import (
	"cmp"
	"image"
	"slices"
	"strconv"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

const namespace = "http://www.loc.gov/standards/alto/ns-v4#"

type writer struct {
	*markup.Writer
	plain bool // the file's schema may be older than 4.3: a line has no shape or direction, and its baseline is one number
}

func write(pages []*page.Page) ([]byte, error) {
	x := writer{Writer: codec.NewWriter(markup.Declaration, pages)}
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
	if slices.ContainsFunc(pages, func(p *page.Page) bool { return slices.ContainsFunc(p.Lines, isWordless) }) {
		x.Start("Tags")
		x.Empty("OtherTag", "ID", wholeLine, "LABEL", "whole line", "DESCRIPTION", "The OCR did not part this line into words.")
		x.End()
	}
	x.Start("Layout")
	for i, p := range pages {
		x.Start("Page", "ID", x.ID("", "page"), "PHYSICAL_IMG_NR", strconv.Itoa(i+1))
		if p.Width > 0 && p.Height > 0 {
			x.Attr("WIDTH", strconv.Itoa(p.Width))
			x.Attr("HEIGHT", strconv.Itoa(p.Height))
		}
		x.Start("PrintSpace")
		x.box(p.Bounds())
		for _, b := range p.Blocks {
			x.block(b, p.Language, func() {
				if turn := words.BlockTurn(p.Lines[b.First:b.End]); turn != 0 {
					x.Attr("ROTATION", strconv.Itoa(int(turn)))
				}
				for i := b.First; i < b.End; i++ {
					x.line(words.Outlined(p, i))
				}
			})
		}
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

func isWordless(l page.Line) bool { return l.Wordless }

var languageTag = value.LazyPattern(`^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8})*$`)

func (x writer) block(b page.Block, language string, lines func()) {
	x.Start("TextBlock", "ID", x.ID(b.ID, "block"))
	x.box(b.Rect)
	if language != "" && languageTag().MatchString(language) {
		x.Attr("LANG", language)
	}
	lines()
	x.End()
}

func (x writer) line(l words.Line) {
	x.Start("TextLine", "ID", x.ID(l.ID, "line"))
	x.box(l.Rect)
	x.lineAttributes(l)
	if len(l.Outline) > 0 && !x.plain {
		x.Start("Shape")
		x.Empty("Polygon", "POINTS", value.PointList(l.Outline, ' '))
		x.End()
	}
	for i, w := range l.Words {
		if i > 0 {
			x.Empty("SP")
		}
		x.word(w)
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

func (x writer) word(w page.Box, attributes ...string) {
	x.Start("String", "ID", x.ID(w.ID, "word"))
	x.Attrs(attributes...)
	x.box(w.Rect)
	x.Attr("CONTENT", w.Text)
	if page.Known(w.Confidence) {
		// Always four decimals, which cannot be mistaken for Tesseract's percentages.
		x.Attr("WC", strconv.FormatFloat(max(0, min(w.Confidence, 1)), 'f', 4, 64))
	}
	x.End()
}
