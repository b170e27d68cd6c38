package noise

import (
	"context"
	"fmt"
	"math"
	"slices"

	"catchword/engine/page"
)

// A Retraining is the outcome of [Retrain].
type Retraining struct {
	// Model is the one to use from now on. Unless Kept, it is the current model,
	// or the shipped one if the current one could not stay.
	Model *Model
	// Kept reports whether the labels showed a newly trained model to be better.
	Kept bool
	// Reason says what was decided and why, in sentences for the curator.
	Reason string
	// Judgement compares the current model with the newly trained one, kept or
	// not. Where none was worth training, After is of Model.
	Judgement
}

// A new model is kept if, on boxes that were held out of its training,
//
//	fixed - broken >= max(leastGain, significance * sqrt(fixed + broken))
//
// The second term is a one-sided sign test at 5%. The least gains were set on
// the first of the corpus's three folds. Lines held out of a page flatter a
// model more than whole pages do, so they must show more.
const (
	leastGainByPages = 3
	leastGainByLines = 6
	significance     = 1.645
)

// Retrain adapts the shipped model to the examples' labels, and keeps the result
// only if labels held out of its training show it to be better than the current
// model. Examples without labels are searched for repeats of corrected lines,
// such as a stamp, so that labelling one of them is enough.
//
// Labels derived from transcriptions are used only on pages where some of them
// are noise, which shows that the page was transcribed in full. A single line's
// transcription also calls the specks inside its rectangle text, and a model that
// learns from that finds less noise, while those same labels call it better.
func Retrain(ctx context.Context, shipped, current *Model, examples []Example, progress func(done, total int)) (Retraining, error) {
	step := steps(progress, 3)
	trusted, untrusted := splitByTrust(examples)
	r := Retraining{Model: current}
	outcome := "Text and noise: the model stays as it was."
	if current.method != shipped.method || current.hasSeenAny(untrusted) {
		r.Model, outcome = shipped, "Text and noise: the shipped model is used."
	}
	taught, given := withRepeats(shipped, trusted)
	h, err := newHoldOut(ctx, shipped, taught)
	if err != nil {
		return Retraining{}, err
	}
	before, err := h.answersOf(ctx, r.Model)
	if err != nil {
		return Retraining{}, err
	}
	step()

	least := leastGainByPages
	if h.byLines() {
		least = leastGainByLines
	}
	c := before.against(taught)
	mistakes, after := c.FP+c.FN, before
	if mistakes >= least {
		after, err = h.answers(ctx, everywhere)
		if err != nil {
			return Retraining{}, err
		}
	}
	step()

	change := compareAnswers(taught, before, after)
	if r.Model != current {
		before = current.answers(taught)
	}
	r.Judgement, r.Kept = newJudgement(given, before, after), change.showsGain(least)
	switch {
	case r.Kept:
		r.Model, err = h.set.teach(ctx, everywhere)
		if err != nil {
			return Retraining{}, err
		}
		r.Model.seen = shipped.seenWith(taught)
		r.Reason = fmt.Sprintf("Text and noise: the new model is kept. On boxes held out of its training it %s.", change)
	case len(given) == 0 && len(untrusted) > 0:
		r.Reason = outcome + " Labels that come from single transcribed lines cannot show what is noise."
	case len(given) == 0:
		r.Reason = outcome + " There are no labels to learn from."
	case mistakes < least:
		r.Reason = fmt.Sprintf("%s It gets %d of %s wrong, too few to show that another is better. %s",
			outcome, mistakes, boxCount(c.Total(), "labelled "), labelsStillWin)
	default:
		r.Reason = fmt.Sprintf("%s On boxes held out of its training a new one %s, which does not show it to be better. %s",
			outcome, change, labelsStillWin)
	}
	step()
	return r, nil
}

const labelsStillWin = "Labels still win on their own boxes."

// splitByTrust returns all the examples with the labels that training may use,
// and those that have other labels with those others.
func splitByTrust(examples []Example) (trusted, untrusted []Example) {
	for _, e := range examples {
		own, derived := slices.Clone(e.Labels), make([]page.Label, len(e.Labels))
		for i, source := range e.Sources[:min(len(e.Sources), len(e.Labels))] {
			if source == page.Derived {
				own[i], derived[i] = page.Unlabelled, e.Labels[i]
			}
		}
		if slices.Contains(derived, page.Text) && !slices.Contains(derived, page.Noise) {
			untrusted = append(untrusted, Example{Measures: e.Measures, Labels: derived})
			e.Labels = own
		}
		trusted = append(trusted, e)
	}
	return trusted, untrusted
}

// A change counts the boxes on which two models differ.
type change struct {
	fixed, broken int // by their labels
	unchecked     int // unlabelled ones that leave a class of which there are too few labels
}

// compareAnswers counts what changed from before to after. Labels that are nearly
// all of one class can only confirm a move towards it. The unlabelled boxes of
// their pages then stand for the other class, since the curator left them alone.
func compareAnswers(examples []Example, before, after answers) (c change) {
	var labels [page.Noise + 1]int
	labels[page.Text], labels[page.Noise] = countLabels(examples)
	for k, e := range examples {
		for i, was := range before[k] {
			switch label, is := labelAt(e.Labels, i), after[k][i]; {
			case is == was:
			case is == label:
				c.fixed++
			case was == label:
				c.broken++
			case labels[was] < fewestOfAClass:
				c.unchecked++
			}
		}
	}
	return c
}

func (c change) showsGain(least int) bool {
	against := c.broken + c.unchecked
	gain := c.fixed - against
	return gain >= least && float64(gain) >= significance*math.Sqrt(float64(c.fixed+against))
}

// String reads as in "it put 4 boxes right and 1 wrong".
func (c change) String() string {
	s := fmt.Sprintf("put %s right and %d wrong", boxCount(c.fixed, ""), c.broken)
	if c.unchecked > 0 {
		s += fmt.Sprintf(", and changed %d that no label can check", c.unchecked)
	}
	return s
}

func boxCount(n int, adjective string) string {
	if n == 1 {
		return "1 " + adjective + "box"
	}
	return fmt.Sprintf("%d %sboxes", n, adjective)
}
