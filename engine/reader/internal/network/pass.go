package network

import "catchword/internal/matmul"

// A span is the rows that belong to one line, in a matrix with a row for each frame of several lines.
type span struct{ first, frames int }

func (s span) of(m matmul.Matrix) matmul.Matrix { return m.Part(s.first, 0, s.frames, m.Cols) }

// A pass is what the network computed for some lines, which come longest first.
type pass struct {
	spans    []span
	pictures []pictures // only if it is kept for learning
	frames   matmul.Matrix
	states   [2]matmul.Matrix // each LSTM's output, both directions side by side
	cells    [2][2]cells
	features matmul.Matrix // the sum of both states
	scores   matmul.Matrix
}

// pictures are one line's ink, the outputs of the four convolutions, and the sum of the last two.
type pictures [6]picture

func (n *Network) forward(lines []Line, memory *arena, keep bool) *pass {
	p, total := new(pass), 0
	for _, l := range lines {
		p.spans = append(p.spans, span{total, l.Frames()})
		total += l.Frames()
	}
	p.frames = memory.zeros(total, n.Width)
	for i, l := range lines {
		mark := memory.used
		seen := n.see(l, p.spans[i].of(p.frames), memory)
		if keep {
			p.pictures = append(p.pictures, seen)
		} else {
			memory.used = mark
		}
	}
	input := p.frames
	for i := range n.lstms {
		p.states[i] = memory.zeros(total, 2*n.Hidden)
		for k := range n.lstms[i] {
			mark := memory.used
			p.cells[i][k] = n.lstms[i][k].forward(n.Weights, input, n.half(p.states[i], k), p.spans, memory)
			if !keep {
				memory.used = mark
			}
		}
		input = p.states[i]
	}
	p.features = memory.zeros(total, 2*n.Hidden)
	add(p.features.Data, p.states[0].Data)
	add(p.features.Data, p.states[1].Data)
	p.scores = n.output.forward(n.Weights, p.features, memory)
	return p
}

// half returns the columns of one direction.
func (n *Network) half(states matmul.Matrix, direction int) matmul.Matrix {
	return states.Part(0, direction*n.Hidden, states.Rows, n.Hidden)
}

// see runs the convolutions, and writes the projection to frames.
func (n *Network) see(l Line, frames matmul.Matrix, memory *arena) (seen pictures) {
	seen[0] = newPicture(Height, l.Frames()*Frame, 1, memory)
	for y := range Height {
		row := seen[0].row(y).Data
		for x, v := range l.Ink[y*l.Width:][:l.Width] {
			row[x] = float32(v) * (1.0 / 255)
		}
	}
	for i := range 4 {
		seen[i+1] = n.convs[i].forward(n.Weights, seen[i], memory)
	}
	seen[5] = seen[4].blank(memory)
	add(seen[5].data, seen[3].data)
	add(seen[5].data, seen[4].data)
	n.convs[4].forwardRow(n.Weights, seen[5], 0, frames)
	return seen
}

// backward adds to a gradient what follows from that of the scores.
func (n *Network) backward(p *pass, dScores matmul.Matrix, g *gradient) {
	dFeatures := g.memory.zeros(p.features.Rows, p.features.Cols)
	g.through(&n.output, 0, p.features, dScores, dFeatures)
	g.addBias(&n.output, dScores)
	dStates := g.memory.zeros(dFeatures.Rows, dFeatures.Cols)
	add(dStates.Data, dFeatures.Data)
	dFrames := g.memory.zeros(p.frames.Rows, p.frames.Cols)
	for k := range 2 {
		n.lstms[1][k].backward(g, p.cells[1][k], p.spans, p.states[0], n.half(dFeatures, k), dStates)
	}
	for k := range 2 {
		n.lstms[0][k].backward(g, p.cells[0][k], p.spans, p.frames, n.half(dStates, k), dFrames)
	}
	for i, seen := range p.pictures {
		mark := g.memory.used
		dSum := seen[5].blank(g.memory)
		n.convs[4].backwardRow(g, seen[5], 0, p.spans[i].of(p.frames), p.spans[i].of(dFrames), dSum)
		dOut := dSum.blank(g.memory)
		add(dOut.data, dSum.data)
		n.convs[3].backward(g, seen[3], seen[4], dOut, dSum)
		dOut = dSum
		for k := 2; k >= 0; k-- {
			var dIn picture // the ink needs none
			if k > 0 {
				dIn = seen[k].blank(g.memory)
			}
			n.convs[k].backward(g, seen[k], seen[k+1], dOut, dIn)
			dOut = dIn
		}
		g.memory.used = mark
	}
}

func (d *dense) forward(weights []float32, x matmul.Matrix, memory *arena) matmul.Matrix {
	y := matmul.Dense(memory.take(x.Rows*d.cols), x.Rows, d.cols)
	fillRows(y, d.bias(weights))
	matmul.MulAdd(y, x, &d.packed[0])
	return y
}

// fillRows copies values to each row of a matrix whose rows follow each other.
func fillRows(m matmul.Matrix, values []float32) {
	all := m.Data[:m.Rows*m.Cols]
	for filled := copy(all, values); filled < len(all); {
		filled += copy(all[filled:], all[:filled])
	}
}

func add(to, from []float32) {
	to = to[:len(from)]
	for i, v := range from {
		to[i] += v
	}
}
