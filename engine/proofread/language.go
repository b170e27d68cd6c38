package proofread

import (
	"cmp"
	"maps"
	"slices"

	"catchword/engine/internal/misread"
)

// A tally counts what the transcriptions of one language show.
type tally struct {
	Words map[string]int            // as printed
	Slips map[string]map[string]int // by what was read, then what was printed
}

// tallies are by language code.
type tallies map[string]*tally

func (ts tallies) of(language string) *tally {
	if ts[language] == nil {
		ts[language] = &tally{Words: map[string]int{}, Slips: map[string]map[string]int{}}
	}
	return ts[language]
}

func (t *tally) addSlip(s misread.Slip, n int) {
	if t.Slips[s.Read] == nil {
		t.Slips[s.Read] = map[string]int{}
	}
	t.Slips[s.Read][s.Printed] += n
}

// with returns new tallies that also count the words, each so many times.
func (ts tallies) with(words []markedWord, times int) tallies {
	sum := tallies{}
	for language, t := range ts {
		maps.Copy(sum.of(language).Words, t.Words)
		for read, printed := range t.Slips {
			sum[language].Slips[read] = maps.Clone(printed)
		}
	}
	for _, w := range words {
		if w.printed == "" {
			continue
		}
		own := sum.of(w.language)
		for _, part := range cores(w.printed) {
			own.Words[part] += times
		}
		for _, e := range misread.Between(w.core, w.printed) {
			if e.Learnable() {
				own.addSlip(e.Slip, times)
			}
		}
	}
	return sum
}

// A channel gives log P(read | printed) of slips.
type channel struct {
	costs  map[misread.Slip]float32
	byRead map[string][]repair // likeliest first
}

// A repair is what may have been printed where something was read.
type repair struct {
	printed string
	cost    float32
}

const (
	// unseenSlip is the cost of each letter of a slip that was never counted: about
	// that of one seen once among the corpus's commoner letters.
	unseenSlip = -10
	// otherLanguages is the weight of all languages' counts beside a language's own.
	otherLanguages = 0.1
	// printedPrior is added to the count of what was printed, so that a slip of
	// something rare does not look certain.
	printedPrior = 20
	// mostRepairs bounds the repairs that a search tries for one run of letters.
	mostRepairs = 14
	// leastSlips is the weighted count from which a slip is tried: more than a single one.
	leastSlips = 0.6
)

// newChannel estimates P(read | printed) as (slips - 0.5) / (printed + printedPrior).
// The search tries the slips that were counted most often, and none that inserts a space.
func newChannel(ts tallies, language string) *channel {
	slips, printed := map[misread.Slip]float64{}, map[string]float64{}
	for _, code := range slices.Sorted(maps.Keys(ts)) {
		weight := otherLanguages
		if code == language {
			weight = 1
		}
		runs := map[string]int{}
		for w, n := range ts[code].Words {
			misread.CountRuns(runs, w+" ", n)
		}
		for run, n := range runs {
			printed[run] += weight * float64(n)
		}
		for read, counts := range ts[code].Slips {
			for p, n := range counts {
				slips[misread.Slip{Read: read, Printed: p}] += weight * (float64(n) - 0.5)
			}
		}
	}
	c := &channel{costs: map[misread.Slip]float32{}, byRead: map[string][]repair{}}
	commonestFirst := func(a, b misread.Slip) int { return cmp.Or(cmp.Compare(slips[b], slips[a]), misread.Compare(a, b)) }
	for _, s := range slices.SortedFunc(maps.Keys(slips), commonestFirst) {
		c.costs[s] = min(logOf(slips[s]/(printed[s.Printed]+printedPrior)), 0)
		if slips[s] >= leastSlips && !hasSpace(s.Printed) && len(c.byRead[s.Read]) < mostRepairs {
			c.byRead[s.Read] = append(c.byRead[s.Read], repair{s.Printed, c.costs[s]})
		}
	}
	for _, repairs := range c.byRead {
		slices.SortStableFunc(repairs, func(a, b repair) int { return cmp.Compare(b.cost, a.cost) })
	}
	return c
}

func (c *channel) cost(s misread.Slip) float32 {
	if cost, ok := c.costs[s]; ok {
		return cost
	}
	return unseenSlip * float32(max(len([]rune(s.Read)), len([]rune(s.Printed))))
}

// A source is where words come from: the language of the print, and the kind of OCR that read it.
type source struct {
	code     string
	improved bool
	builtin  bool // the built-in reader read it
}

// A language holds what a model knows of one language's prints, and of how one kind of OCR misreads them.
type language struct {
	source
	model      *Model // whose forests judge it
	channel    *channel
	misreading risks
	// The rest is zero for a language of which too few words were seen.
	words   map[string]int
	total   int
	letters *letterModel
}

// fewestWords is the number of distinct words from which a language's own are
// used. Fewer would say less of its spelling than the book itself does.
const fewestWords = 1500

func (m *Model) newLanguage(s source) *language {
	own := m.stock
	if s.improved {
		own = m.improved
	}
	l := &language{source: s, model: m, channel: newChannel(own.Tallies, s.code), misreading: own.Risks}
	words := m.printedWords(s.code)
	if s.code == "" || len(words) < fewestWords {
		return l
	}
	l.words, l.letters = words, newLetterModel(slices.Collect(maps.Keys(words)))
	for _, n := range words {
		l.total += n
	}
	return l
}

// printedWords counts a language's words as they were printed, whichever OCR read them.
func (m *Model) printedWords(code string) map[string]int {
	words := map[string]int{}
	for _, t := range []*tally{m.stock.Tallies[code], m.improved.Tallies[code]} {
		if t == nil {
			continue
		}
		for w, n := range t.Words {
			words[w] += n
		}
	}
	return words
}
