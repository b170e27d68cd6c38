package noise

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"catchword/engine/learn"
	"catchword/engine/page"
)

// This file is the "Local iterative relabeling" of Gupta et al. Where the paper
// is silent: a neighbour belongs to the corner nearest to its middle, and is as
// far away as that; a box without neighbours scores one half; and the
// interquartile range counts as at least a twentieth of the median height.

// reach says which boxes count in the paper's neighbour score.
type reach struct {
	// Alpha is that of equation 2: neighbours lie within the median height and
	// Alpha interquartile ranges.
	Alpha     float64 `json:"alpha"`
	PerCorner int     `json:"per_corner"` // a quarter of the paper's P
}

// paperFeatures are those of the paper's Table 1, on a page of size 1 by 1.
type paperFeatures struct{ Score, Confidence, Aspect, Area, Height, Across, Down float32 }

// A neighbour is a box near another, weighted by 1 / distance (equation 1).
type neighbour struct {
	box    int32
	weight float32
}

// A paperPage is a page as the paper's method sees it.
type paperPage struct {
	first      []float32 // 1 where the rules say text, else 0
	rows       []paperFeatures
	neighbours [][]neighbour
}

func newPaperPage(m *Measures, t thresholds, r reach) *paperPage {
	boxes, n := m.page.Boxes, len(m.rows)
	pp := &paperPage{make([]float32, n), make([]paperFeatures, n), make([][]neighbour, n)}
	var text []image.Rectangle
	bounds := m.page.Bounds()
	width, height := float64(max(bounds.Dx(), 1)), float64(max(bounds.Dy(), 1))
	for i, b := range m.ruleInputs() {
		pp.first[i] = oneIf(t.passes(b))
		pp.rows[i] = paperFeatures{unknown, float32(b.confidence), float32(b.aspect), unknown, unknown, unknown, unknown}
		if m.rects[i].placed() {
			r := boxes[i].Rect
			x, y := centreOf(r)
			f := &pp.rows[i]
			f.Area, f.Across, f.Down = float32(page.Area(r)/width/height), float32(math.Abs(x/width-0.5)), float32(y/height)
			if t.passes(b) {
				text = append(text, r)
			}
		}
	}
	gutters := findGutters(text, float64(m.frame.unit))
	columns := make([][]int32, len(gutters)+1)
	for i := range boxes {
		if m.rects[i].placed() {
			c := columnOf(gutters, boxes[i].Rect)
			columns[c] = append(columns[c], int32(i))
		}
	}
	for _, column := range columns {
		middle, spread := pp.textHeights(m, column)
		near := newBuckets(boxes, column, middle+r.Alpha*spread)
		for _, i := range column {
			pp.rows[i].Height = float32((float64(boxes[i].Rect.Dy()) - middle) / spread)
			pp.neighbours[i] = near.neighbours(i, r.PerCorner)
		}
	}
	for _, q := range m.parts {
		pp.include(newPaperPage(q.measures, t, r), q.boxes)
	}
	return pp
}

// include takes over the rows and neighbours of a part, which has these boxes of the page.
func (pp *paperPage) include(part *paperPage, boxes []int) {
	for _, near := range part.neighbours {
		for k := range near {
			near[k].box = int32(boxes[near[k].box])
		}
	}
	putBack(pp.rows, boxes, part.rows)
	putBack(pp.neighbours, boxes, part.neighbours)
}

// textHeights gives the median and the interquartile range of a column's text.
func (pp *paperPage) textHeights(m *Measures, column []int32) (middle, spread float64) {
	var heights []float64
	for _, i := range column {
		if pp.first[i] == 1 {
			heights = append(heights, float64(m.page.Boxes[i].Rect.Dy()))
		}
	}
	if len(heights) == 0 {
		heights = []float64{float64(m.frame.unit)}
	}
	slices.Sort(heights)
	quantile := func(q float64) float64 { return stat.Quantile(q, stat.Empirical, heights, nil) }
	middle = max(quantile(0.5), 1)
	return middle, max(quantile(0.75)-quantile(0.25), middle/20)
}

// buckets hold boxes by their middles, in squares as wide as the reach.
type buckets struct {
	boxes   []page.Box
	reach   float64
	squares map[image.Point][]int32
	found   []neighbour
}

// fullBucket bounds the work where boxes are piled on one spot. Real print
// never fills a square.
const fullBucket = 64

func newBuckets(boxes []page.Box, column []int32, reach float64) *buckets {
	b := &buckets{boxes: boxes, reach: reach, squares: map[image.Point][]int32{}}
	for _, i := range column {
		if at := b.square(centreOf(boxes[i].Rect)); len(b.squares[at]) < fullBucket {
			b.squares[at] = append(b.squares[at], i)
		}
	}
	return b
}

func (b *buckets) square(x, y float64) image.Point {
	return image.Pt(int(math.Floor(x/b.reach)), int(math.Floor(y/b.reach)))
}

