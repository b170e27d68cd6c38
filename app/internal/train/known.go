package train

import (
	"slices"

	"catchword/app/internal/assess"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/labels"
)

// A KnownPage is a page with what its transcriptions show of its accuracy.
type KnownPage struct {
	*assess.Result
	TrueLineAccuracy []float64 // by line; unknown where it is not transcribed
	LineTruth        []string  // by line, likewise
	Lines            int       // that are known
	TrueAccuracy     float64   // of the page, if it is whole
}

// Whole reports whether the page is transcribed in full.
func (k KnownPage) Whole() bool { return k.Entered.Complete || k.Entered.Text != "" }

// LinesExample is the page as the line model learns from it.
func (k KnownPage) LinesExample(group string) lines.Example {
	return lines.Example{Input: k.LinesInput(), Accuracy: k.TrueLineAccuracy, Truth: k.LineTruth, Group: group}
}

// Known takes the page as it is before anyone labels it. That is how the pages
// to be estimated are, and labels derived from a transcription give it away.
func Known(p *assess.Result) KnownPage {
	if len(p.Truths) == 0 && p.Entered.Text == "" || !p.HasOCR {
		return KnownPage{Result: p}
	}
	p = p.Unlabelled()
	k := KnownPage{Result: p, TrueLineAccuracy: slices.Repeat([]float64{page.Unknown()}, len(p.OCR.Lines))}
	k.LineTruth = make([]string, len(p.OCR.Lines))
	for i := range p.OCR.Lines {
		if t, ok := p.Truth(i); ok && t.State == labels.Done {
			k.TrueLineAccuracy[i], k.Lines = truth.TextAccuracy(t.Text, p.OCR.Lines[i].Text), k.Lines+1
			k.LineTruth[i] = t.Text
		}
	}
	switch {
	case p.Entered.Complete:
		k.TrueAccuracy = score.Accuracy(truth.Errors(p.OCR, p.Transcriptions(), nil))
	case p.Entered.Text != "":
		k.TrueAccuracy = truth.PageAccuracy(p.OCR, p.Entered.Text)
	}
	return k
}

// transcribed is the page as the page model learns from it.
func (k KnownPage) transcribed() quality.Transcribed {
	return quality.Transcribed{
		Input: k.QualityInput(), Whole: k.Whole(), Accuracy: k.TrueAccuracy,
		Lines: lines.Candidates(k.Name, k.LinesInput(), k.LineEstimates()), LineAccuracy: k.TrueLineAccuracy,
	}
}
