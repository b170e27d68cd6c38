//go:build !headless

package pages

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

// rowTags are the few words under a page's bar.
func rowTags(s *app.Summary) []string {
	var tags []string
	if s.Status != app.Unmarked {
		tags = append(tags, strings.ToLower(statusNames[s.Status]))
	}
	if s.Assignee != "" {
		tags = append(tags, s.Assignee)
	}
	if s.Note != "" {
		tags = append(tags, "note")
	}
	switch {
	case s.Labelled > 0:
		tags = append(tags, "✓ "+wording.Count(s.Labelled, "label"))
	case s.Transcribed > 0:
		tags = append(tags, "✓ "+wording.Count(s.Transcribed, "line"))
	}
	if !s.HasOCR {
		tags = append(tags, "no OCR")
	}
	for _, kind := range s.Problems {
		tags = append(tags, kind.String())
	}
	return tags
}

func (l *sidebar) paintRow(p *paint.Pen, s *app.Summary) {
	tagGround := paint.Well
	tip := ""
	if len(s.Problems) > 2 || paint.Strong.Width(s.Name) > p.W-130 || s.Err != "" { // more than the row has room for
		tip = strings.TrimSpace(s.Name + "\n" + cmp.Or(l.folder.Brief(s.Err), strings.Join(rowTags(s), ", ")))
	}
	if s.Note != "" {
		tip = strings.TrimSpace(tip + "\n" + s.Note)
	}
	hovered, open := p.Spot(p.Area, tip, func() { l.pages.Many.click(s.Name) }), s.Name == l.open.Wanted()
	if l.list.Picked(s.Name) || open && l.list.PickCount() == 0 {
		p.Fill(p.Area, paint.AccentWash)
		tagGround = paint.Card
	} else if hovered {
		p.Fill(p.Area, paint.Card)
	}
	if open {
		p.Fill(paint.Rect(0, 0, 3, p.H), paint.Accent)
	}
	thumb := paint.Rect(12, (p.H-thumbHeight)/2, thumbWidth, thumbHeight)
	if picture := l.thumbnail(s.Name); picture != nil {
		thumb = paint.Fitted(picture.Rect.Max, thumb)
		p.Fill(thumb.Inset(-1, -1), paint.Rule)
		p.Image(thumb, picture)
	} else {
		p.Box(thumb, paint.Well, paint.None, 3)
	}

	x, right := float32(70), p.W-14
	figure := wording.Estimate(s.Accuracy)
	switch l.list.Query().Sort {
	case app.NoisiestFirst:
		figure = wording.Percent(s.NoiseShare) + " noise"
	case app.MostMissedFirst:
		figure = wording.Percent(s.MissedText) + " missed"
	case app.MostGainFirst:
		figure = wording.Points(s.Gain)
	}
	end := p.TextBefore(right, 15, figure, paint.Body)
	if gain := l.list.Gain(s.Name); gain != 0 {
		tone := map[bool]paint.Tone{true: paint.Good, false: paint.Poor}[gain > 0]
		end = p.TextBefore(end-6, 15, fmt.Sprintf("%+d", gain), paint.Strong.In(tone))
	}
	p.Text(x, 15, paint.Strong.ShortenPath(s.Name, end-x-8), paint.Strong)
	switch {
	case l.list.Improving(s.Name):
		p.Text(x, 37, "Improving…", paint.Small.In(paint.Accent))
	case s.Err != "":
		p.Text(x, 35, "Could not be read", paint.Strong.Sized(11.5).In(paint.Poor))
		p.Text(x, 52, paint.Small.ShortenPath(s.Err, right-x), paint.Small)
	case s.Blank:
		p.Text(x, 37, "Blank page", paint.Small)
	case !page.Known(s.Accuracy):
		p.Text(x, 37, "Not yet assessed", paint.Small)
	default:
		p.Bar(paint.Rect(x, 29, right-x, 5), s.Accuracy, paint.AccuracyTone(s.Accuracy))
		if tags := rowTags(s); len(tags) > 0 {
			paint.Tags(p, paint.Rect(x, 43, right-x, 20), tags, tagGround)
		} else {
			p.Text(x, 52, "Next step: "+session.AdviceName(s.Advice), paint.Small.Sized(11))
		}
	}
}

// thumbnail is a page's thumbnail if it is at hand. If not, it is asked for.
// They are made one at a time, never while the curator waits for a page, and
// those scrolled past long ago not at all.
func (l *sidebar) thumbnail(name string) *image.RGBA {
	picture, ok := l.thumbs.Get(name)
	if !ok && !slices.Contains(l.waiting, name) {
		l.waiting = append(l.waiting[max(len(l.waiting)-waitedThumbs, 0):], name)
	}
	l.makeThumbnail()
	return picture
}

func (l *sidebar) makeThumbnail() {
	if l.making || l.open.Fetching() || len(l.waiting) == 0 {
		return
	}
	name := l.waiting[0]
	l.making = true
	l.tasks.Go(func() func() {
		// A page that cannot be read has no thumbnail, and its row says why.
		picture, _ := l.collection.Thumbnail(l.tasks.Ctx, name, image.Pt(2*thumbWidth, 2*thumbHeight))
		return func() {
			l.thumbs.Add(name, picture)
			l.waiting, l.making = slices.DeleteFunc(l.waiting, func(n string) bool { return n == name }), false
			l.makeThumbnail()
			l.Rows.Refresh()
		}
	})
}
