package lexicon

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/score"
)

// nasal stands in keys for a tilde or macron, until a pattern makes it m or n.
const nasal = '~'

// A spelling reduces words to keys. First each letter loses its case and accent
// and is rewritten by the patterns for single letters. Then the longer patterns
// are applied from left to right, and last doubled letters are made single.
type spelling struct {
	stamp   string
	single  map[rune][]rune
	latin   [0x180][]rune   // letter's results, for the common letters
	longer  [0x80][]pattern // by the low bits of the first letter, longest first
	doubles bool
}

type pattern struct {
	from, to       []rune
	atStart, atEnd bool
}

// newSpelling lets later rules overrule earlier ones.
func newSpelling(rules []score.Rule, doubles bool) *spelling {
	sp := &spelling{stamp: fmt.Sprint(rules, doubles), single: map[rune][]rune{}, doubles: doubles}
	var longer []score.Rule
	for _, r := range rules {
		if from := []rune(strings.ToLower(r.From)); len(from) == 1 && from[0] != nasal {
			sp.single[from[0]] = []rune(strings.ToLower(r.To))
		} else {
			longer = append(longer, r)
		}
	}
	for r := range sp.latin {
		sp.latin[r] = sp.letter(nil, rune(r), 0)
	}
	for _, r := range slices.Backward(longer) {
		var p pattern
		r.From, p.atStart = strings.CutPrefix(r.From, "^")
		r.From, p.atEnd = strings.CutSuffix(r.From, "$")
		p.from, p.to = sp.letters(nil, []rune(r.From)), sp.letters(nil, []rune(strings.Trim(r.To, "^$")))
		if len(p.from) > 0 {
			sp.longer[p.from[0]&0x7f] = append(sp.longer[p.from[0]&0x7f], p)
		}
	}
	for _, ps := range sp.longer {
		slices.SortStableFunc(ps, func(a, b pattern) int { return len(b.from) - len(a.from) })
	}
	return sp
}

// letter appends what r becomes. The depth ends rules that undo each other.
func (sp *spelling) letter(key []rune, r rune, depth int) []rune {
	r = unicode.ToLower(r)
	parts, ok := sp.single[r]
	switch {
	case depth > 3:
		return append(key, r)
	case ok:
	case r == '\u0303' || r == '\u0304':
		return append(key, nasal)
	case r == '\u0364': // a small e above
		return append(key, 'e')
	case r >= 0x300 && r < 0x370: // accents
		return key
	case r < 0x80:
		return append(key, r)
	case unicode.Is(unicode.Co, r):
		parts = []rune(score.Lenient.Apply(string(r)))
	default:
		parts = []rune(norm.NFKD.String(string(r)))
	}
	if len(parts) == 1 && parts[0] == r {
		return append(key, r)
	}
	for _, part := range parts {
		key = sp.letter(key, part, depth+1)
	}
	return key
}

func (sp *spelling) letters(key, word []rune) []rune {
	for _, r := range word {
		switch {
		case int(r) >= len(sp.latin):
			key = sp.letter(key, r, 0)
		case len(sp.latin[r]) == 1: // nearly always, and quicker than a copy
			key = append(key, sp.latin[r][0])
		default:
			key = append(key, sp.latin[r]...)
		}
	}
	return key
}

// key returns the word's key, built in room.
func (sp *spelling) key(room, word []rune) []rune {
	var spare [longestWord + 8]rune
	letters, key := sp.letters(spare[:0], word), room[:0]
	for i := 0; i < len(letters); {
		to, n := letters[i:i+1], 1
		ps := sp.longer[letters[i]&0x7f]
		for k := range ps {
			if ps[k].matches(letters, i) {
				to, n = ps[k].to, len(ps[k].from)
				break
			}
		}
		for _, r := range to {
			if !sp.doubles || len(key) == 0 || key[len(key)-1] != r {
				key = append(key, r)
			}
		}
		i += n
	}
	if len(key) == 0 {
		return append(key, letters...)
	}
	return key
}

func (p *pattern) matches(letters []rune, i int) bool {
	end := i + len(p.from)
	return end <= len(letters) && letters[end-1] == p.from[len(p.from)-1] && (i == 0 || !p.atStart) &&
		(end == len(letters) || !p.atEnd) && slices.Equal(letters[i:end], p.from)
}
