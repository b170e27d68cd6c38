package improve

import (
	"context"
	"image"
	"image/color"
	"image/draw"

	"catchword/engine/page"
	"catchword/engine/repair"
	"catchword/internal/stats"
)

// ReadArea reads the print in one part of a scan, which a curator has pointed at. No judge is asked whether it is print.
func (r *Reader) ReadArea(ctx context.Context, scan *image.Gray, area image.Rectangle) ([]page.Transcription, error) {
	const margin, leastConfidence = 150, 0.3 // pixels of bare paper around it, so that its lines do not seem cut off
	area = area.Intersect(scan.Rect)
	if area.Empty() {
		return nil, nil
	}
	var greys stats.Histogram
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for _, v := range scan.Pix[scan.PixOffset(area.Min.X, y):][:area.Dx()] {
			greys[v]++
		}
	}
	shift := image.Pt(margin, margin).Sub(area.Min)
	alone := image.NewGray(area.Add(shift).Inset(-margin))
	draw.Draw(alone, alone.Rect, image.NewUniform(color.Gray{greys.Quantile(0.6)}), image.Point{}, draw.Src)
	draw.Draw(alone, area.Add(shift), scan, area.Min, draw.Src)
	d, err := r.readWith(ctx, alone, repair.Recipe{}, allLines)
	if err != nil {
		return nil, err
	}
	var lines []page.Transcription
	for _, l := range d.Page.Lines {
		if l.Confidence >= leastConfidence {
			lines = append(lines, page.Transcription{Rect: l.Rect.Sub(shift), Text: l.Text, Angle: l.Angle})
		}
	}
	return lines, nil
}
