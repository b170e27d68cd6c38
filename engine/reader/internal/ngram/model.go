package ngram

import (
	"encoding/binary"
	"math"
)

// A Model is a general table with the counts of one book. Goroutines may share it.
type Model struct {
	General Table
	Book    Counts
}

// A State is the text so far, as far as the model remembers it.
type State struct {
	gram gram
	left [order]uint8 // by length less 1, what the table's context leaves to a shorter one
}

// Start returns the state before a line.
func (m *Model) Start() State {
	s, _ := m.Next(State{}, ' ')
	return s
}

// Next returns the state after one more character, and the log of that character's probability.
func (m *Model) Next(s State, r rune) (State, float64) {
	next := State{gram: s.gram.then(r)}
	log, hash, found := float64(unknownLog), uint64(0), 0
	for ; found < order && next.gram[found] != 0; found++ {
		hash = mix(hash, next.gram[found])
		slot, _ := m.General.slot(hash)
		if slot == nil || binary.LittleEndian.Uint16(slot) == 0 {
			break
		}
		log, next.left[found] = -logStep*float64(slot[2]), slot[3]
	}
	for n := max(found, 1); n < order; n++ {
		log -= logStep * float64(s.left[n-1])
	}
	if len(m.Book.tallies) == 0 {
		return next, log
	}
	return next, math.Log(m.Book.over(next.gram, math.Exp(log)))
}

// over returns the probability of a gram's latest character by the counts, with a general one as their shortest context.
func (c *Counts) over(g gram, general float64) float64 {
	const (
		shortest     = 3    // the general model knows more of shorter grams
		generalShare = 0.35 // it keeps this much however well the book knows the context
	)
	p := general
	for n := shortest; n <= order && g[n-1] != 0; n++ {
		part := g.latest(n)
		before := c.tallies[part.context()]
		if before.followed == 0 {
			break
		}
		left := float64(caution * before.kinds)
		p = (float64(c.tallies[part].seen) + left*p) / (float64(before.followed) + left)
	}
	return (1-generalShare)*p + generalShare*general
}
