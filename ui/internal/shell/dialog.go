//go:build !headless

package shell

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/prefs"
	"catchword/ui/internal/wording"
)

// A Dialog is a title, a text, a body and a row of buttons, over the window.
// Esc closes it and Enter presses its main button. Tab leads through its fields and
// all that can be clicked, which Enter or Space then does.
type Dialog struct {
	Title, Text string
	Width       float32                                         // 500 if not set
	Body        func(p *paint.Pen, x, y, width float32) float32 // optional; returns where it ends
	Action      string                                          // the main button; without one there is only Close
	Act         func() error                                    // an error is shown, and keeps the dialog open
	Dismiss     string                                          // "Cancel" if not set
	Others      []paint.Button
	OnClose     func()             // optional
	OnKey       func(keyboard.Key) // for keys other than Esc and Enter; optional

	window  *Window
	drawing *paint.Drawing
	popUp   *widget.PopUp
	keys    *KeyCatcher
	stop    int // of the drawing's stops, the one that Tab has led to, or -1
	problem string
}

func (w *Window) ShowDialog(d *Dialog) *Dialog {
	d.window, d.stop = w, -1
	if d.Width == 0 {
		d.Width = 500
	}
	w.Tips().Hide()
	d.drawing = w.NewDrawing(d.Width, 0, d.paint)
	d.drawing.Resize(fyne.NewSize(d.Width, 1)) // painting finds its height
	d.keys = newKeyCatcher(w, d.drawing)
	d.popUp = widget.NewModalPopUp(d.keys, w.Canvas())
	w.Dialogs = append(w.Dialogs, d)
	d.popUp.Show()
	w.RestoreFocus()
	return d
}

func (d *Dialog) Refresh() {
	d.drawing.Refresh()
	d.popUp.Refresh()
}

func (d *Dialog) close() {
	// Fyne takes away a pop-up together with all that lie over it.
	if i := slices.Index(d.window.Dialogs, d); i >= 0 {
		d.window.Dialogs = d.window.Dialogs[:i]
		d.popUp.Hide()
		d.window.RestoreFocus()
		if d.OnClose != nil {
			d.OnClose()
		}
	}
}

// ErrStayOpen is returned by an action that has changed its dialog and is not yet done.
var ErrStayOpen = errors.New("")

// ShowProblem says in the dialog why its action failed.
func (d *Dialog) ShowProblem(err error) {
	d.problem = wording.Capital(err.Error())
	d.Refresh()
}

func (d *Dialog) Submit() {
	if d.Act != nil {
		if err := d.Act(); err != nil {
			d.ShowProblem(err)
			return
		}
	}
	d.close()
}

// Then is an action that cannot fail. It runs once the dialog has closed, so it
// may open another.
func (d *Dialog) Then(f func()) error {
	d.close()
	f()
	return nil
}

func (d *Dialog) press(k keyboard.Key) {
	switch stop := d.stopped(); {
	case k.Name == fyne.KeyEscape:
		d.close()
	case k.Name == fyne.KeyTab && k.With == keyboard.Shift:
		d.tab(-1)
	case k.Name == fyne.KeyTab:
		d.tab(1)
	case stop.Tap != nil && (k.Name == fyne.KeyReturn || k.Char == ' '):
		stop.Tap()
	case k.Name == fyne.KeyReturn:
		d.Submit()
	case d.OnKey != nil:
		d.OnKey(k)
	default:
		d.scroll(k.Name)
	}
}

// stopped is where Tab has led to, or the zero stop.
func (d *Dialog) stopped() paint.Stop {
	if stops := d.drawing.Pen.Stops; d.stop >= 0 && d.stop < len(stops) {
		return stops[d.stop]
	}
	return paint.Stop{}
}

// tab moves to the next (1) or the previous (-1) stop, going round.
func (d *Dialog) tab(direction int) {
	stops, canvas := d.drawing.Pen.Stops, d.window.Canvas()
	if i := slices.IndexFunc(stops, func(s paint.Stop) bool { return s.Field != nil && s.Field == canvas.Focused() }); i >= 0 {
		d.stop = i
	}
	if d.stop < 0 && direction < 0 {
		d.stop = 0
	}
	d.stop = (d.stop + direction + len(stops)) % len(stops)
	if field := stops[d.stop].Field; field != nil {
		canvas.Focus(field)
	} else {
		d.window.RestoreFocus()
	}
	d.Refresh()
}

// scroll moves a body that is taller than the window.
func (d *Dialog) scroll(key fyne.KeyName) {
	for _, o := range d.drawing.Pen.Objects {
		if s, ok := o.(*container.Scroll); ok {
			page := s.Size().Height
			by := map[fyne.KeyName]float32{fyne.KeyUp: 40, fyne.KeyDown: -40, fyne.KeyPageUp: page, fyne.KeyPageDown: -page}[key]
			s.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.Delta{DY: by}})
		}
	}
}

