package lexicon

import (
	"cmp"
	"errors"
	"maps"
	"runtime"
	"slices"
	"unicode"
)

// A dictionary is the keys of a body of words, in two tries: forwards and
// backwards. Of a word with few errors one half has at most half of them, so a
// search can start from that end and pass the bushy top of a trie nearly
// straight (Mihov and Schulz 2004).
type dictionary struct {
	words             int      // with repeats
	letters           []rune   // commonest first
	trigrams          []uint64 // commonest first, three letters of 21 bits each
	forward, backward trie

	symbols map[rune]uint8
	ascii   [0x80]uint8
}

// rankedTrigrams is the length of the trigram ranking in Schneider's features.
const rankedTrigrams = 1000

// buildDictionary builds the tries of the lists' words, less those that excluded
// reports; it may be nil. The error names lists that could not be read, and the
// dictionary then holds the others.
func buildDictionary(sp *spelling, lists []wordList, excluded wordFilter) (*dictionary, error) {
	var (
		d        dictionary
		all      []rune // the keys, each followed by 0
		key      = make([]rune, 0, 2*longestWord)
		trigrams = map[uint64]int{}
		errs     []error
	)
	for _, src := range lists {
		errs = append(errs, src.words(func(word []rune) {
			key = sp.key(key, word)
			if len(word) > longestWord || excluded != nil && excluded(word, key) {
				return
			}
			all = append(append(all, key...), 0)
			// A sample ranks the trigrams of a large dictionary as well as the whole.
			d.words++
			if d.words < 2000 || d.words%8 == 0 {
				countTrigrams(trigrams, word)
			}
		}))
	}
	d.trigrams = commonestFirst(trigrams)
	d.trigrams = d.trigrams[:min(len(d.trigrams), rankedTrigrams)]
	d.letters = lettersOf(all)
	d.numberLetters()
	keys := append(make(keyList, 0, len(all)+1), endSymbol)
	keys = d.appendSymbols(keys, all)
	d.forward, d.backward = keys.trie(+1), keys.trie(-1)
	if d.forward == nil || d.backward == nil {
		return nil, errors.New("too many words")
	}
	return &d, errors.Join(errs...)
}

func countTrigrams(counts map[uint64]int, word []rune) {
	var gram uint64
	for i, r := range word {
		r = unicode.ToLower(r)
		if r == 'ſ' {
			r = 's'
		}
		gram = (gram<<21 | uint64(r)) & (1<<63 - 1)
		if i >= 2 {
			counts[gram]++
		}
	}
}

func lettersOf(keys []rune) []rune {
	counts := map[rune]int{}
	var ascii [0x80]int
	for _, r := range keys {
		if r < 0x80 {
			ascii[r]++
		} else {
			counts[r]++
		}
	}
	for r, n := range ascii {
		if r > 0 && n > 0 {
			counts[rune(r)] = n
		}
	}
	return commonestFirst(counts)
}

func commonestFirst[K cmp.Ordered](counts map[K]int) []K {
	return slices.SortedFunc(maps.Keys(counts), func(a, b K) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
}

// numberLetters gives each letter a symbol. Where there are too many letters,
// the rarer ones share.
func (d *dictionary) numberLetters() {
	const shared = 12
	d.symbols = make(map[rune]uint8, len(d.letters))
	for r := range d.ascii {
		d.ascii[r] = noSymbol
	}
	d.ascii[0] = endSymbol
	for rank, r := range d.letters {
		if rank >= symbols {
			rank = symbols - 1 - (rank-symbols)%shared
		}
		d.symbols[r] = uint8(rank)
		if r < 0x80 {
			d.ascii[r] = uint8(rank)
		}
	}
}

func (d *dictionary) appendSymbols(to []uint8, key []rune) []uint8 {
	for _, r := range key {
		if r < 0x80 {
			to = append(to, d.ascii[r])
		} else if s, ok := d.symbols[r]; ok {
			to = append(to, s)
		} else {
			to = append(to, noSymbol)
		}
	}
	return to
}

// within reports whether some word is at most so many edits from key.
func (d *dictionary) within(key []rune, edits int) bool {
	defer runtime.KeepAlive(d) // its tries may be mapped for as long as it lives
	var room [longestWord + 8]uint8
	k := d.appendSymbols(room[:0], key)
	// The edits of the first part are at most edits/2, or else those of the
	// second are fewer than that. The part that may have more is the longer.
	second := len(k) / 2
	if edits%2 == 0 {
		second = len(k) * 2 / 5
	}
	if d.forward.near(d.forward[0], k, edits, edits/2, second) {
		return true
	}
	slices.Reverse(k)
	return edits > 0 && d.backward.near(d.backward[0], k, edits, (edits-1)/2, len(k)-second)
}

// trigramRanks maps each ranked trigram to its rank, from 1.
func (d *dictionary) trigramRanks() map[string]int {
	const letter = 1<<21 - 1
	ranks := make(map[string]int, len(d.trigrams))
	for i, g := range d.trigrams {
		ranks[string([]rune{rune(g >> 42), rune(g >> 21 & letter), rune(g & letter)})] = i + 1
	}
	runtime.KeepAlive(d)
	return ranks
}
