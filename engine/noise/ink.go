package noise

import (
	"image"
	"slices"

	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/stats"
)

// Ink is what a page's image says of its boxes. It is all that the methods need
// of the image, so a cached Ink spares decoding it again.
type Ink struct {
	Version int       // changes with the meaning of Values
	Values  []float32 // a row for each box
}

const inkVersion = 1

// inkFeatures describe what a box holds and what lies around it. "Print" is ink
// that stands in rows like letters, whether or not the OCR read it.
type inkFeatures struct {
	Density, Strokes, Thickness float32 // logs; the last two against the page's words
	Band                        float32 // log of the fullest row's strokes over the mean row's
	Foreign, Print, Specks      float32 // shares of its ink: part of something larger, print, specks
	Pieces                      float32 // log of the patches for each character
	PieceHeight, PieceWidth     float32 // logs of the size of the patches that hold its ink
	Height                      float32 // log of the box's height over that of the page's letters

	Darkness, Paper, Edges float32 // its darkest and lightest tones and its sharpness, against the page's words

	PrintLevel, PrintNear, PrintFar float32 // beside it, and within two and six letter heights
	PrintStrip, PrintRow            float32 // right down and right across the page
	PrintBeyond                     float32 // the share of print that lies further up or down
	MassTouching, MassNear, MassFar float32 // ink of borders, rules and pictures
	MassBetween                     float32 // on the way to the middle of the print
	SpecksNear, OtherNear           float32
	PagePrint                       float32 // the share of the page's small ink that is print
}

// rows returns the ink by box, or nil unless this version measured it for so many boxes.
func (ink *Ink) rows(boxes int) []inkFeatures {
	if ink == nil || ink.Version != inkVersion || len(ink.Values) != boxes*inkFeatureCount {
		return nil
	}
	rows := make([]inkFeatures, boxes)
	copy(flat(rows), ink.Values)
	return rows
}

// MeasureInk measures the scan in and around each box of p, which must be
// fitted to it. It returns nil if there is no scan or the boxes have no places.
func MeasureInk(p *page.Page, scan *raster.Scan) *Ink {
	if scan == nil || scan.Bounds().Empty() || !p.Placed() {
		return nil
	}
	spellings := spellAll(p)
	l := newLayout(p, spellings)
	rows := measureTurnedInk(l.main, spellings, scan)
	for _, q := range l.parts {
		putBack(rows, q.boxes, measureTurnedInk(q.turnedPage, pick(spellings, q.boxes), scan))
	}
	return &Ink{inkVersion, flat(rows)}
}

// measureTurnedInk turns the scan as the page was turned. The ink of a skewed
// page stays unknown: the measures follow rows of pixels.
func measureTurnedInk(t turnedPage, spellings []spelling, scan *raster.Scan) []inkFeatures {
	if t.skewed() {
		return slices.Repeat([]inkFeatures{unmeasured().Ink}, len(t.Boxes))
	}
	if turn := raster.Clockwise(int(t.angle)); turn.Changes() {
		pixels := scan.Luma
		if pixels == nil {
			pixels = scan.Image()
		}
		scan = raster.NewScan(turn.ApplyGray(pixels))
	}
	return measureUprightInk(t.Page, spellings, scan)
}

