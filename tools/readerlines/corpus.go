package main

import (
	"context"
	"slices"

	"catchword/assets/corpus"
	"catchword/engine/layout"
	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/internal/linescale"
	"catchword/tools/internal/found"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/lineset"
	"catchword/tools/internal/sources"
)

// corpusLines cuts the corpus's lines as the line finder does.
func corpusLines(ctx context.Context, shared string) ([]lineset.Line, error) {
	pages, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	byPage, err := harness.Map(ctx, pages, cutFound)
	if err != nil {
		return nil, err
	}
	var all []lineset.Line
	for _, group := range harness.GroupBy(indices(len(pages)), func(i int) string { return pages[i].Book }) {
		var lines []lineset.Line
		for _, i := range group {
			lines = append(lines, byPage[i]...)
		}
		e := pages[group[0]]
		markUnsure(lines, sources.Habits{ShortS: e.Year > 0 && e.Year < 1600, Blackletter: e.Script != "antiqua"})
		all = append(all, lines...)
	}
	return all, nil
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// cutFound returns the found lines that are exactly one transcribed line, and those that lie on none.
// The other transcribed lines are cut along their own outlines.
func cutFound(e corpus.Entry) ([]lineset.Line, error) {
	truths, err := found.TrueLines(e)
	if err != nil {
		return nil, err
	}
	_, sheet, err := found.Prepare(e.Image)
	if err != nil {
		return nil, err
	}
	var lines []lineset.Line
	add := func(t page.Transcription, kind string) {
		if cut := linecut.Cut(sheet.Image.Gray, t); cut != nil {
			text := asPrinted(t.Text, sources.Habits{})
			lines = append(lines, lineset.Line{Book: e.Book, Kind: kind, HeldOut: e.Fold == sources.HeldOutFold, Text: text, Ink: linescale.Scale(cut.Image, lineset.Height)})
		}
	}
	kind := lineset.Scan
	if e.Film {
		kind = lineset.Film
	}
	var own []layout.Line
	for _, block := range sheet.Blocks {
		own = append(own, block.Lines...)
	}
	onScan := found.Lines(sheet)
	matches := found.SoleMatches(truths, onScan)
	for i, match := range matches {
		t := page.Transcription{Rect: own[i].Rect, Outline: own[i].Outline, Baseline: own[i].Baseline}
		switch {
		case match >= 0:
			t.Text = truths[match].Text
			add(t, kind)
		case onScan[i].Doubtful && !touchesAny(onScan[i], truths):
			add(t, lineset.Dirt)
		}
	}
	for i, t := range truths {
		if !slices.Contains(matches, i) && e.Fold != sources.HeldOutFold {
			add(t.Transformed(sheet.Image.ToScan.Inverse()), kind)
		}
	}
	return lines, nil
}

func touchesAny(l found.Line, truths []page.Transcription) bool {
	box := page.Enclosing(l.Outline)
	return slices.ContainsFunc(truths, func(t page.Transcription) bool { return t.Rect.Overlaps(box) })
}
