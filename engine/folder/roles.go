package folder

import (
	"path"
	"slices"
	"strings"
)

// A role is what a folder is to the level that it lies in.
type role uint8

const (
	imageRole role = 1 << iota
	runRole
	truthRole
	spareRole  // smaller copies, or a step on the way to OCR
	engineRole // with runRole: whatever follows the word only names the run
	fillerRole // a word that tells nothing, such as "files"
)

// fewFolders is the most subfolders that are told apart by their contents.
// Where there are more, they are books or pages, but for those whose names
// leave no doubt.
const fewFolders = 32

// ownPrefix begins the name of a run that Catchword made. Its files are named
// after their pages.
const ownPrefix = "ocr-"

var roleWords = func() map[string]role {
	m := map[string]role{}
	for r, list := range map[role]string{
		imageRole: `image images img imgs scan scans tif tifs tiff tiffs jpg jpgs jpeg jpegs png pngs jp2 j2k master
			masters mastercopy usercopy access original originals orig default max media bilder imagenes immagini
			facsimile facsimiles pictures derivative derivatives presentation service pdf`,
		imageRole | spareRole: "thumb thumbs thumbnail thumbnails min preview previews small",
		runRole:               "alto hocr page pagexml xml html tsv txt text texts texte fulltext volltext plaintext",
		runRole | engineRole:  "ocr tesseract tess abbyy finereader ocropus ocropy kraken calamari cuneiform transkribus",
		truthRole:             "truth gt groundtruth transcription transcriptions transcript transcripts",
		spareRole:             "seg bin binarized binarised crop deskew dewarp denoise despeck clip reseg layout",
		fillerRole:            "ground file files output out new old",
	} {
		for w := range strings.FieldsSeq(list) {
			m[w] = r
		}
	}
	return m
}()

// A hint is what a folder's name says of its role.
type hint struct {
	role role
	rest string // the words that name something else, such as a book
	ocrd bool   // a file group of an OCR-D workspace
}

func readHint(name string) hint {
	w := words(name)
	h := hint{ocrd: len(w) > 2 && w[0] == "ocr" && w[1] == "d"}
	if h.ocrd {
		w = w[2:]
	}
	var rest []string
	for _, word := range w {
		if h.role |= roleWords[word]; roleWords[word] == 0 {
			rest = append(rest, word)
		}
	}
	h.role &^= fillerRole
	h.rest = strings.Join(rest, " ")
	if h.ocrd || len(w) > 0 && roleWords[w[0]]&engineRole != 0 || strings.Contains(strings.ToUpper(name), "-GT-") {
		h.rest = ""
	}
	if strings.HasPrefix(name, ownPrefix) && !h.ocrd && h.role&truthRole != 0 && len(w) > 2 {
		h.role = runRole | engineRole // a model's name, such as frk-gt4histocr
	}
	if h.role&(runRole|truthRole) != 0 && !h.ocrd {
		h.role &^= spareRole
	}
	return h
}

// plain reports whether the name says nothing but a role.
func (h hint) plain() bool { return h.ocrd || h.role != 0 && h.rest == "" }

// A candidate is a subfolder of a level, or several of one name.
type candidate struct {
	branch
	hint  hint
	holds contents
	role  role // once it is found to have one
}

func (c *candidate) onlyImages() bool {
	return c.holds&(hasImages|hasPDF) != 0 && c.holds&(hasOCR|hasTruth) == 0
}

func (c *candidate) onlyReadings() bool {
	return c.holds&(hasOCR|hasTruth) != 0 && c.holds&hasImages == 0
}

// roleByName serves names that leave no doubt, where the contents agree.
func (c *candidate) roleByName() role {
	r := c.hint.role
	switch {
	case !c.hint.plain() || c.holds == 0:
		return 0
	case r&truthRole != 0 && c.holds&(hasOCR|hasTruth) != 0:
		return truthRole
	case c.hint.ocrd && r&^spareRole == imageRole:
		return r
	case c.hint.ocrd && r&engineRole == 0:
		return runRole | r&spareRole
	case c.hint.ocrd || r&runRole != 0 && c.onlyReadings():
		return runRole
	case r&imageRole != 0 && c.onlyImages():
		return r & (imageRole | spareRole)
	}
	return 0
}

