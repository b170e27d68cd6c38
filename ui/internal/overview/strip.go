//go:build !headless

package overview

import (
	"image"
	"image/draw"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/wording"
)

// paintStrip gives each page a column. Where there are more pages than three
// rows can hold, each column shows the worst of a few neighbours.
func (v *View) paintStrip(p *paint.Pen, x, y, width float32) float32 {
	const narrowest, widest, height = 4, 44, 72
	across := max(int(width/narrowest), 1)
	pages := worstOfEach(v.inOrder, 3*across)
	rows := (len(pages) + across - 1) / across
	across = (len(pages) + rows - 1) / max(rows, 1)
	pitch := min(width/float32(across), widest)
	for first := 0; first < len(pages); first += across {
		row := pages[first:min(first+across, len(pages))]
		p.Raster(paint.Rect(x, y, pitch*float32(len(row)), height), func(dst *image.RGBA, _ float64) { drawStrip(dst, row) })
		for i, s := range row {
			lane := paint.Rect(x+pitch*float32(i), y, pitch, height)
			if p.Spot(lane, wording.Joined(s.Name, "accuracy "+wording.Estimate(s.Accuracy)), func() { v.openHeatmap(s.Name) }) {
				p.Box(lane.Inset(-1, -2), paint.None, paint.Ink, 0)
			}
		}
		y += height + 8
	}
	key := overlay.Legend(overlay.Heatmap, 2)[0]
	sample := paint.Rect(p.Text(x, y+9, key.Before+" or less", paint.Small)+6, y+2, 120, 14)
	p.Image(sample, key.Sample)
	end := p.Text(sample.Right()+6, y+9, key.After, paint.Small)
	if len(pages) < len(v.inOrder) {
		p.Text(end+24, y+9, "Each column shows the worst of about "+wording.Count(len(v.inOrder)/len(pages)+1, "page")+".", paint.Small)
	}
	return y + 18
}

func (v *View) openHeatmap(name string) {
	v.settings.SetLayers(v.settings.Layers() | overlay.Heatmap)
	v.host.ChoosePage(name)
}

// worstOfEach divides pages into at most n runs, and keeps the worst of each.
func worstOfEach(pages []*app.Summary, n int) []*app.Summary {
	if len(pages) <= n {
		return pages
	}
	worst := make([]*app.Summary, n)
	for i, s := range pages {
		if w := &worst[i*n/len(pages)]; *w == nil || len((*w).Strip) == 0 || s.Accuracy < (*w).Accuracy {
			*w = s
		}
	}
	return worst
}

func drawStrip(dst *image.RGBA, pages []*app.Summary) {
	var colours [256]image.Uniform
	for i := range colours {
		colours[i].C = overlay.HeatColour(float64(i) / 255)
	}
	fill := func(r image.Rectangle, c *image.Uniform) { draw.Draw(dst, r, c, image.Point{}, draw.Src) }
	fill(dst.Rect, image.NewUniform(paint.Card.Colour()))
	empty := image.NewUniform(paint.Well.Colour())
	width, height := dst.Rect.Dx(), dst.Rect.Dy()
	for i, s := range pages {
		left, right := i*width/len(pages), (i+1)*width/len(pages)-1-width/len(pages)/12
		fill(image.Rect(left, 0, right, height), empty)
		for line, confidence := range s.Strip {
			fill(image.Rect(left, line*height/len(s.Strip), right, (line+1)*height/len(s.Strip)), &colours[confidence])
		}
	}
}
