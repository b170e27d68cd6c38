package app

import (
	"context"
	"iter"

	"catchword/app/internal/evaluate"
)

// A Comparison is one page's OCR against its truth.
type Comparison = evaluate.Comparison

// Compare scores OCR against truth: two files, or two folders whose files pair
// by page name. A page of truth without OCR fails; the OCR files without truth
// are returned as unpaired. folding names a preset or a file of rules.
func Compare(
	ctx context.Context, truth, ocr, folding string, jobs int, progress Progress,
) (pages iter.Seq[Comparison], unpaired []string, err error) {
	return evaluate.Compare(ctx, truth, ocr, folding, jobs, progress)
}
