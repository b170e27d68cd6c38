package noise

import "slices"

// surroundings describe each box by how much text and noise lies around it.
// They are the full method's form of the neighbour score of Gupta et al.
// (equation 1): a score for each direction and reach instead of one, taken over
// probabilities instead of labels, and from running sums instead of a search.
type surroundings struct {
	m           *Measures
	weights     []float32 // each box's probability of text
	text, noise sumTable
	before      []float64 // characters of text in the boxes before each
	length      []float64 // and characters of any kind
	blocks      []int32   // of each line
	share       float32   // of text among all boxes

	parts []*surroundings // of the page's parts, whose boxes have only each other around them

	// The text area.
	across, down profile
	cutOff       [2]float32 // the text that touches the left side of the page, and the right
	trough       []float32  // for each step across, the least text between it and the middle
}

// A profile is how much text lies at each step along one side of the page.
type profile struct {
	origin, step float32
	before       []float32 // running sums
	peak         float32
	from, to     float32 // where the text area begins and ends
}

// stepsPerCell makes profiles finer than the grid, since a speck often lies
// less than a text height outside the edge of the text.
const stepsPerCell = 4

func newSurroundings(m *Measures) *surroundings {
	g := &m.grid
	s := &surroundings{
		m: m, text: g.newSumTable(), noise: g.newSumTable(),
		before: make([]float64, len(m.rows)+1), length: make([]float64, len(m.rows)+1), blocks: make([]int32, len(m.page.Lines)),
		across: profile{origin: g.x, step: g.size / stepsPerCell, before: make([]float32, g.columns*stepsPerCell+1)},
		down:   profile{origin: g.y, step: g.size / stepsPerCell, before: make([]float32, g.rows*stepsPerCell+1)},
		trough: make([]float32, g.columns*stepsPerCell),
	}
	for i, n := range m.chars {
		s.length[i+1] = s.length[i] + float64(n)
	}
	for i, b := range m.page.Blocks {
		for l := b.First; l < b.End; l++ {
			s.blocks[l] = int32(i)
		}
	}
	for _, q := range m.parts {
		s.parts = append(s.parts, newSurroundings(q.measures))
	}
	return s
}

// specks is the amount of noise that a box counts for: its cells, but at most three.
func specks(c cellRect) float32 { return min(c.area(), 3) }

// weigh takes each box to be text with the given probability.
func (s *surroundings) weigh(weights []float32) {
	s.weights, s.share, s.cutOff = weights, 0, [2]float32{}
	clear(s.text.values)
	clear(s.noise.values)
	clear(s.across.before)
	clear(s.down.before)
	for i, w := range weights {
		s.before[i+1] = s.before[i] + float64(w*s.m.chars[i])
		s.share += w / float32(len(weights))
		if at, c := s.m.rects[i], s.m.grid.cells[i]; at.placed() {
			if s.m.rows[i].Place.Side < touching {
				s.cutOff[s.side(at)] += w
			}
			s.text.paint(c, w)
			s.noise.paint(c, (1-w)*specks(c)/c.area())
			s.across.paint(at.x0, at.x1, w*min(at.height(), 1))
			s.down.paint(at.y0, at.y1, w*at.width())
		}
	}
	s.text.total()
	s.noise.total()
	s.across.total(edgeAcross)
	s.down.total(edgeDown)
	s.findTroughs()
	for k, q := range s.parts {
		q.weigh(pick(weights, s.m.parts[k].boxes))
	}
}

// The text area ends where a profile falls under these shares of its peak. They were set by eye.
const edgeAcross, edgeDown = 0.25, 0.2

// touching is the Side of a box within a third of a text height of the page's: ln(0.2 + 1/3).
const touching = -0.63

// side is 0 for the left half of the boxes, and 1 for the right.
func (s *surroundings) side(at frameRect) int {
	g := &s.m.grid
	return int(oneIf(at.centre() > g.x+g.size*float32(g.columns)/2))
}

func (p *profile) span(from, to float32) (first, end int) {
	return span((from-p.origin)/p.step, (to-p.origin)/p.step, len(p.before)-1)
}

func (p *profile) paint(from, to, v float32) {
	first, end := p.span(from, to)
	p.before[first] += v
	p.before[end] -= v
}

// total turns what was painted into running sums. The text area reaches as far
// as any step has the given share of the fullest step's text.
func (p *profile) total(share float32) {
	var run float32
	p.peak = 1e-3
	for i, v := range p.before {
		run += v
		p.before[i], p.peak = max(run, 0), max(p.peak, run)
	}
	first, end := -1, 0
	run = 0
	for i, v := range p.before {
		if v >= share*p.peak {
			end = i + 1
			if first < 0 {
				first = i
			}
		}
		p.before[i] = run
		run += v
	}
	p.from, p.to = p.origin+float32(first)*p.step, p.origin+float32(end)*p.step
}

func (p *profile) all() float32 { return p.before[len(p.before)-1] + 1e-3 }

