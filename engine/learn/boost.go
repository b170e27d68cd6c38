package learn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// BoostOptions say how [Boost] grows its trees. All must be set.
type BoostOptions struct {
	Trees, Depth int
	Rate         float64 // the share of each tree's Newton step that is taken
	// Damping is added to each leaf's curvature, which pulls small leaves towards 0.
	Damping float64
	// RowShare and InputShare are the chances that a tree sees a row and an input.
	RowShare, InputShare float64
}

// Boost fits a forest whose estimate is the log odds of y, by gradient boosting
// on the logistic loss (Friedman 2001). The rows of x lie end to end, and NaN is
// unknown. With p the estimate so far, G = Σ(y - p) and H = Σp(1 - p) over a
// node's rows, a leaf adds Rate × G / (H + Damping), and the best split has the
// greatest sum of G² / (H + Damping) over its sides.
//
// Splits are sought among 63 quantiles of each input, so Boost suits many rows,
// where [TrainForest] suits few. The same arguments always give the same forest.
func Boost(ctx context.Context, x []float32, y []bool, o BoostOptions) (*Forest, error) {
	if len(y) == 0 || len(x) == 0 || len(x)%len(y) != 0 || len(x)/len(y) > maxTreeInputs {
		return nil, fmt.Errorf("boosting needs rows of 1 to %d inputs, with one target for each", maxTreeInputs)
	}
	if o.Depth < 1 || o.Depth > maxTreeDepth || min(o.Rate, o.Damping, o.RowShare, o.InputShare) <= 0 {
		return nil, errors.New("an option of boosting is out of range")
	}
	b := newBooster(x, y, o)
	for range o.Trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.addTree()
	}
	return b.forest, nil
}

// Logistic turns log odds into a probability: 1 / (1 + exp(-odds)).
func Logistic(odds float64) float64 { return 1 / (1 + math.Exp(-odds)) }

const (
	boostBins      = 64
	unknownBin     = boostBins - 1
	quantileSample = 20_000 // rows, which place a quantile to within half a bin
	leastCurvature = 2      // of a leaf: eight rows at even odds
)

// A booster holds the state of one call of Boost.
type booster struct {
	BoostOptions
	forest *Forest
	random *rand.Rand
	y      []bool
	cuts   [][]float32 // by input; bin k ends below cuts[k]
	bins   []uint8     // laid out like x
	odds   []float64
	slopes []slope
	chosen []int   // the inputs that the current tree sees
	spare  []int32 // room for partition
}

// A slope holds G and H of some rows.
type slope struct{ g, h float32 }

func (s slope) plus(t slope) slope  { return slope{s.g + t.g, s.h + t.h} }
func (s slope) minus(t slope) slope { return slope{s.g - t.g, s.h - t.h} }

// A histogram sums the slopes of a node's rows, by chosen input and bin.
type histogram [][boostBins]slope

func newBooster(x []float32, y []bool, o BoostOptions) *booster {
	inputs, positive := len(x)/len(y), 0
	for _, is := range y {
		if is {
			positive++
		}
	}
	base := math.Log(float64(positive+1) / float64(len(y)-positive+1))
	b := &booster{
		BoostOptions: o, forest: &Forest{inputs: inputs, base: base}, random: rand.New(rand.NewPCG(1, 1)), y: y,
		bins: make([]uint8, len(x)), odds: slices.Repeat([]float64{base}, len(y)), slopes: make([]slope, len(y)),
	}
	for j := range inputs {
		b.cuts = append(b.cuts, quantileCuts(x[j:], inputs*(1+len(y)/quantileSample)))
	}
	for i, v := range x {
		bin, atCut := slices.BinarySearch(b.cuts[i%inputs], v)
		switch {
		case math.IsNaN(float64(v)):
			bin = unknownBin
		case atCut:
			bin++
		}
		b.bins[i] = uint8(bin)
	}
	return b
}

// quantileCuts returns the distinct quantiles of every stride-th value that is
// known. The last cut is above all values, and parts them from the unknown.
func quantileCuts(values []float32, stride int) []float32 {
	var known, cuts []float32
	for i := 0; i < len(values); i += stride {
		if !math.IsNaN(float64(values[i])) {
			known = append(known, values[i])
		}
	}
	slices.Sort(known)
	for k := 1; k < unknownBin && len(known) > 0; k++ {
		cuts = append(cuts, known[k*len(known)/unknownBin])
	}
	return slices.Compact(append(cuts, math.MaxFloat32))
}

