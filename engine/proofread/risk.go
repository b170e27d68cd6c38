package proofread

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"catchword/engine/internal/misread"
	"catchword/engine/internal/spelling"
)

// risks holds two models of package spelling, learned from real misreadings. One
// gives the chance that a letter is wrong, from the letters around it. The other
// gives the chance that a word is, from its runs of letters, its punctuation and
// the words beside it.
type risks struct {
	Letters, Words spelling.Table
}

const (
	riskBits   = 18
	riskSlots  = 1 << riskBits
	riskPasses = 2
)

// In contexts never seen, a letter has a chance of 8% and a word of 38%, about the corpus's shares.
var (
	letterScale = spelling.NewScale(-2.4, 1.0/40, 400)
	wordScale   = spelling.NewScale(-0.5, 1.0/60, 600)
)

func slotOf(kind, content uint64) uint32 {
	const odd = 0x9e3779b97f4a7c15
	h := (content + kind*odd) * odd
	return uint32((h ^ h>>29) * odd >> (64 - riskBits))
}

// eachLetterContext calls visit with the slots of each letter of a word, and last of its end.
func eachLetterContext(language, core string, visit func(slots []uint32)) {
	salt := hashText(0, language)
	letters := slices.Concat([]rune{wordEdge, wordEdge}, []rune(core), []rune{wordEdge, wordEdge, wordEdge})
	var slots [9]uint32
	for i := 2; i+2 < len(letters); i++ {
		a, b, c, d, e := uint64(letters[i-2]), uint64(letters[i-1]), uint64(letters[i]), uint64(letters[i+1]), uint64(letters[i+2])
		slots = [...]uint32{
			slotOf(1, c), slotOf(2, b<<16|c), slotOf(3, c<<16|d),
			slotOf(salt+1, c), slotOf(salt+2, b<<16|c), slotOf(salt+3, c<<16|d),
			slotOf(salt+4, a<<32|b<<16|c), slotOf(salt+5, b<<32|c<<16|d), slotOf(salt+6, c<<32|d<<16|e),
		}
		visit(slots[:])
	}
}

// ofLetters returns the chance that each letter is wrong, and last that one is missing at the end.
func (r risks) ofLetters(language, core string) []float32 {
	chances := make([]float32, 0, len(core)+1)
	eachLetterContext(language, core, func(slots []uint32) { chances = append(chances, letterScale.Chance(r.Letters, slots)) })
	return chances
}

// expectedSlips returns -log P(no letter is wrong), taking letters to be independent.
func expectedSlips(chances []float32) float32 {
	right := 1.0
	for _, chance := range chances {
		right *= 1 - float64(chance)
	}
	return -logOf(right)
}

// A phrase is a word with the cores of the words beside it in its line.
type phrase struct {
	language      string
	before, after string
	word
}

func (p phrase) slots(slots []uint32) []uint32 {
	salt, core := hashText(0, p.language), hashText(0, p.core)
	lead, trail := hashText(1, p.lead), hashText(2, p.trail)
	slots = append(slots[:0],
		slotOf(1, lead), slotOf(1, trail), slotOf(salt+1, lead), slotOf(salt+1, trail), slotOf(salt+2, core), slotOf(salt+3, core),
		slotOf(salt+4, lead+uint64(firstRune(p.core))), slotOf(salt+4, trail+uint64(lastRune(p.core))),
		slotOf(salt+5, hashText(core, p.before)), slotOf(salt+6, hashText(core, p.after)), slotOf(salt+7, hashText(core, p.trail)),
		slotOf(salt+8, hashText(0, p.before)), slotOf(salt+9, hashText(0, p.after)))
	run := uint64(wordStart)
	for _, r := range p.core + string(rune(wordEdge)) {
		run = appendLetter(run, r)
		slots = append(slots, slotOf(2, lastLetters(run, 2)), slotOf(salt+10, lastLetters(run, 3)), slotOf(salt+11, run))
	}
	return slots
}

// ofWord returns the log odds that the phrase's word is wrong.
func (r risks) ofWord(p phrase) float32 {
	var room [64]uint32
	chance := float64(wordScale.Chance(r.Words, p.slots(room[:])))
	return logOf(chance / (1 - chance))
}

// learn returns risks that have moved from r towards the words.
func (r risks) learn(words []markedWord) risks {
	letters := func(yield func([]uint32, bool) bool) {
		more := true
		for w := range shuffledPasses(words) {
			if w.printed == "" {
				continue
			}
			wrong := wrongLetters(w.core, w.printed)
			eachLetterContext(w.language, w.core, func(slots []uint32) {
				more = more && yield(slots, wrong[0])
				wrong = wrong[1:]
			})
		}
	}
	phrases := func(yield func([]uint32, bool) bool) {
		var slots []uint32
		for w := range shuffledPasses(words) {
			slots = w.slots(slots)
			if !yield(slots, w.wrong) {
				return
			}
		}
	}
	return risks{letterScale.Learn(r.Letters, letters), wordScale.Learn(r.Words, phrases)}
}

func shuffledPasses(words []markedWord) iter.Seq[*markedWord] {
	return func(yield func(*markedWord) bool) {
		random := rand.New(rand.NewPCG(1, 1))
		for range riskPasses {
			for _, i := range random.Perm(len(words)) {
				if !yield(&words[i]) {
					return
				}
			}
		}
	}
}

// wrongLetters marks each letter of read that an edit changes, and last its end.
// A missing letter counts against the next.
func wrongLetters(read, printed string) []bool {
	return touchedBy(misread.RuneStarts(read), misread.Between(read, printed))
}

func touchedBy(starts []int, edits []misread.Edit) []bool {
	touched := make([]bool, len(starts))
	for i, at := range starts {
		touched[i] = slices.ContainsFunc(edits, func(e misread.Edit) bool { return at >= e.At && at < e.At+max(len(e.Read), 1) })
	}
	return touched
}

// logOf is the natural logarithm, held above that of the least float32.
func logOf[T int | float32 | float64](v T) float32 {
	return float32(math.Log(max(float64(v), math.SmallestNonzeroFloat32)))
}
