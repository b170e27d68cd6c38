package rerun

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// A GainExample is a block that two runs have read.
type GainExample struct {
	Block               // as the first run has it
	Gain        float64 // the second run's accuracy minus the first's
	Transcribed int     // the characters on which Gain was measured; 0 for all
}

// A Gain predicts how much a rerun adds to a block's accuracy, by the mean over
// the nearest examples weighted by their length (section 3).
type Gain struct {
	Features   []string
	Neighbours *learn.KNN
	// HeldOut is each example's gain as the others predict it.
	HeldOut []float64
}

const (
	fewestExamples = 8    // so that one left out still has 7 neighbours
	mostExamples   = 5000 // bounds the time of a prediction, and the model's size
)

// The paper's features and its 31 neighbours come first, and so win a tie. The
// others serve the few dozen blocks that a curator has transcribed lines in.
var (
	neighbourCounts = []int{31, 15, 7, 3, 63}
	gainFeatures    = [][]string{paperFeatures, {"dictionary", "garbage", "punctuation", "length", "year"}}
)

// LearnGain returns nil if there are too few examples. It takes the features
// and the number of neighbours that miss least.
func LearnGain(examples []GainExample) *Gain {
	kept := usableExamples(examples)
	if len(kept) < fewestExamples {
		return nil
	}
	var trials []*Gain
	for _, names := range gainFeatures {
		trials = append(trials, tryNeighbourCounts(kept, names)...)
	}
	return slices.MinFunc(trials, func(a, b *Gain) int { return cmp.Compare(a.Miss(), b.Miss()) })
}

// usableExamples returns those that have a gain and a length, evenly thinned to mostExamples.
func usableExamples(examples []GainExample) []GainExample {
	var kept []GainExample
	n := min(len(examples), mostExamples)
	for i := range n {
		e := examples[i*len(examples)/n]
		e.Transcribed = cmp.Or(e.Transcribed, e.Chars)
		if e.Transcribed > 0 && page.Known(e.Gain) {
			kept = append(kept, e)
		}
	}
	return kept
}

func tryNeighbourCounts(examples []GainExample, names []string) []*Gain {
	var rows [][]float64
	var gains, weights []float64
	for _, e := range examples {
		rows, gains, weights = append(rows, e.row(names)), append(gains, e.Gain), append(weights, float64(e.Transcribed))
	}
	knn := learn.NewKNN(slices.Max(neighbourCounts), rows, gains, weights)
	trials := make([]*Gain, len(neighbourCounts))
	for t, k := range neighbourCounts {
		withK := *knn
		withK.K = k
		trials[t] = &Gain{slices.Clone(names), &withK, make([]float64, len(rows))}
	}
	for i := range rows {
		nearest := knn.NearestOthers(i)
		for _, g := range trials {
			g.HeldOut[i] = knn.Mean(nearest[:min(g.Neighbours.K, len(nearest))])
		}
	}
	return trials
}

// Validate reports what is wrong with a model that was read from a file.
func (g *Gain) Validate() error {
	if err := g.Neighbours.Validate(); err != nil {
		return err
	}
	if len(g.HeldOut) != len(g.Neighbours.Y) {
		return errors.New("the gain model's tables differ in size")
	}
	return checkFeatures(g.Features, len(g.Neighbours.Low))
}

// Block is the gain expected for a block. It is NaN if g is nil.
func (g *Gain) Block(b Block) float64 {
	if g == nil {
		return page.Unknown()
	}
	return g.Neighbours.Predict(b.row(g.Features))
}

// Page is the gain expected for a page: that of its blocks, weighted by their
// length. It is NaN for a page without blocks, of which the text tells nothing.
func (g *Gain) Page(blocks []Block) float64 { return pageMean(blocks, g.Block) }

// Miss is the paper's MWAE: the absolute error on each example when it is left
// out, weighted by its length.
func (g *Gain) Miss() float64 {
	return g.mean(func(predicted, actual float64) float64 { return math.Abs(predicted - actual) })
}

// Ratios are those of section 3.2.2, as shares of all the examples' characters.
// A candidate is a block whose predicted gain is at least the cut-off.
type Ratios struct {
	Harmed     float64 // candidates that the rerun made worse
	Missed     float64 // other blocks that it would have made better
	Candidates float64
	Gained     float64 // the rise in accuracy, over all blocks, from rerunning the candidates
}

// Ratios tells how a cut-off would have done on the examples, each predicted
// from the others.
func (g *Gain) Ratios(cutoff float64) Ratios {
	share := func(test func(candidate bool, gain float64) bool) float64 {
		return g.mean(func(predicted, actual float64) float64 { return float64(count(test(predicted >= cutoff, actual))) })
	}
	return Ratios{
		Harmed:     share(func(candidate bool, gain float64) bool { return candidate && gain < 0 }),
		Missed:     share(func(candidate bool, gain float64) bool { return !candidate && gain > 0 }),
		Candidates: share(func(candidate bool, _ float64) bool { return candidate }),
		Gained:     g.mean(func(predicted, actual float64) float64 { return actual * float64(count(predicted >= cutoff)) }),
	}
}

func (g *Gain) mean(f func(predicted, actual float64) float64) float64 {
	if g == nil {
		return page.Unknown()
	}
	var sum, weight float64
	for i, w := range g.Neighbours.Weights {
		sum, weight = sum+w*f(g.HeldOut[i], g.Neighbours.Y[i]), weight+w
	}
	return sum / weight
}
