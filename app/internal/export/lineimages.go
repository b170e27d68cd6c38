package export

import (
	"fmt"

	"catchword/app/internal/input"
	"catchword/engine/page"
	"catchword/engine/tesseract"
	"catchword/internal/paths"
)

func writeTruthLines(dir, trainer string, l *input.ParsedPage, lines []page.Transcription) error {
	gray, err := l.GrayForLines()
	if err != nil {
		return err
	}
	for _, t := range lines {
		cut := tesseract.CutLine(gray, t)
		if cut == nil {
			err = fmt.Errorf("page %s: the line %q has no place on the image", l.Name, t.Text)
			continue
		}
		// Named by its place, so that exporting again replaces each line by itself.
		name := fmt.Sprintf("%s_%05d_%05d", paths.FlatName(l.Name), max(t.Rect.Min.Y, 0), max(t.Rect.Min.X, 0))
		if err := tesseract.WriteLine(dir, name, cut, t.Text, trainer); err != nil {
			return err
		}
	}
	return err
}
