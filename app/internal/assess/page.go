// Package assess turns a parsed page into what a curator sees of it.
//
// A [RunChooser] picks the reading, a [Measurer] takes the measures that no training changes,
// and a [Predictor] applies the current models and what the curator entered. [RecentPages],
// [Pictures] and [LineImages] keep in memory what was used last.
//
// The outcome never changes. A [Page] is what the app package shows to its callers,
// and a [Result] adds the working that other internal packages need.
package assess

import (
	"image"
	"slices"

	"catchword/app/internal/place"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
	"catchword/labels"
)

// A Page is one page as the current models and the curator's labels see it.
// It never changes: an edit or a new model gives a new Page. Figures that are
// not known, or not drawn from the chosen evidence, are [page.Unknown].
type Page struct {
	Name     string
	OCR      *page.Page // never nil, and without boxes if there is no OCR
	Run      string     // that the OCR is from: where the chosen run lacks a page, another stands in
	HasOCR   bool
	HasImage bool
	// Err is why the page failed. It then has no figures, but if only its
	// image is at fault it still has its boxes and their verdicts.
	Err error

	Verdicts []page.Verdict // by box
	quality.Assessment
	NoiseShare float64
	Confidence float64 // the mean of the boxes'
	Lexicality float64
	Language   string  // in English, or "" if it is not known
	Gain       float64 // in accuracy: expected of improving, or of a rerun once training has compared two runs

	// Truths are the page's transcriptions, scaled to its present size, with
	// those that lie on no line of the OCR.
	Truths []labels.Truth

	Status   PageStatus
	Note     string
	Assignee string // the curator whose page it is, if anyone's

	result *Result
}

// Languages returns the codes of the page's language, and of a second one if it has much of that.
func (p *Page) Languages() []string {
	return slices.DeleteFunc([]string{p.result.Reading.Language, p.result.Reading.Second}, func(code string) bool { return code == "" })
}

// Scripts names the scripts of the page's words, the commonest first.
func (p *Page) Scripts() []string { return p.result.Reading.Scripts }

// Words counts the page's words, which a line without words is not.
func (p *Page) Words() int {
	n := len(p.OCR.Boxes)
	for i := range p.OCR.Lines {
		if p.OCR.Lines[i].Wordless {
			n--
		}
	}
	return n
}

// Explain says in a curator's words why the model thinks as it does of a box.
func (p *Page) Explain(box int) []string {
	return p.result.Models.Noise().Explain(p.result.Measured.Boxes, p.Verdicts, box)
}

// doubt is how far from certain the model must be for a box to be doubtful.
const doubt = 0.2

// Doubtful lists the unlabelled boxes that the model is unsure of, in reading order.
func (p *Page) Doubtful() []int {
	var boxes []int
	for i, v := range p.Verdicts {
		if v.Source == page.Model && min(v.PText, 1-v.PText) >= doubt {
			boxes = append(boxes, i)
		}
	}
	return boxes
}

// LineAccuracy estimates the share of a line's characters that are right. The
// image alone says nothing of single lines, so there it is the page's.
func (p *Page) LineAccuracy(line int) float64 {
	if p.result.Measured.Evidence == quality.Image {
		return p.Accuracy
	}
	return min(p.result.LineEstimates()[line]+p.result.mendedShare(line, line+1), 1)
}

// LineLexicality is how close a line's words are to those of the lexicon.
func (p *Page) LineLexicality(line int) float64 {
	if p.result.Measured.Evidence == quality.Image {
		return page.Unknown()
	}
	return p.result.Reading.Lexicality(p.OCR.Lines[line].First, p.OCR.Lines[line].End)
}

// DoubtfulWords lists the boxes of a line that are likely to be misread.
func (p *Page) DoubtfulWords(line int) []int { return lines.Doubtful(p.result.LinesInput(), line) }

// Truth is what the curator made of a line, if anything.
func (p *Page) Truth(line int) (labels.Truth, bool) {
	if i := p.result.TruthOf[line]; i >= 0 {
		return p.Truths[i], true
	}
	return labels.Truth{}, false
}

// TruthAt is what the curator made of the line in a rectangle, which need not be one of the OCR's.
func (p *Page) TruthAt(r image.Rectangle) (labels.Truth, bool) {
	if i := place.TruthAt(p.OCR, p.Truths, r); i >= 0 {
		return p.Truths[i], true
	}
	return labels.Truth{}, false
}

// A Block is what the text of a paragraph says of its quality.
type Block struct {
	rerun.Block
	Sufficient bool
	Gain       float64
}

// Blocks measures each of the OCR's blocks by Schneider's method.
func (p *Page) Blocks() []Block { return p.result.judged() }
