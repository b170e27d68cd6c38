package lexicon

import (
	"slices"
	"strings"
	"unicode"
)

// Corrections returns the words of the lexicon that are one edit from an
// unknown word, in its own spelling and with its punctuation: "judicarc," gives
// "judicare,". It returns nothing for a known word, or for several words.
func (s *Set) Corrections(language, word string) []string {
	v := s.filled().vocabulary(language)
	tokens := appendTokens(nil, word, 0)
	if v == nil || len(tokens) != 1 || tokens[0].abbreviated() {
		return nil
	}
	var sc scratch
	if v.distance(&sc, tokens[0].text, 1) != 1 {
		return nil
	}
	before, after, _ := strings.Cut(word, tokens[0].text)
	letters := []rune(tokens[0].text)
	alphabet := v.letters()
	var found []string
	keys := map[string]bool{}
	try := func(from, to int, with ...rune) {
		edited := string(slices.Concat(letters[:from], with, letters[to:]))
		if key := sc.keyOf(v.spelling, edited); v.within(key, 0) && !keys[string(key)] {
			keys[string(key)] = true
			found = append(found, before+edited+after)
		}
	}
	// Of edits with one key the first is kept, and a misread letter is likeliest.
	for _, replaced := range []int{1, 0} {
		for i := 0; i+replaced <= len(letters); i++ {
			for _, r := range alphabet {
				if replaced == 1 && unicode.IsUpper(letters[i]) {
					r = unicode.ToUpper(r)
				}
				try(i, i+replaced, r)
			}
		}
	}
	for i := range letters {
		try(i, i+1)
	}
	return found
}

// letters are those of the vocabulary's keys, and those that keys hide.
func (v *vocabulary) letters() []rune {
	letters := v.dictionaries[0].letters
	return slices.Concat([]rune("c"), letters[:min(len(letters), 2*symbols)], []rune("vjy"))
}
