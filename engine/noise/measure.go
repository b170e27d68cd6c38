package noise

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"catchword/engine/page"
)

// Measures holds the features of a page's boxes, which depend on no model.
// They take about half a kilobyte for each box.
type Measures struct {
	page    *page.Page     // the main page of its layout
	toPage  page.Transform // from there to the page as it was given
	parts   []part
	foreign []foreignPart
	frame   frame
	rects   []frameRect
	chars   []float32  // each box's length
	guess   []float32  // how much each box looks like text, from 0 to 1
	rows    []features // with the surroundings as guess has them
	grid    grid
	columns func() []Column
	look    atomic.Pointer[firstLook]
}

// Measure measures every box of p. The ink is nil where there is no image, and
// is passed over if it was measured on other boxes or by another version.
func Measure(p *page.Page, ink *Ink) *Measures { return MeasureInBook(p, ink, nil) }

// MeasureInBook is [Measure] with a test for the lines that most pages of the book have at their foot.
func MeasureInBook(p *page.Page, ink *Ink, repeats func(line string) bool) *Measures {
	spellings, inks := spellAll(p), ink.rows(len(p.Boxes))
	l := newLayout(p, spellings)
	m := newMeasures(l.main, spellings, inks)
	m.measureSpelling(p.Boxes, spellings)
	m.measureConfidence()
	m.parts, m.foreign = l.parts, findForeign(m.page, repeats)
	for k := range m.parts {
		q := &m.parts[k]
		q.measures = newMeasures(q.turnedPage, pick(spellings, q.boxes), nil)
		q.measures.rows = pick(m.rows, q.boxes) // spelling and confidence are judged against the whole page
		q.measures.measurePlaces(pick(spellings, q.boxes))
	}
	m.measurePlaces(spellings)
	for _, q := range m.parts {
		putBack(m.rows, q.boxes, q.measures.rows)
	}
	return m
}

// newMeasures places the boxes of a page whose lines all run across it. The inks are nil, or by box.
func newMeasures(turned turnedPage, spellings []spelling, inks []inkFeatures) *Measures {
	p, n := turned.Page, len(turned.Boxes)
	m := &Measures{
		page: p, toPage: turned.fromPage.Inverse(), frame: findFrame(p, spellings),
		rects: make([]frameRect, n), chars: make([]float32, n), guess: make([]float32, n), rows: make([]features, n),
	}
	m.columns = sync.OnceValue(m.findColumns)
	blank := unmeasured()
	for i := range p.Boxes {
		m.rows[i], m.rects[i], m.chars[i] = blank, m.frame.rect(p.Boxes[i].Rect), spellings[i].chars
		m.rows[i].Evidence.Wordless = oneIf(p.Lines[p.Boxes[i].Line].Wordless)
		m.guess[i] = guess(m.rects[i], &spellings[i])
	}
	m.grid = newGrid(m.rects, m.guess)
	for i, ink := range inks {
		row := &m.rows[i]
		row.Ink, row.Evidence.Inked, row.Evidence.Grey = ink, oneIf(known(ink.Density)), oneIf(known(ink.Darkness))
	}
	return m
}

// measurePlaces fills in the features that depend on where the boxes lie.
func (m *Measures) measurePlaces(spellings []spelling) {
	m.measureShapes(spellings)
	m.measureLines()
	m.measureLevel()
	around := newSurroundings(m)
	around.weigh(m.guess)
	for i := range m.rows {
		around.describe(i, &m.rows[i])
	}
}

func spellAll(p *page.Page) []spelling {
	spellings := make([]spelling, len(p.Boxes))
	for i := range p.Boxes {
		spellings[i] = spell(p.Boxes[i].Text)
	}
	return spellings
}

// guess says, from 0 to 1, how much a box looks like a word of the page's usual
// size: (0.1 + 0.9 wordlike) / (1 + (2 ln height)^4). A box without a position
// is judged by its spelling alone.
func guess(s frameRect, letters *spelling) float32 {
	g := 0.1 + 0.9*letters.wordlike()
	if s.placed() {
		off := ln(s.height())
		g /= 1 + 16*off*off*off*off
	}
	return g
}

