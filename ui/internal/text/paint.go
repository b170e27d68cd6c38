//go:build !headless

package text

import (
	"image"
	"slices"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/wording"
)

// A target is a word or a gap that was painted, for the pointer.
type target struct {
	paint.Area
	word app.Word
	gap  image.Rectangle // missed print, if it is no word
}

func (t *Pane) paint(p *paint.Pen) {
	p.Fill(p.Area, paint.Card)
	t.targets = t.targets[:0]
	if t.page == nil {
		return
	}
	if len(t.lines) == 0 {
		p.Hint(p.Area, "No text", "Nothing was read on this page.")
		return
	}
	t.scroll(0)
	check, selected := t.checks.Of(t.page.Page), t.selected()
	y, end := headRoom-t.above, t.top
	for ; end < len(t.lines) && y < p.H; end++ {
		set := t.set(end)
		if t.lines[end].Line < 0 {
			t.paintGap(p, paint.Rect(margin, y, p.W-2*margin, rowHeight), t.lines[end].TextLine)
		}
		t.paintPart(p, t.lines[end], set, y)
		for _, w := range set.words {
			w.area.X, w.area.Y = w.area.X+margin, w.area.Y+y
			if !w.gap.Empty() {
				t.paintSmallGap(p, w)
				continue
			}
			t.paintWord(p, w, selected[w.First], check != nil && check.Doubts(t.page.Page, w.First))
		}
		y += set.height
		if card := paint.Rect(6, y+3, p.W-16, cardHeight-8); t.isEdited(end) && inView(p, card) {
			t.paintCard(p, card)
		}
		if t.isEdited(end) {
			y += cardHeight
		}
	}
	t.paintHead(p, check)
	if t.top > 0 || y > p.H {
		each := (p.H - headRoom) / float32(len(t.lines))
		p.Box(paint.Rect(p.W-6, headRoom+float32(t.top)*each, 4, max(float32(end-t.top)*each, 8)), paint.Rule, paint.None, 2)
	}
}

// inView reports whether an area can be painted. Fyne does not clip, and only the caption covers what lies above.
func inView(p *paint.Pen, a paint.Area) bool { return a.Y >= headRoom-rowHeight && a.Bottom() <= p.H }

func (t *Pane) paintHead(p *paint.Pen, check *app.Check) {
	p.Fill(paint.Rect(0, 0, p.W, headRoom), paint.Card)
	news := "Checking the words…"
	if check != nil {
		news = wording.Count(len(t.Doubtful()), "doubtful word")
	}
	end := p.Text(margin, headRoom/2, news, paint.Small)
	const action = "Proofread"
	if x := p.W - margin - paint.Small.Width(action+"  Enter"); t.editing == nil && x > end+8 {
		tip := "Edit the selected word, or else the first doubtful one. Doubtful words are underlined, " +
			"your corrections are blue, transcribed lines are green, and noise is struck out."
		p.Text(p.Link(x, headRoom/2, action, paint.Small.In(paint.Accent), tip, t.Edit), headRoom/2, "  Enter", paint.Small)
	}
	p.Fill(paint.Rect(0, headRoom-1, p.W, 1), paint.Rule)
}

// paintPart paints what sets a line apart from the text: the name of its role, or the rules of its table.
func (t *Pane) paintPart(p *paint.Pen, l app.PrintedLine, set setLine, y float32) {
	row := paint.Rect(margin, y+set.top, p.W-2*margin, set.height-set.top)
	if set.height == 0 || !inView(p, row) {
		return
	}
	if isApart(l.Role) {
		p.Fill(paint.Rect(0, row.Y, p.W, row.H), paint.Well)
		if l.Opens {
			p.TextBefore(row.Right(), row.Y+rowHeight/2, roleName(l.Role), paint.Small)
		}
	}
	for i, x := range set.edges {
		p.Fill(paint.Rect(margin+x, row.Y, 1, row.H), paint.Rule)
		if i == len(set.edges)-1 {
			p.Fill(paint.Rect(margin, row.Y, x, 1), paint.Rule)
			p.Fill(paint.Rect(margin, row.Bottom(), x+1, 1), paint.Rule)
		}
	}
}

func (t *Pane) paintWord(p *paint.Pen, w setWord, selected, doubtful bool) {
	a := w.area
	if !inView(p, a) {
		return
	}
	t.targets = append(t.targets, target{Area: a.Inset(-wordGap/2.0, 0), word: w.Word})
	tone, middle := w.style.Tone, a.Y+a.H/2
	switch {
	case selected:
		p.Box(a.Inset(-2, 1), paint.AccentWash, paint.Accent, 3)
	case doubtful:
		p.Box(a.Inset(-1, 2), paint.FairWash, paint.None, 3)
	}
	switch w.State {
	case app.WordNoise, app.WordDeleted:
		tone = paint.Faint
		p.Fill(paint.Rect(a.X-1, middle+1, a.W+2, 1), paint.Poor)
	case app.WordCorrected:
		tone = paint.Accent
		p.Fill(paint.Rect(a.X, a.Bottom()-3, a.W, 1), paint.Accent)
	case app.WordTranscribed, app.WordConfirmed:
		tone = paint.Good
	}
	if doubtful {
		p.Fill(paint.Rect(a.X, a.Bottom()-4, a.W, 2), paint.Fair)
	}
	p.Text(a.X, middle, w.shown, w.style.In(tone))
}

// paintSmallGap paints missed print that stands in a line.
func (t *Pane) paintSmallGap(p *paint.Pen, w setWord) {
	if !inView(p, w.area) {
		return
	}
	t.targets = append(t.targets, target{Area: w.area, gap: w.gap})
	edge := paint.Faint
	if t.selection.Drawn() == w.gap {
		edge = paint.Accent
	}
	p.Box(w.area.Inset(0, 3), paint.Well, edge, 3)
	p.Centred(w.area, "?", paint.Small)
}

// paintGap paints missed print. Only the first in view tells the keys, for a bad page has dozens.
func (t *Pane) paintGap(p *paint.Pen, a paint.Area, l app.TextLine) {
	if !inView(p, a) {
		return
	}
	first := !slices.ContainsFunc(t.targets, func(painted target) bool { return !painted.gap.Empty() })
	t.targets = append(t.targets, target{Area: a, gap: l.Rect})
	if t.selection.Drawn() == l.Rect {
		p.Box(a.Inset(-2, 1), paint.AccentWash, paint.Accent, 3)
	} else if l.Text == "" {
		p.Box(a.Inset(0, 2), paint.Well, paint.None, 3)
	}
	if l.Text != "" {
		p.Text(a.X, a.Y+a.H/2, wordStyle.Shorten(l.Text, a.W), wordStyle.In(paint.Good))
		return
	}
	hint := "Missed print"
	switch {
	case t.selection.Drawn() == l.Rect:
		hint += ". Enter fills it in."
	case first:
		hint += ". G goes to it, and Enter fills it in."
	}
	p.Text(a.X+6, a.Y+a.H/2, paint.Small.Shorten(hint, a.W-12), paint.Small)
}
