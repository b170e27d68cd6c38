package folder

import (
	"context"

	"catchword/engine/folder/internal/poppler"
	"catchword/engine/format"
)

// ComparableText is [format.ComparableText], but also takes a PDF.
func ComparableText(ctx context.Context, path string) ([]string, error) {
	texts, _, err := Comparable(ctx, path)
	return texts, err
}

// Comparable is [format.Comparable], but also takes a PDF.
func Comparable(ctx context.Context, path string) (texts, notes []string, err error) {
	if !poppler.IsPDF(path) {
		return format.Comparable(path)
	}
	pages, _, err := readOCR(ctx, path)
	for _, p := range pages {
		texts, notes = append(texts, p.Text()), append(notes, p.Notes...)
	}
	return texts, notes, err
}
