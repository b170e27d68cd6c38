package noise

import (
	"strings"
	"unicode"

	"catchword/engine/page"
)

// A spelling counts the kinds of character in a box. It knows no language.
type spelling struct {
	chars, letters, digits, capitals float32
	stops, strokes, thin, repeated   float32
	kinds                            charKind // all that occur
}

type charKind uint8

const (
	letter charKind = 1 << iota
	digit
	capital
	stop
	stroke
	thin
	rises // above the height of an x
	drops // below the line
)

// otherStops holds the punctuation of Hebrew, Arabic, Armenian, Indian, Tibetan, Ethiopic and East Asian scripts.
const otherStops = "־׃׳״،؛؟۔։՝।॥་།፡።፣、。，．：；？！「」（）・"

func kindOf(r rune) (k charKind) {
	switch {
	case unicode.In(r, unicode.Letter, unicode.Co, unicode.Mc): // Mc holds the vowel signs of Indian scripts, which take room
		k = letter
		if unicode.IsUpper(r) {
			k |= capital
		}
		if !strings.ContainsRune("acegmnopqrsuvwxyz", r) {
			k |= rises
		}
	case unicode.IsNumber(r):
		k = digit | rises
	case strings.ContainsRune(".,:;?/-⸗¬’'()&", r) || strings.ContainsRune(otherStops, r):
		k = stop
	default:
		k = stroke
	}
	if strings.ContainsRune("iIl1|!jJ[]{}\\", r) {
		k |= thin | rises
	}
	if strings.ContainsRune("gjpqyſßç/()[]{}|,;", r) {
		k |= drops
	}
	if strings.ContainsRune("?/()&’'", r) {
		k |= rises
	}
	return k
}

var latinKinds = func() (kinds [0x180]charKind) {
	for r := range kinds {
		kinds[r] = kindOf(rune(r))
	}
	return kinds
}()

func spell(text string) (s spelling) {
	var last rune
	for _, r := range text {
		var k charKind
		switch {
		case r == ' ':
			continue
		case int(r) < len(latinKinds):
			k = latinKinds[r]
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf): // accents, joiners and marks of direction take no room
			continue
		default:
			k = kindOf(r)
		}
		if r >= 0x2e80 && k&letter != 0 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) {
			// One of these says as much as three letters, and is about as wide.
			s.chars, s.letters, s.kinds = s.chars+2, s.letters+2, s.kinds|drops
		}
		s.chars++
		s.kinds |= k
		s.letters += float32(k & letter)
		s.digits += float32(k & digit / digit)
		s.capitals += float32(k & capital / capital)
		s.stops += float32(k & stop / stop)
		s.strokes += float32(k & stroke / stroke)
		s.thin += float32(k & thin / thin)
		s.repeated += oneIf(r == last)
		last = r
	}
	s.chars = max(s.chars, 1)
	return s
}

// wordlike runs from 0, for a lone mark, to 1 for four or more letters or digits.
// With n of those it is min((n-1)/3, 1) times their share of the characters that are not stops.
func (s *spelling) wordlike() float32 {
	good := s.letters + s.digits
	return min(max(good-1, 0)/3, 1) * good / max(s.chars-s.stops, 1)
}

// height is what the characters need, where a word with ascenders and
// descenders needs 1.
func (s *spelling) height() float32 {
	if s.kinds&(letter|digit|rises) == 0 {
		return 0.3
	}
	return 0.5 + 0.25*oneIf(s.kinds&rises != 0) + 0.25*oneIf(s.kinds&drops != 0)
}

// letterPairs calls visit with a hash of each pair of neighbouring characters,
// the ends of the word included.
func letterPairs(text string, visit func(hash uint32)) {
	last := ' '
	for _, r := range text {
		visit((uint32(last)*0x9e3779b1 + uint32(r)) * 0x85ebca6b >> (32 - pairBits))
		last = r
	}
	visit((uint32(last)*0x9e3779b1 + ' ') * 0x85ebca6b >> (32 - pairBits))
}

const pairBits = 12

// measureSpelling judges each box by its characters. It needs no dictionary:
// real words share their letter pairs with the rest of the page. Familiar is the
// mean over the box's pairs of n / (n + total/1000 + 0.1), where n counts the pair
// in the other boxes, each weighted by its likeness to a word.
func (m *Measures) measureSpelling(boxes []page.Box, spellings []spelling) {
	var counts [1 << pairBits]float32
	var total float32
	for i := range boxes {
		w := spellings[i].wordlike()
		letterPairs(boxes[i].Text, func(h uint32) { counts[h] += w; total += w })
	}
	for i := range boxes {
		s := &spellings[i]
		w := s.wordlike()
		var familiar, pairs float32
		letterPairs(boxes[i].Text, func(h uint32) {
			others := max(counts[h]-w, 0)
			familiar += others / (others + total/1000 + 0.1)
			pairs++
		})
		m.rows[i].Spelling = spellingFeatures{
			Length: ln(s.chars), Letters: s.letters / s.chars, Digits: s.digits / s.chars, Capitals: s.capitals / s.chars,
			Stops: s.stops / s.chars, Strokes: s.strokes / s.chars, Thin: s.thin / s.chars, Repeated: s.repeated / s.chars,
			Familiar: familiar / pairs, Wordlike: w,
		}
	}
}
