package learn

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
)

// An Activation is what a layer does to its weighted sums.
type Activation string

// The activations. Hidden layers take Tanh or ReLU. The last layer takes
// Softmax, and is then trained by cross-entropy, or Linear, by squared error.
const (
	Tanh    Activation = "tanh"
	ReLU    Activation = "relu"
	Softmax Activation = "softmax"
	Linear  Activation = "linear"
)

// An MLP is a multilayer perceptron. It computes in float32, at which gonum's
// matrix product is twice as fast and which loses nothing that matters here.
//
// Inputs are standardised by the first samples that it was fitted to. A NaN
// stands for the mean, and a value further than farthest standard deviations
// from it counts as that far, so that no input gives a wild answer.
type MLP struct {
	Mean, Scale []float32 // a standardised input is (x - Mean) × Scale; nil until fitted
	Layers      []Layer
}

// farthest is the limit of a standardised input, in standard deviations. It was set by eye.
const farthest = 6

// A Layer is one fully connected layer of an [MLP].
type Layer struct {
	Activation Activation
	Weights    []float32 // a row of input weights for each unit
	Bias       []float32 // one for each unit
}

func (l *Layer) units() int  { return len(l.Bias) }
func (l *Layer) inputs() int { return len(l.Weights) / len(l.Bias) }

// NewMLP returns an untrained network. The sizes are those of the input, of
// each hidden layer and of the output.
func NewMLP(hidden, output Activation, seed uint64, sizes ...int) *MLP {
	random := rand.New(rand.NewPCG(seed, 0))
	m := &MLP{Layers: make([]Layer, len(sizes)-1)}
	for i := range m.Layers {
		in, out := sizes[i], sizes[i+1]
		l := Layer{hidden, make([]float32, in*out), make([]float32, out)}
		limit := math.Sqrt(6 / float64(in+out)) // Glorot's
		for j := range l.Weights {
			l.Weights[j] = float32(limit * (2*random.Float64() - 1))
		}
		m.Layers[i] = l
	}
	m.Layers[len(m.Layers)-1].Activation = output
	return m
}

// Inputs is the length of a row of input.
func (m *MLP) Inputs() int { return m.Layers[0].inputs() }

// Outputs is the length of a row of output.
func (m *MLP) Outputs() int { return m.Layers[len(m.Layers)-1].units() }

// Validate reports what is wrong with a network that was read from a file.
func (m *MLP) Validate() error {
	if m == nil || len(m.Layers) == 0 {
		return errors.New("the network has no layers")
	}
	inputs := len(m.Mean)
	if inputs == 0 || len(m.Scale) != inputs || !finite32(m.Mean) || !finite32(m.Scale) {
		return errors.New("the network's input scales are missing or damaged")
	}
	for i, l := range m.Layers {
		allowed := []Activation{Tanh, ReLU}
		if i == len(m.Layers)-1 {
			allowed = []Activation{Softmax, Linear}
		}
		switch {
		case !slices.Contains(allowed, l.Activation):
			return fmt.Errorf("layer %d of the network cannot have the activation %q", i+1, l.Activation)
		case l.units() == 0 || len(l.Weights) != inputs*l.units():
			return fmt.Errorf("layer %d of the network has %d weights for %d inputs and %d units", i+1, len(l.Weights), inputs, l.units())
		case !finite32(l.Weights) || !finite32(l.Bias):
			return fmt.Errorf("layer %d of the network has a weight out of range", i+1)
		}
		inputs = l.units()
	}
	return nil
}

// finite32 reports whether the values are too small for their sums to overflow.
func finite32(values []float32) bool {
	return !slices.ContainsFunc(values, func(v float32) bool { return !(v > -1e9 && v < 1e9) })
}

// Predict returns the outputs for one row of input.
func (m *MLP) Predict(x []float64) []float64 {
	y := make([]float64, m.Outputs())
	for i, v := range m.PredictRows(appendAs32(nil, x)) {
		y[i] = float64(v)
	}
	return y
}

// PredictRows returns the outputs for many rows of input, laid end to end.
func (m *MLP) PredictRows(x []float32) []float32 {
	in, out := m.Inputs(), m.Outputs()
	rows := len(x) / in
	y := make([]float32, 0, rows*out)
	values := m.newValues(min(rows, chunk))
	for part := range slices.Chunk(x, chunk*in) {
		n := len(part) / in
		for r := range n {
			m.standardise(values[0][r*in:], part[r*in:(r+1)*in])
		}
		for i := range m.Layers {
			m.Layers[i].forward(values[i+1], values[i], n)
		}
		y = append(y, values[len(m.Layers)][:n*out]...)
	}
	return y
}

// chunk rows at a time stay in the processor's cache, and are too few for
// gonum to start goroutines: callers already run one page on each core.
const chunk = 32

// newValues makes room for the input and each layer's output.
func (m *MLP) newValues(rows int) [][]float32 {
	values := [][]float32{make([]float32, rows*m.Inputs())}
	for i := range m.Layers {
		values = append(values, make([]float32, rows*m.Layers[i].units()))
	}
	return values
}

func (m *MLP) standardise(dst, x []float32) {
	if m.Mean == nil {
		copy(dst, x)
		return
	}
	dst, mean, scale := dst[:len(x)], m.Mean[:len(x)], m.Scale[:len(x)]
	for i, v := range x {
		v = (v - mean[i]) * scale[i]
		if !(v*v <= farthest*farthest) {
			switch {
			case v > 0:
				v = farthest
			case v < 0:
				v = -farthest
			default:
				v = 0
			}
		}
		dst[i] = v
	}
}

func matrix32(data []float32, rows, cols int) blas32.General {
	return blas32.General{Rows: rows, Cols: cols, Stride: cols, Data: data[:rows*cols]}
}

func (l *Layer) forward(y, x []float32, rows int) {
	in, out := l.inputs(), l.units()
	y = y[:rows*out]
	for r := range rows {
		copy(y[r*out:], l.Bias)
	}
	blas32.Gemm(blas.NoTrans, blas.Trans, 1, matrix32(x, rows, in), matrix32(l.Weights, out, in), 1, matrix32(y, rows, out))
	switch l.Activation {
	case Tanh:
		for i, v := range y {
			y[i] = float32(math.Tanh(float64(v)))
		}
	case ReLU:
		for i, v := range y {
			// Clearing by the sign bit avoids a branch that goes either way at random.
			bits := math.Float32bits(v)
			y[i] = math.Float32frombits(bits &^ uint32(int32(bits)>>31))
		}
	case Softmax:
		for row := range slices.Chunk(y, out) {
			softmax(row)
		}
	}
}

func softmax(row []float32) {
	top := slices.Max(row)
	var sum float32
	for i, v := range row {
		// The floor keeps results, and gradients made of them, clear of slow subnormal numbers.
		row[i] = float32(math.Exp(float64(max(v-top, -25))))
		sum += row[i]
	}
	for i := range row {
		row[i] /= sum
	}
}

func appendAs32(dst []float32, x []float64) []float32 {
	for _, v := range x {
		dst = append(dst, float32(v))
	}
	return dst
}
