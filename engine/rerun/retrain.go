package rerun

import (
	"fmt"
	"math"

	"catchword/internal/stats"
)

// A Retraining is the outcome of [Retrain].
type Retraining struct {
	Gain   *Gain  // the one to use from now on; it may be nil
	Kept   bool   // it is newly learned
	Reason string // what was decided and why, in sentences for the curator
}

// significance is the level of the test that a new model must pass. It is
// stricter than the usual 5%, since [LearnGain] takes the best of ten settings
// on the same examples.
const significance = 0.01

// fewestToKeep is the examples that a model needs. With 13, it made the gains of whole books worse.
const fewestToKeep = 20

// Retrain learns the gain from the examples. It keeps the result only if, on
// each example left out, it misses less than expecting no gain does, and no more
// than the current model on the examples that are new to that. current must be
// for the same two runs, or nil.
func Retrain(current *Gain, examples []GainExample) Retraining {
	examples = usableExamples(examples)
	g := LearnGain(examples)
	if len(examples) < fewestToKeep {
		const tooFew = "It takes transcribed lines in %d blocks that both runs have read, and there are %d."
		return Retraining{Gain: current, Reason: fmt.Sprintf(tooFew, fewestToKeep, len(examples))}
	}
	learned := current.learned()
	var againstNone, againstCurrent stats.Comparison
	for i, e := range examples {
		miss, weight := math.Abs(g.HeldOut[i]-e.Gain), float64(e.Transcribed)
		againstNone.Add(math.Abs(e.Gain), miss, weight)
		if current != nil && !learned[[2]float64{e.Gain, weight}] {
			againstCurrent.Add(math.Abs(current.Block(e.Block)-e.Gain), miss, weight)
		}
	}
	figures := func(c *stats.Comparison, other string) string {
		before, after := c.Means()
		return fmt.Sprintf("On %d blocks, each held out in turn, a new estimate misses by %.1f points and %s by %.1f",
			c.Cases(), 100*after, other, 100*before)
	}
	if !againstNone.ShowsGain(significance) {
		return Retraining{Gain: current, Reason: figures(&againstNone, "expecting no gain") + ", which does not show it to be better."}
	}
	if before, after := againstCurrent.Means(); after > before {
		return Retraining{Gain: current, Reason: figures(&againstCurrent, "the present one") + "."}
	}
	return Retraining{Gain: g, Kept: true, Reason: figures(&againstNone, "expecting no gain") + "."}
}

// learned is the set of g's examples, each known by its gain and its weight.
func (g *Gain) learned() map[[2]float64]bool {
	if g == nil {
		return nil
	}
	set := map[[2]float64]bool{}
	for i, gain := range g.Neighbours.Y {
		set[[2]float64{gain, g.Neighbours.Weights[i]}] = true
	}
	return set
}
