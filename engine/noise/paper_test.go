package noise

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// byConfidence are rules that go by confidence alone.
var byConfidence = thresholds{LowConfidence: 0.5, HighConfidence: 2, Aspect: 1000}

func TestNeighbourScoreAndFeatures(t *testing.T) {
	p := pageOf(
		box(100, 100, 40, 20, "word", 0.9),
		box(160, 150, 20, 20, "word", 0.8), // its middle is 30 and 40 from the lower right corner: 50
		box(84, 82, 20, 20, "word", 0.1),   // 6 and 8 from the upper left: 10
		box(600, 600, 20, 20, "word", 0.9),
	)
	// All are 20 high, so the range counts as 1 and the reach is 20 + 40.
	pp := newPaperPage(Measure(p, nil), byConfidence, reach{Alpha: 40, PerCorner: 21})
	pp.score(pp.first)
	want := []float64{(1.0 / 50) / (1.0/50 + 1.0/10), 0.9, 0.5, 800e-6, 0, 0.38, 0.11}
	names, _ := featureNames(Paper)
	for i, got := range flat(pp.rows[:1]) {
		near(t, names[i], got, want[i], 1e-6)
	}
	near(t, "the score of a box alone", pp.rows[3].Score, 0.5, 0)

	pp = newPaperPage(Measure(p, nil), byConfidence, reach{Alpha: 29, PerCorner: 21})
	pp.score(pp.first)
	near(t, "the score within 49", pp.rows[0].Score, 0, 0)
}

// plainNeighbours tries every box, and returns the neighbours' weights in order.
func plainNeighbours(boxes []page.Box, i int, within float64, perCorner int) (weights []float32) {
	r := boxes[i].Rect
	cx, cy := centreOf(r)
	corners := map[[2]int][]float64{}
	for j := range boxes {
		x, y := centreOf(boxes[j].Rect)
		corner := [2]int{r.Min.X, r.Min.Y}
		if x >= cx {
			corner[0] = r.Max.X
		}
		if y >= cy {
			corner[1] = r.Max.Y
		}
		if d := math.Hypot(x-float64(corner[0]), y-float64(corner[1])); j != i && d <= within {
			corners[corner] = append(corners[corner], d)
		}
	}
	for _, distances := range corners {
		slices.Sort(distances)
		for _, d := range distances[:min(len(distances), perCorner)] {
			weights = append(weights, float32(1/max(d, 1)))
		}
	}
	slices.Sort(weights)
	return weights
}

func TestBucketsMatchPlainSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var boxes []page.Box
	var all []int32
	for i := range 400 {
		boxes = append(boxes, box(random.IntN(1000)-100, random.IntN(1000)-100, 2+random.IntN(150), 2+random.IntN(40), "", 0))
		all = append(all, int32(i))
	}
	fast := newBuckets(boxes, all, 120.1)
	for i := range boxes {
		var got []float32
		for _, n := range fast.neighbours(int32(i), 3) {
			got = append(got, n.weight)
		}
		slices.Sort(got)
		if want := plainNeighbours(boxes, i, 120.1, 3); !slices.Equal(got, want) {
			t.Fatalf("box %d has the weights %v, want %v", i, got, want)
		}
	}
}

// follower is a model of the paper's that calls a box text if its score is over a limit.
func follower(limit float32) *Model {
	weights := make([]float32, 14)
	weights[7] = 20
	layer := learn.Layer{Activation: learn.Softmax, Weights: weights, Bias: []float32{0, -20 * limit}}
	return &Model{method: Paper, thresholds: byConfidence, reach: reach{PerCorner: 21}, second: &learn.MLP{
		Mean: make([]float32, 7), Scale: []float32{1, 0, 0, 0, 0, 0, 0}, Layers: []learn.Layer{layer},
	}}
}

// chain is a row of boxes, each of which has only the next on each side within reach.
func chain(confidences ...float64) *Measures {
	var boxes []page.Box
	for i, c := range confidences {
		boxes = append(boxes, box(100+22*i, 100, 20, 20, "ab", c))
	}
	return Measure(pageOf(boxes...), nil)
}

func spelt(verdicts []page.Verdict) (s string) {
	for _, v := range verdicts {
		s += v.Label.String()[:1]
	}
	return s
}

func TestRelabellingRunsUntilNothingChanges(t *testing.T) {
	// One text neighbour is enough, so text gains a box in each round: ttnnn, tttnn, ttttn, ttttt.
	p := follower(0.4).Predict(chain(0.9, 0.9, 0.1, 0.1, 0.1), nil)
	if got := spelt(p.Verdicts); got != "ttttt" || p.Rounds != 4 || !p.Settled {
		t.Errorf("got %s after %d rounds, settled %t", got, p.Rounds, p.Settled)
	}
	near(t, "p_text at a score of 1", p.Verdicts[2].PText, 1/(1+math.Exp(-12)), 1e-6)
}

func TestRelabellingIsCapped(t *testing.T) {
	// Each of the two takes the other's label, for ever.
	if p := follower(0.5).Predict(chain(0.9, 0.1), nil); p.Settled || p.Rounds != maxRounds {
		t.Errorf("%d rounds, settled %t", p.Rounds, p.Settled)
	}
}

func TestCuratorsLabelIsAFixedNeighbour(t *testing.T) {
	m := chain(0.9, 0.9, 0.1, 0.1, 0.1)
	p := follower(0.4).Predict(m, []page.Label{2: page.Noise})
	if got := spelt(p.Verdicts); got != "ttnnn" || p.Rounds != 1 {
		t.Errorf("text got past the label: %s after %d rounds", got, p.Rounds)
	}
	if v := p.Verdicts[2]; v.Source != page.Curator || v.PText < 0.5 || p.Verdicts[3].Source != page.Model {
		t.Errorf("the verdicts are %+v", p.Verdicts)
	}
	near(t, "the noise share", Share(p.Verdicts), 0.6, 1e-12)
	if page.Known(Share(nil)) {
		t.Error("a page without boxes has a noise share")
	}
}
