package words

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

// hebrewStart is the first character of any right-to-left script.
const hebrewStart = 0x590

var rightToLeftScripts = []*unicode.RangeTable{
	unicode.Hebrew, unicode.Arabic, unicode.Syriac, unicode.Thaana, unicode.Nko, unicode.Samaritan,
}

func isRightToLeftLetter(r rune) bool {
	return r >= hebrewStart && unicode.IsLetter(r) && unicode.In(r, rightToLeftScripts...)
}

// HasRightToLeft reports whether text has a letter of a right-to-left script.
func HasRightToLeft(text string) bool { return strings.ContainsFunc(text, isRightToLeftLetter) }

// IsRightToLeft reports whether a line is read from the right: whether most of its
// letters are of such a script. Where the file states that it is, one such letter
// is enough, and so is having no letters.
func IsRightToLeft(text string, stated bool) bool {
	if !HasRightToLeft(text) {
		return stated && !strings.ContainsFunc(text, unicode.IsLetter)
	}
	balance := 0
	for _, r := range text {
		if isRightToLeftLetter(r) {
			balance++
		} else if unicode.IsLetter(r) {
			balance--
		}
	}
	return stated || balance > 0
}

// LogicalOrder returns the order in which the words of a right-to-left line are
// read, given that they are listed from the left: backwards, except within a run
// of words of a left-to-right script.
func LogicalOrder(words []page.Box) []int {
	isLeftToRight := func(i int) bool {
		return !HasRightToLeft(words[i].Text) && strings.ContainsFunc(words[i].Text, unicode.IsLetter)
	}
	var order []int
	for end := len(words); end > 0; {
		start := end - 1
		for start > 0 && isLeftToRight(start) && isLeftToRight(start-1) {
			start--
		}
		for i := start; i < end; i++ {
			order = append(order, i)
		}
		end = start
	}
	return order
}

// Reversed turns right-to-left text that is spelled from the left into logical
// order. Marks stay after their letters, and numbers and runs of other letters
// stay as they are.
func Reversed(text string) string {
	isLeftToRight := func(r rune) bool { return unicode.IsDigit(r) || unicode.IsLetter(r) && !isRightToLeftLetter(r) }
	chars := []rune(text)
	out := make([]rune, 0, len(chars))
	for end := len(chars); end > 0; {
		start := end - 1
		for start > 0 && (unicode.IsMark(chars[start]) || isLeftToRight(chars[start]) && isLeftToRight(chars[start-1])) {
			start--
		}
		out = append(out, chars[start:end]...)
		end = start
	}
	return string(out)
}

// finalLetters only end a word: Hebrew's five final forms, and Arabic's ta marbuta and alif maqsura.
const finalLetters = "ךםןףץةى"

// FinalLetters counts the words of text that start with a letter which can only
// end one, and those that end with such a letter.
func FinalLetters(text string) (atStart, atEnd int) {
	for word := range strings.FieldsSeq(text) {
		word = strings.TrimFunc(word, func(r rune) bool { return !unicode.IsLetter(r) })
		first, size := utf8.DecodeRuneInString(word)
		last, _ := utf8.DecodeLastRuneInString(word)
		if size < len(word) && strings.ContainsRune(finalLetters, first) {
			atStart++
		}
		if size < len(word) && strings.ContainsRune(finalLetters, last) {
			atEnd++
		}
	}
	return atStart, atEnd
}
