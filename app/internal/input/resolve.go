package input

import (
	"context"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/folder"
	"catchword/internal/paths"
)

// A Resolver finds the page that a name in someone's file means. Spreadsheets
// drop leading zeros, people add endings, and other programs count from
// another folder.
type Resolver struct {
	exact map[string]bool
	loose map[string]string // "" where two pages share a loose name
	base  map[string]string // the same by the last part of the name
	above []string          // the loose path of the collection's folder, in parts
}

// NewResolver lists the pages of a folder.
func NewResolver(ctx context.Context, f *folder.Folder) *Resolver {
	r := &Resolver{exact: map[string]bool{}, loose: map[string]string{}, base: map[string]string{}}
	r.above = strings.Split(looseName(filepath.ToSlash(f.Root)), "/")
	note := func(in map[string]string, key, name string) {
		if _, taken := in[key]; taken {
			name = ""
		}
		in[key] = name
	}
	for entry := range f.Entries(ctx) {
		r.exact[entry.Name] = true
		note(r.loose, looseName(entry.Name), entry.Name)
		note(r.base, path.Base(looseName(entry.Name)), entry.Name)
	}
	return r
}

// Resolve returns the name of the page that someone means by a name, which may
// have an ending or other letter case. If there is none it is left as it is.
func (f *Files) Resolve(ctx context.Context, name string) string {
	if _, ok := f.Find(ctx, name); !ok {
		name, _ = NewResolver(ctx, f.Folder).Find(name)
	}
	return name
}

var (
	laterPage    = regexp.MustCompile(`#[0-9]+$`)
	leadingZeros = regexp.MustCompile(`(^|/)0+([0-9]+)$`)
)

func looseName(name string) string {
	name = strings.ToLower(norm.NFC.String(strings.ReplaceAll(strings.TrimSpace(name), `\`, "/")))
	return leadingZeros.ReplaceAllString(folder.Name(path.Clean(name)), "$1$2")
}

// Find returns the page's own name, or the name as given if there is none.
func (r *Resolver) Find(name string) (string, bool) {
	if r.exact[name] {
		return name, true
	}
	suffix := laterPage.FindString(name)
	file := strings.TrimSuffix(name, suffix)
	if suffix == "#1" {
		suffix = ""
	}
	if r.exact[file] {
		return file + suffix, true
	}
	// The name may begin with the collection's own folder, or those above it.
	loose := looseName(file)
	for i := len(r.above); i >= 0; i-- {
		prefix := strings.Join(append(r.above[i:len(r.above):len(r.above)], ""), "/")
		if rest, ok := strings.CutPrefix(loose, prefix); ok && r.loose[rest] != "" {
			return r.loose[rest] + suffix, true
		}
	}
	return name, false
}

// FindFile is find for a page of a truth file or folder, which may lie in a
// folder named as its book, name its image, or share only its own name.
func (r *Resolver) FindFile(name, dir, image string) (string, bool) {
	parts := strings.Split(filepath.ToSlash(paths.Absolute(dir)), "/")
	for i := len(parts); i >= 0; i-- {
		if found, ok := r.Find(path.Join(path.Join(parts[i:]...), name)); ok {
			return found, true
		}
	}
	// A name with a folder is that of a page in some other book.
	if strings.Contains(name, "/") {
		return name, false
	}
	for _, other := range []string{name, image} {
		suffix := laterPage.FindString(other)
		if found := r.base[path.Base(looseName(strings.TrimSuffix(other, suffix)))]; found != "" {
			return found + suffix, true
		}
	}
	return name, false
}

// BookOf returns the folder part of a page's name, or "" for a page in the collection's own folder.
func BookOf(name string) string {
	dir, _ := path.Split(name)
	return strings.TrimSuffix(dir, "/")
}
