package score

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Characters yields the grapheme clusters of s.
func Characters(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := s; rest != ""; {
			c := rest[:1]
			// Nothing joins two ASCII characters but CR LF, and asking is slow.
			if rest[0] >= utf8.RuneSelf || rest[0] == '\r' || len(rest) > 1 && rest[1] >= utf8.RuneSelf {
				c, _, _, _ = uniseg.FirstGraphemeClusterInString(rest, -1)
			}
			if !yield(c) {
				return
			}
			rest = rest[len(c):]
		}
	}
}

// Length is the number of grapheme clusters in s.
func Length(s string) int {
	n := 0
	for range Characters(s) {
		n++
	}
	return n
}

// An alphabet numbers characters or words from 0, in the order it meets them.
type alphabet struct {
	names []string
	ascii [utf8.RuneSelf]int32 // numbers plus one, as in other
	other map[string]int32
}

func (a *alphabet) size() int { return len(a.names) }

func (a *alphabet) number(s string) int32 {
	if len(s) == 1 && s[0] < utf8.RuneSelf {
		if a.ascii[s[0]] == 0 {
			a.names = append(a.names, s)
			a.ascii[s[0]] = int32(len(a.names))
		}
		return a.ascii[s[0]] - 1
	}
	n := a.other[s]
	if n == 0 {
		if a.other == nil {
			a.other = map[string]int32{}
		}
		a.names = append(a.names, s)
		n = int32(len(a.names))
		a.other[s] = n
	}
	return n - 1
}

func (a *alphabet) characters(s string) []int32 { return a.all(Characters(s), len(s)) }

func (a *alphabet) words(s string) []int32 { return a.all(strings.FieldsSeq(s), len(s)/6) }

func (a *alphabet) all(names iter.Seq[string], about int) []int32 {
	numbers := make([]int32, 0, about)
	for name := range names {
		numbers = append(numbers, a.number(name))
	}
	return numbers
}

func (a *alphabet) codePoints(s string) []int32 { return a.all(strings.SplitSeq(s, ""), len(s)) }
