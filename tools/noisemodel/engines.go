package main

import (
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/score"
)

// An engineResult says how a model fares on one engine's OCR of the whole books. These
// have no labels, but a long word that is also in the page's truth is surely text.
type engineResult struct {
	run          string
	pages        int
	boxes, noise int
	sure, lost   int // boxes that are surely text, and those of them called noise
	cleaning
}

func readBooks(shared string, model *noise.Model) ([]engineResult, error) {
	pages, err := corpus.Books(shared)
	if err != nil {
		return nil, err
	}
	var readings []engineResult
	for _, b := range pages {
		if b.OCR == "" {
			continue
		}
		at := slices.IndexFunc(readings, func(r engineResult) bool { return r.run == b.Run })
		if at < 0 {
			at, readings = len(readings), append(readings, engineResult{run: b.Run})
		}
		if err := readings[at].add(b, model); err != nil {
			return nil, err
		}
	}
	return readings, nil
}

func (r *engineResult) add(b corpus.BookPage, model *noise.Model) error {
	read, _, err := format.ReadFile(b.OCR)
	if err != nil {
		return err
	}
	scan, err := raster.ReadScan(b.Image, 0)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(b.Truth)
	if err != nil {
		return err
	}
	p, text := format.Fit(read[0], scan.Width, scan.Height, 0), score.Corpus.Apply(string(data))
	verdicts := model.Predict(noise.Measure(p, noise.MeasureInk(p, scan)), nil).Verdicts
	r.pages++
	for i, v := range verdicts {
		sure := slices.ContainsFunc(strings.Fields(score.Corpus.Apply(p.Boxes[i].Text)), func(word string) bool {
			return utf8.RuneCountInString(word) >= 4 && strings.Contains(text, word)
		})
		r.boxes, r.noise = r.boxes+1, r.noise+one(v.Label == page.Noise)
		r.sure, r.lost = r.sure+one(sure), r.lost+one(sure && v.Label == page.Noise)
	}
	if drop := noise.Removable(verdicts); slices.Contains(drop, true) {
		before, after := compare(text, p, nil), compare(text, p, drop)
		r.changed++
		r.characters.add(float64(before.Errors - after.Errors))
		r.jaroWinkler.add(after.JaroWinkler - before.JaroWinkler)
	}
	return nil
}

func one(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
