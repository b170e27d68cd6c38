// Diagnosistrial damages good pages in one known way each, has Tesseract read them, and counts how
// often the first problem named is that damage. It prints a table of docs/methods/diagnosis.md.
// The levels were set on fold 0 and on the first six books of the others, which it passes over.
package main

import (
	"context"
	"flag"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/lexicon"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/score"
	"catchword/engine/survey"
	"catchword/engine/tesseract"
	"catchword/engine/tesseract/lstm"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

var (
	folds = flag.String("folds", "12", "the `digits` of the folds to take pages from")
	books = flag.Int("books", 6, "the number of books, of each of which the best page is damaged")
	skip  = flag.Int("skip", 6, "the number of books to pass over first")
	each  = flag.Bool("each", false, "also print each damaged page")
)

// harmful is the loss of accuracy from which a damage is expected to be named.
const harmful = 0.03

// A result is one damaged page.
type result struct {
	page          string
	damage        damage
	before, after float64
	assessment    quality.Assessment
}

func main() { harness.Main(run) }

func run(ctx context.Context, r harness.Run) error {
	entries, err := corpus.Pages(r.Shared)
	if err != nil {
		return err
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels(), CacheDir: string(r.Cache)})
	if err != nil {
		return err
	}
	byPage, err := harness.Map(ctx, bestPages(entries), func(e corpus.Entry) ([]result, error) { return damagePage(ctx, r.Cache, words, e) })
	if err != nil {
		return err
	}
	all := slices.Concat(byPage...)
	table := harness.NewTable("Damage to good pages", "damage", "pages", "that lose 3 points", "of those, named first", "named at all")
	for _, same := range append(harness.GroupBy(all, func(r result) string { return r.damage.name }), all) {
		var harmed, first, named int
		for _, r := range same {
			at := slices.IndexFunc(r.assessment.Problems, func(p quality.Problem) bool { return p.Kind == r.damage.kind })
			if r.before-r.after >= harmful {
				harmed, first, named = harmed+1, first+count(at == 0), named+count(at >= 0)
			}
		}
		name := same[0].damage.name
		if len(same) == len(all) {
			name = "all"
		}
		table.Row(name, len(same), harmed, first, named)
	}
	if *each {
		for _, r := range all {
			fmt.Println(r)
		}
	}
	return table.Print(r.Out)
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (r result) String() string {
	var names []string
	for _, p := range r.assessment.Problems {
		names = append(names, p.Kind.String())
	}
	return fmt.Sprintf("%-20s %-16s %.2f to %.2f, estimated %.2f, missed %.2f: %s", r.damage.name, r.page,
		r.before, r.after, r.assessment.Accuracy, r.assessment.MissedText, strings.Join(names, ", "))
}

// bestPages returns the best grey page of each of the books that read best.
func bestPages(entries []corpus.Entry) (best []corpus.Entry) {
	entries = slices.DeleteFunc(entries, func(e corpus.Entry) bool {
		return e.Film || e.Chars < 700 || e.Chars > 1800 || !strings.Contains(*folds, fmt.Sprint(e.Fold))
	})
	slices.SortStableFunc(entries, func(a, b corpus.Entry) int { return int(1e6 * (b.Accuracy - a.Accuracy)) })
	for _, book := range harness.GroupBy(entries, func(e corpus.Entry) string { return e.Book }) {
		best = append(best, book[0])
	}
	return best[min(len(best), *skip):min(len(best), *skip+*books)]
}

func damagePage(ctx context.Context, cache harness.Cache, words *lexicon.Set, e corpus.Entry) ([]result, error) {
	gray, err := raster.DecodeGray(e.Image, 0)
	if err != nil {
		return nil, err
	}
	transcribed, err := e.Transcriptions()
	if err != nil {
		return nil, err
	}
	xHeight := survey.Take(raster.NewScan(gray)).XHeight
	var results []result
	for _, d := range damages {
		spoilt, onto := d.spoil(gray, xHeight)
		model := e.Model
		if d.kind == quality.WrongModel {
			model = map[bool]string{true: "frk", false: "eng"}[e.Script == "antiqua"]
		}
		read, err := readAsItLies(ctx, cache, e.Name+" "+d.name, spoilt, model)
		if err != nil {
			return nil, err
		}
		ink, printed, _ := quality.MeasureScan(read, raster.NewScan(spoilt))
		boxes := noise.Measure(read, ink)
		in := quality.Input{
			Page: read, Verdicts: assets.Noise(noise.Full).Predict(boxes, nil).Verdicts, Columns: boxes.Columns(),
			Reading: words.Read(read), Print: printed, Allographs: page.Unknown(), HasOCR: true,
		}
		back := read.Transformed(onto.Inverse(), gray.Rect.Dx(), gray.Rect.Dy())
		results = append(results, result{
			e.Name, d, e.Accuracy, score.Accuracy(truth.Errors(back, transcribed, nil)), assets.Quality().Assess(in),
		})
	}
	return results, nil
}

// readAsItLies has Tesseract read an image with no help from Catchword.
func readAsItLies(ctx context.Context, cache harness.Cache, name string, gray *image.Gray, model string) (*page.Page, error) {
	hocr, err := harness.Cached(cache, "damaged", name, func() ([]byte, error) {
		dir, err := os.MkdirTemp("", "diagnosistrial")
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.RemoveAll(dir) }() // it holds nothing of value
		path := filepath.Join(dir, "page.pgm")
		if err := os.WriteFile(path, lstm.PGM(gray), 0o600); err != nil {
			return nil, err
		}
		return tesseract.Read(ctx, path, model)
	})
	if err != nil {
		return nil, err
	}
	pages, _, err := format.Read(hocr, "page.hocr")
	if err != nil {
		return nil, err
	}
	return pages[0], nil
}
