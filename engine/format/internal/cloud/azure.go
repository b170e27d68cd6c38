package cloud

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Azure is the result of Azure's Read (2 to 4) or of Document Intelligence.
var Azure = codec.Format{
	Name: "azure", Title: "Azure JSON", Ending: ".json", Syntax: codec.JSON,
	Recognise: recogniseAzure,
	Read:      readAzure,
}

func recogniseAzure(h codec.Head) bool {
	return hasKey(h, "analyzeresult", "readresults", "readresult", "recognitionresults") ||
		hasKey(h, "recognitionresult") && hasKey(h, "lines") ||
		hasKey(h, "apiversion") && hasKey(h, "modelid") ||
		isBareFailure(h) // the services word theirs too much alike to tell whose it is
}

type azureResult struct {
	azureLayout
	outcome
	AnalyzeResult                          *azureResult
	ReadResults, RecognitionResults, Pages []azurePage
	RecognitionResult                      *azurePage // of Recognize Text, which states no size

	// Image Analysis 4 has one page, with its size apart.
	Metadata   struct{ Width, Height float64 }
	ReadResult *struct{ Blocks, Pages []azurePage }
}

type azurePage struct {
	Page, PageNumber float64
	Width, Height    float64
	Unit, Language   string
	Lines, Words     []azureText
}

// An azureText is a line or a word.
type azureText struct {
	Text, Content                         string
	BoundingBox, BoundingPolygon, Polygon polygon
	Confidence                            any // a number, or in Read 2 a word
	Words                                 []azureText
	Span                                  azureSpan
	Spans                                 []azureSpan
}

// An azureSpan is a stretch of the document's whole text.
type azureSpan struct{ Offset, Length float64 }

func readAzure(f *codec.File) ([]*draft.Draft, error) {
	results, err := decode[azureResult](f.Source)
	if err != nil {
		return nil, err
	}
	var b book
	for _, r := range results {
		inner, pages := cmp.Or(r.AnalyzeResult, &r), r.allPages()
		if err := cmp.Or(inner.err(), r.err()); err != nil && (len(pages) == 0 || r.err() != nil) {
			return nil, err
		}
		stated := inner.parts()
		for _, p := range pages {
			fill := func(d *draft.Draft) { p.fill(d, stated) }
			if err := b.add("Azure", value.Coordinate(max(p.Page, p.PageNumber)), fill); err != nil {
				return nil, err
			}
		}
	}
	return b.pages("Azure")
}

func (r azureResult) allPages() []azurePage {
	switch {
	case r.AnalyzeResult != nil:
		return r.AnalyzeResult.allPages()
	case r.RecognitionResult != nil:
		return []azurePage{*r.RecognitionResult}
	case r.ReadResult == nil:
		return slices.Concat(r.ReadResults, r.RecognitionResults, r.Pages)
	case r.ReadResult.Pages != nil:
		return r.ReadResult.Pages
	}
	p := azurePage{Width: r.Metadata.Width, Height: r.Metadata.Height}
	for _, block := range r.ReadResult.Blocks {
		p.Lines = append(p.Lines, block.Lines...)
	}
	return []azurePage{p}
}

func (p azurePage) fill(d *draft.Draft, stated azureParts) {
	scale := 1.0
	const leastPixels = 50 // Azure takes no smaller image
	if strings.EqualFold(p.Unit, "inch") || p.Width > 0 && max(p.Width, p.Height) < leastPixels {
		scale, d.UnitsPerInch = 1200, 1200
	}
	d.Width, d.Height, d.Language = value.Coordinate(scale*p.Width), value.Coordinate(scale*p.Height), p.Language
	corners := func(t azureText) []image.Point {
		return slices.Concat(t.BoundingBox, t.BoundingPolygon, t.Polygon).scaled(scale, scale)
	}
	slices.SortStableFunc(p.Words, func(a, b azureText) int { return cmp.Compare(a.Span.Offset, b.Span.Offset) })
	if !slices.ContainsFunc(p.Lines, func(l azureText) bool { return len(l.Spans) == 0 }) {
		// Document Intelligence gives its reading order by where a line stands in the whole text.
		slices.SortStableFunc(p.Lines, func(a, b azureText) int { return cmp.Compare(a.Spans[0].Offset, b.Spans[0].Offset) })
	}
	var before *page.Block
	for _, line := range p.Lines {
		owner := stated.owner(line)
		enter(d, owner, before)
		before = owner
		add := func(inLine []azureText) {
			for i := 0; i < len(inLine) && !d.Full(); i++ {
				w := page.Box{Rect: page.Enclosing(corners(inLine[i])), Text: inLine[i].Text + inLine[i].Content, Confidence: page.Unknown()}
				if c, isNumber := inLine[i].Confidence.(float64); isNumber {
					w.Confidence = value.Share(c, 1)
				}
				w.Style = stated.style(inLine[i])
				d.AddWord(w, d.At)
			}
		}
		add(line.Words)
		for _, span := range line.Spans {
			add(p.wordsIn(span))
		}
		l := lineIn(corners(line))
		l.Text = line.Text + line.Content
		d.EndLine(l, d.At)
	}
}

// wordsIn finds a line's words in Document Intelligence, which lists them by page.
func (p azurePage) wordsIn(span azureSpan) []azureText {
	at := func(offset float64) int {
		i, _ := slices.BinarySearchFunc(p.Words, offset, func(w azureText, offset float64) int { return cmp.Compare(w.Span.Offset, offset) })
		return i
	}
	first := at(span.Offset)
	return p.Words[first:max(first, at(span.Offset+span.Length))]
}
