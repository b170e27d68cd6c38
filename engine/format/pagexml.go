package format

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"catchword/engine/page"
)

// This file reads PAGE, from the schema of 2010 to that of 2019.

type pageReader struct {
	*draft
	points    []image.Point
	languages tally
}

func readPAGE(t *tree) ([]*draft, error) {
	root := t.root()
	engine := root.child("Metadata").child("Creator").text()
	return eachPage(t, "Page", func(e element, d *draft) {
		r := pageReader{draft: d}
		d.Engine, d.Image = engine, e.attr("imageFilename")
		d.Width, d.Height = size(e.attr("imageWidth")), size(e.attr("imageHeight"))
		for _, region := range textRegions(e) {
			r.region(region)
		}
		if len(d.Lines) == 0 {
			r.regionTexts(e)
		}
		r.pictures(e)
		d.Language = cmp.Or(r.languages.leader, e.attr("primaryLanguage"))
	})
}

// pictures also finds those in other regions, such as a table or an advertisement.
func (r *pageReader) pictures(parent element) {
	for e := range parent.children {
		switch name := e.name(); name {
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
func textRegions(p element) []element {
	ranks := map[string]int{}
	rankRegions(p.child("ReadingOrder"), ranks)
	var regions []ranked
	var walk func(parent element, rank int)
	walk = func(parent element, outer int) {
		for e := range parent.children {
			if name := e.name(); strings.HasSuffix(name, "Region") || name == "TableCell" {
				rank, listed := ranks[e.attr("id")]
				if !listed {
					rank = outer
				}
				if name == "TextRegion" || e.child("TextLine").exists() {
					regions = append(regions, ranked{e, rank})
				}
				walk(e, rank)
			}
		}
	}
	walk(p, len(ranks))
	return byRank(regions)
}

func rankRegions(group element, ranks map[string]int) {
	rankNext(group.attr("regionRef"), ranks)
	members := slices.Collect(group.children)
	slices.SortStableFunc(members, func(a, b element) int { return cmp.Compare(number(a.attr("index")), number(b.attr("index"))) })
	for _, m := range members {
		rankRegions(m, ranks)
	}
}

func (r *pageReader) region(e element) {
	r.addBlock(e.attr("id"), enclosing(r.coords(e)), e.span())
	before := len(r.Boxes)
	for _, line := range textLines(e) {
		r.line(line)
	}
	r.languages.add(e.attr("primaryLanguage"), len(r.Boxes)-before)
}

// textLines returns a region's lines, sorted by their index if all have one.
func textLines(region element) []element {
	var lines []element
	indexed := true
	for e := range region.children {
		if e.name() == "TextLine" {
			lines = append(lines, e)
			indexed = indexed && e.attr("index") != ""
		}
	}
	if indexed {
		slices.SortStableFunc(lines, func(a, b element) int { return cmp.Compare(number(a.attr("index")), number(b.attr("index"))) })
	}
	return lines
}

// regionTexts reads a page that has text only on its regions, as much ground
// truth does. Each line of the text gets an equal share of its region's height.
func (r *pageReader) regionTexts(p element) {
	for _, e := range textRegions(p) {
		text, confidence := textOf(e)
		box := enclosing(r.coords(e))
		r.addBlock(e.attr("id"), box, e.span())
		rows := slices.DeleteFunc(strings.Split(text, "\n"), isBlank)
		for i, row := range rows {
			strip := box
			strip.Min.Y, strip.Max.Y = box.Min.Y+box.Dy()*i/len(rows), box.Min.Y+box.Dy()*(i+1)/len(rows)
			r.addLine(page.Line{Rect: strip, Text: row, Confidence: confidence}, span{})
		}
	}
}

func (r *pageReader) line(e element) {
	for w := range e.children {
		if w.name() == "Word" && !r.full() {
			r.word(w)
		}
	}
	points := r.coords(e)
	l := page.Line{ID: e.attr("id"), Rect: enclosing(points), Outline: outline(points)}
	if len(points) == 0 && len(r.words) == 0 {
		l.Rect = enclosing(appendPoints(points, e.child("Baseline").attr("points")))
	}
	l.Text, l.Confidence = textOf(e)
	r.languages.add(e.attr("primaryLanguage"), max(1, len(r.words)))
	r.addLine(l, e.span())
}

func (r *pageReader) word(e element) {
	w := page.Box{ID: e.attr("id"), Rect: enclosing(r.coords(e))}
	w.Text, w.Confidence = textOf(e)
	var spelled strings.Builder
	for g := range e.children {
		if g.name() != "Glyph" {
			continue
		}
		char, confidence := textOf(g)
		spelled.WriteString(char)
		if page.Known(confidence) {
			w.CharConfidence = append(w.CharConfidence, float32(confidence))
		}
	}
	if !textEquiv(e).exists() {
		w.Text = spelled.String()
	}
	r.addWord(w, e.span())
}

// coords returns an element's polygon, which is valid until the next call.
func (r *pageReader) coords(e element) []image.Point {
	coords := e.child("Coords")
	r.points = appendPoints(r.points[:0], coords.attr("points"))
	for p := range coords.children {
		r.points = append(r.points, image.Pt(coordinate(number(p.attr("x"))), coordinate(number(p.attr("y")))))
	}
	return r.points
}

// textEquiv is an element's main reading: that of the lowest index, else the first.
func textEquiv(e element) (best element) {
	lowest := page.Unknown()
	for c := range e.children {
		if c.name() != "TextEquiv" {
			continue
		}
		if index := number(c.attr("index")); !best.exists() || index < lowest || page.Known(index) && !page.Known(lowest) {
			best, lowest = c, index
		}
	}
	return best
}

func textOf(e element) (text string, confidence float64) {
	equiv := textEquiv(e)
	if text = equiv.child("Unicode").text(); isBlank(text) {
		text = equiv.child("PlainText").text()
	}
	return text, share(number(equiv.attr("conf")), 1)
}
