package main

import (
	"context"
	"fmt"
	"image"
	"strings"

	"catchword/engine/score"
	"catchword/engine/tesseract"
	"catchword/tools/internal/harness"
)

// linesOfFolder is how many lines of each corpus folder are read, so that every book counts alike.
const linesOfFolder = 10

// characterErrors returns a model's error on the scans and on the film of one fold's books, on
// lines as the line finder cuts them.
func characterErrors(ctx context.Context, model string, lines []line, fold int) (scan, film score.Result, err error) {
	var test []line
	var images []*image.Gray
	for _, folder := range harness.GroupBy(lines, func(l line) string { return fmt.Sprint(l.Book, l.Film, l.Found) }) {
		if first := folder[0]; first.Fold != fold || first.Wider || !first.Found {
			continue
		}
		n := min(len(folder), linesOfFolder)
		for i := range n {
			l := folder[(2*i+1)*len(folder)/(2*n)]
			test, images = append(test, l), append(images, l.Image)
		}
	}
	read, err := tesseract.ReadBlackOnWhite(ctx, images, model)
	if err != nil {
		return scan, film, err
	}
	for i, l := range test {
		var words []string
		for _, w := range read[i] {
			words = append(words, w.Text)
		}
		result := score.Compare(l.Text, strings.Join(words, " "), score.Corpus)
		if l.Film {
			film = score.Sum(film, result)
		} else {
			scan = score.Sum(scan, result)
		}
	}
	return scan, film, nil
}