func (s *surroundings) findTroughs() {
	p := &s.across
	middle := 0
	for middle < len(s.trough)-1 && p.before[middle+1] < p.all()/2 {
		middle++
	}
	for _, step := range [2]int{-1, 1} {
		least := p.peak
		for i := middle; i >= 0 && i < len(s.trough); i += step {
			least = min(least, p.before[i+1]-p.before[i])
			s.trough[i] = root(least / p.peak)
		}
	}
}

// describe fills in the features of box i that depend on the other boxes. Its
// own weight is left out, or a label would only confirm itself.
func (s *surroundings) describe(i int, f *features) {
	for k, q := range s.parts {
		if own, ok := slices.BinarySearch(s.m.parts[k].boxes, i); ok {
			q.describe(own, f)
			return
		}
	}
	s.company(i, &f.Company)
	if s.m.rects[i].placed() {
		s.around(i, &f.Around)
		s.body(i, &f.Body)
	}
}

func (s *surroundings) company(i int, f *companyFeatures) {
	p := s.m.page
	line := &p.Lines[p.Boxes[i].Line]
	block := &p.Blocks[s.blocks[p.Boxes[i].Line]]
	others := func(first, end int) (share, chars float32) {
		text := max(float32(s.before[end]-s.before[first])-s.weights[i]*s.m.chars[i], 0)
		return (text + 0.5) / (float32(s.length[end]-s.length[first]) - s.m.chars[i] + 1), ln(1 + min(text, 500))
	}
	f.Line, f.LineChars = others(line.First, line.End)
	f.Block, f.BlockChars = others(p.Lines[block.First].First, p.Lines[block.End-1].End)
	f.Page = s.share
	f.Between = ln(1 + float32(min(s.before[i]-s.before[line.First], s.before[line.End]-s.before[i+1], 30)))
	switch first, last := i == line.First, i == line.End-1; {
	case first && last:
		f.Best, f.Worst = 0.5, 0.5
	case first:
		f.Best, f.Worst = s.weights[i+1], s.weights[i+1]
	case last:
		f.Best, f.Worst = s.weights[i-1], s.weights[i-1]
	default:
		f.Best, f.Worst = max(s.weights[i-1], s.weights[i+1]), min(s.weights[i-1], s.weights[i+1])
	}
}

func (s *surroundings) around(i int, f *aroundFeatures) {
	g := &s.m.grid
	c := g.cells[i]
	ownText, ownNoise := s.weights[i]*c.area(), (1-s.weights[i])*specks(c)
	density := func(w cellRect) float32 { return root(s.text.sum(w) / w.area()) }
	ring := func(w cellRect) float32 { return root((s.text.sum(w) - ownText) / (w.area() - c.area())) }
	noise := func(w cellRect) float32 { return ln(1 + max(s.noise.sum(w)-ownNoise, 0)) }
	left, right := density(cellRect{c.x0 - 4, c.y0, c.x0, c.y1}), density(cellRect{c.x1, c.y0, c.x1 + 4, c.y1})
	row := cellRect{c.x0 - 40, c.y0, c.x1 + 40, c.y1}
	*f = aroundFeatures{
		Level: max(left, right), LevelLeast: min(left, right),
		Above: density(cellRect{c.x0, c.y0 - 4, c.x1, c.y0}), Below: density(cellRect{c.x0, c.y1, c.x1, c.y1 + 4}),
		Near: ring(c.grown(2, 2)), Far: ring(c.grown(6, 6)),
		NearNoise: noise(c.grown(2, 2)), FarNoise: noise(c.grown(6, 6)),
		Row:      root((s.text.sum(row) - ownText) / float32(c.y1-c.y0) / s.down.peak),
		RowNoise: noise(row), StripNoise: noise(cellRect{c.x0 - 1, c.y0 - 60, c.x1 + 1, c.y1 + 60}),
	}
}

func (s *surroundings) body(i int, f *bodyFeatures) {
	at, x, y := s.m.rects[i], &s.across, &s.down
	x0, x1 := x.span(at.x0, at.x1)
	y0, y1 := y.span(at.y0, at.y1)
	outside := func(v float32) float32 { return soft(2 * min(max(v, -4), 20)) }
	*f = bodyFeatures{
		Strip:   root(((x.before[x1]-x.before[x0])/float32(x1-x0) - s.weights[i]*min(at.height(), 1)) / x.peak),
		Beside:  outside(max(x.from-at.x1, at.x0-x.to)),
		Jutting: outside(max(x.from-at.x0, at.x1-x.to)),
		Over:    outside(y.from - at.middle()), Under: outside(at.middle() - y.to),
		Outer:  root(root(min(x.before[x1], x.all()-x.before[x0]) / x.all())),
		Higher: root(root(y.before[y0] / y.all())), Lower: root(root(1 - y.before[y1]/y.all())),
		Trough: s.trough[(x0+x1)/2],
	}
	side := s.m.rows[i].Place.Side
	f.CutOff = ln(1+max(s.cutOff[s.side(at)]-s.weights[i]*oneIf(side < touching), 0)) * min(max(1.5-side, 0), 1)
}
