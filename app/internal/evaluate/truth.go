package evaluate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/place"
	"catchword/app/internal/train"
	"catchword/assets"
	"catchword/engine/format"
	"catchword/engine/learn"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/labels"
)

// fullText is the whole page's transcription, in the OCR's reading order. A line
// that the OCR missed follows the one above it.
func fullText(k train.KnownPage) string {
	if k.Entered.Text != "" {
		return k.Entered.Text
	}
	type placed struct {
		after int
		text  string
	}
	var lines []placed
	after := -1
	for i, t := range k.Truths {
		if line := slices.Index(k.TruthOf, i); line >= 0 {
			after = line
		}
		if t.State == labels.Done {
			lines = append(lines, placed{after, t.Text})
		}
	}
	slices.SortStableFunc(lines, func(a, b placed) int { return cmp.Compare(a.after, b.after) })
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.text + "\n")
	}
	return text.String()
}

// scoreWithout scores a page that is transcribed in full, less some boxes.
func scoreWithout(k train.KnownPage, drop []bool) (errors int, jaroWinkler float64) {
	kept := format.Edit{Drop: drop}.Apply(k.OCR)
	r := score.Compare(place.Tidy(fullText(k)), place.Tidy(kept.Text()), score.Corpus)
	if k.Entered.Complete {
		r.Errors, _ = truth.Errors(k.OCR, k.Transcriptions(), drop)
	}
	return r.Errors, r.JaroWinkler
}

// evaluateCleaning counts the pages that dropping their noise makes better and
// worse (Gupta et al., section 4.3).
func (v *Evaluator) evaluateCleaning(ctx context.Context, pages []train.KnownPage, crossed byMethod) Task {
	t := Task{
		Name: "cleaning", About: fmt.Sprintf("Cleaning, on %s transcribed in full: shares of those that it changes",
			job.Count(len(pages), "page", "pages")),
	}
	if len(pages) == 0 {
		return t
	}
	for _, method := range []string{models.Paper, models.Full} {
		var changed, fewer, more, closer, further float64
		for change := range job.InOrder(ctx, v.Files.Workers(), slices.Values(pages), func(k train.KnownPage) []float64 {
			verdicts, ok := crossed[method][k.Name]
			if !ok {
				verdicts = assets.Noise(method).Predict(k.Measured.Boxes, nil).Verdicts
			}
			drop := noise.Removable(verdicts)
			if !slices.Contains(drop, true) {
				return nil
			}
			errorsBefore, before := scoreWithout(k, nil)
			errorsAfter, after := scoreWithout(k, drop)
			return []float64{float64(errorsAfter - errorsBefore), after - before}
		}) {
			if change != nil {
				changed++
				fewer, more = fewer+one(change[0] < 0), more+one(change[0] > 0)
				closer, further = closer+one(change[1] > 0), further+one(change[1] < 0)
			}
		}
		t.count(method, "pages_changed", int(changed))
		t.add(method, "character_error_better", fewer/changed)
		t.add(method, "character_error_worse", more/changed)
		t.add(method, "jaro_winkler_better", closer/changed)
		t.add(method, "jaro_winkler_worse", further/changed)
	}
	return t
}

func one(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// evaluatePages sets the joint estimates beside each paper's own method.
func (v *Evaluator) evaluatePages(ctx context.Context, pages []train.KnownPage, g grouping, progress job.Progress) []Task {
	var examples []quality.Example
	for x := range job.InOrder(ctx, v.Files.Workers(), slices.Values(pages), func(k train.KnownPage) quality.Example {
		x := quality.Example{Input: k.QualityInput(), Accuracy: k.TrueAccuracy, Group: g.of(k.Name)}
		_, x.JaroWinkler = scoreWithout(k, nil)
		if x.Evidence == quality.All && !page.Known(x.Allographs) {
			x.Allographs = v.Predictor.Measurer.MeasureWith(*k.Parsed, quality.Image).OfScan.Allographs
		}
		return x
	}) {
		examples = append(examples, x)
		job.Report(progress, "Matching allographs", len(examples), len(pages))
	}
	if len(examples) == 0 {
		return nil
	}
	r := quality.Evaluate(ctx, assets.Quality(), examples)
	on := job.Count(r.Pages, "page", "pages")
	joint := Task{
		Name: "page_accuracy", About: "Page accuracy, on " + on + ", by the shipped estimates; recalibrated is cross-validated by " + g.kind,
	}
	papers := Task{Name: "page_accuracy", About: "Page accuracy by each paper's own figure, on the same pages"}
	for _, m := range r.Methods {
		t, name := &papers, m.Name
		if m.Joint != "" {
			t, name = &joint, m.Joint
		}
		t.addErrors(name, m)
	}
	gupta := Task{Name: "noise_share", About: "Noise share against Jaro-Winkler similarity to the truth"}
	gupta.add(models.Full, "correlation", r.NoiseAgainstJaroWinkler)
	return []Task{joint, papers, blandoTask(r.Blando), gupta}
}

func (t *Task) addErrors(name string, m quality.Method) {
	t.count(name, "pages", m.Pages)
	t.add(name, "rmse", m.RMSE)
	t.add(name, "mean_miss", m.MeanMiss)
	t.add(name, "bias", m.Bias)
	t.add(name, "correlation", m.Correlation)
	t.add(name, "spearman", m.Spearman)
	if page.Known(m.Coverage) {
		t.add(name, "interval_coverage", m.Coverage)
		t.add(name, "interval_width", m.Width)
	}
	for _, b := range m.Bands {
		t.add(name, fmt.Sprintf("rmse_%.0f_to_%.0f", 100*b.From, 100*b.To), b.RMSE)
	}
}

func blandoTask(r quality.BlandoReport) Task {
	t := Task{
		Name: "good_or_poor", About: "Good or poor at 90% accuracy: Blando's rules, and reject markers at their best threshold for each weight",
	}
	if r.Rules.Total() == 0 {
		return t
	}
	table := func(method string, c learn.Confusion) {
		t.count(method, "good_called_good", c.TN)
		t.count(method, "good_called_poor", c.FP)
		t.count(method, "poor_called_good", c.FN)
		t.count(method, "poor_called_poor", c.TP)
	}
	table("blando", r.Rules)
	t.count("blando", "too_little_print", r.TooLittlePrint)
	for _, cost := range r.Costs {
		reject, measure := fmt.Sprintf("reject_%d", cost.Weight), fmt.Sprintf("cost_at_weight_%d", cost.Weight)
		t.count("blando", measure, cost.Rules)
		table(reject, cost.Table)
		t.count(reject, measure, cost.Reject)
		t.add(reject, "threshold", cost.Threshold)
	}
	return t
}
