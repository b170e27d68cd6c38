//go:build !headless

package text

import (
	"fmt"
	"image"

	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/widgets"
)

const (
	imageHeight = 76
	fieldHeight = 42
	choiceRow   = 30
	cardHeight  = imageHeight + fieldHeight + choiceRow + 58
)

// paintCard paints the editor: the word's enlarged image, its text, its suggestions and the keys.
func (t *Pane) paintCard(p *paint.Pen, a paint.Area) {
	e := t.editing
	p.Box(a, paint.Paper, paint.Accent, 8)
	inner := a.Inset(8, 8)
	picture := paint.Rect(inner.X, inner.Y, inner.W, imageHeight)
	if e.page.HasImage && e.page.ImageErr == nil && !e.word.Rect.Empty() {
		scene := overlay.Scene{Picture: e.page.Picture, Selected: []image.Rectangle{e.word.Rect}}
		widgets.PaintExcerpt(p, picture, scene, e.word.Rect.Inset(-e.word.Rect.Dy()/3), paint.Paper)
	} else {
		p.Centred(picture, "There is no image of this word.", paint.Muted)
	}
	field := paint.Rect(inner.X, picture.Bottom()+4, inner.W, fieldHeight)
	p.Place(t.Editor, field)
	t.paintSuggestions(p, paint.Rect(inner.X, field.Bottom()+4, inner.W, choiceRow))
	const keys = "Enter accept · Tab skip · ↓ next word · Esc close"
	p.Text(inner.X+2, inner.Bottom()-8, paint.Small.Shorten(keys, inner.W), paint.Small)
}

func (t *Pane) paintSuggestions(p *paint.Pen, a paint.Area) {
	all := t.editing.suggestions
	if len(all) == 0 && t.editing.suggested {
		p.Text(a.X+2, a.Y+a.H/2, "No suggestion. Ctrl+J joins the next word.", paint.Small)
	}
	a.W = (a.W+4)/float32(max(len(all), 1)) - 4
	key := paint.Small.Sized(9.5)
	for i, s := range all {
		ground := paint.Card
		if p.Spot(a, s, func() { t.Suggest(i + 1) }) {
			ground = paint.Well
		}
		p.Box(a, ground, paint.Rule, 6)
		end := p.TextBefore(a.Right()-4, a.Y+a.H/2, fmt.Sprint("Alt+", i+1), key)
		p.Text(a.X+6, a.Y+a.H/2, wordStyle.Shorten(s, end-a.X-8), wordStyle)
		a.X += a.W + 4
	}
}
