//go:build !headless

package ui

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"syscall"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"catchword/app"
)

// A dialog is a title, a text, a body and a row of buttons, over the window.
// Esc closes it, and Enter presses its main button.
type dialog struct {
	title, text string
	width       float32                                   // 500 if not set
	body        func(p *pen, x, y, width float32) float32 // optional; returns where it ends
	action      string                                    // the main button; without one there is only Close
	act         func() error                              // an error is shown, and keeps the dialog open
	dismiss     string                                    // "Cancel" if not set
	unasked     bool                                      // it may open while someone types, so Enter does nothing
	others      []button
	onKey       func(key) // for keys other than Esc and Enter; optional

	window  *window
	drawing *drawing
	popUp   *widget.PopUp
	problem string
}

func (w *window) showDialog(d *dialog) *dialog {
	if d.window = w; d.width == 0 {
		d.width = 500
	}
	w.tips.hide()
	d.drawing = w.newDrawing(d.width, 0, d.paint)
	d.drawing.Resize(fyne.NewSize(d.width, 1)) // painting finds its height
	d.popUp = widget.NewModalPopUp(d.drawing, w.Canvas())
	w.dialogs = append(w.dialogs, d)
	d.popUp.Show()
	return d
}

func (d *dialog) refresh() {
	d.drawing.Refresh()
	d.popUp.Refresh()
}

func (d *dialog) close() {
	// Fyne takes away a pop-up together with all that lie over it.
	if i := slices.Index(d.window.dialogs, d); i >= 0 {
		d.window.dialogs = d.window.dialogs[:i]
		d.popUp.Hide()
		d.window.restoreFocus()
	}
}

// errStayOpen is returned by an action that has changed its dialog and is not yet done.
var errStayOpen = errors.New("")

func (d *dialog) submit() {
	if d.act != nil {
		if err := d.act(); err != nil {
			d.problem = capital(err.Error())
			d.refresh()
			return
		}
	}
	d.close()
}

// then is an action that cannot fail. It runs once the dialog has closed, so it
// may open another.
func (d *dialog) then(f func()) error {
	d.close()
	f()
	return nil
}

func (d *dialog) press(k key) {
	switch {
	case k.name == fyne.KeyEscape:
		d.close()
	case k.name == fyne.KeyReturn && !d.unasked:
		d.submit()
	case d.onKey != nil:
		d.onKey(k)
	}
}

func (d *dialog) paint(p *pen) {
	const pad = 20
	width := d.width - 2*pad
	edge := p.box(area{}, paper, rule, 0)
	y := p.paragraph(pad, pad-4, width, d.title, heading.sized(17)) + 8
	if d.text != "" {
		y = p.paragraph(pad, y, width, d.text, body) + 12
	}
	if d.body != nil {
		y = d.body(p, pad, y, width) + 12
	}
	if d.problem != "" {
		y = p.paragraph(pad, y, width, d.problem, body.in(poor)) + 8
	}
	buttons := []button{{text: "Close", tone: accent, tap: d.close}}
	if d.action != "" {
		buttons = []button{{text: d.action, tone: accent, tap: d.submit}, {text: cmp.Or(d.dismiss, "Cancel"), tap: d.close}}
	}
	right := d.width - pad
	for _, b := range buttons {
		right -= b.width()
		p.button(area{right, y + 4, b.width(), buttonHeight}, b)
		right -= 8
	}
	p.buttons(pad, y+4, right-pad, d.others...)
	p.needs(y + buttonHeight + pad)
	// The outline goes round the pop-up's own padding too.
	margin := theme.InnerPadding() / 2
	edge.Move(fyne.NewPos(-margin, -margin))
	edge.Resize(p.drawing.least.AddWidthHeight(2*margin, 2*margin))
}

// ask has the curator confirm something.
func (w *window) ask(title, text, action string, yes func()) {
	d := &dialog{title: title, text: text, action: action}
	d.act = func() error { return d.then(yes) }
	w.showDialog(d)
}

