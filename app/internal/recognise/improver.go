package recognise

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/internal/paths"
)

// An Improver improves the pages of one collection.
type Improver struct {
	Files     *input.Files
	Predictor *assess.Predictor
	Readings  *assess.RunChooser
}

// Options say which pages to improve, with what, and where to.
type Options struct {
	Dir string // the run's folder; "improved" in the collection if not set
	// Model is "builtin", a Tesseract model's name, or a file. If it is not set, or is "best", each book's is chosen.
	Model string
	Only  []string // the pages to improve, if not all
	// Finished also reads the pages that have a [Finish]. Corrected and confirmed words stay even so.
	Finished bool
}

// A run is one call of [Improver.Improve].
type run struct {
	*Improver
	dir      string
	finished bool // see [Options]
	books    *bookModels
	judges   *models.Set // the shipped models, which know nothing of the curator's transcriptions
	keys     sync.Map    // of books.key, by book
}

// Improve improves pages and passes each outcome to each, in page order. A page that has been
// improved in the same way before is not read again, so the same call takes up where one stopped.
// It calls ready once the run is known to be possible, and before any page is read.
func (im *Improver) Improve(ctx context.Context, o Options, ready func() error, each func(Improvement), progress job.Progress) error {
	r, err := im.start(ctx, o)
	if err != nil {
		return err
	}
	if err := ready(); err != nil {
		return err
	}
	// The files are listed before any is written, or the new ones would be met as pages.
	listed, wanted, missing := im.Files.Select(ctx, o.Only)
	counter := input.PageCounter{Total: len(listed)}
	var begun atomic.Bool // once pages are counted, choosing for a later book is not shown
	all := cmp.Or(len(wanted), counter.Total)
	r.books.choosing = func(done bool) {
		if !begun.Load() && done {
			job.Report(progress, "Improving", 0, all)
		} else if !begun.Load() {
			job.Report(progress, "Choosing the book's model", 0, 0)
		}
	}
	job.Report(progress, "Improving", 0, all)
	type outcome struct {
		input.ParsedPage
		Improvement
	}
	workers, pages := im.Files.Workers(), 0
	work := func(p input.ParsedPage) outcome {
		if wanted != nil && !wanted[p.Name] {
			return outcome{ParsedPage: p}
		}
		return outcome{p, r.page(ctx, p)}
	}
	for out := range job.InOrder(ctx, workers, input.ReadAll(ctx, workers, slices.Values(listed)), work) {
		done, total := counter.Add(&out.ParsedPage)
		if out.Page == "" {
			continue
		}
		pages++
		begun.Store(true)
		each(out.Improvement)
		if wanted != nil {
			done, total = pages, len(wanted)
		}
		job.Report(progress, "Improving", done, total)
	}
	for _, name := range missing {
		each(failed(name, im.Files.NoSuchPage(name)))
	}
	return ctx.Err()
}

func (im *Improver) start(ctx context.Context, o Options) (r *run, err error) {
	r = &run{Improver: im, dir: cmp.Or(o.Dir, im.Readings.Dir()), finished: o.Finished, judges: im.Predictor.Models.Untrained(models.Full)}
	if err := r.checkDir(); err != nil {
		return nil, err
	}
	r.books, err = newBookModels(ctx, im.Files, im.Predictor, o.Model)
	if err != nil {
		return nil, err
	}
	r.books.dirs = append(r.books.dirs, filepath.Dir(im.Readings.Dir()))
	if len(r.books.files) == 0 {
		return nil, fmt.Errorf("%s has no page images to read", im.Files.Path)
	}
	return r, nil
}

// checkDir refuses a folder where the new files would mingle with the inputs.
func (r *run) checkDir() error {
	if paths.Exists(r.dir) && !paths.IsDir(r.dir) {
		return job.WrongCall("%s is a file; name a folder to write into", r.dir)
	}
	if paths.Within(r.Files.Folder.Root, r.dir) {
		return job.WrongCall("%s holds the inputs, which are never written; choose a folder of its own", r.dir)
	}
	return nil
}

func (r *run) key(book string) string {
	key, ok := r.keys.Load(book)
	if !ok {
		key, _ = r.keys.LoadOrStore(book, r.books.key(book))
	}
	return key.(string)
}
