package lexicon

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

// installedWords loads the dictionaries that the corpus was read with.
func installedWords(t testing.TB, cacheDir string) *Set {
	t.Helper()
	s, err := Load(Options{Models: CorpusModels(), CacheDir: cacheDir})
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return s
}

func corpusPages(t testing.TB, every int) (entries []corpus.Entry, pages []*page.Page) {
	for some := range slices.Chunk(testkit.Must(corpus.Pages(corpus.Shared(t))), every) {
		entries, pages = append(entries, some[0]), append(pages, testkit.Must(some[0].Read()))
	}
	return entries, pages
}

var corpusLanguages = []string{"de", "en", "fr", "la"}

func open(s *Set) *Set {
	for _, language := range corpusLanguages {
		s.vocabulary(language)
	}
	return s
}

func TestOnTheCorpus(t *testing.T) {
	every := 1
	if testing.Short() {
		every = 7
	}
	entries, pages := corpusPages(t, every)
	dir := t.TempDir()
	s := installedWords(t, dir)
	readings := make([]*Reading, len(pages))
	for i, p := range pages {
		readings[i] = s.Read(p)
	}

	t.Run("the language is detected", func(t *testing.T) {
		var n, right, undeclared int
		for i, e := range entries {
			if e.Accuracy >= 0.5 {
				n++
				right += count(readings[i].Language == languageCode(e.Language))
				undeclared += count(s.Detect(pages[i].Text()) == languageCode(e.Language))
			}
		}
		t.Logf("of %d pages that are at least half right: %d, and %d from the text alone", n, right, undeclared)
		if min(right, undeclared)*100 < n*97 {
			t.Error("too few")
		}
	})

	t.Run("without common words the dictionaries decide", func(t *testing.T) {
		for text, want := range map[string]string{"Weintrauben": "de", "mortuornm judicarc": "la", "Привет сегодня": ""} {
			if got := s.Detect(text); got != want {
				t.Errorf("%q is in %q, want %q", text, got, want)
			}
		}
	})

	t.Run("common words are kept, and their misreadings not", func(t *testing.T) {
		for _, l := range knownLanguages[:len(corpusLanguages)] {
			for w := range strings.FieldsSeq(l.common) {
				if len(w) > 2 && !s.Known(l.code, w) {
					t.Errorf("%s: %s is unknown", l.code, w)
				}
			}
		}
		for language, words := range map[string][2]string{
			"de": {"ift fie fich Menfch ftehen", "ist fein Kraft Schäfchen"}, "fr": {"eft fes efprit", "est fit font"},
			"la": {"eft fed ipfe fub", "est fuit fides"}, "en": {"fhall himfelf thofe", "shall fame after"},
		} {
			for i, list := range words {
				for w := range strings.FieldsSeq(list) {
					if s.Known(language, w) != (i == 1) {
						t.Errorf("%s: %s is not %v", language, w, i == 1)
					}
				}
			}
		}
	})

	t.Run("order, sharing and the cache change nothing", func(t *testing.T) {
		cached := installedWords(t, dir)
		var wg sync.WaitGroup
		for range 2 {
			wg.Go(func() {
				for i, p := range slices.Backward(pages) {
					if fmt.Sprint(cached.Read(p)) != fmt.Sprint(readings[i]) {
						t.Errorf("%s reads otherwise", entries[i].Name)
					}
				}
			})
		}
		wg.Wait()
	})

	t.Run("patterns find historical spellings", func(t *testing.T) {
		// The bounds lie just outside the figures of docs/methods/lexicons.md.
		for language, bounds := range map[string]struct{ known, misread float64 }{"de": {90.5, 28}, "fr": {90.5, 22}, "la": {86.5, 32}} {
			if testing.Short() && language != "fr" {
				continue
			}
			if testing.Short() {
				bounds.known, bounds.misread = 85, 35 // a seventh of the pages is a rough sample
			}
			// Without its table, a language still takes long s for s.
			bare := &Set{installed: &installed{models: s.models}}
			bare.spellings.get(language, func() *spelling { return newSpelling(parsePatterns("ſ:s ꝛ:r"), false) })
			var words, with, without, misread, passed int
			for _, e := range entries {
				if languageCode(e.Language) != language || e.Film {
					continue
				}
				var text strings.Builder
				for _, line := range testkit.Must(e.Transcriptions()) {
					text.WriteString(line.Text + "\n")
				}
				for _, w := range wholeWords(text.String()) {
					known := s.Known(language, w)
					words, with, without = words+1, with+count(known), without+count(bare.Known(language, w))
					if wrong := misreadings.Replace(w); known && wrong != w {
						misread, passed = misread+1, passed+count(s.Known(language, wrong))
					}
				}
			}
			t.Logf("%s: of %d transcribed words %.1f%% are known, %.1f%% without patterns; %.1f%% are still known when misread",
				language, words, percent(with, words), percent(without, words), percent(passed, misread))
			if percent(with, words) < max(bounds.known, percent(without, words)+6) || percent(passed, misread) > bounds.misread {
				t.Errorf("%s: the patterns are too narrow or too wide", language)
			}
		}
	})
}

var misreadings = strings.NewReplacer("ſ", "f", "e", "c")

func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		open(installedWords(b, ""))
	}
}

func BenchmarkOpenCached(b *testing.B) {
	dir := b.TempDir()
	open(installedWords(b, dir))
	for b.Loop() {
		open(installedWords(b, dir))
	}
}

// Each round starts with no word remembered, as a command does.
func BenchmarkRead(b *testing.B) {
	_, pages := corpusPages(b, 2)
	s := open(installedWords(b, b.TempDir()))
	for b.Loop() {
		fresh := s.With(nil)
		for _, p := range pages {
			fresh.Read(p)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(pages)), "ms/page")
}
