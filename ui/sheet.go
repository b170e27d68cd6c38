//go:build !headless

package ui

import (
	"image"
	"time"

	"catchword/app"
	"catchword/overlay"
)

// A sheet is a page with all that it takes to show it, worked out away from
// Fyne's thread. It never changes.
type sheet struct {
	*app.Page
	picture  *overlay.Picture
	imageErr error
	scene    overlay.Scene
	doubtful []int
}

func newSheet(c *app.Collection, p *app.Page, heat app.Heat) *sheet {
	var s sheet
	s.picture, s.imageErr = c.Picture(p)
	return s.with(p, heat)
}

// with is the sheet for a newer state of its page.
func (s sheet) with(p *app.Page, heat app.Heat) *sheet {
	s.Page, s.scene, s.doubtful = p, *p.Scene(s.picture, 0, heat), p.Doubtful()
	return &s
}

// fetch reads a page in the background. then gets it as it stands after all
// edits that have been shown so far.
func (d *desk) fetch(name string, then func(*sheet, error)) {
	edition, heat := d.edition, d.heat
	d.background(func() func() {
		p, err := d.collection.Page(d.ctx, name)
		if err != nil {
			return func() { then(nil, err) }
		}
		ready := newSheet(d.collection, p, heat)
		return func() {
			if edition != d.edition || heat != d.heat {
				d.fetch(name, then)
				return
			}
			then(ready, nil)
		}
	})
}

// readAhead has the collection take pages into its caches, one after the other,
// for as long as the curator stays on the open page.
func (d *desk) readAhead(names ...string) {
	if turn := d.turns; len(names) > 0 {
		d.fetch(names[0], func(*sheet, error) {
			if turn == d.turns {
				d.readAhead(names[1:]...)
			}
		})
	}
}

// hasPage reports whether the page on screen is the one that keys should act on.
func (d *desk) hasPage() bool { return d.sheet != nil && d.sheet.Name == d.wanted }

func (d *desk) hasBoxes() bool { return d.hasPage() && len(d.sheet.OCR.Boxes) > 0 }

// choosePage opens a page that the curator asked for, in the Pages view.
func (d *desk) choosePage(name string) {
	began := time.Now()
	if d.touched = true; d.view != inPages {
		d.show(inPages)
	}
	d.goTo(name, func() {
		d.selectMatches()
		d.stopwatch.ready("page turn", began)
	})
}

// goTo opens a page, or reads the open one again. shown, if not nil, is called
// once it is there, unless another page has been asked for by then.
//
// One page is read at a time, so holding PgDn down reads only those that can be seen.
func (d *desk) goTo(name string, shown func()) {
	d.wanted, d.whenShown = name, shown
	d.turns++
	if !d.fetching {
		d.fetchWanted()
	}
	// A page that was read ahead is there within the frame. For another, the list moves first.
	turn := d.turns
	d.after(40*time.Millisecond, func() {
		if turn == d.turns && d.fetching {
			d.pages.list.reveal()
			d.refresh()
		}
	})
}

func (d *desk) fetchWanted() {
	turn := d.turns
	d.fetching = true
	d.fetch(d.wanted, func(s *sheet, err error) {
		d.fetching = false
		switch {
		case turn != d.turns:
			d.fetchWanted()
		case err != nil && d.sheet == nil:
			// The page of the last sitting has gone, so start from the worst.
			d.touched = false
			d.followWorst()
		case err != nil:
			d.wanted = d.sheet.Name
			d.say(capital(err.Error()))
			d.refresh()
		default:
			d.arrive(s)
			d.followWorst()
		}
	})
}

func (d *desk) arrive(s *sheet) {
	if d.sheet == nil {
		d.stopwatch.ready("first page", d.began)
	}
	turned := d.sheet == nil || d.sheet.Name != s.Name
	if turned {
		d.sheet, d.selected, d.drawn, d.problem, d.chosen = s, nil, image.Rectangle{}, -1, false
		d.pages.showScene()
		d.pages.scan.fitPage()
		d.pages.list.reveal()
		d.savePlaceSoon()
	}
	if d.update(s); d.whenShown != nil {
		d.whenShown()
	}
	d.redraw()
	if turned && d.view == inPages && d.touched {
		d.readAhead(d.neighbours()...)
	}
}

// update takes in a newer state of a page, wherever that page is shown.
func (d *desk) update(s *sheet) {
	if d.sheet != nil && d.sheet.Name == s.Name {
		if len(s.OCR.Boxes) != len(d.sheet.OCR.Boxes) {
			d.selected = nil // its file has been replaced
		}
		if len(s.Problems) != len(d.sheet.Problems) {
			d.problem = -1
		}
		d.sheet = s
	}
	d.lines.update(s)
}

func (d *desk) savePlaceSoon() {
	name := d.wanted
	d.after(time.Second, func() {
		if name == d.wanted {
			d.savePlace()
		}
	})
}

// savePlace stores the page to return to. Losing it is not worth a message.
func (d *desk) savePlace() {
	if d.touched && d.wanted != "" {
		d.remember(pageSetting, d.wanted, func(error) {})
	}
}
