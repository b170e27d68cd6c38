//go:build !headless

package ui

import "catchword/overlay"

// legend explains layers on one row. In a narrow pane the samples shrink.
func (p *pen) legend(a area, shown overlay.Layers) {
	if shown == 0 {
		p.centred(a, "The bare scan", small)
		return
	}
	const density = 2
	keys := overlay.Legend(shown, density)
	var words, samples float32
	for _, k := range keys {
		words, samples = words+small.width(k.Before)+small.width(k.After)+22, samples+float32(k.Sample.Rect.Dx())/density
	}
	shrink := max(min((a.w-16-words)/samples, 1), 0.3)
	x, y := a.x+(a.w-words-samples*shrink)/2+6, a.y+a.h/2
	for _, k := range keys {
		sample := area{p.text(x, y, k.Before, small) + 5, y - 7, float32(k.Sample.Rect.Dx()) / density * shrink, 14}
		p.image(sample, k.Sample)
		x = p.text(sample.right()+5, y, k.After, small) + 12
	}
}

// paintHeatChip says what the heatmap shows, and offers the other figures.
func (d *desk) paintHeatChip(p *pen, x, y float32) float32 {
	heat := heats[d.heat]
	return p.menuChip(x, y, heat.name, false, "What the heatmap shows. "+heat.about, d.submenu(heatMenu))
}
