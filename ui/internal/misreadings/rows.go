//go:build !headless

package misreadings

import (
	"fmt"

	"fyne.io/fyne/v2"

	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
)

const (
	rowHeight = 32
	mostShown = 14
)

// rows is a list in a dialog with one chosen row. It shows a screenful at a time.
type rows struct {
	dialog *shell.Dialog
	shown  int // at a time
	count  int
	at     int
}

func newRows(w *shell.Window) *rows {
	return &rows{shown: min(max(int((w.Canvas().Size().Height-270)/rowHeight), 3), mostShown)}
}

func (r *rows) moveTo(at int) {
	r.at = max(min(at, r.count-1), 0)
	r.dialog.Refresh()
}

func (r *rows) press(k keyboard.Key) {
	r.moveTo(r.at + map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -r.shown, fyne.KeyPageDown: r.shown}[k.Name])
}

// paint paints the screenful that holds the chosen row, and returns where it ends. A click on the chosen row submits the dialog.
func (r *rows) paint(p *paint.Pen, x, y, width float32, row func(a paint.Area, i int)) float32 {
	first := r.at / r.shown * r.shown
	end := min(first+r.shown, r.count)
	for i := first; i < end; i++ {
		a := paint.Rect(x, y+float32((i-first)*rowHeight), width, rowHeight-2)
		if i == r.at {
			p.Spot(a, "", r.dialog.Submit)
			p.Box(a, paint.AccentWash, paint.Accent, 6)
		} else if p.Spot(a, "", func() { r.moveTo(i) }) {
			p.Box(a, paint.Well, paint.None, 6)
		}
		row(a.Inset(8, 0), i)
	}
	y += float32(r.shown * rowHeight)
	right := p.Text(x, y+10, fmt.Sprintf("%d to %d of %d", min(first+1, end), end, r.count), paint.Muted)
	if r.count > r.shown {
		right = p.Link(right+16, y+10, "PgUp: previous", paint.Body.In(paint.Accent), "", func() { r.moveTo(r.at - r.shown) })
		p.Link(right+16, y+10, "PgDn: next", paint.Body.In(paint.Accent), "", func() { r.moveTo(r.at + r.shown) })
	}
	return y + 20
}
