package main

import (
	"context"
	"math"

	"catchword/assets"
	"catchword/engine/quality"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

// trainEstimate fits the model of improved pages. It sees them as they leave improve, after
// every choice among readings, so that picking the best of several cannot fool it.
func trainEstimate(ctx context.Context, pages []*trialPage) (*quality.Model, error) {
	const pagesOfFullWeight = 8
	var lessons []quality.Lesson
	var passages []quality.Passage
	for _, folder := range harness.GroupBy(pages, func(p *trialPage) string { return p.Folder }) {
		weight := min(math.Sqrt(pagesOfFullWeight/float64(len(folder))), 1)
		for _, p := range folder {
			for _, in := range []quality.Input{p.fresh.Input, p.fresh.withoutImage} {
				x := quality.Example{Input: in, Accuracy: p.fresh.accuracy, Weight: weight, Group: p.Book}
				bare := x
				bare.Reading, bare.Weight = nil, 0.3*weight
				lessons = append(lessons, quality.Lesson{Example: x}, quality.Lesson{Example: bare, Made: true})
			}
			for i, text := range truth.LineTexts(p.fresh.Page, p.transcribed) {
				if text != "" {
					passages = append(passages, quality.Passage{
						Misreading: quality.Misreading{OCR: p.fresh.Page.Lines[i].Text, Truth: text}, Group: p.Book,
					})
				}
			}
		}
	}
	return quality.Train(ctx, lessons, passages)
}

func forecastExamples(pages []*trialPage) []quality.ForecastExample {
	var examples []quality.ForecastExample
	for _, p := range pages {
		estimate := assets.Quality().Assess(p.old.Input).Accuracy
		examples = append(examples, quality.ForecastExample{
			Input: p.old.Input, Estimate: estimate, Reached: max(p.fresh.accuracy, p.old.accuracy),
		})
	}
	return examples
}
