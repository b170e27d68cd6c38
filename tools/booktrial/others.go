package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"catchword/app"
	"catchword/engine/tesseract"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

// otherPages is the most pages that are taken of each book, evenly spread.
const otherPages = 10

// An otherBook was transcribed by other people than the corpus, under other rules.
type otherBook struct {
	dir string // under the shared folder, with images/ and truth/
	run string // its folder of OCR; without one, Tesseract reads it with eng
}

var otherBooks = []otherBook{
	{"books/goethe-1809", "tesseract"}, {"books/goethe-1809", "abbyy"}, {"books/hobbes-1668", "tesseract"}, {"books/english", ""},
	{"wider/pagetruth/plague-orders-1665", "tesseract"}, {"wider/pagetruth/hurlothrumbo-1729", "tesseract"},
}

// tryOthers improves the other books as the program does, with the shipped models. Their OCR model has seen none of these.
func tryOthers(ctx context.Context, r harness.Run) error {
	table := harness.NewTable("Mean accuracy of whole pages", "book", "OCR", "pages", "as it was", "improved", "estimated", "worse by 2",
		"model")
	for _, b := range otherBooks {
		row, err := harness.Cached(r.Cache, "other books", b.dir+b.run, func() ([]string, error) {
			scratch, err := os.MkdirTemp("", "booktrial")
			if err != nil {
				return nil, err
			}
			row, err := b.try(ctx, filepath.Join(r.Shared, b.dir), scratch)
			return row, errors.Join(err, os.RemoveAll(scratch))
		})
		if err != nil {
			return err
		}
		table.Row(filepath.Base(b.dir), b.run, row)
	}
	return table.Print(r.Out)
}

func (b otherBook) try(ctx context.Context, from, scratch string) (row []string, err error) {
	if err := b.collect(ctx, from, scratch); err != nil {
		return nil, err
	}
	c, err := app.Open(ctx, scratch, app.Options{Write: true})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	var done []app.Improvement
	if err := c.Improve(ctx, app.ImproveOptions{}, func(i app.Improvement) { done = append(done, i) }, nil); err != nil {
		return nil, err
	}
	var before, after, estimated float64
	var worse int
	for _, i := range done {
		was, is, err := accuracies(ctx, c, from, i.Page)
		if err := errors.Join(i.Err, err); err != nil {
			return nil, err
		}
		before, after, estimated = before+was, after+is, estimated+i.After
		if is < was-0.02 {
			worse++
		}
	}
	n := float64(len(done))
	return []string{
		fmt.Sprint(len(done)), harness.Percent(before / n), harness.Percent(after / n), harness.Percent(estimated / n), fmt.Sprint(worse),
		done[0].Model,
	}, nil
}

// accuracies scores a page as it was and as it is.
func accuracies(ctx context.Context, c *app.Collection, from, name string) (was, is float64, err error) {
	text, errText := os.ReadFile(filepath.Join(from, "truth", name+".gt.txt"))
	if errText != nil {
		text, errText = os.ReadFile(filepath.Join(from, "truth", name+".txt"))
	}
	p, errPage := c.Page(ctx, name)
	if err := errors.Join(errText, errPage); err != nil {
		return 0, 0, err
	}
	old, err := c.PageIn(p, c.RunsOf(p)[0])
	if err != nil {
		return 0, 0, err
	}
	return truth.PageAccuracy(old.OCR, string(text)), truth.PageAccuracy(p.OCR, string(text)), nil
}

// collect links some of a book's scans, and their OCR, into a folder.
func (b otherBook) collect(ctx context.Context, from, to string) error {
	images, err := filepath.Glob(filepath.Join(from, "images", "*"))
	if err != nil {
		return err
	}
	count := min(len(images), otherPages)
	for i := range count {
		image := images[i*len(images)/count]
		name := strings.TrimSuffix(filepath.Base(image), filepath.Ext(image))
		files, err := filepath.Glob(filepath.Join(from, b.run, name+".*"))
		if b.run == "" {
			err = readPlainly(ctx, image, filepath.Join(to, name+".hocr"))
		}
		for _, file := range append(files, image) {
			err = errors.Join(err, os.Symlink(file, filepath.Join(to, filepath.Base(file))))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func readPlainly(ctx context.Context, image, to string) error {
	hocr, err := tesseract.Read(ctx, image, "eng")
	if err != nil {
		return err
	}
	return os.WriteFile(to, hocr, 0o600)
}
