package search

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Char is a character and the frame at which it stands.
type Char struct {
	Rune       rune
	Frame      int
	Confidence float64
}

// A Word is a part of the best reading. Its confidence is the share of all readings that have it, by their probability.
type Word struct {
	Chars        []Char
	Confidence   float64
	Alternatives []Alternative // the likeliest first
}

// An Alternative is what other readings have in a word's place. It may be several words, or reach into a neighbour.
type Alternative struct {
	Text        string
	Probability float64
}

// Text returns the word's characters.
func (w Word) Text() string {
	var text strings.Builder
	for _, c := range w.Chars {
		text.WriteRune(c.Rune)
	}
	return text.String()
}

// near is how many frames apart two readings may place the same character.
const near = 2

func (w Word) meets(other Word) bool {
	return w.Chars[0].Frame <= other.Chars[len(other.Chars)-1].Frame && other.Chars[0].Frame <= w.Chars[len(w.Chars)-1].Frame ||
		max(w.Chars[0].Frame-other.Chars[0].Frame, other.Chars[0].Frame-w.Chars[0].Frame) < near
}

func (w Word) has(c Char) bool {
	return slices.ContainsFunc(w.Chars, func(own Char) bool { return own.Rune == c.Rune && max(own.Frame-c.Frame, c.Frame-own.Frame) <= near })
}

// spelled returns the words of a reading.
func spelled(last *prefix) []Word {
	var chars []Char
	for p := last; p.parent != nil; p = p.parent {
		chars = append(chars, Char{Rune: p.char, Frame: p.frame})
	}
	slices.Reverse(chars)
	var words []Word
	for i, c := range chars {
		if c.Rune == ' ' {
			continue
		}
		if i == 0 || chars[i-1].Rune == ' ' {
			words = append(words, Word{})
		}
		words[len(words)-1].Chars = append(words[len(words)-1].Chars, c)
	}
	return words
}

// wordsOf returns the words of one of a beam's readings, judged by them all.
func wordsOf(chosen *prefix, beam []*prefix) []Word {
	var total float64
	for _, p := range beam {
		total += math.Pow(p.mass(), softness)
	}
	best := spelled(chosen)
	for _, p := range beam {
		other := spelled(p)
		for i := range best {
			best[i].compare(other, math.Pow(p.mass(), softness)/total)
		}
	}
	for _, w := range best {
		slices.SortStableFunc(w.Alternatives, func(a, b Alternative) int { return cmp.Compare(b.Probability, a.Probability) })
	}
	return best
}

// compare gives a reading's share to the word and its characters where it agrees, and else to an alternative.
func (w *Word) compare(reading []Word, share float64) {
	there := slices.DeleteFunc(slices.Clone(reading), func(other Word) bool { return !w.meets(other) })
	for i, c := range w.Chars {
		if slices.ContainsFunc(there, func(other Word) bool { return other.has(c) }) {
			w.Chars[i].Confidence += share
		}
	}
	texts := make([]string, len(there))
	for i, other := range there {
		texts[i] = other.Text()
	}
	if slices.Contains(texts, w.Text()) {
		w.Confidence += share
		return
	}
	text := strings.Join(texts, " ")
	if i := slices.IndexFunc(w.Alternatives, func(a Alternative) bool { return a.Text == text }); i >= 0 {
		w.Alternatives[i].Probability += share
	} else {
		w.Alternatives = append(w.Alternatives, Alternative{text, share})
	}
}

// allowFor lowers the confidences by the probability of the outputs that were too faint to try.
// That is little, but tells the words that are sure from those that are certain.
func (w *Word) allowFor(frames []Frame) {
	for i, c := range w.Chars {
		end := min(c.Frame+near, len(frames))
		if i+1 < len(w.Chars) {
			end = max(w.Chars[i+1].Frame, c.Frame)
		}
		for _, f := range frames[c.Frame:end] {
			var tried float64
			for _, choice := range f {
				tried += float64(choice.Probability)
			}
			w.Chars[i].Confidence *= min(tried, 1)
			w.Confidence *= min(tried, 1)
		}
	}
}
