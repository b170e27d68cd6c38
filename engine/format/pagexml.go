package format

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// This file reads PAGE, from the schema of 2010 to that of 2019.

type pageReader struct {
	*draft
	points    []image.Point
	languages tally
}

func readPAGE(t *markup.Tree) ([]*draft, error) {
	root := t.Root()
	engine := root.Child("Metadata").Child("Creator").Text()
	return eachPage(t, "Page", func(e markup.Element, d *draft) {
		r := pageReader{draft: d}
		d.Engine, d.Image = engine, e.Attr("imageFilename")
		d.Width, d.Height = size(e.Attr("imageWidth")), size(e.Attr("imageHeight"))
		for _, region := range textRegions(e) {
			r.region(region)
		}
		if len(d.Lines) == 0 {
			r.regionTexts(e)
		}
		r.pictures(e)
		d.Language = cmp.Or(r.languages.leader, e.Attr("primaryLanguage"))
	})
}

// pictures also finds those in other regions, such as a table or an advertisement.
func (r *pageReader) pictures(parent markup.Element) {
	for e := range parent.Children {
		switch name := e.Name(); name {
		case "ImageRegion", "GraphicRegion", "LineDrawingRegion", "MapRegion", "ChartRegion", "MusicRegion":
			r.addPicture(enclosing(r.coords(e)))
		default:
			if strings.HasSuffix(name, "Region") {
				r.pictures(e)
			}
		}
	}
}

// textRegions returns the regions that can hold text, at any depth, in reading
// order. A region that the order does not name follows the one around it, or
// else comes last.
func textRegions(p markup.Element) []markup.Element {
	ranks := map[string]int{}
	rankRegions(p.Child("ReadingOrder"), ranks)
	var regions []ranked
	var walk func(parent markup.Element, rank int)
	walk = func(parent markup.Element, outer int) {
		for e := range parent.Children {
			if name := e.Name(); strings.HasSuffix(name, "Region") || name == "TableCell" {
				rank, listed := ranks[e.Attr("id")]
				if !listed {
					rank = outer
				}
				if name == "TextRegion" || e.Child("TextLine").Exists() {
					regions = append(regions, ranked{e, rank})
				}
				walk(e, rank)
			}
		}
	}
	walk(p, len(ranks))
	return byRank(regions)
}

func rankRegions(group markup.Element, ranks map[string]int) {
	rankNext(group.Attr("regionRef"), ranks)
	members := slices.Collect(group.Children)
	slices.SortStableFunc(members, func(a, b markup.Element) int { return cmp.Compare(number(a.Attr("index")), number(b.Attr("index"))) })
	for _, m := range members {
		rankRegions(m, ranks)
	}
}

func (r *pageReader) region(e markup.Element) {
	r.addBlock(e.Attr("id"), enclosing(r.coords(e)), spanOf(e))
	before := len(r.Boxes)
	for _, line := range textLines(e) {
		r.line(line)
	}
	r.languages.add(e.Attr("primaryLanguage"), len(r.Boxes)-before)
}

// textLines returns a region's lines, sorted by their index if all have one.
func textLines(region markup.Element) []markup.Element {
	var lines []markup.Element
	indexed := true
	for e := range region.Children {
		if e.Name() == "TextLine" {
			lines = append(lines, e)
			indexed = indexed && e.Attr("index") != ""
		}
	}
	if indexed {
		slices.SortStableFunc(lines, func(a, b markup.Element) int { return cmp.Compare(number(a.Attr("index")), number(b.Attr("index"))) })
	}
	return lines
}

// regionTexts reads a page that has text only on its regions, as much ground
// truth does. Each line of the text gets an equal share of its region's height.
func (r *pageReader) regionTexts(p markup.Element) {
	for _, e := range textRegions(p) {
		text, confidence := textOf(e)
		box := enclosing(r.coords(e))
		r.addBlock(e.Attr("id"), box, spanOf(e))
		rows := slices.DeleteFunc(strings.Split(text, "\n"), isBlank)
		for i, row := range rows {
			strip := box
			strip.Min.Y, strip.Max.Y = box.Min.Y+box.Dy()*i/len(rows), box.Min.Y+box.Dy()*(i+1)/len(rows)
			r.addLine(page.Line{Rect: strip, Text: row, Confidence: confidence}, span{})
		}
	}
}

func (r *pageReader) line(e markup.Element) {
	for w := range e.Children {
		if w.Name() == "Word" && !r.full() {
			r.word(w)
		}
	}
	points := r.coords(e)
	l := page.Line{ID: e.Attr("id"), Rect: enclosing(points), Outline: outline(points)}
	if len(points) == 0 && len(r.words) == 0 {
		l.Rect = enclosing(appendPoints(points, e.Child("Baseline").Attr("points")))
	}
	l.Text, l.Confidence = textOf(e)
	r.languages.add(e.Attr("primaryLanguage"), max(1, len(r.words)))
	r.addLine(l, spanOf(e))
}

func (r *pageReader) word(e markup.Element) {
	w := page.Box{ID: e.Attr("id"), Rect: enclosing(r.coords(e))}
	w.Text, w.Confidence = textOf(e)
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
	r.addWord(w, spanOf(e))
}

// coords returns an element's polygon, which is valid until the next call.
func (r *pageReader) coords(e markup.Element) []image.Point {
	coords := e.Child("Coords")
	r.points = appendPoints(r.points[:0], coords.Attr("points"))
	for p := range coords.Children {
		r.points = append(r.points, image.Pt(coordinate(number(p.Attr("x"))), coordinate(number(p.Attr("y")))))
	}
	return r.points
}

// textEquiv is an element's main reading: that of the lowest index, else the first.
func textEquiv(e markup.Element) (best markup.Element) {
	lowest := page.Unknown()
	for c := range e.Children {
		if c.Name() != "TextEquiv" {
			continue
		}
		if index := number(c.Attr("index")); !best.Exists() || index < lowest || page.Known(index) && !page.Known(lowest) {
			best, lowest = c, index
		}
	}
	return best
}

func textOf(e markup.Element) (text string, confidence float64) {
	equiv := textEquiv(e)
	text = equiv.Child("Unicode").Text()
	if isBlank(text) {
		text = equiv.Child("PlainText").Text()
	}
	return text, share(number(equiv.Attr("conf")), 1)
}
