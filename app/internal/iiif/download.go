// Package iiif downloads books from libraries that show them through IIIF: a manifest or
// a collection in Presentation API 2 or 3, with its images and the OCR that it links.
//
// A manifest is untrusted. Files are named by their place in it and by their own
// content, and every link in it goes through package fetch.
package iiif

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/sync/errgroup"
	"golang.org/x/text/unicode/norm"

	"catchword/app/internal/fetch"
	"catchword/app/internal/job"
	"catchword/internal/paths"
)

// The limits, beside those of package fetch. All were set by eye, far above any real book.
const (
	maxManifestSize = 64 << 20
	maxInfoSize     = 1 << 20
	maxImageSize    = 512 << 20
	maxDepth        = 5 // of collections in each other
	maxDocuments    = 10_000
	maxPages        = 100_000 // in a manifest

	requestsAtOnce = 2
)

// Options say what to download.
type Options struct {
	Size    int    // the longest side of an image in pixels; 0 for the largest that is offered
	Pages   string // numbers and ranges with commas, such as "1-20,31", or a file of them; empty for all
	Version string // of the program, for the User-Agent
}

// A Result tells what a download did.
type Result struct {
	Dir     string
	Books   []Source
	Pages   int // that have their image, with those that were kept
	Kept    int // pages that were there already
	WithOCR int
	Failed  []job.Failure
}

type download struct {
	Result
	Options
	client   *fetch.Client
	wanted   selection
	progress job.Progress
	seen     map[string]bool // addresses of manifests and collections

	mu          sync.Mutex // guards Result and the counts while pages are fetched
	done, total int
}

// Download makes a collection in dir of the manifest or collection at an address or in a
// file. Pages that are there already are kept, and one that fails does not stop the rest.
func Download(ctx context.Context, from, dir string, o Options, network fetch.Network, progress job.Progress) (Result, error) {
	wanted, err := parseSelection(o.Pages)
	if err != nil {
		return Result{}, err
	}
	if o.Size < 0 || dir == "" || paths.Exists(dir) && !paths.IsDir(dir) {
		return Result{}, job.WrongCall("name a folder to download into, and a size that is full or a number of pixels")
	}
	d := &download{Result: Result{Dir: dir}, Options: o, wanted: wanted, progress: progress, seen: map[string]bool{from: true}}
	d.client = fetch.New("Catchword/"+cmp.Or(o.Version, "development")+" (IIIF client)", network)
	defer d.client.Close()
	top, at, err := d.open(ctx, strings.TrimSpace(from))
	if err != nil {
		return d.Result, err
	}
	err = d.take(ctx, top, at, "", 0)
	switch {
	case ctx.Err() != nil:
		return d.Result, ctx.Err()
	case err != nil:
		return d.Result, fmt.Errorf("%s: %w", fetch.Shown(from), err)
	case d.total == 0 && len(d.Failed) == 0:
		return d.Result, job.WrongCall("%s has none of the pages that were asked for", fetch.Shown(from))
	}
	return d.Result, nil
}

// open reads what the user named, which alone may be a file.
func (d *download) open(ctx context.Context, from string) (node, fetch.Link, error) {
	if strings.Contains(from, "://") {
		return d.get(ctx, fetch.Link{URL: from, Trusted: true}, maxManifestSize)
	}
	at := fetch.Link{Trusted: true}
	if info, err := os.Stat(from); err == nil && (!info.Mode().IsRegular() || info.Size() > maxManifestSize) {
		return nil, at, fmt.Errorf("%s is not a file of at most %d MB", from, maxManifestSize>>20)
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return nil, at, err
	}
	n, err := parse(data)
	if err != nil {
		return nil, at, fmt.Errorf("%s: %w", from, err)
	}
	return n, at, nil
}

func (d *download) get(ctx context.Context, l fetch.Link, limit int64) (node, fetch.Link, error) {
	data, at, err := d.client.Get(ctx, l, limit)
	if err != nil {
		return nil, at, err
	}
	n, err := parse(data)
	if err != nil {
		return nil, at, fmt.Errorf("%s: %w", fetch.Shown(l.URL), err)
	}
	return n, at, nil
}

