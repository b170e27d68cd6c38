package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/tools/internal/harness"
)

// enoughLines is how many lines with a transcription a folder needs to take part.
const enoughLines = 85

var lineCounts = []int{5, 13, 40, enoughLines}

// errorSums add up how far some estimates are off.
type errorSums struct{ squares, covered, n float64 }

func (s *errorSums) add(a quality.Assessment, accuracy float64) {
	if !page.Known(a.Accuracy) {
		return
	}
	miss := a.Accuracy - accuracy
	s.squares += miss * miss
	s.n++
	if a.Low <= accuracy && accuracy <= a.High {
		s.covered++
	}
}

func (s errorSums) plus(o errorSums) errorSums {
	return errorSums{s.squares + o.squares, s.covered + o.covered, s.n + o.n}
}

func (s errorSums) rmse() float64 { return 100 * math.Sqrt(s.squares/s.n) }

// A change is what training did to the estimates of some folders.
type change struct {
	before, after errorSums
	kept          int     // folders
	mostAdded     float64 // points of RMSE, in any one folder
}

func (c *change) add(before, after errorSums, kept bool) {
	c.before, c.after, c.mostAdded = c.before.plus(before), c.after.plus(after), max(c.mostAdded, after.rmse()-before.rmse())
	if kept {
		c.kept++
	}
}

func (c change) cells() []string {
	return []string{
		fmt.Sprint(c.kept), harness.Fixed(c.before.rmse(), 2), harness.Fixed(c.after.rmse(), 2),
		harness.Percent(1 - c.after.rmse()/c.before.rmse()), harness.Fixed(c.mostAdded, 2), harness.Percent(c.after.covered / c.after.n),
	}
}

var changeHeads = []string{"folders changed", "RMSE before", "after", "lower by", "most added to a folder", "covered"}

// A curatedFolder is a folder with the lines that its queue can offer.
type curatedFolder struct {
	*trialFolder
	offered [][]lines.Candidate // by page
}

func curated(folders []*trialFolder) (all []curatedFolder) {
	for _, f := range folders {
		c, typed := curatedFolder{trialFolder: f}, 0
		for _, p := range f.pages {
			offered := lines.Candidates(p.Name, p.linesInput(), f.Lines.Estimate(p.linesInput()))
			c.offered = append(c.offered, offered)
			typed += len(slices.DeleteFunc(slices.Clone(offered), func(l lines.Candidate) bool { return p.Typed[l.Line] == "" }))
		}
		if typed >= enoughLines {
			all = append(all, c)
		}
	}
	return all
}

// answer returns the pages with the first n lines of the queue transcribed, as far as they are printed lines.
func (f curatedFolder) answer(strategy lines.Strategy, n int) (examples []lines.Example) {
	queue := lines.Choose(slices.Concat(f.offered...), nil, strategy, n, 1)
	for _, p := range f.pages {
		examples = append(examples, p.linesExample(func(line int) bool {
			return slices.ContainsFunc(queue, func(c lines.Choice) bool { return c.Page == p.Name && c.Line == line })
		}))
	}
	return examples
}

// recalibrate trains on some pages, and adds the errors of those that tested admits.
func (f curatedFolder) recalibrate(to *change, known []quality.Transcribed, e quality.Evidence, tested func(page int) bool) {
	r := f.Pages.Recalibrate(known)
	var before, after errorSums
	for i, p := range f.pages {
		if tested(i) {
			before.add(f.Pages.Assess(p.Inputs[e]), p.Accuracy)
			after.add(f.Pages.With(r.Calibration).Assess(p.Inputs[e]), p.Accuracy)
		}
	}
	to.add(before, after, r.Kept)
}

func afterLines(folders []curatedFolder, e quality.Evidence, strategy lines.Strategy, n int) (c change) {
	for _, f := range folders {
		var known []quality.Transcribed
		for i, x := range f.answer(strategy, n) {
			if slices.ContainsFunc(x.Accuracy, page.Known) {
				known = append(known, quality.Transcribed{Input: f.pages[i].Inputs[e], Lines: f.offered[i], LineAccuracy: x.Accuracy})
			}
		}
		f.recalibrate(&c, known, e, func(int) bool { return true })
	}
	return c
}

