package value

import (
	"cmp"
	"iter"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/files"
)

// Tidy gives text the one form in which pages hold it: valid UTF-8 in normal
// form C, trimmed, with one space for each run of white space, and U+FFFD for
// the characters that XML cannot hold.
func Tidy(s string) string {
	if isTidy(s) {
		return s
	}
	s = strings.Map(func(r rune) rune {
		if r < ' ' && !unicode.IsSpace(r) || r == 0xfffe || r == 0xffff {
			return utf8.RuneError
		}
		return r
	}, files.Mend(s))
	var b strings.Builder
	for word := range strings.FieldsSeq(s) {
		if b.Len() > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(word)
	}
	return norm.NFC.String(b.String())
}

// isTidy is the fast path of Tidy. Below the combining marks at U+0300 all text
// is in normal form.
func isTidy(s string) bool {
	space := true
	for _, r := range s {
		if r < ' ' || r >= 0x300 || r == 0x85 || r == 0xa0 || r == ' ' && space {
			return false
		}
		space = r == ' '
	}
	return !space || s == ""
}

// IsBlank reports whether s is empty or all white space.
func IsBlank(s string) bool { return strings.TrimSpace(s) == "" }

// Squeeze returns s in tidy form without any white space, for comparing texts
// that may be parted differently.
func Squeeze(s string) string { return strings.ReplaceAll(Tidy(s), " ", "") }

// Rows yields the lines of text with their ends, which may be LF, CRLF or CR.
func Rows(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text != "" {
			end := strings.IndexAny(text, "\r\n") + 1
			if end == 0 {
				end = len(text)
			} else if strings.HasPrefix(text[end-1:], "\r\n") {
				end++
			}
			if !yield(text[:end]) {
				return
			}
			text = text[end:]
		}
	}
}

// LineEnd is the end of the first row of text, or LF if it has none.
func LineEnd(text string) string {
	for row := range Rows(text) {
		return cmp.Or(row[len(strings.TrimRight(row, "\r\n")):], "\n")
	}
	return "\n"
}

// LazyPattern keeps the compiling of a pattern out of the program's start.
func LazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
