package lexicon

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is a run of letters, with any digits among them. Punctuation parts
// tokens, since early prints and their OCR often have no space after it.
type token struct {
	text          string
	letters       int
	box           int
	before, after rune // its neighbours in the box, or 0
	endsLine      bool
}

func inWord(r rune) bool {
	if r < utf8.RuneSelf {
		return r|0x20 >= 'a' && r|0x20 <= 'z'
	}
	return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.Is(unicode.Co, r)
}

func isHyphen(r rune) bool { return strings.ContainsRune("-⸗¬=‐‑\u00ad", r) }

func isApostrophe(r rune) bool { return r == '\'' || r == '’' }

// appendTokens cuts text into tokens. Numbers are none. A line break in text is noted.
func appendTokens(tokens []token, text string, box int) []token {
	first := len(tokens)
	t, start, digits := token{box: box}, 0, 0
	for i, r := range text {
		switch {
		case inWord(r):
			if r < 0x300 || !unicode.IsMark(r) {
				t.letters++
			}
			continue
		case r >= '0' && r <= '9':
			digits++
			continue
		case r == '\n' && len(tokens) > first && t.letters == 0:
			tokens[len(tokens)-1].endsLine = true
		}
		if t.letters > 0 && t.letters >= digits {
			t.text, t.letters, t.after, t.endsLine = text[start:i], t.letters+digits, r, r == '\n'
			tokens = append(tokens, t)
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		t, start, digits = token{box: box, before: r}, i+size, 0
	}
	if t.letters > 0 && t.letters >= digits {
		t.text, t.letters = text[start:], t.letters+digits
		tokens = append(tokens, t)
	}
	return tokens
}

// abbreviated reports whether t may be an abbreviation, an elision or a Roman
// numeral, which a lexicon cannot fault.
func (t *token) abbreviated() bool {
	return t.letters <= 2 && (t.after == '.' || isApostrophe(t.after) || isApostrophe(t.before)) ||
		t.letters >= 2 && strings.Trim(t.text, "IVXLCDM") == "" ||
		t.after == '.' && strings.Trim(t.text, "ivxlj") == ""
}

// wholeWords returns the words of a transcription. Those that a hyphen breaks
// are joined, or left out if the rest is not there.
func wholeWords(text string) []string {
	var words []string
	tokens := appendTokens(nil, text+"\n", 0)
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if t.endsLine && isHyphen(t.after) {
			i++
			if i == len(tokens) {
				break
			}
			t.text += tokens[i].text
		} else if t.abbreviated() {
			continue
		}
		words = append(words, t.text)
	}
	return words
}