// afterPages transcribes n whole pages from the middle of each folder.
func afterPages(folders []curatedFolder, n int, othersOnly bool) (c change) {
	for _, f := range folders {
		if len(f.pages) <= n {
			continue
		}
		first := (len(f.pages) - n) / 2
		var known []quality.Transcribed
		for _, p := range f.pages[first : first+n] {
			known = append(known, quality.Transcribed{Input: p.Inputs[quality.All], Whole: true, Accuracy: p.Accuracy})
		}
		f.recalibrate(&c, known, quality.All, func(i int) bool { return !othersOnly || i < first || i >= first+n })
	}
	return c
}

// lineEstimates is the trial for the line model, on the lines that were not transcribed.
func lineEstimates(ctx context.Context, folders []curatedFolder, n int) (c change, err error) {
	for _, f := range folders {
		given := f.answer(lines.Mixed, n)
		r, err := lines.Retrain(ctx, f.Lines, f.Lines, slices.DeleteFunc(slices.Clone(given), func(x lines.Example) bool {
			return !slices.ContainsFunc(x.Accuracy, page.Known)
		}))
		if err != nil {
			return c, err
		}
		var before, after errorSums
		for i, p := range f.pages {
			was, is := f.Lines.Estimate(p.linesInput()), r.Model.Estimate(p.linesInput())
			for line, accuracy := range p.linesExample(func(int) bool { return true }).Accuracy {
				if page.Known(accuracy) && !page.Known(given[i].Accuracy[line]) {
					before.add(quality.Assessment{Accuracy: was[line]}, accuracy)
					after.add(quality.Assessment{Accuracy: is[line]}, accuracy)
				}
			}
		}
		if before.n > 0 {
			c.add(before, after, r.Kept)
		}
	}
	return c, nil
}

// reportRetraining plays a curator who transcribes and retrains, in each folder with models that have not seen its book.
func reportRetraining(ctx context.Context, run harness.Run) error {
	ofCorpus, ofBooks, err := trialFolders(ctx, run)
	if err != nil {
		return err
	}
	folders, books := curated(ofCorpus), curated(ofBooks)
	pages := harness.NewTable(fmt.Sprintf("Page estimates in %d folders of the corpus", len(folders)),
		append([]string{"transcribed"}, changeHeads...)...)
	for _, strategy := range lines.Strategies() {
		for _, n := range lineCounts {
			pages.Row(fmt.Sprintf("%d lines, `%v`", n, strategy), afterLines(folders, quality.All, strategy, n).cells())
		}
	}
	lastFold := slices.DeleteFunc(slices.Clone(folders), func(f curatedFolder) bool { return f.pages[0].Fold != 2 })
	pages.Row("85 lines, `mixed`, fold 2 only", afterLines(lastFold, quality.All, lines.Mixed, enoughLines).cells())
	pages.Row("85 lines, `mixed`, without the images", afterLines(folders, quality.OCR, lines.Mixed, enoughLines).cells())
	pages.Row("85 lines, `mixed`, six runs of other engines", afterLines(books, quality.All, lines.Mixed, enoughLines).cells())
	for _, n := range []int{1, 3} {
		pages.Row(fmt.Sprintf("%d whole pages", n), afterPages(folders, n, false).cells())
		pages.Row(fmt.Sprintf("%d whole pages, the others only", n), afterPages(folders, n, true).cells())
		pages.Row(fmt.Sprintf("%d whole pages of other engines, the others only", n), afterPages(books, n, true).cells())
	}
	ofLines := harness.NewTable("Line estimates, on the lines that were not transcribed",
		append([]string{"transcribed"}, changeHeads[:5]...)...)
	for _, n := range lineCounts {
		c, err := lineEstimates(ctx, folders, n)
		if err != nil {
			return err
		}
		ofLines.Row(fmt.Sprintf("%d lines, `mixed`", n), c.cells()[:5])
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels(), CacheDir: string(run.Cache)})
	if err != nil {
		return err
	}
	return errors.Join(pages.Print(run.Out), ofLines.Print(run.Out), gainTrial(books, words).Print(run.Out))
}
