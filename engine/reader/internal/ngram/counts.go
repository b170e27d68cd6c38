// Package ngram is the reader's language model: how likely a character is after the five before it.
//
// It is smoothed as Witten and Bell (1991) proposed: a context that was followed by
// many different characters leaves more to the next shorter one. A [Table] is such
// a model frozen and pruned. A [Model] lays the [Counts] of one book over it.
//
// Letters that differ only in their form, such as s and ſ, are one to it, and so are
// all digits. So it never chooses between them.
package ngram

import "maps"

const order = 6

// caution weighs the shorter context. Witten and Bell have 1; more suits text from other books.
const caution = 3

// A gram is up to [order] characters, the latest first, and then zeros.
type gram [order]uint16

// then returns the gram with one more character, and without its oldest if it was full.
func (g gram) then(r rune) gram {
	copy(g[1:], g[:])
	g[0] = symbol(r)
	return g
}

// latest returns the last n characters.
func (g gram) latest(n int) gram {
	clear(g[n:])
	return g
}

// context returns all but the latest character.
func (g gram) context() (before gram) {
	copy(before[:], g[1:])
	return before
}

func symbol(r rune) uint16 {
	switch {
	case r >= '0' && r <= '9':
		return '0'
	case r == 'ſ':
		return 's'
	case r == 'ꝛ':
		return 'r'
	case r == '\u0364':
		return '\u0308'
	case r == '⸗':
		return '-'
	case r == '\'':
		return '’'
	}
	return uint16(r) | uint16(r>>16)
}

// lineStart stands before a line, which is then like any word's start.
var lineStart = gram{}.then(' ')

// A tally is what is known of a gram.
type tally struct {
	seen            int32
	followed, kinds int32 // how often a character came after it, and how many different ones
}

// Counts are the grams of some text. The zero value has none.
type Counts struct{ tallies map[gram]tally }

// Add counts a line, whose accents stand apart from their letters.
func (c *Counts) Add(line string) {
	if c.tallies == nil {
		c.tallies = map[gram]tally{}
	}
	g := lineStart
	for _, r := range line + " " {
		g = g.then(r)
		for n := 1; n <= order && g[n-1] != 0; n++ {
			c.add(g.latest(n))
		}
	}
}

func (c *Counts) add(g gram) {
	own := c.tallies[g]
	own.seen++
	c.tallies[g] = own
	before := c.tallies[g.context()]
	before.followed++
	if own.seen == 1 {
		before.kinds++
	}
	c.tallies[g.context()] = before
}

// Clone returns counts that can be added to without changing c.
func (c *Counts) Clone() Counts { return Counts{maps.Clone(c.tallies)} }
