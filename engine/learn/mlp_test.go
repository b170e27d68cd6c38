package learn

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// plainForward is the textbook forward pass in float64. If mask is not nil,
// it gives the dropout factor of each hidden unit.
func plainForward(m *MLP, row []float32, mask func(layer, unit int) float64) []float64 {
	var x []float64
	for _, v := range row {
		x = append(x, float64(v))
	}
	for i, l := range m.Layers {
		y := make([]float64, len(l.Bias))
		var sum float64
		for u := range y {
			y[u] = float64(l.Bias[u])
			for j, v := range x {
				y[u] += v * float64(l.Weights[u*len(x)+j])
			}
			switch l.Activation {
			case Tanh:
				y[u] = math.Tanh(y[u])
			case ReLU:
				y[u] = max(y[u], 0)
			case Softmax:
				y[u] = math.Exp(y[u])
				sum += y[u]
			}
			if mask != nil && i < len(m.Layers)-1 {
				y[u] *= mask(i, u)
			}
		}
		if l.Activation == Softmax {
			for u := range y {
				y[u] /= sum
			}
		}
		x = y
	}
	return x
}

// quadrants has two classes that no straight line parts.
func quadrants(n int, seed uint64) *Samples {
	random := rand.New(rand.NewPCG(seed, 0))
	s := &Samples{}
	for range n {
		a, b := random.NormFloat64(), random.NormFloat64()
		y := []float64{1, 0}
		if a*b > 0 {
			y = []float64{0, 1}
		}
		s.Add([]float64{a, b, random.NormFloat64()}, y, 0.5+random.Float64())
	}
	return s
}

func TestMLPMatchesPlainForward(t *testing.T) {
	s := quadrants(3*chunk+5, 1)
	for _, m := range []*MLP{NewMLP(Tanh, Softmax, 1, 3, 8, 2), NewMLP(ReLU, Linear, 2, 3, 9, 5, 2)} {
		got := m.PredictRows(s.X)
		for r := range s.Weights {
			for j, want := range plainForward(m, s.X[3*r:3*r+3], nil) {
				if math.Abs(float64(got[2*r+j])-want) > 1e-5 {
					t.Fatalf("row %d output %d is %v, want %v", r, j, got[2*r+j], want)
				}
			}
		}
	}
}

func TestMLPGradient(t *testing.T) {
	s, batch := quadrants(6, 2), []int{0, 1, 2, 3, 4, 5}
	for _, c := range []struct {
		hidden, output Activation
		dropout        float64
	}{{Tanh, Softmax, 0}, {ReLU, Softmax, 0}, {Tanh, Linear, 0.3}, {ReLU, Linear, 0.3}} {
		m := NewMLP(c.hidden, c.output, 3, 3, 7, 5, 2)
		m.Layers[1].Bias[0] = 0.1
		d := newDescent(m, Schedule{Batch: len(batch), Dropout: c.dropout})
		d.differentiate(s, batch)
		loss := func() (sum float64) {
			for _, r := range batch {
				mask := func(layer, unit int) float64 {
					if d.values[layer+1][r*m.Layers[layer].units()+unit] == 0 {
						return 0
					}
					return 1 / (1 - c.dropout)
				}
				for j, y := range plainForward(m, s.X[3*r:3*r+3], mask) {
					want := float64(s.Y[2*r+j])
					e := (y - want) * (y - want) / 2
					if c.output == Softmax {
						e = -want * math.Log(y)
					}
					sum += e * float64(s.Weights[r]) / float64(len(batch))
				}
			}
			return sum
		}
		check := func(layer int, weights, gradient []float32) {
			for i, w := range weights {
				up, down := w+1e-4, w-1e-4
				weights[i] = up
				above := loss()
				weights[i] = down
				want := (above - loss()) / float64(up-down)
				weights[i] = w
				if math.Abs(float64(gradient[i])-want) > 1e-5 {
					t.Errorf("%v: layer %d, parameter %d: gradient %v, finite difference %v", c, layer, i, gradient[i], want)
				}
			}
		}
		for i, l := range m.Layers {
			check(i, l.Weights, d.gradient[i].Weights)
			check(i, l.Bias, d.gradient[i].Bias)
		}
	}
}

func TestMLPLearnsAndRoundTrips(t *testing.T) {
	start, plan := NewMLP(Tanh, Softmax, 1, 3, 8, 2), Schedule{Epochs: 40, Rate: 0.02, Dropout: 0.02}
	m, err := start.Fit(t.Context(), quadrants(1000, 3), plan)
	if err != nil {
		t.Fatal(err)
	}
	var c Confusion
	unseen := quadrants(1000, 4)
	for i, p := range m.PredictRows(unseen.X) {
		c.Add(p > 0.5, unseen.Y[i] == 1)
	}
	if c.Accuracy() < 0.95 {
		t.Errorf("accuracy on unseen rows is %v", c.Accuracy())
	}
	again, _ := start.Fit(t.Context(), quadrants(1000, 3), plan)
	data, _ := json.Marshal(again)
	var read MLP
	if err := errors.Join(json.Unmarshal(data, &read), read.Validate()); err != nil || !reflect.DeepEqual(&read, m) {
		t.Errorf("trained again, written and read, the network differs (%v)", err)
	}
	got, want := m.Predict([]float64{1, math.NaN(), math.Inf(1)}), m.Predict([]float64{1, float64(m.Mean[1]), 100})
	if !slices.Equal(got, want) {
		t.Errorf("unknown and infinite inputs give %v, want %v", got, want)
	}
}

func TestMLPChancesLeaveNoBias(t *testing.T) {
	s := &Samples{}
	for i := range 2000 {
		y, chance := []float64{0, 1}, float32(0.1)
		if i%10 == 0 {
			y, chance = []float64{1, 0}, 1
		}
		s.Add([]float64{0}, y, 1)
		s.Chances = append(s.Chances, chance)
	}
	m, err := NewMLP(ReLU, Softmax, 1, 1, 2).Fit(t.Context(), s, Schedule{Epochs: 100, Rate: 0.03})
	if err != nil {
		t.Fatal(err)
	}
	if p := m.Predict([]float64{0})[0]; math.Abs(p-0.1) > 0.015 {
		t.Errorf("the rare class gets %v, want 0.1", p)
	}
}

func TestMLPRefuses(t *testing.T) {
	start := NewMLP(ReLU, Softmax, 1, 3, 4, 2)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := start.Fit(cancelled, quadrants(9, 1), Schedule{Epochs: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	for _, s := range []*Samples{{}, {X: []float32{1}, Y: []float32{1, 0}, Weights: []float32{1}}} {
		if _, err := start.Fit(t.Context(), s, Schedule{Epochs: 1}); err == nil {
			t.Errorf("fitted to %v", s)
		}
	}
	for i, damage := range []func(*MLP){
		func(m *MLP) { m.Layers = nil },
		func(m *MLP) { m.Scale = m.Scale[1:] },
		func(m *MLP) { m.Layers[0].Bias = nil },
		func(m *MLP) { m.Layers[1].Weights = m.Layers[1].Weights[2:] },
		func(m *MLP) { m.Layers[1].Activation = Tanh },
		func(m *MLP) { m.Layers[0].Weights[0] = 1e30 },
	} {
		m, _ := start.Fit(t.Context(), quadrants(9, 1), Schedule{Epochs: 1})
		damage(m)
		if m.Validate() == nil {
			t.Errorf("damage %d goes unnoticed", i)
		}
	}
}
