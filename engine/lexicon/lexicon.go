// Package lexicon says how far OCR words are from real ones: the lexicality of
// Springmann, Fink and Schulz (2016), section 4.
//
// The words come from the dictionaries inside the installed Tesseract models,
// from word lists, and from transcriptions. Words on both sides are reduced to
// keys, in which spellings that early printers used side by side are the same,
// so "vnnd" and "und" have one key. The distance of a word is the edit distance
// from its key to the nearest key of the page's language.
//
// The paper's profiler keeps spelling patterns and OCR errors apart in a
// weighted search, and fits both to the document. Keys lose the direction of a
// pattern, and make the search fast enough for millions of pages.
//
// A language's keys are built when it is first met, and kept in a cache file.
package lexicon

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"catchword/engine/score"
	"catchword/engine/tessdata"
)

// Options say where a Set gets its words.
type Options struct {
	// Lists are files of further words, which count in every language.
	Lists []string
	// Patterns are files of further spelling patterns, in the form of
	// [score.ReadRules]. After the rule "language de" they hold for German only.
	Patterns []string
	// Models, unless nil, names the only Tesseract models whose dictionaries
	// are used. It is an error if one is missing.
	Models []string
	// CacheDir keeps built dictionaries. If it is empty or cannot be written,
	// they are built each time.
	CacheDir string
}

// CorpusModels are the Options.Models that the shipped models were trained with.
func CorpusModels() []string { return []string{"deu", "eng", "enm", "fra", "frk", "frm", "lat"} }

// A Set holds the lexicons of all languages. It is safe for concurrent use. The
// nil Set and the zero Set know no words.
type Set struct {
	*installed
	transcribed  []string // sorted
	vocabularies lazy[*vocabulary]
}

// installed holds the word lists and patterns that Load found, and what has been
// built from them. The Sets that With derives share it.
type installed struct {
	lacking  lacking
	models   map[string][]wordList // by language
	lists    []wordList
	patterns map[string][]score.Rule // by language, and under "" for all
	cacheDir string

	spellings    lazy[*spelling]
	dictionaries lazy[*dictionary] // the models', by language
	listed       lazy[*dictionary] // the lists', in each language's spelling
}

// lazy makes a value for each language, once, on first use.
type lazy[T any] struct{ made sync.Map }

func (l *lazy[T]) get(language string, build func() T) T {
	f, ok := l.made.Load(language)
	if !ok {
		f, _ = l.made.LoadOrStore(language, sync.OnceValue(build))
	}
	return f.(func() T)()
}

// Load finds the installed dictionaries, and reads the lists and patterns.
func Load(o Options) (*Set, error) {
	src := &installed{patterns: map[string][]score.Rule{}, cacheDir: o.CacheDir}
	var models []tessdata.Model
	if o.Models == nil {
		models = tessdata.Installed()
	}
	for _, name := range o.Models {
		m, err := tessdata.Find(name)
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	src.models = modelsByLanguage(models)
	for _, path := range o.Lists {
		list, err := readList(path)
		if err != nil {
			return nil, fmt.Errorf("word list: %w", err)
		}
		src.lists = append(src.lists, list)
	}
	for _, path := range o.Patterns {
		if err := readPatterns(path, src.patterns); err != nil {
			return nil, fmt.Errorf("spelling patterns: %w", err)
		}
	}
	return &Set{installed: src}, nil
}

// filled returns s, or an empty Set if s is nil or zero.
func (s *Set) filled() *Set {
	if s == nil || s.installed == nil {
		return empty
	}
	return s
}

var empty = &Set{installed: &installed{}}

// With returns a Set that also knows the words of these texts. Without other
// words they make a lexicon from 2,500 distinct words on.
func (s *Set) With(transcribed []string) *Set {
	s = s.filled()
	words := slices.Clone(s.transcribed)
	for _, text := range transcribed {
		words = append(words, wholeWords(text)...)
	}
	slices.Sort(words)
	return &Set{installed: s.installed, transcribed: slices.Compact(words)}
}

// Fingerprint returns a digest of the words and patterns. Two Sets with the same
// fingerprint give the same readings.
func (s *Set) Fingerprint() string {
	s = s.filled()
	parts := []string{layout, fmt.Sprint(s.patterns), stamps(s.lists), strings.Join(s.transcribed, " ")}
	for _, language := range s.languages() {
		parts = append(parts, stamps(s.models[language]))
	}
	return digest(parts...)
}

func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return fmt.Sprintf("%x", sum[:12])
}

// languages lists the codes of the languages that have a Tesseract model.
func (s *installed) languages() []string { return slices.Sorted(maps.Keys(s.models)) }

// Has reports whether there is a lexicon for the language.
func (s *Set) Has(language string) bool { return s.filled().vocabulary(language) != nil }

// Known reports whether word, in any of its spellings and whatever punctuation
// surrounds it, is in the language's lexicon. One without letters is not.
func (s *Set) Known(language, word string) bool {
	v := s.filled().vocabulary(language)
	if v == nil {
		return false
	}
	var room [4]token
	tokens := appendTokens(room[:0], word, 0)
	sc := scratches.Get().(*scratch)
	defer scratches.Put(sc)
	for _, t := range tokens {
		if !t.abbreviated() && v.distance(sc, t.text, 0) > 0 {
			return false
		}
	}
	return len(tokens) > 0
}

// Trigrams ranks the thousand commonest runs of three lower-case letters in the
// language's words, from 1. It is nil without a lexicon, and must not be changed.
func (s *Set) Trigrams(language string) map[string]int {
	if v := s.filled().vocabulary(language); v != nil {
		return v.trigrams()
	}
	return nil
}
