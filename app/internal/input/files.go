// Package input lists a collection's files, finds pages by name, and parses them.
// It knows nothing of stores or models.
package input

import (
	"context"
	"fmt"
	"iter"

	"catchword/app/internal/job"
	"catchword/engine/folder"
)

// Files is the folder of one collection, read in one run.
type Files struct {
	Path   string // as the user gave it
	Folder *folder.Folder
	Shard  Shard
	Scope  *Filter // the pages that lists, queues and exports see; nil for all
	Jobs   int     // pages to work on at once; all cores if not set
	// Listed, if set, looks a page up among those already listed, which spares a search of the folder.
	Listed func(name string) (folder.Entry, bool)
	// Chosen, if set, gives a page that is asked for by name the reading that the curator keeps for it.
	Chosen func(ParsedPage) ParsedPage
}

// Workers returns a new limit of Jobs workers.
func (f *Files) Workers() job.WorkerLimit { return job.NewWorkerLimit(f.Jobs) }

// Find returns the entry that holds a page.
func (f *Files) Find(ctx context.Context, name string) (folder.Entry, bool) {
	if f.Listed != nil {
		if entry, ok := f.Listed(name); ok {
			return entry, true
		}
	}
	return f.Folder.Find(ctx, name)
}

// NoSuchPage is the error for a name that is none of the collection's pages.
func (f *Files) NoSuchPage(name string) error {
	return fmt.Errorf("%s has no page named %q", f.Path, name)
}

// Listing lists this folder's share of the files.
func (f *Files) Listing() *Listing {
	return &Listing{Folders: []*folder.Folder{f.Folder}, Shard: f.Shard, Scope: f.Scope}
}

// ReadNamed yields the named pages that exist, reading each file once.
func (f *Files) ReadNamed(ctx context.Context, workers job.WorkerLimit, names []string) iter.Seq[ParsedPage] {
	return func(yield func(ParsedPage) bool) {
		wanted := make(map[string]bool, len(names))
		for _, name := range names {
			wanted[name] = true
		}
		for p := range ReadAll(ctx, workers, f.holding(ctx, names)) {
			if wanted[p.Name] && f.Chosen != nil {
				p = f.Chosen(p)
			}
			if wanted[p.Name] && !yield(p) {
				return
			}
		}
	}
}

// holding yields the files that hold the named pages, each once.
func (f *Files) holding(ctx context.Context, names []string) iter.Seq[File] {
	return func(yield func(File) bool) {
		seen := map[string]bool{}
		for _, name := range names {
			entry, ok := f.Find(ctx, name)
			if !ok || seen[entry.Name] {
				continue
			}
			seen[entry.Name] = true
			if !yield(File{Entry: entry}) {
				return
			}
		}
	}
}
