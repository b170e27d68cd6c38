package folder

import (
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/files"
)

// A class is what a file's ending says that it is.
type class uint8

const (
	stray class = iota
	imageFile
	ocrFile
	maybeOCR // only its content can tell
	pdfFile  // both an image and a reading
)

// An ending's rank orders the files of one page, from the most useful.
type ending struct {
	class class
	rank  uint8
}

const (
	unknownRank = 4
	plainRank   = 5 // from here on, OCR files have no positions or are not sure to have text
)

var endings = func() map[string]ending {
	m := map[string]ending{}
	add := func(c class, rank uint8, names string) {
		for name := range strings.FieldsSeq(names) {
			m[name] = ending{c, rank}
		}
	}
	add(imageFile, 0, "tif tiff")
	add(imageFile, 1, "png")
	add(imageFile, 2, "jpg jpeg jpe jfif")
	add(imageFile, 3, "jp2 j2k jpx jpf j2c")
	add(imageFile, 4, "pbm pgm ppm pnm")
	add(ocrFile, 0, "hocr")
	add(ocrFile, 1, "alto abbyy")
	add(maybeOCR, 1, "xml")
	add(maybeOCR, 2, "html htm xhtml")
	add(maybeOCR, 3, "tsv")
	add(ocrFile, plainRank, "txt")
	add(pdfFile, plainRank+1, "pdf")
	add(stray, 0, `7z bak bat bmp box bz2 cfg css csv db djvu doc docx done epub exe gif go gz ico ini js json
		jsonl lnk lock log lstmf md md5 mrc odt old orig part py rdf rtf sbatch sh sha1 sha256 sqlite svg swp tar tmp
		toml torrent traineddata url webp xls xlsx xmp xsd xsl xslt xz yaml yml zip`)
	return m
}()

// innerEndings stand before a file's last ending, as in 0007.abbyy.xml. They
// are no part of its page's name, and nor is an image's ending in that place.
var innerEndings = wordSet(`abbyy alto bin calamari gt hocr kraken nrm ocr ocropus ocropy page pagexml pred raw
	tesseract xml html tsv txt pdf`)

