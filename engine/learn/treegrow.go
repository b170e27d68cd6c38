package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
)

// ForestOptions say how [TrainForest] grows its trees. The zero value gives
// 100 extremely randomised trees (Geurts, Ernst and Wehenkel 2006).
type ForestOptions struct {
	Trees   int // 100 if 0
	Depth   int // at most 15, which is also the default
	MinLeaf int // the fewest rows in a leaf; 1 if 0
	// Rate above 0 boosts (Friedman 2001): each tree is fitted to what the
	// earlier ones left over, and added at this rate. At 0 trees are averaged.
	Rate float64
	// Huber above 0 caps the residuals that a boosted tree sees, so that a few
	// wild targets cannot steer it.
	Huber float64
	// RowShare and InputShare are the chances that a tree sees a row, and that
	// a split tries an input; 1 if 0.
	RowShare, InputShare float64
	// Monotone, if not nil, has for each input +1 if the estimate may only rise
	// with it, -1 if it may only fall, and else 0.
	Monotone []int8
	Seed     uint64
}

// TrainForest fits trees to rows x and targets y by weighted least squares.
// Weights may be nil. Splits are drawn at random, one for each input tried, and
// the best is kept: this is much quicker than a search, and gives smoother
// estimates from few rows. The same arguments always give the same forest.
func TrainForest(ctx context.Context, x [][]float64, y, weights []float64, o ForestOptions) (*Forest, error) {
	g, err := newGrower(x, y, weights, o)
	if err != nil {
		return nil, err
	}
	f := g.forest
	for i := range y {
		g.residual[i] = y[i] - f.base
	}
	var rows []int32
	for range g.Trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rows = rows[:0]
		for i, r := range g.residual {
			if g.Huber > 0 && g.Rate > 0 {
				r = min(max(r, -g.Huber), g.Huber)
			}
			g.pull[i] = g.weight[i] * r
			if g.weight[i] > 0 && g.random.Float64() < g.RowShare {
				rows = append(rows, int32(i))
			}
		}
		if len(rows) == 0 {
			continue
		}
		root := int32(len(f.nodes))
		f.roots = append(f.roots, root)
		g.grow(rows, g.Depth, math.Inf(-1), math.Inf(1))
		if g.Rate > 0 {
			for i := range x {
				g.residual[i] -= f.leaf(root, x[i])
			}
		}
	}
	return f, nil
}

// A grower holds the state of one call of TrainForest.
type grower struct {
	ForestOptions
	forest   *Forest
	random   *rand.Rand
	columns  [][]float32
	weight   []float64
	residual []float64
	pull     []float64 // weight times capped residual
}

func newGrower(x [][]float64, y, weights []float64, o ForestOptions) (*grower, error) {
	if len(x) == 0 || len(y) != len(x) || weights != nil && len(weights) != len(x) {
		return nil, errors.New("a forest needs rows, with one target and one weight for each")
	}
	inputs := len(x[0])
	if inputs < 1 || inputs > maxTreeInputs || o.Monotone != nil && len(o.Monotone) != inputs {
		return nil, fmt.Errorf("a forest needs 1 to %d inputs, with one direction for each", maxTreeInputs)
	}
	o.Trees, o.MinLeaf = cmp.Or(o.Trees, 100), max(o.MinLeaf, 1)
	o.Depth = min(cmp.Or(o.Depth, maxTreeDepth), maxTreeDepth)
	o.RowShare, o.InputShare = cmp.Or(o.RowShare, 1), cmp.Or(o.InputShare, 1)
	if o.Monotone == nil {
		o.Monotone = make([]int8, inputs)
	}
	g := &grower{
		ForestOptions: o, forest: &Forest{inputs: inputs}, random: rand.New(rand.NewPCG(o.Seed, 1)),
		columns: make([][]float32, inputs), weight: make([]float64, len(x)),
		residual: make([]float64, len(x)), pull: make([]float64, len(x)),
	}
	for j := range g.columns {
		g.columns[j] = make([]float32, len(x))
	}
	var all rowSums
	for i, row := range x {
		g.weight[i] = 1
		if weights != nil {
			g.weight[i] = weights[i]
		}
		if p := g.weight[i] * y[i]; len(row) != inputs || g.weight[i] < 0 || math.IsNaN(p) || math.IsInf(p, 0) {
			return nil, fmt.Errorf("row %d has the wrong length, or no usable target or weight", i)
		}
		for j, v := range row {
			g.columns[j][i] = float32(v)
		}
		all = all.plus(rowSums{g.weight[i] * y[i], g.weight[i], 1})
	}
	if all.weight == 0 {
		return nil, errors.New("no row has any weight")
	}
	g.forest.base = all.mean()
	return g, nil
}

