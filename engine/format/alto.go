package format

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/page"
)

// This file reads ALTO 1 to 4.

// wholeLine is the tag with which [Write] marks a String that stands for a line
// without words, since ALTO has no other place for a line's text.
const wholeLine = "whole-line"

type altoReader struct {
	*draft
	percentBug bool
	languages  tally
	points     []image.Point
	within     image.Rectangle // the line being read
	digits     []int           // the boxes whose CharConfidence came from CC
}

func readALTO(t *tree) ([]*draft, error) {
	root := t.root()
	about := root.child("Description")
	engine := altoEngine(about)
	r := altoReader{percentBug: hasPercentBug(root, engine)}
	ranks := map[string]int{}
	rankElements(root.child("ReadingOrder"), ranks)
	linked := len(ranks) == 0 && strings.Contains(t.src, "IDNEXT")
	unit := strings.ToLower(strings.TrimSpace(about.child("MeasurementUnit").text()))
	return eachPage(t, "Page", func(e element, d *draft) {
		r.draft, r.languages, r.digits = d, tally{}, nil
		d.Engine, d.Image = engine, about.child("sourceImageInformation").child("fileName").text()
		d.Width, d.Height = size(e.attr("WIDTH")), size(e.attr("HEIGHT"))
		d.UnitsPerInch = map[string]float64{"mm10": 254, "inch1200": 1200}[unit]
		d.expect(int(e.node().next-e.i) / 2)
		if linked {
			ranks = rankByLinks(e)
		}
		for _, block := range textBlocks(e, ranks) {
			r.textBlock(block)
		}
		for picture := range e.all("Illustration") {
			d.addPicture(r.readTag(picture).box)
		}
		d.Language = cmp.Or(r.languages.leader, e.attr("LANG"))
		r.orientDigits()
	})
}

// altoEngine prefers the software of the OCR step to that of other steps.
func altoEngine(about element) string {
	software := about.first("ocrProcessingStep").child("processingSoftware")
	if !software.exists() {
		software = about.first("processingSoftware")
	}
	return software.child("softwareName").text() + " " + software.child("softwareVersion").text()
}

// hasPercentBug tells a file in which Tesseract wrote WC as "0." and then the
// percentage, so that 9% is "0.9" and 100% is "0.100". The values decide, not
// the version: one that the bug cannot produce shows a mended Tesseract, and
// many "0.9" without any "0.90" show that another program rewrote the numbers.
func hasPercentBug(root element, engine string) bool {
	if !strings.Contains(strings.ToLower(engine), "tesseract") {
		return false
	}
	nines, tens := 0, 0
	for e := range root.all("String") {
		wc := e.attr("WC")
		switch percent, ok := strings.CutPrefix(wc, "0."); {
		case wc == "" || percent == "100" || wc == "1.0000": // the last is a transcription's, from Rewrite
		case !ok || len(percent) > 2 || len(percent) == 2 && percent[0] == '0':
			return false
		case percent == "9":
			nines++
		case len(percent) == 2 && percent[1] == '0':
			tens++
		}
	}
	return tens > 0 || nines < 3
}

// rankNext gives an ID the next place in a reading order, unless it has one.
func rankNext(id string, ranks map[string]int) {
	if _, seen := ranks[id]; id != "" && !seen {
		ranks[id] = len(ranks)
	}
}

// A ranked element has its place in a reading order.
type ranked struct {
	element
	rank int
}

func byRank(elements []ranked) []element {
	slices.SortStableFunc(elements, func(a, b ranked) int { return a.rank - b.rank })
	ordered := make([]element, len(elements))
	for i, e := range elements {
		ordered[i] = e.element
	}
	return ordered
}

// An altoTag is what the attributes of a block, line or word say.
type altoTag struct {
	id, content, wc, cc, lang, tags string
	box                             image.Rectangle
}

func (r *altoReader) readTag(e element) (tag altoTag) {
	x, y, w, h := math.NaN(), math.NaN(), math.NaN(), math.NaN()
	for a := range e.attributes {
		switch a.name {
		case "ID":
			tag.id = a.value()
		case "HPOS":
			x = number(a.raw)
		case "VPOS":
			y = number(a.raw)
		case "WIDTH":
			w = number(a.raw)
		case "HEIGHT":
			h = number(a.raw)
		case "CONTENT":
			tag.content = a.value()
		case "WC":
			tag.wc = a.raw
		case "CC":
			tag.cc = a.raw
		case "LANG", "language":
			tag.lang = a.raw
		case "TAGREFS":
			tag.tags = a.raw
		}
	}
	// A word need only say where it lies along its line.
	if !page.Known(y) && !r.within.Empty() {
		y = float64(r.within.Min.Y)
	}
	if !page.Known(h) && !r.within.Empty() {
		h = float64(r.within.Max.Y) - y
	}
	if tag.box = rectangle(x, y, x+w, y+h); tag.box == (image.Rectangle{}) {
		tag.box = enclosing(r.polygon(e))
	}
	return tag
}

