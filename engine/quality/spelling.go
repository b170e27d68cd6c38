package quality

import (
	"math"
	"math/rand/v2"
	"strings"
	"unicode"

	"catchword/engine/score"
)

// A spelling tells from a character and its neighbours how likely it is to be
// misread. It knows what old spelling looks like and what OCR errors look like,
// which a dictionary cannot tell apart, and it needs no lexicon.
//
// It is a logistic regression on hashed runs of one to four characters.
type spelling struct {
	Weights []byte // signed, in steps of weightStep
}

const (
	spellingBits = 16
	weightStep   = 1.0 / 32
	contexts     = 8
)

// eachContext calls visit for each character of a word and for the space after
// it, with the places of its weights. It skips letters of other scripts.
func eachContext(word string, visit func(position int, places *[contexts]uint32)) {
	var buffer [40]uint32
	runes := append(buffer[:0], ' ', ' ')
	for _, r := range word {
		switch {
		case r == 'ſ':
			r = 's'
		case r == '¬' || r == '⸗':
			r = '-'
		case r >= '0' && r <= '9':
			r = '0'
		}
		runes = append(runes, uint32(r))
	}
	runes = append(runes, ' ', ' ', ' ')
	var places [contexts]uint32
	for i := 2; i < len(runes)-2; i++ {
		a, b, c, d, e := runes[i-2], runes[i-1], runes[i], runes[i+1], runes[i+2]
		if r := rune(c); r >= 0x370 && unicode.IsLetter(r) && !unicode.Is(unicode.Latin, r) {
			continue
		}
		const m = 0x01000193
		bc, shape := b*m+c, (class(b)*8+class(c))*8+class(d)
		for k, key := range [contexts]uint32{c, bc, c*m + d, bc*m + d, a*m*m + bc, (c*m+d)*m + e, (a*m*m+bc)*m + d, shape*16 + uint32(min(len(runes), 15))} {
			places[k] = (key*contexts + uint32(k)) * 0x9E3779B1 >> (32 - spellingBits)
		}
		visit(i-2, &places)
	}
}

func class(r uint32) uint32 {
	switch {
	case r >= 'a' && r <= 'z':
		return 0
	case r == ' ':
		return 1
	case r >= 'A' && r <= 'Z':
		return 2
	case r == '0':
		return 3
	case r >= 0xC0 && r < 0x370:
		return 4
	default:
		return 5
	}
}

// usualOdds is the log odds of an error in a context never seen.
const usualOdds = -2

// chances tabulates the logistic function in steps of weightStep.
var chances = func() (table [512]float32) {
	for i := range table {
		table[i] = float32(1 / (1 + math.Exp(-usualOdds-float64(i-256)*weightStep)))
	}
	return table
}()

// errors is the number of errors to expect in a word, and the number of its
// characters that could be judged.
func (s *spelling) errors(word string) (wrong, judged float64) {
	eachContext(word, func(_ int, places *[contexts]uint32) {
		sum := 256
		for _, at := range places {
			sum += int(int8(s.Weights[at]))
		}
		wrong += float64(chances[min(max(sum, 0), len(chances)-1)])
		judged++
	})
	return wrong, judged
}

// A Misreading is a passage as the OCR read it and as it was printed.
type Misreading struct{ OCR, Truth string }

type markedWord struct {
	text  string
	wrong []bool // by character, and for the space after it
}

// mark finds which characters of each word are wrong. A character that is
// missing counts against the next.
func (m Misreading) mark() []markedWord {
	ocr := strings.Join(strings.Fields(m.OCR), " ") + " "
	var read []string
	var origin []int
	for i, r := range []rune(ocr) {
		for _, folded := range score.Corpus.Apply(string(r)) {
			read, origin = append(read, string(folded)), append(origin, i)
		}
	}
	wrong := make([]bool, len([]rune(ocr)))
	truth := strings.Split(strings.Join(strings.Fields(score.Corpus.Apply(m.Truth)), " ")+" ", "")
	at := 0
	for _, op := range score.Edits(read, truth) {
		if op != score.Keep && at < len(origin) {
			wrong[origin[at]] = true
		}
		if op != score.Insert {
			at++
		}
	}
	var words []markedWord
	for word := range strings.FieldsSeq(ocr) {
		n := len([]rune(word)) + 1
		words, wrong = append(words, markedWord{word, wrong[:n]}), wrong[n:]
	}
	return words
}

// trainSpelling fits the weights by AdaGrad.
func trainSpelling(words []markedWord) *spelling {
	const passes, rate = 3, 0.15
	weights, squares := make([]float64, 1<<spellingBits), make([]float64, 1<<spellingBits)
	random := rand.New(rand.NewPCG(1, 1))
	for range passes {
		for _, i := range random.Perm(len(words)) {
			eachContext(words[i].text, func(position int, places *[contexts]uint32) {
				odds := float64(usualOdds)
				for _, at := range places {
					odds += weights[at]
				}
				slope := 1 / (1 + math.Exp(-odds))
				if words[i].wrong[position] {
					slope--
				}
				for _, at := range places {
					squares[at] += slope * slope
					weights[at] -= rate * slope / math.Sqrt(squares[at]+1)
				}
			})
		}
	}
	s := &spelling{make([]byte, len(weights))}
	for i, w := range weights {
		s.Weights[i] = byte(int8(min(max(math.Round(w/weightStep), -127), 127)))
	}
	return s
}
