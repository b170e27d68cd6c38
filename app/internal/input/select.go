package input

import (
	"context"
	"slices"
)

// Select lists this shard's files. If only is not nil, it lists just those that hold these
// pages, and also returns the pages' own names, and the names that are no page's.
func (f *Files) Select(ctx context.Context, only []string) (listed []File, wanted map[string]bool, missing []string) {
	if only == nil {
		all, _ := f.Listing().Files(ctx, false)
		return slices.Collect(all), nil, nil
	}
	var names []string
	var resolver *Resolver // made only if a name needs it, since it walks the folder
	for _, name := range only {
		_, found := f.Find(ctx, name)
		if !found && resolver == nil {
			resolver = NewResolver(ctx, f.Folder)
		}
		if !found {
			name, found = resolver.Find(name)
		}
		if found {
			names = append(names, name)
		} else if f.Shard.Index == 0 {
			missing = append(missing, name)
		}
	}
	listed = slices.Collect(f.holding(ctx, names))
	if f.Shard.Of > 0 {
		first, end := f.Shard.span(len(listed))
		listed = listed[first:end]
	}
	wanted = map[string]bool{}
	for _, name := range names {
		wanted[name] = true
	}
	return listed, wanted, missing
}

// Scattered picks n things by halving: the middle, the quarters, the eighths.
func Scattered[T any](things []T, n int) []T {
	var picked []T
	for spans := [][]T{things}; len(spans) > 0 && len(picked) < n; spans = spans[1:] {
		span := spans[0]
		if len(span) > 0 {
			middle := len(span) / 2
			picked, spans = append(picked, span[middle]), append(spans, span[:middle], span[middle+1:])
		}
	}
	return picked
}

// HasImage reports whether any of the file's pages has a scan. Those of a book in one OCR file show only once it is read.
func (f File) HasImage(ctx context.Context) bool {
	return f.Entry.Image != "" || slices.ContainsFunc(f.Read(ctx), hasImage)
}

func hasImage(p ParsedPage) bool { return p.Shown().Image != "" }

// Scans reads up to n pages that have scans, from all over some files.
func Scans(ctx context.Context, files []File, n int) []ParsedPage {
	var pages []ParsedPage
	for _, f := range Scattered(files, n) {
		scanned := slices.DeleteFunc(f.Read(ctx), func(p ParsedPage) bool { return !hasImage(p) })
		pages = append(pages, Scattered(scanned, (n+len(files)-1)/len(files))...)
	}
	return pages[:min(len(pages), n)]
}
