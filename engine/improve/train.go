package improve

import (
	"context"
	"math"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
)

// An Example is a page's draft and present reading, with its transcribed lines.
type Example struct {
	Draft       Draft
	Present     Present
	Transcribed []page.Transcription
}

// rows are what a forest learns from.
type rows struct {
	x          [][]float64
	y, weights []float64
}

// add counts a line or word by the root of its length: the doubtful ones are short.
func (r *rows) add(features []float64, target, chars float64) {
	r.x, r.y, r.weights = append(r.x, features), append(r.y, min(max(target, -1), 1)), append(r.weights, math.Sqrt(chars))
}

func (r *rows) fit(ctx context.Context, trees int) (*learn.Forest, error) {
	options := learn.ForestOptions{Trees: trees, Depth: 6, MinLeaf: 12, Rate: 0.08, RowShare: 0.3, InputShare: 0.6}
	return learn.TrainForest(ctx, r.x, r.y, r.weights, options)
}

// TrainJudge fits a judge, with the reader's lexicon and line model.
func (r Reader) TrainJudge(ctx context.Context, examples []Example) (*Judge, error) {
	var words, lines rows
	for _, e := range examples {
		r.addWords(&words, e)
	}
	saving, err := words.fit(ctx, 100)
	if err != nil {
		return nil, err
	}
	r.Judge = &Judge{Saving: saving}
	for _, e := range examples {
		c := r.Contest(r.Trim(e.Draft), e.Present)
		addLines(&lines, c.New, e.Transcribed, rivalFeatures, lexicalFeatures)
		addLines(&lines, c.Old, e.Transcribed, confidenceFeatures, lexicalFeatures)
	}
	r.Judge.Worth, err = lines.fit(ctx, 180)
	return r.Judge, err
}

func (r Reader) addWords(to *rows, e Example) {
	const sure, oneIn = 0.85, 8 // sure words are nearly all right, so a few stand for the rest
	p := e.Draft.Page
	under := truth.LinesUnder(p, e.Transcribed)
	for _, end := range lineEnds(e.Draft, r.Lexicon.Read(p)) {
		for _, w := range end {
			word := p.Boxes[w.box]
			if word.Confidence >= sure && w.box%oneIn != 0 {
				continue
			}
			saved := 1.0
			if t := under[w.box]; t >= 0 {
				var with, without []page.Box
				for b := p.Lines[word.Line].First; b < p.Lines[word.Line].End; b++ {
					if under[b] == t {
						with = append(with, p.Boxes[b])
					}
					if under[b] == t && b != w.box {
						without = append(without, p.Boxes[b])
					}
				}
				saved = (errorsIn(with, e.Transcribed[t]) - errorsIn(without, e.Transcribed[t])) / wordChars(word)
			}
			to.add(w.features, saved, wordChars(word))
			if word.Confidence >= sure {
				to.weights[len(to.weights)-1] *= oneIn
			}
		}
	}
}

func errorsIn(words []page.Box, t page.Transcription) float64 {
	return float64(score.CodePointDistance(score.Corpus.Apply(t.Text), score.Corpus.Apply(textOf(words))))
}

// addLines adds a side's lines, and half of them again with one group of their features unknown: as
// they would be without a present reading, without a lexicon, or with another engine's confidences.
func addLines(to *rows, s Side, transcribed []page.Transcription, hidden ...[]int) {
	for i, l := range s.Page.Lines {
		near := slices.DeleteFunc(slices.Clone(transcribed), func(t page.Transcription) bool { return !t.Rect.Overlaps(l.Rect) })
		alone := &page.Page{}
		alone.AddReworded(l, s.Page.Words(i))
		with, without := truth.Errors(alone, near, nil)
		worth := float64(without-with) / max(lineChars(l)-1, 1)
		to.add(s.Features[i], worth, lineChars(l))
		if turn := i % (2 * len(hidden)); turn < len(hidden) {
			less := slices.Clone(s.Features[i])
			for _, k := range hidden[turn] {
				less[k] = page.Unknown()
			}
			to.add(less, worth, lineChars(l))
		}
	}
}