func (b *booster) addTree() {
	b.chosen = b.random.Perm(b.forest.inputs)[:int(math.Ceil(min(b.InputShare, 1)*float64(b.forest.inputs)))]
	slices.Sort(b.chosen)
	var seen, unseen []int32
	for i, odds := range b.odds {
		if b.random.Float64() >= b.RowShare {
			unseen = append(unseen, int32(i))
			continue
		}
		p := float32(Logistic(odds))
		b.slopes[i] = slope{-p, p * (1 - p)}
		if b.y[i] {
			b.slopes[i].g++
		}
		seen = append(seen, int32(i))
	}
	b.forest.roots = append(b.forest.roots, int32(len(b.forest.nodes)))
	b.grow(seen, unseen, b.histogramOf(seen), b.Depth)
}

func (b *booster) histogramOf(rows []int32) histogram {
	h, inputs := make(histogram, len(b.chosen)), b.forest.inputs
	for _, i := range rows {
		bins, s := b.bins[int(i)*inputs:][:inputs], b.slopes[i]
		for k, j := range b.chosen {
			sum := &h[k][bins[j]%boostBins]
			*sum = sum.plus(s)
		}
	}
	return h
}

// A binSplit sends the bins up to last to the left.
type binSplit struct {
	input       int
	last        uint8
	unknownLeft bool
}

// grow appends the subtree for the seen rows, and moves the odds of all rows by
// its leaves. It uses up h, which it needs only above depth 0.
func (b *booster) grow(seen, unseen []int32, h histogram, depth int) {
	var all slope
	for _, i := range seen {
		all = all.plus(b.slopes[i])
	}
	split, found := binSplit{}, false
	if depth > 0 {
		split, found = b.bestSplit(h, all)
	}
	if !found {
		b.addLeaf(all, seen, unseen)
		return
	}
	seenLeft, seenRight := b.partition(seen, split)
	unseenLeft, unseenRight := b.partition(unseen, split)
	var left, right histogram
	switch {
	case depth == 1:
	case len(seenLeft) < len(seenRight):
		left = b.histogramOf(seenLeft)
		right = h.subtract(left)
	default:
		right = b.histogramOf(seenRight)
		left = h.subtract(right)
	}
	f := b.forest
	at := len(f.nodes)
	f.nodes = append(f.nodes, treeNode{value: b.cuts[split.input][split.last], input: uint8(split.input), unknownLeft: split.unknownLeft})
	b.grow(seenLeft, unseenLeft, left, depth-1)
	f.nodes[at].right = uint16(len(f.nodes) - at)
	b.grow(seenRight, unseenRight, right, depth-1)
}

func (b *booster) addLeaf(all slope, rows ...[]int32) {
	value := float32(b.Rate * float64(all.g) / (float64(all.h) + b.Damping))
	b.forest.nodes = append(b.forest.nodes, treeNode{value: value})
	for _, part := range rows {
		for _, i := range part {
			b.odds[i] += float64(value)
		}
	}
}

// subtract takes part from h in place, and returns h.
func (h histogram) subtract(part histogram) histogram {
	for k := range h {
		for bin := range h[k] {
			h[k][bin] = h[k][bin].minus(part[k][bin])
		}
	}
	return h
}

func (b *booster) bestSplit(h histogram, all slope) (best binSplit, found bool) {
	worth := func(s slope) float32 { return s.g * s.g / (s.h + float32(b.Damping)) }
	most := worth(all)
	try := func(left slope, split binSplit) {
		right := all.minus(left)
		if w := worth(left) + worth(right); w > most && min(left.h, right.h) >= leastCurvature {
			most, best, found = w, split, true
		}
	}
	for k, j := range b.chosen {
		var below slope
		for bin := range b.cuts[j] {
			below = below.plus(h[k][bin])
			try(below, binSplit{j, uint8(bin), false})
			try(below.plus(h[k][unknownBin]), binSplit{j, uint8(bin), true})
		}
	}
	return best, found
}

// partition parts rows in place, and keeps each side in order for the memory cache's sake.
func (b *booster) partition(rows []int32, s binSplit) (left, right []int32) {
	left, b.spare = rows[:0], b.spare[:0]
	for _, i := range rows {
		bin := b.bins[int(i)*b.forest.inputs+s.input]
		if bin <= s.last || bin == unknownBin && s.unknownLeft {
			left = append(left, i)
		} else {
			b.spare = append(b.spare, i)
		}
	}
	right = rows[len(left):]
	copy(right, b.spare)
	return left, right
}
