package export

import (
	"context"
	"image"
	"io"
	"slices"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/output"
	"catchword/app/internal/paths"
	"catchword/app/internal/transcribed"
	"catchword/engine/format"
	"catchword/engine/page"
)

// TruthTargets lists what transcriptions can be exported for.
func TruthTargets() []string { return []string{"tesseract", "kraken", "calamari", "page"} }

// Transcriptions writes the transcribed lines into a folder: as line images with
// .gt.txt files for a trainer, or as a PAGE file for each page.
func (x *Exporter) Transcriptions(ctx context.Context, dir, target string, progress job.Progress) (Export, error) {
	if !slices.Contains(TruthTargets(), target) {
		return Export{}, job.WrongCall("cannot export for %q: choose tesseract, kraken, calamari or page", target)
	}
	truths, err := transcribed.ByPage(x.Store)
	if err != nil {
		return Export{}, err
	}
	if err := x.Guard.PrepareFolder(dir); err != nil {
		return Export{}, err
	}
	var total Export
	missing, err := transcribed.Each(ctx, x.Files, truths, func(l *input.ParsedPage, lines []page.Transcription) Export {
		var err error
		if target == "page" {
			err = writeTruthPage(dir, l, lines)
		} else {
			err = writeTruthLines(dir, target, l, lines)
		}
		if err != nil {
			return failedExport(l.Name, err)
		}
		return Export{Pages: 1, Lines: len(lines)}
	}, func(e Export) {
		total.add(e)
		job.Report(progress, "Exporting", total.Pages+len(total.Failed), len(truths.Names))
	})
	total.Failed = append(total.Failed, missing...)
	return total, err
}

func writeTruthPage(dir string, l *input.ParsedPage, lines []page.Transcription) error {
	path := paths.FileIn(dir, l.Name, format.PAGE.Ending())
	p := &page.Page{Width: l.Page.Width, Height: l.Page.Height, Image: imageFrom(l, path), Frame: l.Frame}
	// One region for each block of the OCR keeps the lines of columns apart.
	inBlock := make([][]page.Transcription, len(l.Page.Blocks)+1)
	for _, t := range lines {
		best, most := len(l.Page.Blocks), 0.0
		for i, b := range l.Page.Blocks {
			if both := page.Area(b.Rect.Intersect(t.Rect)); both > most {
				best, most = i, both
			}
		}
		inBlock[best] = append(inBlock[best], t)
	}
	for _, lines := range inBlock {
		p.AddBlock("", image.Rectangle{})
		for _, t := range lines {
			p.AddLine(page.Line{Rect: t.Rect, Outline: t.Outline, Text: t.Text, Confidence: page.Unknown()})
		}
	}
	p.Finish()
	return output.WritePageFile(l, dir, path, func(w io.Writer) error { return format.Write(w, format.PAGE, p) })
}
