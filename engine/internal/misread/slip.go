// Package misread describes how OCR gets letters wrong: the slips between a word as read and as printed,
// and the profile of those that are a book's habit. Proofreading and tuning without transcriptions share it.
package misread

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Slip is some letters that were read in place of others. Either side may be empty.
type Slip struct {
	Read, Printed string
}

// Longest is the most letters on a side of a slip that is learned: "iii" for "m".
const Longest = 3

func (s Slip) Learnable() bool {
	return max(utf8.RuneCountInString(s.Read), utf8.RuneCountInString(s.Printed)) <= Longest
}

func Compare(a, b Slip) int {
	return cmp.Or(strings.Compare(a.Read, b.Read), strings.Compare(a.Printed, b.Printed))
}

// An Edit is a slip at a place: the bytes from at on in the reading.
type Edit struct {
	Slip
	At int
}

// Between returns the slips that made read of printed, from left to right.
// Each is a run of a shortest edit script. A run with sides of equal length is
// taken letter by letter, so that "ff" for "ss" is "f" for "s" twice.
//
// It does not use score.Edits, which is made for pages and costs many times more on a word.
func Between(read, printed string) []Edit {
	a, b, at := []rune(read), []rune(printed), 0
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		at += utf8.RuneLen(a[0])
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	var edits []Edit
	var runA, runB int // where the current run starts
	endRun := func(i, j int) {
		stepA, stepB := i-runA, j-runB
		if stepA == stepB {
			stepA, stepB = 1, 1
		}
		for ; runA < i || runB < j; runA, runB = runA+stepA, runB+stepB {
			s := Slip{string(a[runA : runA+stepA]), string(b[runB : runB+stepB])}
			edits = append(edits, Edit{s, at})
			at += len(s.Read)
		}
	}
	width := len(b) + 1
	left := distancesToEnd(a, b)
	for i, j := 0, 0; i < len(a) && j < len(b); {
		here := left[i*width+j]
		switch {
		case a[i] == b[j]:
			endRun(i, j)
			at += utf8.RuneLen(a[i])
			i, j = i+1, j+1
			runA, runB = i, j
		case left[(i+1)*width+j+1] < here:
			i, j = i+1, j+1
		case left[(i+1)*width+j] < here:
			i++
		default:
			j++
		}
	}
	endRun(len(a), len(b))
	return edits
}

// distancesToEnd returns the edit distance of a[i:] and b[j:] at i*(len(b)+1) + j.
func distancesToEnd(a, b []rune) []int32 {
	width := len(b) + 1
	d := make([]int32, (len(a)+1)*width)
	for i := len(a); i >= 0; i-- {
		for j := len(b); j >= 0; j-- {
			at := i*width + j
			switch {
			case i == len(a) || j == len(b):
				d[at] = int32(len(a) - i + len(b) - j)
			case a[i] == b[j]:
				d[at] = d[at+width+1]
			default:
				d[at] = 1 + min(d[at+width+1], d[at+width], d[at+1])
			}
		}
	}
	return d
}

func Distance(a, b string) int { return int(distancesToEnd([]rune(a), []rune(b))[0]) }

// RuneStarts returns the byte at which each rune of s starts, and last len(s).
func RuneStarts(s string) []int {
	starts := make([]int, 0, len(s)+1)
	for at := range s {
		starts = append(starts, at)
	}
	return append(starts, len(s))
}

// CountRuns adds n to the count of each run of up to longestSlip letters in s.
// The empty run is counted once for each gap.
func CountRuns(counts map[string]int, s string, n int) {
	starts := RuneStarts(s)
	for i, from := range starts {
		for _, to := range starts[i:min(i+Longest+1, len(starts))] {
			counts[s[from:to]] += n
		}
	}
}

// Undone returns what one slip, undone, can make of read: each place
// alone, and all places together.
func (s Slip) Undone(read string) []string {
	var made []string
	for _, at := range RuneStarts(read) {
		if strings.HasPrefix(read[at:], s.Read) {
			made = append(made, read[:at]+s.Printed+read[at+len(s.Read):])
		}
	}
	if len(made) > 1 && s.Read != "" {
		made = append(made, strings.ReplaceAll(read, s.Read, s.Printed))
	}
	return made
}

// Distinct returns the slips of some edits, sorted and each once.
func Distinct(edits []Edit) []Slip {
	slips := make([]Slip, len(edits))
	for i, e := range edits {
		slips[i] = e.Slip
	}
	slices.SortFunc(slips, Compare)
	return slices.Compact(slips)
}
