package folder

import (
	"context"

	"catchword/engine/format"
	"catchword/engine/internal/pdfium"
)

// ComparableText is [format.ComparableText], but also takes a PDF.
func ComparableText(ctx context.Context, path string) ([]string, error) {
	texts, _, err := Comparable(ctx, path)
	return texts, err
}

// Comparable is [format.Comparable], but also takes a PDF.
func Comparable(ctx context.Context, path string) (texts, notes []string, err error) {
	if !pdfium.IsPDF(path) {
		return format.Comparable(path)
	}
	doc, err := readPDF(ctx, path, true)
	if err != nil {
		return nil, nil, err
	}
	for i := range doc.Pages {
		if err := problemOf(&doc.Pages[i], path); err != nil {
			return nil, nil, err
		}
	}
	pages, err := pdfText(doc, path)
	for _, p := range pages {
		texts, notes = append(texts, p.Text()), append(notes, p.Notes...)
	}
	return texts, notes, err
}
