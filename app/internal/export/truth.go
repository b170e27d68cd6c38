package export

import (
	"context"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/engine/page"
)

// TruthTargets lists what transcriptions can be exported for.
func TruthTargets() []string {
	return []string{"tesseract", "kraken", "calamari", "page", "page2013", "alto", "escriptorium", "transkribus"}
}

// Transcriptions writes the transcribed lines into a folder: as line images with
// .gt.txt files for a trainer, or as a PAGE or ALTO file for each page, with its image.
func (x *Exporter) Transcriptions(ctx context.Context, dir, target string, progress job.Progress) (Export, error) {
	if !slices.Contains(TruthTargets(), target) {
		return Export{}, job.WrongCall("cannot export for %q: choose one of %s", target, strings.Join(TruthTargets(), ", "))
	}
	truths, err := place.TruthsByPage(x.Store)
	if err != nil {
		return Export{}, err
	}
	if err := x.Guard.PrepareFolder(dir); err != nil {
		return Export{}, err
	}
	if err := x.writeStructure(dir); err != nil {
		return Export{}, err
	}
	var total Export
	missing, err := place.EachTranscribed(ctx, x.Files, truths, func(l *input.ParsedPage, lines []page.Transcription) Export {
		var err error
		if layout, ok := pageLayouts[target]; ok {
			err = layout.write(ctx, dir, l, x.truthPage(l, place.TruthsOn(l.Page, truths.Of[l.Name])))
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
