package proofread

import "math"

// A letterModel gives the probability of a letter after the three before it in a
// word, by interpolated Kneser-Ney smoothing over distinct words. It tells a
// possible old spelling from garbage, where no list has the word.
//
// A run of letters is packed into a uint64, 16 bits each, the last lowest.
type letterModel struct {
	seen    map[uint64]float32 // log P(last letter | those before it)
	backOff map[uint64]float32 // by context, the log of the share that it leaves to a shorter one
}

const (
	wordEdge     = 1 // stands before a word three times, and after it once
	wordStart    = wordEdge<<32 | wordEdge<<16 | wordEdge
	letterOrder  = 4
	discount     = 0.8 // the usual value for sparse counts
	unseenLetter = -6  // log probability, as in an alphabet of 400
)

func lastLetters(run uint64, n int) uint64 { return run & (1<<(16*n) - 1) }

func appendLetter(run uint64, r rune) uint64 { return run<<16 | uint64(max(uint16(r), wordEdge)) }

func newLetterModel(words []string) *letterModel {
	var counts [letterOrder + 1]map[uint64]int
	for n := range counts {
		counts[n] = map[uint64]int{}
	}
	for _, w := range words {
		run := uint64(wordStart)
		for _, r := range w + string(rune(wordEdge)) {
			run = appendLetter(run, r)
			counts[letterOrder][run]++
		}
	}
	for n := letterOrder; n > 1; n-- {
		for run := range counts[n] {
			counts[n-1][lastLetters(run, n-1)]++
		}
	}
	m := &letterModel{seen: map[uint64]float32{}, backOff: map[uint64]float32{}}
	for n := 1; n <= letterOrder; n++ {
		m.addOrder(n, counts[n])
	}
	return m
}

// addOrder adds the runs of n letters. Shorter ones must have been added.
func (m *letterModel) addOrder(n int, counts map[uint64]int) {
	total, kinds := map[uint64]int{}, map[uint64]int{}
	for run, count := range counts {
		total[run>>16] += count
		kinds[run>>16]++
	}
	for run, count := range counts {
		context, shorter := run>>16, float32(unseenLetter)
		if n > 1 {
			shorter = m.seen[lastLetters(run, n-1)]
		}
		spare := discount * float64(kinds[context]) / float64(total[context])
		m.backOff[context] = float32(math.Log(spare))
		m.seen[run] = float32(math.Log((float64(count)-discount)/float64(total[context]) + spare*math.Exp(float64(shorter))))
	}
}

// logChance returns log P(the run's last letter | the three before it).
func (m *letterModel) logChance(run uint64) float32 {
	var sum float32
	for n := letterOrder; n > 0; n-- {
		run = lastLetters(run, n)
		if p, ok := m.seen[run]; ok {
			return sum + p
		}
		sum += m.backOff[run>>16]
	}
	return sum + unseenLetter
}

// extend returns a run with more letters, and their log probability.
func (m *letterModel) extend(run uint64, letters string) (uint64, float32) {
	var sum float32
	for _, r := range letters {
		run = appendLetter(run, r)
		sum += m.logChance(run)
	}
	return run, sum
}

// score returns the log probability of a whole word, and that of its least likely letter.
func (m *letterModel) score(word string) (sum, least float32) {
	run := uint64(wordStart)
	for _, r := range word + string(rune(wordEdge)) {
		run = appendLetter(run, r)
		p := m.logChance(run)
		sum, least = sum+p, min(least, p)
	}
	return sum, least
}

// eachTrigram calls visit with each run of three letters in a word and its edges.
func eachTrigram(word string, visit func(run uint64)) {
	run := uint64(wordStart)
	for _, r := range word + string(rune(wordEdge)) {
		run = lastLetters(appendLetter(run, r), 3)
		visit(run)
	}
}
