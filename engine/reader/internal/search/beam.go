// Package search finds the likeliest text of a line, from the network's
// probabilities and the language model, by a beam search over prefixes
// (Hannun and others, 2014).
//
// The line is searched piece by piece, from one sure space to the next. The
// readings that are left at the end of a piece then say how sure each of its
// words and characters is, and what else a word might be.
//
// The language model only chooses among what the network saw, and its say is
// bounded. So it cannot write into a blot, or overrule a clear misprint.
package search

import (
	"cmp"
	"math"
	"slices"

	"catchword/engine/reader/internal/ngram"
)

// These were set on the held-out books of the sources, and not on the corpus.
const (
	languageWeight = 0.3  // of the language model's log probability
	usualLog       = -3.2 // a character's log probability that neither gains nor loses
	rarestLog      = -6.5 // no character counts as less likely
	mostSay        = 12.0 // how many times likelier the network may find a reading than the one that wins
	softness       = 0.85 // the power of a reading's probability by which it counts in a confidence
)

const (
	beamWidth = 12
	beamDepth = 1e-4 // a reading is dropped when it is this much less likely than the best
	faintest  = 4e-4 // the least probability at which an output is tried
	mostTried = 6    // outputs in one frame
	sureSpace = 0.97
	blank     = 0
)

// A Choice is an output of the network with its probability.
type Choice struct {
	Output      int32
	Probability float32
}

// A Frame has the outputs that are worth trying at one place, the likeliest first.
type Frame []Choice

// FrameOf keeps the likely ones of all outputs' probabilities.
func FrameOf(probabilities []float32) Frame {
	var f Frame
	for output, p := range probabilities {
		if p >= faintest {
			f = append(f, Choice{int32(output), p})
		}
	}
	slices.SortFunc(f, func(a, b Choice) int { return cmp.Compare(b.Probability, a.Probability) })
	return f[:min(len(f), mostTried)]
}

// A Searcher reads lines. Goroutines may share it.
type Searcher struct {
	Alphabet []rune // the character of each output but the blank
	Language *ngram.Model
}

// A prefix is the start of a reading: its parent and one more character.
type prefix struct {
	parent   *prefix
	children []*prefix
	output   int32
	char     rune
	state    ngram.State
	factor   float64 // the language model's, for this character
	factors  float64 // and for all up to it

	frame  int     // where the character most likely stands
	origin float64 // how much of its mass came from there

	// The mass of the paths that end in a blank and in the character, up to this frame and up to the next.
	now, next struct{ blank, char float64 }
}

func (p *prefix) mass() float64 { return p.now.blank + p.now.char }

func (s *Searcher) child(p *prefix, output int32) *prefix {
	for _, c := range p.children {
		if c.output == output {
			return c
		}
	}
	c := &prefix{parent: p, output: output, char: s.Alphabet[output-1]}
	var log float64
	c.state, log = s.Language.Next(p.state, c.char)
	c.factor = math.Exp(languageWeight * (max(log, rarestLog) - usualLog))
	c.factors = p.factors * c.factor
	p.children = append(p.children, c)
	return c
}

// Words returns the likeliest reading of a line.
func (s *Searcher) Words(frames []Frame) []Word {
	var words []Word
	start := func(state ngram.State) []*prefix {
		root := &prefix{char: ' ', state: state, factors: 1}
		root.now.blank = 1
		return []*prefix{root}
	}
	beam := start(s.Language.Start())
	for t, f := range frames {
		beam = s.advance(beam, f, t)
		if len(f) > 0 && f[0].Output != blank && s.Alphabet[f[0].Output-1] == ' ' && f[0].Probability > sureSpace {
			best := winner(beam)
			words = append(words, wordsOf(best, beam)...)
			beam = start(best.state)
		}
	}
	words = append(words, wordsOf(winner(beam), beam)...)
	for i := range words {
		words[i].allowFor(frames)
	}
	return words
}

// winner returns the likeliest reading of those that the network alone does not rule out.
func winner(beam []*prefix) *prefix {
	var clearest float64
	for _, p := range beam {
		clearest = max(clearest, p.mass()/p.factors)
	}
	for _, p := range beam {
		if mostSay*p.mass()/p.factors >= clearest {
			return p
		}
	}
	return beam[0]
}

// advance returns the beam after one more frame, the likeliest first.
func (s *Searcher) advance(beam []*prefix, f Frame, t int) []*prefix {
	var reached []*prefix
	add := func(p *prefix, to *float64, mass float64) {
		if mass > 0 && p.next.blank+p.next.char == 0 {
			reached = append(reached, p)
		}
		*to += mass
	}
	for _, p := range beam {
		for _, choice := range f {
			chance, from := float64(choice.Probability), p.mass()
			switch {
			case choice.Output == blank, p.char == ' ' && s.Alphabet[choice.Output-1] == ' ':
				add(p, &p.next.blank, from*chance)
				continue
			case choice.Output == p.output:
				add(p, &p.next.char, p.now.char*chance)
				from = p.now.blank
			}
			c := s.child(p, choice.Output)
			mass := from * chance * c.factor
			add(c, &c.next.char, mass)
			if mass > c.origin {
				c.frame, c.origin = t, mass
			}
		}
	}
	if len(reached) == 0 {
		return beam
	}
	for _, p := range reached {
		p.now = p.next
		p.next.blank, p.next.char = 0, 0
	}
	slices.SortStableFunc(reached, func(a, b *prefix) int { return cmp.Compare(b.mass(), a.mass()) })
	reached = reached[:min(len(reached), beamWidth)]
	best := reached[0].mass()
	reached = slices.DeleteFunc(reached, func(p *prefix) bool { return p.mass() < beamDepth*best })
	for _, p := range reached {
		p.now.blank /= best
		p.now.char /= best
	}
	return reached
}
