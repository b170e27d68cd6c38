//go:build !headless

package paint

import (
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"catchword/ui/internal/wording"
)

const (
	ChipHeight   = 24
	ButtonHeight = 32
	FieldHeight  = 29
)

var ChipText = Style{Size: 12, Tone: Faint}

func ChipWidth(text string) float32 { return ChipText.Width(text) + 20 }

// Chip paints a small switch with its middle at y, and returns where the next
// may start. One that is on has an outline as well as a colour.
func (p *Pen) Chip(x, y float32, text string, on bool, tip string, tap func()) float32 {
	a := Area{x, y - ChipHeight/2, ChipWidth(text), ChipHeight}
	fill, edge, s := Well, None, ChipText
	if p.Spot(a, tip, tap) {
		s.Tone = Ink
	}
	if on {
		fill, edge, s.Tone = AccentWash, Accent, Accent
	}
	p.Box(a, fill, edge, ChipHeight/2)
	p.Centred(a, text, s)
	return a.Right() + 6
}

// MenuChip paints a chip that drops a menu down.
func (p *Pen) MenuChip(x, y float32, text string, on bool, tip string, items func() []*fyne.MenuItem) float32 {
	return p.ChoiceChip(x, y, text, on, tip, func() {
		at := fyne.CurrentApp().Driver().AbsolutePositionForObject(p.anchor).AddXY(x, y+ChipHeight/2+2)
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items()...), p.Drawing.Window.Canvas(), at)
	})
}

// ChoiceChip paints a chip with an arrow, whose tap offers a choice, and returns where the next may start.
func (p *Pen) ChoiceChip(x, y float32, text string, on bool, tip string, tap func()) float32 {
	next := p.Chip(x, y, text+DropRoom, on, tip, tap)
	mark := Small.Sized(6.5)
	if on {
		mark.Tone = Accent
	}
	p.TextBefore(next-15, y, "▼", mark)
	return next
}

// DropRoom leaves room for a menu chip's arrow.
const DropRoom = "   "

// Choice is a menu item that may be ticked.
func Choice(text string, chosen bool, choose func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: text, Checked: chosen, Action: choose}
}

// A Button is painted by [pen.button]. Without tap it is disabled.
type Button struct {
	Text, Key, Tip string
	Tone           Tone // accent fills it; another tone colours its outline and text
	Tap            func()
}

func (b Button) Width() float32 {
	if b.Key == "" {
		return Strong.Width(b.Text) + 28
	}
	return Strong.Width(b.Text) + Small.Width(b.Key) + 38
}

func (p *Pen) Button(a Area, b Button) {
	fill, edge, words, key := Card, Rule, Strong, Small
	hovered := p.Spot(a, b.Tip, b.Tap)
	switch {
	case b.Tap == nil:
		fill, edge, words.Tone = Well, None, Faint
	case b.Tone == Accent:
		fill, edge, words.Tone, key.Tone = Accent, None, OnAccent, OnAccent
		if hovered {
			edge = Ink
		}
	default:
		if b.Tone != None {
			edge, words.Tone, key.Tone = b.Tone, b.Tone, b.Tone
		}
		if hovered {
			fill = Well
		}
	}
	p.Box(a, fill, edge, 7)
	if b.Width()-20 > a.W {
		p.Centred(a, b.Text, words)
		return
	}
	x := p.Text(a.X+(a.W-b.Width())/2+14, a.Y+a.H/2, b.Text, words)
	end := p.Text(x+10, a.Y+a.H/2, b.Key, key)
	if b.Key == "I" { // which alone looks like a bar
		p.Box(Area{x + 4, a.Y + a.H/2 - 8, end - x + 2, 16}, None, key.Tone, 3)
	}
}

// Buttons paints buttons side by side, on as many rows as the width needs, and
// returns where they end below.
func (p *Pen) Buttons(x, y, width float32, buttons ...Button) float32 {
	at := x
	for _, b := range buttons {
		if at > x && at+b.Width() > x+width {
			at, y = x, y+ButtonHeight+8
		}
		p.Button(Area{at, y, min(b.Width(), width), ButtonHeight}, b)
		at += b.Width() + 8
	}
	return y + ButtonHeight
}

// Link paints words to click, and returns where they end.
func (p *Pen) Link(x, y float32, text string, s Style, tip string, tap func()) float32 {
	end := p.Text(x, y, text, s)
	if p.Spot(Area{x - 4, y - 11, end - x + 8, 22}, tip, tap) {
		p.Fill(Area{x, y + s.Size*0.6, end - x, 1}, s.Tone)
	}
	return end
}

// Bar paints a share from 0 to 1 on a track.
func (p *Pen) Bar(a Area, share float64, t Tone) {
	p.Box(a, Rule, None, a.H/2)
	if share > 0 {
		a.W = max(a.W*float32(min(share, 1)), a.H)
		p.Box(a, t, None, a.H/2)
	}
}

// Caption names a part of a pane.
func (p *Pen) Caption(x, y float32, text string) {
	p.Text(x, y, strings.ToUpper(text), Small.Sized(11))
}

// Figure paints a name and its value on one row, with the explanation as a tip.
func (p *Pen) Figure(x, y, width float32, name, value, explanation string) float32 {
	const height = 25
	p.Spot(Area{x, y, width, height}, explanation, nil)
	end := p.Text(x, y+height/2, name, Muted)
	p.TextBefore(x+width, y+height/2, Body.Shorten(value, x+width-end-8), Body)
	return y + height
}

