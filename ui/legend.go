//go:build !headless

package ui

import "catchword/overlay"

// paintLegend explains layers on one row. In a narrow pane the heatmap's name
// gives way first, and then the samples shrink.
func (d *desk) paintLegend(p *pen, a area, shown overlay.Layers) {
	if shown == 0 {
		p.centred(a, "The bare scan", small)
		return
	}
	const density = 2
	keys := overlay.Legend(shown, density)
	var words, samples, chip float32
	for _, k := range keys {
		words, samples = words+small.width(k.Before)+small.width(k.After)+22, samples+float32(k.Sample.Rect.Dx())/density
	}
	heat := heats[d.heat]
	name := heat.name
	if shown&overlay.Heatmap != 0 {
		if words+samples+chipWidth(name+dropRoom) > a.w-16 {
			name = ""
		}
		chip = chipWidth(name+dropRoom) + 6
	}
	shrink := max(min((a.w-16-words-chip)/samples, 1), 0.3)
	x, y := a.x+(a.w-words-samples*shrink-chip)/2+6, a.y+a.h/2
	for _, k := range keys {
		if k.Layer == overlay.Heatmap {
			x = p.menuChip(x, y, name, false, heat.name+". "+heat.about, d.submenu(heatMenu))
		}
		sample := area{p.text(x, y, k.Before, small) + 5, y - 7, float32(k.Sample.Rect.Dx()) / density * shrink, 14}
		p.image(sample, k.Sample)
		x = p.text(sample.right()+5, y, k.After, small) + 12
	}
}
