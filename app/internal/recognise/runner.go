// Package recognise reads a collection's pages again. A [Runner] reads them with one model and tunes models.
// An [Improver] writes a run with the better reading of each page.
package recognise

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
	"catchword/engine/format"
	"catchword/engine/improve"
	"catchword/engine/reader"
	"catchword/engine/tesseract"
	"catchword/internal/paths"
	"catchword/internal/scratch"
)

// A Runner runs and tunes OCR models on one collection.
type Runner struct {
	Files     *input.Files
	Store     *storage.Store
	Models    *models.Registry
	Predictor *assess.Predictor
	Guard     *storage.Guard
}

// BestModel stands for whichever model reads the collection best.
const BestModel = "best"

// OCRModels lists Tesseract's installed models, or says what to install.
func OCRModels() ([]string, error) { return tesseract.Models(), tesseract.Check() }

// OCROptions say what to read, and where to.
type OCROptions struct {
	Model string // "builtin", which it is if not set; an installed name; a file; or [BestModel]
	Dir   string // ocr-MODEL in the collection if not set
	// Only names the pages to read, if not all. For the others an earlier run
	// stands in when the new one is opened.
	Only []string
}

// A ReadTally tells what [Runner.ReadPages] did.
type ReadTally struct {
	Model, Dir string
	Run        string  // the new run's name for Collection.Reopen, if it lies in the collection
	Trials     []Trial // the models that were tried, best first
	Read       int
	Kept       int // pages that already had a file there
	Failed     []job.Failure
}

// ReadPages reads the page images into a new run. It never
// overwrites a file, so running it again takes up where it stopped.
func (rn *Runner) ReadPages(ctx context.Context, o OCROptions, progress job.Progress) (r ReadTally, err error) {
	r.Model = cmp.Or(o.Model, reader.Builtin)
	books, err := newBookModels(ctx, rn.Files, rn.Predictor, r.Model)
	if err != nil {
		return r, err
	}
	if r.Model == BestModel {
		job.Report(progress, "Trying models", 0, 0)
		if r.Trials, err = books.tryOnAll(ctx); err != nil {
			return r, err
		}
		r.Model = r.Trials[0].Model
		books.given = books.builtin
	}
	recognise := func(l *input.ParsedPage) ([]byte, error) { return withTesseract(ctx, l, r.Model) }
	if reader.Names(r.Model) {
		recognise = func(l *input.ParsedPage) ([]byte, error) { return rn.withReader(ctx, l, books) }
	}
	r.Dir = o.Dir
	if r.Dir == "" {
		r.Dir = filepath.Join(rn.Files.Folder.Root, "ocr-"+paths.FlatName(filepath.Base(modelName(r.Model))))
	}
	if paths.SameFile(filepath.Dir(r.Dir), rn.Files.Folder.Root) {
		r.Run = filepath.Base(r.Dir)
	}
	// Listed before anything is written, or the new files would be met as pages.
	listed, only, missing := rn.Files.Select(ctx, o.Only)
	for _, name := range missing {
		r.Failed = append(r.Failed, job.Failure{Page: name, Err: rn.Files.NoSuchPage(name)})
	}
	workers, t, images := rn.Files.Workers(), input.PageCounter{Total: len(listed)}, 0
	type outcome struct {
		input.ParsedPage
		read, kept bool
		err        error
	}
	for out := range job.InOrder(ctx, workers, input.ReadAll(ctx, workers, slices.Values(listed)), func(l input.ParsedPage) outcome {
		l.Sheet = l.Shown()
		out := outcome{ParsedPage: l}
		path := paths.FileIn(r.Dir, l.Name, format.HOCR.Ending())
		if l.Image != "" && (o.Only == nil || only[l.Name]) {
			out.kept = paths.Exists(path)
			if !out.kept {
				out.read, out.err = true, recogniseInto(path, &l, recognise)
			}
		}
		return out
	}) {
		switch {
		case out.err != nil:
			r.Failed = append(r.Failed, job.Failure{Page: out.Name, Err: out.err})
		case out.read:
			r.Read++
		case out.kept:
			r.Kept++
		}
		if out.Image != "" {
			images++
		}
		progress.Of("Reading pages")(t.Add(&out.ParsedPage))
	}
	if images == 0 && ctx.Err() == nil && rn.Files.Shard.Of == 0 && o.Only == nil {
		return r, fmt.Errorf("%s has no page images to read", rn.Files.Path)
	}
	return r, ctx.Err()
}

func recogniseInto(path string, l *input.ParsedPage, recognise func(*input.ParsedPage) ([]byte, error)) error {
	if l.ImageErr != nil {
		return l.ImageErr
	}
	hocr, err := recognise(l)
	if err != nil {
		return err
	}
	return paths.WriteFile(path, hocr)
}

// withReader reads a page as improve reads one that has no OCR.
func (rn *Runner) withReader(ctx context.Context, l *input.ParsedPage, books *bookModels) ([]byte, error) {
	scan, err := l.Gray()
	if err != nil {
		return nil, err
	}
	r, err := books.readerOf(ctx, input.BookOf(l.Name))
	if err != nil {
		return nil, err
	}
	read, _, err := r.Read(ctx, scan, nil, improve.Present{})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.Image, err)
	}
	return asHOCR(read, *l)
}

// withTesseract leaves it to Tesseract to find the lines too.
func withTesseract(ctx context.Context, l *input.ParsedPage, model string) (hocr []byte, err error) {
	scan, err := l.Scan()
	if err != nil {
		return nil, err
	}
	temp, err := scratch.New()
	if err != nil {
		return nil, err
	}
	defer temp.Remove()
	file, err := l.ImageFile(ctx, temp.Dir)
	if err != nil {
		return nil, err
	}
	return tesseract.ReadUpright(ctx, tesseract.PageImage{Scan: scan, Name: filepath.Base(l.Image), File: file}, model)
}

// spread reads up to n pages that have images, from all over the collection.
// They begin in its middle, and any first few of them are spread too.
func (rn *Runner) spread(ctx context.Context, n int) []input.ParsedPage {
	var sources []input.File
	for entry := range rn.Files.Entries(ctx) {
		if file := (input.File{Entry: entry}); file.HasImage(ctx) {
			sources = append(sources, file)
		}
	}
	return input.Scans(ctx, sources, n)
}
