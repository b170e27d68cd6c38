package recognise

import (
	"context"
	"image"

	"catchword/app/internal/assess"
	"catchword/engine/improve"
	"catchword/engine/improve/reread"
	"catchword/engine/page"
	"catchword/engine/reader"
)

// ReadArea reads a part of a page with the built-in reader.
func ReadArea(ctx context.Context, p *assess.Result, area image.Rectangle) ([]page.Transcription, error) {
	scan, err := p.Parsed.GrayForLines()
	if err != nil {
		return nil, err
	}
	model, err := reread.Open(reader.Builtin)
	if err != nil {
		return nil, err
	}
	toScan := page.Scaling(image.Pt(p.OCR.Width, p.OCR.Height), scan.Rect.Size())
	lines, err := (&improve.Reader{Model: model}).ReadArea(ctx, scan, toScan.Rect(area))
	for i := range lines {
		lines[i] = lines[i].Transformed(toScan.Inverse())
	}
	return lines, err
}
