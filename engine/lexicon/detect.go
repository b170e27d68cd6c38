package lexicon

import (
	"math/bits"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Detect returns the code of the text's language, or "" if it cannot be told.
// Whether there is a lexicon for that language is for Has to say.
func (s *Set) Detect(text string) string {
	sc := scratches.Get().(*scratch)
	defer scratches.Put(sc)
	return s.filled().detect(sc, appendTokens(nil, text, 0), "").language
}

type detection struct{ language, second string }

// commonWords maps the key of a common word to a bit for each known language
// that has it. In these keys f is s, as OCR so often reads the long s.
var commonWords = sync.OnceValues(func() (*spelling, map[string]uint32) {
	sp := newSpelling(parsePatterns(sharedPatterns+" f:s ä:ae ü:ue"), false)
	words := make(map[string]uint32, 600)
	var sc scratch
	for i, l := range knownLanguages {
		for w := range strings.FieldsSeq(l.common) {
			words[string(sc.keyOf(sp, w))] |= 1 << i
		}
	}
	return sp, words
})

// languageVotes holds the common words of a text, each a vote for the languages
// that have it.
type languageVotes struct {
	languages []uint32 // of each common word
	weights   []float64
}

func newLanguageVotes(sc *scratch, tokens []token) languageVotes {
	sp, common := commonWords()
	p := languageVotes{make([]uint32, 0, len(tokens)/2), make([]float64, 0, len(tokens)/2)}
	for i := range tokens {
		if n := tokens[i].letters; n >= 2 && n <= 6 {
			sc.bytes = sc.bytes[:0]
			for _, r := range sc.keyOf(sp, tokens[i].text) {
				sc.bytes = utf8.AppendRune(sc.bytes, r)
			}
			if languages := common[string(sc.bytes)]; languages != 0 {
				// Specks are often read as a word of two letters.
				p.languages, p.weights = append(p.languages, languages), append(p.weights, min(1, float64(n-1)/2))
			}
		}
	}
	return p
}

// leader is the language with the most votes among the words that the
// languages in except do not have.
func (p languageVotes) leader(except uint32) (index int, votes float64) {
	var all [len(knownLanguages)]float64
	for i, languages := range p.languages {
		for m := languages; m != 0 && languages&except == 0; m &= m - 1 {
			all[bits.TrailingZeros32(m)] += p.weights[i]
		}
	}
	votes = slices.Max(all[:])
	return slices.Index(all[:], votes), votes
}

// A language wins by its common words if it has enough votes, and they are a
// large enough share of the tokens. The values were set by hand, and are checked
// by the share of corpus pages that get their book's language.
const (
	clearVotes, clearShare = 3, 0.08
	// A smaller share is enough if no other language has a third of the votes.
	unrivalledVotes, unrivalledShare = 5, 0.04
	// A declared language that has no list of common words is overruled from this share on.
	overrulingShare = 0.2
	// A second language needs clearVotes, and this share of the first one's votes.
	secondShare = 1.0 / 8
)

// detect finds the language by its common words, which needs no dictionary and
// bears much bad OCR. Where they do not settle it, the dictionaries decide. The
// language that the file declares is often just the engine's default, so it only
// breaks ties.
func (s *Set) detect(sc *scratch, tokens []token, declared string) detection {
	if len(tokens) == 0 {
		return detection{}
	}
	p := newLanguageVotes(sc, tokens)
	first, votes := p.leader(0)
	second, others := p.leader(1 << first)
	leader, share := knownLanguages[first].code, votes/float64(len(tokens))
	foreign := declared != "" && knownIndex(declared) < 0
	plain := votes >= clearVotes && share >= clearShare
	unrivalled := votes >= unrivalledVotes && share >= unrivalledShare && votes >= 3*others
	confirmed := leader == declared && votes > others
	if (plain || unrivalled || confirmed) && (!foreign || share >= overrulingShare) {
		if others >= clearVotes && others >= votes*secondShare {
			return detection{leader, knownLanguages[second].code}
		}
		return detection{language: leader}
	}
	if foreign && s.models[declared] == nil {
		return detection{language: declared}
	}
	candidates := []string{declared}
	if votes > 0 {
		candidates = append(candidates, leader)
	}
	return detection{language: s.bestFit(sc, tokens, candidates)}
}

// bestFit returns the language whose lexicon has most of the longer words,
// trying the likely ones first. If none has many and yet the text looks like
// well-read print or is in another script, its language has no lexicon here.
// Garbage keeps the best guess, so that it gets the low lexicality it deserves.
func (s *Set) bestFit(sc *scratch, tokens []token, likely []string) string {
	const manyInstalled, enoughWords, sample = 8, 12, 300
	others := s.languages()
	if len(others) > manyInstalled { // building them all would take seconds
		others = []string{"de", "en", "fr", "la"}
	}
	var long []string
	for i := range tokens {
		if tokens[i].letters >= 5 && len(long) < sample {
			long = append(long, tokens[i].text)
		}
	}
	// Among a few words, those that are one edit away have to count too.
	limit := 0
	if len(long) < enoughWords {
		limit = 1
	}
	best, most := "", -1.0
	tried := map[string]bool{}
	for i, language := range slices.Concat([]string{""}, likely, others) { // "" is the user's lists alone
		v := s.vocabulary(language)
		if v == nil || tried[language] {
			continue
		}
		tried[language] = true
		hits := 0.0
		for _, word := range long {
			hits += 1 - float64(v.distance(sc, word, limit))/float64(limit+1)
		}
		if language == "" && hits > 0 || language != "" && i <= len(likely) {
			hits = 1.25*hits + 0.5
		}
		if hits > most || hits == most && best == "" {
			best, most = language, hits
		}
		if hits > 0.75*float64(len(long)) && language != "" {
			break
		}
	}
	if most < 0.25*float64(len(long)) && (len(long) >= enoughWords && orderly(tokens) || !slices.ContainsFunc(long, hasLatin)) {
		return ""
	}
	return best
}

func hasLatin(word string) bool {
	return strings.ContainsFunc(word, func(r rune) bool { return unicode.Is(unicode.Latin, r) })
}

// orderly reports whether nearly all tokens are shaped as printed words are.
func orderly(tokens []token) bool {
	odd := 0
	for _, t := range tokens {
		_, size := utf8.DecodeRuneInString(t.text)
		if rest := t.text[size:]; strings.ContainsFunc(t.text, unicode.IsDigit) ||
			strings.ContainsFunc(rest, unicode.IsUpper) && (t.letters <= 3 || strings.ContainsFunc(rest, unicode.IsLower)) {
			odd++
		}
	}
	return odd*25 <= len(tokens)
}
