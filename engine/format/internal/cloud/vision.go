package cloud

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Vision is the response of Google Cloud Vision to TEXT_DETECTION or DOCUMENT_TEXT_DETECTION.
var Vision = codec.Format{
	Name: "vision", Title: "Google Vision JSON", Ending: ".json", Syntax: codec.JSON,
	Recognise: recogniseVision,
	Read:      readVision,
}

const visionEngine = "Google Cloud Vision"

func recogniseVision(h codec.Head) bool {
	return hasKey(h, "fulltextannotation", "textannotations", "detectedbreak") ||
		hasKey(h, "paragraphs") && hasKey(h, "symbols") && hasKey(h, "vertices", "normalizedvertices") ||
		batchWithoutText().MatchString(h.Text[:min(len(h.Text), codec.HeadLength)])
}

// batchWithoutText matches the start of a batch whose first response is empty or failed. One from a file names that first.
var batchWithoutText = value.LazyPattern(`^[\s\x{feff}\[]*\{\s*("input_?[cC]onfig"[^\[]*)?"responses"\s*:\s*\[\s*` +
	`(\]|\{\s*(\}|"(error|context|responses|input_?[cC]onfig)"))`)

type visionResponse struct {
	Responses          []visionResponse
	FullTextAnnotation struct{ Pages []visionPage }
	Pages              []visionPage // where only the annotation was saved
	TextAnnotations    []struct {
		Description, Locale string
		BoundingPoly        visionShape
	}
	Context struct{ PageNumber float64 } // in a PDF or TIFF
	Error   failure
}

type visionPage struct {
	Width, Height float64
	Property      visionProperty
	Blocks        []struct {
		BlockType   any // a name or its number
		BoundingBox visionShape
		Paragraphs  []struct {
			BoundingBox visionShape
			Words       []visionWord
		}
	}
}

type visionWord struct {
	BoundingBox visionShape
	Confidence  float64 // 0 where it was not asked for
	Property    visionProperty
	Symbols     []struct {
		Text       string
		Confidence float32
		Property   visionProperty
	}
}

type visionProperty struct {
	DetectedLanguages []struct{ LanguageCode string }
	DetectedBreak     struct {
		Type     any // a name or its number
		IsPrefix bool
	}
}

// breakAt returns what the break stands for, if it lies on that side of its word or symbol.
func (p visionProperty) breakAt(front bool) string {
	if p.DetectedBreak.Type == nil || p.DetectedBreak.IsPrefix != front {
		return ""
	}
	return breaks[strings.ToUpper(strings.TrimSpace(fmt.Sprint(p.DetectedBreak.Type)))]
}

// breakAfter returns what stands between word i and the next. The last word ends its line.
func breakAfter(words []visionWord, i int) string {
	w := words[i]
	found := w.Property.breakAt(false)
	if len(w.Symbols) > 0 {
		found = cmp.Or(w.Symbols[len(w.Symbols)-1].Property.breakAt(false), found)
	}
	if i == len(words)-1 {
		return strings.TrimSpace(found) + "\n"
	}
	next := words[i+1]
	if len(next.Symbols) > 0 {
		found = cmp.Or(found, next.Symbols[0].Property.breakAt(true))
	}
	return cmp.Or(found, next.Property.breakAt(true))
}

type visionShape struct{ Vertices, NormalizedVertices polygon }

// visionScale makes the points in which a PDF's page is measured fine enough to be whole numbers.
const visionScale = 10

func (s visionShape) on(d *draft.Draft) []image.Point {
	if len(s.Vertices) > 0 {
		return s.Vertices.scaled(1, 1)
	}
	return s.NormalizedVertices.scaled(float64(d.Width), float64(d.Height))
}

func readVision(f *codec.File) ([]*draft.Draft, error) {
	files, err := decode[visionResponse](f.Source)
	if err != nil {
		return nil, err
	}
	responses := innermost(files)
	isRead := func(r visionResponse) bool { return r.Error.text() == "" || len(r.pages()) > 0 }
	if len(responses) > 0 && !slices.ContainsFunc(responses, isRead) {
		return nil, responses[0].Error.err()
	}
	var b book
	for _, r := range responses {
		if err := r.addTo(&b); err != nil {
			return nil, err
		}
	}
	return b.pages(visionEngine)
}

// innermost returns the responses to single pages. A batch wraps them once, and a batch of files twice.
func innermost(responses []visionResponse) (found []visionResponse) {
	for _, r := range responses {
		if len(r.Responses) > 0 {
			found = append(found, innermost(r.Responses)...)
		} else if r.Responses == nil || r.Error.text() != "" {
			found = append(found, r)
		}
	}
	return found
}

