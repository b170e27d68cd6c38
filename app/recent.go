package app

import (
	"context"
	"fmt"
	"image"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"catchword/overlay"
)

const (
	recentPages    = 128
	recentPictures = 12
	pictureBytes   = 500 << 20
)

// recent keeps the pages that a curator is working on, so that an edit or a
// turn of the page reads nothing. Callers who ask for the same page at once,
// as reading ahead makes likely, share the work.
type recent struct {
	pages    *lru.Cache[string, *Page]
	pictures *lru.Cache[string, *overlay.Picture]
	loading  singleflight.Group

	mu   sync.Mutex
	book []leaf // the last file that had several pages
}

func (r *recent) init() {
	// These fail only for a size below 1.
	r.pages, _ = lru.New[string, *Page](recentPages)
	r.pictures, _ = lru.New[string, *overlay.Picture](recentPictures)
}

// Page returns a page by its name, as it now stands. A page that cannot be
// read is no error: see [Page.Err].
func (c *Collection) Page(ctx context.Context, name string) (*Page, error) {
	if p, ok := c.recent.pages.Get(name); ok {
		return c.current(p), nil
	}
	p, err, _ := c.recent.loading.Do("page "+name, func() (any, error) {
		// One caller's cancelling must not fail the page for the others.
		l, err := c.readPage(context.WithoutCancel(ctx), name)
		if err != nil {
			return nil, err
		}
		return c.remember(c.predict(c.measure(l))), nil
	})
	if err != nil {
		return nil, err
	}
	return c.current(p.(*Page)), ctx.Err()
}

// current predicts a page again if anything has changed since.
func (c *Collection) current(p *Page) *Page {
	if p.version == c.version.Load() {
		return p
	}
	return c.remember(c.predict(p.measured))
}

func (c *Collection) remember(p *Page) *Page {
	c.recent.pages.Add(p.Name, p)
	c.catalogue.update(p)
	return p
}

func (c *Collection) readPage(ctx context.Context, name string) (leaf, error) {
	if entry, ok := c.find(ctx, name); ok {
		for _, l := range c.recent.leaves(ctx, source{c, entry}) {
			if l.Name == name {
				return l, nil
			}
		}
	}
	return leaf{}, &noPageError{c.path, name}
}

type noPageError struct{ path, name string }

func (e *noPageError) Error() string { return fmt.Sprintf("%s has no page named %q", e.path, e.name) }

func (r *recent) leaves(ctx context.Context, s source) []leaf {
	r.mu.Lock()
	leaves := r.book
	r.mu.Unlock()
	if len(leaves) > 0 && leaves[0].entry.Name == s.entry.Name {
		return leaves
	}
	if leaves = s.read(ctx); len(leaves) > 1 {
		r.mu.Lock()
		r.book = leaves
		r.mu.Unlock()
	}
	return leaves
}

// Picture makes a page ready to draw. Without a readable image it shows the
// words on blank paper, and the error says why if there should have been one.
func (c *Collection) Picture(p *Page) (*overlay.Picture, error) {
	if picture, ok := c.recent.pictures.Get(p.Name); ok {
		return picture, nil
	}
	picture, err, _ := c.recent.loading.Do("picture "+p.Name, func() (any, error) {
		scan, err := p.leaf.scan()
		picture := overlay.NewPicture(p.OCR, scan)
		if err == nil {
			c.recent.keep(p.Name, picture)
		}
		return picture, err
	})
	return picture.(*overlay.Picture), err
}

// scan decodes the page's image, and is nil if there is none.
func (l *leaf) scan() (image.Image, error) {
	if l.Image == "" {
		return nil, nil
	}
	scan, err := l.Picture()
	if err != nil {
		return nil, err
	}
	return scan, nil
}

// keep adds a picture, and drops the oldest while they take too much memory.
// Two always stay: the page shown and the one read ahead.
func (r *recent) keep(name string, picture *overlay.Picture) {
	r.pictures.Add(name, picture)
	for r.pictures.Len() > 2 {
		bytes := 0
		for _, p := range r.pictures.Values() {
			bytes += p.Bytes()
		}
		if bytes <= pictureBytes {
			return
		}
		r.pictures.RemoveOldest()
	}
}
