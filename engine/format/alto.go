package format

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/format/internal/markup"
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

func readALTO(t *markup.Tree) ([]*draft, error) {
	root := t.Root()
	about := root.Child("Description")
	engine := altoEngine(about)
	r := altoReader{percentBug: hasPercentBug(root, engine)}
	ranks := map[string]int{}
	rankElements(root.Child("ReadingOrder"), ranks)
	linked := len(ranks) == 0 && strings.Contains(t.Source, "IDNEXT")
	unit := strings.ToLower(strings.TrimSpace(about.Child("MeasurementUnit").Text()))
	return eachPage(t, "Page", func(e markup.Element, d *draft) {
		r.draft, r.languages, r.digits = d, tally{}, nil
		d.Engine, d.Image = engine, about.Child("sourceImageInformation").Child("fileName").Text()
		d.Width, d.Height = size(e.Attr("WIDTH")), size(e.Attr("HEIGHT"))
		d.UnitsPerInch = map[string]float64{"mm10": 254, "inch1200": 1200}[unit]
		d.expect(int(e.Node().Next-e.Index) / 2)
		if linked {
			ranks = rankByLinks(e)
		}
		for _, block := range textBlocks(e, ranks) {
			r.textBlock(block)
		}
		for picture := range e.All("Illustration") {
			d.addPicture(r.readTag(picture).box)
		}
		d.Language = cmp.Or(r.languages.leader, e.Attr("LANG"))
		r.orientDigits()
	})
}

// altoEngine prefers the software of the OCR step to that of other steps.
func altoEngine(about markup.Element) string {
	software := about.First("ocrProcessingStep").Child("processingSoftware")
	if !software.Exists() {
		software = about.First("processingSoftware")
	}
	return software.Child("softwareName").Text() + " " + software.Child("softwareVersion").Text()
}

// hasPercentBug tells a file in which Tesseract wrote WC as "0." and then the
// percentage, so that 9% is "0.9" and 100% is "0.100". The values decide, not
// the version: one that the bug cannot produce shows a mended Tesseract, and
// many "0.9" without any "0.90" show that another program rewrote the numbers.
func hasPercentBug(root markup.Element, engine string) bool {
	if !strings.Contains(strings.ToLower(engine), "tesseract") {
		return false
	}
	nines, tens := 0, 0
	for e := range root.All("String") {
		wc := e.Attr("WC")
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
	markup.Element
	rank int
}

func byRank(elements []ranked) []markup.Element {
	slices.SortStableFunc(elements, func(a, b ranked) int { return a.rank - b.rank })
	ordered := make([]markup.Element, len(elements))
	for i, e := range elements {
		ordered[i] = e.Element
	}
	return ordered
}

// An altoTag is what the attributes of a block, line or word say.
type altoTag struct {
	id, content, wc, cc, lang, tags string
	box                             image.Rectangle
}

func (r *altoReader) readTag(e markup.Element) (tag altoTag) {
	x, y, w, h := math.NaN(), math.NaN(), math.NaN(), math.NaN()
	for a := range e.Attributes {
		switch a.Name {
		case "ID":
			tag.id = a.Value()
		case "HPOS":
			x = number(a.Raw)
		case "VPOS":
			y = number(a.Raw)
		case "WIDTH":
			w = number(a.Raw)
		case "HEIGHT":
			h = number(a.Raw)
		case "CONTENT":
			tag.content = a.Value()
		case "WC":
			tag.wc = a.Raw
		case "CC":
			tag.cc = a.Raw
		case "LANG", "language":
			tag.lang = a.Raw
		case "TAGREFS":
			tag.tags = a.Raw
		}
	}
	// A word need only say where it lies along its line.
	if !page.Known(y) && !r.within.Empty() {
		y = float64(r.within.Min.Y)
	}
	if !page.Known(h) && !r.within.Empty() {
		h = float64(r.within.Max.Y) - y
	}
	tag.box = rectangle(x, y, x+w, y+h)
	if tag.box == (image.Rectangle{}) {
		tag.box = enclosing(r.polygon(e))
	}
	return tag
}

// polygon is valid until the next call.
func (r *altoReader) polygon(e markup.Element) []image.Point {
	r.points = appendPoints(r.points[:0], e.Child("Shape").Child("Polygon").Attr("POINTS"))
	return r.points
}

func (r *altoReader) textBlock(e markup.Element) {
	tag := r.readTag(e)
	r.addBlock(tag.id, tag.box, spanOf(e))
	for line := range e.Children {
		if line.Name() == "TextLine" && !r.full() {
			r.line(line, tag.lang)
		}
	}
}

func (r *altoReader) line(e markup.Element, lang string) {
	tag := r.readTag(e)
	lang = cmp.Or(tag.lang, lang)
	l := page.Line{ID: tag.id, Rect: tag.box, Outline: outline(r.polygon(e)), Confidence: page.Unknown()}
	r.within = l.Rect
	for c := range e.Children {
		switch c.Name() {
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
	r.addLine(l, spanOf(e))
}

func (r *altoReader) word(e markup.Element, tag altoTag) {
	w := page.Box{ID: tag.id, Rect: tag.box, Text: tag.content, Confidence: r.confidence(tag.wc)}
	for g := range e.Children {
		if c := share(number(g.Attr("GC")), 1); page.Known(c) {
			w.CharConfidence = append(w.CharConfidence, float32(c))
		}
	}
	if w.CharConfidence == nil && !isBlank(tag.content) {
		w.CharConfidence = confidenceDigits(tag.cc)
		if w.CharConfidence != nil {
			r.digits = append(r.digits, len(r.Boxes)+len(r.words))
		}
	}
	r.addWord(w, spanOf(e))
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
func (r *altoReader) hyphen(e markup.Element) {
	last := len(r.words) - 1
	if last < 0 || r.wordAt[last].first != r.wordAt[last].last {
		return
	}
	w, mark := &r.words[last], tidy(e.Attr("CONTENT"))
	if page.Known(number(mark)) {
		mark = "-" // some ABBYY versions write a character's number
	}
	r.wordAt[last].last = e.Index
	if strings.HasSuffix(w.Text, mark) && w.Text != mark {
		return
	}
	w.Text = tidy(w.Text + mark)
	w.CharConfidence = stretch(w.CharConfidence, utf8.RuneCountInString(w.Text))
}
