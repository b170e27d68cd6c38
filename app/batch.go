package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/folder"
)

// A Shard is one of several equal parts of a job. Parts are consecutive ranges
// of the files in page order, so their rows, end to end, are those of the
// whole. The zero value is the whole.
type Shard struct{ Index, Of int }

// ParseShard reads "I/N", where I counts from 0.
func ParseShard(text string) (Shard, error) {
	index, of, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(index)
	n, errN := strconv.Atoi(of)
	if errI != nil || errN != nil || i < 0 || i >= n {
		return Shard{}, fmt.Errorf("%q is not a shard: write I/N with I from 0 to N-1, such as 0/8", text)
	}
	return Shard{i, n}, nil
}

func (s Shard) given() bool { return s.Of > 0 }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Of) }

// span is the shard's range of n files. Earlier shards get the odd ones.
func (s Shard) span(n int) (first, end int) {
	each, odd := n/s.Of, n%s.Of
	first = s.Index*each + min(s.Index, odd)
	return first, (s.Index+1)*each + min(s.Index+1, odd)
}

// A Batch is some folders or files that are gone through once, in order and
// in flat memory.
type Batch struct {
	options     Options
	parts       []part
	collections []*Collection
	files       int // in all shards; counted only when needed
	// Failed are the paths that could not be opened.
	Failed []Failure
}

// A part is one path. Files of one folder share its collection.
type part struct {
	c      *Collection
	folder *folder.Folder
}

// OpenBatch opens each path that it can. It fails only for what would spoil
// all results, such as a store that is held or a model that cannot be read.
func OpenBatch(ctx context.Context, paths []string, o Options) (*Batch, error) {
	b := &Batch{options: o, files: -1}
	byRoot := map[string]*Collection{}
	for _, path := range paths {
		f, err := b.openFolder(ctx, path)
		if errors.Is(err, ErrWrongCall) {
			return nil, errors.Join(err, b.Close())
		} else if err != nil {
			b.Failed = append(b.Failed, Failure{path, err})
			continue
		}
		if byRoot[f.Root] == nil {
			c, err := open(ctx, path, f, o)
			if err != nil {
				return nil, errors.Join(err, b.Close())
			}
			byRoot[f.Root], b.collections = c, append(b.collections, c)
		}
		b.parts = append(b.parts, part{byRoot[f.Root], f})
	}
	// A node that cannot see the files must not finish its shard with no rows.
	if o.Shard.given() && len(b.parts) == 0 && len(b.Failed) > 0 {
		return nil, b.Failed[0].Err
	}
	return b, nil
}

func (b *Batch) openFolder(ctx context.Context, path string) (*folder.Folder, error) {
	if n := len(b.parts); n > 0 {
		if f, ok := b.parts[n-1].folder.Beside(path); ok {
			return f, nil
		}
	}
	return b.options.openFolder(ctx, path)
}

func (c *Collection) batch() *Batch {
	return &Batch{options: c.options, parts: []part{{c, c.folder}}, collections: []*Collection{c}, files: -1}
}

// Close releases the stores.
func (b *Batch) Close() error {
	var errs []error
	for _, c := range b.collections {
		errs = append(errs, c.Close())
	}
	return errors.Join(errs...)
}

// Notes says what was chosen where a folder was ambiguous.
func (b *Batch) Notes() []string {
	var notes []string
	for _, p := range b.parts {
		notes = slices.Concat(notes, p.c.storeNotes(), p.folder.Notes())
	}
	slices.Sort(notes)
	return slices.Compact(notes)
}

// Files counts the files of all shards, a scan and its OCR as one.
func (b *Batch) Files(ctx context.Context) int {
	if b.files < 0 {
		b.files = 0
		for _, p := range b.parts {
			b.files += p.folder.Count(ctx)
		}
	}
	return b.files
}

// Basis identifies the models and settings that the results depend on, so
// that shards made in different ways are not merged.
func (b *Batch) Basis() string {
	var parts []string
	for _, c := range b.collections {
		parts = append(parts, c.Basis())
	}
	return digest([]byte(strings.Join(parts, " ")))
}

// sources yields the shard's files. Counting them first costs a walk of the
// folder, so it is done only for a shard or to show progress.
func (b *Batch) sources(ctx context.Context, counted bool) (sources iter.Seq[source], total int) {
	first, end := 0, -1
	if b.options.Shard.given() {
		first, end = b.options.Shard.span(b.Files(ctx))
	} else if counted {
		total = b.Files(ctx)
	}
	return func(yield func(source) bool) {
		at := 0
		for _, p := range b.parts {
			for entry := range p.folder.Entries(ctx) {
				if at == end || at >= first && !yield(source{p.c, entry}) {
					return
				}
				at++
			}
		}
	}, max(total, end-first)
}

// Pages assesses the pages and yields them in order, failed ones too. It stops
// early if ctx is cancelled.
func (b *Batch) Pages(ctx context.Context, progress Progress) iter.Seq[*Page] {
	return b.pages(ctx, newCrew(b.options.jobs()), progress.Of("Assessing"), progress != nil)
}

func (b *Batch) pages(ctx context.Context, team crew, progress func(done, total int), counted bool) iter.Seq[*Page] {
	return func(yield func(*Page) bool) {
		sources, total := b.sources(ctx, counted)
		t := tally{total: total}
		for p := range assessAll(ctx, team, readAll(ctx, team, sources)) {
			if !yield(p) {
				return
			}
			progress(t.add(&p.leaf))
		}
	}
}

// A tally counts pages done, against a total that starts as the number of
// files and grows as files turn out to hold several pages.
type tally struct{ done, total int }

func (t *tally) add(l *leaf) (done, total int) {
	if t.done++; l.Index == 0 && t.total > 0 {
		t.total += l.of - 1
	}
	return t.done, t.total
}

// WriteList writes the collection's files in page order, for [Options.Files].
func (c *Collection) WriteList(ctx context.Context, w io.Writer) error {
	return c.folder.WriteList(ctx, w)
}
