package quality

import (
	"math/rand/v2"
	"strings"
	"unicode"

	"catchword/engine/internal/spelling"
	"catchword/engine/score"
)

// A speller is the model of package spelling on runs of one to four characters
// within a word.
type speller struct {
	Weights spelling.Table
}

const (
	spellingBits = 16
	contexts     = 8
)

// spellingScale gives a character in contexts never seen a chance of 12%.
var spellingScale = spelling.NewScale(-2, 1.0/32, 256)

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
		length := uint32(min(len(runes), 15))
		keys := [contexts]uint32{c, bc, c*m + d, bc*m + d, a*m*m + bc, (c*m+d)*m + e, (a*m*m+bc)*m + d, shape*16 + length}
		for k, key := range keys {
			places[k] = (key*contexts + uint32(k)) * 0x9E3779B1 >> (32 - spellingBits)
		}
		visit(i-2, &places)
	}
}

// class tells lower case, space, capitals, digits, accented letters and the rest apart.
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

// errors is the number of errors to expect in a word, and the number of its
// characters that could be judged.
func (s *speller) errors(word string) (wrong, judged float64) {
	eachContext(word, func(_ int, places *[contexts]uint32) {
		wrong += float64(spellingScale.Chance(s.Weights, places[:]))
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
	for i, is := range spelling.Wrong(read, truth) {
		wrong[origin[i]] = wrong[origin[i]] || is
	}
	var words []markedWord
	for word := range strings.FieldsSeq(ocr) {
		n := len([]rune(word)) + 1
		words, wrong = append(words, markedWord{word, wrong[:n]}), wrong[n:]
	}
	return words
}

// trainSpelling learns from three passes over the words, each in another order.
func trainSpelling(words []markedWord) *speller {
	const passes = 3
	random := rand.New(rand.NewPCG(1, 1))
	characters := func(yield func([]uint32, bool) bool) {
		more := true
		for range passes {
			for _, i := range random.Perm(len(words)) {
				eachContext(words[i].text, func(position int, places *[contexts]uint32) {
					more = more && yield(places[:], words[i].wrong[position])
				})
			}
		}
	}
	return &speller{spellingScale.Learn(make(spelling.Table, 1<<spellingBits), characters)}
}