func measureUprightInk(p *page.Page, spellings []spelling, scan *raster.Scan) []inkFeatures {
	f := findFrame(p, spellings)
	inks := newInkMap(scan, f.unit)
	rows := make([]inkFeatures, len(p.Boxes))
	// Boxes piled on one another would have the page read once for each.
	most := 20 * page.Area(scan.Bounds()) / float64(len(rows))
	var strokes, thickness, darkness, paper, edges []weighted
	for i := range rows {
		row, r := &rows[i], p.Boxes[i].Rect.Intersect(scan.Bounds())
		*row = unmeasured().Ink
		if r.Empty() {
			continue
		}
		inks.inside(i, r, int(page.Area(r)/most)+1, spellings[i].chars, row)
		inks.around(r, row)
		w := guess(f.rect(r), &spellings[i]) * (0.1 + row.Print) * min(spellings[i].chars, longWord)
		strokes = append(strokes, weighted{Value: row.Strokes, Weight: w})
		thickness = append(thickness, weighted{Value: row.Thickness, Weight: w})
		if scan.Luma != nil {
			row.Darkness, row.Paper, row.Edges = tones(scan.Luma, r)
			darkness = append(darkness, weighted{Value: row.Darkness, Weight: w})
			paper = append(paper, weighted{Value: row.Paper, Weight: w})
			edges = append(edges, weighted{Value: row.Edges, Weight: w})
		}
	}
	usual := inkFeatures{
		Strokes: stats.WeightedMedian(strokes, 0), Thickness: stats.WeightedMedian(thickness, 0),
		Darkness: stats.WeightedMedian(darkness, 0), Paper: stats.WeightedMedian(paper, 0), Edges: stats.WeightedMedian(edges, 0),
	}
	contrast := max(usual.Paper-usual.Darkness, 10)
	for i := range rows {
		row := &rows[i]
		row.Strokes -= usual.Strokes
		row.Thickness -= usual.Thickness
		row.Darkness, row.Paper = (row.Darkness-usual.Darkness)/contrast, (row.Paper-usual.Paper)/contrast
		row.Edges -= usual.Edges
	}
	return rows
}

// inside measures the ink of box i on every step-th row of r.
func (s *inkMap) inside(i int, r image.Rectangle, step int, chars float32, f *inkFeatures) {
	var ink, runs, fullest, rows, foreign, printed, specks, pieces, height, width float32
	reach := r.Inset(-int(s.letter))
	for y := r.Min.Y; y < r.Max.Y; y += step {
		row, owners := s.scan.Row(y), s.scan.RowComponents(y)
		before := runs
		for k := raster.FirstAfter(row, r.Min.X); k < len(row) && int(row[k].X0) < r.Max.X; k++ {
			n := float32(min(int(row[k].X1), r.Max.X) - max(int(row[k].X0), r.Min.X))
			p := &s.patches[owners[k]]
			ink, runs, height, width = ink+n, runs+1, height+n*p.height, width+n*p.width
			if p.lastBox != int32(i+1) {
				p.lastBox, p.foreign = int32(i+1), !s.components[owners[k]].Rect.In(reach)
				pieces++
			}
			foreign += n * oneIf(p.foreign)
			printed += n * oneIf(p.kind == printPatch)
			specks += n * oneIf(p.kind == speckPatch)
		}
		rows, fullest = rows+1, max(fullest, runs-before)
	}
	area := rows * float32(r.Dx())
	ink, runs = ink+0.1, runs+0.1
	f.Density, f.Strokes, f.Thickness = ln(0.02+ink/area), ln(0.05+runs/area*s.letter), ln(ink/runs)
	f.Band = ln((fullest + 0.5) / (runs/rows + 0.5))
	f.Foreign, f.Print, f.Specks = foreign/ink, printed/ink, root(specks/ink)
	f.Pieces, f.PieceHeight, f.PieceWidth = ln((pieces+0.5)/chars), height/ink, width/ink
	f.Height = ln(float32(r.Dy()) / s.letter)
}

// tones gives the levels of the ink and of the paper in r, and the log of how
// steep the edges between them are, from a few of its rows.
func tones(luma *image.Gray, r image.Rectangle) (ink, paper, edges float32) {
	var counts [256]int32
	var n int32
	var steps, squares int
	for y := r.Min.Y + r.Dy()/16; y < r.Max.Y; y += r.Dy()/8 + 1 {
		row := luma.Pix[luma.PixOffset(r.Min.X, y):][:min(r.Dx(), 1000)]
		last := int(row[0])
		for _, v := range row {
			counts[v]++
			d := int(v) - last
			steps, squares, last = steps+max(d, -d), squares+d*d, int(v)
		}
		n += int32(len(row))
	}
	var darker int32
	for level, count := range counts {
		if darker <= n/25 {
			ink = float32(level)
		}
		if darker <= n*85/100 {
			paper = float32(level)
		}
		darker += count
	}
	return ink, paper, ln(float32(squares+1) / float32(steps+1))
}
