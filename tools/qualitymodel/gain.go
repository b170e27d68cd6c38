package main

import (
	"fmt"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
	"catchword/tools/internal/harness"
)

// gainTrial learns the gain from each run of a whole book to each other run, from the queue's lines.
// Before training, no gain is expected.
func gainTrial(runs []curatedFolder, words *lexicon.Set) *harness.Table {
	table := harness.NewTable("The gain of a rerun, for each pair of runs of a whole book",
		append([]string{"transcribed"}, changeHeads[:5]...)...)
	changes := make([]change, len(lineCounts))
	for _, from := range runs {
		var blocks [][]rerun.Block
		for _, p := range from.pages {
			blocks = append(blocks, rerun.Measure(p.Inputs[quality.All].Page, words, 0))
		}
		for _, to := range runs {
			if to.name == from.name || to.pages[0].Book != from.pages[0].Book {
				continue
			}
			for k, n := range lineCounts {
				learnGain(&changes[k], from, to, blocks, n)
			}
		}
	}
	for k, n := range lineCounts {
		table.Row(fmt.Sprintf("%d lines, `mixed`", n), changes[k].cells()[:5])
	}
	return table
}

func learnGain(c *change, from, to curatedFolder, blocks [][]rerun.Block, n int) {
	var examples []rerun.GainExample
	for i, x := range from.answer(lines.Mixed, n) {
		var typed []page.Transcription
		for line, text := range x.Truth {
			if text != "" {
				typed = append(typed, page.Transcription{Rect: x.Page.Lines[line].Rect, Text: text})
			}
		}
		if slices.ContainsFunc(x.Accuracy, page.Known) {
			examples = append(examples, rerun.GainExamples(x.Page, to.pages[i].Inputs[quality.All].Page, blocks[i], typed)...)
		}
	}
	r := rerun.Retrain(nil, examples)
	var before, after errorSums
	for i, p := range from.pages {
		gained, expected := to.pages[i].Accuracy-p.Accuracy, 0.0
		if r.Gain != nil && page.Known(r.Gain.Page(blocks[i])) {
			expected = r.Gain.Page(blocks[i])
		}
		before.add(quality.Assessment{}, gained)
		after.add(quality.Assessment{Accuracy: expected}, gained)
	}
	c.add(before, after, r.Kept)
}
