package lines

// The paper does best with a mixture of random lines and lines of low
// confidence. The mixed strategy takes the two by turns, and departs from the
// paper in what else it weighs at each turn. A full line teaches more than a
// short one. The lowest confidences of all belong to boxes that are no line of
// print. Pages and characters that have not had their turn are preferred.

import (
	"math"
	"slices"
	"strconv"
	"unicode"

	"catchword/engine/score"
)

const (
	poolSize     = 3000 // lines that are weighed against each other
	weighedTurns = 500  // a longer queue covers all pages and characters without being steered
)

// A worth is a logarithm, so each of these is a factor. They were set by eye on
// the queues of the corpus's folders.
const (
	pageCost   = 0.35 // for each line that a page has given already
	repeatCost = 3    // for a text that has been taken already, such as a running head
	mostNovel  = 0.7  // the most that new characters can add
)

// A poolLine is a candidate in the pool, with its worth at each kind of turn.
type poolLine struct {
	index         int
	text          string  // folded
	page          *int    // the lines taken from its page
	chars         []int   // its distinct characters that are worth learning, in charCounts
	doubt, random float64 // its worth at a doubtful and at a random turn
}

// charCounts counts the transcribed and chosen lines that have each character.
type charCounts struct {
	numbers map[rune]int
	chars   []rune
	taken   []int
	inPool  []int
}

func (l *charCounts) distinct(text string) []int {
	var found []int
	for _, r := range text {
		// Other symbols in OCR text are mostly specks.
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !slices.Contains([]rune("&§?!():;"), r) {
			continue
		}
		k, ok := l.numbers[r]
		if !ok {
			k, l.numbers[r] = len(l.chars), len(l.chars)
			l.chars, l.taken, l.inPool = append(l.chars, r), append(l.taken, 0), append(l.inPool, 0)
		}
		if !slices.Contains(found, k) {
			found = append(found, k)
		}
	}
	return found
}

// novelty is what the characters add that have been seen seldom or never. One
// that the pool has only once or twice may be a misreading, and counts for less.
func (l *charCounts) novelty(chars []int) float64 {
	var sum float64
	for _, k := range chars {
		if seen := l.taken[k]; seen < 4 {
			sum += 0.25 * float64(min(l.inPool[k], 4)) / 4 / float64((1+seen)*(1+seen))
		}
	}
	return mostNovel * sum / (mostNovel + sum)
}

// A mixedQueue holds what the mixed strategy weighs.
type mixedQueue struct {
	cs    []Candidate
	seed  uint64
	pool  []poolLine
	seen  charCounts
	texts map[string]bool
	usual float64 // the pool's median accuracy
}

func chooseMixed(cs []Candidate, done []Done, n int, seed uint64) []Choice {
	m := newMixedQueue(cs, done, seed)
	queue := make([]Choice, 0, n)
	chosen := map[int]bool{}
	for len(queue) < min(n, weighedTurns) {
		index, reason := m.take((len(done)+len(queue))%2 == 0)
		queue, chosen[index] = append(queue, Choice{cs[index], reason}), true
	}
	if len(queue) == n {
		return queue
	}
	for _, i := range best(len(cs), n, func(i int) float64 { return m.doubt(&cs[i]) + m.random(&cs[i]) }) {
		if !chosen[i] && len(queue) < n {
			queue = append(queue, Choice{cs[i], m.whyDoubted(&cs[i])})
		}
	}
	return queue
}

