//go:build !headless

package improving

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

func (v *Repair) paint(p *paint.Pen) {
	leave := paint.Button{Text: "Cancel", Key: "Esc", Tap: func() { v.screen.Show(session.InPages) }}
	switch {
	case v.repair == nil && v.err != nil:
		p.Hint(p.Area, "The scan could not be read", wording.Capital(v.err.Error()), leave)
		return
	case v.repair == nil:
		p.Hint(p.Area, "Reading the scan…", "")
		return
	}
	half := (p.W - controlsWidth) / 2
	p.Fill(paint.Rect(0, 0, 2*half, p.H), paint.Backdrop)
	p.Centred(paint.Rect(8, 0, half-16, 30), "The scan: drag the frame's edges, or a new frame", paint.Strong)
	p.Centred(paint.Rect(half, 0, half, 30), "What will be read", paint.Strong)
	p.Place(v.Scan, paint.Rect(0, 30, half, p.H-30))
	if right := paint.Rect(half, 30, half, p.H-30); v.err != nil {
		p.Hint(right, "Nothing is left of the scan", wording.Capital(v.err.Error()))
	} else if v.preview.Scene.Picture != nil {
		p.Place(v.preview, right)
	}
	p.Fill(paint.Rect(2*half, 0, 1, p.H), paint.Rule)
	x, width := 2*half+18, float32(controlsWidth-36)
	y := v.paintControls(p, x, width)
	p.Buttons(x, y, width, paint.Button{Text: "Improve", Key: "Enter", Tone: paint.Accent, Tap: v.Apply}, leave)
	if v.repair.ByHand {
		p.Link(x, y+paint.ButtonHeight+18, "Go back to the automatic repair", paint.Body.In(paint.Accent), "", v.Reset)
	}
}

func (v *Repair) paintControls(p *paint.Pen, x, width float32) float32 {
	r := v.Recipe
	title := "Repair " + v.names[0]
	if len(v.names) > 1 {
		title = "Repair " + wording.Count(len(v.names), "page") + " alike"
	}
	p.Text(x, 22, paint.Heading.Shorten(title, width), paint.Heading)
	at := p.Chip(x, 54, "Turn left  [", false, "A quarter turn.", func() { v.Turn(-1) })
	p.Chip(at, 54, "Turn right  ]", false, "A quarter turn.", func() { v.Turn(1) })
	at = p.Chip(x, 84, "Invert  V", r.Invert, "For light print on a dark ground.", v.Invert)
	p.Chip(at, 84, "Whole scan  W", r.Crop.Empty(), "Crop nothing.", v.Uncrop)

	slider := func(y float32, s *widget.Slider) float32 {
		p.Box(paint.Rect(x, y+10, width, 6), paint.Rule, paint.None, 3) // Fyne's own track is as pale as the pane
		p.Place(s, paint.Rect(x-11, y, width+22, 26))
		return y + 28
	}
	y := slider(p.Figure(x, 104, width, "Level  ← →", fmt.Sprintf("%+.1f°", r.Level), "Turn until the lines are level."), v.level)
	ink := "automatic"
	if r.Threshold != 0 {
		ink = wording.Percent(r.Threshold)
	}
	const aboutInk = "What is darker than this share of the paper around it is ink. Raise it for faint print, and lower it for " +
		"show-through."
	y = slider(p.Figure(x, y, width, "Threshold  ↓ ↑", ink, aboutInk), v.threshold)
	p.Chip(x, y+14, "Automatic threshold", r.Threshold == 0, "", func() {
		v.Recipe.Threshold = 0
		v.changed()
	})
	p.MenuChip(x, y+44, wording.Capital(finishNames[r.Finish]), r.Finish != 0, "How the strokes are finished.", v.finishes)
	return y + 72
}

func (v *Repair) finishes() (items []*fyne.MenuItem) {
	for r := (app.Recipe{}); int(r.Finish) < len(finishNames); r.Finish++ {
		finish := r.Finish
		items = append(items, paint.Choice(wording.Capital(finishNames[finish]), finish == v.Recipe.Finish, func() {
			v.Recipe.Finish = finish
			v.changed()
		}))
	}
	return items
}