// neighbours finds the nearest boxes within reach of each corner of box i.
func (b *buckets) neighbours(i int32, perCorner int) []neighbour {
	r := b.boxes[i].Rect
	cx, cy := centreOf(r)
	b.found = b.found[:0]
	for corner := range 4 {
		right, low := corner&1 == 1, corner&2 == 2
		x, y := float64(r.Min.X), float64(r.Min.Y)
		if right {
			x = float64(r.Max.X)
		}
		if low {
			y = float64(r.Max.Y)
		}
		first, home := len(b.found), b.square(x, y)
		for k := range 9 {
			for _, j := range b.squares[home.Add(image.Pt(k%3-1, k/3-1))] {
				jx, jy := centreOf(b.boxes[j].Rect)
				if j == i || jx >= cx != right || jy >= cy != low {
					continue
				}
				if d := math.Sqrt((jx-x)*(jx-x) + (jy-y)*(jy-y)); d <= b.reach {
					b.found = append(b.found, neighbour{j, float32(1 / max(d, 1))})
				}
			}
		}
		if mine := b.found[first:]; len(mine) > perCorner {
			slices.SortStableFunc(mine, func(p, q neighbour) int { return cmp.Compare(q.weight, p.weight) })
			b.found = b.found[:first+perCorner]
		}
	}
	return slices.Clone(b.found)
}

// score sets every box's neighbour score (equation 1) from the labels, 1 for text.
func (pp *paperPage) score(labels []float32) {
	for i, near := range pp.neighbours {
		var sum, weight float32
		for _, k := range near {
			sum += k.weight * labels[k.box]
			weight += k.weight
		}
		pp.rows[i].Score = 0.5
		if weight > 0 {
			pp.rows[i].Score = sum / weight
		}
	}
}

// relabelByPaper returns each box's log odds of text, and leaves the last
// round's scores in the page.
func (model *Model) relabelByPaper(pp *paperPage, labels []page.Label) (odds []float32, rounds int, settled bool) {
	text := slices.Clone(pp.first)
	fixLabelled(text, labels)
	for !settled && rounds < maxRounds {
		rounds++
		pp.score(text)
		odds, settled = logOdds(model.second, flat(pp.rows)), true
		for i := range odds {
			if now := oneIf(odds[i] >= 0); labelAt(labels, i) == page.Unlabelled && now != text[i] {
				text[i], settled = now, false
			}
		}
	}
	return odds, rounds, settled
}

// fitReach finds the reach at which the score is nearest to the true labels in
// mean square, as the paper does. Forty pages are enough to tell.
func fitReach(examples []Example, t thresholds) reach {
	best, least := reach{}, math.Inf(1)
	for _, alpha := range []float64{10, 5, 20} {
		for _, perCorner := range []int{21, 7, 2} {
			r, squares := reach{alpha, perCorner}, 0.0
			for k := 0; k < len(examples); k += len(examples)/40 + 1 {
				e := examples[k]
				pp := newPaperPage(e.Measures, t, r)
				pp.score(pp.first)
				for i := range pp.rows {
					if label := labelAt(e.Labels, i); label != page.Unlabelled {
						miss := float64(pp.rows[i].Score - oneIf(label == page.Text))
						squares += miss * miss
					}
				}
			}
			if squares < least {
				best, least = r, squares
			}
		}
	}
	return best
}

// trainByPaper fits the 7-8-2 network to scores from the rules' labels, and
// then also to scores from its own, which are what later rounds show it.
func (model *Model) trainByPaper(ctx context.Context, examples []Example, step func()) (err error) {
	model.reach = fitReach(examples, model.thresholds)
	pages := make([]*paperPage, len(examples))
	for k, e := range examples {
		if err := ctx.Err(); err != nil {
			return err
		}
		pages[k] = newPaperPage(e.Measures, model.thresholds, model.reach)
		pages[k].score(pages[k].first)
	}
	model.second = learn.NewMLP(learn.Tanh, learn.Softmax, 1, 7, 8, 2)
	var samples learn.Samples
	for pass := range 2 {
		for k, pp := range pages {
			if pass > 0 {
				text := logOdds(model.second, flat(pp.rows))
				for i, odds := range text {
					text[i] = oneIf(odds >= 0)
				}
				pp.score(text)
			}
			for i := range pp.rows {
				if label := labelAt(examples[k].Labels, i); label != page.Unlabelled {
					addSample(&samples, flat(pp.rows[i:i+1]), label, 1)
				}
			}
		}
		plan := learn.Schedule{Epochs: epochs(6, &samples), Rate: 0.01, Seed: uint64(pass)}
		model.second, err = model.second.Fit(ctx, &samples, plan)
		if err != nil {
			return err
		}
		step()
	}
	model.memory = memorise(model.second, &samples)
	return nil
}
