//go:build !headless

package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

const tipDelay = 350 * time.Millisecond

// tips is a layer over the whole window that shows an explanation near the
// pointer. It is no pop-up, because one would take the keys and the next click.
type tips struct {
	widget.BaseWidget
	drawing drawing // not embedded, so that the layer takes no events

	text  string
	style style
	at    fyne.Position
	turn  int // counts requests, so that an overtaken one does nothing
}

func newTips(w *window) *tips {
	t := &tips{}
	t.ExtendBaseWidget(t)
	t.drawing.init(w, t, t.paint)
	return t
}

func (t *tips) CreateRenderer() fyne.WidgetRenderer { return t.drawing.CreateRenderer() }

func (t *tips) Resize(size fyne.Size) {
	t.drawing.Resize(size)
	t.BaseWidget.Resize(size)
}

// show displays a text, once the pointer has rested, at a position in the window.
func (t *tips) show(text string, s style, at fyne.Position) {
	t.hide()
	if turn := t.turn; text != "" {
		t.drawing.window.after(tipDelay, func() {
			if turn == t.turn {
				t.showNow(text, s, at)
			}
		})
	}
}

func (t *tips) showNow(text string, s style, at fyne.Position) {
	t.turn++
	t.text, t.style, t.at = text, s, at.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(t))
	t.Refresh()
}

func (t *tips) hide() {
	if t.turn++; t.text != "" {
		t.text = ""
		t.Refresh()
	}
}

// scroll lets content scroll, and takes a tip away when what it explains has moved.
func (t *tips) scroll(content fyne.CanvasObject) *container.Scroll {
	s := container.NewVScroll(content)
	s.OnScrolled = func(fyne.Position) { t.hide() }
	return s
}

func (t *tips) paint(p *pen) {
	if t.text == "" {
		return
	}
	const widest = 320
	var width float32
	for _, line := range t.style.wrap(t.text, widest) {
		width = max(width, t.style.width(line))
	}
	a := area{t.at.X + 12, t.at.Y + 20, width + 20, t.style.height(t.text, widest) + 12}
	a.x = max(min(a.x, p.w-a.w-6), 0)
	if a.bottom() > p.h-6 {
		a.y = t.at.Y - a.h - 12
	}
	p.box(a, ink, none, 6)
	p.paragraph(a.x+10, a.y+6, widest, t.text, t.style.in(paper))
}
