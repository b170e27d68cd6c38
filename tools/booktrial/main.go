// Booktrial plays a curator from start to end: improve a book's odd pages, transcribe lines from the
// queue, tune, and improve the even pages. Its books are among those that the built-in reader has
// not seen. It prints a table of docs/methods/improve.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

var (
	books    = flag.String("books", "glauanno,bpt6k822192,bpt6k70526g,canitrac", "folders of the corpus")
	pages    = flag.Int("pages", 4, "the most odd pages, and even ones, that are used")
	lines    = flag.Int("lines", 60, "lines to transcribe")
	others   = flag.Bool("others", false, "only improve the books that other people transcribed, with the shipped models")
	strategy = flag.String("strategy", "mixed", "how the queue chooses")
)

func main() { harness.Main(run) }

func run(ctx context.Context, r harness.Run) error {
	if *others {
		return tryOthers(ctx, r)
	}
	entries, err := corpus.Pages(r.Shared)
	if err != nil {
		return err
	}
	table := harness.NewTable("Mean accuracy of whole even pages", "book", "pages", "lines typed", "as it was", "improved",
		"tuned and improved")
	for book := range strings.SplitSeq(*books, ",") {
		var odd, even []corpus.Entry
		for i, e := range slices.DeleteFunc(slices.Clone(entries), func(e corpus.Entry) bool { return e.Folder != book }) {
			if i%2 == 0 && len(odd) < *pages {
				odd = append(odd, e)
			} else if i%2 == 1 && len(even) < *pages {
				even = append(even, e)
			}
		}
		if len(even) == 0 {
			return fmt.Errorf("the corpus has no folder %q with two pages", book)
		}
		row, err := harness.Cached(r.Cache, "book trial", fmt.Sprint(book, *pages, *lines, *strategy), func() ([]string, error) {
			return tryBook(ctx, odd, even)
		})
		if err != nil {
			return err
		}
		table.Row(book, row)
	}
	return table.Print(r.Out)
}

func tryBook(ctx context.Context, odd, even []corpus.Entry) (row []string, err error) {
	scratch, err := os.MkdirTemp("", "booktrial")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // it holds nothing of value
	start, tuned := app.BuiltinModel, filepath.Join(scratch, "tuned.reader")
	var typed int
	err = withImproved(ctx, filepath.Join(scratch, "odd"), odd, start, func(c *app.Collection) error {
		typed, err = transcribe(ctx, c, odd)
		if err == nil {
			_, err = c.Tune(ctx, app.TuneOptions{From: start, Output: tuned}, nil)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var old float64
	for _, e := range even {
		old += e.Accuracy / float64(len(even))
	}
	row = []string{fmt.Sprint(len(even)), fmt.Sprint(typed), harness.Percent(old)}
	for i, model := range []string{start, tuned} {
		err := withImproved(ctx, filepath.Join(scratch, fmt.Sprint("even", i)), even, model, func(c *app.Collection) error {
			accuracy, err := meanAccuracy(ctx, c, even)
			row = append(row, harness.Percent(accuracy))
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return row, nil
}

// withImproved makes a collection of some pages, improves them with a model, and hands it to use.
func withImproved(ctx context.Context, dir string, entries []corpus.Entry, model string, use func(*app.Collection) error) error {
	errs := []error{os.Mkdir(dir, 0o700)}
	for _, e := range entries {
		for _, file := range []string{e.Image, e.OCR} {
			errs = append(errs, os.Symlink(file, filepath.Join(dir, filepath.Base(file))))
		}
	}
	c, err := app.Open(ctx, dir, app.Options{Write: true})
	if err != nil {
		return errors.Join(append(errs, err)...)
	}
	err = c.Improve(ctx, app.ImproveOptions{Model: model}, func(i app.Improvement) { errs = append(errs, i.Err) }, nil)
	if err := errors.Join(append(errs, err)...); err != nil {
		return errors.Join(err, c.Close())
	}
	return errors.Join(use(c), c.Close())
}

// transcribe types the corpus's text for the queue's lines, and passes over those that have none.
func transcribe(ctx context.Context, c *app.Collection, entries []corpus.Entry) (typed int, err error) {
	order, err := app.ParseStrategy(*strategy)
	if err := errors.Join(err, c.SurveyNow(ctx, nil)); err != nil {
		return 0, err
	}
	queue, err := c.LineQueue(order, 2**lines, 1)
	for _, l := range queue {
		e := entries[slices.IndexFunc(entries, func(e corpus.Entry) bool { return filepath.Base(e.Name) == l.Page })]
		printed, errTruth := e.Transcriptions()
		p, errPage := c.Page(ctx, l.Page)
		if err := errors.Join(errTruth, errPage); err != nil {
			return typed, err
		}
		if text := truth.LineTexts(p.OCR, printed)[l.Line]; text != "" && typed < *lines {
			typed++
			if _, err := c.Transcribe(p, l.Line, image.Rectangle{}, text); err != nil {
				return typed, err
			}
		}
	}
	return typed, err
}

func meanAccuracy(ctx context.Context, c *app.Collection, entries []corpus.Entry) (mean float64, err error) {
	for _, e := range entries {
		printed, errTruth := e.Transcriptions()
		p, errPage := c.Page(ctx, filepath.Base(e.Name))
		if err := errors.Join(errTruth, errPage); err != nil {
			return 0, err
		}
		mean += score.Accuracy(truth.Errors(p.OCR, printed, nil)) / float64(len(entries))
	}
	return mean, nil
}
