package importer

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/internal/paths"
	"catchword/labels"
)

func (m *Importer) readTruthFiles(ctx context.Context, path string, pl *plan, incoming *job.ByPage[incomingTruth]) error {
	dir, o := filepath.Dir(path), folder.Options{}
	if paths.IsDir(path) {
		dir, o.OCR = path, path
	}
	// The collection itself stands for its folders of truth, wherever they lie.
	own := slices.IndexFunc(m.Files.Folder.Runs, func(r folder.Run) bool { return r.Truth })
	// Without one it holds only what is being curated, of which an engine's readings are never taken for truth.
	whole := paths.IsDir(path) && paths.Within(m.Files.Folder.Root, path)
	if own >= 0 && paths.SameFile(path, m.Files.Folder.Root) {
		o, whole = folder.Options{Run: m.Files.Folder.Runs[own].Name}, false
	}
	passed := 0
	f, err := folder.Open(ctx, path, o)
	if err != nil {
		return err
	}
	pages := input.NewResolver(ctx, m.Files.Folder)
	for entry := range f.Entries(ctx) {
		if entry.OCR == "" {
			continue
		}
		for _, sheet := range entry.Read(ctx) {
			if sheet.Run != f.Run && o.Run != "" || !sheet.HasOCR && sheet.Err == nil {
				continue // another run stands in for a page that has no truth
			}
			if sheet.Err != nil {
				pl.Failed = append(pl.Failed, job.Failure{Page: sheet.Name, Err: sheet.Err})
				continue
			}
			if whole && !mayBeTranscribed(sheet) {
				passed++
				continue
			}
			name, _ := pages.FindFile(sheet.Name, dir, sheet.Page.Image)
			incoming.Add(name, pl.truthOf(sheet))
			pl.takeRoles(name, sheet.Page)
		}
	}
	if err := pl.readStructure(path); err != nil {
		return err
	}
	if passed > 0 {
		pl.Notes = append(pl.Notes, "passed over the collection's own OCR of "+job.Count(passed, "page", "pages"))
	}
	switch {
	case len(incoming.Names)+len(pl.mended) > 0 || ctx.Err() != nil || len(pl.Failed) > 1:
		return ctx.Err()
	case len(pl.Failed) == 1:
		return pl.Failed[0].Err
	case passed > 0:
		return fmt.Errorf("%s holds only the collection's own OCR, and no transcriptions: choose the files that a person corrected", path)
	}
	return fmt.Errorf("%s has no transcriptions: give PAGE, ALTO or .txt files, or a CSV file", path)
}

// mayBeTranscribed holds for PAGE and ALTO without an engine's confidences, and wherever a line is marked as a person's.
func mayBeTranscribed(sheet folder.Sheet) bool {
	lines := sheet.Page.Lines
	if slices.ContainsFunc(lines, func(l page.Line) bool { return l.Author == page.Person }) {
		return true
	}
	hasConfidences := slices.ContainsFunc(lines, func(l page.Line) bool { return l.Confidence < 1 })
	return !hasConfidences && (sheet.Kind == format.PAGE || sheet.Kind == format.ALTO)
}

// truthOf returns a file's lines with their shapes and their order, less those that it marks as a machine's.
func (pl *plan) truthOf(sheet folder.Sheet) incomingTruth {
	p := sheet.Page
	for _, note := range p.Notes {
		pl.note(sheet.OCR, note)
	}
	in := incomingTruth{where: sheet.OCR}
	machine, doubtful := 0, false
	for k, b := range p.Blocks {
		for i := b.First; i < b.End; i++ {
			l := &p.Lines[i]
			if l.Author == page.Machine {
				machine++
				continue
			}
			doubtful = doubtful || l.Author == page.Unstated && l.Confidence < 1
			t := labels.Truth{Size: place.Size(p), Text: place.Tidy(l.Text), Imported: true, Order: i + 1, Region: k + 1}
			t = place.WithShape(t, l.Transcription())
			if len(t.Outline) == 0 && l.Frame() != l.Frame().Square() {
				t.Outline = p.Outline(i) // the words' boxes say more than a skewed line's own
			}
			in.lines = append(in.lines, t)
		}
	}
	if machine > 0 {
		pl.note(sheet.OCR, job.Count(machine, "line has", "lines have")+" only a machine reading, which is not imported as truth")
	}
	in.machine = doubtful
	if doubtful {
		pl.note(sheet.OCR, "its lines have an OCR engine's confidences; they count as transcriptions, which is right only if a person corrected them")
	}
	if !p.Placed() {
		if machine == 0 {
			in.text = p.Text()
		}
		in.lines = nil
		return in
	}
	in.whole = machine == 0
	in.shape = &page.Page{Width: p.Width, Height: p.Height, Relative: p.Relative, Boxes: slices.Clone(p.Boxes[len(p.Boxes)/2:][:1])}
	return in
}

// fitting fails the files that were made on a page of other proportions, and returns the rest.
func (pl *plan) fitting(l *input.ParsedPage, incoming []incomingTruth) []incomingTruth {
	return slices.DeleteFunc(incoming, func(in incomingTruth) bool {
		if l == nil || in.shape == nil || l.Page.Relative || format.Fits(in.shape, place.Size(l.Page)) {
			return false
		}
		err := fmt.Errorf("%s (%d x %d) was made on an image of other proportions than page %s (%d x %d), and was not imported",
			in.where, in.shape.Width, in.shape.Height, l.Name, l.Page.Width, l.Page.Height)
		pl.Failed = append(pl.Failed, job.Failure{Page: l.Name, Err: err})
		return true
	})
}

// wholeImage takes one line of text beside the image of a line for all of that image.
func wholeImage(l *input.ParsedPage, text string) (labels.Truth, bool) {
	const tallestLine, leastElongation = 400, 3 // in pixels, and for any taller line; set by eye
	if l == nil || l.Image == "" || l.ImageErr != nil || text == "" || strings.Contains(text, "\n") {
		return labels.Truth{}, false
	}
	size := place.Size(l.Page)
	t := labels.Truth{Rect: image.Rectangle{Max: size}, Size: size, Text: place.Tidy(text), Imported: true}
	if len(l.Page.Lines) == 1 && !l.Page.Placed() {
		t.Line = 1
	}
	return t, len(l.Page.Lines) <= 1 && (size.Y <= tallestLine || size.X >= leastElongation*size.Y)
}

// keepOrder lets only one file order a page. New lines that leave some of an earlier
// file's standing, or that have no order, take the places of the lines that they replace.
func keepOrder(added []labels.Truth, at []image.Rectangle, old []labels.Truth, p *page.Page) {
	replaces := make([]labels.Truth, len(added))
	earlierStands := false
	for _, t := range old {
		if i := sameLine(added, at, t.Line, t.On(p).Rect); i >= 0 {
			replaces[i] = t
		} else if t.Order > 0 {
			earlierStands = true
		}
	}
	for i := range added {
		if earlierStands || added[i].Order == 0 {
			added[i].Order, added[i].Region = replaces[i].Order, replaces[i].Region
		}
	}
}
