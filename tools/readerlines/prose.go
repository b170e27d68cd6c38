package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"catchword/tools/internal/lineset"
	"catchword/tools/internal/typeset"
)

// languages are Tesseract's names, each as often as it is to be typeset. The real lines have little or nothing of them.
var languages = strings.Fields(`eng eng eng eng eng eng eng grc grc grc grc grc rus rus rus rus rus
	nld nld ita ita pol pol ces dan swe spa por hun deu lat`)

// A writer makes up lines of text. Their words are real but their order is mostly not,
// so the network learns shapes from them and not sentences.
type writer struct {
	listed      map[string][]string // by language
	transcribed map[string][]string // running words with their punctuation, for eng, grc and rus
}

var english = regexp.MustCompile(`\b(the|of|and|with|that)\b`)

func newWriter(ctx context.Context, transcribed []lineset.Line) (*writer, error) {
	w := &writer{listed: map[string][]string{}, transcribed: map[string][]string{}}
	for _, name := range slices.Compact(slices.Clone(languages)) {
		words, err := typeset.Words(ctx, name)
		if err != nil {
			return nil, err
		}
		w.listed[name] = slices.DeleteFunc(words, func(word string) bool { return !isPlain(word, scriptOf(name)) })
	}
	for _, l := range transcribed {
		if l.HeldOut || l.Kind != lineset.Scan {
			continue
		}
		isEnglish := english.MatchString(l.Text)
		for word := range strings.FieldsSeq(norm.NFC.String(l.Text)) {
			switch {
			case count(word, unicode.Greek) > 0:
				w.transcribed["grc"] = append(w.transcribed["grc"], word)
			case count(word, unicode.Cyrillic) > 0:
				w.transcribed["rus"] = append(w.transcribed["rus"], word)
			case isEnglish:
				w.transcribed["eng"] = append(w.transcribed["eng"], word)
			}
		}
	}
	return w, nil
}

func scriptOf(language string) *unicode.RangeTable {
	switch language {
	case "grc":
		return unicode.Greek
	case "rus":
		return unicode.Cyrillic
	}
	return unicode.Latin
}

// isPlain reports whether a word has only small letters of one script.
func isPlain(word string, script *unicode.RangeTable) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLower(r) || !unicode.Is(script, r) })
}

// word returns a word, perhaps with punctuation. An old one is spelled as in the 18th century.
func (w *writer) word(language string, old bool, r *rand.Rand) string {
	if running := w.transcribed[language]; len(running) > 0 && r.IntN(5) < 2 {
		return respelled(running[r.IntN(len(running))], language, old, r)
	}
	if r.IntN(25) == 0 {
		return punctuated(figure(r), r)
	}
	// A list's mean word is far longer than a text's, so the shortest of a few is taken.
	list := w.listed[language]
	word := list[r.IntN(len(list))]
	for range r.IntN(6) {
		if other := list[r.IntN(len(list))]; len(other) < len(word) {
			word = other
		}
	}
	letters := []rune(respelled(word, language, old, r))
	if r.IntN(5) == 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return punctuated(string(letters), r)
}

var (
	hardEnd      = regexp.MustCompile(`[бвгджзклмнпрстфхцчшщ]$`)
	iBeforeVowel = regexp.MustCompile(`и([аеийоуюя])`)
)

func respelled(word, language string, old bool, r *rand.Rand) string {
	switch {
	case !old || language == "grc":
		return word
	case language != "rus":
		return typeset.WithLongS(word)
	}
	word = hardEnd.ReplaceAllString(word, "${0}ъ")
	word = iBeforeVowel.ReplaceAllString(word, []string{"і$1", "і$1", "ї$1"}[r.IntN(3)])
	if r.IntN(3) == 0 {
		word = strings.NewReplacer("е", "ѣ", "ф", "ѳ").Replace(word)
	}
	return word
}

var punctuation = strings.Split(`%s, %s, %s, %s, %s, %s, %s. %s. %s. %s. %s; %s; %s: %s? %s! (%s) (%s %s) %s’d %s’s %s- [%s] “%s %s” `+
	`„%s %s“ «%s %s» ‘%s %s’ %s|& %s|— %s—  %s* %s† %s¹ %s² %s³ %s.” %s,” §|%s`, " ")

func punctuated(word string, r *rand.Rand) string {
	if form := punctuation[r.IntN(len(punctuation))]; form != "" && r.IntN(4) == 0 {
		return fmt.Sprintf(strings.ReplaceAll(form, "|", " "), word)
	}
	return word
}

// figure returns a number, as it stands in a table, an index or a date.
func figure(r *rand.Rand) string {
	number := func() int { return r.IntN([]int{10, 100, 100, 1000, 1000, 1950, 100000}[r.IntN(7)]) }
	switch r.IntN(12) {
	case 0:
		return fmt.Sprintf("%d%c%d", number(), []rune(".,-–/")[r.IntN(5)], number())
	case 1:
		return fmt.Sprintf("%d%c", number(), []rune("½¼¾%°")[r.IntN(5)])
	case 2:
		return fmt.Sprintf([]string{"£%d", "$%d", "№ %d", "§ %d", "= %d", "+ %d", "× %d"}[r.IntN(7)], number())
	case 3:
		numeral := strings.Repeat("C", r.IntN(4)/2) + []string{"", "X", "XX", "XXX", "XL", "L", "LX", "XC", "MD"}[r.IntN(9)]
		numeral += []string{"I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"}[r.IntN(9)]
		return []string{numeral, strings.ToLower(numeral)}[r.IntN(2)]
	}
	return fmt.Sprint(number())
}
