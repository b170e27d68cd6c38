package network

import (
	"math"
	"slices"

	"catchword/internal/matmul"
)

// Softmax turns one frame's scores into probabilities. Those under a ten-millionth of the best become 0.
func Softmax(scores []float32) {
	const faintest = -16
	best := scores[0]
	for _, v := range scores {
		if v > best {
			best = v
		}
	}
	var sum float32
	for i, v := range scores {
		scores[i] = 0
		if v-best > faintest {
			scores[i] = float32(math.Exp(float64(v - best)))
			sum += scores[i]
		}
	}
	for i := range scores {
		scores[i] /= sum
	}
}

// ctc returns minus the log of the probability that the frames spell the target, and turns the scores into its
// gradient (Graves and others, 2006). If the target does not fit into the frames, the loss is infinite and the gradient 0.
func ctc(scores matmul.Matrix, target []int) float64 {
	states := make([]int, 2*len(target)+1) // the characters, with a blank before and after each
	for i, output := range target {
		states[2*i+1] = output
	}
	chances := make([][]float64, scores.Rows)
	for t := range chances {
		chances[t] = chancesOf(scores.Row(t), states)
		Softmax(scores.Row(t))
	}
	ahead, loss := walk(chances, states)
	if math.IsInf(loss, 0) || math.IsNaN(loss) {
		clear(scores.Data[:scores.Rows*scores.Cols])
		return math.Inf(1)
	}
	// The walk from the end is the walk from the start with everything reversed.
	slices.Reverse(chances)
	slices.Reverse(states)
	for _, row := range chances {
		slices.Reverse(row)
	}
	behind, _ := walk(chances, states)
	for back, shares := range behind {
		t, total := len(behind)-1-back, math.SmallestNonzeroFloat64
		for s := range shares {
			shares[s] *= ahead[t][len(states)-1-s] / chances[back][s]
			total += shares[s]
		}
		for s, share := range shares {
			scores.Row(t)[states[s]] -= flushed(float32(share / total))
		}
	}
	return loss
}

// chancesOf returns the probability of each state's output. None is 0, so a character that is new to the network can be learned.
func chancesOf(scores []float32, states []int) []float64 {
	const faintest = -40
	best := slices.Max(scores)
	var sum float64
	for _, v := range scores {
		if v-best > faintest/2 {
			sum += math.Exp(float64(v - best))
		}
	}
	chance := func(output int) float64 { return math.Exp(float64(max(scores[output]-best, faintest))) / sum }
	chances := slices.Repeat([]float64{chance(0)}, len(states))
	for s := 1; s < len(states); s += 2 {
		chances[s] = chance(states[s])
	}
	return chances
}

// walk returns how likely each state is at each frame, given the frames up to it, and the loss.
func walk(chances [][]float64, states []int) (reached [][]float64, loss float64) {
	last := make([]float64, len(states))
	last[0] = 1
	for _, chance := range chances {
		now, total := make([]float64, len(states)), 0.0
		for s := range now {
			now[s] = last[s]
			if s > 0 {
				now[s] += last[s-1]
			}
			if s > 1 && states[s] != states[s-2] {
				now[s] += last[s-2]
			}
			now[s] *= chance[s]
			total += now[s]
		}
		for s := range now {
			now[s] /= total
		}
		loss -= math.Log(total)
		reached, last = append(reached, now), now
	}
	ended := last[len(last)-1]
	if len(last) > 1 {
		ended += last[len(last)-2]
	}
	return reached, loss - math.Log(ended)
}
