package survey

import (
	"image"

	"catchword/engine/raster"
)

// Blando holds the factors of Blando, Kanai and Nartker, "Prediction of OCR
// Accuracy Using Simple Image Features" (1995), section 2.
//
// The paper is given its text regions; here they are the lines that the survey
// found. Its figure of the broken character zone is lost, so the zone is a
// rectangle from the origin, of 3/8 of the mean width and height. Of
// [ZoneSizes], that agrees best with the accuracies of the corpus.
type Blando struct {
	Components   int     // black ones in the text areas
	WhiteSpeckle float64 // the share of white components of at most 3 by 3 pixels
	// Zones has the broken character factor for each of [ZoneSizes], so that
	// the choice among them can be checked.
	Zones        [len(ZoneSizes)]float64
	WhiteSize    float64 // the larger of the white components' mean width and height
	BlackToWhite float64 // the number of black components over that of white ones
}

// ZoneSizes are the sizes of the broken character zone that were tried, as
// multiples of the mean component.
var ZoneSizes = [...]float64{0.25, 0.375, 0.5, 0.75, 1}

// brokenZone is the index in [ZoneSizes] of the zone in use.
const brokenZone = 1

// A Verdict is what Blando's rules say of a page.
type Verdict uint8

// The verdicts.
const (
	TooLittlePrint Verdict = iota
	Good                   // the OCR should get more than 90% right
	Poor
)

// String is the verdict as commands spell it.
func (v Verdict) String() string {
	return [...]string{"too little print to tell", "good", "poor"}[v]
}

// Broken is the broken character factor.
func (b Blando) Broken() float64 { return b.Zones[brokenZone] }

// Verdict applies the paper's three rules.
func (b Blando) Verdict() Verdict {
	switch {
	case b.WhiteSize >= 30 && b.BlackToWhite < 1.5 && float64(b.Components) >= 200*b.BlackToWhite:
		return Poor // the letters of inverse video are its white components
	case b.Components < 200:
		return TooLittlePrint
	case b.WhiteSpeckle >= 0.1 || b.Broken() >= 0.7:
		return Poor
	default:
		return Good
	}
}

func (s *analysis) measureBlando() {
	inText := func(r image.Rectangle) bool {
		return *s.zones.at(centre(r)) && *s.zones.at(r.Min) && *s.zones.at(r.Max.Sub(image.Pt(1, 1)))
	}
	var black, white []image.Point
	for _, c := range s.black {
		if inText(c.Rect) {
			black = append(black, c.Rect.Size())
		}
	}
	for _, r := range whiteRects(s.scan) {
		if !r.Empty() && inText(r) {
			white = append(white, r.Size())
		}
	}
	s.Blando = blandoOf(black, white)
}

// blandoOf computes the factors from the sizes of the components.
func blandoOf(black, white []image.Point) Blando {
	b := Blando{Components: len(black), BlackToWhite: share(float64(len(black)), float64(len(white)))}
	var specks float64
	for _, size := range white {
		if size.X <= 3 && size.Y <= 3 {
			specks++
		}
	}
	b.WhiteSpeckle = share(specks, float64(len(white)))
	w, h := meanSize(white)
	b.WhiteSize = max(w, h)

	w, h = meanSize(black)
	occupied := map[image.Point]bool{}
	for _, size := range black {
		occupied[size] = true
	}
	for i, zone := range ZoneSizes {
		var n, cells float64
		if len(black) > 0 {
			columns, rows := max(int(zone*w), 1), max(int(zone*h), 1)
			cells = float64(columns * rows)
			for size := range occupied {
				if size.X <= columns && size.Y <= rows {
					n++
				}
			}
		}
		b.Zones[i] = share(n, cells)
	}
	return b
}

func meanSize(sizes []image.Point) (w, h float64) {
	var sum image.Point
	for _, size := range sizes {
		sum = sum.Add(size)
	}
	return share(float64(sum.X), float64(len(sizes))), share(float64(sum.Y), float64(len(sizes)))
}

// whiteRects gives the white components 8-connected, as the paper has them, by
// joining those of the scan that meet at a corner. The joined ones are empty.
func whiteRects(scan *raster.Scan) []image.Rectangle {
	all := scan.WhiteComponents()
	rects, parent := make([]image.Rectangle, len(all)), make([]int32, len(all))
	for i, c := range all {
		rects[i], parent[i] = c.Rect, int32(i)
	}
	root := func(i int32) int32 {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	above, aboveOwners := scan.WhiteRow(0)
	for y := 1; y < scan.Height; y++ {
		row, owners := scan.WhiteRow(y)
		for i, j := 0, 0; i < len(row) && j < len(above); {
			if row[i].X0 == above[j].X1 || row[i].X1 == above[j].X0 {
				if a, b := root(owners[i]), root(aboveOwners[j]); a != b {
					parent[a], rects[a], rects[b] = b, image.Rectangle{}, rects[a].Union(rects[b])
				}
			}
			switch end := row[i].X1; {
			case end <= above[j].X1:
				i++
			default:
				j++
			}
		}
		above, aboveOwners = row, owners
	}
	return rects
}
