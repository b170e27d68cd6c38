package structure

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

// A wording is what the text of a piece shows. Shares are of its characters.
type wording struct {
	text                      string
	chars, words              float64
	letters, digits, capitals float64
	number                    int // that it spells, in figures, or else 0
	first                     rune

	roman, signature   bool
	marked             bool // it starts as a note does: "*)", "1.", "(a)"
	lower, upper       bool // its first letter
	hyphen, stop, rest bool // at its end; a rest is a comma or the like
}

const (
	hyphens   = "-‐‑⸗¬=\u00ad"
	noteSigns = "*†‡§¶⁰¹²³⁴⁵⁶⁷⁸⁹"
)

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// bare is a text without the signs at its ends.
func bare(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return !isAlphanumeric(r) })
}

func wordingOf(text string) wording {
	w := wording{text: text, words: float64(strings.Count(text, " ") + 1)}
	for _, r := range text {
		w.chars++
		switch {
		case unicode.IsLetter(r):
			w.letters++
			w.capitals += truth(unicode.IsUpper(r))
		case unicode.IsDigit(r):
			w.digits++
		}
	}
	w.chars = max(w.chars, 1)
	w.letters, w.digits, w.capitals = w.letters/w.chars, w.digits/w.chars, w.capitals/w.chars
	core := bare(text)
	w.first, _ = utf8.DecodeRuneInString(core)
	w.lower, w.upper, w.first = unicode.IsLower(w.first), unicode.IsUpper(w.first), unicode.ToLower(w.first)
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(text, `"'»«”“’) `))
	w.hyphen, w.stop, w.rest = strings.ContainsRune(hyphens, last), strings.ContainsRune(".!?", last), strings.ContainsRune(",;:/", last)
	w.marked = startsAsNote(text)
	const longestMark = 12 // bytes
	if len(core) <= longestMark {
		w.number, w.roman, w.signature = numberIn(core), isRoman(core), isSignature(core)
	}
	return w
}

func numberIn(core string) int {
	if core == "" || core[0] > '9' {
		return 0
	}
	n, _ := strconv.Atoi(core) // what is no number is 0
	return n
}

// isNumber reports whether a word is figures, with any signs around and between them.
func isNumber(text string) bool {
	return strings.ContainsFunc(text, unicode.IsDigit) && !strings.ContainsFunc(text, unicode.IsLetter)
}

func isRoman(core string) bool {
	return core != "" && (strings.Trim(core, "ivxlcj. ") == "" || strings.Trim(core, "IVXLC. ") == "")
}

// isSignature knows "B", "Aa 3", "C iij" and "b.ii".
func isSignature(core string) bool {
	first, size := utf8.DecodeRuneInString(core)
	rest := strings.TrimLeft(core[size:], string(unicode.ToLower(first)))
	return unicode.IsLetter(first) && strings.Trim(rest, "ijv12345. ") == ""
}

func startsAsNote(text string) bool {
	const longest = 4 // bytes of a mark
	first, _ := utf8.DecodeRuneInString(text)
	mark, _, more := strings.Cut(text, " ")
	return more && (strings.ContainsRune(noteSigns, first) || len(mark) <= longest && (isNumber(mark) || strings.HasSuffix(mark, ")")))
}

// isLeader reports whether a word is dots that lead the eye. Among other words one dot may be.
func isLeader(text string, amongOthers bool) bool {
	dots := strings.Count(text, ".") + strings.Count(text, "·") + 3*strings.Count(text, "…")
	if dots == 0 || strings.ContainsFunc(text, unicode.IsDigit) {
		return false
	}
	first, _ := utf8.DecodeRuneInString(text)
	return bare(text) == "" && (amongOthers || dots > 1) || dots >= 4 && !isAlphanumeric(first)
}

// readsWell reports whether a box is a number, a word or a capital, of which its reader was sure if it says.
func readsWell(b *page.Box) bool {
	const sure, sureOfNumber, shortestWord = 0.7, 0.35, 3
	core := bare(b.Text)
	if core == b.Text && isNumber(core) && b.Confidence >= sureOfNumber {
		return true
	}
	isWord := len(core) >= shortestWord && !strings.ContainsFunc(core, func(r rune) bool { return !unicode.IsLetter(r) })
	return !(b.Confidence < sure) && (isWord || isNumber(core) || utf8.RuneCountInString(b.Text) == 1 && core != strings.ToLower(core))
}

// folded is a text's letters, in the forms that two readings of it are likely to share.
func folded(text string) string {
	return strings.Map(func(r rune) rune {
		switch r = unicode.ToLower(r); {
		case r == 'ſ' || r == 'f':
			return 's'
		case r == 'v':
			return 'u'
		case unicode.IsLetter(r):
			return r
		}
		return -1
	}, text)
}
