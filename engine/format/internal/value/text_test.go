package value

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"
)

func TestTidyTextNeedsNoTidying(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringOfN(rapid.OneOf(rapid.Int32Range(0, 0x320), rapid.SampledFrom([]rune(" a"))), 0, 6, -1).Draw(t, "text")
		if plain := norm.NFC.String(strings.Join(strings.Fields(s), " ")); isTidy(s) && plain != s {
			t.Fatalf("%q passes for tidy, but should be %q", s, plain)
		}
		s = Tidy(s + "\xff")
		if !utf8.ValidString(s) || Tidy(s) != s {
			t.Fatalf("%q is not tidy", s)
		}
	})
}
