package tessdata

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

// This file follows the Serialize methods of Tesseract's src/lstm. Everything
// is little-endian, and a string or vector begins with its length.

// Bits of a matrix's mode, a layer's flags and a network's training flags.
const (
	modeInt8   = 1
	modeDouble = 128
	flagRates  = 64 // the layer has a learning rate for each of its parts
	flagInt8   = 1
)

// deepestLayer ends the reading of a damaged network. Tesseract's own nest three deep.
const deepestLayer = 16

var errNetwork = errors.New("its network is damaged, or of a kind that cannot be tuned")

// A network is the lstm component, with its weights as real numbers.
type network struct {
	root  *layer
	spec  string
	flags int32
	rest  []byte // iterations, the null character, and the optimiser's settings
}

type layer struct {
	kind, name                      string
	state                           []byte // whether it trains, and whether it passes errors back
	flags, inputs, outputs, weights int32
	shape                           []byte // settings that tuning never changes
	matrices                        []*matrix
	layers                          []*layer
	rates                           []float32
}

type matrix struct {
	mode       byte
	rows, cols int
	weights    []float32
}

// A cursor reads bytes in order. After the first that are missing it yields zeros.
type cursor struct {
	data []byte
	bad  bool
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.data) {
		c.data, c.bad = nil, true
		return make([]byte, 8)
	}
	taken := c.data[:n:n]
	c.data = c.data[n:]
	return taken
}

func (c *cursor) int32() int32 { return int32(binary.LittleEndian.Uint32(c.take(4))) }

func (c *cursor) float64() float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(c.take(8)))
}

// count reads the length of a vector whose items take at least size bytes.
func (c *cursor) count(size int) int {
	n := int(c.int32())
	if n < 0 || n > len(c.data)/size {
		c.data, c.bad = nil, true
		return 0
	}
	return n
}

func (c *cursor) string() string { return string(c.take(c.count(1))) }

func parseNetwork(data []byte) (*network, error) {
	c := &cursor{data: data}
	n := &network{root: c.layer(0), spec: c.string(), flags: c.int32()}
	n.rest = c.take(24)
	if c.bad || n.root.kind != "Series" || len(n.root.layers) < 2 {
		return nil, errNetwork
	}
	last := n.output()
	if n.root.layers[0].kind != "Input" || last.kind != "Softmax" || int(last.outputs) != last.matrices[0].rows {
		return nil, fmt.Errorf("%w: %s", errNetwork, n.spec)
	}
	return n, nil
}

func (c *cursor) layer(depth int) *layer {
	c.take(1) // the kind as a number, now always 0
	l := &layer{
		kind: c.string(), state: c.take(2),
		flags: c.int32(), inputs: c.int32(), outputs: c.int32(), weights: c.int32(),
		name: c.string(),
	}
	switch l.kind {
	case "Input":
		l.shape = c.take(20)
	case "Convolve", "Maxpool", "Reconfig":
		l.shape = c.take(8)
	case "LSTM", "SummLSTM":
		l.shape = c.take(4)
		l.matrices = []*matrix{c.matrix(), c.matrix(), c.matrix(), c.matrix()}
	case "Logistic", "LinLogistic", "LinTanh", "Tanh", "Relu", "Linear", "Softmax", "SoftmaxNoCTC":
		l.matrices = []*matrix{c.matrix()}
	case "Series", "Parallel", "Replicated", "ParBidiLSTM", "DepParUDLSTM", "RTLReversed", "TTBReversed", "XYTranspose":
		for range c.count(1) {
			c.bad = c.bad || depth > deepestLayer
			if !c.bad {
				l.layers = append(l.layers, c.layer(depth+1))
			}
		}
		c.bad = c.bad || len(l.layers) == 0
		if l.flags&flagRates != 0 {
			for range c.count(4) {
				l.rates = append(l.rates, math.Float32frombits(uint32(c.int32())))
			}
		}
	default:
		c.bad = true
	}
	return l
}

