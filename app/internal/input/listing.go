package input

import (
	"context"
	"fmt"
	"iter"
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

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Of) }

// span is the shard's range of n files. Earlier shards get the odd ones.
func (s Shard) span(n int) (first, end int) {
	each, odd := n/s.Of, n%s.Of
	first = s.Index*each + min(s.Index, odd)
	return first, (s.Index+1)*each + min(s.Index+1, odd)
}

// A Listing is the files of some folders in page order, or one shard of them.
type Listing struct {
	Folders []*folder.Folder
	Shard   Shard
	Scope   *Filter // nil for all files

	count   int
	counted bool
}

// Count counts the files of all shards, a scan and its OCR as one. It walks the folders once.
func (l *Listing) Count(ctx context.Context) int {
	if !l.counted {
		for _, f := range l.Folders {
			l.count += f.Count(ctx)
		}
		l.counted = true
	}
	return l.count
}

// Files yields the shard's files. Counting them first costs a walk of the
// folders, so total is 0 unless there is a shard or withTotal is set.
func (l *Listing) Files(ctx context.Context, withTotal bool) (all iter.Seq[File], total int) {
	first, end := 0, -1
	if l.Shard.Of > 0 {
		first, end = l.Shard.span(l.Count(ctx))
	} else if withTotal && l.Scope == nil {
		total = l.Count(ctx)
	}
	return func(yield func(File) bool) {
		at := 0
		for part, f := range l.Folders {
			for entry := range f.Entries(ctx) {
				if at == end || at >= first && l.Scope.AdmitsFile(entry.Name) && !yield(File{entry, part}) {
					return
				}
				at++
			}
		}
	}, max(total, end-first)
}
