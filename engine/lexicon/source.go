package lexicon

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/files"
	"catchword/engine/tessdata"
)

// longestWord is in letters. Anything longer is words run together.
const longestWord = 40

// A source is a body of words.
type source struct {
	stamp string // changes when the words may have
	// words calls add for each word, which add must not keep.
	words func(add func(word []rune)) error
}

func stamps(sources []source) string {
	var b strings.Builder
	for _, s := range sources {
		b.WriteString(s.stamp + "\n")
	}
	return b.String()
}

func wordSource(words []string) source {
	return source{words: func(add func([]rune)) error {
		for _, w := range words {
			add([]rune(w))
		}
		return nil
	}}
}

// readList takes every word of a file, so that frequency lists, tables,
// Hunspell's .dic files and running text all serve. So does a Tesseract model.
func readList(path string) (source, error) {
	if strings.HasSuffix(path, tessdata.Extension) {
		m := tessdata.Model{Path: path}
		_, _, err := readDawg(m)
		return modelSource(m), err
	}
	text, err := files.ReadText(path)
	if err != nil {
		return source{}, err
	}
	if !strings.ContainsFunc(text, unicode.IsLetter) {
		return source{}, fmt.Errorf("%s: the file holds no words", path)
	}
	return source{stamp: digest(text), words: func(add func([]rune)) error {
		var tokens []token
		for line := range strings.Lines(text) {
			if strings.HasPrefix(line, "#") {
				continue
			}
			if word, flags, ok := strings.Cut(line, "/"); ok && !strings.Contains(word, " ") && !strings.HasPrefix(flags, " ") {
				line = word
			}
			tokens = appendTokens(tokens[:0], line, 0)
			for _, t := range tokens {
				add([]rune(t.text))
			}
		}
		return nil
	}}, nil
}

// modelsByLanguage leaves out models that are named after no language. The
// Fraktur model's dictionary mixes several, and serves only if German has no other.
func modelsByLanguage(models []tessdata.Model) map[string][]source {
	by := map[string][]source{}
	slices.SortFunc(models, func(a, b tessdata.Model) int { return strings.Compare(a.Name, b.Name) })
	var fraktur []source
	for _, m := range models {
		if strings.TrimPrefix(m.Name, "script/") == "Fraktur" {
			fraktur = []source{modelSource(m)}
		} else if language := languageCode(m.Name); language != "" {
			by[language] = append(by[language], modelSource(m))
		}
	}
	if by["de"] == nil && fraktur != nil {
		by["de"] = fraktur
	}
	return by
}

func modelSource(m tessdata.Model) source {
	stamp := m.Path
	if info, err := os.Stat(m.Path); err == nil {
		stamp = fmt.Sprintln(m.Path, info.Size(), info.ModTime().UnixNano())
	}
	return source{stamp: stamp, words: func(add func([]rune)) error {
		edges, characters, err := readDawg(m)
		if err != nil {
			return err
		}
		w := newDawgWalk(edges, characters, add)
		if !w.from(0, make([]rune, 0, 2*longestWord)) {
			return fmt.Errorf("%s: %w", m.Path, errDamagedDawg)
		}
		return nil
	}}
}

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
		if w.steps--; w.steps < 0 || node >= uint64(len(w.edges)/8) {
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
