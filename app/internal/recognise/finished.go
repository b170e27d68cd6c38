package recognise

import (
	"image"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/place"
	"catchword/engine/format"
	"catchword/engine/improve"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/labels"
)

// A Finish says why a page's text counts as finished, so that improving leaves it alone.
type Finish uint8

// The reasons.
const (
	Unfinished  Finish = iota
	MarkedDone         // by its status
	Proofread          // its corrections have mended much of what was wrong
	Transcribed        // its OCR file is a person's text
)

// String completes "the page is".
func (f Finish) String() string {
	return [...]string{"not finished", "marked done", "proofread", "a person's transcription"}[f]
}

// A curator has proofread a page if it reads well, and they have settled this share of the errors that
// it was estimated to have. A new reading would then bring more errors than it mends.
const proofreadShare = 0.25

// readsWell reports whether a new reading can be only a little better.
func readsWell(p *assess.Result) bool {
	const goodEnough = 0.95
	return p.Accuracy >= goodEnough || p.Run == assess.ImprovedRun
}

// finishOf tells whether a page, as the curator has it, is finished.
func finishOf(p *assess.Result) Finish {
	lines := p.OCR.Lines
	switch {
	case p.Status == assess.PageDone:
		return MarkedDone
	case len(lines) > 0 && !slices.ContainsFunc(lines, func(l page.Line) bool { return l.Author != page.Person }):
		return Transcribed
	case !readsWell(p):
		return Unfinished
	}
	settled := 0
	for _, w := range p.Text.Corrections() {
		const mostInAWord = 2 // so that one long correction does not stand for a whole page's
		settled += min(max(place.Mended(w), 1), mostInAWord)
	}
	if wrong := (1 - p.Unlabelled().Accuracy) * float64(score.Length(p.OCR.Text())); settled > 0 && float64(settled) >= proofreadShare*wrong {
		return Proofread
	}
	return Unfinished
}

// seemsTranscribed reports whether a reading is a person's, though its file does not say so. It has no
// confidences, is in a format that people transcribe in, and differs from a new reading of an estimated
// accuracy by no more than that reading's own errors and a transcriber's conventions would explain.
func seemsTranscribed(old input.ParsedPage, fresh *page.Page, accuracy float64) bool {
	p := old.Page
	byMachine := slices.ContainsFunc(p.Lines, func(l page.Line) bool { return l.Author == page.Machine || l.Confidence < 1 })
	if byMachine || len(p.Lines) == 0 || !slices.Contains([]format.Kind{format.PAGE, format.ALTO, format.Text}, old.Kind) {
		return false
	}
	const ofText, ofLines = 0.03, 0.08 // for conventions; plain text is more often an engine's
	explained := 2 * (1 - accuracy)
	if !p.Placed() {
		return 1-truth.PageAccuracy(fresh, p.Text()) <= ofText+explained
	}
	// A person may have transcribed only some of the lines.
	lines := truth.Lines(p.Scaled(fresh.Width, fresh.Height))
	elsewhere := make([]bool, len(fresh.Boxes))
	for box, line := range truth.LinesUnder(fresh, lines) {
		elsewhere[box] = line < 0
	}
	return 1-score.Accuracy(truth.Errors(fresh, lines, elsewhere)) <= ofLines+explained
}

// workOn counts the records that were made on the very boxes and lines of a reading.
func workOn(p *page.Page, e labels.Entered) (n int) {
	rects := map[image.Rectangle]bool{}
	for i := range p.Boxes {
		rects[p.Boxes[i].Rect] = true
	}
	for i := range p.Lines {
		rects[p.Lines[i].Rect] = true
	}
	for _, c := range e.Corrections {
		if rects[place.Scaled(c.Rect, c.Size, p)] {
			n++
		}
	}
	for _, t := range e.Truths {
		if !t.Imported && rects[t.On(p).Rect] {
			n++
		}
	}
	return n
}

// withWorkOf returns a new reading with what a person has settled in an old one. Where the old one was
// good already, that is each line with a correction, whose other words the curator has seen and let stand.
// Else it is only the words and lines whose records would find no place.
func withWorkOf(old *assess.Result, fresh *page.Page) *page.Page {
	if !old.OCR.Placed() || !format.Fits(old.OCR, place.Size(fresh)) {
		return fresh
	}
	var lines []int
	var words []improve.Kept
	placedTruths := labels.PlaceTruths(fresh, old.Entered.Truths)
	for line, i := range old.TruthOf {
		losesPlace := i >= 0 && old.Truths[i].State == labels.Done && !slices.Contains(placedTruths, i)
		if losesPlace || old.OCR.Lines[line].Author == page.Person {
			lines = append(lines, line)
		}
	}
	spans := labels.PlaceCorrections(fresh, old.Entered.Corrections)
	for i, was := range labels.PlaceCorrections(old.OCR, old.Entered.Corrections) {
		switch {
		case was == labels.Span{}:
		case readsWell(old):
			lines = append(lines, old.OCR.Boxes[was.First].Line)
		case spans[i] == labels.Span{} && old.Entered.Corrections[i].Text != "":
			words = append(words, improve.Kept(was))
		}
	}
	slices.Sort(lines)
	return improve.Keep(fresh, old.OCR.Scaled(fresh.Width, fresh.Height), slices.Compact(lines), words)
}
