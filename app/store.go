package app

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"catchword/engine/files"
	"catchword/labels"
)

const storeName = "catchword.db"

// A StoreError is a store that could not be opened.
type StoreError struct {
	Path string
	Err  error
}

func (e *StoreError) Error() string { return e.Err.Error() }
func (e *StoreError) Unwrap() error { return e.Err }

// openStore returns nil if the collection is only read and has no store.
func openStore(root string, o Options) (*labels.Store, error) {
	path := findStore(root, o)
	open := labels.OpenReadOnly
	if o.Write {
		open = labels.Open
	}
	store, err := open(path)
	if errors.Is(err, labels.ErrReadOnly) && o.Store == "" && path != storeAway(root) {
		if err = copyStore(path, storeAway(root)); err == nil {
			path = storeAway(root)
			store, err = open(path)
		}
	}
	switch {
	case err == nil:
		return store, nil
	case !o.Write && errors.Is(err, fs.ErrNotExist):
		return nil, nil
	default:
		return nil, &StoreError{path, err}
	}
}

// findStore chooses the collection's store. One that was begun in the data
// folder, while the collection was read-only, stays in use once it no longer
// is. Where both exist the one in the data folder began as a copy of the
// other, so the one written last has the latest work.
func findStore(root string, o Options) string {
	if o.Store != "" {
		return o.Store
	}
	own := filepath.Join(root, storeName)
	away, err := os.Stat(storeAway(root))
	if err != nil {
		return own
	}
	if here, err := os.Stat(own); err == nil && here.ModTime().After(away.ModTime()) {
		return own
	}
	return storeAway(root)
}

// storeAway is where a read-only collection keeps its store.
func storeAway(root string) string {
	root = resolved(root)
	sum := sha256.Sum256([]byte(root))
	return filepath.Join(dataDir("stores"), fmt.Sprintf("%s-%x", filepath.Base(root), sum[:6]), storeName)
}

// copyStore starts a store as a copy of another, unless that is missing or
// the copy exists.
func copyStore(from, to string) error {
	if exists(to) || !exists(from) {
		return nil
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	return errors.Join(files.WriteAtomic(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	}), source.Close())
}

// Backup tells when the newest sound backup of a damaged store was made, if
// there is one.
func (e *StoreError) Backup() (made time.Time, ok bool) {
	_, made, err := labels.Backup(e.Path)
	return made, err == nil
}

// Recover sets a damaged store aside under the name that it returns, and puts
// its newest sound backup, if any, in its place.
func (e *StoreError) Recover() (aside string, err error) { return labels.Recover(e.Path) }

// StorePath is the store's file, or "" if there is none.
func (c *Collection) StorePath() string {
	if c.store == nil {
		return ""
	}
	return c.store.Path()
}

// Counts sums up what is in the store.
func (c *Collection) Counts() (Counts, error) {
	if c.store == nil {
		return Counts{}, nil
	}
	return c.store.Counts()
}

func (c *Collection) entered(name string) (labels.Entered, error) {
	if c.store == nil {
		return labels.Entered{}, nil
	}
	return c.store.Page(name)
}

// enteredPages names the pages about which the store holds anything, in
// natural order.
func (c *Collection) enteredPages() ([]string, error) {
	if c.store == nil {
		return nil, nil
	}
	names, err := c.store.Pages()
	sortNaturally(names)
	return names, err
}

// eachEntered visits what the store holds, page by page in natural order.
func (c *Collection) eachEntered(visit func(name string, e labels.Entered) error) error {
	names, err := c.enteredPages()
	if err != nil {
		return err
	}
	for _, name := range names {
		e, err := c.entered(name)
		if err != nil {
			return err
		}
		if err := visit(name, e); err != nil {
			return err
		}
	}
	return nil
}
