// Package recognise reads a collection's pages again. A [Runner] reads them with one model and tunes models.
// An [Improver] writes a run with the better reading of each page.
package recognise

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
	"catchword/engine/format"
	"catchword/engine/tesseract"
	"catchword/internal/paths"
	"catchword/internal/scratch"
)

// A Runner runs and tunes Tesseract on one collection.
type Runner struct {
	Files     *input.Files
	Store     *storage.Store
	Models    *models.Registry
	Predictor *assess.Predictor
	Guard     *storage.Guard
}

// BestModel stands for whichever installed model reads the collection best.
const BestModel = "best"

// OCRModels lists Tesseract's installed models, or says what to install.
func OCRModels() ([]string, error) { return tesseract.Models(), tesseract.Check() }

// OCROptions say what Tesseract is to read, and where to.
type OCROptions struct {
	Model string // an installed name, a file, or [BestModel]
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

// ReadPages runs Tesseract on the page images, into a new run. It never
// overwrites a file, so running it again takes up where it stopped.
func (rn *Runner) ReadPages(ctx context.Context, o OCROptions, progress job.Progress) (r ReadTally, err error) {
	if err := tesseract.Check(); err != nil {
		return r, err
	}
	r.Model = o.Model
	if o.Model == BestModel {
		r.Trials, err = rn.tryModels(ctx, progress)
		if err != nil {
			return r, err
		}
		r.Model = r.Trials[0].Model
	}
	if err := tesseract.CheckModel(r.Model); err != nil {
		return r, err
	}
	r.Dir = o.Dir
	if r.Dir == "" {
		r.Dir = filepath.Join(rn.Files.Folder.Root, "ocr-"+paths.FlatName(modelName(r.Model)))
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
				out.read, out.err = true, recogniseInto(ctx, &l, r.Model, path)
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

func recogniseInto(ctx context.Context, l *input.ParsedPage, model, path string) error {
	hocr, err := recognise(ctx, l, model)
	if err != nil {
		return err
	}
	return paths.WriteFile(path, hocr)
}

func recognise(ctx context.Context, l *input.ParsedPage, model string) (hocr []byte, err error) {
	if l.ImageErr != nil {
		return nil, l.ImageErr
	}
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

func modelName(model string) string { return strings.TrimSuffix(filepath.Base(model), ".traineddata") }
