package tessdata

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
)

// A dawg is a list of words as a graph: the edges that leave each node, the
// root being node 0. Words share their beginnings and their endings.
type dawg [][]edge

type edge struct {
	char, next int32 // next is 0 where no word goes on
	end        bool  // a word ends with this character
}

// In the file an edge is 64 bits: from the lowest, the character, these flags,
// and the place of the next node's first edge.
const (
	dawgMagic = 42
	edgeLast  = 1 // of its node
	edgeEnd   = 4
	edgeFlags = 3 // bits
)

func parseDawg(data []byte) (dawg, error) {
	damaged := errors.New("its dictionary is damaged")
	c := &cursor{data: data}
	magic, charBits := binary.LittleEndian.Uint16(c.take(2)), bits.Len32(uint32(c.int32()))
	edges := make([]edge, c.count(8))
	if c.bad || magic != dawgMagic || len(edges) == 0 || charBits > 30 {
		return nil, damaged
	}
	var d dawg
	nodeAt, first := make([]int32, len(edges)), 0
	for i := range edges {
		record := binary.LittleEndian.Uint64(c.take(8))
		flags, next := record>>charBits, record>>(charBits+edgeFlags)
		if next >= uint64(len(edges)) {
			return nil, damaged
		}
		edges[i] = edge{int32(record & (1<<charBits - 1)), int32(next), flags&edgeEnd != 0}
		if flags&edgeLast != 0 {
			nodeAt[first] = int32(len(d))
			d, first = append(d, edges[first:i+1:i+1]), i+1
		}
	}
	if first != len(edges) {
		return nil, damaged
	}
	for i := range edges {
		edges[i].next = nodeAt[edges[i].next]
	}
	return d, nil
}

// bytes writes the graph for a character set of that size.
func (d dawg) bytes(chars int) []byte {
	firstEdge := make([]uint64, len(d)+1)
	for i, node := range d {
		firstEdge[i+1] = firstEdge[i] + uint64(len(node))
	}
	// Tesseract searches the root's edges by bisection.
	root := slices.SortedStableFunc(slices.Values(d[0]), func(a, b edge) int { return cmp.Compare(a.char, b.char) })
	charBits := bits.Len(uint(chars))
	b := appendInts(binary.LittleEndian.AppendUint16(nil, dawgMagic), int32(chars), int32(firstEdge[len(d)]))
	for n, node := range d {
		if n == 0 {
			node = root
		}
		for i, e := range node {
			above := firstEdge[e.next] << edgeFlags
			if e.end {
				above |= edgeEnd
			}
			if i == len(node)-1 {
				above |= edgeLast
			}
			b = binary.LittleEndian.AppendUint64(b, above<<charBits|uint64(e.char))
		}
	}
	return b
}

func (d dawg) find(node, char int32) int {
	return slices.IndexFunc(d[node], func(e edge) bool { return e.char == char })
}

// allow lets variant stand for char in every word that has no rival with variant there.
func (d dawg) allow(variant, char int32) {
	for node := range int32(len(d)) {
		if i := d.find(node, char); i >= 0 && d.find(node, variant) < 0 {
			d[node] = append(d[node], edge{variant, d[node][i].next, d[node][i].end})
		}
	}
}

// with adds a word. It copies the nodes on the word's path, since other words
// may lead through them and must not gain its ending.
func (d dawg) with(word []int32) dawg {
	node := int32(0)
	for k, char := range word {
		i := d.find(node, char)
		if i < 0 {
			i, d[node] = len(d[node]), append(d[node], edge{char: char})
		}
		e := &d[node][i]
		if k == len(word)-1 {
			e.end = true
			break
		}
		var onward []edge
		if e.next != 0 {
			onward = slices.Clone(d[e.next])
		}
		node = int32(len(d))
		e.next, d = node, append(d, onward)
	}
	return d
}
