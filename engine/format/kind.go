package format

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/engine/internal/gz"
)

// A Kind is a format of OCR files.
type Kind uint8

// The kinds.
const (
	None Kind = iota
	HOCR
	ALTO
	PAGE
	ABBYY
	TSV
	Text
	PDFText // what pdftotext -bbox prints
)

var kindNames = [...]string{None: "none", HOCR: "hocr", ALTO: "alto", PAGE: "page", ABBYY: "abbyy", TSV: "tsv", Text: "text", PDFText: "pdf"}

// String is the kind as commands spell it.
func (k Kind) String() string { return kindNames[k] }

// Ending is the usual ending of such a file's name, with its dot.
func (k Kind) Ending() string {
	return [...]string{HOCR: ".hocr", ALTO: ".xml", PAGE: ".xml", ABBYY: ".xml", TSV: ".tsv", Text: ".txt", PDFText: ".html"}[k]
}

// ParseKind returns the kind of that name, among those that [Write] writes.
func ParseKind(name string) (Kind, error) {
	for _, k := range []Kind{HOCR, ALTO, PAGE, TSV, Text} {
		if strings.EqualFold(name, k.String()) {
			return k, nil
		}
	}
	return None, fmt.Errorf("unknown format %q: choose hocr, alto, page, tsv or text", name)
}

// SniffLength is how much of a file [Sniff] should be given.
const SniffLength = 8 << 10

// Sniff tells the kind of a file from its first bytes. The name matters only
// for plain text, which must end in .txt and not be named like a README.
//
// HTML whose head is longer than what Sniff was given counts as hOCR, and
// [Read] has the last word.
func Sniff(head []byte, name string) Kind {
	head = gz.Head(head, SniffLength)
	return sniff(files.DetectEncoding(head, "").Decode(head), gz.TrimName(name), len(head) < SniffLength)
}

// sniff is given the whole file, or only its head.
func sniff(text, name string, whole bool) Kind {
	root, rest := markup.RootName(strings.TrimLeft(text, " \t\r\n\ufeff"))
	if root == "" {
		if layout, _ := findTSVHeader(text); layout != nil {
			return TSV
		}
	} else {
		switch strings.ToLower(root) {
		case "alto":
			return ALTO
		case "pcgts":
			return PAGE
		case "document":
			if start := rest[:min(len(rest), SniffLength)]; strings.Contains(strings.ToLower(start), "abbyy") || abbyyPage().MatchString(start) {
				return ABBYY
			}
		case "html", "head", "meta", "title", "body", "main", "section", "div", "p", "span":
			if k := sniffHTML(rest, whole); k != None {
				return k
			}
		}
	}
	if isPlainTextName(name) && !files.IsBinary(text) && !strings.HasPrefix(text, "<?xml") {
		return Text
	}
	return None
}

func sniffHTML(text string, whole bool) Kind {
	for _, mark := range []string{"ocr_page", "ocr_line", "ocrx_word", "ocrx_line", "ocr_carea", "ocr-system", "ocr-capabilities"} {
		for rest := text; ; {
			before, after, found := strings.Cut(rest, mark)
			if !found {
				break
			}
			// In a tag, that is, and not in a page that only talks about hOCR.
			if strings.LastIndexByte(before, '<') > strings.LastIndexByte(before, '>') || len(rest) == len(text) && !strings.Contains(before, ">") {
				return HOCR
			}
			rest = after
		}
	}
	if strings.Contains(text, "<doc>") {
		return PDFText
	}
	if !whole && !strings.Contains(text, "<body") && !strings.Contains(text, "<BODY") && strings.Contains(text, "<head") {
		return HOCR
	}
	return None
}

var (
	abbyyPage = lazyPattern(`<(\w+:)?page\s[^>]*\bresolution\s*=`)
	strayName = lazyPattern(`(?i)^_*(\d+[-_ ]?)?(read[-_ ]?me|lies[-_ ]?mich|lisez[-_ ]?moi)|` +
		`^(licen[cs]e|copying|copyright|notice|notes?|todo|change(s|log)|credits|authors|(tag)?manifest|bagit|bag-info|fetch|` +
		`checksums?|(md5|sha\d*)(sums?)?|robots|requirements|metadata|info|log)([-_. ][^0-9]*|-(md5|sha\d+))?\.txt$`)
)

// lazyPattern keeps the compiling of a pattern out of the program's start.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func isPlainTextName(name string) bool {
	return strings.EqualFold(filepath.Ext(name), ".txt") && !strayName().MatchString(filepath.Base(name))
}