// polygon is valid until the next call.
func (r *altoReader) polygon(e element) []image.Point {
	r.points = appendPoints(r.points[:0], e.child("Shape").child("Polygon").attr("POINTS"))
	return r.points
}

func (r *altoReader) textBlock(e element) {
	tag := r.readTag(e)
	r.addBlock(tag.id, tag.box, e.span())
	for line := range e.children {
		if line.name() == "TextLine" && !r.full() {
			r.line(line, tag.lang)
		}
	}
}

func (r *altoReader) line(e element, lang string) {
	tag := r.readTag(e)
	lang = cmp.Or(tag.lang, lang)
	l := page.Line{ID: tag.id, Rect: tag.box, Outline: outline(r.polygon(e)), Confidence: page.Unknown()}
	r.within = l.Rect
	for c := range e.children {
		switch c.name() {
		case "String":
			word := r.readTag(c)
			if word.tags == wholeLine && !isBlank(word.content) {
				l.Text, l.Confidence = word.content, r.confidence(word.wc)
			} else {
				r.word(c, word)
			}
			r.languages.add(cmp.Or(word.lang, lang), 1)
		case "HYP":
			r.hyphen(c)
		}
	}
	r.within = image.Rectangle{}
	if len(r.words) > 0 {
		l.Text = ""
	}
	r.addLine(l, e.span())
}

func (r *altoReader) word(e element, tag altoTag) {
	w := page.Box{ID: tag.id, Rect: tag.box, Text: tag.content, Confidence: r.confidence(tag.wc)}
	for g := range e.children {
		if c := share(number(g.attr("GC")), 1); page.Known(c) {
			w.CharConfidence = append(w.CharConfidence, float32(c))
		}
	}
	if w.CharConfidence == nil && !isBlank(tag.content) {
		if w.CharConfidence = confidenceDigits(tag.cc); w.CharConfidence != nil {
			r.digits = append(r.digits, len(r.Boxes)+len(r.words))
		}
	}
	r.addWord(w, e.span())
}

func (r *altoReader) confidence(wc string) float64 {
	if percent, ok := strings.CutPrefix(wc, "0."); ok && r.percentBug {
		return share(number(percent), 100)
	}
	return share(number(wc), 1)
}

// confidenceDigits reads CC as the schema has it: 0 is sure and 9 unsure.
func confidenceDigits(cc string) []float32 {
	if cc == "" {
		return nil
	}
	confidences := make([]float32, 0, len(cc))
	for _, c := range []byte(cc) {
		if isDigit(c) {
			confidences = append(confidences, float32('9'-c)/9)
		} else if c != ' ' {
			return nil
		}
	}
	return confidences
}

// orientDigits turns the page's CC round if it runs against WC, because some
// producers use 9 for sure.
func (r *altoReader) orientDigits() {
	if r.full() {
		return
	}
	var n, sumW, sumC, sumWC float64
	for _, i := range r.digits {
		if w, c := r.Boxes[i].Confidence, mean(r.Boxes[i].CharConfidence); page.Known(w + c) {
			n, sumW, sumC, sumWC = n+1, sumW+w, sumC+c, sumWC+w*c
		}
	}
	agreement := sumWC/n - sumW/n*sumC/n
	if n < 5 || math.Abs(agreement) < 1e-9 {
		agreement = (sumW/n - 0.5) * (sumC/n - 0.5)
	}
	if agreement < 0 {
		for _, i := range r.digits {
			for j, c := range r.Boxes[i].CharConfidence {
				r.Boxes[i].CharConfidence[j] = 1 - c
			}
		}
	}
}

// hyphen joins HYP to the word before it, where other formats have the printed
// hyphen. The word's box stays as written.
func (r *altoReader) hyphen(e element) {
	last := len(r.words) - 1
	if last < 0 || r.wordAt[last].first != r.wordAt[last].last {
		return
	}
	w, mark := &r.words[last], tidy(e.attr("CONTENT"))
	if page.Known(number(mark)) {
		mark = "-" // some ABBYY versions write a character's number
	}
	r.wordAt[last].last = e.i
	if strings.HasSuffix(w.Text, mark) && w.Text != mark {
		return
	}
	w.Text = tidy(w.Text + mark)
	w.CharConfidence = stretch(w.CharConfidence, utf8.RuneCountInString(w.Text))
}
