package cloud

import (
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
	Recognise: func(h codec.Head) bool { return hasKey(h, "fulltextannotation", "textannotations", "detectedbreak") },
	Read:      readVision,
}

type visionResponse struct {
	Responses          []visionResponse
	FullTextAnnotation struct{ Pages []visionPage }
	Pages              []visionPage // where only the annotation was saved
	TextAnnotations    []struct {
		Description, Locale string
		BoundingPoly        visionShape
	}
	Error failure
}

type visionPage struct {
	Width, Height float64
	Property      visionProperty
	Blocks        []struct {
		Paragraphs []struct {
			BoundingBox visionShape
			Words       []visionWord
		}
	}
}

type visionWord struct {
	BoundingBox visionShape
	Confidence  float64 // 0 where it was not asked for
	Symbols     []struct {
		Text       string
		Confidence float32
		Property   visionProperty
	}
}

type visionProperty struct {
	DetectedLanguages []struct{ LanguageCode string }
	DetectedBreak     struct{ Type any } // a name or its number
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
	var b book
	for _, file := range files {
		if file.Responses == nil {
			file.Responses = []visionResponse{file}
		}
		for _, r := range file.Responses {
			if err := r.addTo(&b); err != nil {
				return nil, err
			}
		}
	}
	return b.pages()
}

func (r visionResponse) addTo(b *book) error {
	const engine = "Google Cloud Vision"
	pages := slices.Concat(r.FullTextAnnotation.Pages, r.Pages)
	if len(pages) == 0 && r.Error.Message != "" {
		return r.Error.err()
	}
	if len(pages) == 0 {
		return b.add(engine, r.fillFromList)
	}
	for _, p := range pages {
		if err := b.add(engine, p.fill); err != nil {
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
		if len(b.Paragraphs) > 0 && len(b.Paragraphs[0].BoundingBox.NormalizedVertices) > 0 && len(b.Paragraphs[0].BoundingBox.Vertices) == 0 {
			scale = visionScale
		}
	}
	d.Width, d.Height = value.Coordinate(scale*p.Width), value.Coordinate(scale*p.Height)
	if languages := p.Property.DetectedLanguages; len(languages) > 0 {
		d.Language = languages[0].LanguageCode
	}
	for _, b := range p.Blocks {
		for _, paragraph := range b.Paragraphs {
			d.StartBlock("", page.Enclosing(paragraph.BoundingBox.on(d)), d.At)
			addVisionWords(d, paragraph.Words)
		}
	}
}

// addVisionWords forms lines, which Vision marks only by the break after a word.
// Punctuation is a word of its own there, and is joined to the word that it touches.
func addVisionWords(d *draft.Draft, all []visionWord) {
	w, text := page.Box{Confidence: page.Unknown()}, []byte(nil)
	for i, part := range all {
		corners, after := part.BoundingBox.on(d), ""
		w.Rect = value.Union(w.Rect, page.Enclosing(corners))
		if part.Confidence > 0 && !(w.Confidence < part.Confidence) {
			w.Confidence = value.Share(part.Confidence, 1)
		}
		for _, s := range part.Symbols {
			text, after = append(text, s.Text...), breaks[fmt.Sprint(s.Property.DetectedBreak.Type)]
			if s.Confidence > 0 && s.Confidence <= 1 {
				w.CharConfidence = append(w.CharConfidence, s.Confidence)
			}
		}
		if i == len(all)-1 && !strings.HasSuffix(after, "\n") {
			after = "\n"
		}
		if after == "" {
			continue
		}
		w.Text = string(text) + after
		d.AddWord(w, d.At)
		w, text = page.Box{Confidence: page.Unknown()}, text[:0]
		if after != " " {
			d.EndLine(page.Line{Angle: lineIn(corners).Angle, Author: page.Machine, Confidence: page.Unknown()}, d.At)
		}
	}
}

// breaks is what each type of break stands for, by its name and its number.
var breaks = map[string]string{
	"SPACE": " ", "1": " ", "SURE_SPACE": " ", "2": " ",
	"EOL_SURE_SPACE": "\n", "3": "\n", "HYPHEN": "-\n", "4": "-\n", "LINE_BREAK": "\n", "5": "\n",
}