// rowSums holds the weighted residuals, the weights and the number of some rows.
type rowSums struct {
	pull, weight float64
	rows         int
}

func (t rowSums) plus(u rowSums) rowSums {
	return rowSums{t.pull + u.pull, t.weight + u.weight, t.rows + u.rows}
}
func (t rowSums) mean() float64 { return t.pull / t.weight }

type treeSplit struct {
	node        treeNode
	left, right rowSums
	score       float64 // the fall in squared error, plus a constant of the node
}

// grow appends the subtree for rows, whose leaves must lie between low and high.
func (g *grower) grow(rows []int32, depth int, low, high float64) {
	f := g.forest
	var best treeSplit
	if depth > 0 && len(rows) >= 2*g.MinLeaf {
		for j := range g.columns {
			if g.random.Float64() < g.InputShare {
				g.try(j, rows, &best)
			}
		}
	}
	if best.score == 0 {
		var t rowSums
		for _, i := range rows {
			t = t.plus(rowSums{g.pull[i], g.weight[i], 1})
		}
		rate := cmp.Or(g.Rate, 1/float64(g.Trees))
		f.nodes = append(f.nodes, treeNode{value: float32(rate * min(max(t.mean(), low), high))})
		return
	}
	column, left := g.columns[best.node.input], 0
	for k, i := range rows {
		if goesLeft(column[i], best.node.value, best.node.unknownLeft) {
			rows[left], rows[k] = i, rows[left]
			left++
		}
	}
	leftLow, leftHigh, rightLow, rightHigh := low, high, low, high
	switch middle := min(max((best.left.mean()+best.right.mean())/2, low), high); {
	case g.Monotone[best.node.input] > 0:
		leftHigh, rightLow = middle, middle
	case g.Monotone[best.node.input] < 0:
		leftLow, rightHigh = middle, middle
	}
	at := len(f.nodes)
	f.nodes = append(f.nodes, best.node)
	g.grow(rows[:left], depth-1, leftLow, leftHigh)
	f.nodes[at].right = uint16(len(f.nodes) - at)
	g.grow(rows[left:], depth-1, rightLow, rightHigh)
}

// try cuts input j somewhere between its values in two random rows, which
// follows the data however skewed it is, and keeps the cut if it beats best.
func (g *grower) try(j int, rows []int32, best *treeSplit) {
	column := g.columns[j]
	a, b := column[rows[g.random.IntN(len(rows))]], column[rows[g.random.IntN(len(rows))]]
	cut := a + float32((b-a)*g.random.Float32())
	if math.IsNaN(float64(cut)) {
		cut = math.MaxFloat32 // parts the known from the unknown
	}
	var sides [3]rowSums // below the cut, from it on, and unknown
	for _, i := range rows {
		side := 2
		if v := column[i]; v < cut {
			side = 0
		} else if v >= cut {
			side = 1
		}
		t := &sides[side]
		t.pull, t.weight, t.rows = t.pull+g.pull[i], t.weight+g.weight[i], t.rows+1
	}
	// Where no row is unknown, a later unknown follows the majority.
	majorityLeft := sides[0].rows > sides[1].rows
	for _, unknownLeft := range [2]bool{majorityLeft, !majorityLeft} {
		left, right := sides[0], sides[1].plus(sides[2])
		if unknownLeft {
			left, right = sides[0].plus(sides[2]), sides[1]
		}
		if min(left.rows, right.rows) < g.MinLeaf || float64(g.Monotone[j])*(right.mean()-left.mean()) < 0 {
			continue
		}
		if score := left.pull*left.mean() + right.pull*right.mean(); score > best.score {
			*best = treeSplit{treeNode{value: cut, input: uint8(j), unknownLeft: unknownLeft}, left, right, score}
		}
	}
}
