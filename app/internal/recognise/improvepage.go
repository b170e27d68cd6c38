package recognise

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/storage"
	"catchword/engine/format"
	"catchword/engine/improve"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/repair"
	"catchword/internal/paths"
	"catchword/labels"
)

// RecipeMark is the key of the page's mark that holds the curator's own recipe.
const RecipeMark = "recipe"

// worseBy is how far below an earlier improved reading a new one must be estimated for the earlier
// to stay. The estimate cannot see the point or two that a tuned model gains, but does see a failure.
const worseBy = 0.02

func failed(name string, err error) Improvement {
	return Improvement{Page: name, Before: page.Unknown(), After: page.Unknown(), Err: err}
}

// page improves one page, and writes its file.
func (r *run) page(ctx context.Context, p input.ParsedPage) Improvement {
	path := paths.FileIn(r.dir, p.Name, format.HOCR.Ending())
	entered, err := r.Predictor.Store.Page(p.Name)
	if err != nil {
		return failed(p.Name, err)
	}
	asked := storage.Digest([]byte(r.key(input.BookOf(p.Name)) + entered.Marks[RecipeMark]))
	earlierFile, earlier, ours := readRecord(path)
	if !ours && paths.Exists(path) {
		return failed(p.Name, fmt.Errorf("%s belongs to another run, and is left as it is; choose a new folder", path))
	}
	if ours && earlier.Asked == asked {
		done := earlier.improvement(p.Name)
		done.Earlier = true
		return done
	}
	done, hocr, err := r.read(ctx, r.original(p, path), entered)
	if err != nil {
		return failed(p.Name, err)
	}
	was := earlier.improvement(p.Name)
	if ours && done.After < was.After-worseBy && entered.Marks[RecipeMark] == "" {
		done, hocr = was, earlierFile
	}
	if err := cmp.Or(ctx.Err(), paths.WriteFile(path, recordOf(done, asked).after(hocr))); err != nil {
		return failed(p.Name, err)
	}
	r.Readings.Changed()
	return done
}

// original returns the reading to improve on: the listed one, or if that is the very file to be
// replaced, another run's.
func (r *run) original(p input.ParsedPage, path string) input.ParsedPage {
	if !paths.SameFile(p.OCR, path) {
		return p
	}
	for _, run := range r.Readings.Runs(p) {
		if other, ok := r.Readings.In(p, run); ok && !paths.SameFile(other.OCR, path) {
			return other
		}
	}
	p.HasOCR, p.Page = false, &page.Page{Width: p.Page.Width, Height: p.Page.Height, Year: p.Page.Year}
	return p
}

// read returns the better reading of a page as hOCR.
func (r *run) read(ctx context.Context, p input.ParsedPage, entered labels.Entered) (Improvement, []byte, error) {
	done := Improvement{Page: p.Name, Before: page.Unknown()}
	shown := p
	shown.Sheet = p.Shown()
	if shown.Image == "" || shown.ImageErr != nil {
		if err := cmp.Or(shown.ImageErr, p.Err); err != nil {
			return done, nil, err
		}
		done.Before = r.assess(p).Accuracy
		return keep(done, p)
	}
	var present improve.Present
	hasOld := p.HasOCR && p.Err == nil && p.Misfit == nil // a file that is damaged, or of another scan, is no reading
	if hasOld {
		old := r.assess(p)
		done.Before = old.Accuracy
		if shown.HasOCR {
			present = improve.Present{Page: p.Page, Verdicts: r.withLabels(old, entered).Verdicts}
		}
	}
	var byHand *repair.Recipe
	if text := entered.Marks[RecipeMark]; text != "" {
		byHand = new(repair.Recipe)
		if err := byHand.UnmarshalText([]byte(text)); err != nil {
			return done, nil, fmt.Errorf("page %s: %w", p.Name, err)
		}
	}
	hocr, err := r.reread(ctx, shown, byHand, present, &done)
	if err != nil {
		return done, nil, fmt.Errorf("%s: %w", shown.Image, err)
	}
	// The estimate is of the file as it will be read.
	written, _, err := format.Read(hocr, p.Name+format.HOCR.Ending())
	if err != nil {
		return done, nil, err
	}
	shown.Page, shown.HasOCR, shown.Err = written[0], true, nil
	done.After = r.assess(shown).Accuracy
	if hasOld && byHand == nil && done.After <= done.Before {
		return keep(done, p)
	}
	return done, hocr, nil
}

// reread reads a scan afresh, and notes how in done.
func (r *run) reread(
	ctx context.Context, p input.ParsedPage, byHand *repair.Recipe, present improve.Present, done *Improvement,
) (hocr []byte, err error) {
	reader := r.books.reader
	reader.Model, err = r.books.model(ctx, input.BookOf(p.Name))
	if err != nil {
		return nil, err
	}
	scan, err := p.Gray()
	if err != nil {
		return nil, err
	}
	read, recipe, err := reader.Read(ctx, scan, byHand, present)
	if err != nil {
		return nil, err
	}
	done.Recipe, done.Model = recipe.String(), shortModelName(reader.Model)
	return asHOCR(improve.WithinFrame(read, r.Predictor.Measurer.Stamps.Repeats(p)), p)
}

// keep returns a page's own reading as hOCR.
func keep(done Improvement, p input.ParsedPage) (Improvement, []byte, error) {
	done.Kept, done.After = true, done.Before
	own := p.Page
	if shown := p.Shown(); p.Misfit == nil && shown.View != p.View {
		own = own.Turned(p.View.Inverse().Then(shown.View).Degrees() / 90)
	}
	hocr, err := asHOCR(own, p)
	return done, hocr, err
}

func asHOCR(read *page.Page, of input.ParsedPage) ([]byte, error) {
	named := *read
	if of.Image != "" {
		named.Image, named.Frame = filepath.Base(of.Image), of.Frame
	}
	var file bytes.Buffer
	err := format.Write(&file, format.HOCR, &named)
	return file.Bytes(), err
}

// assess estimates a reading as it is before anyone labels it, so that old and new are judged alike.
func (r *run) assess(p input.ParsedPage) *assess.Result {
	m := (&assess.Measurer{Stamps: r.Predictor.Measurer.Stamps, Evidence: quality.All}).Measure(p)
	return assess.NewResult(m, r.judges, labels.Entered{}, r.Predictor.Settings, m.Failure)
}

func (r *run) withLabels(old *assess.Result, entered labels.Entered) *assess.Result {
	if len(entered.Labels) == 0 {
		return old
	}
	return assess.NewResult(old.Measured, r.judges, labels.Entered{Labels: entered.Labels}, r.Predictor.Settings, old.Err)
}
