//go:build !headless

package ui

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/app"
	"catchword/engine/page"
)

const (
	rowHeight                = 70
	thumbWidth, thumbHeight  = 46, 62
	keptThumbs, waitedThumbs = 500, 24
)

// pageList is the left pane of Pages: search, sort and filters over the pages.
type pageList struct {
	*desk
	frame  *drawing
	search *field
	list   *widget.List

	thumbs  *lru.Cache[string, *image.RGBA] // nil for a page that has none
	waiting []string                        // for a thumbnail; the last was asked for last
	making  bool
}

func newPageList(d *desk) *pageList {
	l := &pageList{desk: d, search: newField(d.window, "Find a page or a word")}
	l.thumbs, _ = lru.New[string, *image.RGBA](keptThumbs) // it fails only for a size below 1
	l.frame = d.newDrawing(0, 0, l.paint)
	l.search.OnChanged = func(text string) {
		q := d.query
		if q.Search = text; q != d.query {
			d.setQuery(q)
		}
	}
	l.search.OnSubmitted = func(string) { d.restoreFocus() }
	l.list = widget.NewList(func() int { return len(d.list) },
		func() fyne.CanvasObject { return d.newDrawing(0, rowHeight, func(*pen) {}) },
		func(i widget.ListItemID, o fyne.CanvasObject) {
			row, listed := o.(*drawing), d.list[i]
			row.paint = func(p *pen) { l.paintRow(p, cmp.Or(d.collection.Summary(listed.Name), listed)) }
			row.Refresh()
		})
	l.list.HideSeparators = true
	return l
}

func (l *pageList) refresh() {
	l.frame.Refresh()
	l.list.Refresh()
}

// reveal scrolls to the open page.
func (l *pageList) reveal() {
	if i := l.place(); i >= 0 && l.list.Size().Height > 0 {
		l.list.ScrollTo(i)
	}
}

// filterName says which pages a query admits, apart from its search and Unreviewed.
func (d *desk) filterName(q app.Query) string {
	switch {
	case q.Problem != nil:
		return capital(q.Problem.String())
	case q.Advice != nil:
		return "Advice: " + q.Advice.String()
	case q.Book != nil:
		return "Book: " + d.bookName(*q.Book)
	case q.Band != nil:
		return bandName(*q.Band)
	case q.MinGain != nil:
		return "Worth a rerun"
	case q.Failed:
		return "Unreadable"
	case q.AnyProblem:
		return "Any problem"
	default:
		return ""
	}
}

func (d *desk) bookName(name string) string { return cmp.Or(name, d.collection.Title()) }

func bandName(b app.Band) string { return number(int(100*b.From+0.5)) + " to " + percent(b.To) }

func (l *pageList) filters() []*fyne.MenuItem {
	item := func(q app.Query) *fyne.MenuItem {
		name := l.filterName(q)
		return choice(cmp.Or(name, "All pages"), name == l.filterName(l.query), func() {
			q.Sort, q.Search, q.Unreviewed = l.query.Sort, l.query.Search, l.query.Unreviewed
			l.setQuery(q)
		})
	}
	items := []*fyne.MenuItem{item(app.Query{}), item(app.Query{AnyProblem: true}), item(app.Query{Failed: true}), fyne.NewMenuItemSeparator()}
	for _, kind := range app.ProblemKinds() {
		items = append(items, item(app.Query{Problem: &kind}))
	}
	return items
}

func (l *pageList) paint(p *pen) {
	p.place(l.search, area{10, 10, p.w - 20, fieldHeight})
	q, y := l.query, float32(59)
	x := p.menuChip(10, y, orders[q.Sort], false, "The order of the pages.", l.submenu(orderMenu))
	filter := l.filterName(q)
	p.menuChip(x, y, chipText.shorten(cmp.Or(filter, "All pages"), p.w-x-42), filter != "", "Show only pages with a problem.", l.filters)
	y += 30
	x = p.chip(10, y, "Unreviewed", q.Unreviewed, "Show only pages on which you have labelled and transcribed nothing.", func() {
		q.Unreviewed = !q.Unreviewed
		l.setQuery(q)
	})
	all := func() { l.listPages(app.Query{Sort: q.Sort}) }
	if q != (app.Query{Sort: q.Sort}) {
		right := p.w - 12 - small.width("Show all")
		p.link(right, y, "Show all", small.in(accent), "", all)
		p.textBefore(right-10, y, small.shorten(count(len(l.desk.list), "page"), right-x-10), small)
	} else {
		p.textBefore(p.w-12, y, count(len(l.desk.list), "page"), small)
	}
	rows := area{0, y + 20, p.w, p.h - y - 20}
	p.place(l.list, rows)
	if len(l.desk.list) == 0 && l.status.Pages > 0 {
		rows.h = min(rows.h, 220)
		p.hint(rows, "No page matches", "Only pages that have been assessed are searched for words.", button{text: "Show all pages", tap: all})
	}
}

