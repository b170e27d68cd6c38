package learn

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
)

// Samples are what an [MLP] is fitted to.
type Samples struct {
	// X and Y are rows laid end to end. For a softmax, a row of Y holds the
	// probability of each class.
	X, Y    []float32
	Weights []float32 // one for each row
	// Chances, unless nil, gives each row's chance of being seen in an epoch.
	// Its weight is divided by it, so easy rows can be skipped without bias.
	Chances []float32
}

// Add appends one row.
func (s *Samples) Add(x, y []float64, weight float64) {
	s.X, s.Y = appendAs32(s.X, x), appendAs32(s.Y, y)
	s.Weights = append(s.Weights, float32(weight))
}

// A Schedule says how an [MLP] is fitted: by Adam, in batches, at a rate that
// falls to zero along a cosine.
type Schedule struct {
	Epochs       int
	Batch        int     // rows in a step; 0 means 64
	Rate         float64 // at the start; 0 means 0.003
	Decay        float64 // each step pulls weights towards zero by Decay × rate
	Dropout      float64 // the share of hidden units left out for each row
	InputDropout float64 // the same for inputs
	Seed         uint64
}

// Fit returns a network that starts from m and is fitted to the samples.
func (m *MLP) Fit(ctx context.Context, s *Samples, plan Schedule) (*MLP, error) {
	rows := len(s.Weights)
	if rows == 0 {
		return nil, errors.New("there are no samples to learn from")
	}
	if len(s.X) != rows*m.Inputs() || len(s.Y) != rows*m.Outputs() || s.Chances != nil && len(s.Chances) != rows {
		return nil, errors.New("the samples do not have the network's shape")
	}
	plan.Batch, plan.Rate = cmp.Or(plan.Batch, 64), cmp.Or(plan.Rate, 0.003)
	fitted := &MLP{Mean: m.Mean, Scale: m.Scale, Layers: slices.Clone(m.Layers)}
	for i := range fitted.Layers {
		l := &fitted.Layers[i]
		l.Weights, l.Bias = slices.Clone(l.Weights), slices.Clone(l.Bias)
	}
	if fitted.Mean == nil {
		fitted.Mean, fitted.Scale = columnScales(s.X, m.Inputs())
	}
	d := newDescent(fitted, plan)
	var order []int
	for epoch := range plan.Epochs {
		order = order[:0]
		for r := range rows {
			if s.Chances == nil || d.random.Float32() < s.Chances[r] {
				order = append(order, r)
			}
		}
		d.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for at := 0; at < len(order); at += plan.Batch {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			done := (float64(epoch) + float64(at)/float64(len(order))) / float64(plan.Epochs)
			d.differentiate(s, order[at:min(at+plan.Batch, len(order))])
			d.step(plan.Rate * (1 + math.Cos(math.Pi*done)) / 2)
		}
	}
	if err := fitted.Validate(); err != nil {
		return nil, errors.Join(errors.New("training diverged"), err)
	}
	return fitted, nil
}

// columnScales gives each column's mean and the inverse of its standard
// deviation, over its finite values. A constant column gets the scale 0.
func columnScales(x []float32, columns int) (mean, scale []float32) {
	n, centre, squares := make([]float64, columns), make([]float64, columns), make([]float64, columns)
	for row := range slices.Chunk(x, columns) {
		for c, v := range row {
			if v := float64(v); !math.IsNaN(v) && !math.IsInf(v, 0) { // Welford's update
				n[c]++
				d := v - centre[c]
				centre[c] += d / n[c]
				squares[c] += d * (v - centre[c])
			}
		}
	}
	scale = make([]float32, columns)
	for c := range scale {
		if sd := math.Sqrt(squares[c] / n[c]); sd > 1e-8 {
			scale[c] = float32(1 / sd)
		}
	}
	return appendAs32(nil, centre), scale
}

// A descent is the working state of one call of Fit.
type descent struct {
	net                      *MLP
	plan                     Schedule
	random                   *rand.Rand
	values, deltas           [][]float32 // for the input and each layer
	gradient, first, squared []Layer     // the last two are Adam's moments
	steps                    float64
}

