// Package network is the built-in reader's neural network: it turns the ink of
// a line into a score for each character at each frame of four pixels, and
// learns from lines whose text is known.
//
// It is the network of tools/reader/network.py, with the batch norms folded
// into the convolutions: four convolutions and a projection, two bidirectional
// LSTMs, and an output layer. The fourth convolution and the second LSTM are
// added to their inputs.
package network

import (
	"fmt"
	"slices"

	"catchword/internal/matmul"
)

const (
	Height = 40 // of a line, in pixels
	Frame  = 4  // pixels for each output
)

// Sizes are the widths of a network's layers.
type Sizes struct {
	Channels [3]int `json:"channels"` // of the convolutions; the fourth is as the third
	Width    int    `json:"width"`    // of the projection
	Hidden   int    `json:"hidden"`   // of each direction of an LSTM
	Outputs  int    `json:"outputs"`  // the blank of CTC, then the characters
}

// A Line is ink from 0 to 255, row by row. It is [Height] high.
type Line struct {
	Ink   []uint8
	Width int
}

// Frames is the number of outputs for the line.
func (l Line) Frames() int { return (l.Width + Frame - 1) / Frame }

// A Network may be shared by goroutines, as long as no [Trainer] changes it.
type Network struct {
	Sizes
	// Weights has every layer's matrix and then its bias, in the order of the layers.
	Weights []float32

	convs  [5]conv
	lstms  [2][2]lstm // by layer and direction
	output dense
}

// A dense layer gives x·weights + bias. Its numbers are a part of a network's Weights.
type dense struct {
	start, rows, cols int
	// packed has the matrix in so many equal bands of rows: one, or one for each row of a convolution's window.
	packed []matmul.Packed
}

func (d *dense) end() int { return d.start + (d.rows+1)*d.cols }

// band returns a part of the matrix in all, which is the weights or their gradient.
func (d *dense) band(all []float32, i int) matmul.Matrix {
	rows := d.rows / len(d.packed)
	return matmul.Dense(all[d.start+i*rows*d.cols:], rows, d.cols)
}

func (d *dense) bias(all []float32) []float32 { return all[d.end()-d.cols : d.end()] }

// New returns the network with these weights, which it keeps.
func New(sizes Sizes, weights []float32) (*Network, error) {
	const widest = 1 << 14
	all := append(sizes.Channels[:], sizes.Width, sizes.Hidden, sizes.Outputs)
	if slices.Min(all) < 1 || slices.Max(all) > widest {
		return nil, fmt.Errorf("its layers have impossible sizes %v", all)
	}
	n := &Network{Sizes: sizes, Weights: weights}
	used := 0
	layer := func(bands, rows, cols int) dense {
		d := dense{start: used, rows: bands * rows, cols: cols, packed: make([]matmul.Packed, bands)}
		used = d.end()
		return d
	}
	c := sizes.Channels
	for i, s := range [...]struct{ in, out, high, wide, down, across, pad int }{
		{1, c[0], 4, 4, 2, 2, 1}, {c[0], c[1], 3, 3, 2, 2, 1}, {c[1], c[2], 3, 3, 2, 1, 1}, {c[2], c[2], 3, 3, 1, 1, 1},
		{c[2], sizes.Width, Height / 8, 1, 1, 1, 0},
	} {
		n.convs[i] = conv{layer(s.high, s.wide*s.in, s.out), s.high, s.wide, s.down, s.across, s.pad}
	}
	for i, inputs := range [...]int{sizes.Width, 2 * sizes.Hidden} {
		for direction := range 2 {
			n.lstms[i][direction] = lstm{layer(1, inputs, 4*sizes.Hidden), layer(1, sizes.Hidden, 4*sizes.Hidden), direction == 1}
		}
	}
	n.output = layer(1, 2*sizes.Hidden, sizes.Outputs)
	if used != len(weights) {
		return nil, fmt.Errorf("it has %d weights, and its layers need %d", len(weights), used)
	}
	n.pack()
	return n, nil
}

func (n *Network) layers() []*dense {
	var all []*dense
	for i := range n.convs {
		all = append(all, &n.convs[i].dense)
	}
	for i := range n.lstms {
		for k := range n.lstms[i] {
			all = append(all, &n.lstms[i][k].input, &n.lstms[i][k].state)
		}
	}
	return append(all, &n.output)
}

func (n *Network) pack() {
	for _, d := range n.layers() {
		for i := range d.packed {
			d.packed[i].Pack(d.band(n.Weights, i))
		}
	}
}

// Widened returns a copy with more outputs. Each new one starts as an old one does, but less likely.
func (n *Network) Widened(like []int) *Network {
	const lessLikely = 3
	sizes := n.Sizes
	sizes.Outputs += len(like)
	weights := slices.Clone(n.Weights[:n.output.start])
	for row := range slices.Chunk(n.Weights[n.output.start:], n.Outputs) {
		weights = append(weights, row...)
		for _, old := range like {
			weights = append(weights, row[old])
		}
	}
	for i := range like {
		weights[len(weights)-1-i] -= lessLikely
	}
	wider, err := New(sizes, weights)
	if err != nil {
		panic(err) // the weights were made to fit
	}
	return wider
}

// Scores calls visit with each line's scores, by frame and output. They are valid only during the call.
// A line's scores do not depend on the other lines.
func (n *Network) Scores(lines []Line, visit func(line int, scores matmul.Matrix)) {
	memory := takeArena()
	defer memory.giveBack()
	for some := range slices.Chunk(longestFirst(lines), matmul.TileRows) {
		memory.reset()
		batch := make([]Line, len(some))
		for i, line := range some {
			batch[i] = lines[line]
		}
		p := n.forward(batch, memory, false)
		for i, line := range some {
			visit(line, p.spans[i].of(p.scores))
		}
	}
}

func longestFirst(lines []Line) []int {
	order := make([]int, len(lines))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return lines[b].Width - lines[a].Width })
	return order
}
