package lexicon

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/files"
	"catchword/engine/tessdata"
)

// longestWord is in letters. Anything longer is words run together.
const longestWord = 40

// A wordList is a body of words: a file, a Tesseract model's dictionary, or transcriptions.
type wordList struct {
	stamp string // changes when the words may have
	// words calls add for each word, which add must not keep.
	words func(add func(word []rune)) error
}

func stamps(lists []wordList) string {
	var b strings.Builder
	for _, s := range lists {
		b.WriteString(s.stamp + "\n")
	}
	return b.String()
}

func listOfWords(words []string) wordList {
	return wordList{words: func(add func([]rune)) error {
		for _, w := range words {
			add([]rune(w))
		}
		return nil
	}}
}

// readList takes every word of a file, so that frequency lists, tables,
// Hunspell's .dic files and running text all serve. So does a Tesseract model.
func readList(path string) (wordList, error) {
	if strings.HasSuffix(path, tessdata.Extension) {
		m := tessdata.Model{Path: path}
		_, _, err := readDawg(m)
		return listOfModel(m), err
	}
	text, err := files.ReadText(path)
	if err != nil {
		return wordList{}, err
	}
	if !strings.ContainsFunc(text, unicode.IsLetter) {
		return wordList{}, fmt.Errorf("%s: the file holds no words", path)
	}
	return wordList{stamp: digest(text), words: func(add func([]rune)) error {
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
func modelsByLanguage(models []tessdata.Model) map[string][]wordList {
	by := map[string][]wordList{}
	slices.SortFunc(models, func(a, b tessdata.Model) int { return strings.Compare(a.Name, b.Name) })
	var fraktur []wordList
	for _, m := range models {
		if strings.TrimPrefix(m.Name, "script/") == "Fraktur" {
			fraktur = []wordList{listOfModel(m)}
		} else if language := languageCode(m.Name); language != "" {
			by[language] = append(by[language], listOfModel(m))
		}
	}
	if by["de"] == nil && fraktur != nil {
		by["de"] = fraktur
	}
	return by
}

func listOfModel(m tessdata.Model) wordList {
	stamp := m.Path
	if info, err := os.Stat(m.Path); err == nil {
		stamp = fmt.Sprintln(m.Path, info.Size(), info.ModTime().UnixNano())
	}
	return wordList{stamp: stamp, words: func(add func([]rune)) error {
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