// sortOut gives roles to those candidates that have one. known is the level's
// sources so far. Below a folder that has a role, or beside a book, a folder
// needs a hint in its name as well as the right contents.
func (t *tree) sortOut(cs []*candidate, known []*source, documents []*mets, needHint bool) {
	few := len(cs) <= fewFolders
	for _, c := range cs {
		if c.hint = readHint(c.name); c.theirs() != 1 || c.sources[0].fixed || c.sources[0].own {
			c.hint, needHint = hint{}, needHint || c.theirs() > 1
			continue
		}
		dir := c.sources[0].dir
		grouped := slices.ContainsFunc(documents, func(m *mets) bool { return m.groups[dir] })
		if c.hint.plain() || grouped || few && (c.hint.role != 0 || !needHint) {
			c.holds = t.probe(dir)
			c.role = c.roleByName()
		}
		switch {
		case c.role != 0:
		case grouped && c.onlyImages():
			c.role = imageRole | c.hint.role&spareRole
		case grouped && c.holds&(hasOCR|hasTruth) != 0:
			c.role = runRole | c.hint.role&truthRole
		case c.holds&hasImages != 0 && c.holds&hasOCR != 0 && !c.hint.plain():
			needHint = true
		}
	}
	if few {
		t.matchByContents(cs, known, needHint)
	}
}

// matchByContents finds folders of images and folders of OCR that belong to
// each other, or to the level's other sources, since they hold the same pages.
func (t *tree) matchByContents(cs []*candidate, known []*source, needHint bool) {
	var images, readings []*listing // that are sure to be part of the level
	var unread []*listing           // those of images that have no OCR beside them
	note := func(l *listing, holds contents) {
		switch {
		case holds&hasImages != 0 && holds&hasOCR != 0:
			images = append(images, l)
		case holds&(hasImages|hasPDF) != 0 && holds&hasOCR == 0:
			images, unread = append(images, l), append(unread, l)
		case holds&(hasOCR|hasTruth) != 0:
			readings = append(readings, l)
		}
	}
	for _, s := range known {
		note(s.listing, s.listing.holds())
	}
	var maybeImages, maybeRuns []*candidate
	for _, c := range cs {
		switch l := func() *listing { return t.list(c.sources[0].dir) }; {
		case c.role != 0:
			if !strings.HasPrefix(c.name, ownPrefix) {
				note(l(), c.holds)
			}
		case c.holds == hasTruth && c.hint.role == 0 && !needHint, c.onlyReadings() && (!needHint || c.hint.role&(runRole|truthRole) != 0):
			maybeRuns = append(maybeRuns, c)
		case c.holds == hasTruth:
			maybeRuns = append(maybeRuns, c)
		case c.onlyImages() && !needHint, c.holds&hasImages != 0 && c.hint.role&imageRole != 0 && (c.onlyImages() || c.hint.plain()):
			maybeImages = append(maybeImages, c)
		}
	}
	matches := func(c *candidate, others []*listing) bool {
		return slices.ContainsFunc(others, func(o *listing) bool { return samePages(t.list(c.sources[0].dir), o) })
	}
	// Folders of images that each match the OCR are as likely to be several
	// books as several copies of one, unless their names tell.
	for _, c := range maybeRuns {
		if len(maybeImages) > 0 {
			readings = append(readings, t.list(c.sources[0].dir))
		}
	}
	maybeImages = slices.DeleteFunc(maybeImages, func(c *candidate) bool { return !matches(c, readings) })
	for _, c := range maybeImages {
		alone := len(maybeImages) == 1 && len(unread) == 0
		alike := !slices.ContainsFunc(maybeImages, func(o *candidate) bool { return o.hint.role != 0 && o.hint.rest != c.hint.rest })
		if alone || c.hint.role&imageRole != 0 && alike {
			c.role = imageRole | c.hint.role&spareRole
			note(t.list(c.sources[0].dir), c.holds)
		}
	}
	for _, c := range maybeRuns {
		truth := c.holds&hasOCR == 0 || c.hint.role&truthRole != 0
		if matches(c, unread) || (truth || c.hint.role&runRole != 0) && matches(c, images) {
			if c.role = runRole; truth {
				c.role = truthRole
			}
		}
	}
}

