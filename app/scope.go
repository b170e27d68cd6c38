package app

import (
	"context"

	"catchword/app/internal/input"
	"catchword/app/internal/storage"
)

// A Scope is a part of a collection: a book, some pages, or with the zero value all of it.
type Scope = input.Scope

// Within returns a view of the collection whose lists, Overview, queues, suggestions,
// tuning and exports see only a scope. Edits, history and models are shared with c.
// A view is cheap, and is not closed: it ends with c.
func (c *Collection) Within(s Scope) *Collection {
	view, files := *c, *c.files
	files.Scope = s.Filter()
	view.files = &files
	return &view
}

// Books names the folders of the pages listed so far, in page order. The collection's own is "".
func (c *Collection) Books() []string { return c.catalogue.Books() }

// CheckScope returns an error that matches [ErrWrongCall] if the view's book has no page.
func (c *Collection) CheckScope(ctx context.Context) error {
	book, ok := c.files.Scope.Book()
	if !ok {
		return nil
	}
	for range c.files.Entries(ctx) {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return WrongCall("%s has no book %q; a book is the part of a page's name before its last /", c.files.Path, book)
}

// scopedStore is the store, listing only the pages in scope.
func (c *Collection) scopedStore() *storage.Store { return c.store.Within(c.files.Scope.Admits) }