// measureShapes fills in Shape, Place and Page. Here and in the other measures,
// a cap such as min(x, 600) keeps a huge page or box within what training saw.
// The caps were set by eye, and are part of the features' meaning in model files.
func (m *Measures) measureShapes(spellings []spelling) {
	f := m.frame
	bounds := floatRect(m.page.Bounds())
	sized := m.page.Width > 0 && m.page.Height > 0
	boxes := float32(len(m.rows))
	whole := pageFeatures{Boxes: ln(min(boxes, 600)), Lines: unknown, Words: ln(boxes / float32(len(m.page.Lines)))}
	for _, g := range m.guess {
		whole.Wordlike += g / float32(len(m.guess))
	}
	if sized {
		whole.Lines = ln(min(bounds.height()/f.unit, 150))
	}
	for i, s := range m.rects {
		row := &m.rows[i]
		row.Page = whole
		if !s.placed() {
			continue
		}
		row.Evidence.Placed = 1
		row.Shape = shapeFeatures{
			Height: ln(s.height()), Width: ln(s.width()), Tall: min(s.height(), 5),
			Lines: min(s.height()/f.line, 4), Leads: min(s.height()/f.lead, 4),
			Pitch: ln(s.width() / m.chars[i] / f.pitch), Misfit: ln(s.height() / spellings[i].height()),
		}
		if sized {
			r := floatRect(m.page.Boxes[i].Rect)
			side := func(r frameRect) float32 { return ln(0.2 + min(max(min(r.x0, bounds.x1-r.x1), 0)/f.unit, 20)) }
			row.Place = placeFeatures{
				Side: side(r), LineSide: side(floatRect(m.page.Lines[m.page.Boxes[i].Line].Rect)),
				End:  ln(0.2 + min(max(min(r.y0, bounds.y1-r.y1), 0)/f.unit, 20)),
				Down: min(max(r.middle()/bounds.y1, 0), 1), Wide: min(abs(2*r.centre()/bounds.x1-1), 1),
			}
		}
	}
}

// measureConfidence divides each confidence by the page's highest, and ranks it
// in the page, since each engine has its own scale. If all are equal they stay unknown.
func (m *Measures) measureConfidence() {
	const steps = 200
	boxes := m.page.Boxes
	low, high := confidenceRange(boxes)
	if !(high > low) {
		return
	}
	var below [steps + 2]float32
	var sum float32
	for i := range boxes {
		if c := boxes[i].Confidence; c >= 0 && c <= 1 {
			own := float32(c / high)
			m.rows[i].Evidence.Confident, m.rows[i].Confidence.Own = 1, own
			below[int(own*steps)+1]++
			sum += own
		}
	}
	for s := range steps + 1 {
		below[s+1] += below[s]
	}
	count := below[steps+1]
	for _, l := range m.page.Lines {
		rows := m.rows[l.First:l.End]
		var line mean
		for i := range rows {
			line.add(rows[i].Confidence.Own, 1)
		}
		for i := range rows {
			c := &rows[i].Confidence
			if !known(c.Own) {
				continue
			}
			var beside mean
			for _, j := range [2]int{i - 1, i + 1} {
				if j >= 0 && j < len(rows) {
					beside.add(rows[j].Confidence.Own, 1)
				}
			}
			s := int(c.Own * steps)
			c.Rank, c.Page = (below[s]+below[s+1])/2/count, sum/count
			c.Line, c.Beside = line.without(c.Own, 1).or(c.Own), beside.or(c.Own)
		}
	}
}

// confidenceRange returns the lowest and highest of the boxes' confidences. If
// there are none, low is above high.
func confidenceRange(boxes []page.Box) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := range boxes {
		if c := boxes[i].Confidence; c >= 0 && c <= 1 {
			low, high = min(low, c), max(high, c)
		}
	}
	return low, high
}

// A mean is a weighted mean of the known values added to it.
type mean struct{ sum, weight float32 }

func (a *mean) add(v, weight float32) {
	if known(v) {
		a.sum += v * weight
		a.weight += weight
	}
}

func (a mean) without(v, weight float32) mean { return mean{a.sum - v*weight, a.weight - weight} }

// or returns the mean, or otherwise if nothing with weight was added.
func (a mean) or(otherwise float32) float32 {
	if a.weight < 1e-3 {
		return otherwise
	}
	return a.sum / a.weight
}

// farGap is the gap of a box that has no neighbour, in text heights.
const farGap = 12

func (m *Measures) measureLines() {
	for _, b := range m.page.Blocks {
		for _, l := range m.page.Lines[b.First:b.End] {
			m.measureLine(l.First, l.End, ln(float32(min(b.End-b.First, 30))))
		}
	}
	// Running heads and catchwords are where curators most often differ on what is noise.
	lines := m.page.Lines
	var before, after float32
	for k, l := range lines {
		for i := l.First; i < l.End; i++ {
			m.rows[i].Line.Opens = 1 / (1 + before*before)
		}
		before += slices.Max(m.guess[l.First:l.End])
		l = lines[len(lines)-1-k]
		for i := l.First; i < l.End; i++ {
			m.rows[i].Line.Closes = 1 / (1 + after*after)
		}
		after += slices.Max(m.guess[l.First:l.End])
	}
}