func (d *Dialog) paint(p *paint.Pen) {
	const pad = 20
	width := d.Width - 2*pad
	edge := p.Box(paint.Area{}, paint.Paper, paint.Rule, 0)
	y := p.Paragraph(pad, pad-4, width, d.Title, paint.Heading.Sized(17)) + 8
	if d.Text != "" {
		y = p.Paragraph(pad, y, width, d.Text, paint.Body) + 12
	}
	if d.Body != nil {
		y = d.Body(p, pad, y, width) + 12
	}
	if d.problem != "" {
		y = p.Paragraph(pad, y, width, d.problem, paint.Body.In(paint.Poor)) + 8
	}
	buttons := []paint.Button{{Text: "Close", Tone: paint.Accent, Tap: d.close}}
	if d.Action != "" {
		buttons = []paint.Button{{Text: d.Action, Tone: paint.Accent, Tap: d.Submit}, {Text: cmp.Or(d.Dismiss, "Cancel"), Tap: d.close}}
	}
	right := d.Width - pad
	for _, b := range buttons {
		right -= b.Width()
		p.Button(paint.Rect(right, y+4, b.Width(), paint.ButtonHeight), b)
		right -= 8
	}
	p.Buttons(pad, y+4, right-pad, d.Others...)
	p.Needs(y + paint.ButtonHeight + pad)
	if s := d.stopped(); s.Tap != nil {
		p.Box(s.Inset(-3, -3), paint.None, paint.Ink, 8).StrokeWidth = 2
	}
	// The outline goes round the pop-up's own padding too.
	margin := theme.InnerPadding() / 2
	edge.Move(fyne.NewPos(-margin, -margin))
	edge.Resize(p.Drawing.Least.AddWidthHeight(2*margin, 2*margin))
}

// Ask has the curator confirm something.
func (w *Window) Ask(title, text, action string, yes func()) {
	d := &Dialog{Title: title, Text: text, Action: action}
	d.Act = func() error { return d.Then(yes) }
	w.ShowDialog(d)
}

// Scrolling is a dialog's body that may be taller than the window.
func (w *Window) Scrolling(content func(p *paint.Pen, width float32) (bottom float32)) func(p *paint.Pen, x, y, width float32) float32 {
	inner := w.NewDrawing(0, 0, func(p *paint.Pen) { p.Needs(content(p, p.W-14)) })
	scroll := container.NewVScroll(inner)
	return func(p *paint.Pen, x, y, width float32) float32 {
		inner.Resize(fyne.NewSize(width, max(inner.Size().Height, 1)))
		height := min(inner.Least.Height, max(w.Canvas().Size().Height-y-130, 80))
		p.Place(scroll, paint.Rect(x, y, width, height))
		return y + height
	}
}

// mostListed bounds a list of rows in a dialog.
const mostListed = 200

// Tell reports the outcome of something, with any number of details.
func (w *Window) Tell(title, text string, details ...string) {
	w.ShowDialog(w.Report(title, text, details))
}

// Report is the dialog that [window.tell] shows.
func (w *Window) Report(title, text string, details []string) *Dialog {
	d := &Dialog{Title: title, Text: text}
	if len(details) > mostListed {
		details = append(details[:mostListed:mostListed], "and "+wording.Number(len(details)-mostListed)+" more")
	}
	if len(details) > 0 {
		d.Width = 680
		d.Body = w.Scrolling(func(p *paint.Pen, width float32) float32 {
			return p.Paragraph(0, 0, width, strings.Join(details, "\n"), paint.Muted)
		})
	}
	return d
}

// Fail says what could not be done, why, and where possible what will help.
func (w *Window) Fail(title string, err error) {
	if n := len(w.Dialogs); n > 0 && w.Dialogs[n-1].Title == title {
		return // a key that was held down fails many times
	}
	lines := strings.Split(wording.Capital(err.Error()), "\n")
	if w.Hooks.Advise != nil && w.Hooks.Advise(err) != "" {
		w.Tell(title, w.Hooks.Advise(err), lines...)
		return
	}
	w.Tell(title, lines[0], lines[1:]...)
}

// An Option is one of several ways to do something.
type Option struct{ ID, Name, About string }

// Options paints a list from which one is chosen, and returns where it ends.
func (d *Dialog) Options(p *paint.Pen, x, y, width float32, options []Option, chosen *string) float32 {
	for _, o := range options {
		height := 28 + paint.Small.Height(o.About, width-30)
		if o.About == "" {
			height = 28
		}
		if p.Spot(paint.Rect(x, y, width, height), "", func() { *chosen = o.ID; d.Refresh() }) {
			p.Box(paint.Rect(x-4, y, width+8, height-2), paint.Well, paint.None, 6)
		}
		p.Box(paint.Rect(x+2, y+5, 16, 16), paint.Card, paint.Faint, 8)
		if *chosen == o.ID {
			p.Box(paint.Rect(x+5, y+8, 10, 10), paint.Accent, paint.None, 5)
		}
		p.Text(x+28, y+13, paint.Body.ShortenPath(o.Name, width-30), paint.Body)
		p.Paragraph(x+28, y+22, width-30, o.About, paint.Small)
		y += height
	}
	return y
}

// ChooseBy lets the up and down keys move through options.
func (d *Dialog) ChooseBy(options []Option, chosen *string) {
	d.OnKey = func(k keyboard.Key) {
		if len(options) == 0 {
			return
		}
		step := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1}[k.Name]
		i := slices.IndexFunc(options, func(o Option) bool { return o.ID == *chosen })
		*chosen = options[min(max(i+step, 0), len(options)-1)].ID
		d.Refresh()
	}
}

// AskOption has the curator choose one of several ways, and remembers it under a name.
func (w *Window) AskOption(title, text, remembered string, options []Option, then func(id string)) {
	chosen := prefs.Get(w.Prefs, remembered, options[0].ID)
	d := &Dialog{Title: title, Text: text, Action: "Continue"}
	d.Body = func(p *paint.Pen, x, y, width float32) float32 { return d.Options(p, x, y, width, options, &chosen) }
	d.Act = func() error {
		w.Prefs.Set(remembered, chosen)
		return d.Then(func() { then(chosen) })
	}
	d.ChooseBy(options, &chosen)
	w.ShowDialog(d)
}
