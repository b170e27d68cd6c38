package allograph

import "math"

// hashed is the number of coarse terms whose signs choose a pattern's bucket.
const hashed = 8

// A patternIndex finds the best match for a pattern among those added to it.
//
// Patterns are hashed by the signs of their coarse terms. A pattern in a bucket
// where some signs differ from the query's is at least as far away as the
// query's own terms there are long, so most buckets need not be opened. The
// result is exactly that of comparing with every pattern.
type patternIndex struct {
	buckets [1 << hashed][]entry
	size    int
}

// An entry is a pattern in a bucket.
type entry struct {
	lanes         lanes
	square        int32 // of the shape's length
	number        int32
	width, height uint16
}

// lanes holds a shape four terms to a word, 16 bits apart. If another holds its
// terms in the opposite order, the top 16 bits of the product of two words are
// the sum of four products of terms. No lane overflows, even summed over all
// words, because none can exceed the product of the two shapes' lengths.
type lanes [terms / 4]int64

func (p *Pattern) lanes(reversed bool) (l lanes, square int32) {
	for i, term := range p.Terms {
		lane := i % 4
		if reversed {
			lane = 3 - lane
		}
		l[i/4] += int64(term) << (16 * lane)
		square += int32(term) * int32(term)
	}
	return l, square
}

func (a *lanes) dot(b *lanes) int32 {
	const half = 1 << 47 // makes up for what negative lower lanes borrow
	return int32((a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] + a[4]*b[4] + a[5]*b[5] + half) >> 48)
}

func (p *Pattern) hash() (h int) {
	for i, term := range p.Terms[:hashed] {
		h |= int(uint8(term)>>7) << i
	}
	return h
}

// add gives p the next number, counting from 0.
func (l *patternIndex) add(p *Pattern) int {
	h := p.hash()
	e := entry{number: int32(l.size), width: p.Width, height: p.Height}
	e.lanes, e.square = p.lanes(false)
	l.buckets[h] = append(l.buckets[h], e)
	l.size++
	return l.size - 1
}

// match gives the number of the pattern that correlates best with p, the lowest
// of equals, or -1 if none matches.
func (l *patternIndex) match(p *Pattern) int {
	s := search{patternIndex: l, query: p, best: -1, distance: int32(math.Floor(reach))}
	s.lanes, s.square = p.lanes(true)
	s.visit(p.hash(), 0, 0)
	return int(s.best)
}

// A search holds the state of one call of match.
type search struct {
	*patternIndex
	query          *Pattern
	lanes          lanes
	square         int32
	best, distance int32
}

// visit opens a bucket whose patterns are at least atLeast away, and then those
// that differ from it in further signs, from the given one on.
func (s *search) visit(bucket, from int, atLeast int32) {
	entries := s.buckets[bucket]
	for i := range entries {
		e := &entries[i]
		d := s.square + e.square - 2*s.lanes.dot(&e.lanes)
		if d <= s.distance && (d < s.distance || s.best < 0 || e.number < s.best) && s.query.compatible(e.width, e.height) {
			s.best, s.distance = e.number, d
		}
	}
	for i := from; i < hashed; i++ {
		term := int32(s.query.Terms[i])
		if further := atLeast + term*term; further <= s.distance {
			s.visit(bucket^1<<i, i+1, further)
		}
	}
}

// A grouping gathers patterns as section II-B says: each joins the group whose
// first member it matches, or else founds one.
type grouping struct {
	patternIndex
	groups []Group
}

func (g *grouping) put(p *Pattern, count int) {
	at := g.match(p)
	if at < 0 {
		at, g.groups = g.add(p), append(g.groups, Group{Pattern: *p})
	}
	g.groups[at].Count += count
}
