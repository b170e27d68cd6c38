package main

import (
	"catchword/assets/corpus"
	"catchword/engine/layout"
	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/tools/internal/found"
)

// cutFound cuts a page's lines as improve does, from the repaired scan. It keeps
// those that are exactly one transcribed line, and gives them its text.
func cutFound(e corpus.Entry) ([]line, error) {
	truths, err := found.TrueLines(e)
	if err != nil {
		return nil, err
	}
	_, sheet, err := found.Prepare(e.Image)
	if err != nil {
		return nil, err
	}
	var own []layout.Line
	for _, block := range sheet.Blocks {
		own = append(own, block.Lines...)
	}
	var lines []line
	for i, t := range found.SoleMatches(truths, found.Lines(sheet)) {
		if t < 0 {
			continue
		}
		cut := linecut.Cut(sheet.Image.Gray, page.Transcription{Rect: own[i].Rect, Outline: own[i].Outline, Baseline: own[i].Baseline})
		if cut != nil {
			l := newLine(e, cut.Image, cut.Image.Rect, truths[t].Text)
			l.Found = true
			lines = append(lines, l)
		}
	}
	return lines, nil
}
