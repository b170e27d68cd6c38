// Package evaluate measures each method against the labels and transcriptions in a store,
// and OCR files against files of truth.
package evaluate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/train"
	"catchword/assets"
	"catchword/engine/files"
	"catchword/engine/learn"
	"catchword/engine/noise"
	"catchword/engine/page"
)

// An Evaluator evaluates on one collection.
type Evaluator struct {
	Files     *input.Files
	Predictor *assess.Predictor
	Trainer   *train.Trainer
}

// An Evaluation holds each method against what is in the store.
type Evaluation struct {
	Tasks  []Task
	Failed []job.Failure
}

// A Task is one question, and how well each method answers it.
type Task struct {
	Name, About string
	Figures     []Figure
}

// A Figure is one measure of one method.
type Figure struct {
	Method, Measure string
	Value           float64
	Count           bool // the value is a whole number
}

func (t *Task) add(method, measure string, value float64) {
	t.Figures = append(t.Figures, Figure{method, measure, value, false})
}

func (t *Task) count(method, measure string, n int) {
	t.Figures = append(t.Figures, Figure{method, measure, float64(n), true})
}

// Evaluate measures each method against the store's labels and transcriptions.
// Folds keep apart the books that the CSV file groupsFile names, else folders,
// and in a single book pages.
func (v *Evaluator) Evaluate(ctx context.Context, groupsFile string, progress job.Progress) (e Evaluation, err error) {
	books, err := v.readGroups(ctx, groupsFile)
	if err != nil {
		return e, err
	}
	var pages []*assess.Result
	pages, e.Failed, err = v.Trainer.EnteredPages(ctx, models.Full, progress)
	if err != nil {
		return e, err
	}
	g := groupPages(pages, books)
	noiseTasks, verdicts, err := evaluateNoise(ctx, pages, g, progress)
	if err != nil {
		return e, err
	}
	job.Report(progress, "Comparing with transcriptions", 0, 0)
	var transcribed []train.KnownPage
	for k := range job.InOrder(ctx, v.Files.Workers(), slices.Values(pages), train.Known) {
		if k.Err == nil && (k.Lines > 0 || k.Whole() && k.HasOCR) {
			transcribed = append(transcribed, k)
		}
	}
	whole := slices.DeleteFunc(slices.Clone(transcribed), func(k train.KnownPage) bool { return !k.Whole() })
	e.Tasks = slices.Concat(noiseTasks, []Task{
		v.evaluateCleaning(ctx, whole, verdicts), evaluateLines(ctx, transcribed, g),
	}, v.evaluateBlocks(ctx, transcribed, g), v.evaluatePages(ctx, whole, g, progress))
	e.Tasks = slices.DeleteFunc(e.Tasks, func(t Task) bool { return len(t.Figures) == 0 })
	if len(e.Tasks) == 0 && ctx.Err() == nil {
		return e, errors.New("there is nothing to evaluate against yet: import or make some labels or transcriptions first")
	}
	return e, ctx.Err()
}

func (v *Evaluator) readGroups(ctx context.Context, path string) (map[string]string, error) {
	if path == "" {
		return nil, nil
	}
	table, err := files.ReadTable(path, "page", "book")
	if err != nil {
		return nil, err
	}
	books, pages := map[string]string{}, input.NewResolver(ctx, v.Files.Folder)
	for _, row := range table {
		name, _ := pages.Find(row.Get("page"))
		book := strings.TrimSpace(row.Get("book"))
		if other, ok := books[name]; book == "" || ok && other != book {
			return nil, fmt.Errorf("%s: row %d: page %s needs exactly one book", path, row.Line, name)
		}
		books[name] = book
	}
	return books, nil
}

// A grouping says which pages no fold may part.
type grouping struct {
	of   func(page string) string
	kind string // what a group is
}

func groupPages(pages []*assess.Result, books map[string]string) grouping {
	g := grouping{kind: "folder", of: func(name string) string {
		if book, ok := books[name]; ok {
			return book
		}
		return input.BookOf(name)
	}}
	if books != nil {
		g.kind = "book"
	}
	if !slices.ContainsFunc(pages, func(p *assess.Result) bool { return g.of(p.Name) != g.of(pages[0].Name) }) {
		return grouping{func(name string) string { return name }, "page"}
	}
	return g
}

// fromScratch is the fewest labels on which a model is trained from nothing.
const fromScratch = 500

// byMethod holds verdicts by method and then by page name.
type byMethod map[string]map[string][]page.Verdict

// evaluateNoise judges the shipped models and, given enough labels, the
// methods trained from scratch. It returns the verdicts of the latter, if any.
func evaluateNoise(ctx context.Context, pages []*assess.Result, g grouping, progress job.Progress) ([]Task, byMethod, error) {
	labelled := slices.DeleteFunc(slices.Clone(pages), func(p *assess.Result) bool { return !p.HasLabels() })
	examples, labels := train.NoiseExamples(labelled, g.of)
	if labels == 0 {
		return nil, nil, nil
	}
	on := fmt.Sprintf("Text or noise, on %s of %s", job.Count(labels, "label", "labels"), job.Count(len(examples), "page", "pages"))
	asShipped := Task{Name: "noise_shipped", About: on + ", by the shipped models"}
	for _, method := range []string{"rules", models.Paper, models.Full} {
		var table learn.Confusion
		for _, x := range examples {
			for box, label := range shippedLabels(method, x.Measures) {
				if x.Labels[box] != page.Unlabelled {
					table.Add(label == page.Noise, x.Labels[box] == page.Noise)
				}
			}
		}
		asShipped.addConfusion(method, table)
	}
	if labels < fromScratch {
		return []Task{asShipped}, nil, nil
	}
	crossed := Task{Name: "noise", About: on + ", trained from scratch and cross-validated by " + g.kind}
	verdicts := byMethod{}
	for _, method := range []string{models.Paper, models.Full} {
		r, err := noise.CrossValidate(ctx, method, examples, progress.Of("Cross-validating "+method))
		if errors.Is(err, noise.ErrOneClass) || errors.Is(err, noise.ErrOneGroup) {
			return []Task{asShipped}, nil, nil
		} else if err != nil {
			return nil, nil, err
		}
		if method == models.Paper {
			crossed.addConfusion("rules", r.Rules)
		}
		crossed.addConfusion(method, r.Model)
		crossed.add(method, "settled_in_3_rounds", r.Settled)
		crossed.add(method, "calibration_error", r.Calibration)
		verdicts[method] = map[string][]page.Verdict{}
		for i, p := range labelled {
			verdicts[method][p.Name] = r.Verdicts[i]
		}
	}
	return []Task{crossed, asShipped}, verdicts, nil
}

func shippedLabels(method string, m *noise.Measures) []page.Label {
	if method == "rules" {
		return assets.Noise(models.Paper).Rules(m)
	}
	var labels []page.Label
	for _, v := range assets.Noise(method).Predict(m, nil).Verdicts {
		labels = append(labels, v.Label)
	}
	return labels
}

func (t *Task) addConfusion(method string, noise learn.Confusion) {
	for _, side := range []struct {
		class string
		learn.Confusion
	}{{"text", noise.Swap()}, {"noise", noise}} {
		t.add(method, side.class+"_precision", side.Precision())
		t.add(method, side.class+"_recall", side.Recall())
		t.add(method, side.class+"_f1", side.F1())
	}
}
