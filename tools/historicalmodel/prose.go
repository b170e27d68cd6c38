package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"unicode"

	"catchword/tools/internal/typeset"
)

// wordLists are Debian's, from the packages wbritish, wfrench and so on. English
// is there thrice, since the corpus has none.
var wordLists = []string{"british-english", "british-english", "british-english", "french", "ngerman", "italian", "dutch", "spanish"}

// A writer makes up lines of text. Their words are real but their order is not,
// so the network learns shapes from them and not sentences.
type writer struct {
	transcribed []string   // the words of the training lines, with their punctuation
	lists       [][]string // by word list
}

func newWriter(texts []string) (*writer, error) {
	w := &writer{transcribed: strings.Fields(strings.Join(texts, " "))}
	for _, name := range wordLists {
		list, err := os.ReadFile("/usr/share/dict/" + name)
		if err != nil {
			return nil, fmt.Errorf("%w; `make historical` installs the word lists", err)
		}
		w.lists = append(w.lists, strings.Fields(strings.ReplaceAll(string(list), "'s\n", "\n")))
	}
	return w, nil
}

// text returns a line of about so many bytes.
func (w *writer) text(length int, r *rand.Rand) string {
	list := w.lists[r.IntN(len(w.lists))]
	listedShare, old := r.Float64(), r.Float64() < 0.65
	var words []string
	for n := 0; n < length; {
		word := w.transcribed[r.IntN(len(w.transcribed))]
		if r.Float64() < listedShare {
			word = punctuated(shortWord(list, r), r)
			if old {
				word = typeset.WithLongS(word)
			}
		}
		words = append(words, word)
		n += len(word) + 1
	}
	return strings.Join(words, " ")
}

// shortWord returns the shortest of a few words, since a list's mean word is far
// longer than a text's. Now and then it is a number or has a capital.
func shortWord(list []string, r *rand.Rand) string {
	if r.Float64() < 0.06 {
		return strconv.Itoa(r.IntN([]int{10, 100, 1000, 1950}[r.IntN(4)]))
	}
	word := list[r.IntN(len(list))]
	for range r.IntN(12) {
		if other := list[r.IntN(len(list))]; len(other) < len(word) {
			word = other
		}
	}
	letters := []rune(word)
	if r.Float64() < 0.2 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

func punctuated(word string, r *rand.Rand) string {
	forms := []string{
		"%s,", "%s,", "%s,", "%s,", "%s.", "%s.", "%s.", "%s;", "%s:", "%s?", "%s!", "(%s)", "%s’d", "%s’s", "%s-", "[%s]", "“%s”", "%s &",
	}
	if r.Float64() < 0.25 {
		return fmt.Sprintf(forms[r.IntN(len(forms))], word)
	}
	return word
}
