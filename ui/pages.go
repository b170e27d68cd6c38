//go:build !headless

package ui

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/engine/page"
	"catchword/overlay"
)

var layers = []struct {
	layer       overlay.Layers
	name, about string
}{
	{overlay.Boxes, "Boxes", "Text is green. Noise is red and has an outline. The surer the model, the stronger the colour. Your own labels have a tab at their corner."},
	{overlay.Heatmap, "Heatmap", "The darker a line, the worse it was read."},
	{overlay.Missed, "Missed text", "Print that no box covers. Drag around a line of it to transcribe it."},
	{overlay.Columns, "Columns", "The edges of the columns of text. Boxes outside them are more likely to be noise."},
}

const heatMenu = "View/Heatmap shows"

var heats = []struct{ name, about string }{
	app.HeatAccuracy:   {"Estimated accuracy", "The share of each line's characters that are likely to be right."},
	app.HeatConfidence: {"Confidence", aboutConfidence},
	app.HeatLexicality: {"Lexicality", aboutLexicality},
}

func (w *window) storedHeat() app.Heat {
	return app.Heat(min(max(preferred(w.prefs, "heat", 0), 0), len(heats)-1))
}

// pagesView is the list of pages, the open page, and the inspector.
type pagesView struct {
	*desk
	frame     fyne.CanvasObject
	list      *pageList
	centre    *drawing
	scan      *scanView
	inspector *drawing
	hovered   int  // the box under the pointer, or -1
	jump      bool // the next list is to be opened at its first page
}

func newPagesView(d *desk) *pagesView {
	v := &pagesView{desk: d, list: newPageList(d), scan: newScanView(d.window), hovered: -1}
	v.centre, v.inspector = d.newDrawing(0, 0, v.paintCentre), d.newDrawing(0, 0, d.paintInspector)
	v.scan.onClick, v.scan.onArea, v.scan.onHover = d.clickPage, d.dragPage, v.hover
	v.scan.onMove = func() {
		d.touched = true
		v.centre.Refresh()
	}
	inspector := d.tips.scroll(v.inspector)
	var frame *drawing
	left := newDivider(d.window, "list width", 284, 250, 1, func() { frame.Refresh() })
	right := newDivider(d.window, "inspector width", 300, 250, -1, func() { frame.Refresh() })
	frame = d.newDrawing(0, 0, func(p *pen) {
		l := left.within(p.w - right.least - 440)
		r := right.within(p.w - l - 440)
		p.place(v.list.frame, area{0, 0, l, p.h})
		p.place(v.centre, area{l, 0, p.w - l - r, p.h})
		p.place(inspector, area{p.w - r, 0, r, p.h})
		p.divide(left, l)
		p.divide(right, p.w-r)
	})
	v.frame = frame
	return v
}

func (v *pagesView) refresh() {
	v.list.refresh()
	v.centre.Refresh()
	v.inspector.Refresh()
}

func (v *pagesView) showScene() {
	s := v.sheet
	if s == nil {
		return
	}
	scene := s.scene
	if !v.bare {
		scene.Layers = v.layers
		for _, box := range v.selected {
			scene.Selected = append(scene.Selected, s.picture.Box(box))
		}
		if !v.drawn.Empty() {
			scene.Selected = append(scene.Selected, v.drawn)
		}
		if v.problem >= 0 {
			scene.Problems = s.Problems[v.problem].Where
		}
	}
	v.scan.show(scene)
}

func (d *desk) setLayers(l overlay.Layers) {
	d.layers, d.bare, d.touched = l, false, true
	d.prefs.set("layers", int(l))
	d.redraw()
}

func (d *desk) setHeat(h app.Heat) {
	d.heat = h
	d.prefs.set("heat", int(h))
	d.setLayers(d.layers | overlay.Heatmap)
	if d.lines.forget(); d.wanted != "" {
		d.goTo(d.wanted, nil)
	}
}

func (d *desk) showBare(bare bool) {
	if d.bare != bare {
		d.bare = bare
		d.redraw()
	}
}

func (v *pagesView) hover(at image.Point, pointer fyne.Position) {
	s := v.sheet
	box := s.picture.BoxAt(at, v.scan.slack())
	if box == v.hovered && v.tips.text != "" {
		return
	}
	if v.hovered = box; box < 0 {
		v.tips.hide()
		return
	}
	b := &s.OCR.Boxes[box]
	verdict, _ := verdictText(s.Verdicts[box])
	text := quoted(b.Text) + "\n" + joined(verdict, confidenceText(b.Confidence))
	if v.layers&overlay.Heatmap != 0 {
		text += "\n" + heats[v.heat].name + " of the line: " + percent(s.scene.Heat[b.Line])
	}
	v.tips.showNow(text, body, pointer)
}

func quoted(text string) string {
	if runes := []rune(text); len(runes) > 120 {
		text = string(runes[:120]) + "…"
	}
	return "“" + text + "”"
}

func confidenceText(confidence float64) string {
	if !page.Known(confidence) {
		return "no confidence given"
	}
	return "confidence " + percent(confidence)
}

func (v *pagesView) paintCentre(p *pen) {
	if v.sheet == nil {
		p.fill(p.area, table)
		v.paintNoPage(p)
		return
	}
	const strip = 36
	top := float32(strip)
	p.fill(area{0, 0, p.w, strip}, table)
	if v.view == inReview {
		v.paintReview(p, area{0, strip, p.w, 44})
		top += 44
	}
	p.place(v.scan, area{0, top, p.w, p.h - top - strip + 4})
	p.fill(area{0, p.h - strip + 4, p.w, strip - 4}, table)

	x, y := float32(12), float32(strip/2+2)
	for i, l := range layers {
		x = p.chip(x, y, fmt.Sprint(i+1, "  ", l.name), v.layers&l.layer != 0, l.about, func() { v.setLayers(v.layers ^ l.layer) })
	}
	right := p.w - 12
	if v.layers&overlay.Heatmap != 0 && x+chipWidth(heats[v.heat].name+dropRoom) < right {
		x = v.paintHeatChip(p, x, y)
	}
	if !v.hasPage() {
		p.textBefore(right, y, small.shorten("Reading…", right-x), small)
	} else if right-x > 90 {
		right = p.textBefore(right, y, percent(v.scan.view.Scale), small)
		p.link(right-12-small.width("Fit"), y, "Fit", small.in(accent), "Show the whole page (0). Ctrl and the wheel zoom, and the middle button pans.", v.fitPage)
	}
	shown := v.layers
	if v.bare {
		shown = 0
	}
	p.legend(area{0, p.h - strip + 4, p.w, strip - 8}, shown)
}

func (v *pagesView) paintNoPage(p *pen) {
	switch {
	case v.status.Busy() || v.status.Pages > 0:
		p.hint(p.area, "Reading the first page…", "")
	default:
		p.hint(p.area, "No pages were found here", "Catchword looks in "+v.root()+" and the folders in it for images (JPEG, PNG, TIFF, JPEG 2000), PDFs and OCR files (hOCR, ALTO, PAGE, ABBYY, TSV, text).",
			button{text: "Open another folder…", tone: accent, tap: v.chooseCollection})
	}
}