// scrolling is a dialog's body that may be taller than the window.
func (w *window) scrolling(content func(p *pen, width float32) (bottom float32)) func(p *pen, x, y, width float32) float32 {
	inner := w.newDrawing(0, 0, func(p *pen) { p.needs(content(p, p.w-14)) })
	scroll := container.NewVScroll(inner)
	return func(p *pen, x, y, width float32) float32 {
		inner.Resize(fyne.NewSize(width, max(inner.Size().Height, 1)))
		height := min(inner.least.Height, max(w.Canvas().Size().Height-y-130, 80))
		p.place(scroll, area{x, y, width, height})
		return y + height
	}
}

// mostListed bounds a list of rows in a dialog.
const mostListed = 200

// tell reports the outcome of something, with any number of details.
func (w *window) tell(title, text string, details ...string) {
	w.showDialog(w.report(title, text, details))
}

// report is the dialog that [window.tell] shows.
func (w *window) report(title, text string, details []string) *dialog {
	d := &dialog{title: title, text: text}
	if len(details) > mostListed {
		details = append(details[:mostListed:mostListed], "and "+number(len(details)-mostListed)+" more")
	}
	if len(details) > 0 {
		d.width = 680
		d.body = w.scrolling(func(p *pen, width float32) float32 {
			return p.paragraph(0, 0, width, strings.Join(details, "\n"), muted)
		})
	}
	return d
}

// fail says what could not be done, why, and where possible what will help.
func (w *window) fail(title string, err error) {
	if n := len(w.dialogs); n > 0 && w.dialogs[n-1].title == title {
		return // a key that was held down fails many times
	}
	lines := strings.Split(capital(err.Error()), "\n")
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		w.tell(title, "The disk is full. Make room on it and try again. All that was saved before is safe.", lines...)
	case errors.Is(err, app.ErrLocked):
		w.tell(title, "Another Catchword window or command is using this collection. Close it, or wait for it to finish, and try again.", lines...)
	case errors.Is(err, app.ErrDamaged):
		w.tell(title, "The store is damaged, so nothing more is written to it. Close the collection and open it again to go back to the newest backup.", lines...)
	case errors.Is(err, fs.ErrPermission):
		w.tell(title, "You do not have permission to use this file or folder.", lines...)
	default:
		w.tell(title, lines[0], lines[1:]...)
	}
}

// An option is one of several ways to do something.
type option struct{ id, name, about string }

// options paints a list from which one is chosen, and returns where it ends.
func (d *dialog) options(p *pen, x, y, width float32, options []option, chosen *string) float32 {
	for _, o := range options {
		height := 28 + small.height(o.about, width-30)
		if o.about == "" {
			height = 28
		}
		if p.spot(area{x, y, width, height}, "", func() { *chosen = o.id; d.refresh() }) {
			p.box(area{x - 4, y, width + 8, height - 2}, well, none, 6)
		}
		p.box(area{x + 2, y + 5, 16, 16}, card, faint, 8)
		if *chosen == o.id {
			p.box(area{x + 5, y + 8, 10, 10}, accent, none, 5)
		}
		p.text(x+28, y+13, body.shortenPath(o.name, width-30), body)
		p.paragraph(x+28, y+22, width-30, o.about, small)
		y += height
	}
	return y
}

// chooseBy lets the up and down keys move through options.
func (d *dialog) chooseBy(options []option, chosen *string) {
	d.onKey = func(k key) {
		step := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1}[k.name]
		i := slices.IndexFunc(options, func(o option) bool { return o.id == *chosen })
		*chosen = options[min(max(i+step, 0), len(options)-1)].id
		d.refresh()
	}
}

// askOption has the curator choose one of several ways, and remembers it under a name.
func (w *window) askOption(title, text, remembered string, options []option, then func(id string)) {
	chosen := preferred(w.prefs, remembered, options[0].id)
	d := &dialog{title: title, text: text, action: "Continue"}
	d.body = func(p *pen, x, y, width float32) float32 { return d.options(p, x, y, width, options, &chosen) }
	d.act = func() error {
		w.prefs.set(remembered, chosen)
		return d.then(func() { then(chosen) })
	}
	d.chooseBy(options, &chosen)
	w.showDialog(d)
}
