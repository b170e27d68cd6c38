package evaluate

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/train"
	"catchword/assets"
	"catchword/engine/learn"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/rerun"
)

const (
	evaluationFolds = 3
	shortestRanked  = 15 // characters; one error swings a shorter line's accuracy too far
	fewestRanked    = 60 // lines in a folder, for its ranking to count on its own
)

// evaluateLines says how well each figure ranks lines by their true accuracy.
func evaluateLines(ctx context.Context, pages []train.KnownPage, g grouping) Task {
	retrained := retrainedByFold(ctx, pages, g)
	methods := []string{"confidence", "lexicality", "shipped", "retrained"}
	byFolder := map[string][][]float64{} // for each line, its accuracy and then each method's figure
	ranked := 0
	for i, k := range pages {
		folder, estimates := input.BookOf(k.Name), retrained[i].Estimate(k.LinesInput())
		for line, accuracy := range k.TrueLineAccuracy {
			if page.Known(accuracy) && utf8.RuneCountInString(k.LineTruth[line]) >= shortestRanked {
				figures := []float64{accuracy, k.OCR.Lines[line].Confidence, k.LineLexicality(line), k.LineEstimates()[line], estimates[line]}
				byFolder[folder], ranked = append(byFolder[folder], figures), ranked+1
			}
		}
	}
	var all [][]float64
	var folders [][][]float64
	for _, name := range slices.Sorted(maps.Keys(byFolder)) {
		all = append(all, byFolder[name]...)
		if len(byFolder[name]) >= fewestRanked {
			folders = append(folders, byFolder[name])
		}
	}
	if len(folders) == 0 {
		folders = append(folders, all)
	}
	t := Task{
		Name: "line_ranking", About: fmt.Sprintf("Ranking of %s by accuracy, within each folder; retrained is cross-validated by %s",
			job.Count(ranked, "line", "lines"), g.kind),
	}
	for m := 0; m < len(methods) && ranked > 0; m++ {
		t.add(methods[m], "spearman", meanSpearman(folders, m+1))
	}
	return t
}

// retrainedByFold gives each page the line model as Retrain would make it from
// the other folds.
func retrainedByFold(ctx context.Context, pages []train.KnownPage, g grouping) []*lines.Model {
	groups := make([]string, len(pages))
	for i, k := range pages {
		groups[i] = g.of(k.Name)
	}
	folds := learn.Folds(groups, evaluationFolds)
	models := slices.Repeat([]*lines.Model{assets.Lines()}, len(pages))
	for fold := range evaluationFolds {
		var others []lines.Example
		for i, k := range pages {
			if folds[i] != fold {
				others = append(others, k.LinesExample(groups[i]))
			}
		}
		model, err := assets.Lines().Adapt(ctx, others)
		for i := range pages {
			if folds[i] == fold && err == nil {
				models[i] = model
			}
		}
	}
	return models
}

func meanSpearman(folders [][][]float64, column int) float64 {
	var sum, n float64
	for _, folder := range folders {
		var figures, accuracies []float64
		for _, line := range folder {
			if page.Known(line[column]) {
				figures, accuracies = append(figures, line[column]), append(accuracies, line[0])
			}
		}
		if r := learn.Spearman(figures, accuracies); page.Known(r) {
			sum, n = sum+r, n+1
		}
	}
	return sum / n
}

// evaluateBlocks judges Schneider's classifiers, and the gain of a rerun.
func (v *Evaluator) evaluateBlocks(ctx context.Context, pages []train.KnownPage, g grouping) []Task {
	threshold := v.Predictor.Settings.Threshold
	var examples []rerun.Example
	var transcribed []*assess.Result
	var asShipped learn.Confusion
	for _, k := range pages {
		accuracies := rerun.TranscribedAccuracy
		if k.Entered.Complete {
			accuracies = rerun.BlockAccuracy
		}
		for i, accuracy := range accuracies(k.OCR, k.Transcriptions()) {
			if b := k.BlockMeasures()[i]; page.Known(accuracy) {
				examples = append(examples, rerun.Example{Block: b, Accuracy: accuracy, Group: g.of(k.Name)})
				asShipped.Add(!assets.Blocks().Sufficient(b, threshold), accuracy < threshold)
			}
		}
		transcribed = append(transcribed, k.Result)
	}
	if len(examples) == 0 {
		return nil
	}
	blocks := Task{
		Name: "block_sufficient", About: fmt.Sprintf("Finding blocks under %.0f%% accuracy, among %d; all but shipped are "+
			"cross-validated by %s", 100*threshold, len(examples), g.kind),
	}
	add := func(method string, table learn.Confusion) {
		blocks.add(method, "f1", table.F1())
		blocks.add(method, "kappa", table.Kappa())
	}
	if e, err := rerun.EvaluateClassifiers(ctx, examples, threshold); err == nil { // else there are too few
		add("knn", e.KNN)
		add("network", e.Network)
		add("full", e.Classifier)
	}
	add("shipped", asShipped)
	gain, run := v.Trainer.LearnGain(ctx, transcribed)
	if gain == nil {
		return []Task{blocks}
	}
	gains := Task{
		Name: "rerun_gain", About: fmt.Sprintf("Gain of a rerun like %s, each block predicted from the others, at a cut-off of 0", run),
	}
	r := gain.Ratios(0)
	gains.add("knn", "weighted_mean_miss", gain.Miss())
	gains.add("knn", "rerun", r.Candidates)
	gains.add("knn", "harmed", r.Harmed)
	gains.add("knn", "missed", r.Missed)
	return []Task{blocks, gains}
}