func newDescent(m *MLP, plan Schedule) *descent {
	zeros := func() []Layer {
		layers := make([]Layer, len(m.Layers))
		for i, l := range m.Layers {
			layers[i] = Layer{Weights: make([]float32, len(l.Weights)), Bias: make([]float32, len(l.Bias))}
		}
		return layers
	}
	return &descent{
		net: m, plan: plan, random: rand.New(rand.NewPCG(plan.Seed, 1)),
		values: m.newValues(plan.Batch), deltas: m.newValues(plan.Batch),
		gradient: zeros(), first: zeros(), squared: zeros(),
	}
}

// differentiate sets the gradient of the weighted loss of the batch's rows.
func (d *descent) differentiate(s *Samples, batch []int) {
	m, n := d.net, len(batch)
	in, out, last := m.Inputs(), m.Outputs(), len(m.Layers)
	for i, r := range batch {
		m.standardise(d.values[0][i*in:], s.X[r*in:(r+1)*in])
	}
	d.drop(d.values[0][:n*in], d.plan.InputDropout)
	for i := range m.Layers {
		m.Layers[i].forward(d.values[i+1], d.values[i], n)
		if i+1 < last {
			d.drop(d.values[i+1][:n*m.Layers[i].units()], d.plan.Dropout)
		}
	}
	// Cross-entropy after a softmax and half the squared error after a linear
	// layer have the same derivative.
	for i, r := range batch {
		w := s.Weights[r] / float32(d.plan.Batch)
		if s.Chances != nil {
			w /= s.Chances[r]
		}
		for j := range out {
			d.deltas[last][i*out+j] = w * (d.values[last][i*out+j] - s.Y[r*out+j])
		}
	}
	for i := last - 1; i >= 0; i-- {
		d.backward(i, n)
	}
}

// backward turns layer i's deltas into its gradient and the deltas of the layer before.
func (d *descent) backward(i, rows int) {
	l, g := &d.net.Layers[i], &d.gradient[i]
	in, out := l.inputs(), l.units()
	delta := matrix32(d.deltas[i+1], rows, out)
	blas32.Gemm(blas.Trans, blas.NoTrans, 1, delta, matrix32(d.values[i], rows, in), 0, matrix32(g.Weights, out, in))
	clear(g.Bias)
	for row := range slices.Chunk(delta.Data, out) {
		for j, v := range row {
			g.Bias[j] += v
		}
	}
	if i == 0 {
		return
	}
	before := matrix32(d.deltas[i], rows, in)
	blas32.Gemm(blas.NoTrans, blas.NoTrans, 1, delta, matrix32(l.Weights, out, in), 0, before)
	kept := float32(1 - d.plan.Dropout)
	values := d.values[i][:rows*in]
	for j, v := range values {
		slope := 1 / kept
		if v == 0 { // dropped, or a ReLU that is off
			slope = 0
		}
		before.Data[j] *= slope
	}
	if d.net.Layers[i-1].Activation == Tanh {
		for j, v := range values {
			before.Data[j] *= 1 - v*kept*v*kept
		}
	}
}

// drop zeroes a random share of the values, and scales up the rest to keep their mean.
func (d *descent) drop(values []float32, share float64) {
	if share <= 0 {
		return
	}
	factors := [2]float32{float32(1 / (1 - share)), 0}
	limit := uint32(share * (1 << 16))
	var bits uint64
	for i := range values {
		if i%4 == 0 {
			bits = d.random.Uint64()
		}
		values[i] *= factors[(uint32(uint16(bits))-limit)>>31]
		bits >>= 16
	}
}

// step moves the weights by Adam's rule, with the decay kept apart (AdamW).
func (d *descent) step(rate float64) {
	const beta1, beta2, epsilon = 0.9, 0.999, 1e-8
	d.steps++
	size := float32(rate * math.Sqrt(1-math.Pow(beta2, d.steps)) / (1 - math.Pow(beta1, d.steps)))
	move := func(w, g, first, squared []float32, shrink float32) {
		for i, g := range g {
			g += 1e-15 // keeps the moments of a dead unit clear of slow subnormal numbers
			first[i] = beta1*first[i] + (1-beta1)*g
			squared[i] = beta2*squared[i] + (1-beta2)*g*g
			w[i] = w[i]*shrink - size*first[i]/(float32(math.Sqrt(float64(squared[i])))+epsilon)
		}
	}
	for i, l := range d.net.Layers {
		move(l.Weights, d.gradient[i].Weights, d.first[i].Weights, d.squared[i].Weights, float32(1-rate*d.plan.Decay))
		move(l.Bias, d.gradient[i].Bias, d.first[i].Bias, d.squared[i].Bias, 1)
	}
}
