//go:build !headless

package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

const (
	chipHeight   = 24
	buttonHeight = 32
	fieldHeight  = 29
)

var chipText = style{size: 12, tone: faint}

func chipWidth(text string) float32 { return chipText.width(text) + 20 }

// chip paints a small switch with its middle at y, and returns where the next
// may start. One that is on has an outline as well as a colour.
func (p *pen) chip(x, y float32, text string, on bool, tip string, tap func()) float32 {
	a := area{x, y - chipHeight/2, chipWidth(text), chipHeight}
	fill, edge, s := well, none, chipText
	if p.spot(a, tip, tap) {
		s.tone = ink
	}
	if on {
		fill, edge, s.tone = accentWash, accent, accent
	}
	p.box(a, fill, edge, chipHeight/2)
	p.centred(a, text, s)
	return a.right() + 6
}

// menuChip paints a chip that drops a menu down.
func (p *pen) menuChip(x, y float32, text string, on bool, tip string, items func() []*fyne.MenuItem) float32 {
	next := p.chip(x, y, text+dropRoom, on, tip, func() {
		at := fyne.CurrentApp().Driver().AbsolutePositionForObject(p.anchor).AddXY(x, y+chipHeight/2+2)
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items()...), p.drawing.window.Canvas(), at)
	})
	mark := small.sized(6.5)
	if on {
		mark.tone = accent
	}
	p.textBefore(next-15, y, "▼", mark)
	return next
}

// dropRoom leaves room for a menu chip's arrow.
const dropRoom = "   "

// choice is a menu item that may be ticked.
func choice(text string, chosen bool, choose func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: text, Checked: chosen, Action: choose}
}

// A button is painted by [pen.button]. Without tap it is disabled.
type button struct {
	text, key, tip string
	tone           tone // accent fills it; another tone colours its outline and text
	tap            func()
}

func (b button) width() float32 {
	if b.key == "" {
		return strong.width(b.text) + 28
	}
	return strong.width(b.text) + small.width(b.key) + 38
}

func (p *pen) button(a area, b button) {
	fill, edge, words, key := card, rule, strong, small
	hovered := p.spot(a, b.tip, b.tap)
	switch {
	case b.tap == nil:
		fill, edge, words.tone = well, none, faint
	case b.tone == accent:
		fill, edge, words.tone, key.tone = accent, none, onAccent, onAccent
		if hovered {
			edge = ink
		}
	default:
		if b.tone != none {
			edge, words.tone, key.tone = b.tone, b.tone, b.tone
		}
		if hovered {
			fill = well
		}
	}
	p.box(a, fill, edge, 7)
	if b.width()-20 > a.w {
		p.centred(a, b.text, words)
		return
	}
	x := p.text(a.x+(a.w-b.width())/2+14, a.y+a.h/2, b.text, words)
	p.text(x+10, a.y+a.h/2, b.key, key)
}

// buttons paints buttons side by side, on as many rows as the width needs, and
// returns where they end below.
func (p *pen) buttons(x, y, width float32, buttons ...button) float32 {
	at := x
	for _, b := range buttons {
		if at > x && at+b.width() > x+width {
			at, y = x, y+buttonHeight+8
		}
		p.button(area{at, y, min(b.width(), width), buttonHeight}, b)
		at += b.width() + 8
	}
	return y + buttonHeight
}

// link paints words to click, and returns where they end.
func (p *pen) link(x, y float32, text string, s style, tip string, tap func()) float32 {
	end := p.text(x, y, text, s)
	if p.spot(area{x - 4, y - 11, end - x + 8, 22}, tip, tap) {
		p.fill(area{x, y + s.size*0.6, end - x, 1}, s.tone)
	}
	return end
}

// bar paints a share from 0 to 1 on a track.
func (p *pen) bar(a area, share float64, t tone) {
	p.box(a, rule, none, a.h/2)
	if share > 0 {
		a.w = max(a.w*float32(min(share, 1)), a.h)
		p.box(a, t, none, a.h/2)
	}
}

// caption names a part of a pane.
func (p *pen) caption(x, y float32, text string) {
	p.text(x, y, strings.ToUpper(text), small.sized(11))
}

// figure paints a name and its value on one row, with the explanation as a tip.
func (p *pen) figure(x, y, width float32, name, value, explanation string) float32 {
	const height = 25
	p.spot(area{x, y, width, height}, explanation, nil)
	end := p.text(x, y+height/2, name, muted)
	p.textBefore(x+width, y+height/2, body.shorten(value, x+width-end-8), body)
	return y + height
}

// notice paints a headline and a text on a coloured ground, and returns where it ends.
func (p *pen) notice(x, y, width float32, ground tone, headline, text string) float32 {
	inner := width - 24
	height := strong.height(headline, inner) + 18
	if text != "" {
		height += body.height(text, inner)
	}
	p.box(area{x, y, width, height}, ground, none, 8)
	if below := p.paragraph(x+12, y+9, inner, headline, strong); text != "" {
		p.paragraph(x+12, below, inner, text, body)
	}
	return y + height
}

// hint fills an area that has nothing to show with what to do about it.
func (p *pen) hint(a area, headline, text string, buttons ...button) {
	width := min(a.w-32, 440)
	lines := muted.wrap(text, width)
	height := 30 + float32(len(lines))*muted.leading()
	if len(buttons) > 0 {
		height += 14 + buttonHeight
	}
	y := a.y + max(a.h-height, 0)/2
	p.centred(area{a.x, y, a.w, 24}, headline, heading)
	y += 30
	for _, line := range lines {
		p.centred(area{a.x, y, a.w, muted.leading()}, line, muted)
		y += muted.leading()
	}
	across := float32(-8)
	for _, b := range buttons {
		across += b.width() + 8
	}
	across = min(across, width)
	p.buttons(a.x+(a.w-across)/2, y+14, across+1, buttons...)
}

// A panel is a card with a title, on the Overview and Model views. Its content
// is painted by a function that is given the inner area's top and width, and
// returns where it ended.
type panel struct {
	title, about string
	content      func(p *pen, x, y, width float32) float32
}

// panels paints panels side by side, all as tall as the tallest, and returns
// where the next row starts.
func (p *pen) panels(x, y, width float32, panels ...panel) float32 {
	const gap, pad = 14, 18
	each := (width+gap)/float32(len(panels)) - gap
	var grounds []fyne.CanvasObject
	var bottom float32
	for _, c := range panels {
		grounds = append(grounds, p.box(area{x, y, each, 0}, card, rule, 10))
		p.text(x+pad, y+pad+8, c.title, heading)
		below := p.paragraph(x+pad, y+pad+22, each-2*pad, c.about, muted)
		bottom = max(bottom, c.content(p, x+pad, below+12, each-2*pad)+pad)
		x += each + gap
	}
	for _, g := range grounds {
		g.Resize(fyne.NewSize(g.Size().Width, whole(bottom-y)))
	}
	return bottom + gap
}
