package lexicon

import (
	"hash/maphash"
	"slices"
	"sync"
	"sync/atomic"
	"unicode"
)

// A vocabulary is all that a Set knows of one language.
type vocabulary struct {
	language     string
	spelling     *spelling
	dictionaries []*dictionary
	words        int
	trigrams     func() map[string]int

	// searched remembers distances: a slot holds a key's hash, with the
	// distance in its low byte. A new entry overwrites the old, so no lock is needed.
	searched [1 << 15]atomic.Uint64
	seed     maphash.Seed
}

// thinLexicon is the number of words below which most of a page is unknown,
// however well it was read.
const thinLexicon = 5000

// vocabulary returns the language's words, or nil if it has no lexicon.
func (s *Set) vocabulary(language string) *vocabulary {
	return s.vocabularies.get(language, func() *vocabulary {
		if s.models[language] == nil && s.lists == nil && len(s.transcribed) < thinLexicon/2 {
			return nil
		}
		sp := s.spelling(language)
		v := &vocabulary{language: language, spelling: sp, seed: maphash.MakeSeed()}
		v.add(s.dictionaries.get(language, func() *dictionary {
			return s.dictionary(sp, s.models[language], newWordFilter(language, sp))
		}))
		v.add(s.listed.get(language, func() *dictionary { return s.dictionary(sp, s.lists, nil) }))
		if v.words == 0 && len(s.transcribed) < thinLexicon/2 {
			return nil
		}
		if len(s.transcribed) > 0 {
			d, _ := buildDictionary(sp, []wordList{listOfWords(s.transcribed)}, nil) // nil if there are millions
			v.add(d)
		}
		if v.words == 0 {
			return nil
		}
		largest := slices.MaxFunc(v.dictionaries, func(a, b *dictionary) int { return a.words - b.words })
		v.trigrams = sync.OnceValue(largest.trigramRanks)
		return v
	})
}

func (v *vocabulary) add(d *dictionary) {
	if d != nil {
		v.dictionaries, v.words = append(v.dictionaries, d), v.words+d.words
	}
}

// scratch holds the buffers that one goroutine reuses between words.
type scratch struct {
	word, key []rune
	bytes     []byte
	tokens    []token
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (sc *scratch) keyOf(sp *spelling, word string) []rune {
	sc.word = sc.word[:0]
	for _, r := range word {
		sc.word = append(sc.word, r)
	}
	sc.key = sp.key(sc.key, sc.word)
	return sc.key
}

// farthest is the greatest distance that is searched for. Further than two
// edits from a word of a whole language, the nearest word is mere chance.
func (v *vocabulary) farthest() int {
	if v.words < 4*thinLexicon {
		return 3
	}
	return 2
}

// distance is the edits from the word to the nearest in the lexicon, or limit+1
// if that is more than limit.
func (v *vocabulary) distance(sc *scratch, word string, limit int) int {
	key := sc.keyOf(v.spelling, word)
	if len(key) > longestWord {
		return limit + 1
	}
	if v.within(key, 0) || v.compound(sc.word, key) {
		return 0
	}
	if limit == 0 {
		return 1
	}
	hash := maphash.String(v.seed, word) + uint64(limit)<<8
	slot := &v.searched[hash>>8%uint64(len(v.searched))]
	if seen := slot.Load(); seen>>8 == hash>>8 {
		return int(seen & 0xff)
	}
	d := 1
	for d <= limit && !v.within(key, d) {
		d++
	}
	slot.Store(hash&^0xff | uint64(d))
	return d
}

func (v *vocabulary) within(key []rune, edits int) bool {
	return slices.ContainsFunc(v.dictionaries, func(d *dictionary) bool { return d.within(key, edits) })
}

// compound reports whether the word is made of known ones in a way that no list
// can cover: a German noun of two words, or a Latin word with -que.
func (v *vocabulary) compound(word, key []rune) bool {
	const part = 4
	switch n := len(key); {
	case v.language == "la":
		return n > 5 && string(key[n-3:]) == "que" && v.within(key[:n-3], 0)
	case v.language == "de" && n >= 2*part && unicode.IsUpper(word[0]) && !slices.ContainsFunc(word[1:], unicode.IsUpper):
		for i := part; i <= n-part; i++ {
			if v.within(key[i:], 0) && (v.within(key[:i], 0) || key[i-1] == 's' && v.within(key[:i-1], 0)) {
				return true
			}
		}
	}
	return false
}
