// Package names says what the name of a file or folder tells: the kind of file,
// the page that it belongs to, and a folder's role. It never touches the disk.
package names

import (
	"path"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/files"
)

// A Class is the kind of file that an ending stands for.
type Class uint8

// The classes.
const (
	Stray    Class = iota // no part of a page
	Image                 // a page image
	OCR                   // an OCR file
	MaybeOCR              // only its content can tell
	PDF                   // both an image and an OCR file
)

// A Rank orders the images of one page, or its OCR files. The lowest is preferred.
type Rank uint8

// The ranks of OCR files. Those before RankText have positions.
const (
	RankHOCR Rank = iota
	RankXML
	RankHTML
	RankTable
	RankJSON
	RankUnknown // an ending that is in no list
	RankText
	RankPDF // it need not have any text
)

// The ranks of images: lossless formats first, then by how fast they decode.
const (
	RankTIFF Rank = iota
	RankPNG
	RankJPEG
	RankJPEG2000
	RankNetpbm
)

type ending struct {
	class Class
	rank  Rank
}

var endings = func() map[string]ending {
	m := map[string]ending{}
	add := func(c Class, rank Rank, list string) {
		for name := range strings.FieldsSeq(list) {
			m[name] = ending{c, rank}
		}
	}
	add(Image, RankTIFF, "tif tiff")
	add(Image, RankPNG, "png")
	add(Image, RankJPEG, "jpg jpeg jpe jfif")
	add(Image, RankJPEG2000, "jp2 j2k jpx jpf j2c")
	add(Image, RankNetpbm, "pbm pgm ppm pnm")
	add(OCR, RankHOCR, "hocr")
	add(OCR, RankXML, "alto abbyy")
	add(MaybeOCR, RankXML, "xml")
	add(MaybeOCR, RankHTML, "html htm xhtml")
	add(MaybeOCR, RankTable, "tsv")
	add(MaybeOCR, RankJSON, "json jsonl")
	add(OCR, RankText, "txt")
	add(PDF, RankPDF, "pdf")
	add(Stray, 0, `7z bak bat bmp box bz2 cfg css csv db djvu doc docx done epub exe gif go gz ico ini js
		lnk lock log lstmf md md5 mrc odt old orig part py rdf rtf sbatch sh sha1 sha256 sqlite svg swp tar tmp
		toml torrent traineddata url webp xls xlsx xmp xsd xsl xslt xz yaml yml zip`)
	return m
}()

// longestEnding is the most letters that an unknown ending may have. It was set
// by eye. What is longer, or holds other signs, is part of the name: "vol.12".
const longestEnding = 7

// innerEndings stand before a file's last ending, as in 0007.abbyy.xml. They
// are no part of its page's name, and nor is an image's ending in that place.
var innerEndings = wordSet(`abbyy alto bin calamari desp gt hocr kraken nrm ocr ocropus ocropy page pagexml pred raw
	tesseract xml html tsv txt pdf azure textract vision`)

func wordSet(list string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(list) {
		set[w] = true
	}
	return set
}

// A File is a name in a folder, with what the name tells.
type File struct {
	Name    string
	Stem    string // the name without its endings, in UTF-8 and composed
	Class   Class
	Rank    Rank
	Truth   bool // as in 0007.gt.txt
	Derived bool // as in 0007.bin.png
}

// IsImage reports whether the file has a page's pixels.
func (f *File) IsImage() bool { return f.Class == Image || f.Class == PDF }

// IsOCR reports whether the file may have a page's text.
func (f *File) IsOCR() bool { return f.Class != Image }

// Describe reads a file's name, which has no folder before it.
func Describe(name string) File {
	f := File{Name: name, Class: MaybeOCR, Rank: RankUnknown}
	stem, last := CutEnding(name)
	if last == "gz" {
		return describePacked(name, stem)
	}
	if e, ok := endings[last]; ok {
		f.Class, f.Rank = e.class, e.rank
	} else if len(last) > longestEnding || strings.ContainsFunc(last, func(r rune) bool { return r < 'a' || r > 'z' }) {
		stem = name
	}
	for {
		before, inner := CutEnding(stem)
		if inner == "" || !innerEndings[inner] && endings[inner].class != Image {
			break
		}
		stem = before
		f.Truth = f.Truth || inner == "gt" && f.Class != Image
		f.Derived = f.Derived || inner == "bin" || inner == "nrm" || inner == "desp"
	}
	if strings.HasSuffix(name, "~") {
		f.Class = Stray
	}
	f.Stem = Normalise(stem)
	return f
}

