package main

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/tessdata"
	"catchword/internal/program"
	"catchword/tools/internal/typeset"
)

// dictionaryModels are the Tesseract models whose words go into the one dictionary for all languages.
var dictionaryModels = []string{"eng", "deu", "fra", "lat", "spa", "ita"}

// A word of a modern list is taken if it has so many letters. Shorter ones would vouch for any
// scrap, and longer ones are read well enough alone.
const shortestListed, longestListed = 4, 11

// withDictionary returns a model file with a dictionary of the training texts' words, and of
// Tesseract's own in old spellings too. Tesseract prefers a listed word where its letters are in doubt.
func withDictionary(ctx context.Context, path string, texts []string) ([]byte, error) {
	parts := map[tessdata.Kind][]byte{}
	var errs []error
	for _, kind := range []tessdata.Kind{tessdata.LSTM, tessdata.LSTMUnicharset, tessdata.LSTMRecoder} {
		data, err := tessdata.Model{Path: path}.Component(kind)
		parts[kind], errs = data, append(errs, err)
	}
	dir, err := os.MkdirTemp("", "dictionary")
	if err := errors.Join(append(errs, err)...); err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // it holds nothing of value
	words, err := dictionaryWords(ctx, texts)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, "characters"), parts[tessdata.LSTMUnicharset], 0o600); err != nil {
		return nil, err
	}
	for kind, list := range map[tessdata.Kind][]string{
		tessdata.LSTMWordDawg: words, tessdata.LSTMPuncDawg: punctuation(), tessdata.LSTMNumberDawg: numbers(),
	} {
		parts[kind], err = compile(ctx, dir, list)
		if err != nil {
			return nil, err
		}
	}
	parts[tessdata.Version] = []byte("historical, by Catchword, from script/Fraktur")
	return tessdata.Pack(parts), nil
}

func compile(ctx context.Context, dir string, list []string) ([]byte, error) {
	if err := os.WriteFile(filepath.Join(dir, "list"), []byte(strings.Join(list, "\n")+"\n"), 0o600); err != nil {
		return nil, err
	}
	if _, err := program.Run(ctx, dir, "wordlist2dawg", "list", "dawg", "characters"); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, "dawg"))
}

func dictionaryWords(ctx context.Context, texts []string) ([]string, error) {
	words := map[string]bool{}
	for _, text := range texts {
		for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) }) {
			words[word] = true
		}
	}
	smallE := strings.NewReplacer("ä", "aͤ", "ö", "oͤ", "ü", "uͤ")
	for _, name := range dictionaryModels {
		listed, err := typeset.Words(ctx, name)
		if err != nil {
			return nil, err
		}
		for _, word := range listed {
			_, first := utf8.DecodeRuneInString(word)
			length := utf8.RuneCountInString(word)
			plain := !strings.ContainsFunc(word[first:], func(r rune) bool { return !unicode.IsLower(r) })
			if plain && length >= shortestListed && length <= longestListed && unicode.IsLetter([]rune(word)[0]) {
				old := typeset.WithLongS(word)
				words[word], words[old], words[smallE.Replace(old)] = true, true, true
			}
		}
	}
	return slices.Sorted(maps.Keys(words)), nil
}

// punctuation lists what may stand around a word, for which a space stands.
func punctuation() (patterns []string) {
	for _, before := range []string{"", "(", "„", "“", "[", "l'", "d'", "qu'", "l’", "d’", "qu’"} {
		for _, after := range []string{
			"", ",", ".", ";", ":", "?", "!", "/", ")", "]", "-", "⸗", "¬", ".)", "),", ").", ".,", "”", "“", ",”", ".”", "’s", "'s",
		} {
			patterns = append(patterns, before+" "+after)
		}
	}
	return patterns
}

// numbers lists what may stand around digits, for which a space stands.
func numbers() []string { return []string{" ", " .", " ,", " )", "( )", " :", " ;", " - "} }