func (c *cursor) matrix() *matrix {
	m := &matrix{mode: c.take(1)[0], rows: c.count(1), cols: c.count(1)}
	size := 8
	if m.mode&modeInt8 != 0 {
		size = 1
	}
	c.take(size) // the value of an empty cell
	c.bad = c.bad || m.mode&modeDouble == 0 || m.cols == 0 || m.rows > len(c.data)/size/m.cols
	if c.bad {
		return m
	}
	m.weights = make([]float32, m.rows*m.cols)
	if size == 8 {
		for i := range m.weights {
			m.weights[i] = float32(c.float64())
		}
		return m
	}
	whole := c.take(len(m.weights))
	c.bad = c.count(8) != m.rows
	for r := range m.rows {
		scale := c.float64()
		for i := r * m.cols; i < (r+1)*m.cols; i++ {
			m.weights[i] = float32(float64(int8(whole[i])) * scale)
		}
	}
	return m
}

func appendInts(b []byte, values ...int32) []byte {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, uint32(v))
	}
	return b
}

func appendString(b []byte, s string) []byte { return append(appendInts(b, int32(len(s))), s...) }

func appendFloat(b []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
}

// bytes writes the weights in 8 bits each, which Tesseract reads fastest, or in
// the 64 that lstmtraining needs.
func (n *network) bytes(int8s bool) []byte {
	flags := n.flags &^ flagInt8
	if int8s {
		flags |= flagInt8
	}
	return append(appendInts(appendString(n.root.append(nil, int8s), n.spec), flags), n.rest...)
}

func (l *layer) append(b []byte, int8s bool) []byte {
	b = append(appendString(append(b, 0), l.kind), l.state...)
	b = append(appendString(appendInts(b, l.flags, l.inputs, l.outputs, l.weights), l.name), l.shape...)
	for _, m := range l.matrices {
		b = m.append(b, int8s)
	}
	if l.layers == nil {
		return b
	}
	b = appendInts(b, int32(len(l.layers)))
	for _, part := range l.layers {
		b = part.append(b, int8s)
	}
	if l.flags&flagRates != 0 {
		b = appendInts(b, int32(len(l.rates)))
		for _, rate := range l.rates {
			b = binary.LittleEndian.AppendUint32(b, math.Float32bits(rate))
		}
	}
	return b
}

func (m *matrix) append(b []byte, int8s bool) []byte {
	if !int8s {
		b = appendFloat(appendInts(append(b, m.mode&^modeInt8), int32(m.rows), int32(m.cols)), 0)
		for _, w := range m.weights {
			b = appendFloat(b, float64(w))
		}
		return b
	}
	b = append(appendInts(append(b, m.mode|modeInt8), int32(m.rows), int32(m.cols)), 0)
	scales := appendInts(nil, int32(m.rows))
	for row := range slices.Chunk(m.weights, m.cols) {
		scale := float64(max(slices.Max(row), -slices.Min(row))) / math.MaxInt8
		scales = appendFloat(scales, scale)
		for _, w := range row {
			b = append(b, byte(int8(math.Round(float64(w)/max(scale, math.SmallestNonzeroFloat64)))))
		}
	}
	return append(b, scales...)
}

func (n *network) output() *layer { return n.root.layers[len(n.root.layers)-1] }

// allMatrices lists the layer's weights in the order of the file.
func (l *layer) allMatrices() []*matrix {
	all := slices.Clone(l.matrices)
	for _, part := range l.layers {
		all = append(all, part.allMatrices()...)
	}
	return all
}

func (l *layer) clone() *layer {
	c := *l
	c.matrices, c.layers = slices.Clone(l.matrices), slices.Clone(l.layers)
	for i, m := range l.matrices {
		c.matrices[i] = &matrix{m.mode, m.rows, m.cols, slices.Clone(m.weights)}
	}
	for i, part := range l.layers {
		c.layers[i] = part.clone()
	}
	return &c
}

// addOutput adds a row of weights to the last layer, and returns its number.
func (n *network) addOutput(row []float32) int32 {
	m := n.output().matrices[0]
	m.weights, m.rows = append(m.weights, row...), m.rows+1
	for _, l := range []*layer{n.root, n.output()} {
		l.outputs++
		l.weights += int32(m.cols)
	}
	return int32(m.rows - 1)
}
