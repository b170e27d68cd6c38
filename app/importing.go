package app

import (
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"catchword/engine/files"
	"catchword/labels"
)

// An Import tells what one import did. It is one step to undo.
type Import struct {
	Labels, Lines, Texts int // labels, transcribed lines and pages' texts that were stored
	Derived              int // labels computed from the transcriptions
	// Unplaced describes what found no page, box or line. It is stored all the
	// same, and finds its place if the page or a new reading turns up.
	Unplaced []string
	// Disagreements describes what the import replaced with something else.
	Disagreements []string
	// Failed are files of a folder that could not be read, and imported nothing.
	Failed []Failure
}

// An importer gathers an import, page by page, into one action.
type importer struct {
	Import
	action labels.Action
}

func (im *importer) unplaced(format string, args ...any) {
	im.Unplaced = append(im.Unplaced, fmt.Sprintf(format, args...))
}

func (im *importer) disagreement(format string, args ...any) {
	im.Disagreements = append(im.Disagreements, fmt.Sprintf(format, args...))
}

// importPages visits each named page, with its OCR or else nil, and stores
// what the visits gathered as one action.
func (c *Collection) importPages(ctx context.Context, im *importer, names []string, progress Progress, visit func(name string, l *leaf, e labels.Entered)) (Import, error) {
	c.editing.Lock()
	defer c.editing.Unlock()
	visited := map[string]bool{}
	take := func(name string, l *leaf) error {
		e, err := c.entered(name)
		if err == nil && !visited[name] {
			visited[name] = true
			visit(name, l, e)
			progress.tell("Importing", len(visited), len(names))
		}
		return err
	}
	for l := range c.readNamed(ctx, c.crew(), names) {
		if err := take(l.Name, &l); err != nil {
			return Import{}, err
		}
	}
	if ctx.Err() != nil {
		return Import{}, ctx.Err()
	}
	for _, name := range names {
		if err := take(name, nil); err != nil {
			return Import{}, err
		}
	}
	if err := c.do(im.action); err != nil {
		return Import{}, err
	}
	c.catalogue.again()
	return im.Import, nil
}

// byPages keeps things for each page, and the pages in the order first met.
type byPages[T any] struct {
	names []string
	of    map[string][]T
}

func (b *byPages[T]) add(name string, things ...T) {
	if b.of == nil {
		b.of = map[string][]T{}
	}
	if _, ok := b.of[name]; !ok {
		b.names = append(b.names, name)
	}
	b.of[name] = append(b.of[name], things...)
}

// isStore knows a store by bbolt's magic number, whatever the file is called.
func isStore(path string) bool {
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

// readStore visits the pages of another curator's store under our names.
func (c *Collection) readStore(ctx context.Context, path string, visit func(name string, e labels.Entered)) (err error) {
	if sameFile(path, c.StorePath()) {
		return WrongCall("%s is this collection's own store", path)
	}
	other := new(Collection)
	if other.store, err = labels.OpenReadOnly(path); err != nil {
		return err
	}
	defer func() { _ = other.store.Close() }()
	pages := c.resolver(ctx)
	return other.eachEntered(func(name string, e labels.Entered) error {
		name, _ = pages.find(name)
		visit(name, e)
		return ctx.Err()
	})
}

// readRows visits the rows of a CSV file that has a page, a box and one more
// column. The first row that is malformed ends it with an error.
func (c *Collection) readRows(ctx context.Context, path, column string, visit func(where, name string, r image.Rectangle, value string) error) error {
	table, err := files.ReadTable(path, "page", "x0", "y0", "x1", "y1", column)
	if err != nil {
		return err
	}
	pages, found := c.resolver(ctx), map[string]string{}
	for _, row := range table {
		if strings.TrimSpace(row.Get("x0")+row.Get("y0")+row.Get("x1")+row.Get("y1")+row.Get(column)) == "" && row.Get("error") != "" {
			continue // a failed page's row from boxes or lines
		}
		where := fmt.Sprintf("%s: row %d", path, row.Line)
		given := row.Get("page")
		if _, ok := found[given]; !ok {
			found[given], _ = pages.find(given)
		}
		r, err := rectOf(row)
		if strings.TrimSpace(given) == "" {
			err = fmt.Errorf("the page is empty")
		}
		if err == nil {
			err = visit(where, found[given], r, row.Get(column))
		}
		if err != nil {
			return fmt.Errorf("%s: %w; nothing was imported", where, err)
		}
	}
	return ctx.Err()
}

func rectOf(row files.Row) (image.Rectangle, error) {
	var n [4]int
	for i, column := range [...]string{"x0", "y0", "x1", "y1"} {
		cell := strings.TrimSpace(row.Get(column))
		// 1,234 and 1.234 are a fraction in one country and a thousand in the next.
		if mark := strings.IndexAny(cell, ".,"); mark > 0 && mark <= 3 && len(cell)-mark == 4 && cell[0] != '0' {
			return image.Rectangle{}, fmt.Errorf("%s is %q, which could be a fraction or thousands; write whole pixels", column, cell)
		}
		f, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		if err != nil || !(math.Abs(f) < math.MaxInt32) {
			return image.Rectangle{}, fmt.Errorf("%s is %q, which is not a position in pixels", column, cell)
		}
		n[i] = int(math.Floor(f + 0.5))
	}
	return image.Rect(n[0], n[1], n[2], n[3]), nil
}

func describe(r image.Rectangle) string {
	return fmt.Sprintf("%d,%d,%d,%d", r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
}
