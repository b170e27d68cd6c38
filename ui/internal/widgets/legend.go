//go:build !headless

package widgets

import (
	"catchword/overlay"
	"catchword/ui/internal/paint"
)

// PaintLegend explains layers on one row. In a narrow pane the samples shrink.
func PaintLegend(p *paint.Pen, a paint.Area, shown overlay.Layers) {
	if shown == 0 {
		p.Centred(a, "The bare scan", paint.Small)
		return
	}
	const density = 2
	keys := overlay.Legend(shown, density)
	var words, samples float32
	for _, k := range keys {
		words, samples = words+paint.Small.Width(k.Before)+paint.Small.Width(k.After)+22, samples+float32(k.Sample.Rect.Dx())/density
	}
	shrink := max(min((a.W-16-words)/samples, 1), 0.3)
	x, y := a.X+(a.W-words-samples*shrink)/2+6, a.Y+a.H/2
	for _, k := range keys {
		sample := paint.Rect(p.Text(x, y, k.Before, paint.Small)+5, y-7, float32(k.Sample.Rect.Dx())/density*shrink, 14)
		p.Image(sample, k.Sample)
		x = p.Text(sample.Right()+5, y, k.After, paint.Small) + 12
	}
}
