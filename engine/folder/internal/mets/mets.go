// Package mets reads what a METS 1 or METS 2 file says of a book's pages: which
// files each has, their order, and the year of printing.
package mets

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"catchword/engine/files"
	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
)

const (
	maxSize  = 256 << 20
	maxDepth = 256
)

// A Document is what a METS file says of pages.
type Document struct {
	Dir        string          // the folder of the METS file
	Pages      [][]string      // the paths of each page's files, which need not exist
	WholeBook  map[string]bool // the names of files that belong to no one page
	FileGroups map[string]bool // folders that each hold only some of a page's files
	Year       int             // of printing; 0 if unknown
}

// Find returns the paths of a folder's METS files. They are known by content, but
// only XML files with "mets" in their names or unlike their neighbours are opened.
func Find(l *listing.Listing) []string {
	var withoutImage []*names.File
	byLength := map[int]int{}
	for i := range l.Files {
		f := &l.Files[i]
		if f.Class != names.MaybeOCR || f.Rank != names.RankXML && f.Rank != names.RankUnknown {
			continue
		}
		isItsImage := func(j int) bool {
			return j >= 0 && j < len(l.Files) && l.Files[j].Stem == f.Stem && l.Files[j].Class == names.Image
		}
		if !isItsImage(i-1) && !isItsImage(i-2) && !isItsImage(i+1) {
			withoutImage = append(withoutImage, f)
			byLength[len(f.Name)]++
		}
	}
	var paths []string
	for _, f := range withoutImage {
		// Pages' names are as long as each other, so a rare length marks a file as something else.
		unusual := byLength[len(f.Name)] <= 2 || len(withoutImage) <= listing.FewFolders && l.Contents().Has(listing.Images)
		if (unusual || strings.Contains(strings.ToLower(f.Name), "mets")) && peek.IsMETS(l.Path(f)) {
			paths = append(paths, l.Path(f))
		}
	}
	return paths
}

