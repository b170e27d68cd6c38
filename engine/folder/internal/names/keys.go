package names

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Words splits a name into runs of letters and runs of digits, without case,
// accents or leading zeros. Digits that end a format's name, as in jp2, stay with it.
func Words(name string) []string {
	var out []string
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !isDigit(r) }
	for field := range strings.FieldsFuncSeq(withoutAccents(strings.ToLower(name)), isSeparator) {
		if field == "jp2" || field == "j2k" || field == "md5" || strings.HasSuffix(field, "sums") {
			out = append(out, field)
			continue
		}
		for field != "" {
			number := isDigit(rune(field[0]))
			end := strings.IndexFunc(field, func(r rune) bool { return isDigit(r) != number })
			if end < 0 {
				end = len(field)
			}
			word := field[:end]
			for len(word) > 1 && word[0] == '0' {
				word = word[1:]
			}
			out, field = append(out, word), field[end:]
		}
	}
	return out
}

func withoutAccents(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return name
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(name))
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// LooseKey is equal for names that differ only in case, accents, punctuation or leading zeros.
func LooseKey(stem string) string { return strings.Join(Words(stem), " ") }

// BareKey also leaves out words for kinds of file, so that it is equal for
// 0007_access and 0007_alto, and for image and ocr. It is never empty.
func BareKey(stem string) string {
	key := "="
	for _, w := range Words(stem) {
		if roleWords[w] == 0 {
			key += " " + w
		}
	}
	return key
}

// NumberKey returns the last number in a name, or "".
func NumberKey(stem string) string {
	for _, w := range slices.Backward(Words(stem)) {
		if isDigit(rune(w[0])) {
			return w
		}
	}
	return ""
}

// SameButForNumbers reports whether two names differ in nothing but their runs of digits.
func SameButForNumbers(a, b string) bool {
	for a != "" && b != "" {
		restA, restB := skipDigits(a), skipDigits(b)
		switch {
		case restA != a && restB != b:
			a, b = restA, restB
		case a[0] == b[0]:
			a, b = a[1:], b[1:]
		default:
			return false
		}
	}
	return a == b
}

func skipDigits(s string) string {
	for s != "" && isDigit(rune(s[0])) {
		s = s[1:]
	}
	return s
}
