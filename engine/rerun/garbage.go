package rerun

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// garbageShare is the share of tokens that break a rule of section 2.2.3. As
// in the library's published table, clean text has 0.
func garbageShare(tokens []string) float64 {
	broken := 0
	for _, token := range tokens {
		if garbageRule(token) != 0 {
			broken++
		}
	}
	return float64(broken) / float64(max(len(tokens), 1))
}

// garbageRule returns the number of the first of the nine rules that a token
// breaks, or 0. A combining mark is part of its letter.
func garbageRule(token string) int {
	var (
		n, vowels, consonants, lower, upper, others int
		same, vowelRun, consonantRun                run
		first, last, inner                          rune
		lastIsOther, twoInner                       bool
	)
	for _, r := range token {
		if isMark(r) {
			continue
		}
		n++
		if n == 1 {
			first = r
		} else if n > 2 && lastIsOther { // the one before r is neither first nor last
			twoInner, inner = twoInner || inner != 0 && inner != last, last
		}
		letter := unicode.IsLetter(r)
		vowel, consonant := false, false
		if letter {
			vowel, consonant = soundOf(r)
		}
		same.extend(r == last)
		vowelRun.extend(vowel)
		consonantRun.extend(consonant)
		last, lastIsOther = r, !letter && !unicode.IsNumber(r)
		vowels, consonants, others = vowels+count(vowel), consonants+count(consonant), others+count(lastIsOther)
		lower, upper = lower+count(unicode.IsLower(r)), upper+count(unicode.IsUpper(r))
	}
	for i, broken := range [...]bool{
		n >= 21,
		same.longest+1 >= 3,
		vowelRun.longest >= 4,
		consonantRun.longest >= 6,
		min(vowels, consonants) > 0 && max(vowels, consonants) > 8*min(vowels, consonants),
		lower > 0 && upper > lower,
		upper > 0 && unicode.IsLower(first) && unicode.IsLower(last),
		others < n && others > n-others,
		twoInner,
	} {
		if broken {
			return i + 1
		}
	}
	return 0
}

type run struct{ length, longest int }

func (r *run) extend(goesOn bool) {
	r.length = (r.length + 1) * count(goesOn)
	r.longest = max(r.longest, r.length)
}

// soundOf knows the vowels of the Latin, Greek and Cyrillic alphabets. The
// letters of other scripts are neither vowels nor consonants.
func soundOf(letter rune) (vowel, consonant bool) {
	letter = unicode.ToLower(letter)
	if letter < utf8.RuneSelf {
		vowel = strings.IndexByte("aeiouy", byte(letter)) >= 0
		return vowel, !vowel
	}
	var room [utf8.UTFMax]byte
	if parts := norm.NFD.Properties(utf8.AppendRune(room[:0], letter)).Decomposition(); parts != nil {
		letter, _ = utf8.DecodeRune(parts)
	}
	vowel = strings.ContainsRune("aeiouyæœøıαεηιουωаеиоуыэюяіѣє", letter)
	return vowel, !vowel && unicode.In(letter, unicode.Latin, unicode.Greek, unicode.Cyrillic)
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
