package folder

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"catchword/engine/files"
)

// OutputMarker is the name of a file that marks its folder as Catchword's
// output. Such a folder is passed over unless it is the one given.
const OutputMarker = ".catchword-output"

// A listing is the names in one folder, without those that are plainly stray.
type listing struct {
	dir     string
	files   []file // by their bytes
	folders []subfolder
	output  bool
	err     error

	once     sync.Once
	contents contents

	sampled sync.Once
	series  string // a name whose like are all OCR files, to judge by a sample; or ""
}

type subfolder struct {
	name string
	link bool
}

func (t *tree) list(dir string) *listing {
	l, ok := t.listings.Get(dir)
	if !ok {
		l = readListing(dir)
		t.listings.Add(dir, l)
	}
	return l
}

func readListing(dir string) *listing {
	l := &listing{dir: dir}
	d, err := os.Open(dir)
	if err != nil {
		l.err = err
		return l
	}
	var names []string
	for err == nil {
		var entries []fs.DirEntry
		entries, err = d.ReadDir(1024)
		for _, e := range entries {
			name, mode := e.Name(), e.Type()
			l.output = l.output || name == OutputMarker
			switch link := mode&fs.ModeSymlink != 0; {
			case hidden(name):
			case mode.IsDir() || link && linksToFolder(dir, name):
				l.folders = append(l.folders, subfolder{name, link})
			case mode.IsRegular() || link || mode&fs.ModeIrregular != 0: // as Windows has files in a cloud
				names = append(names, name)
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	l.err = errors.Join(err, d.Close())
	slices.Sort(names)
	slices.SortFunc(l.folders, func(a, b subfolder) int { return compareNames(a.name, b.name) })
	l.files = make([]file, 0, len(names))
	for _, name := range names {
		if f := describe(name); f.class != stray {
			l.files = append(l.files, f)
		}
	}
	return l
}

// linksToFolder trusts a page's ending, to spare a look at every linked file.
func linksToFolder(dir, name string) bool {
	if _, last := cutEnding(name); endings[last].class != stray {
		return false
	}
	info, err := os.Stat(filepath.Join(dir, name))
	return err == nil && info.IsDir()
}

// compareNames is the natural order, in which no two names are equal.
func compareNames(a, b string) int {
	if c := files.NaturalCompare(a, b); c != 0 {
		return c
	}
	return strings.Compare(a, b)
}

func (l *listing) path(f *file) string { return join(l.dir, f.name) }

// join is filepath.Join for a clean folder and a name in it, and quicker.
func join(dir, name string) string {
	if os.IsPathSeparator(dir[len(dir)-1]) {
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// contents says what kinds of file a folder holds.
type contents uint8

const (
	hasImages contents = 1 << iota
	hasOCR
	hasTruth
	hasPDF
)

// holds tells the kinds of the folder's own files.
func (l *listing) holds() contents {
	l.once.Do(func() {
		looks := 12 // a folder of OCR files has few strays among them
		for i := range l.files {
			f, kind := &l.files[i], hasOCR
			switch {
			case f.class == imageFile:
				kind = hasImages
			case f.class == pdfFile:
				kind = hasPDF
			case f.truth:
				kind = hasTruth
			}
			if l.contents&kind != 0 || isRemark(f) {
				continue
			}
			if f.class == maybeOCR {
				if looks--; looks < 0 || !isReading(l.path(f), f) {
					continue
				}
			}
			l.contents |= kind
		}
	})
	return l.contents
}

// probe tells what a folder holds at any depth, from a few of its subfolders:
// the first ones, and those whose names promise something.
func (t *tree) probe(dir string) contents {
	budget := 16
	var descend func(dir string, depth int) contents
	descend = func(dir string, depth int) contents {
		l := t.list(dir)
		if budget--; l.output {
			return 0
		}
		found, plain := l.holds(), 0
		for _, sub := range l.folders[:min(len(l.folders), fewFolders)] {
			if budget <= 0 || depth == 0 || found&hasImages != 0 && found&hasOCR != 0 {
				break
			}
			hint := readHint(sub.name)
			if !hint.plain() {
				if plain++; plain > 2 && found != 0 {
					continue
				}
			}
			below := descend(join(dir, sub.name), depth-1)
			if hint.role&truthRole != 0 && below&hasOCR != 0 {
				below = below&^hasOCR | hasTruth
			}
			found |= below
		}
		return found
	}
	return descend(dir, 6)
}

// A trail is the real paths of the linked folders by which a folder was
// reached, the last first, and of the folders that held those links.
type trail struct {
	real   string
	before *trail
}

// follow returns the trail beyond a link, or false if the link leads back to
// where it came from or to a folder that is read under its own name.
func (t *tree) follow(from *trail, dir, name string) (*trail, bool) {
	holder, err1 := filepath.EvalSymlinks(dir)
	target, err2 := filepath.EvalSymlinks(join(dir, name))
	if err1 != nil || err2 != nil {
		return nil, false
	}
	from = &trail{holder, from}
	for step := from; step != nil; step = step.before {
		if within(step.real, target) {
			return nil, false
		}
	}
	if within(target, t.real) && !slices.ContainsFunc(parts(t.real, target), hidden) {
		return nil, false
	}
	return from, true
}

// within reports whether path is dir or lies below it. Both are clean.
func within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// parts are the names that lead from dir to a path within it.
func parts(dir, path string) []string {
	return strings.FieldsFunc(path[len(dir):], func(r rune) bool { return r == filepath.Separator })
}