// rowTags are the few words under a page's bar.
func rowTags(s *app.Summary) []string {
	var tags []string
	switch {
	case s.Labelled > 0:
		tags = append(tags, "✓ "+count(s.Labelled, "label"))
	case s.Transcribed > 0:
		tags = append(tags, "✓ "+count(s.Transcribed, "line"))
	}
	if !s.HasOCR {
		tags = append(tags, "no OCR")
	}
	for _, kind := range s.Problems {
		tags = append(tags, kind.String())
	}
	return tags
}

func (l *pageList) paintRow(p *pen, s *app.Summary) {
	tagGround := well
	tip := ""
	if len(s.Problems) > 2 || strong.width(s.Name) > p.w-130 || s.Err != "" { // more than the row has room for
		tip = strings.TrimSpace(s.Name + "\n" + cmp.Or(l.brief(s.Err), strings.Join(rowTags(s), ", ")))
	}
	if hovered := p.spot(p.area, tip, func() { l.choosePage(s.Name) }); s.Name == l.wanted {
		p.fill(p.area, accentWash)
		p.fill(area{0, 0, 3, p.h}, accent)
		tagGround = card
	} else if hovered {
		p.fill(p.area, card)
	}
	thumb := area{12, (p.h - thumbHeight) / 2, thumbWidth, thumbHeight}
	if picture := l.thumbnail(s.Name); picture != nil {
		thumb = fitted(picture.Rect.Max, thumb)
		p.fill(thumb.inset(-1, -1), rule)
		p.image(thumb, picture)
	} else {
		p.box(thumb, well, none, 3)
	}

	x, right := float32(70), p.w-14
	figure := percent(s.Accuracy)
	switch l.query.Sort {
	case app.NoisiestFirst:
		figure = percent(s.NoiseShare) + " noise"
	case app.MostMissedFirst:
		figure = percent(s.MissedText) + " missed"
	case app.MostGainFirst:
		figure = points(s.Gain)
	}
	end := p.textBefore(right, 15, figure, body)
	p.text(x, 15, strong.shortenPath(s.Name, end-x-8), strong)
	switch {
	case s.Err != "":
		p.text(x, 35, "Could not be read", strong.sized(11.5).in(poor))
		p.text(x, 52, small.shortenPath(s.Err, right-x), small)
	case s.Blank:
		p.text(x, 37, "Blank page", small)
	case !page.Known(s.Accuracy):
		p.text(x, 37, "Not yet assessed", small)
	default:
		p.bar(area{x, 29, right - x, 5}, s.Accuracy, accuracyTone(s.Accuracy))
		if tags := rowTags(s); len(tags) > 0 {
			paintTags(p, area{x, 43, right - x, 20}, tags, tagGround)
		} else {
			p.text(x, 52, "Next step: "+s.Advice.String(), small.sized(11))
		}
	}
}

// paintTags paints as many tags as fit, and counts the others.
func paintTags(p *pen, a area, tags []string, ground tone) {
	s := small.sized(11)
	for i, tag := range tags {
		width, room := s.width(tag)+14, a.w
		if i+1 < len(tags) {
			room -= 18
		}
		if width > room {
			p.text(a.x, a.y+a.h/2, "+"+number(len(tags)-i), s)
			return
		}
		p.box(area{a.x, a.y, width, a.h}, ground, none, a.h/2)
		p.text(a.x+7, a.y+a.h/2, tag, s)
		a.x, a.w = a.x+width+4, a.w-width-4
	}
}

// thumbnail is a page's thumbnail if it is at hand. If not, it is asked for.
// They are made one at a time, never while the curator waits for a page, and
// those scrolled past long ago not at all.
func (l *pageList) thumbnail(name string) *image.RGBA {
	picture, ok := l.thumbs.Get(name)
	if !ok && !slices.Contains(l.waiting, name) {
		l.waiting = append(l.waiting[max(len(l.waiting)-waitedThumbs, 0):], name)
	}
	l.makeThumbnail()
	return picture
}

func (l *pageList) makeThumbnail() {
	if l.making || l.fetching || len(l.waiting) == 0 {
		return
	}
	name := l.waiting[0]
	l.making = true
	l.background(func() func() {
		// A page that cannot be read has no thumbnail, and its row says why.
		picture, _ := l.collection.Thumbnail(l.ctx, name, image.Pt(2*thumbWidth, 2*thumbHeight))
		return func() {
			l.thumbs.Add(name, picture)
			l.waiting, l.making = slices.DeleteFunc(l.waiting, func(n string) bool { return n == name }), false
			l.makeThumbnail()
			l.list.Refresh()
		}
	})
}
