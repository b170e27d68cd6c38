package ngram

import (
	"math"
	"slices"
	"testing"
)

func logOf(m *Model, context string, r rune) float64 {
	s := m.Start()
	for _, c := range context {
		s, _ = m.Next(s, c)
	}
	_, log := m.Next(s, r)
	return log
}

func modelOf(lines ...string) *Model {
	var counts Counts
	for _, line := range lines {
		counts.Add(line)
	}
	return &Model{General: counts.Freeze()}
}

func TestProbabilitiesAddUpToOne(t *testing.T) {
	m := modelOf(append(slices.Repeat([]string{"the rat sat", "the rat ate the hat", "that is the hat"}, 9), "a rare sea")...)
	for _, book := range []string{"", "the heat is the heat"} {
		m.Book.Add(book)
		for _, context := range []string{"", "th", "the ra", "the he", "zzz", "is tha"} {
			var sum float64
			for _, r := range "therasi " {
				sum += math.Exp(logOf(m, context, r))
			}
			if sum < 0.9 || sum > 1.1 { // the rest is for characters never seen, and rounding
				t.Errorf("after %q, with the book %q, they add up to %.3f", context, book, sum)
			}
		}
	}
}

func TestTheContextAndTheBookCount(t *testing.T) {
	m := modelOf("a red hat", "a red hat", "the hen", "the hen")
	if logOf(m, "red h", 'a') <= logOf(m, "red h", 'e') || logOf(m, "the h", 'a') >= logOf(m, "the h", 'e') {
		t.Error("the word before does not count")
	}
	before := logOf(m, "red h", 'e')
	m.Book.Add("red hen")
	if logOf(m, "red h", 'e') < before+1 {
		t.Error("the book does not count")
	}
}

func TestItPrefersNoDigitAndNoFormOfALetter(t *testing.T) {
	m := modelOf("1665 is", "1665 is")
	if logOf(m, "166", '5') != logOf(m, "166", '8') || logOf(m, "1665 i", 's') != logOf(m, "1665 i", 'ſ') {
		t.Error("it does")
	}
}
