package recognise

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"path/filepath"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/place"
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

// A task is one page to improve.
type task struct {
	listed  input.ParsedPage
	source  input.ParsedPage // the reading to improve on
	shown   input.ParsedPage // the source with its image as viewers show it, and without OCR that does not lie on that
	scan    *image.Gray      // nil if the page has none
	path    string           // of the file to write
	entered labels.Entered
	asked   record // what the result depends on

	earlier     record // of the file that is there
	earlierFile []byte // nil unless it is a reading of the same scan
}

// hasSource is false without OCR, and for a file that is damaged or of another scan.
func (t *task) hasSource() bool {
	return t.source.HasOCR && t.source.Err == nil && t.source.Misfit == nil
}

// page improves one page, and writes its file.
func (r *run) page(ctx context.Context, p input.ParsedPage) Improvement {
	t, err := r.taskOf(p)
	if err != nil {
		return failed(p.Name, err)
	}
	if t.earlierFile != nil && t.earlier.Asked == t.asked.Asked && t.earlier.Source == t.asked.Source {
		done := t.earlier.improvement(p.Name)
		done.Earlier = true
		return done
	}
	done, hocr, err := r.improve(ctx, t)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return failed(p.Name, err)
	}
	if done.Finish != Unfinished {
		t.asked.Asked = "" // it is looked at again next time, when it may no longer be finished
	}
	if hocr == nil {
		return done
	}
	if err := paths.WriteFile(t.path, t.asked.with(done).after(hocr)); err != nil {
		return failed(p.Name, err)
	}
	r.Readings.Changed()
	if written, err := t.asSheet(hocr); err == nil {
		lost := place.NewText(p.Name, written.Page, t.entered, labels.PlaceTruths(written.Page, t.entered.Truths)).Lost()
		done.Lost = len(lost.Corrections) + len(lost.Truths) + len(lost.Labels)
	}
	return done
}

