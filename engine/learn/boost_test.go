package learn

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAUCCountsPairsAndHalvesTies(t *testing.T) {
	// Of the four pairs, three are in order and one is tied.
	if got := AUC([]float64{0.1, 0.4, 0.4, 0.8}, []bool{false, false, true, true}); got != 3.5/4 {
		t.Errorf("got %v", got)
	}
}

func TestBoostingLearnsProbabilitiesAlsoFromWhatIsUnknown(t *testing.T) {
	chance := func(a, b float64) float64 {
		switch {
		case math.IsNaN(b):
			return 0.5
		case a > 0.5 && b > 0.5:
			return 0.9
		}
		return 0.1
	}
	random := rand.New(rand.NewPCG(1, 1))
	var x []float32
	var y []bool
	for i := range 6000 {
		a, b := random.Float64(), random.Float64()
		if i%4 == 0 {
			b = math.NaN()
		}
		x, y = append(x, float32(a), float32(b)), append(y, random.Float64() < chance(a, b))
	}
	f, err := Boost(t.Context(), x, y, BoostOptions{Trees: 60, Depth: 2, Rate: 0.15, Damping: 20, RowShare: 0.5, InputShare: 1})
	if err != nil || f.Validate() != nil {
		t.Fatal(err, f.Validate())
	}
	for _, in := range [][]float64{{0.8, 0.8}, {0.2, 0.8}, {0.8, 0.2}, {0.8, math.NaN()}} {
		if got, want := Logistic(f.Predict(in)), chance(in[0], in[1]); math.Abs(got-want) > 0.1 {
			t.Errorf("at %v the probability is %.2f, want %.2f", in, got, want)
		}
	}
}
