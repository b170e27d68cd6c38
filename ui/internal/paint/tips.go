//go:build !headless

package paint

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

const tipDelay = 350 * time.Millisecond

// Tips is a layer over the whole window that shows an explanation near the
// pointer. It is no pop-up, because one would take the keys and the next click.
type Tips struct {
	widget.BaseWidget
	drawing Drawing // not embedded, so that the layer takes no events

	Text  string
	style Style
	at    fyne.Position
	turn  int // counts requests, so that an overtaken one does nothing
}

func NewTips(w Host) *Tips {
	t := &Tips{}
	t.ExtendBaseWidget(t)
	t.drawing.Init(w, t, t.paint)
	return t
}

func (t *Tips) CreateRenderer() fyne.WidgetRenderer { return t.drawing.CreateRenderer() }

func (t *Tips) Resize(size fyne.Size) {
	t.drawing.Resize(size)
	t.BaseWidget.Resize(size)
}

// show displays a text, once the pointer has rested, at a position in the window.
func (t *Tips) show(text string, s Style, at fyne.Position) {
	t.Hide()
	if turn := t.turn; text != "" {
		t.drawing.Window.After(tipDelay, func() {
			if turn == t.turn {
				t.ShowNow(text, s, at)
			}
		})
	}
}

func (t *Tips) ShowNow(text string, s Style, at fyne.Position) {
	t.turn++
	t.Text, t.style, t.at = text, s, at.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(t))
	t.Refresh()
}

func (t *Tips) Hide() {
	t.turn++
	if t.Text != "" {
		t.Text = ""
		t.Refresh()
	}
}

// Scroll lets content scroll, and takes a tip away when what it explains has moved.
func (t *Tips) Scroll(content fyne.CanvasObject) *container.Scroll {
	s := container.NewVScroll(content)
	s.OnScrolled = func(fyne.Position) { t.Hide() }
	return s
}

func (t *Tips) paint(p *Pen) {
	if t.Text == "" {
		return
	}
	const widest = 320
	var width float32
	for _, line := range t.style.wrap(t.Text, widest) {
		width = max(width, t.style.Width(line))
	}
	a := Area{t.at.X + 12, t.at.Y + 20, width + 20, t.style.Height(t.Text, widest) + 12}
	a.X = max(min(a.X, p.W-a.W-6), 0)
	if a.Bottom() > p.H-6 {
		a.Y = t.at.Y - a.H - 12
	}
	p.Box(a, Ink, None, 6)
	p.Paragraph(a.X+10, a.Y+6, widest, t.Text, t.style.In(Paper))
}
