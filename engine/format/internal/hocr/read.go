package hocr

import (
	"cmp"
	"image"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

type reader struct {
	*draft.Draft
	engine, language string // of the whole file
	pages            []*draft.Draft
	languages        draft.Tally
	points           []image.Point
	text             []byte
	chars            []float32
	charBox          image.Rectangle
	style            page.Style
	rejected         []rejection
	grid             grid
	ours             bool // the file has character confidences in percent, as we write them
}

func read(f *codec.File) ([]*draft.Draft, error) {
	t, r := f.Tree, &reader{}
	for e := range t.Document().First("head").All("meta") {
		switch e.Attr("name") {
		case "ocr-system":
			r.engine = e.Attr("content")
		case "ocr-capabilities":
			r.ours = strings.Contains(e.Attr("content"), "ocrp_x_role")
		case "ocr-langs":
			r.language, _ = value.NextField(e.Attr("content"))
		}
	}
	if err := r.findPages(t.Document()); err != nil {
		return nil, err
	}
	if len(r.pages) == 0 {
		// A fragment has lines but no page around them.
		whole := t.Document()
		if body := whole.First("body"); body.Exists() {
			whole = body
		}
		if err := r.page(whole, tagInfo{}); err != nil {
			return nil, err
		}
		if len(r.Lines) == 0 {
			return nil, draft.ErrNoPage
		}
	}
	draft.NumberFrames(r.pages)
	return r.pages, nil
}

func (r *reader) findPages(parent markup.Element) error {
	for e := range parent.Children {
		var err error
		if tag := readTag(e); tag.level == pageLevel {
			err = cmp.Or(adoptStrays(e, parent), r.page(e, tag))
		} else {
			err = r.findPages(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// adoptStrays makes what follows a page, up to the next one, part of it. docTR
// writes its blocks after an empty page, and one end tag too many does the same.
func adoptStrays(p, parent markup.Element) error {
	for last := p.Node(); last.Next < parent.Node().Next; {
		stray := p.Tree.At(last.Next)
		if stray.Node().Kind < markup.CDATA {
			level := readTag(stray).level
			if level == pageLevel || holds(stray, pageLevel) {
				break
			}
			if level != otherLevel && stray.Node().Kind == markup.Cut {
				return markup.ErrCutOff
			}
		}
		last.Next = stray.Node().Next
	}
	return nil
}

func (r *reader) page(e markup.Element, tag tagInfo) error {
	if e.Index > 0 && e.Node().Kind == markup.Cut || e.Index == 0 && isCut(e.Tree) {
		return markup.ErrCutOff
	}
	if len(r.pages) == draft.MaxPages {
		return draft.ErrPages
	}
	r.Draft, r.languages = draft.New(draft.SpanOf(e)), draft.Tally{}
	r.pages = append(r.pages, r.Draft)
	r.Engine, r.Frame = r.engine, -1
	for name, setting := range properties(tag.title).each {
		switch name {
		case "bbox":
			// A box away from the origin is the part that was read, not the page's size.
			if box := bbox(setting); box.Min.X <= 1 && box.Min.Y <= 1 {
				r.Width, r.Height = box.Max.X, box.Max.Y
			}
		case "image", "file":
			r.Image = strings.Trim(setting, `"'`)
			if r.Image == "unknown" {
				r.Image = "" // Tesseract read it from a pipe
			}
		case "ppageno":
			r.Frame = value.Size(setting)
		}
	}
	r.Expect(int(e.Node().Next-e.Index) * 7 / 8)
	var inner []markup.Element
	r.blocks(e, tagInfo{lang: cmp.Or(tag.lang, r.language), dir: tag.dir}, &inner)
	r.rescaleShares()
	r.Language = r.languages.Leader
	r.Upward = r.countsUpward()
	if err := r.Done(); err != nil {
		return err
	}
	// A page whose end tag is missing holds the pages after it.
	for _, e := range inner {
		if err := r.page(e, readTag(e)); err != nil {
			return err
		}
	}
	return nil
}

// blocks reads what lies in a page or block. The innermost block around a line
// is its block.
func (r *reader) blocks(parent markup.Element, outer tagInfo, pages *[]markup.Element) {
	resume := false
	for e := range parent.Children {
		if r.Full() {
			return
		}
		tag := readTag(e)
		tag.lang, tag.dir = cmp.Or(tag.lang, outer.lang), cmp.Or(tag.dir, outer.dir)
		tag.angle = outer.angle
		if tag.level != wordLevel && strings.Contains(tag.title, "textangle") {
			tag.angle = page.NormalAngle(value.Number(properties(tag.title).get("textangle")))
		}
		if tag.level == wordLevel {
			r.looseWord(e, tag)
			continue
		}
		if tag.level != otherLevel {
			r.endLooseLine()
		}
		tag.within = r.enter(e, tag, outer.within)
		switch isLine := tag.level == lineLevel || tag.level == floatLevel; {
		case tag.level == pageLevel:
			*pages = append(*pages, e)
		case tag.level == pictureLevel:
			r.AddPicture(bbox(properties(tag.title).get("bbox")))
			r.blocks(e, tag, pages)
		case isLine && !holds(e, lineLevel, floatLevel):
			if resume {
				r.Start(outer.within, draft.Span{})
				resume = false
			}
			r.line(e, tag)
		case tag.level == blockLevel || tag.level == floatLevel || tag.level == otherLevel && (strings.EqualFold(e.Name(), "p") || tag.within != outer.within):
			r.endLooseLine()
			r.Start(r.block(tag), draft.SpanOf(e))
			if tag.level == blockLevel && !holds(e, blockLevel, lineLevel, floatLevel, wordLevel) {
				r.line(e, tagInfo{title: tag.title, lang: tag.lang, dir: tag.dir, angle: tag.angle}) // an engine that knows no lines
			} else {
				r.blocks(e, tag, pages)
			}
			resume = true
		case strings.EqualFold(e.Name(), "br"):
			r.endLooseLine()
		default:
			r.blocks(e, tag, pages)
		}
	}
	if outer.level != otherLevel || parent.Index == r.At.First || strings.EqualFold(parent.Name(), "p") {
		r.endLooseLine()
	}
}

// looseWord reads a word that is in no line. One that starts left of the word
// before it, and lower, begins a new line.
func (r *reader) looseWord(e markup.Element, tag tagInfo) {
	if n := len(r.Words); n > 0 {
		last, box := r.Words[n-1].Rect, bbox(properties(tag.title).get("bbox"))
		if middle := (box.Min.Y + box.Max.Y) / 2; middle > last.Max.Y && box.Min.X < last.Min.X || box.Min.Y > last.Max.Y+last.Dy() {
			r.endLooseLine()
		}
	}
	r.word(e, tag, 0)
	r.languages.Add(tag.lang, 1)
}

func (r *reader) endLooseLine() {
	if len(r.Words) > 0 {
		r.EndLine(page.Line{Confidence: page.Unknown()}, draft.Span{})
	}
}

func (r *reader) line(e markup.Element, tag tagInfo) {
	l := page.Line{ID: tag.id, Angle: tag.angle, RightToLeft: tag.dir == "rtl", Confidence: page.Unknown()}
	l.Role = r.lineRole(e, tag)
	polynomial := ""
	var chars []float32
	for name, setting := range properties(tag.title).each {
		switch name {
		case "bbox":
			l.Rect = bbox(setting)
		case "poly":
			r.points = value.AppendPoints(r.points[:0], setting)
			l.Outline = value.Outline(r.points)
			if l.Rect == (image.Rectangle{}) {
				l.Rect = page.Enclosing(r.points)
			}
		case "baseline":
			polynomial = setting
		case "x_role":
			l.Role = parts.Role(setting)
		case "x_source":
			if setting == transcribed {
				l.Author = page.Person
			}
		case "x_wconf":
			l.Confidence = value.Share(value.Number(setting), 100)
		case "x_confs", "x_conf":
			chars = appendConfidences(chars, setting)
		}
	}
	l.Baseline = readBaseline(polynomial, &l)
	if !r.lineWords(e, tag.lang, 0) {
		l.Text = r.gather(e, false)
		chars = append(chars, r.chars...)
		r.languages.Add(tag.lang, 1)
	}
	if !page.Known(l.Confidence) {
		l.Confidence = value.Mean(r.toShares(chars))
	}
	r.EndLine(l, draft.SpanOf(e))
}

// lineWords reads the words in e, and reports whether it has any, even blank ones.
func (r *reader) lineWords(parent markup.Element, lang string, style page.Style) (found bool) {
	plain := 0
	for e := range parent.Children {
		tag := readTag(e)
		switch {
		case tag.level == wordLevel:
			r.word(e, tag, style)
			found = true
			if tag.lang == "" {
				plain++
			}
			r.languages.Add(tag.lang, 1)
		case !isRejected(e) && r.lineWords(e, lang, style|styleOf(e)):
			found = true
		}
	}
	r.languages.Add(lang, plain)
	return found
}

func (r *reader) word(e markup.Element, tag tagInfo, outer page.Style) {
	w := page.Box{ID: tag.id, Text: r.gather(e, true), Confidence: page.Unknown(), Rect: r.charBox}
	w.Style, w.Alternatives = outer|r.style, r.alternatives(w.Text)
	if tag.styled {
		w.Style |= styleOf(e)
	}
	for name, setting := range properties(tag.title).each {
		switch name {
		case "bbox":
			w.Rect = bbox(setting)
		case "poly", "x_bboxes":
			if w.Rect == (image.Rectangle{}) {
				w.Rect = r.extent(setting)
			}
		case "x_wconf":
			w.Confidence = value.Share(value.Number(setting), 100)
		case "x_confs", "x_conf":
			r.chars = appendConfidences(r.chars[:0], setting)
		case "x_alternatives":
			w.Alternatives = readAlternatives(setting)
		case "x_divided":
			w.Divided = value.IsTrue(setting)
		}
	}
	if len(r.chars) > 0 {
		w.CharConfidence = r.toShares(r.chars)
	}
	r.AddWord(w, draft.SpanOf(e))
}

// extent is the rectangle around a list of points, or of boxes.
func (r *reader) extent(list string) image.Rectangle {
	r.points = value.AppendPoints(r.points[:0], list)
	return page.Enclosing(r.points)
}

func appendConfidences(confidences []float32, list string) []float32 {
	for list != "" {
		var field string
		field, list = value.NextField(list)
		if v := value.Number(field); v >= 0 && v <= 100 {
			confidences = append(confidences, float32(v))
		}
	}
	return confidences
}

// toShares scales character confidences, which run to 100 in the specification
// and in Tesseract, but to 1 in kraken and some others.
func (r *reader) toShares(confidences []float32) []float32 {
	if len(confidences) == 0 {
		return nil
	}
	scale := float32(1)
	for _, c := range confidences {
		if c > 1 || r.ours || markup.HasPrefixFold(r.engine, "tesseract") {
			scale = 100
		}
	}
	shares := make([]float32, len(confidences))
	for i, c := range confidences {
		shares[i] = c / scale
	}
	return shares
}

// gather returns the reading inside e, and leaves the confidences and extent of
// its characters in r. In a word, white space between elements is only layout.
func (r *reader) gather(e markup.Element, inWord bool) string {
	r.text, r.chars, r.charBox = r.text[:0], r.chars[:0], image.Rectangle{}
	r.style, r.rejected = 0, r.rejected[:0]
	if e.IsLeaf() {
		return e.Text()
	}
	r.gatherFrom(e, inWord)
	return string(r.text)
}

func (r *reader) gatherFrom(parent markup.Element, inWord bool) {
	start := len(r.text)
	for text, e := range parent.Content {
		switch {
		case strings.EqualFold(e.Name(), "del"):
			r.rejected = append(r.rejected, rejection{e, start, len(r.text)})
		case !e.Exists():
			if !inWord || parent.IsLeaf() || !value.IsBlank(text) {
				r.text = append(r.text, text...)
			}
		case isRejected(e):
		case strings.EqualFold(e.Name(), "br") && !inWord:
			r.text = append(r.text, ' ')
		default:
			title := properties(e.Attr("title"))
			literal := falseTag(e)
			r.text = append(r.text, literal...)
			if literal == "" {
				r.style |= styleOf(e)
			}
			for name, setting := range title.each {
				switch name {
				case "x_conf", "x_confs":
					r.chars = appendConfidences(r.chars, setting)
				case "x_bboxes", "bbox":
					r.charBox = value.Union(r.charBox, r.extent(setting))
				}
			}
			r.gatherFrom(e, inWord || e.Attr("class") == "alternatives")
		}
	}
}

// rescaleShares mends a page whose x_wconf runs to 1 and not to 100. Some
// fraction must show it, since Tesseract's worst pages have only 0 and 1 too.
func (r *reader) rescaleShares() {
	fractions := 0
	for i := range r.Boxes {
		if c := r.Boxes[i].Confidence; c > 0.01 {
			return
		} else if c > 0.005 && c < 0.01 {
			fractions++
		}
	}
	if fractions < 3 {
		return
	}
	for i := range r.Boxes {
		r.Boxes[i].Confidence *= 100
	}
	for i, l := range r.Lines {
		r.Lines[i].Confidence = words.Confidence(r.Boxes[l.First:l.End])
	}
}

// countsUpward tells old ocropy, which counts y from the bottom. Later versions
// give the same name, so the lines decide, and the missing size only breaks a tie.
func (r *reader) countsUpward() bool {
	ocropy := strings.Contains(strings.ToLower(r.engine), "ocrop")
	if !ocropy && r.Height > 0 {
		return false
	}
	falls := 0
	for i := range r.Lines {
		if !r.Lines[i].Wordless {
			return false
		}
		if i > 0 {
			a, b := r.Lines[i-1].Rect, r.Lines[i].Rect
			falls += cmp.Compare(a.Min.Y+a.Max.Y, b.Min.Y+b.Max.Y)
		}
	}
	return falls > 0 && (ocropy || falls > len(r.Lines)/2) || falls == 0 && ocropy && r.Height == 0 && len(r.Lines) > 0
}
