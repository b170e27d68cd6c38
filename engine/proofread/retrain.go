package proofread

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"catchword/engine/lexicon"
)

// A Lesson is the words of a curator's transcribed lines, which a model can be
// [Model.Taught]. It is stored as JSON, and suits every later shipped model.
type Lesson []lessonWord

// A lessonWord is a word as it was read and printed, folded.
type lessonWord struct {
	Language      string `json:",omitempty"`
	Read          string
	Printed       string `json:",omitempty"` // empty if it is not known
	Wrong         bool   `json:",omitempty"`
	Improved      bool   `json:",omitempty"` // it was read by improve
	Builtin       bool   `json:",omitempty"` // with the built-in reader
	Before, After string `json:",omitempty"` // the words that were read beside it
	Fold          int    `json:",omitempty"` // in which Retrain holds its line out
}

const (
	// lessonWeight is how many of the corpus's words a curator's word counts for.
	lessonWeight = 2
	retrainFolds = 3
	// fewestToJudge is the number of words, about five lines, under which no lesson is tried.
	fewestToJudge = 40
	// significance is the z of a one-sided test at 5%.
	significance = 1.645
)

// Taught returns the model with a lesson's words, slips and risks added.
func (m *Model) Taught(lesson Lesson) *Model {
	if len(lesson) == 0 {
		return m
	}
	words := make([]markedWord, len(lesson))
	for i, w := range lesson {
		words[i] = markedWord{phrase: phrase{w.Language, w.Before, w.After, splitWord(w.Read)}, wrong: w.Wrong}
		words[i].improved, words[i].builtin = w.Improved, w.Builtin
		if max(len(w.Read), len(w.Printed)) <= 2*longestWord {
			words[i].printed = w.Printed
		}
	}
	return m.with(words, lessonWeight)
}

func (l Lesson) without(fold int) Lesson {
	return slices.DeleteFunc(slices.Clone(l), func(w lessonWord) bool { return w.Fold == fold })
}

// A Retraining is the outcome of [Model.Retrain].
type Retraining struct {
	Lesson Lesson // to use from now on: the new one if Kept, else the current one
	Kept   bool
	Reason string // what was decided and why, for the curator
	Words  int    // that were judged
	// Before and After are the mean log loss on held-out words, with the current
	// lesson and the new one. They are NaN if the words were too few.
	Before, After float64
}

// Retrain makes a lesson of the studies' transcribed lines, and keeps it only if it
// is better than the current one. Each third of the lines is checked by the shipped
// model after each lesson, both without that third. The new one must lower the log
// loss by 1.645 standard errors, taken over lines.
//
// A book's own corrections act without any training, through [Book.With], and so
// they do in both checks. A lesson adds what carries over to other words and books.
func (m *Model) Retrain(ctx context.Context, current Lesson, studies []Volume, lexicons *lexicon.Set) (Retraining, error) {
	const stays = "Misread words: the model stays as it was."
	lesson := newLesson(studies)
	r := Retraining{Lesson: current, Words: len(lesson), Before: math.NaN(), After: math.NaN()}
	if len(lesson) < fewestToJudge {
		r.Reason = fmt.Sprintf("%s It takes %d words on transcribed lines to show that another is better.", stays, fewestToJudge)
		return r, nil
	}
	before, err := heldOutLosses(ctx, m, current, studies, lexicons)
	if err != nil {
		return Retraining{}, err
	}
	after, err := heldOutLosses(ctx, m, lesson, studies, lexicons)
	if err != nil {
		return Retraining{}, err
	}
	gains := make([]float64, len(before))
	r.Before, r.After = 0, 0
	for i := range gains {
		gains[i] = before[i] - after[i]
		r.Before += before[i] / float64(len(lesson))
		r.After += after[i] / float64(len(lesson))
	}
	gain, spread := stat.MeanStdDev(gains, nil)
	r.Kept = gain > significance*stat.StdErr(spread, float64(len(gains)))
	r.Reason = fmt.Sprintf("%s On %d words held out of its training a new one was not clearly better.", stays, r.Words)
	if r.Kept {
		r.Lesson = lesson
		r.Reason = fmt.Sprintf("Misread words: the new model is kept. On %d words held out of its training its error was %.0f%% lower.",
			r.Words, math.Ceil(100*(1-r.After/r.Before)))
	}
	return r, nil
}

func newLesson(studies []Volume) (lesson Lesson) {
	for _, s := range studies {
		main := s.Counts.language()
		for _, p := range s.Pages {
			for _, w := range p.marks(p.languageOr(main)) {
				lesson = append(lesson, lessonWord{
					Language: w.language, Read: w.lead + w.core + w.trail, Printed: w.printed, Wrong: w.wrong,
					Improved: w.improved, Builtin: w.builtin, Before: w.before, After: w.after, Fold: lineFold(w.line, retrainFolds),
				})
			}
		}
	}
	return lesson
}

// heldOutLosses returns each transcribed line's log loss, in an order that depends on the studies alone.
func heldOutLosses(ctx context.Context, shipped *Model, lesson Lesson, studies []Volume, lexicons *lexicon.Set) ([]float64, error) {
	var losses []float64
	for fold := range retrainFolds {
		model := shipped.Taught(lesson.without(fold))
		for _, s := range studies {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			var heldOut []Transcribed
			var corrections []Correction
			for _, p := range s.Pages {
				in, out := p.Partition(func(line string) bool { return lineFold(line, retrainFolds) == fold })
				heldOut, corrections = append(heldOut, in), append(corrections, out.Corrections()...)
			}
			book := model.NewBook(s.Counts, lexicons).With(corrections)
			for _, p := range heldOut {
				losses = append(losses, book.lineLosses(p)...)
			}
		}
	}
	return losses, nil
}

// lineLosses returns for each transcribed line the sum of -log P(what is true of a word).
func (b *Book) lineLosses(p Transcribed) (losses []float64) {
	marks := p.marks("")
	if len(marks) == 0 {
		return nil
	}
	e, index := b.gather(p.Input), map[string]int{}
	for _, mark := range marks {
		chance := chanceBy(e.language.model.wrong, e.word(mark.box).features())
		if !mark.wrong {
			chance = 1 - chance
		}
		if _, seen := index[mark.line]; !seen {
			index[mark.line], losses = len(losses), append(losses, 0)
		}
		losses[index[mark.line]] -= float64(logOf(chance))
	}
	return losses
}
