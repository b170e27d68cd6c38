// Package alto reads ALTO 1 to 4, and writes ALTO 4.4.
package alto

import (
	"cmp"
	"image"
	"math"
	"strconv"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Format is ALTO.
var Format = codec.Format{
	Name: "alto", Title: "ALTO", Ending: ".xml", Syntax: codec.XML,
	Recognise: func(h codec.Head) bool { return h.Root == "alto" },
	Read:      read, Write: write, Rewrite: rewrite,
}

// wholeLine is the tag that marks a String that stands for a line
// without words, since ALTO has no other place for a line's text.
const wholeLine = "whole-line"

type reader struct {
	*draft.Draft
	percentBug bool
	legend     legend
	stated     draft.Ranks // by the ReadingOrder
	composed   []composed  // of the page
	languages  draft.Tally
	points     []image.Point
	within     image.Rectangle // the line being read
	digits     []int           // the boxes whose CharConfidence came from CC
}

func read(f *codec.File) ([]*draft.Draft, error) {
	t, root := f.Tree, f.Tree.Root()
	about := root.Child("Description")
	engine := engineOf(about)
	r := reader{percentBug: hasPercentBug(root, engine), legend: legendOf(root)}
	ranks := draft.Ranks{}
	rankElements(root.Child("ReadingOrder"), ranks)
	r.stated = ranks
	linked := len(ranks) == 0 && strings.Contains(t.Source, "IDNEXT")
	unit := strings.ToLower(strings.TrimSpace(about.Child("MeasurementUnit").Text()))
	return draft.EachPage(t, "Page", func(e markup.Element, d *draft.Draft) {
		r.Draft, r.languages, r.digits = d, draft.Tally{}, nil
		d.Engine, d.Image = engine, about.Child("sourceImageInformation").Child("fileName").Text()
		d.Width, d.Height = value.Size(e.Attr("WIDTH")), value.Size(e.Attr("HEIGHT"))
		d.UnitsPerInch = map[string]float64{"mm10": 254, "inch1200": 1200}[unit]
		d.Expect(int(e.Node().Next-e.Index) / 2)
		r.composed = r.legend.composedIn(e)
		if linked {
			ranks = rankByLinks(e)
		}
		for _, p := range passages(e, ranks) {
			r.passage(p)
		}
		for picture := range e.All("Illustration") {
			d.AddPicture(r.readTag(picture).box)
		}
		d.Language = cmp.Or(r.languages.Leader, e.Attr("LANG"))
		r.orientDigits()
		noteStaleSubstitutes(t, d)
	})
}

// engineOf prefers the software of the OCR step to that of other steps.
func engineOf(about markup.Element) string {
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

// A tagInfo is what the attributes of a block, line or word say.
type tagInfo struct {
	id, content, wc, cc, lang, tags string
	baseline, direction, rotation   string
	style, styleRefs                string
	corrected, divided              bool
	box                             image.Rectangle
}

func (r *reader) readTag(e markup.Element) (tag tagInfo) {
	x, y, w, h := math.NaN(), math.NaN(), math.NaN(), math.NaN()
	for a := range e.Attributes {
		switch a.Name {
		case "ID":
			tag.id = a.Value()
		case "HPOS":
			x = value.Number(a.Raw)
		case "VPOS":
			y = value.Number(a.Raw)
		case "WIDTH":
			w = value.Number(a.Raw)
		case "HEIGHT":
			h = value.Number(a.Raw)
		case "CONTENT":
			tag.content = a.Value()
		case "WC":
			tag.wc = a.Raw
		case "CC":
			tag.cc = a.Raw
		case "LANG", "language":
			tag.lang = a.Raw
		case "BASELINE":
			tag.baseline = a.Raw
		case "BASEDIRECTION":
			tag.direction = a.Raw
		case "ROTATION":
			tag.rotation = a.Raw
		case "CS":
			tag.corrected = value.IsTrue(a.Raw)
		case "STYLE":
			tag.style = a.Raw
		case "STYLEREFS":
			tag.styleRefs = a.Raw
		case "SUBS_TYPE":
			tag.divided = a.Raw == firstHalf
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
	tag.box = value.Rectangle(x, y, x+w, y+h)
	if tag.box == (image.Rectangle{}) {
		tag.box = page.Enclosing(r.polygon(e))
	}
	return tag
}

// polygon is valid until the next call.
func (r *reader) polygon(e markup.Element) []image.Point {
	r.points = value.AppendPoints(r.points[:0], e.Child("Shape").Child("Polygon").Attr("POINTS"))
	return r.points
}

func (r *reader) passage(p passage) {
	tag := r.readTag(p.block)
	b := r.block(p.block, tag)
	if p.part > 0 {
		b.Rect, b.Outline = image.Rectangle{}, nil // its lines give them
	}
	if p.part > 1 && b.ID != "" {
		b.ID += "_" + strconv.Itoa(p.part)
	}
	r.Start(b, draft.SpanOf(p.block))
	for _, line := range p.lines {
		if !r.Full() {
			r.line(line, tag)
		}
	}
}

func (r *reader) line(e markup.Element, block tagInfo) {
	tag := r.readTag(e)
	lang := cmp.Or(tag.lang, block.lang)
	l := page.Line{ID: tag.id, Rect: tag.box, Outline: value.Outline(r.polygon(e)), Confidence: page.Unknown()}
	l.Angle, l.RightToLeft = page.NormalAngle(value.Number(block.rotation)), cmp.Or(tag.direction, block.direction) == "rtl"
	l.Baseline = value.AppendPoints(nil, tag.baseline)
	if tag.corrected || block.corrected {
		l.Author = page.Person
	}
	r.within, l.Role = l.Rect, r.legend.role(tag.tags)
	style := r.legend.style(tag, r.legend.style(block, 0))
	for c := range wordsOf(e, r.stated) {
		switch c.Name() {
		case "String":
			word := r.readTag(c)
			if word.tags == wholeLine && !value.IsBlank(word.content) {
				l.Text, l.Confidence = word.content, r.confidence(word.wc)
			} else {
				r.word(c, word, style)
			}
			r.languages.Add(cmp.Or(word.lang, lang), 1)
		case "HYP":
			r.hyphen(c)
		}
	}
	r.within = image.Rectangle{}
	if len(r.Words) > 0 {
		l.Text = ""
	}
	if len(l.Baseline) < 2 {
		r.SetFlatBaseline(&l, value.Number(tag.baseline)) // as before ALTO 4.2
	}
	r.EndLine(l, draft.SpanOf(e))
}

func (r *reader) word(e markup.Element, tag tagInfo, outer page.Style) {
	w := page.Box{ID: tag.id, Rect: tag.box, Text: tag.content, Confidence: r.confidence(tag.wc)}
	w.Style, w.Divided = r.legend.style(tag, outer), tag.divided
	for g := range e.Children {
		if g.Name() == "ALTERNATIVE" {
			w.Alternatives = append(w.Alternatives, page.Alternative{Text: g.Text(), Probability: page.Unknown()})
		}
		if c := value.Share(value.Number(g.Attr("GC")), 1); page.Known(c) {
			w.CharConfidence = append(w.CharConfidence, float32(c))
		}
	}
	if w.CharConfidence == nil && !value.IsBlank(tag.content) {
		w.CharConfidence = confidenceDigits(tag.cc)
		if w.CharConfidence != nil {
			r.digits = append(r.digits, len(r.Boxes)+len(r.Words))
		}
	}
	r.AddWord(w, draft.SpanOf(e))
}

func (r *reader) confidence(wc string) float64 {
	if percent, ok := strings.CutPrefix(wc, "0."); ok && r.percentBug {
		return value.Share(value.Number(percent), 100)
	}
	return value.Share(value.Number(wc), 1)
}

// confidenceDigits reads CC as the schema has it: 0 is sure and 9 unsure.
func confidenceDigits(cc string) []float32 {
	if cc == "" {
		return nil
	}
	confidences := make([]float32, 0, len(cc))
	for _, c := range []byte(cc) {
		if value.IsDigit(c) {
			confidences = append(confidences, float32('9'-c)/9)
		} else if c != ' ' {
			return nil
		}
	}
	return confidences
}

// orientDigits turns the page's CC round if it runs against WC, because some
// producers use 9 for sure.
func (r *reader) orientDigits() {
	if r.Full() {
		return
	}
	var n, sumW, sumC, sumWC float64
	for _, i := range r.digits {
		if w, c := r.Boxes[i].Confidence, value.Mean(r.Boxes[i].CharConfidence); page.Known(w + c) {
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
func (r *reader) hyphen(e markup.Element) {
	last := len(r.Words) - 1
	if last < 0 || r.WordAt[last].First != r.WordAt[last].Last {
		return
	}
	w, mark := &r.Words[last], value.Tidy(e.Attr("CONTENT"))
	if page.Known(value.Number(mark)) {
		mark = "-" // some ABBYY versions write a character's number
	}
	r.WordAt[last].Last, w.Divided = e.Index, true
	if strings.HasSuffix(w.Text, mark) && w.Text != mark {
		return
	}
	r.ExtendWord(mark)
}
