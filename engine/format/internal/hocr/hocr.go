// Package hocr reads and writes hOCR 1.2, and reads the dialects of Tesseract, OCRopus,
// kraken, Cuneiform, docTR, Google and the Internet Archive.
package hocr

import (
	"strings"

	"catchword/engine/format/internal/codec"
)

// Format is hOCR.
var Format = codec.Format{
	Name: "hocr", Title: "hOCR", Ending: ".hocr", Syntax: codec.HTML,
	Recognise: recognise, Read: read, Write: write, Rewrite: rewrite,
}

// transcribed is the x_source with which a line is marked as a person's text.
const transcribed = "transcription"

// recognise also takes HTML whose head is longer than what it is given.
func recognise(h codec.Head) bool {
	if !h.IsHTML() {
		return false
	}
	text := h.Rest
	for _, mark := range []string{"ocr_page", "ocr_line", "ocrx_word", "ocrx_line", "ocr_carea", "ocr-system", "ocr-capabilities"} {
		for rest := text; ; {
			before, after, found := strings.Cut(rest, mark)
			if !found {
				break
			}
			// In a tag, that is, and not in a page that only talks about hOCR.
			inTag := strings.LastIndexByte(before, '<') > strings.LastIndexByte(before, '>')
			if inTag || len(rest) == len(text) && !strings.Contains(before, ">") {
				return true
			}
			rest = after
		}
	}
	return !h.Whole && !strings.Contains(text, "<body") && !strings.Contains(text, "<BODY") && strings.Contains(text, "<head")
}
