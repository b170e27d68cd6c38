package lexicon

import (
	"fmt"
	"maps"
	"slices"
	"sync"
	"unicode"

	"golang.org/x/text/language"

	"catchword/engine/page"
	"catchword/internal/program"
)

// scripts are those that old books are printed in, with the language that is taken for one that stands
// beside another script on a page. Latin has none: its common words tell.
var scripts = []struct {
	name, language string
	letters        *unicode.RangeTable
}{
	{"Latin", "", unicode.Latin}, {"Greek", "el", unicode.Greek}, {"Cyrillic", "ru", unicode.Cyrillic},
	{"Hebrew", "he", unicode.Hebrew}, {"Arabic", "ar", unicode.Arabic}, {"Armenian", "hy", unicode.Armenian},
	{"Georgian", "ka", unicode.Georgian}, {"Syriac", "syr", unicode.Syriac}, {"Han", "zh", unicode.Han},
}

// leastOfScript is the share of a page's words from which a script counts as one of its own.
const leastOfScript = 0.05

// scriptsOf returns the indices of the scripts of a page's words of three letters or more, the commonest first.
func scriptsOf(tokens []token) []int {
	counts := make([]int, len(scripts))
	words := 0
	for i := range tokens {
		if tokens[i].letters >= 3 {
			words++
			if script := scriptOf(tokens[i].text); script >= 0 {
				counts[script]++
			}
		}
	}
	var found []int
	for script, n := range counts {
		if n > 0 && float64(n) >= leastOfScript*float64(words) {
			found = append(found, script)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return counts[b] - counts[a] })
	return found
}

// scriptOf returns the script of a word's first letter, or -1.
func scriptOf(word string) int {
	for _, r := range word {
		if r < unicode.MaxASCII {
			return 0
		}
		for i := range scripts {
			if unicode.Is(scripts[i].letters, r) {
				return i
			}
		}
	}
	return -1
}

// withScripts adds the language of a page's other script, where the common words have found only one.
func (d detection) withScripts(found []int) detection {
	for _, script := range found {
		other := scripts[script].language
		if other != "" && d.language == "" && script == found[0] {
			d.language = other
		} else if other != "" && d.second == "" && script != found[0] && other != d.language {
			d.second = other
		}
	}
	return d
}

// lacking collects the languages of the pages for which there was no word list.
type lacking struct {
	mu    sync.Mutex
	codes map[string]bool
}

// note records a language, unless the page has too few words to be sure of it.
func (l *lacking) note(code string, p *page.Page) {
	const fewestWords = 50
	if code == "" || len(p.Boxes) < fewestWords {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.codes == nil {
		l.codes = map[string]bool{}
	}
	l.codes[code] = true
}

// Notes says, for each language that was met and has no word list, what to install.
func (s *Set) Notes() []string {
	l := &s.filled().lacking
	l.mu.Lock()
	defer l.mu.Unlock()
	var notes []string
	for _, code := range slices.Sorted(maps.Keys(l.codes)) {
		model := code
		if base, err := language.ParseBase(code); err == nil {
			model = base.ISO3()
		}
		if code == "el" {
			model = "grc"
		}
		how := program.HowToInstall("tesseract-ocr-"+model, "tesseract-lang", "choose the language in Tesseract's installer")
		notes = append(notes, fmt.Sprintf("some pages are in %s, for which there is no word list or Tesseract model here: %s, "+
			"or give a list with --lexicon", LanguageName(code), how))
	}
	return notes
}
