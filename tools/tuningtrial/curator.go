package main

import (
	"cmp"
	"fmt"
	"slices"

	"catchword/assets"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/tesseract"
)

// transcribe works through the queue until n lines are done, and returns the
// lines it did not reach too. Each keeps the OCR's rectangle, as in the window.
func (t *trial) transcribe(pages []leaf, n int) (done, rest []tesseract.Line, err error) {
	strategy, err := lines.ParseStrategy(t.strategy)
	if err != nil {
		return nil, nil, err
	}
	var candidates []lines.Candidate
	for _, l := range pages {
		measures := noise.Measure(l.ocr, noise.MeasureInk(l.ocr, raster.NewScan(l.gray)))
		in := lines.Input{Page: l.ocr, Verdicts: assets.Noise(noise.Full).Predict(measures, nil).Verdicts, Reading: t.Lexicon.Read(l.ocr)}
		candidates = append(candidates, lines.Candidates(l.Name, in, assets.Lines().Estimate(in))...)
	}
	for _, c := range lines.Choose(candidates, nil, strategy, len(candidates), t.seed) {
		l := pages[slices.IndexFunc(pages, func(l leaf) bool { return l.Name == c.Page })]
		line := tesseract.NewLine(l.gray, page.Transcription{Rect: c.Rect}, l.Name)
		if len(done) == n {
			rest = append(rest, line)
		} else if i := slices.IndexFunc(l.truth, func(t page.Transcription) bool { return page.Overlap(t.Rect, c.Rect) >= 0.5 }); i >= 0 {
			line.Text = l.truth[i].Text
			done = append(done, line)
		}
	}
	if len(done) < n {
		return nil, nil, fmt.Errorf("the odd pages have only %d lines to transcribe", len(done))
	}
	// The store gives transcriptions in the order of the book.
	slices.SortStableFunc(done, func(a, b tesseract.Line) int {
		return cmp.Or(cmp.Compare(a.Page, b.Page), a.Box.Min.Y-b.Box.Min.Y)
	})
	return done, rest, nil
}