// describePacked reads the name of a gzipped file, which can only be OCR.
func describePacked(name, unpacked string) File {
	if _, last := CutEnding(unpacked); last == "gz" {
		return File{Name: name, Stem: Normalise(unpacked)}
	}
	f := Describe(unpacked)
	f.Name = name
	switch {
	case f.IsImage():
		f.Class = Stray
	case strings.HasSuffix(unpacked, "_abbyy"): // the Internet Archive's
		f.Class, f.Rank = MaybeOCR, RankXML
	}
	return f
}

// unreadEndings are those of files that often hold a page's text, in a format that is not read.
var unreadEndings = wordSet("box bz2 csv djvu doc docx odt rtf xz")

// IsUnread reports whether a stray file may hold the text of the page that it is named after.
func (f *File) IsUnread() bool {
	_, last := CutEnding(f.Name)
	return unreadEndings[last]
}

// HasPageEnding reports whether a name ends as a known kind of image or OCR file does.
func HasPageEnding(name string) bool {
	_, last := CutEnding(name)
	return endings[last].class != Stray
}

// CutEnding splits a name at its last dot. The ending is in lower case, without the dot.
func CutEnding(name string) (before, ending string) {
	dot := strings.LastIndexByte(name, '.')
	if dot <= 0 {
		return name, ""
	}
	return name[:dot], strings.ToLower(name[dot+1:])
}

// Normalise gives a name the same bytes on every system: UTF-8 in normal form C.
func Normalise(name string) string {
	if !utf8.ValidString(name) {
		return files.Decode([]byte(name))
	}
	return norm.NFC.String(name)
}

// Hidden reports whether a file or folder belongs to a system or to Catchword.
func Hidden(name string) bool {
	switch name {
	case "__MACOSX", "@eaDir", "$RECYCLE.BIN", "System Volume Information", "lost+found", "__ia_thumb.jpg":
		return true
	}
	return name[0] == '.' || strings.HasPrefix(name, "~$") || strings.HasPrefix(name, "catchword.db") ||
		strings.HasSuffix(name, ".db.backups")
}

// The words that mark a README or the like: as the first word of its name, as
// the only one, and as the last.
var (
	readmeFirst = wordSet(`readme read liesmich lisezmoi leeme license licence copying copyright changelog manifest
		tagmanifest bagit bag checksum checksums md5 md5sums sha1sums sha256sums robots requirements`)
	readmeWhole = wordSet(`notes note info about metadata log index files filelist list urls lexicon wordlist words
		dictionary credits authors todo thumbs description`)
	readmeLast = wordSet("djvu meta md5 searchtext log")
)

// IsReadme reports whether the file is named like a README, a licence, a log or
// another text about the collection. Such a file is a page only beside an image of its name.
func (f *File) IsReadme() bool {
	if f.Rank < RankUnknown || f.Class == Image {
		return false
	}
	if f.Stem[0] <= '9' && f.Stem[len(f.Stem)-1] <= '9' {
		return false // most names, quickly
	}
	w := Words(f.Stem)
	if len(w) == 0 {
		return false
	}
	// "read" and "bag" also begin titles, so they need a telling second word.
	mayBeTitle := len(w) > 1 && (w[0] == "read" || w[0] == "bag") && !readmeWhole[w[1]] && w[1] != "me"
	if readmeFirst[w[0]] && !mayBeTitle {
		return true
	}
	return f.Class != PDF && (len(w) == 1 && readmeWhole[w[0]] || readmeLast[w[len(w)-1]])
}

// Page returns the page name of a file's path from its run's folder: with
// slashes, and without endings.
func Page(relative string) string {
	dir, base := path.Split(strings.ReplaceAll(relative, `\`, "/"))
	return Normalise(dir) + Describe(base).Stem
}

// WithIndex returns the name of the page at an index, from 0, in a multi-page
// file: "book", "book#2" and so on.
func WithIndex(name string, index int) string {
	if index == 0 {
		return name
	}
	return name + "#" + strconv.Itoa(index+1)
}

// CutIndex undoes [WithIndex].
func CutIndex(page string) (name string, index int) {
	at := strings.LastIndexByte(page, '#')
	if at <= 0 {
		return page, 0
	}
	n, err := strconv.Atoi(page[at+1:])
	if err != nil || n < 2 || WithIndex(page[:at], n-1) != page {
		return page, 0
	}
	return page[:at], n - 1
}

// Compare is the natural order, in which 2 comes before 10 and only equal names compare as equal.
func Compare(a, b string) int {
	if c := files.NaturalCompare(a, b); c != 0 {
		return c
	}
	return strings.Compare(a, b)
}