// samePages reports whether two folders seem to hold the same pages: half of
// the smaller one's names, numbers or subfolders are in the other, or an OCR
// file in one names an image in the other.
func samePages(a, b *listing) bool {
	if a == b {
		return false
	}
	ka, kb := a.keys(), b.keys()
	shared := 0
	for key := range ka {
		if kb[key] {
			shared++
		}
	}
	return shared > 0 && 2*shared >= min(len(ka), len(kb)) || a.mentions(b) || b.mentions(a)
}

func (l *listing) keys() map[string]bool {
	keys := make(map[string]bool, len(l.files))
	for i := range l.files {
		key := numberKey(l.files[i].stem)
		if key == "" {
			key = bareKey(l.files[i].stem)
		}
		keys[key] = true
	}
	if len(keys) <= len(l.folders) {
		for _, sub := range l.folders {
			keys["/"+looseKey(sub.name)] = true
		}
	}
	return keys
}

func (l *listing) mentions(images *listing) bool {
	looks := 8
	for i := range l.files {
		if f := &l.files[i]; f.isOCR() && f.rank < plainRank && looks > 0 {
			looks--
			key := looseKey(mentionedStem(namedImage(l.path(f))))
			if key != "" && slices.ContainsFunc(images.files, func(g file) bool { return g.isImage() && looseKey(g.stem) == key }) {
				return true
			}
		}
	}
	return false
}

// playing is the source that a subfolder becomes when it has a role.
func (s source) playing(r role, name string) *source {
	s.placed = true
	s.spare = s.spare || r&spareRole != 0
	s.truth = s.truth || r&truthRole != 0
	s.own = s.own || s.run == "" && r == runRole && strings.HasPrefix(name, ownPrefix) && !readHint(name).ocrd
	s.spareImages = s.spareImages || s.spare || r&imageRole == 0
	s.run = path.Join(s.run, name)
	return &s
}

// gatherBooks turns folders such as faust_tif, faust_alto, werther_tif and
// werther_alto into one branch for each book, and returns the other folders.
func (t *tree) gatherBooks(cs []*candidate) (books []*branch, others []*candidate) {
	byBook := map[string][]*candidate{}
	for _, c := range cs {
		if h := readHint(c.name); h.role&(imageRole|runRole|truthRole) != 0 && h.rest != "" && len(c.sources) == 1 && !c.sources[0].fixed {
			c.hint = h
			byBook[h.rest] = append(byBook[h.rest], c)
		}
	}
	taken := map[*candidate]bool{}
	for _, group := range byBook {
		if len(byBook) < 2 || len(group) < 2 {
			continue
		}
		book, roles := &branch{name: withoutRoleWords(group[0].name)}, role(0)
		for _, c := range group {
			c.holds = t.probe(c.sources[0].dir)
			named := candidate{hint: hint{role: c.hint.role}, holds: c.holds}
			if r := named.roleByName(); r != 0 {
				s := c.sources[0].playing(r, strings.Trim(strings.Replace(c.name, book.name, "", 1), separators))
				book.sources, roles = append(book.sources, s), roles|r
			}
		}
		if len(book.sources) == len(group) && roles&imageRole != 0 && roles&(runRole|truthRole) != 0 {
			books = append(books, book)
			for _, c := range group {
				taken[c] = true
			}
		}
	}
	return books, slices.DeleteFunc(cs, func(c *candidate) bool { return taken[c] })
}

const separators = " _-."

// withoutRoleWords trims the words for kinds of file from both ends of a name.
func withoutRoleWords(name string) string {
	for {
		first, last := strings.IndexAny(name, separators), strings.LastIndexAny(name, separators)
		switch {
		case first <= 0 || last == len(name)-1:
			return name
		case roleWords[strings.ToLower(name[last+1:])] != 0:
			name = name[:last]
		case roleWords[strings.ToLower(name[:first])] != 0:
			name = name[first+1:]
		default:
			return name
		}
	}
}
