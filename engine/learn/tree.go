package learn

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
)

// A Forest is a sum of regression trees. An input that is NaN is unknown, and
// goes down the branch that training found best for such inputs.
//
// A Forest is never changed once made, so goroutines may share it.
type Forest struct {
	inputs int
	base   float64
	roots  []int32
	nodes  []treeNode
}

// A treeNode is a leaf if right is 0. Trees lie in preorder, so the left child
// is the next node, and a walk only ever moves forward.
type treeNode struct {
	value       float32 // a leaf's addend, or the least input that goes right
	right       uint16  // how far ahead the right child lies
	input       uint8
	unknownLeft bool
}

const (
	treeNodeBytes = 8
	maxTreeInputs = 256 // what treeNode.input can name
	maxTreeDepth  = 15  // what treeNode.right can span
)

// Inputs is the length of the vectors that f takes.
func (f *Forest) Inputs() int { return f.inputs }

// Predict returns the estimate for x, which must have [Forest.Inputs] values.
func (f *Forest) Predict(x []float64) float64 {
	sum := f.base
	for _, root := range f.roots {
		sum += f.leaf(root, x)
	}
	return sum
}

func (f *Forest) leaf(at int32, x []float64) float64 {
	for {
		n := f.nodes[at]
		switch {
		case n.right == 0:
			return float64(n.value)
		case goesLeft(float32(x[n.input]), n.value, n.unknownLeft):
			at++
		default:
			at += int32(n.right)
		}
	}
}

func goesLeft(v, cut float32, unknownLeft bool) bool {
	return v < cut || unknownLeft && math.IsNaN(float64(v))
}

// Validate reports whether f is safe to use. Call it on a forest that was read
// from a file.
func (f *Forest) Validate() error {
	if f == nil || f.inputs < 1 || f.inputs > maxTreeInputs {
		return errors.New("the forest is missing or has no inputs")
	}
	for i, n := range f.nodes {
		if v := float64(n.value); math.IsNaN(v) || n.right == 0 && math.IsInf(v, 0) {
			return fmt.Errorf("node %d of the forest holds no number", i)
		}
		if n.right != 0 && (int(n.input) >= f.inputs || i+int(n.right) >= len(f.nodes)) {
			return fmt.Errorf("node %d of the forest points outside it", i)
		}
	}
	return nil
}

// forestFile packs the nodes as bytes, which are smaller and load faster than
// JSON numbers.
type forestFile struct {
	Inputs int
	Base   float64
	Nodes  []byte
}

// MarshalJSON implements [json.Marshaler].
func (f *Forest) MarshalJSON() ([]byte, error) {
	packed := make([]byte, 0, treeNodeBytes*len(f.nodes))
	for _, n := range f.nodes {
		var left byte
		if n.unknownLeft {
			left = 1
		}
		packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(n.value))
		packed = binary.LittleEndian.AppendUint16(packed, n.right)
		packed = append(packed, n.input, left)
	}
	return json.Marshal(forestFile{f.inputs, f.base, packed})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (f *Forest) UnmarshalJSON(data []byte) error {
	var file forestFile
	if err := json.Unmarshal(data, &file); err != nil {
		return err
	}
	*f = Forest{inputs: file.Inputs, base: file.Base, nodes: make([]treeNode, len(file.Nodes)/treeNodeBytes)}
	open := 0 // branches of the current tree that have yet to end in a leaf
	for i := range f.nodes {
		b := file.Nodes[i*treeNodeBytes:]
		f.nodes[i] = treeNode{math.Float32frombits(binary.LittleEndian.Uint32(b)), binary.LittleEndian.Uint16(b[4:]), b[6], b[7] != 0}
		if open == 0 {
			f.roots, open = append(f.roots, int32(i)), 1
		}
		if f.nodes[i].right == 0 {
			open--
		} else {
			open++
		}
	}
	if open != 0 || len(file.Nodes)%treeNodeBytes != 0 {
		return errors.New("the forest is cut short")
	}
	return nil
}
