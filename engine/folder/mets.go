package folder

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/files"
)

const (
	maxMETSSize  = 256 << 20
	maxMETSDepth = 256
)

// A mets is what a METS file says of pages: which files each has, their
// order, and the year of printing.
type mets struct {
	pages  [][]string      // the paths of each page's files, which need not exist
	whole  map[string]bool // the names of files that belong to no one page
	groups map[string]bool // folders that each hold only some of a page's files
	dir    string
	year   int
}

// findMETS reads a folder's METS files. They are known by content, but only
// XML files with "mets" in their names or unlike their neighbours are opened.
func (t *tree) findMETS(l *listing) []*mets {
	if t.only != nil {
		return slices.Repeat([]*mets{t.only}, count(l.dir == t.only.dir))
	}
	var lone []*file
	lengths := map[int]int{}
	for i := range l.files {
		f := &l.files[i]
		if f.class != maybeOCR || f.rank != endings["xml"].rank && f.rank != unknownRank {
			continue
		}
		partner := func(j int) bool {
			return j >= 0 && j < len(l.files) && l.files[j].stem == f.stem && l.files[j].class == imageFile
		}
		if !partner(i-1) && !partner(i-2) && !partner(i+1) {
			lone = append(lone, f)
			lengths[len(f.name)]++
		}
	}
	var found []*mets
	for _, f := range lone {
		odd := len(lone) <= 2 || lengths[len(f.name)] <= 2 || l.holds()&hasImages != 0 && len(lone) <= fewFolders
		if !odd && !strings.Contains(strings.ToLower(f.name), "mets") || !isMETS(l.path(f)) {
			continue
		}
		m, err := readMETS(l.path(f))
		if err != nil {
			t.notes.add("mets", "%v; its pages are paired and ordered by their names", err)
			continue
		}
		found = append(found, m)
	}
	return found
}

func readMETS(path string) (*mets, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.Size() > maxMETSSize {
		return nil, fmt.Errorf("%s is larger than %d MB", path, maxMETSSize>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	m, err := parseMETS(files.Decode(data), filepath.Dir(path))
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

// metsReader holds what has been seen so far in a METS file.
type metsReader struct {
	open      []string // the names of the elements around the present one
	fileIDs   []string // of the file elements among them
	divisions []*division
	maps      []*division
	locations map[string][]string // by file ID
	marcField string
	years     [4]int // from the most reliable place to the least
}

func parseMETS(text, dir string) (*mets, error) {
	d := xml.NewDecoder(strings.NewReader(text))
	d.Strict = false // producers leave ampersands bare in titles and addresses
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	r := metsReader{locations: map[string][]string{}}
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
			if len(r.open) == maxMETSDepth {
				return nil, fmt.Errorf("its elements are nested over %d deep", maxMETSDepth)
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

func (r *metsReader) start(e xml.StartElement) {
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

func (r *metsReader) end() {
	switch r.open[len(r.open)-1] {
	case "file":
		r.fileIDs = r.fileIDs[:len(r.fileIDs)-1]
	case "structMap", "div":
		r.divisions = r.divisions[:len(r.divisions)-1]
	}
	r.open = r.open[:len(r.open)-1]
}

var yearPattern = lazyPattern(`(?:^|\D)(1[4-9]\d\d|20\d\d)(?:\D|$|[01]\d[0-3]\d)`)

// text looks for the year. Of several it keeps the earliest, since the others
// are those of filming and scanning.
func (r *metsReader) text(text []byte) {
	if len(r.open) == 0 {
		return
	}
	var place int
	switch name := r.open[len(r.open)-1]; {
	case name == "dateIssued" && slices.Contains(r.open, "relatedItem"):
		place = 3
	case name == "dateIssued":
	case name == "controlfield" && r.marcField == "008" && len(text) >= 11:
		place, text = 1, text[7:11]
	case (name == "date" || name == "issued" || name == "dateCreated") && !slices.Contains(r.open, "amdSec"):
		place = 2
	default:
		return
	}
	if m := yearPattern().FindSubmatch(text); m != nil {
		year, _ := strconv.Atoi(string(m[1]))
		r.years[place] = min(year, cmp.Or(r.years[place], year))
	}
}

func (r *metsReader) result(dir string) *mets {
	m := &mets{dir: dir, year: cmp.Or(r.years[:]...), whole: map[string]bool{}, groups: map[string]bool{}}
	var pages [][]string
	for _, structure := range r.maps {
		if found := structure.pages(nil); len(found) > 0 && (pages == nil || strings.Contains(structure.kind, "phys")) {
			if pages = found; strings.Contains(structure.kind, "phys") {
				break
			}
		}
	}
	for _, ids := range pages {
		var paths, folders []string
		for _, id := range ids {
			for _, written := range r.locations[id] {
				path := filepath.Join(dir, filepath.FromSlash(localPath(written)))
				paths, folders = append(paths, path), append(folders, filepath.Dir(path))
			}
			delete(r.locations, id)
		}
		m.pages = append(m.pages, paths)
		if folders = slices.Compact(folders); len(folders) > 1 {
			for _, folder := range folders {
				m.groups[folder] = true
			}
		}
	}
	for _, locations := range r.locations {
		for _, written := range locations {
			m.whole[baseName(localPath(written))] = true
		}
	}
	return m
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

// joinByMETS merges the drafts whose files a METS file gives to one page, and
// numbers them in its order.
func (l *level) joinByMETS() {
	order := int32(0)
	for _, m := range l.documents {
		beside := slices.ContainsFunc(l.sources, func(s *source) bool { return s.dir == m.dir })
		for _, paths := range m.pages {
			var first *draft
			for _, path := range paths {
				d := l.listed(path, beside)
				if d == nil || d == first || d.order != 0 {
					continue
				}
				// Two files of one kind in one folder are two pages, whatever the map says.
				if first == nil || first.slots&d.slots != 0 && !d.files[0].from.spareImages {
					order++
					first, d.order, d.mets = d, order, m
				} else {
					first.absorb(d)
				}
			}
		}
	}
}

// listed finds the draft of a file that a METS file lists, in whatever format
// it is there. Where the METS file lies in the level, the folders that it
// gives need not be right: they are often those of a server.
func (l *level) listed(path string, beside bool) *draft {
	dir, name := filepath.Split(path)
	if name == "" {
		return nil
	}
	dir = filepath.Clean(dir)
	d := l.byStem[describe(name).stem].final()
	if d != nil && (beside || d.has(func(h held) bool { return h.from.dir == dir })) {
		return d
	}
	return nil
}
