package app

import (
	"context"
	"path"
	"path/filepath"

	"catchword/app/internal/fetch"
	"catchword/app/internal/iiif"
)

// DownloadOptions say what to download.
type DownloadOptions = iiif.Options

// Downloaded tells what a download did.
type Downloaded = iiif.Result

// A Source is what a library says of a book that was downloaded.
type Source = iiif.Source

// Download makes a collection in dir of a IIIF manifest or collection, given by its address
// or as a file. It is the only function that touches the network. Pages that are there
// already are kept, so calling it again takes up a download that was stopped.
func Download(ctx context.Context, manifest, dir string, o DownloadOptions, progress Progress) (Downloaded, error) {
	return iiif.Download(ctx, manifest, dir, o, fetch.Network{}, progress)
}

// Source returns what the library says of a page's book, and its label for the page.
// It returns false if the book was not downloaded. It reads a file.
func (c *Collection) Source(page string) (s Source, label string, ok bool) {
	book, name := path.Split(page)
	s, ok = iiif.ReadSource(filepath.Join(c.files.Folder.Root, filepath.FromSlash(book)))
	return s, s.Labels[name], ok
}
