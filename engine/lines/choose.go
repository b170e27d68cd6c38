package lines

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Strategy is one of the five ways to choose lines in the paper's section 6.
// Low and High go by estimated accuracy, where the paper has only confidence.
type Strategy uint8

// The strategies.
const (
	Mixed Strategy = iota
	Low
	High
	Random
	Consecutive
)

var strategyNames = [...]string{"mixed", "low", "high", "random", "consecutive"}

// Strategies lists them all, the default first.
func Strategies() []Strategy { return []Strategy{Mixed, Low, High, Random, Consecutive} }

// String is the strategy as commands spell it.
func (s Strategy) String() string { return strategyNames[s] }

// ParseStrategy is the reverse of String. The empty name is Mixed.
func ParseStrategy(name string) (Strategy, error) {
	if i := slices.Index(strategyNames[:], strings.ToLower(cmp.Or(name, "mixed"))); i >= 0 {
		return Strategy(i), nil
	}
	return Mixed, fmt.Errorf("there is no strategy %q: use %s", name, strings.Join(strategyNames[:], ", "))
}

// Done is a line that has been transcribed.
type Done struct{ Page, Text string }

// A Choice is a line in the queue, and why it is there.
type Choice struct {
	Candidate
	Reason string
}

// Choose returns the n lines to transcribe next, best first, or all if there
// are fewer. The candidates are in reading order and include none that is done.
// A longer queue begins with the shorter one. A line's luck depends only on the
// seed and the line, so the queue stays much the same as lines come and go.
func Choose(cs []Candidate, done []Done, s Strategy, n int, seed uint64) []Choice {
	n = min(n, len(cs))
	if n <= 0 {
		return nil
	}
	var worth func(i int) float64
	var reason string
	switch s {
	case Low:
		worth, reason = func(i int) float64 { return -cs[i].Accuracy }, "among the worst read"
	case High:
		worth, reason = func(i int) float64 { return cs[i].Accuracy }, "among the best read"
	case Random:
		worth, reason = func(i int) float64 { return luck(&cs[i], seed) }, atRandom
	case Consecutive:
		worth, reason = func(i int) float64 { return -float64(i) }, "next in reading order"
	default:
		return chooseMixed(cs, done, n, seed)
	}
	queue := make([]Choice, n)
	for k, i := range best(len(cs), n, worth) {
		queue[k] = Choice{cs[i], reason}
	}
	return queue
}

const atRandom = "chosen at random"

// luck is a number from 0 to 1 that is fixed by the seed and the line's place.
func luck(c *Candidate, seed uint64) float64 {
	mix := func(h uint64) uint64 { // SplitMix64
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		return h ^ h>>31
	}
	h := mix(seed + 0x9e3779b97f4a7c15)
	for i := range len(c.Page) {
		h = (h ^ uint64(c.Page[i])) * 0x100000001b3
	}
	return float64(mix(mix(h)+uint64(c.Line))>>11) / (1 << 53)
}

// best returns the n indices below count that are worth most, in that order and
// with ties by index. It holds no more than 2n at a time.
func best(count, n int, worth func(i int) float64) []int {
	type entry struct {
		index int
		worth float64
	}
	var kept []entry
	full := false
	trim := func() {
		slices.SortFunc(kept, func(a, b entry) int { return cmp.Or(cmp.Compare(b.worth, a.worth), a.index-b.index) })
		kept, full = kept[:min(n, len(kept))], true
	}
	for i := range count {
		if w := worth(i); !full || w > kept[n-1].worth {
			kept = append(kept, entry{i, w})
			if len(kept) >= 2*n {
				trim()
			}
		}
	}
	trim()
	indices := make([]int, len(kept))
	for k, e := range kept {
		indices[k] = e.index
	}
	return indices
}
