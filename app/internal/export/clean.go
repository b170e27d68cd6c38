package export

import (
	"context"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/storage"
	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/internal/paths"
)

// CleanFormats lists what cleaned pages can be written as.
func CleanFormats() []string { return []string{"same", "hocr", "alto", "page", "text", "page2013"} }

// CleanOptions say how cleaned pages are written.
type CleanOptions struct {
	As         string // one of CleanFormats
	Modern     bool   // write long s, round r, the small e and ligatures in today's forms
	WithImages bool   // put each page's image beside its file, which then gives its bare name
}

// Clean writes the pages into a folder without their noise, and with corrections
// and transcribed lines in place of the OCR's. As "same", each file keeps its
// format and all else that it had. Pages without OCR are passed over.
func (x *Exporter) Clean(ctx context.Context, dir string, o CleanOptions, progress job.Progress) (Export, error) {
	kind := format.None
	if o.WithImages && o.As == "same" {
		return Export{}, job.WrongCall("files that keep their format keep their image's name; to add the images, choose a format")
	}
	if o.As != "same" {
		var err error
		kind, err = format.ParseKind(o.As)
		if err != nil {
			return Export{}, job.WrongCall("cannot write %q: choose same, hocr, alto, page, page2013 or text", o.As)
		}
	}
	if err := x.Guard.PrepareFolder(dir); err != nil {
		return Export{}, err
	}
	var total Export
	workers := x.Files.Workers()
	pages := assess.Stream(ctx, workers, x.Files.Listing(), []*assess.Predictor{x.Predictor}, "Cleaning", progress)
	for e := range job.InOrder(ctx, workers, wholeFiles(pages, kind == format.None), func(pages []*assess.Result) Export {
		pages = slices.DeleteFunc(pages, func(p *assess.Result) bool { return !x.Files.Scope.Admits(p.Name) })
		return writeClean(ctx, dir, kind, o, pages)
	}) {
		total.add(e)
	}
	return total, ctx.Err()
}

// wholeFiles groups the pages that come from one OCR file, if asked to. A PDF,
// DjVu XML or JSON cannot be rewritten, so its text becomes an hOCR file for each page.
func wholeFiles(pages iter.Seq[*assess.Result], group bool) iter.Seq[[]*assess.Result] {
	return func(yield func([]*assess.Result) bool) {
		var waiting job.ByPage[*assess.Result] // by OCR file, until their entry ends
		for p := range pages {
			if !group || !p.Parsed.Kind.Rewritable() {
				waiting.Add(p.Name, p)
			} else {
				waiting.Add(p.Parsed.OCR, p)
			}
			if !p.Parsed.Last() {
				continue
			}
			for _, file := range waiting.Names {
				if !yield(waiting.Of[file]) {
					return
				}
			}
			waiting = job.ByPage[*assess.Result]{}
		}
	}
}

func writeClean(ctx context.Context, dir string, kind format.Kind, o CleanOptions, pages []*assess.Result) Export {
	var e Export
	var edits []format.Edit
	var read []*assess.Result
	for _, p := range pages {
		if p.Err != nil {
			e.Failed = append(e.Failed, job.Failure{Page: p.Name, Err: p.Err})
		}
		if !p.HasOCR || p.Parsed.Err != nil {
			continue
		}
		edit := p.Now().Edit
		if o.Modern {
			edit.Respell = score.Modern.Apply
		}
		edits, read = append(edits, edit), append(read, p)
		e.Pages, e.Lines = e.Pages+1, e.Lines+len(edit.Replace)+len(edit.Add)
		e.Corrected += len(edit.Correct)
		e.Removed += p.Now().Removed
		e.Lost = append(e.Lost, correct.LostOn(p)...)
	}
	if len(edits) == 0 {
		return e
	}
	first := read[0]
	var err error
	switch {
	case kind != format.None:
		err = writePage(ctx, dir, kind, o.WithImages, first.Parsed, first.Laid(edits[0].Apply(first.OCR), kind))
	case !first.Parsed.Kind.Rewritable():
		err = writePage(ctx, dir, format.HOCR, false, first.Parsed, first.Laid(edits[0].Apply(first.OCR), format.HOCR))
	default:
		err = rewrite(dir, read, edits)
	}
	if err != nil {
		return failedExport(first.Name, err)
	}
	return e
}

func writePage(ctx context.Context, dir string, kind format.Kind, withImage bool, l *input.ParsedPage, p *page.Page) (err error) {
	path := paths.FileIn(dir, l.Name, kind.Ending())
	named := *p
	named.Image, named.Frame = imageFrom(l, path), l.Frame
	if withImage && l.Image != "" {
		named.Frame = 0
		named.Image, err = writeImage(ctx, l, dir, filepath.Dir(path), "")
		if err != nil {
			return err
		}
		if kind != format.HOCR { // whose boxes end after their last pixel
			named = *onPixels(&named)
		}
	}
	return storage.WritePageFile(l, dir, path, func(w io.Writer) error { return format.Write(w, kind, &named) })
}

// rewrite edits the one file that some pages come from.
func rewrite(dir string, pages []*assess.Result, edits []format.Edit) error {
	first := pages[0].Parsed
	original, err := files.ReadAll(first.OCR)
	if err != nil {
		return err
	}
	// The file is read again for its own units, and for its number of pages.
	own, _, err := format.Read(original, first.OCR)
	if err != nil {
		return err
	}
	byPlace := make([]format.Edit, len(own))
	for i, p := range pages {
		at := p.Parsed.Within
		if at >= len(own) || len(own[at].Boxes) != len(p.OCR.Boxes) {
			return fmt.Errorf("%s changed while it was being cleaned", first.OCR)
		}
		byPlace[at] = edits[i]
		byPlace[at].Add = nil
		for _, t := range edits[i].Add {
			byPlace[at].Add = append(byPlace[at].Add, format.Unfit(t, p.OCR, own[at]))
		}
	}
	base := filepath.Base(first.OCR)
	name, ending := first.Name, strings.TrimPrefix(base, folder.Name(base))
	if first.Within > 0 {
		name = first.Entry.Name
	}
	return storage.WritePageFile(first, dir, paths.FileIn(dir, name, ending), func(w io.Writer) error {
		return format.Rewrite(w, original, first.OCR, byPlace)
	})
}
