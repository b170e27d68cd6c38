package reader

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/reader/internal/network"
	"catchword/internal/linescale"
)

// A session is a tuning under way. It changes the network of its reader.
type session struct {
	TuneOptions
	reader  *Reader
	trainer *network.Trainer
	random  *rand.Rand
	done    int
}

// learn shows lines in rounds until so many steps are done. The rate rises, and then falls to nothing.
func (s *session) learn(ctx context.Context, lines []Line, until int) error {
	const warming = 0.08 // of the steps
	var round []int      // the lines still to show
	for s.done < until && ctx.Err() == nil {
		batch := make([]network.Example, min(batchLines, until-s.done))
		for i := range batch {
			if len(round) == 0 {
				round = s.random.Perm(len(lines))
			}
			batch[i], round = s.example(lines[round[0]]), round[1:]
		}
		s.done += len(batch)
		share := float64(s.done) / float64(s.Steps)
		s.trainer.Step(batch, rate*min(share/warming, 1.05-share))
		if s.Progress != nil {
			s.Progress(s.done, s.Steps)
		}
	}
	return ctx.Err()
}

// example varies a line's size, place and inking.
func (s *session) example(l Line) (e network.Example) {
	around := func(reach float64) float64 { return reach * (2*s.random.Float64() - 1) }
	_, e.Line = prepare(l.image, linescale.Variation{Wider: around(0.12), Taller: around(0.08), Lower: around(0.03)})
	var inking [256]uint8
	power := math.Exp(around(0.6))
	for ink := range inking {
		inking[ink] = uint8(255 * math.Pow(float64(ink)/255, power))
	}
	for i, ink := range e.Ink {
		e.Ink[i] = inking[ink]
	}
	for _, char := range norm.NFD.String(l.text) {
		e.Target = append(e.Target, 1+slices.Index(s.reader.alphabet, char))
	}
	return e
}
