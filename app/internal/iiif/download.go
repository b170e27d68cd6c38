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
	"image"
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
	"catchword/engine/files"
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
	Notes   []string // sentences for the curator, such as that the scans are small
}

type download struct {
	Result
	Options
	client   *fetch.Client
	wanted   selection
	progress job.Progress
	seen     map[string]bool   // addresses of manifests and collections
	folders  map[string]string // those that earlier downloads made, by their manifest's id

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
	d.folders = bookFolders(dir)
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
		return getNode(ctx, d.client, fetch.Link{URL: from, Trusted: true}, maxManifestSize)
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

func getNode(ctx context.Context, client *fetch.Client, l fetch.Link, limit int64) (node, fetch.Link, error) {
	data, at, err := client.Get(ctx, l, limit)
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

// A member is an entry of a collection, with the page of the collection that has it.
type member struct {
	node
	at fetch.Link
}

// members goes through all pages of a collection. With an error it returns those that it found before.
func (d *download) members(ctx context.Context, n node, at fetch.Link) (members []member, err error) {
	for visited := map[string]bool{at.URL: true}; len(members) <= maxDocuments && len(visited) <= maxDocuments; {
		listed := n.all("items", "members")
		if listed == nil {
			listed = n.all("collections", "manifests")
		}
		for _, m := range listed {
			members = append(members, member{m, at})
		}
		next := n.nextPage()
		link := at.Follow(next.id())
		if next == nil || visited[link.URL] {
			return members, nil
		}
		visited[link.URL] = true
		if n, at, err = getNode(ctx, d.client, link, maxManifestSize); err != nil {
			return members, fmt.Errorf("the collection goes on after %d entries, but: %w", len(members), err)
		}
	}
	return nil, errTooMany
}

var errTooMany = fmt.Errorf("there are more than the limit of %d manifests and collections", maxDocuments)

func (d *download) collection(ctx context.Context, n node, at fetch.Link, place string, depth int) error {
	members, err := d.members(ctx, n, at)
	switch {
	case members == nil:
		return cmp.Or(err, errors.New("the collection lists no manifest"))
	case err != nil:
		d.Failed = append(d.Failed, job.Failure{Page: place, Err: err})
	}
	for i, m := range members {
		member, link := m.node, m.at.Follow(m.id())
		if member.id() != "" && d.seen[link.URL] || ctx.Err() != nil {
			continue
		}
		if len(d.seen) > maxDocuments {
			return errTooMany
		}
		own := strings.TrimPrefix(fmt.Sprintf("%s-%0*d", place, max(3, len(strconv.Itoa(len(members)))), i+1), "-")
		d.seen[link.URL] = true
		var err error
		found := m.at
		if isEmbedded := member.first("items", "sequences", "manifests", "members") != nil; !isEmbedded {
			member, found, err = getNode(ctx, d.client, link, maxManifestSize)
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

func bookFolders(dir string) map[string]string {
	folders := map[string]string{}
	entries, _ := os.ReadDir(dir) // a new folder has none
	for _, e := range entries {
		if s, ok := ReadSource(filepath.Join(dir, e.Name())); ok && s.ID != "" {
			folders[s.ID] = cmp.Or(folders[s.ID], e.Name())
		}
	}
	return folders
}

// folderOf returns the folder that a book of a collection has had, wherever it is listed now, or else one that no other book has.
func (d *download) folderOf(s Source, place string) string {
	wanted := folderName(place, s.Title)
	own, isTaken := ReadSource(filepath.Join(d.Dir, wanted))
	if place == "" || isTaken && own.isSameBook(s) {
		return wanted
	}
	if earlier, known := d.folders[s.ID]; known {
		return earlier
	}
	name := wanted
	for n := 2; isTaken && !own.isSameBook(s); n++ {
		name = fmt.Sprintf("%s_%d", wanted, n)
		own, isTaken = ReadSource(filepath.Join(d.Dir, name))
	}
	return name
}

func (d *download) book(ctx context.Context, manifest node, at fetch.Link, place string) error {
	canvases := canvasesOf(manifest, at)
	if len(canvases) == 0 || len(canvases) > maxPages {
		return fmt.Errorf("the manifest has %d pages, but must have from 1 to %d", len(canvases), maxPages)
	}
	source := describe(manifest)
	source.Size = d.Size
	name := d.folderOf(source, place)
	var chosen []int
	for i := range canvases {
		if d.wanted.has(name, i+1) {
			chosen = append(chosen, i)
		}
	}
	if chosen == nil {
		return nil
	}
	b := &book{client: d.client, at: at, dir: filepath.Join(d.Dir, name), longest: d.Size, canvases: map[string]bool{}}
	for _, c := range canvases {
		b.canvases[c.id] = c.id != ""
	}
	b.list()
	stems, err := d.claim(b, source, canvases)
	if err != nil {
		return err
	}
	d.total += len(chosen)
	earlier, outcomes := len(d.Failed), make([]outcome, len(canvases))
	var workers errgroup.Group
	workers.SetLimit(requestsAtOnce)
	for _, i := range chosen {
		workers.Go(func() error {
			if ctx.Err() == nil {
				outcomes[i] = b.page(ctx, stems[i], canvases[i])
				d.count(ctx, path.Join(name, stems[i]), outcomes[i])
			}
			return nil
		})
	}
	err = workers.Wait()
	slices.SortFunc(d.Failed[earlier:], func(a, b job.Failure) int { return strings.Compare(a.Page, b.Page) })
	d.noteSmallScans(b, stems, outcomes)
	return err
}

// claim records a book in its folder, tells how it has changed since an earlier download, and returns its pages' names.
func (d *download) claim(b *book, source Source, canvases []canvas) ([]string, error) {
	old, err := earlierRecord(b.dir, source, canvases, len(b.images) > 0)
	if err != nil {
		return nil, err
	}
	names := namePages(canvases, old.Leaves)
	now, dropped := old.withPages(source, canvases, names)
	if err := now.write(b.dir); err != nil {
		return nil, err
	}
	d.Books = append(d.Books, now.Source)
	added := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, had := old.Labels[name]
		return had || old.Leaves == nil
	})
	if len(added) > 0 {
		d.note(b, "the library has added %s. The other pages keep their names.", somePages(added))
	}
	if dropped = slices.DeleteFunc(dropped, func(name string) bool { return b.images[name] == "" }); len(dropped) > 0 {
		d.note(b, "the library no longer lists %s. Nothing was deleted here.", somePages(dropped))
	}
	if !slices.IsSortedFunc(names, files.NaturalCompare) {
		d.note(b, "the library has put its pages in another order. They keep their names and their order here.")
	}
	return names, nil
}

func (d *download) noteSmallScans(b *book, stems []string, outcomes []outcome) {
	var small []string
	var first outcome
	for i, o := range slices.Backward(outcomes) {
		if o.full != (image.Point{}) {
			small, first = append(small, stems[i]), o
		}
	}
	slices.Reverse(small)
	if small != nil {
		d.note(b, "the library gives only a smaller copy of %s, which may be read badly: %s is %d by %d pixels, of %d by %d.",
			somePages(small), small[0], first.size.X, first.size.Y, first.full.X, first.full.Y)
	}
}

func (d *download) note(b *book, format string, values ...any) {
	d.Notes = append(d.Notes, b.dir+": "+fmt.Sprintf(format, values...))
}

// somePages names the first few of some pages.
func somePages(names []string) string {
	const most = 5
	switch {
	case len(names) == 1:
		return "page " + names[0]
	case len(names) > most:
		return fmt.Sprintf("pages %s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return "pages " + strings.Join(names, ", ")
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
