// Package pagexml reads PAGE, from the schema of 2010 to that of 2019, and writes those of 2013 and 2019.
package pagexml

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Format is PAGE, written by the schema of 2019.
var Format = codec.Format{
	Name: "page", Title: "PAGE", Ending: ".xml", Syntax: codec.XML,
	Recognise: func(h codec.Head) bool { return h.Root == "pcgts" },
	Read:      read, Write: writerFor(2019), Rewrite: rewrite,
}

// Format2013 writes PAGE by the schema of 2013, in which Transkribus works. [Format] reads it.
var Format2013 = codec.Format{Name: "page2013", Ending: ".xml", Write: writerFor(2013)}

const rightToLeft = "right-to-left"

type reader struct {
	*draft.Draft
	page      markup.Element
	tables    []markup.Element
	points    []image.Point
	languages draft.Tally
}

func read(f *codec.File) ([]*draft.Draft, error) {
	t, root := f.Tree, f.Tree.Root()
	engine := root.Child("Metadata").Child("Creator").Text()
	return draft.EachPage(t, "Page", func(e markup.Element, d *draft.Draft) {
		r := reader{Draft: d, page: e, tables: slices.Collect(e.All("TableRegion"))}
		d.Engine, d.Image = engine, e.Attr("imageFilename")
		d.Width, d.Height = value.Size(e.Attr("imageWidth")), value.Size(e.Attr("imageHeight"))
		for _, region := range textRegions(e) {
			r.region(region)
		}
		if len(d.Lines) == 0 {
			r.regionTexts(e)
		}
		r.pictures(e)
		d.Language = cmp.Or(r.languages.Leader, e.Attr("primaryLanguage"))
	})
}

// pictures also finds those in other regions, such as a table or an advertisement.
func (r *reader) pictures(parent markup.Element) {
	for e := range parent.Children {
		switch name := e.Name(); name {
		case "ImageRegion", "GraphicRegion", "LineDrawingRegion", "MapRegion", "ChartRegion", "MusicRegion":
			r.AddPicture(page.Enclosing(r.coords(e)))
		default:
			if strings.HasSuffix(name, "Region") {
				r.pictures(e)
			}
		}
	}
}

func (r *reader) region(e markup.Element) {
	r.Start(r.block(e), draft.SpanOf(e))
	before, style := len(r.Boxes), styleIn(e, 0)
	for _, line := range inStatedOrder(e, "TextLine") {
		r.line(line, e, styleIn(line, style))
	}
	r.checkRegion(e)
	r.languages.Add(e.Attr("primaryLanguage"), len(r.Boxes)-before)
}

// regionTexts reads a page that has text only on its regions, as much ground
// truth does. Each line of the text gets an equal share of its region's height.
func (r *reader) regionTexts(p markup.Element) {
	for _, e := range textRegions(p) {
		text, confidence := textOf(e)
		box := page.Enclosing(r.coords(e))
		r.Start(r.block(e), draft.SpanOf(e))
		rows := slices.DeleteFunc(strings.Split(text, "\n"), value.IsBlank)
		for i, row := range rows {
			strip := box
			strip.Min.Y, strip.Max.Y = box.Min.Y+box.Dy()*i/len(rows), box.Min.Y+box.Dy()*(i+1)/len(rows)
			r.EndLine(page.Line{Rect: strip, Text: row, Confidence: confidence, Author: authorOf(e)}, draft.Span{})
		}
	}
}

func (r *reader) line(e, region markup.Element, style page.Style) {
	for _, w := range inStatedOrder(e, "Word") {
		if !r.Full() {
			r.word(w, style)
		}
	}
	r.styleRanges(e)
	points := r.coords(e)
	l := page.Line{ID: e.Attr("id"), Rect: page.Enclosing(points), Outline: value.Outline(points)}
	l.Baseline = value.AppendPoints(nil, e.Child("Baseline").Attr("points"))
	l.Angle = angle(cmp.Or(region.Attr("orientation"), r.page.Attr("orientation"))) + angle(region.Attr("readingOrientation"))
	l.RightToLeft = cmp.Or(e.Attr("readingDirection"), region.Attr("readingDirection"), r.page.Attr("readingDirection")) == rightToLeft
	l.Author, l.Role = authorOf(e), roleOf(e)
	if len(points) == 0 && len(r.Words) == 0 {
		l.Rect = page.Enclosing(l.Baseline)
	}
	l.Text, l.Confidence = textOf(e)
	r.languages.Add(e.Attr("primaryLanguage"), max(1, len(r.Words)))
	r.EndLine(l, draft.SpanOf(e))
}

func (r *reader) word(e markup.Element, outer page.Style) {
	w := page.Box{ID: e.Attr("id"), Rect: page.Enclosing(r.coords(e))}
	w.Text, w.Confidence = textOf(e)
	w.Style, w.Alternatives, w.Divided = styleIn(e, outer), alternativesOf(e), value.IsTrue(custom(e, "word", "divided"))
	var spelled strings.Builder
	for g := range e.Children {
		if g.Name() != "Glyph" {
			continue
		}
		char, confidence := textOf(g)
		spelled.WriteString(char)
		if page.Known(confidence) {
			w.CharConfidence = append(w.CharConfidence, float32(confidence))
		}
	}
	if !textEquiv(e).Exists() {
		w.Text = spelled.String()
	}
	r.AddWord(w, draft.SpanOf(e))
}

// coords returns an element's polygon, which is valid until the next call.
func (r *reader) coords(e markup.Element) []image.Point {
	coords := e.Child("Coords")
	r.points = value.AppendPoints(r.points[:0], coords.Attr("points"))
	for p := range coords.Children {
		r.points = append(r.points, image.Pt(value.Coordinate(value.Number(p.Attr("x"))), value.Coordinate(value.Number(p.Attr("y")))))
	}
	return r.points
}

// angle reads an orientation: the clockwise turn that sets print upright, which is its own turn anticlockwise.
func angle(orientation string) float64 { return page.NormalAngle(value.Number(orientation)) }
