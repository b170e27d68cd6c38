package lines

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/engine/score"
)

// A riskTable gives the chance that a character of OCR text is wrong, from the
// characters around it: "ft" in Latin is mostly a misread "ſt". It is a logistic
// regression on hashed contexts, with each weight in a signed byte.
type riskTable []byte

const (
	riskBits  = 17
	riskSlots = 1 << riskBits
	riskUnit  = 1.0 / 40 // of log odds
	riskPrior = -2.3     // the log odds of a character in contexts never seen
)

// contexts are the slots that a character's risk is the sum of.
type contexts [7]uint32

// appendChars appends the characters of a box, folded as accuracy folds them.
func appendChars(chars []rune, text string) []rune {
	for _, r := range text {
		switch {
		case r < 0x17f:
		case r == 'ſ':
			r = 's'
		case r == '’':
			r = '\''
		case r == '⸗':
			r = '-'
		}
		chars = append(chars, r)
	}
	return chars
}

func lineChars(chars []rune, p *page.Page, line int) []rune {
	l := &p.Lines[line]
	for b := l.First; b < l.End; b++ {
		if b > l.First {
			chars = append(chars, ' ')
		}
		chars = appendChars(chars, p.Boxes[b].Text)
	}
	return chars
}

// languageSalt lets a context mean one thing in German and another in French.
func languageSalt(in Input) uint64 {
	var salt uint64
	if in.Reading != nil {
		for _, r := range in.Reading.Language {
			salt = salt*131 + uint64(r)
		}
	}
	return salt << 8
}

func contextsAt(chars []rune, i int, salt uint64) contexts {
	at := func(i int) uint64 {
		if uint(i) >= uint(len(chars)) {
			return 0
		}
		return uint64(chars[i]) & 0xffff
	}
	a, b, c, d, e := at(i-2), at(i-1), at(i), at(i+1), at(i+2)
	slot := func(kind, chars uint64) uint32 {
		const odd = 0x9e3779b97f4a7c15
		h := (chars + kind*odd) * odd
		return uint32((h ^ h>>29) * odd >> (64 - riskBits))
	}
	return contexts{
		slot(1, c), slot(2, b<<16|c), slot(3, c<<16|d), slot(salt+4, c),
		slot(salt+5, a<<32|b<<16|c), slot(salt+6, b<<32|c<<16|d), slot(salt+7, c<<32|d<<16|e),
	}
}

// chances is the logistic function, for sums of weights from -400 to 400.
var chances = func() (table [801]float32) {
	for i := range table {
		table[i] = float32(logistic(riskPrior + float64(i-400)*riskUnit))
	}
	return table
}()

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

func (t riskTable) risk(c contexts) float32 {
	sum := 400
	for _, slot := range c {
		sum += int(int8(t[slot]))
	}
	return chances[min(max(sum, 0), 800)]
}

// A markedLine is a line of OCR whose wrong characters are known.
type markedLine struct {
	chars []rune
	wrong []bool
	salt  uint64
}

// markErrors lays a missing character to the charge of the one after it.
func markErrors(in Input, line int, truth string) markedLine {
	m := markedLine{chars: lineChars(nil, in.Page, line), salt: languageSalt(in)}
	m.wrong = make([]bool, len(m.chars))
	truth = score.Corpus.Apply(strings.Join(strings.Fields(truth), " "))
	i := 0
	for _, op := range score.Edits(strings.Split(truth, ""), strings.Split(string(m.chars), "")) {
		if op != score.Keep {
			m.wrong[min(i, len(m.wrong)-1)] = true
		}
		if op != score.Delete {
			i++
		}
	}
	return m
}

// learn returns a table that has moved from t towards these lines, by AdaGrad.
func (t riskTable) learn(lines []markedLine) riskTable {
	const epochs, rate = 2, 0.15
	type weight struct{ value, squares float32 }
	weights := make([]weight, riskSlots)
	for i, w := range t {
		weights[i] = weight{float32(int8(w)) * riskUnit, 1}
	}
	lines = slices.Clone(lines)
	random := rand.New(rand.NewPCG(1, 1))
	for range epochs {
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		for _, l := range lines {
			for i, wrong := range l.wrong {
				slots := contextsAt(l.chars, i, l.salt)
				sum := float32(riskPrior)
				for _, s := range slots {
					sum += weights[s].value
				}
				miss := float32(logistic(float64(sum)))
				if wrong {
					miss--
				}
				for _, s := range slots {
					w := &weights[s]
					w.squares += miss * miss
					w.value -= float32(rate/math.Sqrt(float64(w.squares))) * miss
				}
			}
		}
	}
	learned := make(riskTable, riskSlots)
	for i, w := range weights {
		learned[i] = byte(int8(min(max(math.Round(float64(w.value)/riskUnit), -127), 127)))
	}
	return learned
}
