package lexicon

import (
	"math/bits"
	"slices"
)

// A trie holds keys of small symbols in one flat slice, which can be mapped
// from a file. A node has a bit for each symbol that leads on, a bit for a key
// that ends here, and the index of the first of its children, which lie side by
// side. Nodes with equal children share them, as words with one ending do, which
// keeps a language small enough to check at each start.
type trie []uint64

const (
	symbols   = 38          // that a trie tells apart
	noSymbol  = symbols     // matches nothing
	endSymbol = symbols + 1 // ends each key of a keyList
	childBits = 1<<symbols - 1
	firstBit  = endSymbol + 1 // of the first child's index
	mostNodes = 1 << (64 - firstBit)
)

// A keyList is keys laid end to end, with an endSymbol before and after each.
type keyList []uint8

// trie builds the trie of the keys if way is +1, and of their reverses if it is
// -1, by sorting them a symbol at a time. It is nil if they are too many.
func (keys keyList) trie(way int32) trie {
	var starts []int32
	for i, s := range keys {
		if at := int32(i) + way; s == endSymbol && at >= 0 && int(at) < len(keys) {
			starts = append(starts, at)
		}
	}
	b := trieBuilder{
		keys: keys, way: way, nodes: trie{0},
		spare:  make([]int32, len(starts)),
		stored: make([]uint32, 1<<bits.Len(uint(len(starts)))),
	}
	root := b.node(starts)
	b.nodes[0] = root
	if len(b.nodes) > mostNodes {
		return nil
	}
	return b.nodes
}

type trieBuilder struct {
	keys    keyList
	way     int32
	nodes   trie
	spare   []int32
	pending []uint64 // the children so far of the nodes being made
	stored  []uint32 // by their hash, where children were last stored
}

// node makes a node for the keys whose next symbols are at these places.
func (b *trieBuilder) node(places []int32) uint64 {
	var mask uint64
	for _, at := range places {
		mask |= 1 << b.keys[at]
	}
	if mask&childBits == 0 {
		return mask
	}
	if mask&(mask-1) != 0 {
		b.sort(places, mask)
	}
	first := len(b.pending)
	for len(places) > 0 && b.keys[places[0]] != endSymbol {
		n := 0
		for s := b.keys[places[0]]; n < len(places) && b.keys[places[n]] == s; n++ {
			places[n] += b.way
		}
		child := b.node(places[:n])
		b.pending, places = append(b.pending, child), places[n:]
	}
	at := b.store(b.pending[first:])
	b.pending = b.pending[:first]
	return mask | uint64(at)<<firstBit
}

// sort orders places by their symbols, which are those in mask.
func (b *trieBuilder) sort(places []int32, mask uint64) {
	var next [endSymbol + 1]int32
	for _, at := range places {
		next[b.keys[at]]++
	}
	var sum int32
	for m := mask; m != 0; m &= m - 1 {
		s := bits.TrailingZeros64(m)
		next[s], sum = sum, sum+next[s]
	}
	for _, at := range places {
		s := b.keys[at]
		b.spare[next[s]] = at
		next[s]++
	}
	copy(places, b.spare)
}

// store returns where the children lie. Two sets with one hash only cost a
// little sharing.
func (b *trieBuilder) store(children []uint64) int {
	var hash uint64
	for _, c := range children {
		hash = (hash ^ c ^ c>>32) * 0x9e3779b97f4a7c15
	}
	slot := &b.stored[int(hash>>33)&(len(b.stored)-1)]
	if at := int(*slot); at == 0 || !slices.Equal(b.nodes[at:min(at+len(children), len(b.nodes))], children) {
		*slot, b.nodes = uint32(len(b.nodes)), append(b.nodes, children...)
	}
	return int(*slot)
}

// child is what follows a node by a symbol, or 0.
func (t trie) child(node uint64, s uint8) uint64 {
	bit := uint64(1) << (s & 63)
	if node&bit == 0 {
		return 0
	}
	return t[int(node>>firstBit)+bits.OnesCount64(node&(bit-1))]
}

func ends(node uint64) bool { return node&(1<<endSymbol) != 0 }

// has reports whether key leads from node to the end of a key.
func (t trie) has(node uint64, key []uint8) bool {
	for _, s := range key {
		node = t.child(node, s)
		if node == 0 {
			return false
		}
	}
	return ends(node)
}

// near is like has, but allows so many edits. Only early of them may fall
// before the key's last late symbols.
func (t trie) near(node uint64, key []uint8, edits, early, late int) bool {
	if edits == 0 {
		return t.has(node, key)
	}
	for node != 0 {
		if len(key) == 0 && ends(node) {
			return true
		}
		if (early > 0 || len(key) <= late) && t.edit(node, key, edits-1, early-1, late) {
			return true
		}
		if len(key) == 0 {
			break
		}
		node, key = t.child(node, key[0]), key[1:]
	}
	return false
}

// edit tries every edit at the start of key, with so many more to follow.
func (t trie) edit(node uint64, key []uint8, edits, early, late int) bool {
	first := int(node >> firstBit)
	children := t[first : first+bits.OnesCount64(node&childBits)]
	if len(key) > 0 && t.near(node, key[1:], edits, early, late) {
		return true
	}
	// Most children can be ruled out by their own bits, where no edit may follow.
	wanted := ^uint64(0)
	if len(key) >= 2 && (edits == 0 || early <= 0 && len(key)-1 > late) {
		wanted = 1<<key[0] | 1<<key[1]
	}
	for _, child := range children {
		if child&wanted != 0 && (t.near(child, key, edits, early, late) || len(key) > 0 && t.near(child, key[1:], edits, early, late)) {
			return true
		}
	}
	return false
}
