package proofread

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"catchword/engine/learn"
	"catchword/engine/lexicon"
)

// A Volume is the transcribed pages of one run over one book.
type Volume struct {
	Book  string // volumes of one book are never trained and tested apart
	Pages []Transcribed
	// Counts are of the whole book, which [Model.Retrain] needs since a curator transcribes only some pages.
	Counts *Counts
}

func (v Volume) counts() *Counts {
	counts := new(Counts)
	for _, p := range v.Pages {
		counts.Add(p.Input)
	}
	return counts
}

// Usual returns the view that curators mostly have. Improved pages lie beside the reading that they replaced.
func (v Volume) Usual() View { return View{OtherRuns: v.counts().source().improved} }

// marks returns the words on transcribed lines, each in its page's language or else the volume's.
func (v Volume) marks() (marks []markedWord) {
	main := v.counts().language()
	for _, p := range v.Pages {
		marks = append(marks, p.marks(p.languageOr(main))...)
	}
	return marks
}

func (p Input) languageOr(other string) string {
	if p.language() == "" {
		return other
	}
	return p.language()
}

// innerFolds is the number of parts into which training cuts its books.
const innerFolds = 5

// boosting was set on the corpus's first fold.
var boosting = learn.BoostOptions{Trees: 350, Depth: 7, Rate: 0.07, Damping: 20, RowShare: 0.5, InputShare: 0.25}

// Train makes a model from at least two books. The Others of stock readings are shown
// to the forests only now and then, as most collections have one run. If the built-in
// reader read all the volumes, the model is one for [Model.WithBuiltin].
//
// Counts and risks flatter the words that they were learned from. So the books are
// cut into five parts, and the forests learn from each part as it looks with the
// counts and risks of the other four.
func Train(ctx context.Context, volumes []Volume, lexicons *lexicon.Set) (*Model, error) {
	books, marks := make([]string, len(volumes)), make([][]markedWord, len(volumes))
	for i, v := range volumes {
		books[i], marks[i] = v.Book, v.marks()
	}
	folds := learn.Folds(books, innerFolds)
	if !slices.Contains(folds, 1) {
		return nil, errors.New("training needs two books")
	}
	blank := &Model{stock: noMisreadings(), improved: noMisreadings()}
	blank.ofBuiltin = !slices.ContainsFunc(volumes, func(v Volume) bool { return !v.counts().source().builtin })
	parts := make([]trainingRows, innerFolds)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for fold := range parts {
		group.Go(func() error {
			var own []Volume
			var others []markedWord
			for i, v := range volumes {
				if folds[i] == fold {
					own = append(own, v)
				} else {
					others = append(others, marks[i]...)
				}
			}
			return parts[fold].addVolumes(ctx, blank.with(others, 1), own, lexicons, rand.New(rand.NewPCG(uint64(fold), 1)))
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	m, options := blank.with(slices.Concat(marks...), 1), boosting
	if m.ofBuiltin {
		options.Trees, options.Depth = 220, 4 // it has far fewer wrong words to learn from
	}
	group.Go(func() (err error) {
		m.wrong, err = boost(ctx, options, parts, func(r trainingRows) rows { return r.words })
		return err
	})
	group.Go(func() (err error) {
		m.right, err = boost(ctx, options, parts, func(r trainingRows) rows { return r.choices })
		return err
	})
	return m, group.Wait()
}

// rows are the inputs and targets of a forest.
type rows struct {
	x []float32
	y []bool
}

func (r *rows) add(x []float32, y bool) { r.x, r.y = append(r.x, x...), append(r.y, y) }

type trainingRows struct{ words, choices rows }

func boost(ctx context.Context, options learn.BoostOptions, parts []trainingRows, of func(trainingRows) rows) (*learn.Forest, error) {
	var xs [][]float32
	var ys [][]bool
	for _, part := range parts {
		xs, ys = append(xs, of(part).x), append(ys, of(part).y)
	}
	return learn.Boost(ctx, slices.Concat(xs...), slices.Concat(ys...), options)
}

// pagesInAView is how many pages share one random [View], so that a long volume gets several.
const pagesInAView = 4

// addVolumes adds each volume in its usual view, and once more in random views.
func (r *trainingRows) addVolumes(ctx context.Context, m *Model, volumes []Volume, lexicons *lexicon.Set, random *rand.Rand) error {
	for _, v := range volumes {
		if err := ctx.Err(); err != nil {
			return err
		}
		v.Usual().Show(m, v, lexicons, r.addPage)
		for pages := range slices.Chunk(v.Pages, pagesInAView) {
			randomView(random).Show(m, Volume{Pages: pages}, lexicons, r.addPage)
		}
	}
	return nil
}

func (r *trainingRows) addPage(b *Book, p Transcribed) {
	e := b.gather(p.Input)
	for _, mark := range p.marks("") {
		w := e.word(mark.box)
		features := w.features()
		r.words.add(features, mark.wrong)
		for i := range w.choices {
			c := &w.choices[i]
			r.choices.add(w.choiceFeatures(features, c), mark.wrong && IsOn(mark.line, c.text))
		}
	}
}
