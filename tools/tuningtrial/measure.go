package main

import (
	"context"
	"fmt"
	"image"
	"strings"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/score"
	"catchword/engine/tesseract"
	"catchword/engine/truth"
)

// A leaf is a page of the corpus with everything read.
type leaf struct {
	corpus.Entry
	ocr   *page.Page
	gray  *image.Gray
	truth []page.Transcription
}

func load(entries []corpus.Entry, folder string) (pages []leaf, err error) {
	for _, e := range entries {
		if e.Folder != folder {
			continue
		}
		l := leaf{Entry: e}
		l.ocr, err = e.Read()
		if err != nil {
			return nil, err
		}
		l.truth, err = e.Transcriptions()
		if err != nil {
			return nil, err
		}
		l.gray, err = raster.DecodeGray(e.Image, 0)
		if err != nil {
			return nil, err
		}
		pages = append(pages, l)
	}
	if pages == nil {
		return nil, fmt.Errorf("the corpus has no book %q", folder)
	}
	return pages, nil
}

// testLines are the transcribed lines of over 10 characters.
func testLines(pages []leaf) (lines []tesseract.Line) {
	for _, l := range pages {
		for _, t := range l.truth {
			if line := tesseract.NewLine(l.gray, t, l.Name); score.Length(t.Text) > 10 && line.Image != nil {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// lineError reads each line, cut by its bounding box, and compares folded text.
func lineError(ctx context.Context, lines []tesseract.Line, model string) (float64, error) {
	images := make([]*image.Gray, len(lines))
	for i, l := range lines {
		images[i] = tesseract.CutLine(l.Image, page.Transcription{Rect: l.Box})
	}
	readings, err := tesseract.ReadLines(ctx, images, model)
	if err != nil {
		return 0, err
	}
	results := make([]score.Result, len(lines))
	for i, words := range readings {
		texts := make([]string, len(words))
		for k, w := range words {
			texts[k] = w.Text
		}
		results[i] = score.Compare(lines[i].Text, strings.Join(texts, " "), score.Corpus)
	}
	return score.Sum(results...).CER(), nil
}

// pageError reads whole pages, so that missed print and noise count too.
func pageError(ctx context.Context, pages []leaf, model string) (float64, error) {
	var errors, chars int
	for _, l := range pages {
		hocr, err := tesseract.Read(ctx, l.Image, model)
		if err != nil {
			return 0, err
		}
		read, _, err := format.Read(hocr, l.Name+".hocr")
		if err != nil {
			return 0, err
		}
		e, c := truth.Errors(read[0], l.truth, nil)
		errors, chars = errors+e, chars+c
	}
	return float64(errors) / float64(chars), nil
}
