package lexicon

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/engine/score"
)

// plainDistance compares the word's key with that of every word in turn.
func plainDistance(sp *spelling, words []string, word string, limit int) int {
	key := func(w string) string { return string(sp.key(nil, []rune(w))) }
	least := limit + 1
	for _, w := range words {
		least = min(least, score.CodePointDistance(key(w), key(word)))
	}
	return least
}

func TestTriesAgreeWithPlainSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(rapid.StringOfN(rapid.RuneFrom([]rune("athω")), 1, 10, -1), 1, 60).Draw(t, "words")
		s := &Set{installed: &installed{lists: []wordList{listOfWords(words)}}}
		v := s.vocabulary("fr")
		var sc scratch
		for _, word := range rapid.SliceOfN(rapid.StringOfN(rapid.RuneFrom([]rune("athωb")), 1, 12, -1), 30, 30).Draw(t, "read") {
			for _, limit := range []int{1, 3, 0, 2, 1, 3} { // the repeats are remembered
				if got, want := v.distance(&sc, word, limit), plainDistance(v.spelling, words, word, limit); got != want {
					t.Fatalf("%q within %d: %d, want %d", word, limit, got, want)
				}
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add("vn̄d iudi-\ncare \ueada \u0303 ꝫ.\xff" + strings.Repeat("ß", 50))
	s := listing(f, "und iudicare \u0301 ßßß")
	f.Fuzz(func(t *testing.T, text string) {
		for _, w := range s.With([]string{text[:len(text)/2]}).Read(pageOf(text)).Words {
			if w.Distance < 0 || w.Distance > w.Chars*1.0001 {
				t.Errorf("a distance of %v over %v letters", w.Distance, w.Chars)
			}
		}
		s.Corrections("de", text)
	})
}