// Notice paints a headline and a text on a coloured ground, and returns where it ends.
func (p *Pen) Notice(x, y, width float32, ground Tone, headline, text string) float32 {
	inner := width - 24
	height := Strong.Height(headline, inner) + 18
	if text != "" {
		height += Body.Height(text, inner)
	}
	p.Box(Area{x, y, width, height}, ground, None, 8)
	if below := p.Paragraph(x+12, y+9, inner, headline, Strong); text != "" {
		p.Paragraph(x+12, below, inner, text, Body)
	}
	return y + height
}

// Hint fills an area that has nothing to show with what to do about it.
func (p *Pen) Hint(a Area, headline, text string, buttons ...Button) {
	width := min(a.W-32, 440)
	lines := Muted.wrap(text, width)
	height := 30 + float32(len(lines))*Muted.Leading()
	if len(buttons) > 0 {
		height += 14 + ButtonHeight
	}
	y := a.Y + max(a.H-height, 0)/2
	p.Centred(Area{a.X, y, a.W, 24}, headline, Heading)
	y += 30
	for _, line := range lines {
		p.Centred(Area{a.X, y, a.W, Muted.Leading()}, line, Muted)
		y += Muted.Leading()
	}
	across := float32(-8)
	for _, b := range buttons {
		across += b.Width() + 8
	}
	across = min(across, a.W-32)
	p.Buttons(a.X+(a.W-across)/2, y+14, across+1, buttons...)
}

// A Panel is a card with a title, on the Overview and Model views. Its content
// is painted by a function that is given the inner area's top and width, and
// returns where it ended.
type Panel struct {
	Title, About string
	Content      func(p *Pen, x, y, width float32) float32
}

// Panels paints panels side by side, all as tall as the tallest, and returns
// where the next row starts.
func (p *Pen) Panels(x, y, width float32, panels ...Panel) float32 {
	const gap, pad = 14, 18
	each := (width+gap)/float32(len(panels)) - gap
	var grounds []fyne.CanvasObject
	var bottom float32
	for _, c := range panels {
		grounds = append(grounds, p.Box(Area{x, y, each, 0}, Card, Rule, 10))
		p.Text(x+pad, y+pad+8, c.Title, Heading)
		below := p.Paragraph(x+pad, y+pad+22, each-2*pad, c.About, Muted)
		bottom = max(bottom, c.Content(p, x+pad, below+12, each-2*pad)+pad)
		x += each + gap
	}
	for _, g := range grounds {
		g.Resize(fyne.NewSize(g.Size().Width, Whole(bottom-y)))
	}
	return bottom + gap
}

func Ruled(p *Pen, x, y, width float32) float32 {
	p.Fill(Area{x, y + 10, width, 1}, Rule)
	return y + 20
}

// InUse paints one of several things of which one is in use.
func InUse(p *Pen, x, y, width float32, name, about string, inUse bool, use func()) float32 {
	row := Area{x - 8, y, width + 16, 44}
	action, s := "Use", Body.In(Accent)
	if inUse {
		action, s = "✓ In use", Strong.In(Accent)
		p.Box(row, AccentWash, None, 7)
	} else if p.Spot(row, "", use) {
		p.Box(row, Well, None, 7)
	}
	end := p.TextBefore(x+width, y+22, action, s) - 10
	p.Text(x, y+14, Body.Shorten(name, end-x), Body)
	p.Text(x, y+31, Small.ShortenPath(about, end-x), Small)
	return row.Bottom()
}

const widestPanels = 1500

// PanelColumn is where panels stand in a view.
func PanelColumn(p *Pen) (x, width float32) {
	width = min(p.W-36, widestPanels)
	return (p.W - width) / 2, width
}

// Tags paints as many tags as fit, and counts the others.
func Tags(p *Pen, a Area, tags []string, ground Tone) {
	s := Small.Sized(11)
	for i, tag := range tags {
		width, room := s.Width(tag)+14, a.W
		if i+1 < len(tags) {
			room -= 18
		}
		if width > room {
			p.Text(a.X, a.Y+a.H/2, "+"+wording.Number(len(tags)-i), s)
			return
		}
		p.Box(Area{a.X, a.Y, width, a.H}, ground, None, a.H/2)
		p.Text(a.X+7, a.Y+a.H/2, tag, s)
		a.X, a.W = a.X+width+4, a.W-width-4
	}
}

// Fitted is the largest area of the given proportions that lies in the middle of a.
func Fitted(size image.Point, a Area) Area {
	scale := min(a.W/float32(max(size.X, 1)), a.H/float32(max(size.Y, 1)))
	return a.Inset((a.W-scale*float32(size.X))/2, (a.H-scale*float32(size.Y))/2)
}

// ButtonsBefore paints buttons that end at right, with their middles at y, and returns where they begin.
func (p *Pen) ButtonsBefore(right, y float32, buttons ...Button) float32 {
	for _, b := range slices.Backward(buttons) {
		right -= b.Width()
		p.Button(Area{right, y - ButtonHeight/2, b.Width(), ButtonHeight}, b)
		right -= 8
	}
	return right
}
