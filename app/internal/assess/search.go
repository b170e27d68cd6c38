package assess

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// SearchWords splits a text into words as a curator would type them to find
// it: in small letters, without accents, and with s for long s.
func SearchWords(text string) []string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case r == 'ꝛ':
			return 'r'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		case unicode.IsMark(r):
			return -1
		default:
			return ' '
		}
	}, norm.NFKD.String(text))
	return strings.Fields(plain)
}

// Matches lists the boxes that hold any word of a search, as read or as they now stand.
func (p *Page) Matches(search string) []int {
	wanted := SearchWords(search)
	var boxes []int
	for line := 0; line < len(p.OCR.Lines) && len(wanted) > 0; line++ {
		for _, word := range p.LineWords(line) {
			text := strings.Join(SearchWords(word.Read+" "+word.Text), " ")
			if slices.ContainsFunc(wanted, func(w string) bool { return strings.Contains(text, w) }) {
				boxes = append(boxes, word.First)
			}
		}
	}
	return boxes
}
