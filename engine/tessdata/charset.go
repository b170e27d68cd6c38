package tessdata

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"
)

// A charset is a model's unicharset and recoder together: its characters, and
// the network's outputs that spell each of them.
type charset struct {
	entries []string // the unicharset's lines, by character number
	codes   [][]int32
	recoder []byte // the recoder's entries, without their count
	numbers map[string]int
}

// specialCharacters is how many entries come before the real characters: the
// space, and two marks of the old engine.
const specialCharacters = 3

func parseCharset(unicharset, recoder []byte, outputs int32) (charset, error) {
	lines := strings.Split(strings.TrimRight(string(unicharset), "\r\n"), "\n")
	s := charset{entries: lines[1:], numbers: map[string]int{" ": 0}}
	c := &cursor{data: recoder}
	n := c.count(5)
	s.recoder = c.data
	for range n {
		c.take(1)
		codes := make([]int32, c.count(4))
		for i := range codes {
			codes[i] = c.int32()
		}
		c.bad = c.bad || len(codes) == 0 || slices.Min(codes) < 0 || slices.Max(codes) >= outputs
		s.codes = append(s.codes, codes)
	}
	if c.bad || n != len(s.entries) || n <= specialCharacters {
		return charset{}, errors.New("its character set does not match its network")
	}
	for i := specialCharacters; i < n; i++ {
		char, _, _ := strings.Cut(s.entries[i], " ")
		s.numbers[char] = i
	}
	return s, nil
}

func (s *charset) files() (unicharset, recoder []byte) {
	return []byte(strconv.Itoa(len(s.entries)) + "\n" + strings.Join(s.entries, "\n") + "\n"),
		append(appendInts(nil, int32(len(s.entries))), s.recoder...)
}

// add gives a character the next number, so that the dictionaries' numbers stay right.
func (s *charset) add(char string, output int32) {
	n, first := len(s.entries), []rune(char)[0]
	properties := 0
	for bit, is := range []func(rune) bool{isLetter, unicode.IsLower, unicode.IsUpper, unicode.IsDigit, unicode.IsPunct} {
		if is(first) {
			properties |= 1 << bit
		}
	}
	script := "Common"
	for name, table := range unicode.Scripts {
		if unicode.Is(table, first) {
			script = name
		}
	}
	// The fields: glyph metrics (unknown), script, other case, direction, mirror image, normal form.
	entry := fmt.Sprintf("%s %x 0,255,0,255,0,0,0,0,0,0 %s %d %d %d %s", char, properties, script, n, direction(first), n, char)
	s.entries = append(s.entries, entry)
	s.codes = append(s.codes, []int32{output})
	s.recoder = appendInts(append(slices.Clip(s.recoder), 1), 1, output)
	s.numbers[char] = n
}

// isLetter includes the private-use area, where medievalists keep their letters.
func isLetter(r rune) bool { return unicode.IsLetter(r) || unicode.Is(unicode.Co, r) }

// direction is the character's bidirectional class as ICU numbers it.
func direction(r rune) int {
	p, _ := bidi.LookupRune(r)
	switch p.Class() {
	case bidi.L:
		return 0
	case bidi.R:
		return 1
	case bidi.EN:
		return 2
	case bidi.AL:
		return 13
	default:
		return 10 // neutral
	}
}
