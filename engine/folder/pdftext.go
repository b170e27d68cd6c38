package folder

import (
	"context"

	"catchword/engine/folder/internal/poppler"
	"catchword/engine/format"
	"catchword/engine/page"
)

// pdfText reads the text layer of each page of a PDF.
func pdfText(ctx context.Context, path string) ([]*page.Page, error) {
	out, err := poppler.Words(ctx, path)
	if err != nil {
		return nil, err
	}
	pages, _, err := format.Read(out, path)
	if err != nil {
		return nil, err
	}
	sizes, err := poppler.Pages(ctx, path)
	if err != nil {
		return nil, err
	}
	for i, p := range pages {
		p.Frame = i
		// pdftotext turns the words of a rotated page, but not its size.
		if i < len(sizes) && sizes[i].Sideways() && (p.Width > p.Height) != (sizes[i].Width > sizes[i].Height) {
			p.Width, p.Height = p.Height, p.Width
		}
	}
	return pages, nil
}
