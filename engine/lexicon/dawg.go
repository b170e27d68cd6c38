package lexicon

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/tessdata"
)

var errDamagedDawg = errors.New("the model's dictionary is damaged")

// readDawg returns the edges of a model's word graph, and the characters that
// their numbers stand for.
func readDawg(m tessdata.Model) (edges []byte, characters []string, err error) {
	characterKind := tessdata.LSTMUnicharset
	dawg, err := m.Component(tessdata.LSTMWordDawg)
	if errors.Is(err, tessdata.ErrNoComponent) {
		characterKind = tessdata.LegacyUnicharset
		dawg, err = m.Component(tessdata.LegacyWordDawg)
	}
	if errors.Is(err, tessdata.ErrNoComponent) {
		return nil, nil, fmt.Errorf("%s: the model has no dictionary", m.Path)
	} else if err != nil {
		return nil, nil, err
	}
	unicharset, err := m.Component(characterKind)
	if err != nil {
		return nil, nil, err
	}
	// The header is the number 42, the count of characters, and that of edges.
	const header = 10
	if len(dawg) < header || binary.LittleEndian.Uint16(dawg) != 42 || binary.LittleEndian.Uint32(dawg[2:]) > 1<<20 {
		return nil, nil, fmt.Errorf("%s: %w", m.Path, errDamagedDawg)
	}
	characters = make([]string, binary.LittleEndian.Uint32(dawg[2:]))
	for i, line := range strings.Split(string(unicharset), "\n")[1:] {
		if i > 0 && i < len(characters) { // the first is the space
			characters[i], _, _ = strings.Cut(line, " ")
		}
	}
	return dawg[header:], characters, nil
}

// A dawgWalk lists a graph's words. Tesseract's were gathered from the web, so
// it passes over those with digits, punctuation or a capital inside, which are
// mostly acronyms and addresses that garbage would match.
type dawgWalk struct {
	edges   []byte
	letters [][]rune // by number; nil for what is no letter
	capital []bool
	shift   int // of an edge's flags, which lie between its letter and its target
	steps   int // left, so that a graph with a loop ends
	add     func([]rune)
}

func newDawgWalk(edges []byte, characters []string, add func([]rune)) *dawgWalk {
	w := &dawgWalk{edges: edges, shift: bits.Len(uint(len(characters))), steps: 20*len(edges) + 1000, add: add}
	w.letters, w.capital = make([][]rune, 1<<w.shift), make([]bool, 1<<w.shift)
	for i, c := range characters {
		if r, _ := utf8.DecodeRuneInString(c); c != "" && c != "Joined" && inWord(r) {
			w.letters[i], w.capital[i] = []rune(c), unicode.IsUpper(r)
		}
	}
	return w
}

// from lists the words that go on from a node, and reports whether the graph is sound.
func (w *dawgWalk) from(node uint64, word []rune) bool {
	const lastEdge, backward, wordEnd = 1, 2, 4
	for ; ; node++ {
		w.steps--
		if w.steps < 0 || node >= uint64(len(w.edges)/8) {
			return false
		}
		edge := binary.LittleEndian.Uint64(w.edges[8*node:])
		c, flags, next := edge&(1<<w.shift-1), edge>>w.shift, edge>>(w.shift+3)
		if w.letters[c] != nil && flags&backward == 0 && (len(word) == 0 || !w.capital[c]) {
			longer := append(word, w.letters[c]...)
			if flags&wordEnd != 0 {
				w.add(longer)
			}
			if next != 0 && len(longer) < longestWord && !w.from(next, longer) {
				return false
			}
		}
		if flags&lastEdge != 0 {
			return true
		}
	}
}
