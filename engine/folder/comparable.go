package folder

import (
	"context"

	"catchword/engine/folder/internal/poppler"
	"catchword/engine/format"
)

// ComparableText is [format.ComparableText], but also takes a PDF.
func ComparableText(ctx context.Context, path string) ([]string, error) {
	if !poppler.IsPDF(path) {
		return format.ComparableText(path)
	}
	pages, _, err := readOCR(ctx, path)
	texts := make([]string, len(pages))
	for i, p := range pages {
		texts[i] = p.Text()
	}
	return texts, err
}
