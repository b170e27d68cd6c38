package learn

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// hillRows samples a smooth function of two inputs, beside a third that is
// irrelevant. A tenth of the first input is unknown, and then the target is 3.
func hillRows(n int, seed uint64) (x [][]float64, y []float64) {
	r := rand.New(rand.NewPCG(seed, 0))
	for range n {
		row := []float64{r.Float64(), r.Float64(), r.Float64()}
		target := 2*row[0] + math.Sin(3*row[1])
		if r.IntN(10) == 0 {
			row[0], target = math.NaN(), 3
		}
		x, y = append(x, row), append(y, target+0.05*r.NormFloat64())
	}
	return x, y
}

func hillForest(t *testing.T, o ForestOptions) *Forest {
	t.Helper()
	x, y := hillRows(500, 1)
	f, err := TrainForest(t.Context(), x, y, nil, o)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestForestLearnsAFunctionWithUnknownInputs(t *testing.T) {
	for name, o := range map[string]ForestOptions{
		"averaged": {},
		"boosted":  {Trees: 200, Depth: 3, Rate: 0.1, RowShare: 0.7, Huber: 0.5},
	} {
		f := hillForest(t, o)
		x, y := hillRows(500, 2)
		var squares float64
		for i := range x {
			squares += math.Pow(f.Predict(x[i])-y[i], 2)
		}
		if rmse := math.Sqrt(squares / 500); rmse > 0.1 {
			t.Errorf("%s: RMSE %.3f, where the noise is 0.05 and the spread 0.7", name, rmse)
		}
	}
}

func TestForestKeepsADirection(t *testing.T) {
	f := hillForest(t, ForestOptions{Depth: 4, Rate: 0.1, Monotone: []int8{0, 1, -1}})
	for v := 0.0; v < 1; v += 0.01 {
		at := f.Predict([]float64{0.5, v, v})
		if f.Predict([]float64{0.5, v + 0.01, v}) < at || f.Predict([]float64{0.5, v, v + 0.01}) > at {
			t.Fatalf("the estimate turns at %.2f", v)
		}
	}
}

func TestForestWeighsRows(t *testing.T) {
	f, err := TrainForest(t.Context(), [][]float64{{1}, {1}, {1}}, []float64{0, 1, 9}, []float64{1, 3, 0}, ForestOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := f.Predict([]float64{1}); math.Abs(got-0.75) > 1e-6 {
		t.Errorf("got %v, want 0.75", got)
	}
}

func TestForestIsRepeatableAndSurvivesJSON(t *testing.T) {
	data, err := json.Marshal(hillForest(t, ForestOptions{Trees: 5, Seed: 7}))
	if err != nil {
		t.Fatal(err)
	}
	var back Forest
	if err := errors.Join(json.Unmarshal(data, &back), back.Validate()); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(&back, hillForest(t, ForestOptions{Trees: 5, Seed: 7})) {
		t.Error("the forest changed")
	}
}

func TestDamagedForestIsRefusedOrHarmless(t *testing.T) {
	data, _ := json.Marshal(hillForest(t, ForestOptions{Trees: 2, Depth: 3}))
	refused := 0
	for i := range data {
		damaged := append([]byte(nil), data...)
		damaged[i] = 'z'
		var f Forest
		if json.Unmarshal(damaged, &f) != nil || f.Validate() != nil {
			refused++
		} else if v := f.Predict(make([]float64, f.Inputs())); math.IsNaN(v) {
			t.Errorf("damage at %d gives NaN", i)
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}

func TestForestRefusesBadRowsAndStops(t *testing.T) {
	for name, y := range map[string][]float64{"short": {1}, "unknown": {1, math.NaN()}} {
		if _, err := TrainForest(t.Context(), [][]float64{{1}, {2}}, y, nil, ForestOptions{}); err == nil {
			t.Errorf("%s targets were taken", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := TrainForest(ctx, [][]float64{{1}}, []float64{1}, nil, ForestOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
