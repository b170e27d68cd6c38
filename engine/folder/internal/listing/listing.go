// Package listing lists folders, and tells what kinds of file they hold while
// opening as few files as it can.
package listing

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"catchword/engine/folder/internal/item"
	"catchword/engine/folder/internal/names"
)

// OutputMarker is the name of a file that marks its folder as Catchword's output.
const OutputMarker = ".catchword-output"

// A Listing is the names in one folder, without those that are plainly stray.
// It is safe for concurrent use.
type Listing struct {
	Dir      string
	Files    []names.File      // sorted by the bytes of their names
	Folders  []Subfolder       // in natural order
	Unread   map[string]string // by stem, the stray files that may hold a page's text
	Items    []*item.Item      // of the Internet Archive
	IsOutput bool              // the folder has an OutputMarker
	Err      error             // why the folder could not be read to its end

	contentsOnce sync.Once
	contents     Contents

	seriesOnce sync.Once
	series     string // a name from a long series of OCR files, or ""
}

// A Subfolder is a folder in a listing.
type Subfolder struct {
	Name   string
	IsLink bool
}

func read(dir string) *Listing {
	l := &Listing{Dir: dir}
	d, err := os.Open(dir)
	if err != nil {
		l.Err = err
		return l
	}
	var fileNames []string
	for err == nil {
		var entries []fs.DirEntry
		entries, err = d.ReadDir(1024)
		for _, e := range entries {
			name, mode := e.Name(), e.Type()
			isLink := mode&fs.ModeSymlink != 0
			l.IsOutput = l.IsOutput || name == OutputMarker
			switch {
			case names.Hidden(name):
			case mode.IsDir() || isLink && linksToFolder(dir, name):
				l.Folders = append(l.Folders, Subfolder{name, isLink})
			case mode.IsRegular() || isLink || mode&fs.ModeIrregular != 0: // Windows calls files in a cloud irregular
				fileNames = append(fileNames, name)
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	l.Err = errors.Join(err, d.Close())
	l.addFiles(slices.Concat(fileNames, l.addItems(fileNames)))
	slices.SortFunc(l.Folders, func(a, b Subfolder) int { return names.Compare(a.Name, b.Name) })
	return l
}

func (l *Listing) addFiles(fileNames []string) {
	slices.Sort(fileNames)
	l.Files = make([]names.File, 0, len(fileNames))
	for _, name := range fileNames {
		f := names.Describe(filepath.Base(name))
		f.Name = name
		switch {
		case f.Class != names.Stray:
			l.Files = append(l.Files, f)
		case f.IsUnread() && l.Unread == nil:
			l.Unread = map[string]string{f.Stem: name}
		case f.IsUnread():
			l.Unread[f.Stem] = name
		}
	}
}

// addItems finds the Internet Archive's items. It returns the paths of their leaves
// from this folder, so that those are listed as if they lay beside the OCR.
func (l *Listing) addItems(fileNames []string) (leaves []string) {
	l.Items = item.Find(l.Dir, fileNames)
	for _, it := range l.Items {
		leaves = append(leaves, it.Leaves...)
		l.Folders = slices.DeleteFunc(l.Folders, func(sub Subfolder) bool { return sub.Name == it.Folder })
	}
	return leaves
}

// linksToFolder trusts a page's ending, to spare a look at every linked file.
func linksToFolder(dir, name string) bool {
	if names.HasPageEnding(name) {
		return false
	}
	info, err := os.Stat(filepath.Join(dir, name))
	return err == nil && info.IsDir()
}

// Path returns the path of one of the listing's files.
func (l *Listing) Path(f *names.File) string { return names.Join(l.Dir, f.Name) }
