package folder

import (
	"fmt"
	"maps"
	"os"
	"slices"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/notes"
	"catchword/engine/folder/internal/pairing"
)

// An Entry is the files of one page, or of several where a file holds several.
type Entry struct {
	Name  string
	OCR   string // the file of the first reading; empty if there is none
	Image string // empty if none was found
	Truth string // the page's file in a folder of truth, if it has one
	Year  int    // from a METS file; 0 if unknown
	Err   error  // why a folder, or a line of a list, could not be read

	// Readings has the chosen run first, if that has the page, and then the
	// others, which stand in for it where it has not.
	Readings []Reading

	images      []string // for each page of a multi-page OCR file, where they are separate
	skipped     []int    // the indices of that file's pages that are left out, in order
	otherImages []string // further images of the same page
	scope       imageScope
	notes       *notes.List // of the folder that gave the entry; may be nil
}

// A Reading is one run's OCR of an entry.
type Reading struct {
	Run   string
	File  string         `json:",omitempty"` // empty if the run has only later pages
	Later map[int]string `json:",omitempty"` // files such as NAME#2.hocr, by the page's index
}

// An imageScope says where the image that an OCR file names may be looked for.
type imageScope struct {
	root     string
	onlyRoot bool // nowhere but in root
}

func (r *Reading) file(index int) string {
	if index == 0 {
		return r.File
	}
	return r.Later[index]
}

func (r *Reading) files() []string {
	var all []string
	if r.File != "" {
		all = append(all, r.File)
	}
	for _, index := range slices.Sorted(maps.Keys(r.Later)) {
		all = append(all, r.Later[index])
	}
	return all
}

// first returns the file of the earliest page.
func (r *Reading) first() string {
	if r.File != "" || len(r.Later) == 0 {
		return r.File
	}
	return r.files()[0]
}

// FirstPage returns the name of the entry's first page. That is its own, unless its file begins with leaves that are left out.
func (e Entry) FirstPage() string {
	index := 0
	for e.skips(index) {
		index++
	}
	return names.WithIndex(e.Name, index)
}

// skips reports whether a page of the entry's file is left out. Not all are, so that the entry has a page.
func (e *Entry) skips(index int) bool {
	return len(e.skipped) < len(e.images) && slices.Contains(e.skipped, index)
}

// In returns the entry as one run alone has it, or false if that has none of it.
func (e Entry) In(run string) (Entry, bool) {
	at := slices.IndexFunc(e.Readings, func(r Reading) bool { return r.Run == run })
	if at < 0 {
		return Entry{}, false
	}
	e.Readings = e.Readings[at : at+1 : at+1]
	e.OCR = e.Readings[0].first()
	return e, true
}

// Stamp changes when one of the entry's files does. It is made of their names,
// sizes and times, so it stays the same when the collection is moved.
func (e Entry) Stamp() string {
	var paths []string
	for i, r := range e.readings() {
		if i == 0 || len(e.Readings[0].Later) > 0 {
			paths = append(paths, r.files()...)
		}
	}
	stamp := stampOf(slices.Concat(paths, []string{e.Image}, e.images)...)
	if e.skipped != nil {
		stamp += fmt.Sprint(e.skipped)
	}
	return stamp
}

// FileStamp is [Entry.Stamp] for the two files that one page was read from.
func (s Sheet) FileStamp() string { return stampOf(s.OCR, s.Image) }

func stampOf(paths ...string) string {
	var stamp []byte
	for _, path := range paths {
		if path == "" {
			continue
		}
		stamp = append(stamp, names.Base(path)...)
		if info, err := os.Stat(fileOnDisk(path)); err == nil {
			stamp = fmt.Appendf(stamp, " %d %d", info.Size(), info.ModTime().UnixNano())
		}
		stamp = append(stamp, ';')
	}
	return string(stamp)
}

// readings returns e.Readings, or the one reading of an Entry that a caller made of just an OCR file and an image.
func (e *Entry) readings() []Reading {
	if e.OCR == "" {
		return nil
	}
	if len(e.Readings) == 0 || e.Readings[0].first() != e.OCR {
		return []Reading{{Run: pairing.Beside, File: e.OCR}}
	}
	return e.Readings
}
