//go:build !headless

package session

import (
	"time"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// OpenPage is the page that the views show.
type OpenPage struct {
	wanted   string
	page     *Shown
	touched  bool
	fetching bool
	began    time.Time // when the collection was asked for

	Awaited  Signal[string]   // a page takes more than a frame to read
	Turned   Signal[*Shown]   // another page is open
	Updated  Signal[*Shown]   // a page, open or not, has a newer state
	Reloaded Signal[struct{}] // any page may have changed

	reloading Signal[struct{}] // the models or the store have changed as a whole
	fetched   Signal[bool]     // the wanted page is there, or none is; true if it is another than before

	turns      int // counts requests for a page, so that an overtaken one is dropped
	whenShown  func()
	sharpening bool

	win        *shell.Window
	collection *app.Collection
	settings   *settings.Settings
	screen     Screen
	tasks      *Tasks
	notices    *Notices
	edits      *Edits
}

// Wanted names the page that is open, or is about to be.
func (o *OpenPage) Wanted() string { return o.wanted }

// Page is nil until the first has been read.
func (o *OpenPage) Page() *Shown { return o.page }

// Touched reports whether [OpenPage.Touch] has been called.
func (o *OpenPage) Touched() bool { return o.touched }

// Fetching reports whether the wanted page is being read.
func (o *OpenPage) Fetching() bool { return o.fetching }

// Touch says that the curator has chosen something, so that the worst page is no longer followed.
func (o *OpenPage) Touch() { o.touched = true }

// Reload reads everything again, after a change of model or an import. shown, if
// not nil, is called once the open page has changed.
func (o *OpenPage) Reload(shown func()) {
	o.reloading.send(struct{}{})
	o.Outdate()
	o.reopen(shown)
}

// Outdate tells the views that pages which they hold may have changed.
func (o *OpenPage) Outdate() {
	o.edits.outdate()
	o.Reloaded.send(struct{}{})
}

func (o *OpenPage) reopen(shown func()) {
	if o.wanted != "" {
		o.GoTo(o.wanted, shown)
	}
}

// Edit is an edit that yields a new state of the open page. name is for the stopwatch.
// stored, if not nil, is called once the store has the edit and the page shows it.
func (o *OpenPage) Edit(name string, write func(*app.Page) (*app.Page, error), stored func()) {
	began, old, heat := time.Now(), o.page, o.settings.Heat()
	var edited *Shown
	o.edits.Write(func() error {
		p, err := write(old.Page)
		switch {
		case err != nil:
		case p.OCR == old.OCR:
			edited = old.with(p, heat)
		default: // it has been read again meanwhile
			edited = Prepare(o.collection, p, heat)
		}
		return err
	}, func(err error) {
		if err != nil {
			return
		}
		o.Update(edited)
		o.win.Stopwatch.Ready(name, began)
		if stored != nil {
			stored()
		}
	})
}

// A Shown is a page with all that it takes to show it, worked out away from
// Fyne's thread. It never changes.
type Shown struct {
	*app.Page
	Picture       *overlay.Picture
	Coarse        bool // Picture stands in for a master that is still being decoded
	ImageErr      error
	Scene         overlay.Scene
	DoubtfulBoxes []int
	Gaps          []app.Gap
	Lost          []app.Entry      // what was entered on another reading, and has no place in this one
	Source        app.Source       // what the library says of its book, if that was downloaded
	Label         string           // and what it calls the page
	Runs          []string         // those that have a reading of it
	Improvement   *app.Improvement // how its improved reading was made, if it has one
}

func Prepare(c *app.Collection, p *app.Page, heat app.Heat) *Shown {
	var s Shown
	s.Picture = c.CoarsePicture(p)
	s.Coarse = s.Picture != nil
	if !s.Coarse {
		s.Picture, s.ImageErr = c.Picture(p)
	}
	s.Runs = c.RunsOf(p)
	s.Source, s.Label, _ = c.Source(p.Name)
	if made, ok := c.Improvement(p.Name); ok {
		s.Improvement = &made
	}
	return s.with(p, heat)
}

// with is the Page for a newer state of its page.
func (s Shown) with(p *app.Page, heat app.Heat) *Shown {
	s.Page, s.Scene, s.DoubtfulBoxes = p, *p.Scene(s.Picture, 0, heat), p.Doubtful()
	s.Gaps, s.Lost = p.Gaps(), app.LostOn(p)
	return &s
}

// Fetch reads a page in the background. then gets it as it stands after all
// edits that have been shown so far.
func (o *OpenPage) Fetch(name string, then func(*Shown, error)) {
	edition, heat := o.edits.edition, o.settings.Heat()
	o.tasks.Go(func() func() {
		p, err := o.collection.Page(o.tasks.Ctx, name)
		if err != nil {
			return func() { then(nil, err) }
		}
		ready := Prepare(o.collection, p, heat)
		return func() {
			if edition != o.edits.edition || heat != o.settings.Heat() {
				o.Fetch(name, then)
				return
			}
			then(ready, nil)
		}
	})
}

// ReadAhead has the collection take pages into its caches, one after the other,
// for as long as the curator stays on the open page.
func (o *OpenPage) ReadAhead(names ...string) {
	if turn := o.turns; len(names) > 0 {
		o.Fetch(names[0], func(*Shown, error) {
			if turn == o.turns {
				o.ReadAhead(names[1:]...)
			}
		})
	}
}

// HasPage reports whether the page on screen is the one that keys should act on.
func (o *OpenPage) HasPage() bool { return o.page != nil && o.page.Name == o.wanted }

func (o *OpenPage) HasBoxes() bool { return o.HasPage() && len(o.page.OCR.Boxes) > 0 }

// GoTo opens a page, or reads the open one again. shown, if not nil, is called
// once it is there, unless another page has been asked for by then.
//
// One page is read at a time, so holding PgDn down reads only those that can be seen.
func (o *OpenPage) GoTo(name string, shown func()) {
	o.wanted, o.whenShown = name, shown
	o.turns++
	if !o.fetching {
		o.fetchWanted()
	}
	// A page that was read ahead is there within the frame. For another, the list moves first.
	turn := o.turns
	o.tasks.After(40*time.Millisecond, func() {
		if turn == o.turns && o.fetching {
			o.Awaited.send(name)
			o.screen.Refresh()
		}
	})
}

func (o *OpenPage) fetchWanted() {
	turn := o.turns
	o.fetching = true
	o.Fetch(o.wanted, func(s *Shown, err error) {
		o.fetching = false
		switch {
		case turn != o.turns:
			o.fetchWanted()
		case err != nil && o.page == nil:
			// The page of the last sitting has gone, so start from the worst.
			o.touched = false
			o.fetched.send(false)
		case err != nil:
			o.wanted = o.page.Name
			o.notices.Say(wording.Capital(err.Error()))
			o.screen.Refresh()
		default:
			o.arrive(s)
		}
	})
}

func (o *OpenPage) arrive(s *Shown) {
	if o.page == nil {
		o.win.Stopwatch.Ready("first page", o.began)
	}
	// Another reading of the same page has other boxes, and may have been turned upright.
	turned := o.page == nil || o.page.Name != s.Name || o.page.Run != s.Run || o.page.Picture.Bounds() != s.Picture.Bounds()
	if turned {
		o.page = s
		o.Turned.send(s)
		o.savePlaceSoon()
	}
	o.Update(s)
	if shown := o.whenShown; shown != nil {
		o.whenShown = nil
		shown()
	}
	o.screen.Redraw()
	o.fetched.send(turned)
}

// Update takes in a newer state of a page, wherever that page is shown.
func (o *OpenPage) Update(s *Shown) {
	if o.page != nil && o.page.Name == s.Name {
		o.page = s
	}
	o.Updated.send(s)
	o.sharpen()
}

// sharpen decodes the open page's master, one at a time, and then shows it in place of its stand-in.
func (o *OpenPage) sharpen() {
	if o.sharpening || !o.HasPage() || !o.page.Coarse {
		return
	}
	o.sharpening = true
	coarse := o.page
	o.tasks.Go(func() func() {
		picture, err := o.collection.Picture(coarse.Page)
		return func() {
			o.sharpening = false
			if !o.HasPage() || o.page.Picture != coarse.Picture {
				o.sharpen()
				return
			}
			sharp := *o.page
			sharp.Picture, sharp.Scene.Picture, sharp.ImageErr, sharp.Coarse = picture, picture, err, false
			o.Update(&sharp)
			o.screen.Redraw()
		}
	})
}

func (o *OpenPage) savePlaceSoon() {
	name := o.wanted
	o.tasks.After(time.Second, func() {
		if name == o.wanted {
			o.savePlace()
		}
	})
}

// savePlace stores the page to return to. Losing it is not worth a message.
func (o *OpenPage) savePlace() {
	if o.touched && o.wanted != "" {
		o.edits.Remember(pageSetting, o.wanted, func(error) {})
	}
}

// Reread reads the open page again, after an edit that did not yield its new state.
func (o *OpenPage) Reread() { o.reopen(o.whenShown) }