func (r visionResponse) pages() []visionPage {
	return slices.Concat(r.FullTextAnnotation.Pages, r.Pages)
}

// addTo adds an empty page with a note for a response that failed, so that the others keep their places.
func (r visionResponse) addTo(b *book) error {
	pages, number := r.pages(), value.Coordinate(r.Context.PageNumber)
	if len(pages) == 0 {
		return b.add(visionEngine, number, func(d *draft.Draft) {
			r.fillFromList(d)
			if r.Error.text() != "" {
				d.Notes = append(d.Notes, fmt.Sprintf("The service gave an error for this page: %.200q.", r.Error.text()))
			}
		})
	}
	for _, p := range pages {
		if err := b.add(visionEngine, number, p.fill); err != nil {
			return err
		}
	}
	return nil
}

// fillFromList reads the short form: the page's whole text, and then its words.
func (r visionResponse) fillFromList(d *draft.Draft) {
	if len(r.TextAnnotations) == 0 {
		return
	}
	d.Language = r.TextAnnotations[0].Locale
	rest := r.TextAnnotations[1:]
	for row := range value.Rows(r.TextAnnotations[0].Description) {
		var corners []image.Point
		for length := len(value.Squeeze(row)); length > 0 && len(rest) > 0; rest = rest[1:] {
			corners = rest[0].BoundingPoly.on(d)
			d.AddWord(page.Box{Rect: page.Enclosing(corners), Text: rest[0].Description, Confidence: page.Unknown()}, d.At)
			length -= len(value.Squeeze(rest[0].Description))
		}
		d.EndLine(page.Line{Text: row, Angle: lineIn(corners).Angle, Author: page.Machine, Confidence: page.Unknown()}, d.At)
	}
}

func (p visionPage) fill(d *draft.Draft) {
	scale := 1.0
	for _, b := range p.Blocks {
		for _, paragraph := range b.Paragraphs {
			if box := paragraph.BoundingBox; len(box.NormalizedVertices) > 0 && len(box.Vertices) == 0 {
				scale = visionScale
			}
		}
	}
	d.Width, d.Height = value.Coordinate(scale*p.Width), value.Coordinate(scale*p.Height)
	if languages := p.Property.DetectedLanguages; len(languages) > 0 {
		d.Language = languages[0].LanguageCode
	}
	for _, b := range p.Blocks {
		role := page.NoRole
		switch fmt.Sprint(b.BlockType) {
		case "PICTURE", "3":
			d.AddPicture(page.Enclosing(b.BoundingBox.on(d)))
		case "TABLE", "2":
			role = page.Table
		}
		for _, paragraph := range b.Paragraphs {
			corners := paragraph.BoundingBox.on(d)
			d.Start(page.Block{Rect: page.Enclosing(corners), Outline: page.PolygonOf(value.Outline(corners)), Role: role}, d.At)
			addVisionWords(d, paragraph.Words)
		}
	}
}

// addVisionWords forms lines, which Vision marks only by the break after a word.
// Punctuation is a word of its own there, and is joined to the word that it touches.
func addVisionWords(d *draft.Draft, all []visionWord) {
	w, text := page.Box{Confidence: page.Unknown()}, []byte(nil)
	angle, longest := 0.0, 0 // of the line's longest word, since a lone mark does not show which way it runs
	for i, part := range all {
		corners, after := part.BoundingBox.on(d), breakAfter(all, i)
		if len(part.Symbols) > longest {
			angle, longest = lineIn(corners).Angle, len(part.Symbols)
		}
		w.Rect = value.Union(w.Rect, page.Enclosing(corners))
		if part.Confidence > 0 && !(w.Confidence < part.Confidence) {
			w.Confidence = value.Share(part.Confidence, 1)
		}
		for _, s := range part.Symbols {
			text = append(text, s.Text...)
			if s.Confidence > 0 && s.Confidence <= 1 {
				w.CharConfidence = append(w.CharConfidence, s.Confidence)
			}
		}
		if after == "" {
			continue
		}
		w.Text, w.Divided = string(text)+after, after == breaks["HYPHEN"]
		d.AddWord(w, d.At)
		w, text = page.Box{Confidence: page.Unknown()}, text[:0]
		if after != " " {
			d.EndLine(page.Line{Angle: angle, Author: page.Machine, Confidence: page.Unknown()}, d.At)
			angle, longest = 0, 0
		}
	}
}

// breaks is what each type of break stands for, by its name and its number.
var breaks = map[string]string{
	"SPACE": " ", "1": " ", "SURE_SPACE": " ", "2": " ",
	"EOL_SURE_SPACE": "\n", "3": "\n", "HYPHEN": "-\n", "4": "-\n", "LINE_BREAK": "\n", "5": "\n",
}
