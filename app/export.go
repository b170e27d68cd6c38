package app

import (
	"context"
	"io"

	"catchword/app/internal/export"
	"catchword/app/internal/storage"
	"catchword/app/rows"
)

// An Export tells what was written.
type Export = export.Export

func (c *Collection) exporter() *export.Exporter {
	return &export.Exporter{Files: c.files, Store: c.scopedStore(), Predictor: c.predictor, Guard: c.guard}
}

// CleanFormats lists what cleaned pages can be written as.
func CleanFormats() []string { return export.CleanFormats() }

// Clean writes the pages into a folder without their noise, and with
// transcribed lines in place of the OCR's. As "same", each file keeps its
// format and all else that it had. Pages without OCR are passed over.
func (c *Collection) Clean(ctx context.Context, dir, as string, progress Progress) (Export, error) {
	return c.CleanWith(ctx, dir, CleanOptions{As: as}, progress)
}

// CleanOptions say how cleaned pages are written.
type CleanOptions = export.CleanOptions

// CleanWith is Clean with further options.
func (c *Collection) CleanWith(ctx context.Context, dir string, o CleanOptions, progress Progress) (Export, error) {
	return c.exporter().Clean(ctx, dir, o, progress)
}

// TruthTargets lists what transcriptions can be exported for.
func TruthTargets() []string { return export.TruthTargets() }

// ExportTruth writes the transcribed lines into a folder: as line images with
// .gt.txt files for a trainer, or as a PAGE or ALTO file for each page, with its image.
func (c *Collection) ExportTruth(ctx context.Context, dir, target string, progress Progress) (Export, error) {
	return c.exporter().Transcriptions(ctx, dir, target, progress)
}

// WriteLabels writes every label with the columns that ImportLabels reads.
func (c *Collection) WriteLabels(out io.Writer, format rows.Format) error {
	return c.exporter().WriteLabels(out, format)
}

// ExportLabels writes every label to a CSV file.
func (c *Collection) ExportLabels(path string) error { return c.exporter().Labels(path) }

// CheckOutput refuses a file to write that is one of the collection's inputs.
func (c *Collection) CheckOutput(path string) error { return c.guard.CheckFile(path) }

// CheckOutput refuses a file to write that is one of some inputs, or a scan
// or OCR file in one that is a folder.
func CheckOutput(path string, inputs ...string) error { return storage.CheckFile(path, inputs...) }
