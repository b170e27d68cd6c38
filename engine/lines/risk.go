package lines

import (
	"math/rand/v2"
	"slices"
	"strings"

	"catchword/engine/internal/spelling"
	"catchword/engine/page"
	"catchword/engine/score"
)

// A riskTable is the model of package spelling on runs of one to three
// characters, across words and by language.
type riskTable []byte

const (
	riskBits  = 17
	riskSlots = 1 << riskBits
)

// riskScale gives a character in contexts never seen a chance of 9%.
var riskScale = spelling.NewScale(-2.3, 1.0/40, 400)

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

func (t riskTable) risk(c contexts) float32 { return riskScale.Chance(t, c[:]) }

// A markedLine is a line of OCR whose wrong characters are known.
type markedLine struct {
	chars []rune
	wrong []bool
	salt  uint64
}

// markErrors finds which characters of a line are wrong.
func markErrors(in Input, line int, truth string) markedLine {
	chars := lineChars(nil, in.Page, line)
	truth = score.Corpus.Apply(strings.Join(strings.Fields(truth), " "))
	wrong := spelling.Wrong(strings.Split(string(chars), ""), strings.Split(truth, ""))
	return markedLine{chars, wrong, languageSalt(in)}
}

// learn returns a table that has moved from t towards these lines, in two passes.
func (t riskTable) learn(lines []markedLine) riskTable {
	const passes = 2
	lines = slices.Clone(lines)
	random := rand.New(rand.NewPCG(1, 1))
	characters := func(yield func([]uint32, bool) bool) {
		var slots contexts
		for range passes {
			random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
			for _, l := range lines {
				for i, wrong := range l.wrong {
					slots = contextsAt(l.chars, i, l.salt)
					if !yield(slots[:], wrong) {
						return
					}
				}
			}
		}
	}
	return riskScale.Learn(t, characters)
}
