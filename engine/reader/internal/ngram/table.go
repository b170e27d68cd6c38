package ngram

import (
	"encoding/binary"
	"errors"
	"maps"
	"math"
	"math/bits"
	"slices"
)

// A Table is a hash table that is used as it lies in a file. A slot has four bytes: two of the gram's
// hash, never both 0; minus the log of its latest character's probability; and minus the log of the
// share that it leaves to a shorter context. The number of slots is a power of 2.
type Table []byte

const (
	slotSize    = 4
	logStep     = 1.0 / 16
	unknownLog  = -14 // of a character that the texts never had
	leastSeen   = 2   // for a gram of prunedFrom characters or more
	prunedFrom  = 4
	longestScan = 64 // slots; it bounds a search in a table that is full
)

// Check reports whether the bytes can be a table.
func (t Table) Check() error {
	if len(t) < slotSize || bits.OnesCount(uint(len(t))) != 1 {
		return errors.New("its language model has an impossible size")
	}
	return nil
}

func mix(hash uint64, s uint16) uint64 {
	hash = (hash ^ uint64(s)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// slot returns the slot that has a hash, or else the empty one where it belongs, or nil.
func (t Table) slot(hash uint64) (slot []byte, check uint16) {
	check = max(uint16(hash>>48), 1)
	for i := range uint64(longestScan) {
		slot = t[(hash+i)*slotSize&uint64(len(t)-1):][:slotSize]
		if has := binary.LittleEndian.Uint16(slot); has == check || has == 0 {
			return slot, check
		}
	}
	return nil, check
}

// Freeze returns the table of the counts, without the long grams that were seen only once.
func (c *Counts) Freeze() Table {
	const fullest = 0.75
	kept := slices.DeleteFunc(slices.Collect(maps.Keys(c.tallies)), func(g gram) bool { return g[0] == 0 || c.pruned(g) })
	slices.SortFunc(kept, func(a, b gram) int { return slices.Compare(a[:], b[:]) })
	left := map[gram]float64{} // by context, the counts that go to the shorter one
	for g, own := range c.tallies {
		left[g] += caution * float64(own.kinds)
		if c.pruned(g) {
			left[g.context()] += float64(own.seen)
		}
	}
	whole := func(g gram) float64 { return float64(c.tallies[g].followed + caution*c.tallies[g].kinds) }
	t := make(Table, slotSize<<bits.Len(uint(float64(len(kept))/fullest)))
	for _, g := range kept {
		p, hash := math.Exp(unknownLog), uint64(0)
		for n := 1; n <= order && g[n-1] != 0; n++ {
			part := g.latest(n)
			p = (float64(c.tallies[part].seen) + left[part.context()]*p) / whole(part.context())
			hash = mix(hash, g[n-1])
		}
		if slot, check := t.slot(hash); slot != nil {
			binary.LittleEndian.PutUint16(slot, check)
			slot[2] = quantised(p)
			if whole(g) > 0 {
				slot[3] = quantised(left[g] / whole(g))
			}
		}
	}
	return t
}

func (c *Counts) pruned(g gram) bool { return g[prunedFrom-1] != 0 && c.tallies[g].seen < leastSeen }

func quantised(p float64) byte { return byte(min(math.Round(-math.Log(p)/logStep), math.MaxUint8)) }
