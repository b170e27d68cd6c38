package app

import (
	"slices"
	"unicode/utf8"

	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
)

// A knownPage is a page with what its transcriptions show of its accuracy.
type knownPage struct {
	*Page
	lineAccuracy []float64 // by line; unknown where it is not transcribed
	lineTruth    []string  // by line, likewise
	lines        int       // that are known
	accuracy     float64
	weight       float64 // the share of the page that accuracy rests on
}

func (k knownPage) whole() bool { return k.entered.Complete || k.entered.Text != "" }

func (k knownPage) linesExample(group string) lines.Example {
	return lines.Example{Input: k.linesInput(), Accuracy: k.lineAccuracy, Truth: k.lineTruth, Group: group}
}

// known takes the page as it is before anyone labels it. That is how the pages
// to be estimated are, and labels derived from a transcription give it away.
func known(p *Page) knownPage {
	if len(p.Truths) == 0 && p.entered.Text == "" || !p.HasOCR {
		return knownPage{Page: p}
	}
	p = p.unlabelled()
	k := knownPage{Page: p, lineAccuracy: slices.Repeat([]float64{page.Unknown()}, len(p.OCR.Lines))}
	k.lineTruth = make([]string, len(p.OCR.Lines))
	var surplus, transcribed, all float64
	for i := range p.OCR.Lines {
		chars := float64(utf8.RuneCountInString(p.OCR.Lines[i].Text))
		all += chars
		if t, ok := p.Truth(i); ok && t.State == Done {
			k.lineAccuracy[i], k.lines = truth.TextAccuracy(t.Text, p.OCR.Lines[i].Text), k.lines+1
			k.lineTruth[i] = t.Text
			surplus += chars * (k.lineAccuracy[i] - p.estimates()[i])
			transcribed += chars
		}
	}
	switch {
	case p.entered.Complete:
		k.accuracy, k.weight = score.Accuracy(truth.Errors(p.OCR, p.transcriptions(), nil)), 1
	case p.entered.Text != "":
		k.accuracy, k.weight = truth.PageAccuracy(p.OCR, p.entered.Text), 1
	case k.lines > 0 && page.Known(p.Accuracy):
		// The queue prefers bad lines, so their accuracy is not the page's. By
		// how much they beat their own estimates does carry over.
		k.accuracy, k.weight = min(max(p.Accuracy+surplus/transcribed, 0), 1), transcribed/all
	}
	return k
}