// Read reads a METS file.
func Read(path string) (*Document, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.Size() > maxSize {
		return nil, fmt.Errorf("%s is larger than %d MB", path, maxSize>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	m, err := parse(files.Decode(data), filepath.Dir(path))
	if err != nil {
		return nil, fmt.Errorf("%s is not sound METS: %w", path, err)
	}
	return m, nil
}

// A division is a div of a structural map, or the map itself.
type division struct {
	kind     string
	order    int
	ordered  bool // it has an ORDER
	fileIDs  []string
	children []*division
}

// parser holds what has been seen so far in a METS file.
type parser struct {
	open      []string // the names of the elements around the present one
	fileIDs   []string // of the file elements among them
	divisions []*division
	maps      []*division
	locations map[string][]string // by file ID
	marcField string
	years     [yearPlaces]int
}

func parse(text, dir string) (*Document, error) {
	d := xml.NewDecoder(strings.NewReader(text))
	d.Strict = false // producers leave ampersands bare in titles and addresses
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	r := parser{locations: map[string][]string{}}
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return r.result(dir), nil
		}
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(r.open) == maxDepth {
				return nil, fmt.Errorf("its elements are nested over %d deep", maxDepth)
			}
			r.start(token)
		case xml.EndElement:
			r.end()
		case xml.CharData:
			r.text(token)
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (r *parser) start(e xml.StartElement) {
	name := e.Name.Local
	switch {
	case slices.Contains(r.open, "xmlData") && slices.Contains([]string{"file", "div", "structMap"}, name):
		name = "" // another standard's element
	case name == "controlfield":
		r.marcField = attribute(e, "tag")
	case name == "file":
		r.fileIDs = append(r.fileIDs, attribute(e, "ID"))
	case name == "FLocat" && len(r.fileIDs) > 0:
		id := r.fileIDs[len(r.fileIDs)-1]
		r.locations[id] = append(r.locations[id], cmp.Or(attribute(e, "href"), attribute(e, "LOCREF"))) // METS 1, 2
	case name == "structMap" || name == "div":
		div := &division{kind: strings.ToLower(attribute(e, "TYPE"))}
		if order, err := strconv.Atoi(attribute(e, "ORDER")); err == nil {
			div.order, div.ordered = order, true
		}
		if n := len(r.divisions); n > 0 {
			r.divisions[n-1].children = append(r.divisions[n-1].children, div)
		} else {
			r.maps = append(r.maps, div)
		}
		r.divisions = append(r.divisions, div)
	case (name == "fptr" || name == "area") && len(r.divisions) > 0:
		if div, id := r.divisions[len(r.divisions)-1], attribute(e, "FILEID"); id != "" {
			div.fileIDs = append(div.fileIDs, id)
		}
	}
	r.open = append(r.open, name)
}

func (r *parser) end() {
	switch r.open[len(r.open)-1] {
	case "file":
		r.fileIDs = r.fileIDs[:len(r.fileIDs)-1]
	case "structMap", "div":
		r.divisions = r.divisions[:len(r.divisions)-1]
	}
	r.open = r.open[:len(r.open)-1]
}

// yearPattern matches a year from 1400 to 2099, alone or as the start of YYYYMMDD.
var yearPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:^|\D)(1[4-9]\d\d|20\d\d)(?:\D|$|[01]\d[0-3]\d)`)
})

// The places that may give the year, from the most reliable to the least.
const (
	inMODS = iota
	inMARC
	inDublinCore
	inRelatedItem
	yearPlaces
)

// text looks for the year. Of several it keeps the earliest, since the others
// are those of filming and scanning.
func (r *parser) text(text []byte) {
	if len(r.open) == 0 {
		return
	}
	var place int
	switch name := r.open[len(r.open)-1]; {
	case name == "dateIssued" && slices.Contains(r.open, "relatedItem"):
		place = inRelatedItem
	case name == "dateIssued":
		place = inMODS
	case name == "controlfield" && r.marcField == "008" && len(text) >= 11:
		place, text = inMARC, text[7:11] // MARC 21 has the first date at these positions
	case (name == "date" || name == "issued" || name == "dateCreated") && !slices.Contains(r.open, "amdSec"):
		place = inDublinCore
	default:
		return
	}
	if m := yearPattern().FindSubmatch(text); m != nil {
		year, _ := strconv.Atoi(string(m[1]))
		r.years[place] = min(year, cmp.Or(r.years[place], year))
	}
}

func (r *parser) result(dir string) *Document {
	m := &Document{Dir: dir, Year: cmp.Or(r.years[:]...), WholeBook: map[string]bool{}, FileGroups: map[string]bool{}}
	for _, ids := range r.pageFileIDs() {
		var paths, folders []string
		for _, id := range ids {
			for _, written := range r.locations[id] {
				path := filepath.Join(dir, filepath.FromSlash(names.LocalPath(written)))
				paths, folders = append(paths, path), append(folders, filepath.Dir(path))
			}
			delete(r.locations, id)
		}
		m.Pages = append(m.Pages, paths)
		folders = slices.Compact(folders)
		if len(folders) > 1 {
			for _, folder := range folders {
				m.FileGroups[folder] = true
			}
		}
	}
	for _, locations := range r.locations {
		for _, written := range locations {
			m.WholeBook[names.Base(names.LocalPath(written))] = true
		}
	}
	return m
}

// pageFileIDs returns the file IDs of each page: from the physical map, else from the first that has files.
func (r *parser) pageFileIDs() [][]string {
	var first [][]string
	for _, structure := range r.maps {
		pages := structure.pages(nil)
		if len(pages) > 0 && strings.Contains(structure.kind, "phys") {
			return pages
		}
		if first == nil {
			first = pages
		}
	}
	return first
}

// pages appends the file IDs of each page in a division. A page is a division
// that is called one, or else one that has files and no divisions.
func (d *division) pages(pages [][]string) [][]string {
	if strings.HasSuffix(d.kind, "page") || len(d.children) == 0 {
		if ids := d.allFiles(nil); len(ids) > 0 {
			pages = append(pages, ids)
		}
		return pages
	}
	if !slices.ContainsFunc(d.children, func(c *division) bool { return !c.ordered && c != d.children[0] }) {
		slices.SortStableFunc(d.children, func(a, b *division) int { return cmp.Compare(a.order, b.order) })
	}
	for _, c := range d.children {
		pages = c.pages(pages)
	}
	return pages
}

func (d *division) allFiles(ids []string) []string {
	ids = append(ids, d.fileIDs...)
	for _, c := range d.children {
		ids = c.allFiles(ids)
	}
	return ids
}
