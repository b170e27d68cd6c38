package labels

import (
	"cmp"
	"image"
	"slices"

	"catchword/engine/page"
)

// A Correction is a curator's text for one word, or for several neighbours that
// it joins. Page, Rect and Word identify it.
type Correction struct {
	Page string
	Rect image.Rectangle
	Size image.Point // of the page when the correction was made; 0 if unknown
	Word int         // 1 + the first box's index, only on pages without positions
	OCR  string      // what the boxes read then, with spaces between them
	// Text may be several words. If it is empty the word is deleted, and if it equals OCR it is confirmed.
	Text string
}

func (c *Correction) key() []byte { return placeKey(c.Page, correctionRecord, c.Word, c.Rect) }

func (c *Correction) value() []byte {
	return appendBytes(appendBytes(appendInts(nil, c.Size.X, c.Size.Y), c.OCR), c.Text)
}

// A Span is the boxes from First up to End, all on one line. It is empty if they are equal.
type Span struct{ First, End int }

// PlaceCorrections returns for each correction the boxes of p that it replaces,
// or an empty span. No box is in two spans: the closest fit wins.
//
// A correction is first scaled to the page's present size. It goes to the box of
// exactly its rectangle, else to the neighbours on one line that together have
// about its length. A box that also holds another word does not fit, since that
// word would be lost. On a page without positions it goes by the OCR's text.
func PlaceCorrections(p *page.Page, cs []Correction) []Span {
	spans, fits := fitCorrections(p, cs)
	if len(cs) == 0 {
		return spans
	}
	order := make([]int, len(cs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(fits[b], fits[a]) })
	taken := make([]bool, len(p.Boxes))
	for _, i := range order {
		s := spans[i]
		if slices.Contains(taken[s.First:s.End], true) {
			spans[i] = Span{}
			continue
		}
		for b := s.First; b < s.End; b++ {
			taken[b] = true
		}
	}
	return spans
}

// FitCorrections is [PlaceCorrections] for each correction on its own, so that several may get the same box.
func FitCorrections(p *page.Page, cs []Correction) []Span {
	spans, _ := fitCorrections(p, cs)
	return spans
}

func fitCorrections(p *page.Page, cs []Correction) (spans []Span, fits []float64) {
	spans, fits = make([]Span, len(cs)), make([]float64, len(cs))
	if len(cs) == 0 {
		return spans, fits
	}
	placed := p.Placed()
	rows := newRows(len(p.Boxes), func(b int) image.Rectangle { return p.Boxes[b].Rect })
	for i, c := range cs {
		if c.Word > 0 {
			spans[i], fits[i] = spanByText(p, c)
		} else if placed && !ofAnotherShape(c.Size, p) {
			spans[i], fits[i] = spanByPlace(p, rows, rescale(c.Rect, c.Size, p), c.OCR)
		}
	}
	return spans, fits
}

// mostJoined bounds the boxes of one correction. A letter-spaced word may be read as a box for each letter.
const mostJoined = 32

func spanByPlace(p *page.Page, rows rows, r image.Rectangle, ocr string) (best Span, bestFit float64) {
	for first := range rows.near(r) {
		if p.Boxes[first].Rect == r {
			return Span{first, first + 1}, 2
		}
		// The same word may have a longer box: the first releases left the last letter out of those in Tesseract's PDFs.
		if fit := page.Overlap(r, p.Boxes[first].Rect); p.Boxes[first].Text == ocr && fit >= sameBox && fit > bestFit {
			best, bestFit = Span{first, first + 1}, fit
		}
		line := &p.Lines[p.Boxes[first].Line]
		var union image.Rectangle
		for b := first; b < min(line.End, first+mostJoined) && p.Boxes[b].Rect.Overlaps(r); b++ {
			union = union.Union(p.Boxes[b].Rect)
			if fit := wordFit(r, union, line.Angle); fit > bestFit {
				best, bestFit = Span{first, b + 1}, fit
			}
		}
	}
	return best, bestFit
}

// endSlack is by how much, in heights of the word, its ends may differ between
// two readings. A comma takes less, and a space with one letter more.
const endSlack = 0.5

// wordFit is the overlap of two rectangles on a line, or 0 if they do not hold the same print.
func wordFit(a, b image.Rectangle, angle float64) float64 {
	fit := page.Overlap(a, b)
	if angle > 45 && angle < 135 || angle < -45 && angle > -135 {
		a, b = image.Rect(a.Min.Y, a.Min.X, a.Max.Y, a.Max.X), image.Rect(b.Min.Y, b.Min.X, b.Max.Y, b.Max.X)
	}
	both, either := a.Intersect(b), a.Union(b)
	ends := max(abs(a.Min.X-b.Min.X), abs(a.Max.X-b.Max.X))
	level := float64(both.Dy()) >= sameRow*float64(min(a.Dy(), b.Dy())) && 3*both.Dy() >= either.Dy()
	if !level || 2*both.Dx() < either.Dx() || float64(ends) > endSlack*float64(max(a.Dy(), b.Dy())) {
		return 0
	}
	return fit
}

// wordDrift is the number of words by which a new reading without positions may be out of step.
const wordDrift = 5

// spanByText finds the nearest boxes that read as the correction's did.
func spanByText(p *page.Page, c Correction) (best Span, bestFit float64) {
	at := c.Word - 1
	for first := max(at-wordDrift, 0); first < min(at+wordDrift+1, len(p.Boxes)); first++ {
		text, end := p.Boxes[first].Text, first+1
		for ; len(text) < len(c.OCR) && end < p.Lines[p.Boxes[first].Line].End; end++ {
			text += " " + p.Boxes[end].Text
		}
		if fit := 1 / float64(1+abs(first-at)); text == c.OCR && fit > bestFit {
			best, bestFit = Span{first, end}, fit
		}
	}
	return best, bestFit
}
