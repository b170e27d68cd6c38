package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"unicode"

	"catchword/engine/tesseract/lstm"
)

const (
	// rarestCharacter is the fewest times that a character must occur to be
	// learned. Film copies and both cuts count, so this is about three places in print.
	rarestCharacter = 12
	// syntheticShare is the share of steps that show a typeset line.
	syntheticShare = 0.2
	// columnsForACharacter is the least width that the network needs for one.
	columnsForACharacter = 4
)

// A trainingSet draws varied lines from some books, and typeset ones.
type trainingSet struct {
	lines      []line
	cumulative []float64 // the sum of the lines' weights so far
	typesetter *typesetter
}

// newTrainingSet leaves out the books of one fold, or none if fold is -1.
func newTrainingSet(all []line, fold int) (*trainingSet, error) {
	lines := slices.DeleteFunc(slices.Clone(all), func(l line) bool { return l.Fold == fold || !usable(l) })
	counts := map[string]int{}
	for _, l := range lines {
		for _, char := range lstm.Characters(l.Text) {
			counts[char]++
		}
	}
	rare := func(char string) bool { return len(char) > 1 && counts[char] < rarestCharacter }
	lines = slices.DeleteFunc(lines, func(l line) bool { return slices.ContainsFunc(lstm.Characters(l.Text), rare) })

	// A book counts by the root of its lines, so that the few long ones do not
	// outweigh the many typefaces of the rest. A film copy counts for less,
	// since its scan is also shown with film-like damage.
	const filmWeight = 0.6
	// Most lines that the model will meet are cut by the line finder.
	const foundWeight = 3
	perBook := map[string]float64{}
	for _, l := range lines {
		perBook[l.Book]++
	}
	s := &trainingSet{lines: lines}
	sum := 0.0
	for _, l := range lines {
		weight := 1 / math.Sqrt(perBook[l.Book])
		if l.Film {
			weight *= filmWeight
		}
		if l.Found {
			weight *= foundWeight
		}
		sum += weight
		s.cumulative = append(s.cumulative, sum)
	}
	var err error
	s.typesetter, err = newTypesetter(s.texts())
	return s, err
}

// usable reports whether a line is in Latin script, and wide enough for its text.
func usable(l line) bool {
	foreign := strings.ContainsFunc(l.Text, func(r rune) bool { return r == unicode.ReplacementChar || unicode.Is(unicode.Greek, r) })
	const networkHeight = 36
	roomy := l.Box.Dx()*networkHeight >= columnsForACharacter*len(lstm.Characters(l.Text))*l.Box.Dy()
	return lstm.Spellable(l.Text) && !foreign && roomy && l.Box.Dy() >= 8 && l.Box.Dx() >= 4
}

func (s *trainingSet) texts() []string {
	texts := make([]string, len(s.lines))
	for i, l := range s.lines {
		texts[i] = l.Text
	}
	return texts
}

// draw returns a line as it has not been seen before, for a network of that height.
func (s *trainingSet) draw(height int, r *rand.Rand) lstm.Sample {
	var l line
	if r.Float64() < syntheticShare {
		l = s.typesetter.line(r)
	} else {
		l = s.lines[sort.SearchFloat64s(s.cumulative, r.Float64()*s.cumulative[len(s.cumulative)-1])]
	}
	loosest := 0.3 // line heights above and below
	if l.Found {
		loosest = 0.05
	}
	varied := lstm.Vary(lstm.Sample{Image: l.Image, Text: l.Text}, l.Box, height, loosest, r)
	return lstm.Sample{Image: damaged(varied, l.Film, r), Text: l.Text}
}