// take downloads a manifest or a collection. place is its numbers in the collections around it, such as "002-014".
func (d *download) take(ctx context.Context, n node, at fetch.Link, place string, depth int) error {
	switch {
	case n.is("Collection") && depth == maxDepth:
		return fmt.Errorf("collections are nested deeper than the limit of %d", maxDepth)
	case n.is("Collection"):
		return d.collection(ctx, n, at, place, depth)
	case n.is("Manifest") || n["sequences"] != nil:
		return d.book(ctx, n, at, place)
	}
	return errors.New("it is neither a IIIF manifest nor a collection")
}

func (d *download) collection(ctx context.Context, n node, at fetch.Link, place string, depth int) error {
	members := n.all("items", "members")
	if members == nil {
		members = n.all("collections", "manifests")
	}
	if members == nil {
		return errors.New("the collection lists no manifest")
	}
	for i, member := range members {
		link := at.Follow(member.id())
		if member.id() != "" && d.seen[link.URL] || ctx.Err() != nil {
			continue
		}
		if len(d.seen) > maxDocuments {
			return fmt.Errorf("there are more than the limit of %d manifests and collections", maxDocuments)
		}
		own := strings.TrimPrefix(fmt.Sprintf("%s-%0*d", place, max(3, len(strconv.Itoa(len(members)))), i+1), "-")
		d.seen[link.URL] = true
		var err error
		found := at
		if isEmbedded := member.first("items", "sequences", "manifests", "members") != nil; !isEmbedded {
			member, found, err = d.get(ctx, link, maxManifestSize)
		}
		if err == nil {
			err = d.take(ctx, member, found, own, depth+1)
		}
		if err != nil && ctx.Err() == nil {
			d.Failed = append(d.Failed, job.Failure{Page: own, Err: fmt.Errorf("book %s: %w", own, err)})
		}
	}
	return nil
}

// folderName is a book's place in its collection with the first words of its title, in plain letters.
func folderName(place, title string) string {
	const longest = 40
	if place == "" {
		return ""
	}
	letters := strings.Map(func(r rune) rune {
		switch {
		case r >= 'a' && r <= 'z' || r >= '0' && r <= '9':
			return r
		case unicode.IsMark(r):
			return -1
		}
		return ' '
	}, norm.NFKD.String(strings.ToLower(title)))
	words := strings.Join(strings.Fields(letters), "-")
	return strings.TrimRight(place+"-"+words[:min(len(words), longest)], "-")
}

func (d *download) book(ctx context.Context, manifest node, at fetch.Link, place string) error {
	canvases := canvasesOf(manifest)
	if len(canvases) == 0 || len(canvases) > maxPages {
		return fmt.Errorf("the manifest has %d pages, but must have from 1 to %d", len(canvases), maxPages)
	}
	source := describe(manifest, canvases)
	source.Size = d.Size
	name := folderName(place, source.Title)
	var chosen []int
	for i := range canvases {
		if d.wanted.has(name, i+1) {
			chosen = append(chosen, i)
		}
	}
	if chosen == nil {
		return nil
	}
	b := &book{client: d.client, at: at, dir: filepath.Join(d.Dir, name), longest: d.Size}
	b.list()
	if err := source.claim(b.dir, len(b.images) > 0); err != nil {
		return err
	}
	d.Books, d.total = append(d.Books, source), d.total+len(chosen)
	earlier := len(d.Failed)
	var workers errgroup.Group
	workers.SetLimit(requestsAtOnce)
	for _, i := range chosen {
		workers.Go(func() error {
			if stem := pageName(i, len(canvases)); ctx.Err() == nil {
				d.count(ctx, path.Join(name, stem), b.page(ctx, stem, canvases[i]))
			}
			return nil
		})
	}
	err := workers.Wait()
	slices.SortFunc(d.Failed[earlier:], func(a, b job.Failure) int { return strings.Compare(a.Page, b.Page) })
	return err
}

func (d *download) count(ctx context.Context, name string, o outcome) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for counter, counts := range map[*int]bool{&d.Result.Pages: o.hasImage, &d.Kept: o.kept, &d.WithOCR: o.hasOCR} {
		if counts {
			*counter++
		}
	}
	if o.err != nil && ctx.Err() == nil {
		d.Failed = append(d.Failed, job.Failure{Page: name, Err: fmt.Errorf("page %s: %w", name, o.err)})
	}
	d.done++
	job.Report(d.progress, "Downloading", d.done, d.total)
}
