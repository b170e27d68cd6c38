package tesseract

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"catchword/engine/page"
	"catchword/engine/tesseract/lstm"
	"catchword/internal/program"
)

// ReadLines reads images of single lines, as `tesseract --psm 13` does, and
// returns the words of each.
func ReadLines(ctx context.Context, images []*image.Gray, model string) ([][]page.Box, error) {
	return readLines(ctx, images, model)
}

// ReadBlackOnWhite is [ReadLines] for print that is known to be darker than its
// ground. It saves the second, inverted reading of each line that reads badly.
func ReadBlackOnWhite(ctx context.Context, images []*image.Gray, model string) ([][]page.Box, error) {
	return readLines(ctx, images, model, "-c", "tessedit_do_invert=0", "-c", "invert_threshold=0")
}

func readLines(ctx context.Context, images []*image.Gray, model string, settings ...string) ([][]page.Box, error) {
	options, err := modelOptions(model)
	if err != nil || len(images) == 0 {
		return nil, err
	}
	dir, err := newWorkplace()
	if err != nil {
		return nil, err
	}
	defer dir.Remove()
	options, err = dir.stageModels(options)
	if err != nil {
		return nil, err
	}
	options = append(options, settings...)
	var list []byte
	for i, img := range images {
		name := fmt.Sprintf("line%08d.pgm", i) // Tesseract takes a list of under 12 bytes for a damaged image
		list = append(list, name+"\n"...)
		if err := dir.write(name, lstm.PGM(img)); err != nil {
			return nil, err
		}
	}
	if err := dir.write("list", list); err != nil {
		return nil, err
	}
	args := slices.Concat([]string{"list", "stdout", "--psm", "13", "--dpi", "300"}, options, []string{"-c", "tessedit_create_tsv=1"})
	limit := time.Minute + time.Duration(len(images))*timeForALine
	table, err := program.RunWithin(ctx, limit, dir.Dir, "tesseract", args...)
	if err != nil {
		return nil, err
	}
	return wordsByImage(string(table), len(images))
}

// wordsByImage reads the words out of Tesseract's TSV for a list of images.
func wordsByImage(table string, images int) ([][]page.Box, error) {
	lines := make([][]page.Box, images)
	for row := range strings.Lines(table) {
		cells := strings.SplitN(row, "\t", 12)
		if len(cells) < 12 || cells[0] != "5" || strings.TrimSpace(cells[11]) == "" {
			continue
		}
		var n, x, y, w, h int
		var confidence float64
		_, err := fmt.Sscan(cells[1]+" "+strings.Join(cells[6:11], " "), &n, &x, &y, &w, &h, &confidence)
		if err != nil || n < 1 || n > images {
			return nil, fmt.Errorf("tesseract wrote a row that makes no sense: %q", row)
		}
		word := page.Box{Rect: image.Rect(x, y, x+w, y+h), Text: strings.TrimSpace(cells[11]), Confidence: confidence / 100}
		lines[n-1] = append(lines[n-1], word)
	}
	return lines, nil
}

// textOf joins a line's words.
func textOf(words []page.Box) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.Text
	}
	return strings.Join(texts, " ")
}