func newMixedQueue(cs []Candidate, done []Done, seed uint64) *mixedQueue {
	m := &mixedQueue{cs: cs, seed: seed, seen: charCounts{numbers: map[rune]int{}}, texts: map[string]bool{}}
	pages := map[string]*int{}
	takenFrom := func(page string) *int {
		if pages[page] == nil {
			pages[page] = new(int)
		}
		return pages[page]
	}
	for _, d := range done {
		text := score.Lenient.Apply(d.Text)
		m.count(&poolLine{text: text, page: takenFrom(d.Page), chars: m.seen.distinct(text)})
	}
	var accuracies []float64
	soundFirst := func(i int) float64 { return luck(&cs[i], ^seed) - float64(flag(cs[i].Flaw > 0.5)) }
	for _, i := range best(len(cs), poolSize, soundFirst) {
		c := poolLine{index: i, text: score.Lenient.Apply(cs[i].Text), page: takenFrom(cs[i].Page)}
		c.chars = m.seen.distinct(c.text)
		for _, k := range c.chars {
			m.seen.inPool[k]++
		}
		m.pool, accuracies = append(m.pool, c), append(accuracies, cs[i].Accuracy)
	}
	slices.Sort(accuracies)
	m.usual = accuracies[len(accuracies)/2]
	for k := range m.pool {
		c := &m.pool[k]
		c.doubt, c.random = m.doubt(&cs[c.index]), m.random(&cs[c.index])
	}
	return m
}

// baseWorth is the worth of a line at either turn: that it is sound, long, and
// not read so much worse than the rest that it is hardly print.
func (m *mixedQueue) baseWorth(c *Candidate) float64 {
	const fullLine = 80 // bytes; a longer line is no better, and more to type
	sound := (1 - float64(c.Flaw)) * ramp(m.usual-c.Accuracy, 0.2, 0.5)
	return 2*math.Log(sound+1e-3) + math.Log(float64(min(len(c.Text), fullLine)+1))
}

// doubt is a line's worth at a doubtful turn: it grows with the error rate, up
// to 20 points more than the usual one.
func (m *mixedQueue) doubt(c *Candidate) float64 {
	return m.baseWorth(c) + math.Log(1.01-max(c.Accuracy, m.usual-0.2)) + 0.2*luck(c, m.seed)
}

// random is a line's worth at a random turn.
func (m *mixedQueue) random(c *Candidate) float64 { return m.baseWorth(c) + luck(c, m.seed) }

// take removes the best line for a doubtful or a random turn from the pool.
func (m *mixedQueue) take(doubtful bool) (index int, reason string) {
	at, most := 0, math.Inf(-1)
	for k := range m.pool {
		c := &m.pool[k]
		worth := c.random
		if doubtful {
			worth = c.doubt
		}
		worth -= pageCost * float64(*c.page)
		if worth+mostNovel <= most {
			continue
		}
		worth += m.seen.novelty(c.chars)
		if m.texts[c.text] {
			worth -= repeatCost
		}
		if worth > most {
			at, most = k, worth
		}
	}
	c := m.pool[at]
	m.pool = slices.Delete(m.pool, at, at+1)
	reason = atRandom
	if doubtful {
		reason = m.whyDoubted(&m.cs[c.index])
	}
	reason += m.whatIsNew(&c)
	m.count(&c)
	return c.index, reason
}

// count records that a line was transcribed or chosen.
func (m *mixedQueue) count(c *poolLine) {
	*c.page++
	m.texts[c.text] = true
	for _, k := range c.chars {
		m.seen.taken[k]++
	}
}

func (m *mixedQueue) whyDoubted(c *Candidate) string {
	switch {
	case c.Accuracy >= m.usual:
		return "the most doubtful of those left"
	case c.Confidence < 0.7:
		return "low confidence"
	}
	return "likely to have errors"
}

func (m *mixedQueue) whatIsNew(c *poolLine) string {
	var fresh []rune
	for _, k := range c.chars {
		if m.seen.taken[k] == 0 {
			fresh = append(fresh, m.seen.chars[k])
		}
	}
	switch {
	case len(fresh) == 1:
		return ", a character not yet transcribed (" + string(fresh) + ")"
	case len(fresh) > 1:
		return ", " + strconv.Itoa(len(fresh)) + " characters not yet transcribed"
	case *c.page == 0:
		return ", the first from its page"
	}
	return ""
}
