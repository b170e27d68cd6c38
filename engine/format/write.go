package format

import (
	"errors"
	"fmt"
	"io"

	"catchword/engine/page"
)

// Write writes pages as one new file in UTF-8: hOCR 1.2, ALTO 4.4, PAGE 2019 or 2013,
// Tesseract's TSV or plain text. PAGE holds one page a file. The same pages
// always give the same bytes.
//
// A line with a position gets a baseline, which is estimated if it has none, and in
// ALTO and PAGE an outline. An ID is kept if XML allows it and it is the first of its spelling.
func Write(w io.Writer, k Kind, pages ...*page.Page) error {
	if len(pages) == 0 {
		return errors.New("there is no page to write")
	}
	write := formats[k].Write
	if write == nil {
		return fmt.Errorf("files cannot be written as %s", k)
	}
	out, err := write(pages)
	if err != nil {
		return err
	}
	_, err = w.Write(out)
	return err
}
