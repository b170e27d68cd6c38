package app

import (
	"context"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/tesseract"
	"catchword/labels"
)

// TruthTargets lists what transcriptions can be exported for.
func TruthTargets() []string { return []string{"tesseract", "kraken", "calamari", "page"} }

// An Export tells what was written.
type Export struct {
	Pages, Lines int
	Removed      int // boxes of noise
	Failed       []Failure
}

func (e *Export) add(other Export) {
	e.Pages, e.Lines, e.Removed = e.Pages+other.Pages, e.Lines+other.Lines, e.Removed+other.Removed
	e.Failed = append(e.Failed, other.Failed...)
}

func failedExport(name string, err error) Export { return Export{Failed: []Failure{{name, err}}} }

// ExportTruth writes the transcribed lines into a folder: as line images with
// .gt.txt files for a trainer, or as a PAGE file for each page.
func (c *Collection) ExportTruth(ctx context.Context, dir, target string, progress Progress) (Export, error) {
	if !slices.Contains(TruthTargets(), target) {
		return Export{}, WrongCall("cannot export for %q: choose tesseract, kraken, calamari or page", target)
	}
	truths, err := c.transcribedByPage()
	if err != nil {
		return Export{}, err
	}
	if err := c.prepareExport(dir); err != nil {
		return Export{}, err
	}
	var total Export
	missing, err := eachTranscribed(ctx, c, truths, func(l *leaf, lines []page.Transcription) Export {
		var err error
		if target == "page" {
			err = writeTruthPage(dir, l, lines)
		} else {
			err = writeTruthLines(dir, target, l, lines)
		}
		if err != nil {
			return failedExport(l.Name, err)
		}
		return Export{Pages: 1, Lines: len(lines)}
	}, func(e Export) {
		total.add(e)
		progress.tell("Exporting", total.Pages+len(total.Failed), len(truths.names))
	})
	total.Failed = append(total.Failed, missing...)
	return total, err
}

func (c *Collection) transcribedByPage() (byPages[labels.Truth], error) {
	var truths byPages[labels.Truth]
	done, err := c.Transcribed()
	for _, t := range done {
		truths.add(t.Page, t)
	}
	return truths, err
}

// eachTranscribed works on the pages that have transcriptions, in parallel,
// and takes the results in order. It returns the pages that no longer exist.
func eachTranscribed[T any](ctx context.Context, c *Collection, truths byPages[labels.Truth], work func(*leaf, []page.Transcription) T, take func(T)) (missing []Failure, err error) {
	type result struct {
		name  string
		value T
	}
	team, found := c.crew(), map[string]bool{}
	for r := range inOrder(ctx, team, c.readNamed(ctx, team, truths.names), func(l leaf) result {
		var lines []page.Transcription
		for _, t := range truths.of[l.Name] {
			lines = append(lines, t.On(l.Page))
		}
		return result{l.Name, work(&l, lines)}
	}) {
		found[r.name] = true
		take(r.value)
	}
	for _, name := range truths.names {
		if !found[name] && ctx.Err() == nil {
			missing = append(missing, Failure{name, &noPageError{c.path, name}})
		}
	}
	return missing, ctx.Err()
}

func writeTruthPage(dir string, l *leaf, lines []page.Transcription) error {
	path := fileIn(dir, l.Name, format.PAGE.Ending())
	p := &page.Page{Width: l.Page.Width, Height: l.Page.Height, Image: l.imageFrom(path), Frame: l.Frame}
	// One region for each block of the OCR keeps the lines of columns apart.
	inBlock := make([][]page.Transcription, len(l.Page.Blocks)+1)
	for _, t := range lines {
		best, most := len(l.Page.Blocks), 0.0
		for i, b := range l.Page.Blocks {
			if both := page.Area(b.Rect.Intersect(t.Rect)); both > most {
				best, most = i, both
			}
		}
		inBlock[best] = append(inBlock[best], t)
	}
	for _, lines := range inBlock {
		p.AddBlock("", image.Rectangle{})
		for _, t := range lines {
			p.AddLine(page.Line{Rect: t.Rect, Outline: t.Outline, Text: t.Text, Confidence: page.Unknown()})
		}
	}
	p.Finish()
	return l.export(dir, path, func(w io.Writer) error { return format.Write(w, format.PAGE, p) })
}

// imageFrom names the page's image as seen from a file that is to be written.
func (l *leaf) imageFrom(path string) string {
	if l.Image == "" {
		return l.Page.Image
	}
	if rel, err := filepath.Rel(resolved(filepath.Dir(path)), resolved(l.Image)); err == nil {
		return filepath.ToSlash(rel)
	}
	return absolute(l.Image)
}

func writeTruthLines(dir, trainer string, l *leaf, lines []page.Transcription) error {
	gray, err := l.gray()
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
		name := fmt.Sprintf("%s_%05d_%05d", flatName(l.Name), max(t.Rect.Min.Y, 0), max(t.Rect.Min.X, 0))
		if err := tesseract.WriteLine(dir, name, cut, t.Text, trainer); err != nil {
			return err
		}
	}
	return err
}

func (l *leaf) gray() (*image.Gray, error) {
	if l.Image == "" {
		return nil, fmt.Errorf("page %s has no image to cut its lines from", l.Name)
	}
	return l.Gray()
}
