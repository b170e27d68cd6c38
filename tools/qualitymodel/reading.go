package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"catchword/assets/corpus"
	"catchword/engine/allograph"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/score"
	"catchword/engine/tesseract"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

// A reading is one engine's text of one page, with the truth.
type reading struct {
	name, book, run, image string
	folder, kind           string
	fold                   int // in the corpus's cross-validation, or noFold
	weight                 float64
	lines                  []page.Transcription // the truth of a corpus page
	text                   string               // or else that of a book's
	versions               []version            // as the engine wrote it, then as altered
	shapes                 *allograph.Shapes
	allographs             float64 // Bhowmik's estimate, by a model that has not seen the book

	lessons  []quality.Lesson
	passages []quality.Passage
	examples map[quality.Evidence]quality.Example // the first version
}

// A version is a page with what its scan says of it.
type version struct {
	page     *page.Page
	accuracy float64
	weight   float64
	scanMeasures
}

// noFold is the fold of the whole books, which no other model is trained on.
const noFold = -1

const (
	corpusRun = "corpus"
	widerRun  = "wider"
	wrongRun  = "wrong model"
	smallRun  = "small"
	modernRun = "tesseract 5"
)

func corpusReadings(ctx context.Context, shared string, c harness.Cache, reread bool, scratch string) ([]*reading, error) {
	entries, err := corpus.All(shared)
	if err != nil {
		return nil, err
	}
	var all []*reading
	seen := map[string]bool{}
	for _, e := range entries {
		r := &reading{name: e.Name, book: e.Book, folder: e.Folder, run: corpusRun, image: e.Image, fold: e.Fold, weight: 1, kind: e.Kind()}
		if e.Wider() {
			r.run = widerRun
		}
		p, err := e.Read()
		if err != nil {
			return nil, err
		}
		r.lines, err = e.Transcriptions()
		if err != nil {
			return nil, err
		}
		r.versions = append([]version{{page: p, accuracy: e.Accuracy, weight: 1}}, altered(r, p, e.Film)...)
		all = append(all, r)

		// The corpus was read with fitting models, so one good page of some
		// books is read again with a model that does not fit, and of the others
		// at a lower resolution.
		if !reread || e.Wider() || e.Film || e.Accuracy < 0.8 || seen[e.Book] {
			continue
		}
		seen[e.Book] = true
		if len(seen)%3 == 0 {
			wrong := *r
			wrong.run = wrongRun
			model := map[bool]string{true: "frk", false: "eng"}[e.Script == "antiqua"]
			p, err = readWith(ctx, c, &wrong, model)
			if err != nil {
				return nil, err
			}
			wrong.versions = []version{{page: p, accuracy: wrong.accuracyOf(p), weight: 1}}
			all = append(all, &wrong)
		} else {
			small, err := shrunk(ctx, c, r, e, scratch)
			if err != nil {
				return nil, err
			}
			all = append(all, small)
		}
	}
	return all, nil
}

func bookReadings(ctx context.Context, shared string, c harness.Cache, reread bool) ([]*reading, error) {
	const pagesInARun = 15 // the weight of a run, however long the book
	pages, err := corpus.Books(shared)
	if err != nil {
		return nil, err
	}
	count := map[string]float64{}
	for _, b := range pages {
		count[b.Book+b.Run]++
	}
	var all []*reading
	for _, b := range pages {
		if b.OCR == "" && !reread {
			continue
		}
		r := &reading{
			name: b.Book + "/" + b.Name, book: b.Book, run: cmp.Or(b.Run, modernRun), image: b.Image,
			folder: b.Book + "/" + b.Run, fold: noFold, weight: min(pagesInARun/count[b.Book+b.Run], 1),
		}
		text, err := os.ReadFile(b.Truth)
		if err != nil {
			return nil, err
		}
		r.text = string(text)
		var p *page.Page
		if b.OCR == "" {
			p, err = readWith(ctx, c, r, "eng")
		} else {
			p, err = readFitted(b)
		}
		if err != nil {
			return nil, err
		}
		r.versions = []version{{page: p, accuracy: r.accuracyOf(p), weight: 1}}
		all = append(all, r)
	}
	return all, nil
}

func readFitted(b corpus.BookPage) (*page.Page, error) {
	pages, _, err := format.ReadFile(b.OCR)
	if err != nil {
		return nil, err
	}
	frames, err := raster.Stat(b.Image)
	if err != nil {
		return nil, err
	}
	return format.Fit(pages[0], frames[0].Width, frames[0].Height, frames[0].DPI), nil
}

func readWith(ctx context.Context, c harness.Cache, r *reading, model string) (*page.Page, error) {
	hocr, err := harness.Cached(c, "tesseract", r.name, func() ([]byte, error) { return tesseract.Read(ctx, r.image, model) })
	if err != nil {
		return nil, err
	}
	pages, _, err := format.Read(hocr, "page.hocr")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.name, err)
	}
	return pages[0], nil
}

func (r *reading) accuracyOf(p *page.Page) float64 {
	if r.lines == nil {
		return truth.PageAccuracy(p, r.text)
	}
	return score.Accuracy(truth.Errors(p, r.lines, nil))
}

// truthText is the true text, for a corpus page in the order of its file.
func (r *reading) truthText() string {
	texts := []string{r.text}
	for _, l := range r.lines {
		texts = append(texts, l.Text)
	}
	return strings.Join(texts, " ")
}
