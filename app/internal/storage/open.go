// Package storage says where things are kept. It opens a collection's store, and gives the other packages
// one view of it, which is empty where there is none. A [Cache] keeps costly results in bounded space,
// and a [Guard] keeps whatever Catchword writes away from its inputs.
package storage

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"catchword/engine/files"
	"catchword/internal/paths"
	"catchword/labels"
)

// FileName is the name of a collection's own store.
const FileName = "catchword.db"

// A StoreError is a store that could not be opened.
type StoreError struct {
	Path string
	Err  error
}

func (e *StoreError) Error() string { return e.Err.Error() }
func (e *StoreError) Unwrap() error { return e.Err }

// Backup tells when the newest sound backup of a damaged store was made, if
// there is one.
func (e *StoreError) Backup() (made time.Time, ok bool) {
	_, made, err := labels.Backup(e.Path)
	return made, err == nil
}

// Recover sets a damaged store aside under the name that it returns, and puts
// its newest sound backup, if any, in its place.
func (e *StoreError) Recover() (aside string, err error) { return labels.Recover(e.Path) }

// Options say which store to open, and how.
type Options struct {
	Collection string // its path as the user gave it, for messages
	Root       string // its folder
	Store      string // a file to use instead of the collection's own
	Write      bool   // open for writing, and make the store if there is none
}

// Open opens a collection's store. If it is only to be read and does not
// exist, the result is an empty Store.
func Open(o Options) (*Store, error) {
	db, err := openStore(o.Root, o)
	if err != nil {
		return nil, err
	}
	return &Store{db: db, options: o, edits: new(atomic.Uint64)}, nil
}

// Has reports whether a folder has a store of its own, in it or in the user's data folder.
func Has(root string) bool { return paths.Exists(findStore(root, Options{})) }

// openStore returns nil if the collection is only read and has no store.
func openStore(root string, o Options) (*labels.Store, error) {
	path := findStore(root, o)
	open := labels.OpenReadOnly
	if o.Write {
		open = labels.Open
	}
	store, err := open(path)
	if errors.Is(err, labels.ErrReadOnly) && o.Store == "" && path != storeAway(root) {
		err = copyStore(path, storeAway(root))
		if err == nil {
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
	own := filepath.Join(root, FileName)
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
	root = paths.Resolved(root)
	sum := sha256.Sum256([]byte(root))
	return filepath.Join(paths.DataDir("stores"), fmt.Sprintf("%s-%x", filepath.Base(root), sum[:6]), FileName)
}

// copyStore starts a store as a copy of another, unless that is missing or
// the copy exists.
func copyStore(from, to string) error {
	if paths.Exists(to) || !paths.Exists(from) {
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

// IsStore knows a store by bbolt's magic number, whatever the file is called.
func IsStore(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	var head [20]byte
	_, err = io.ReadFull(f, head[:])
	_ = f.Close()
	return err == nil && binary.LittleEndian.Uint32(head[16:]) == 0xED0CDAED
}
