package app

import (
	"context"

	"catchword/app/internal/importer"
)

// An Import tells what one import did. It is one step to undo.
type Import = importer.Import

func (c *Collection) importer() *importer.Importer {
	return &importer.Importer{
		Files: c.files, Store: c.store, Models: c.models, Editor: c.editor, Readings: c.predictor.Readings, Trial: c.trial,
	}
}

// Trial returns a view of the collection whose imports and [Collection.Sync] only tell what they would do.
func (c *Collection) Trial() *Collection {
	view := *c
	view.trial = true
	return &view
}

// ImportLabels imports a CSV file with the columns page, x0, y0, x1, y1 and
// label, or the labels of another store. A malformed file imports nothing.
func (c *Collection) ImportLabels(ctx context.Context, path string, progress Progress) (Import, error) {
	return c.importer().Labels(ctx, path, progress)
}

// ImportTruth imports transcriptions from a file or a folder of files: PAGE
// and ALTO by their geometry, plain text by alignment with the OCR, a CSV file
// with the columns page, x0, y0, x1, y1 and text, or another store. The
// collection's own folder stands for the folders of truth in it. With
// labelBoxes it also derives box labels, but never over a curator's.
func (c *Collection) ImportTruth(ctx context.Context, path string, labelBoxes bool, progress Progress) (Import, error) {
	return c.importer().Truth(ctx, path, labelBoxes, progress)
}
