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

const rankedTrigrams = 1000

// buildDictionary takes a weeder that may be nil. Its error is that of the
// sources that could not be read; the others are used.
func buildDictionary(sp *spelling, sources []source, weed weeder) (*dictionary, error) {
	var (
		d        dictionary
		all      []rune // the keys, each followed by 0
		key      = make([]rune, 0, 2*longestWord)
		trigrams = map[uint64]int{}
		errs     []error
	)
	for _, src := range sources {
		errs = append(errs, src.words(func(word []rune) {
			if key = sp.key(key, word); len(word) > longestWord || weed != nil && weed(word, key) {
				return
			}
			all = append(append(all, key...), 0)
			// A sample ranks the trigrams of a large dictionary as well as the whole.
			if d.words++; d.words < 2000 || d.words%8 == 0 {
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
	if d.forward, d.backward = keys.trie(+1), keys.trie(-1); d.forward == nil || d.backward == nil {
		return nil, errors.New("too many words")
	}
	return &d, errors.Join(errs...)
}

func countTrigrams(counts map[uint64]int, word []rune) {
	var gram uint64
	for i, r := range word {
		if r = unicode.ToLower(r); r == 'ſ' {
			r = 's'
		}
		if gram = (gram<<21 | uint64(r)) & (1<<63 - 1); i >= 2 {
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
		if d.symbols[r] = uint8(rank); r < 0x80 {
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

// ranks spells out the trigrams.
func (d *dictionary) ranks() map[string]int {
	const letter = 1<<21 - 1
	ranks := make(map[string]int, len(d.trigrams))
	for i, g := range d.trigrams {
		ranks[string([]rune{rune(g >> 42), rune(g >> 21 & letter), rune(g & letter)})] = i + 1
	}
	runtime.KeepAlive(d)
	return ranks
}
