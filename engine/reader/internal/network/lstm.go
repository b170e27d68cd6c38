package network

import (
	"math"

	"catchword/internal/matmul"
)

// An lstm is one direction of a layer. Its gates are in PyTorch's order: input, forget, candidate, output.
// It steps through several lines at once, so that its weights are fetched once for all.
type lstm struct {
	input, state dense // the state's bias is not used
	backwards    bool
}

// cells are an LSTM's values at each frame.
type cells struct{ gates, memory, states matmul.Matrix }

// frame returns the row of a line's frame at a step.
func (l *lstm) frame(s span, step int) int {
	if l.backwards {
		return s.first + s.frames - 1 - step
	}
	return s.first + step
}

// wholeTiles rounds a number of lines up to what is multiplied fastest.
func wholeTiles(n int) int { return (n + matmul.TileRows - 1) / matmul.TileRows * matmul.TileRows }

func (l *lstm) forward(weights []float32, x, states matmul.Matrix, spans []span, memory *arena) cells {
	size, lines := states.Cols, wholeTiles(len(spans))
	c := cells{l.input.forward(weights, x, memory), matmul.Dense(memory.take(x.Rows*size), x.Rows, size), states}
	last, held, recalled := memory.zeros(lines, size), memory.zeros(lines, size), memory.zeros(lines, 4*size)
	for step := range spans[0].frames {
		clear(recalled.Data)
		matmul.MulAdd(recalled, last, &l.state.packed[0])
		for i, s := range spans {
			if step >= s.frames {
				break
			}
			row := l.frame(s, step)
			advance(c.gates.Row(row), recalled.Row(i), held.Row(i), last.Row(i))
			copy(c.memory.Row(row), held.Row(i))
			copy(states.Row(row), last.Row(i))
		}
	}
	return c
}

// advance opens the gates of one frame, and updates the memory and the state.
func advance(gates, recalled, memory, state []float32) {
	size := len(memory)
	add(gates, recalled)
	in, forget, candidate, out := gates[:size], gates[size:][:size], gates[2*size:][:size], gates[3*size:][:size]
	state = state[:size]
	for j := range memory {
		in[j], forget[j], candidate[j], out[j] = sigmoid(in[j]), sigmoid(forget[j]), tanh(candidate[j]), sigmoid(out[j])
		memory[j] = forget[j]*memory[j] + in[j]*candidate[j]
	}
	for j, held := range memory {
		state[j] = out[j] * tanh(held)
	}
}

// backward adds to the gradient of the weights and to dX. It turns the gates into their gradient.
func (l *lstm) backward(g *gradient, c cells, spans []span, x, dStates, dX matmul.Matrix) {
	size, lines := dStates.Cols, wholeTiles(len(spans))
	dLast, dHeld, dGates := g.memory.zeros(lines, size), g.memory.zeros(lines, size), g.memory.zeros(lines, 4*size)
	before, nothing := g.memory.zeros(x.Rows, size), make([]float32, size) // each frame's previous state
	for step := spans[0].frames - 1; step >= 0; step-- {
		for i, s := range spans {
			if step >= s.frames {
				break
			}
			row, held := l.frame(s, step), nothing
			if step > 0 {
				held = c.memory.Row(l.frame(s, step-1))
				copy(before.Row(row), c.states.Row(l.frame(s, step-1)))
			}
			add(dLast.Row(i), dStates.Row(row))
			retreat(c.gates.Row(row), held, c.memory.Row(row), dLast.Row(i), dHeld.Row(i))
			copy(dGates.Row(i), c.gates.Row(row))
		}
		clear(dLast.Data)
		matmul.MulAdd(dLast, dGates, g.transposed(&l.state, 0))
	}
	g.through(&l.input, 0, x, c.gates, dX)
	g.addBias(&l.input, c.gates)
	matmul.MulAdd(l.state.band(g.sums, 0), before.T(), &g.scratch)
}

// retreat turns the gates of one frame into their gradient, and takes dMemory back to the frame before.
func retreat(gates, memoryBefore, memory, dState, dMemory []float32) {
	size := len(memory)
	for j, held := range memory {
		in, forget, candidate, out := gates[j], gates[size+j], gates[2*size+j], gates[3*size+j]
		shown := tanh(held)
		d := flushed(dMemory[j] + dState[j]*out*(1-shown*shown))
		gates[j] = d * candidate * in * (1 - in)
		gates[size+j] = d * memoryBefore[j] * forget * (1 - forget)
		gates[2*size+j] = d * in * (1 - candidate*candidate)
		gates[3*size+j] = flushed(dState[j]) * shown * out * (1 - out)
		dMemory[j] = d * forget
	}
}

// flushed is 0 for a number so small that it would soon be subnormal, which some processors multiply a hundred times slower.
func flushed(v float32) float32 {
	const tiny = 1e-15
	if v*v < tiny*tiny {
		return 0
	}
	return v
}

// The sigmoid is interpolated in a table, to within 0.00002.
const sigmoidReach, sigmoidSteps = 16, 32 // the table's end; its entries for each unit

var sigmoids = func() (table [2*sigmoidReach*sigmoidSteps + 1][2]float32) {
	at := func(i int) float64 { return 1 / (1 + math.Exp(sigmoidReach-float64(i)/sigmoidSteps)) }
	for i := range table {
		table[i] = [2]float32{float32(at(i)), float32(at(i+1) - at(i))}
	}
	return table
}()

func sigmoid(x float32) float32 {
	at := x*sigmoidSteps + sigmoidReach*sigmoidSteps
	i := int32(at)
	if uint32(i) >= uint32(len(sigmoids)) {
		if x > 0 {
			return 1
		}
		return 0
	}
	return sigmoids[i][0] + sigmoids[i][1]*(at-float32(i))
}

func tanh(x float32) float32 { return 2*sigmoid(2*x) - 1 }
