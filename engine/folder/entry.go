package folder

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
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

	images []string // for each page of a multi-page OCR file, where they are separate
	others []string // further images of the same page
	reach  reach
}

// A Reading is one run's OCR of an entry.
type Reading struct {
	Run   string
	File  string         `json:",omitempty"` // empty if the run has only later pages
	Later map[int]string `json:",omitempty"` // files such as NAME#2.hocr, by the page's index
}

// reach says where the image that an OCR file names may be looked for.
type reach struct {
	root string
	only bool // nowhere but in root
}

// beside is the name of the run whose files lie beside the images.
const beside = "."

func (h held) runName() string {
	if h.truth && !h.from.truth {
		return path.Join(h.from.run, "*.gt"+path.Ext(h.name))
	}
	return cmp.Or(h.from.run, beside)
}

// readingRank orders the OCR files of a page: those with boxes before those
// without, and Catchword's own runs after the ones that were there before.
func readingRank(h held) int {
	switch {
	case h.isTruth():
		return 60 + int(h.rank/plainRank)
	case h.from.spare:
		return 50
	case h.rank >= plainRank:
		return 30 + int(h.rank)
	case h.from.own:
		return 20
	case h.from.run == "":
		return int(h.rank)
	}
	return 10
}

// imageRank orders the images of a page: scans before what was made of them.
func imageRank(h held) int {
	rank := int(h.rank)
	if h.derived {
		rank += 10
	}
	if h.from.spareImages {
		rank += 20
	}
	return rank
}

// bestImage returns the image whose path is favoured, else the first in rank.
// There must be one.
func bestImage(hs []held, favoured string) held {
	var best held
	for _, h := range hs {
		if !h.isImage() {
			continue
		}
		if favoured != "" && h.path() == favoured {
			return h
		}
		if best.file == nil || imageRank(h) < imageRank(best) {
			best = h
		}
	}
	return best
}

// entry looks at those of a draft's files whose endings left a doubt, and
// returns false if that leaves no page. favoured is a file to put first.
func (t *tree) entry(l *level, d *draft, favoured string) (Entry, bool) {
	if t.only != nil && d.mets != t.only {
		return Entry{}, false
	}
	e := Entry{Name: l.prefix + d.name, Year: l.year, Image: l.cover}
	if d.mets != nil {
		e.Year = cmp.Or(d.mets.year, l.year)
	}
	if best := bestImage(d.files, favoured); best.file != nil {
		e.Image = best.path()
		for _, h := range d.files {
			if h.class == imageFile && h.isImage() && h != best && e.Image != favoured {
				e.others = append(e.others, h.path())
			}
		}
	}
	var parts []part
	for _, h := range d.files {
		parts = append(parts, part{h, 0})
	}
	if d.extra != nil {
		parts, e.images = append(parts, d.extra.parts...), d.extra.images
	}
	slices.SortStableFunc(parts, func(a, b part) int {
		return cmp.Or(readingRank(a.held)-readingRank(b.held), strings.Compare(a.from.run, b.from.run), int(a.rank)-int(b.rank))
	})
	for _, p := range parts {
		if p.isOCR() && p.from.listing.isReading(p.file) {
			t.addReading(&e, l, p, p.path(), favoured)
		}
	}
	wanted := func(r Reading) bool { return r.File == favoured && favoured != "" || r.Run == t.run && favoured == "" }
	if at := slices.IndexFunc(e.Readings, wanted); at > 0 {
		e.Readings = slices.Insert(slices.Delete(slices.Clone(e.Readings), at, at+1), 0, e.Readings[at])
	} else if at < 0 && t.run != "" && favoured == "" && len(e.Readings) > 0 {
		t.notes.add("lacking", "the run %s lacks some pages, such as %s, for which another run stands in; --ocr reads one folder alone", t.run, e.Name)
	}
	if len(e.Readings) > 0 {
		e.OCR = e.Readings[0].first()
	}
	return e, e.OCR != "" || e.Image != ""
}

func (t *tree) addReading(e *Entry, l *level, p part, file, favoured string) {
	run := p.runName()
	if p.isTruth() {
		if p.index == 0 {
			e.Truth = cmp.Or(e.Truth, file)
		}
		if (l.runs.theirs || l.runs.own) && run != t.run && file != favoured {
			return
		}
	}
	at := slices.IndexFunc(e.Readings, func(r Reading) bool { return r.Run == run })
	if at >= 0 && e.Readings[at].file(p.index) != "" {
		// A second file of the page in one folder is a run named by its ending.
		first := e.Readings[at].file(p.index)
		run = path.Join(p.from.run, "*"+p.name[min(len(p.stem), len(p.name)):])
		at = slices.IndexFunc(e.Readings, func(r Reading) bool { return r.Run == run })
		if t.run != run && favoured == "" && p.class != pdfFile {
			t.notes.add("twice", "%s and %s are one page, and the first is read; --run '%s' reads the second", first, p.name, run)
		}
	}
	if at < 0 {
		at, e.Readings = len(e.Readings), append(e.Readings, Reading{Run: run})
	}
	switch r := &e.Readings[at]; {
	case p.index == 0:
		r.File = cmp.Or(r.File, file)
	case r.Later == nil:
		r.Later = map[int]string{p.index: file}
	default:
		r.Later[p.index] = file
	}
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

func (r *Reading) first() string {
	if r.File != "" || len(r.Later) == 0 {
		return r.File
	}
	return r.files()[0]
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
	var stamp []byte
	for _, path := range slices.Concat(paths, []string{e.Image}, e.images) {
		if path == "" {
			continue
		}
		stamp = append(stamp, baseName(path)...)
		if info, err := os.Stat(path); err == nil {
			stamp = fmt.Appendf(stamp, " %d %d", info.Size(), info.ModTime().UnixNano())
		}
		stamp = append(stamp, ';')
	}
	return string(stamp)
}

// readings lets a caller make an Entry of just an OCR file and an image.
func (e *Entry) readings() []Reading {
	if e.OCR == "" {
		return nil
	}
	if len(e.Readings) == 0 || e.Readings[0].first() != e.OCR {
		return []Reading{{Run: beside, File: e.OCR}}
	}
	return e.Readings
}
