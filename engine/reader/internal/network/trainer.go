package network

import (
	"math"
	"slices"

	"catchword/internal/matmul"
)

// An Example is a line with the outputs that spell its text.
type Example struct {
	Line
	Target []int
}

// A gradient is that of the loss by each weight.
type gradient struct {
	weights, sums []float32
	memory        *arena
	scratch       matmul.Packed
	transposes    map[*matmul.Packed]*transpose
}

// A transpose is a band of a layer's matrix, packed for the way back.
type transpose struct {
	matmul.Packed
	fresh bool
}

func (g *gradient) transposed(d *dense, band int) *matmul.Packed {
	t := g.transposes[&d.packed[band]]
	if t == nil {
		t = new(transpose)
		g.transposes[&d.packed[band]] = t
	}
	if !t.fresh {
		t.Pack(d.band(g.weights, band).T())
		t.fresh = true
	}
	return &t.Packed
}

// through takes dY back through y = x·matrix. It leaves dY packed in the scratch.
func (g *gradient) through(d *dense, band int, x, dY, dX matmul.Matrix) {
	matmul.MulAdd(d.band(g.sums, band), x.T(), g.scratch.Pack(dY))
	matmul.MulAdd(dX, dY, g.transposed(d, band))
}

func (g *gradient) addBias(d *dense, dY matmul.Matrix) {
	for i := range dY.Rows {
		add(d.bias(g.sums), dY.Row(i))
	}
}

// pullBack draws the weights towards their start, in units of the rate. Without it, tuning
// on a book's Latin lines makes the network forget some of its Greek.
const pullBack = 8

// A Trainer changes a network by Adam's rule (Kingma and Ba, 2015).
type Trainer struct {
	network       *Network
	gradient      gradient
	mean, squares []float32
	start         []float32 // the weights as they were
	scales        []float64 // by layer, the root mean square of its matrix
	steps         int
}

// NewTrainer returns a trainer that changes n.
func NewTrainer(n *Network) *Trainer {
	size := len(n.Weights)
	t := &Trainer{network: n, start: slices.Clone(n.Weights), mean: make([]float32, size), squares: make([]float32, size)}
	t.gradient = gradient{weights: n.Weights, sums: make([]float32, size), memory: new(arena), transposes: map[*matmul.Packed]*transpose{}}
	for _, d := range n.layers() {
		var sum float64
		for _, w := range n.Weights[d.start:][:d.rows*d.cols] {
			sum += float64(w * w)
		}
		t.scales = append(t.scales, math.Sqrt(sum/float64(d.rows*d.cols)))
	}
	return t
}

// Step learns from a batch, and returns each example's loss before. A weight moves
// by about rate times the size of its layer's weights.
func (t *Trainer) Step(batch []Example, rate float64) []float64 {
	const keptMean, keptSquares, least = 0.8, 0.98, 1e-5
	losses := t.measure(batch)
	t.steps++
	rate *= math.Sqrt(1-math.Pow(keptSquares, float64(t.steps))) / (1 - math.Pow(keptMean, float64(t.steps)))
	for i, d := range t.network.layers() {
		step, pull := float32(rate*t.scales[i]), float32(rate*pullBack)
		for k := d.start; k < d.end(); k++ {
			g := flushed(t.gradient.sums[k])
			t.mean[k] = flushed(keptMean*t.mean[k] + (1-keptMean)*g)
			t.squares[k] = keptSquares*t.squares[k] + (1-keptSquares)*g*g
			t.network.Weights[k] -= step * t.mean[k] / (float32(math.Sqrt(float64(t.squares[k]))) + least)
			t.network.Weights[k] += pull * (t.start[k] - t.network.Weights[k])
		}
	}
	t.network.pack()
	return losses
}

// measure sets the gradient of the summed loss of a batch.
func (t *Trainer) measure(batch []Example) []float64 {
	g := &t.gradient
	g.memory.reset()
	clear(g.sums)
	for _, old := range g.transposes {
		old.fresh = false
	}
	lines := make([]Line, len(batch))
	for i, e := range batch {
		lines[i] = e.Line
	}
	order := longestFirst(lines)
	slices.SortStableFunc(lines, func(a, b Line) int { return b.Width - a.Width })
	p := t.network.forward(lines, g.memory, true)
	losses := make([]float64, len(batch))
	for i, example := range order {
		losses[example] = ctc(p.spans[i].of(p.scores), batch[example].Target)
	}
	t.network.backward(p, p.scores, g)
	return losses
}
