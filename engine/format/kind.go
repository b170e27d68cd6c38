package format

import (
	"fmt"
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/abbyy"
	"catchword/engine/format/internal/alto"
	"catchword/engine/format/internal/cloud"
	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/djvu"
	"catchword/engine/format/internal/hocr"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/pagexml"
	"catchword/engine/format/internal/pdftext"
	"catchword/engine/format/internal/plain"
	"catchword/engine/format/internal/tsv"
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
	DjVu    // DjVu XML
	Vision  // Google Cloud Vision
	Azure   // Read and Document Intelligence
	Textract
	PAGE2013 // only for [Write]; such a file is read as PAGE
)

// formats has a row for each kind. A file is offered to them in this order, and to plain text last.
var formats = [...]*codec.Format{
	None:     {Name: "none"},
	HOCR:     &hocr.Format,
	ALTO:     &alto.Format,
	PAGE:     &pagexml.Format,
	ABBYY:    &abbyy.Format,
	TSV:      &tsv.Format,
	Text:     &plain.Format,
	PDFText:  &pdftext.Format,
	DjVu:     &djvu.Format,
	Vision:   &cloud.Vision,
	Azure:    &cloud.Azure,
	Textract: &cloud.Textract,
	PAGE2013: &pagexml.Format2013,
}

// String is the kind as commands spell it.
func (k Kind) String() string { return formats[k].Name }

// Ending is the usual ending of such a file's name, with its dot.
func (k Kind) Ending() string { return formats[k].Ending }

// Rewritable reports whether [Rewrite] takes files of this kind.
func (k Kind) Rewritable() bool { return formats[k].Rewrite != nil }

// ParseKind returns the kind of that name, among those that [Write] writes.
func ParseKind(name string) (Kind, error) {
	var known []string
	for k, f := range formats {
		if f.Write == nil {
			continue
		}
		if strings.EqualFold(name, f.Name) {
			return Kind(k), nil
		}
		known = append(known, f.Name)
	}
	return None, fmt.Errorf("unknown format %q: choose %s", name, listed(known))
}

func listed(names []string) string {
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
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
	h := codec.Head{Name: name, Text: text, Whole: whole, Root: strings.ToLower(root), Rest: rest}
	for k, f := range formats {
		if Kind(k) != Text && f.Recognise != nil && f.Recognise(h) {
			return Kind(k)
		}
	}
	if plain.Format.Recognise(h) {
		return Text
	}
	return None
}
