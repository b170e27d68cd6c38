package proofread

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/score"
)

// longestWord is the most bytes of a word that is counted or searched for. Longer
// ones are runs of garbage, or whole lines in a script without spaces.
const longestWord = 64

// A word is a box's text, parted from the punctuation at its ends.
type word struct {
	lead, core, trail string
}

func isLetterOrDigit(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.Is(unicode.Co, r)
}

func inWord(r rune) bool { return isLetterOrDigit(r) || unicode.IsMark(r) }

// splitWord parts text without folding it. Text with no letter or digit is all lead.
func splitWord(text string) word {
	start := strings.IndexFunc(text, isLetterOrDigit)
	if start < 0 {
		return word{lead: text}
	}
	core := strings.TrimRightFunc(text[start:], func(r rune) bool { return !inWord(r) })
	return word{text[:start], core, text[start+len(core):]}
}

func foldWord(text string) word { return splitWord(score.Corpus.Apply(text)) }

// Core returns text as words are compared: folded, and without punctuation at its
// ends. It is empty for text without a letter or digit.
func Core(text string) string { return foldWord(text).core }

// cores returns the [Core] of each word of a line that has one.
func cores(line string) []string {
	var all []string
	for field := range strings.FieldsSeq(line) {
		if core := Core(field); core != "" {
			all = append(all, core)
		}
	}
	return all
}

func (w word) hyphenated() bool {
	return w.trail != "" && strings.ContainsAny(w.trail, "-¬=‐‑\u00ad")
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func lastRune(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

func countRunes(s string, is func(rune) bool) (n int) {
	for _, r := range s {
		if is(r) {
			n++
		}
	}
	return n
}

// otherCase returns s with its first letter in the other case.
func otherCase(s string) string {
	r, size := utf8.DecodeRuneInString(s)
	if unicode.IsUpper(r) {
		return string(unicode.ToLower(r)) + s[size:]
	}
	return string(unicode.ToUpper(r)) + s[size:]
}

// innerCapitals counts the capitals that follow a small letter.
func innerCapitals(s string) (n int) {
	var before rune
	for _, r := range s {
		if unicode.IsUpper(r) && unicode.IsLower(before) {
			n++
		}
		before = r
	}
	return n
}

// hashText extends the FNV-1a hash h by s and an end mark.
func hashText(h uint64, s string) uint64 {
	const prime = 0x100000001b3
	for i := range len(s) {
		h = (h ^ uint64(s[i])) * prime
	}
	return (h ^ 0xff) * prime
}

func hasSpace(s string) bool { return strings.Contains(s, " ") }