// Files that explain a collection, by the first or the last word of their names.
var (
	remarkFirst = wordSet(`readme read liesmich lisezmoi leeme license licence copying copyright changelog manifest
		tagmanifest bagit bag checksum checksums md5 md5sums sha1sums sha256sums robots requirements`)
	remarkWhole = wordSet(`notes note info about metadata log index files filelist list urls lexicon wordlist words
		dictionary credits authors todo thumbs description`)
	remarkLast = wordSet("djvu meta md5 searchtext log")
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

// A file is a name in a folder, and what the name tells.
type file struct {
	name string
	stem string // the name without its endings, in UTF-8 and composed
	ending
	truth   bool // as in 0007.gt.txt
	derived bool // as in 0007.bin.png
}

func (f *file) isImage() bool { return f.class == imageFile || f.class == pdfFile }
func (f *file) isOCR() bool   { return f.class != imageFile }

func describe(name string) file {
	f := file{name: name, ending: ending{maybeOCR, unknownRank}}
	stem, last := cutEnding(name)
	if e, ok := endings[last]; ok {
		f.ending = e
	} else if len(last) > 7 || strings.ContainsFunc(last, func(r rune) bool { return r < 'a' || r > 'z' }) {
		stem = name // "vol.12" has no ending
	}
	for {
		before, inner := cutEnding(stem)
		if inner == "" || !innerEndings[inner] && endings[inner].class != imageFile {
			break
		}
		stem = before
		f.truth = f.truth || inner == "gt" && f.class != imageFile
		f.derived = f.derived || inner == "bin" || inner == "nrm"
	}
	if strings.HasSuffix(name, "~") {
		f.class = stray
	}
	f.stem = spell(stem)
	return f
}

// cutEnding returns the ending in lower case, without its dot.
func cutEnding(name string) (before, ending string) {
	dot := strings.LastIndexByte(name, '.')
	if dot <= 0 {
		return name, ""
	}
	return name[:dot], strings.ToLower(name[dot+1:])
}

// spell gives a name the same bytes on every system.
func spell(name string) string {
	if !utf8.ValidString(name) {
		return files.Decode([]byte(name))
	}
	return norm.NFC.String(name)
}

// Name is the page name that a file's path from its run's folder gives: with
// slashes, and without endings such as .hocr or .abbyy.xml.
func Name(relative string) string {
	dir, base := path.Split(strings.ReplaceAll(relative, `\`, "/"))
	return spell(dir) + describe(base).stem
}

// hidden reports whether a file or folder belongs to a system or to Catchword.
func hidden(name string) bool {
	switch name {
	case "__MACOSX", "@eaDir", "$RECYCLE.BIN", "System Volume Information", "lost+found", "__ia_thumb.jpg":
		return true
	}
	return name[0] == '.' || strings.HasPrefix(name, "~$") || strings.HasPrefix(name, "catchword.db") ||
		strings.HasSuffix(name, ".db.backups")
}

// isRemark reports whether a file without an image is a README or the like.
func isRemark(f *file) bool {
	if f.rank < unknownRank || f.class == imageFile {
		return false
	}
	if f.stem[0] <= '9' && f.stem[len(f.stem)-1] <= '9' {
		return false // most names, quickly
	}
	w := words(f.stem)
	return len(w) > 0 && (remarkFirst[w[0]] && (len(w) == 1 || w[0] != "read" && w[0] != "bag" || remarkWhole[w[1]] || w[1] == "me") ||
		f.class != pdfFile && (len(w) == 1 && remarkWhole[w[0]] || remarkLast[w[len(w)-1]]))
}

// words splits a name into runs of letters and runs of digits, without case,
// accents or leading zeros. Digits that end a format's name stay with it.
func words(name string) []string {
	name = strings.ToLower(name)
	if strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		name = strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Mn, r) {
				return -1
			}
			return r
		}, norm.NFKD.String(name))
	}
	var out []string
	for field := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !isDigit(r) }) {
		if field == "jp2" || field == "j2k" || field == "md5" || strings.HasSuffix(field, "sums") {
			out = append(out, field)
			continue
		}
		for field != "" {
			number := isDigit(rune(field[0]))
			end := strings.IndexFunc(field, func(r rune) bool { return isDigit(r) != number })
			if end < 0 {
				end = len(field)
			}
			word := field[:end]
			for len(word) > 1 && word[0] == '0' {
				word = word[1:]
			}
			out, field = append(out, word), field[end:]
		}
	}
	return out
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// looseKey is equal for names that differ only in how they are spelled.
func looseKey(stem string) string { return strings.Join(words(stem), " ") }

// bareKey also leaves out words for kinds of file, so that it is equal for
// 0007_access and 0007_alto, and for image and ocr. It is never empty.
func bareKey(stem string) string {
	key := "="
	for _, w := range words(stem) {
		if roleWords[w] == 0 {
			key += " " + w
		}
	}
	return key
}

// numberKey is the last number in a name, or "".
func numberKey(stem string) string {
	w := words(stem)
	for i := len(w) - 1; i >= 0; i-- {
		if isDigit(rune(w[i][0])) {
			return w[i]
		}
	}
	return ""
}

// baseName is the last part of a path or address from any system.
func baseName(written string) string {
	return written[strings.LastIndexAny(written, `/\`)+1:]
}

// sheetName is the name of the page at an index in a multi-page file.
func sheetName(name string, index int) string {
	if index == 0 {
		return name
	}
	return name + "#" + strconv.Itoa(index+1)
}

// cutSheet undoes sheetName.
func cutSheet(sheet string) (name string, index int) {
	if at := strings.LastIndexByte(sheet, '#'); at > 0 {
		if n, err := strconv.Atoi(sheet[at+1:]); err == nil && n > 1 && sheetName(sheet[:at], n-1) == sheet {
			return sheet[:at], n - 1
		}
	}
	return sheet, 0
}
