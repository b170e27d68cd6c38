package export

import (
	"context"
	"fmt"
	"image"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/output"
	"catchword/app/internal/paths"
	"catchword/app/internal/predict"
	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/labels"
)

// CleanFormats lists what cleaned pages can be written as.
func CleanFormats() []string { return []string{"same", "hocr", "alto", "page", "text"} }

// Clean writes the pages into a folder without their noise, and with corrections
// and transcribed lines in place of the OCR's. As "same", each file keeps its
// format and all else that it had. Pages without OCR are passed over.
func (x *Exporter) Clean(ctx context.Context, dir, as string, progress job.Progress) (Export, error) {
	kind := format.None
	if as != "same" {
		var err error
		if kind, err = format.ParseKind(as); err != nil {
			return Export{}, job.WrongCall("cannot write %q: choose same, hocr, alto, page or text", as)
		}
	}
	if err := x.Guard.PrepareFolder(dir); err != nil {
		return Export{}, err
	}
	var total Export
	workers := x.Files.Workers()
	pages := predict.Stream(ctx, workers, x.Files.Listing(), []*predict.Predictor{x.Predictor}, "Cleaning", progress)
	for e := range job.InOrder(ctx, workers, wholeFiles(pages, kind == format.None), func(pages []*predict.Result) Export {
		pages = slices.DeleteFunc(pages, func(p *predict.Result) bool { return !x.Files.Scope.Admits(p.Name) })
		return writeClean(dir, kind, pages)
	}) {
		total.add(e)
	}
	return total, ctx.Err()
}

// wholeFiles groups the pages that come from one OCR file, if asked to. A PDF
// cannot be rewritten, so its text layer becomes an hOCR file for each page.
func wholeFiles(pages iter.Seq[*predict.Result], group bool) iter.Seq[[]*predict.Result] {
	return func(yield func([]*predict.Result) bool) {
		var waiting job.ByPage[*predict.Result] // by OCR file, until their entry ends
		for p := range pages {
			if !group || p.Parsed.Kind == format.PDFText {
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
			waiting = job.ByPage[*predict.Result]{}
		}
	}
}

func writeClean(dir string, kind format.Kind, pages []*predict.Result) Export {
	var e Export
	var edits []format.Edit
	var read []*predict.Result
	for _, p := range pages {
		if p.Err != nil {
			e.Failed = append(e.Failed, job.Failure{Page: p.Name, Err: p.Err})
		}
		if !p.HasOCR || p.Parsed.Err != nil {
			continue
		}
		edit := cleaning(p)
		edits, read = append(edits, edit), append(read, p)
		e.Pages, e.Lines = e.Pages+1, e.Lines+len(edit.Replace)+len(edit.Add)
		e.Corrected += len(edit.Correct)
		for _, drop := range edit.Drop {
			if drop {
				e.Removed++
			}
		}
	}
	if len(edits) == 0 {
		return e
	}
	first := read[0]
	var err error
	switch {
	case kind != format.None:
		err = writePage(dir, kind, first.Parsed, edits[0].Apply(first.OCR))
	case first.Parsed.Kind == format.PDFText:
		err = writePage(dir, format.HOCR, first.Parsed, edits[0].Apply(first.OCR))
	default:
		err = rewrite(dir, read, edits)
	}
	if err != nil {
		return failedExport(first.Name, err)
	}
	return e
}

func writePage(dir string, kind format.Kind, l *input.ParsedPage, p *page.Page) error {
	path := paths.FileIn(dir, l.Name, kind.Ending())
	named := *p
	named.Image, named.Frame = imageFrom(l, path), l.Frame
	return output.WritePageFile(l, dir, path, func(w io.Writer) error { return format.Write(w, kind, &named) })
}

// rewrite edits the one file that some pages come from.
func rewrite(dir string, pages []*predict.Result, edits []format.Edit) error {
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
		for k, t := range edits[i].Add {
			edits[i].Add[k] = format.Unfit(t, p.OCR, own[at])
		}
		byPlace[at] = edits[i]
	}
	base := filepath.Base(first.OCR)
	name, ending := first.Name, strings.TrimPrefix(base, folder.Name(base))
	if first.Within > 0 {
		name = first.Entry.Name
	}
	return output.WritePageFile(first, dir, paths.FileIn(dir, name, ending), func(w io.Writer) error {
		return format.Rewrite(w, original, first.OCR, byPlace)
	})
}

// under is the share of a word that must lie in a transcribed line's box to
// be part of that line. It is high because boxes of skewed lines overlap.
const under = 0.7

// cleaning is what cleaning changes on the page. A transcription that is not
// simply one of the OCR's lines also takes the place of the words under it.
func cleaning(p *predict.Result) format.Edit {
	edit := format.Edit{Drop: noise.Removable(p.Verdicts), Replace: map[int]string{}}
	addCorrections(&edit, p)
	onLine := make([]bool, len(p.Truths))
	var replaced []image.Rectangle
	for line, i := range p.TruthOf {
		if i >= 0 && p.Truths[i].State == labels.Done {
			edit.Replace[line], onLine[i] = p.Truths[i].Text, true
			replaced = append(replaced, p.Truths[i].Rect)
		}
	}
	for i, t := range p.Truths {
		if t.State != labels.Done || t.Rect.Empty() || onLine[i] && t.Over.Empty() {
			continue
		}
		if !onLine[i] {
			if !p.OCR.Placed() && len(p.OCR.Boxes) > 0 || coveredBy(t.Rect, replaced) {
				continue
			}
			edit.Add = append(edit.Add, t.On(p.OCR))
		}
		for box, b := range p.OCR.Boxes {
			edit.Drop[box] = edit.Drop[box] || !b.Rect.Empty() && page.Area(b.Rect.Intersect(t.Rect)) >= under*page.Area(b.Rect)
		}
	}
	for line := range edit.Replace {
		clear(edit.Drop[p.OCR.Lines[line].First:p.OCR.Lines[line].End])
	}
	return edit
}

// coveredBy reports whether a line is one of some others over again, as when
// it was transcribed on each of two runs.
func coveredBy(line image.Rectangle, others []image.Rectangle) bool {
	for _, other := range others {
		if page.Area(line.Intersect(other)) >= under*page.Area(line) {
			return true
		}
	}
	return false
}
