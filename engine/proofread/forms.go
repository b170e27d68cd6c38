package proofread

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/score"
)

// letterForms counts the forms that folding hides, in a book's OCR or corrections.
type letterForms struct {
	longS, roundS  int // inside words
	smallE, umlaut int
}

const smallEAbove = "\u0364"

func (f *letterForms) add(text string) {
	core := splitWord(text).core
	f.longS += strings.Count(core, "ſ")
	f.roundS += strings.Count(strings.TrimSuffix(core, "s"), "s")
	f.smallE += strings.Count(core, smallEAbove)
	f.umlaut += countRunes(core, func(r rune) bool { return strings.ContainsRune("äöü", r) })
}

// tallLetters are what an engine reads for a long s, and not for a round one.
const tallLetters = "fltijIJ1/|({[!ſ"

// respell returns the box's text with its core changed to a folded candidate.
// What the candidate leaves alone keeps its form. A new s is long if it replaces
// an f, or if it is not the word's last letter and either replaces another tall
// letter or the book mostly has long s. A new umlaut has a small e if most have.
func (f letterForms) respell(text, candidate string) string {
	w := splitWord(norm.NFC.String(text))
	printed := slices.Collect(score.Characters(w.core))
	folded := make([]string, len(printed))
	for i, c := range printed {
		folded[i] = score.Corpus.Apply(c)
	}
	wanted := slices.Collect(score.Characters(candidate))
	var out strings.Builder
	var at, next int
	for _, op := range score.Edits(folded, wanted) {
		switch op {
		case score.Keep:
			out.WriteString(printed[at])
		case score.Substitute, score.Insert:
			replaced := ""
			if op == score.Substitute {
				replaced = printed[at]
			}
			inside := next+1 < len(wanted) && unicode.IsLetter(firstRune(wanted[next+1]))
			out.WriteString(f.formOf(wanted[next], replaced, inside))
		}
		if op != score.Insert {
			at++
		}
		if op != score.Delete {
			next++
		}
	}
	return w.lead + out.String() + w.trail
}

func (f letterForms) formOf(letter, replaced string, inside bool) string {
	switch letter {
	case "s":
		if replaced == "f" || inside && (f.longS > f.roundS || strings.ContainsAny(replaced, tallLetters)) {
			return "ſ"
		}
	case "ä", "ö", "ü":
		if f.smallE > f.umlaut {
			return norm.NFD.String(letter)[:1] + smallEAbove
		}
	}
	return letter
}
