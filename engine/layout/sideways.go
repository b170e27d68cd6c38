package layout

import (
	"image"
	"slices"

	"catchword/engine/page"
)

// A sideways line, such as the head of a narrow column, is a chain of letters down the page. They lie much closer
// than the figures of a column or the first letters of lines do.
const (
	narrowestSideways, widestSideways = 0.7, 2.6
	fewestSideways                    = 4    // letters
	letterGap                         = 0.35 // the most between the letters of a word
	sidewaysSpace                     = 1.3  // and between words
	sureLength                        = 5    // of a level band that cannot be letters of sideways lines
)

// A chain is letters that stand one below the other.
type chain struct {
	rect           image.Rectangle
	letters, close int
}

// findSideways returns the places of the sideways lines, among the ink that no sure line has.
func (p *pageInk) findSideways(bands []*band) (lines []image.Rectangle) {
	taken := newTerritory(p)
	for _, b := range bands {
		if b.chance >= sureChance && b.length() >= sureLength {
			taken.claim(b)
		}
	}
	var letters []image.Rectangle
	for i, c := range p.scan.Components() {
		r, w := c.Rect, float64(c.Rect.Dx())/p.xHeight
		if p.classes[i] == letter && w >= narrowestSideways && w <= widestSideways && !taken.holds((r.Min.X+r.Max.X)/2, r.Min.Y, r.Max.Y) {
			letters = append(letters, r)
		}
	}
	slices.SortFunc(letters, func(a, b image.Rectangle) int { return a.Min.Y - b.Min.Y })
	var open []chain
	end := func(c chain) {
		long := c.letters >= fewestSideways && 3*c.close >= 2*(c.letters-1) && 2*c.rect.Dy() >= 5*c.rect.Dx()
		if long && float64(c.rect.Dx()) <= widestSideways*p.xHeight && p.isCleanBeside(c.rect) {
			lines = append(lines, c.rect.Inset(-pixels(0.3*p.xHeight)).Intersect(p.scan.Bounds()))
		}
	}
	for _, r := range letters {
		open = slices.DeleteFunc(open, func(c chain) bool {
			over := float64(r.Min.Y-c.rect.Max.Y) > sidewaysSpace*p.xHeight
			if over {
				end(c)
			}
			return over
		})
		i := slices.IndexFunc(open, func(c chain) bool {
			return 2*(min(c.rect.Max.X, r.Max.X)-max(c.rect.Min.X, r.Min.X)) > min(c.rect.Dx(), r.Dx())
		})
		if i < 0 {
			open = append(open, chain{rect: r, letters: 1})
			continue
		}
		c := &open[i]
		c.close += int(truth(float64(r.Min.Y-c.rect.Max.Y) <= letterGap*p.xHeight))
		c.rect, c.letters = c.rect.Union(r), c.letters+1
	}
	for _, c := range open {
		end(c)
	}
	return lines
}

// isCleanBeside reports whether a chain has nearly bare paper on both sides, as a border or a picture has not.
func (p *pageInk) isCleanBeside(r image.Rectangle) bool {
	const beside = 0.25
	around := image.Rect(r.Min.X-pixels(beside*p.xHeight), r.Min.Y, r.Max.X+pixels(beside*p.xHeight), r.Max.Y)
	own := float64(p.scan.Ink(r))
	return around.Inset(-int(p.xHeight)).In(p.scan.Bounds()) && float64(p.scan.Ink(around))-own < mostDirt/2*own && own < page.Area(r)/2
}

// sidewaysBlock has a line twice, running up and running down. Only reading can tell which is right.
func (p *pageInk) sidewaysBlock(r image.Rectangle) Block {
	outline, foot := []image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}, r.Dx()/4
	b := Block{Kind: Sideways, Rect: r}
	for _, baseline := range [][]image.Point{
		{{r.Max.X - foot, r.Max.Y}, {r.Max.X - foot, r.Min.Y}}, {{r.Min.X + foot, r.Min.Y}, {r.Min.X + foot, r.Max.Y}},
	} {
		b.Lines = append(b.Lines, Line{Rect: r, Outline: outline, Baseline: baseline, XHeight: p.xHeight, Chance: 0.5})
	}
	return b
}