func (r *run) taskOf(p input.ParsedPage) (t *task, err error) {
	t = &task{listed: p, path: paths.FileIn(r.dir, p.Name, format.HOCR.Ending())}
	t.entered, err = r.Predictor.Store.Page(p.Name)
	if err != nil {
		return nil, err
	}
	file, earlier, ours := readRecord(t.path)
	if !ours && paths.Exists(t.path) {
		return nil, fmt.Errorf("%s belongs to another run, and is left as it is; choose a new folder", t.path)
	}
	t.source = r.original(p, t.path)
	t.shown = t.source
	t.shown.Sheet = t.source.Shown()
	if t.shown.Image == "" || t.shown.ImageErr != nil {
		err = cmp.Or(t.shown.ImageErr, t.source.Err)
	} else {
		t.scan, err = t.shown.Gray()
	}
	if err != nil {
		return nil, err
	}
	t.asked = record{
		Asked: storage.Digest([]byte(r.key(input.BookOf(p.Name)) + t.entered.Marks[RecipeMark])),
		Scan:  scanDigest(t.scan), Source: readingDigest(t.source.Page),
	}
	// Earlier releases recorded no scan. In the collection's own run, their file is at least of this page.
	if ours && (earlier.Scan == t.asked.Scan || earlier.Scan == "" && paths.SameFile(r.dir, r.Readings.Dir())) {
		t.earlier, t.earlierFile = earlier, file
	}
	return t, nil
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

// improve returns the better reading of a page as hOCR, or nil if the file that is there is to stay.
func (r *run) improve(ctx context.Context, t *task) (Improvement, []byte, error) {
	done := Improvement{Page: t.listed.Name, Before: page.Unknown()}
	var source *assess.Result
	if t.hasSource() || t.scan == nil {
		source = r.assess(t.source, labels.Entered{})
		done.Before = source.Accuracy
	}
	if standing, finish := r.standing(t, source); finish != Unfinished {
		return r.leave(t, standing, finish)
	}
	if t.scan == nil || source != nil && source.Measured.OfScan.Print.TooDark() {
		return keep(done, t.source)
	}
	fresh, err := r.reread(ctx, t, source, &done)
	if err != nil {
		return done, nil, fmt.Errorf("%s: %w", t.shown.Image, err)
	}
	// The curator may have worked on the page while it was being read.
	t.entered, err = r.Predictor.Store.Page(t.listed.Name)
	if err != nil {
		return done, nil, err
	}
	standing, finish := r.standing(t, source)
	if finish != Unfinished {
		return r.leave(t, standing, finish)
	}
	return r.choose(t, done, source, standing, fresh)
}

// choose decides between a new reading, the source and an earlier improved one.
func (r *run) choose(t *task, done Improvement, source, standing *assess.Result, fresh *page.Page) (Improvement, []byte, error) {
	worked := standing != nil && standing.Parsed.View == t.shown.View
	if worked {
		fresh = withWorkOf(standing, fresh)
	}
	written, err := r.assessWritten(t, fresh)
	if err != nil {
		return done, nil, err
	}
	done.After = written.Accuracy
	byHand := t.entered.Marks[RecipeMark] != ""
	if source != nil && !r.finished && seemsTranscribed(t.source, fresh, done.After) {
		return r.leave(t, source, Transcribed)
	}
	was := t.earlier.improvement(done.Page)
	sameSource := t.earlierFile != nil && t.earlier.Source == t.asked.Source
	if sameSource && !byHand && done.After < was.After-worseBy {
		return was, t.earlierFile, nil
	}
	if source != nil && (fresh.Text() == source.OCR.Text() || !byHand && !(done.After > done.Before+leastGain(done.Before))) {
		if worked && standing.Parsed.OCR == t.path && t.earlierFile != nil { // the curator's work is on the earlier reading
			return was, t.earlierFile, nil
		}
		return keep(done, t.source)
	}
	var old *page.Page
	if source != nil && t.shown.HasOCR {
		old = source.OCR
	}
	hocr, err := asHOCR(described(written, old), t.shown)
	return done, hocr, err
}

// leastGain is by how much a new reading must be estimated above the old. The estimate cannot
// rank two readings that are both nearly right, so there a tie must go to the one that the curator has.
func leastGain(before float64) float64 {
	const nearlyRight, margin = 0.98, 0.01
	if before >= nearlyRight {
		return margin
	}
	return 0
}

// standing returns the page as the curator has it, and whether it is finished. That is the reading which bears
// most of their work: the one that the window shows, or an earlier improved one. It is nil if there is no reading.
func (r *run) standing(t *task, source *assess.Result) (*assess.Result, Finish) {
	e := t.entered
	done := e.Marks[assess.StatusMark] == string(assess.PageDone)
	p := source
	if done || len(e.Corrections)+len(e.Truths) > 0 {
		p = nil
		shown := r.Readings.Shown(t.listed, e.Marks)
		if paths.SameFile(shown.OCR, t.path) && t.earlierFile == nil && !done {
			shown = t.source // that is the reading of a scan which has been replaced
		}
		if earlier, err := t.asSheet(t.earlierFile); err == nil && t.earlierFile != nil {
			onEarlier, onShown := workOn(earlier.Page, e), workOn(shown.Page, e)
			if onEarlier > onShown || onEarlier == onShown && done {
				shown = earlier
			}
		}
		if shown.HasOCR && shown.Err == nil {
			p = r.assess(shown, e)
		}
	}
	if p == nil || r.finished {
		return p, Unfinished
	}
	return p, finishOf(p)
}

// leave gives the run a finished page as it is.
func (r *run) leave(t *task, p *assess.Result, why Finish) (Improvement, []byte, error) {
	done := Improvement{Page: p.Name, Before: p.Accuracy, After: p.Accuracy, Kept: true, Finish: why}
	if paths.SameFile(p.Parsed.OCR, t.path) {
		_, earlier, _ := readRecord(t.path)
		done.Recipe, done.Model = earlier.Recipe, earlier.Model
		return done, nil, nil
	}
	return keep(done, *p.Parsed)
}

// reread reads a scan afresh, and notes how in done. source may be nil.
func (r *run) reread(ctx context.Context, t *task, source *assess.Result, done *Improvement) (read *page.Page, err error) {
	var present improve.Present
	if source != nil && t.shown.HasOCR {
		labelled := assess.NewResult(source.Measured, r.judges, labels.Entered{Labels: t.entered.Labels}, r.Predictor.Settings, source.Err)
		present = improve.Present{Page: source.OCR, Verdicts: labelled.Verdicts}
	}
	var byHand *repair.Recipe
	if text := t.entered.Marks[RecipeMark]; text != "" {
		byHand = new(repair.Recipe)
		if err := byHand.UnmarshalText([]byte(text)); err != nil {
			return nil, err
		}
	}
	reader, err := r.books.readerOf(ctx, input.BookOf(t.shown.Name))
	if err != nil {
		return nil, err
	}
	read, recipe, err := reader.Read(ctx, t.scan, byHand, present)
	if err != nil {
		return nil, err
	}
	done.Recipe, done.Model = recipe.String(), modelName(reader.Model.Name)
	return improve.WithinFrame(read, r.Predictor.Measurer.Stamps.Repeats(t.shown)), nil
}

// assessWritten estimates a new reading as it will be read from its file.
func (r *run) assessWritten(t *task, fresh *page.Page) (*assess.Result, error) {
	hocr, err := asHOCR(fresh, t.shown)
	if err != nil {
		return nil, err
	}
	written, err := t.asSheet(hocr)
	if err != nil {
		return nil, err
	}
	return r.assess(written, labels.Entered{}), nil
}

// asSheet returns the page with the reading of an hOCR file of this run.
func (t *task) asSheet(hocr []byte) (input.ParsedPage, error) {
	p := t.shown
	pages, _, err := format.Read(hocr, p.Name+format.HOCR.Ending())
	if err == nil {
		p.Page, p.HasOCR, p.Err, p.Kind, p.Run, p.OCR = pages[0], true, nil, format.HOCR, assess.ImprovedRun, t.path
	}
	return p, err
}

// keep returns a page's own reading as hOCR.
func keep(done Improvement, p input.ParsedPage) (Improvement, []byte, error) {
	done.Kept, done.After, done.Recipe, done.Model = true, done.Before, "", ""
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

// assess estimates a reading with the shipped models. Without what was entered, old and new are judged alike.
func (r *run) assess(p input.ParsedPage, entered labels.Entered) *assess.Result {
	m := (&assess.Measurer{Stamps: r.Predictor.Measurer.Stamps, Evidence: quality.All}).Measure(p)
	return assess.NewResult(m, r.judges, entered, r.Predictor.Settings, m.Failure)
}