func (m *Measures) measureLine(first, end int, blockLines float32) {
	var chars float32
	var height, ragged, familiar mean
	var printed, foreign, thickness, darkness mean
	var extent frameRect
	for i := first; i < end; i++ {
		chars += m.chars[i]
		height.add(m.rows[i].Shape.Height, m.chars[i])
		familiar.add(m.rows[i].Spelling.Familiar, m.chars[i])
		ink := &m.rows[i].Ink
		printed.add(ink.Print, m.chars[i])
		foreign.add(ink.Foreign, m.chars[i])
		thickness.add(ink.Thickness, m.chars[i])
		darkness.add(ink.Darkness, m.chars[i])
		if m.rects[i].placed() {
			extent = extent.union(m.rects[i])
		}
	}
	for i := first; i < end; i++ {
		ragged.add(abs(m.rows[i].Shape.Height-height.or(0)), 1)
	}
	words := float32(end - first)
	if l := &m.page.Lines[m.page.Boxes[first].Line]; l.Wordless {
		for _, r := range l.Text {
			words += oneIf(r == ' ')
		}
	}
	for i := first; i < end; i++ {
		f, s := &m.rows[i].Line, m.rects[i]
		m.rows[i].LineInk = lineInkFeatures{printed.or(unknown), foreign.or(unknown), thickness.or(unknown), darkness.or(unknown)}
		f.Words, f.Chars, f.WordLength = ln(min(words, 20)), ln(min(chars, 100)), ln(chars/words)
		f.Familiar, f.BlockLines, f.End = familiar.or(0), blockLines, oneIf(i == first)+oneIf(i == end-1)
		if !s.placed() {
			continue
		}
		f.Height, f.Width, f.Ragged = height.or(0), ln(min(extent.width(), 60)), ragged.or(0)
		gaps := [2]float32{farGap, farGap}
		var heights, middles mean
		for side, j := range [2]int{i - 1, i + 1} {
			if j >= first && j < end && m.rects[j].placed() {
				gaps[side] = min(s.gap(m.rects[j]), farGap)
				heights.add(m.rows[j].Shape.Height, m.chars[j])
				middles.add(m.rects[j].middle()-s.middle(), m.chars[j])
			}
		}
		f.NearGap, f.FarGap = ln(0.2+min(gaps[0], gaps[1])), ln(0.2+max(gaps[0], gaps[1]))
		f.Taller, f.Offset = m.rows[i].Shape.Height-heights.or(m.rows[i].Shape.Height), root(abs(middles.or(0)))
	}
}

// measureLevel finds what lies beside and over each box, whatever line the
// engine put it in.
func (m *Measures) measureLevel() {
	g := &m.grid
	cover := g.newSumTable()
	owners := make([]int32, g.columns*g.rows) // a box whose middle runs through the cell, from 1
	for i, c := range g.cells {
		if m.rects[i].placed() {
			cover.paint(c, 1)
			row := owners[(c.y0+c.y1)/2*g.columns:]
			row[c.x0], row[c.x1-1] = int32(i+1), int32(i+1)
		}
	}
	cover.total()
	for i, c := range g.cells {
		s := m.rects[i]
		if !s.placed() {
			continue
		}
		gap := float32(farGap)
		look := func(x, y int) {
			if x < 0 || x >= g.columns {
				return
			}
			if j := int(owners[y*g.columns+x]) - 1; j >= 0 && j != i {
				if t := m.rects[j]; abs(t.middle()-s.middle()) < 0.5*min(max(s.height(), t.height()), 1.5) {
					gap = min(gap, s.gap(t))
				}
			}
		}
		middle := (c.y0 + c.y1) / 2
		for d := 0; d < farGap && float32(d-1)*g.size < gap; d++ {
			for y := max(middle-1, 0); y <= min(middle+1, g.rows-1); y++ {
				look(c.x0-d, y)
				look(c.x1-1+d, y)
			}
		}
		f := &m.rows[i].Line
		f.LevelGap, f.Cover = min(ln(0.2+gap), f.NearGap), root(min(cover.sum(c)/c.area()-1, 3))
	}
}
