package files

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Guard puts an apostrophe before text that a spreadsheet would run as a
// formula. Text that already looks guarded gets one more, so that [Unguard] can
// always take one off. It is for text only: it would spoil a negative number.
func Guard(cell string) string {
	if looksLikeFormula(cell) {
		return "'" + cell
	}
	return cell
}

// Unguard undoes [Guard].
func Unguard(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

func looksLikeFormula(cell string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(cell, "' \n"))
	return strings.ContainsRune("=+-@\t\r＝＋－＠", first)
}

// Printable returns text that stays on one line of a terminal and cannot
// command it. Line breaks and tabs become spaces. Other control characters,
// marks that reverse the direction of writing, and damaged bytes become U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= '\t' && r <= '\r' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || r >= '\u202a' && r <= '\u202e' || r >= '\u2066' && r <= '\u2069':
			return utf8.RuneError
		}
		return r
	}, text)
}
