//go:build !headless

package session

import (
	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/app"
	"catchword/engine/page"
)

// keptChecks is enough for the pages of the lines in view.
const keptChecks = 16

// Checks finds the doubtful words of the pages in view, in the background and one page at a time.
type Checks struct {
	Ready    Signal[string] // a page has a new check
	checking bool

	collection *app.Collection
	tasks      *Tasks
	edits      *Edits
	kept       *lru.Cache[string, keptCheck]
}

// Checking reports whether a check is under way.
func (c *Checks) Checking() bool { return c.checking }

type keptCheck struct {
	check   *app.Check // nil if it failed
	ocr     *page.Page
	edition int
}

func newChecks(c *app.Collection, tasks *Tasks, edits *Edits) *Checks {
	kept, _ := lru.New[string, keptCheck](keptChecks) // it fails only for a size below 1
	return &Checks{collection: c, tasks: tasks, edits: edits, kept: kept}
}

// Of returns a page's latest check, or nil. If there is none or an edit has followed it,
// a new one is asked for, and those who listen to Ready should then ask again.
func (c *Checks) Of(p *app.Page) *app.Check {
	k, ok := c.kept.Get(p.Name)
	if !ok || k.ocr != p.OCR || k.edition != c.edits.edition {
		c.start(p)
	}
	if k.ocr != p.OCR {
		return nil
	}
	return k.check
}

func (c *Checks) start(p *app.Page) {
	if c.checking {
		return
	}
	c.checking = true
	edition := c.edits.edition
	c.tasks.Go(func() func() {
		check, _ := c.collection.Check(c.tasks.Ctx, p) // only the store can fail it, and the next edit says why
		return func() {
			c.checking = false
			c.kept.Add(p.Name, keptCheck{check, p.OCR, edition})
			c.Ready.send(p.Name)
		}
	})
}
