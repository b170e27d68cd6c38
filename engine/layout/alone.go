package layout

import (
	"image"
	"math"
	"slices"
)

// A figure or two make no ridge worth the name, so print that stands alone is found by its patches of ink: a cell,
// the page of an entry, the number of a verse. It must be clean, and level with a line or at the text's head or foot.
const (
	lowestAlone, tallestAlone = 0.65, 2.3 // the height of its letters
	longestAlone              = 8
	spaceInAlone              = 0.9  // between its letters
	clearAround               = 1.1  // the paper beside it,
	mostDirt                  = 0.12 // with at most this much other ink for its own
	offBaseline               = 0.5  // figures may hang below the line
	mostUnclean               = 10   // patches apart that are not clean, beyond which a page is speckled
	headOrFoot                = 9    // from the text
)

// takeAlone returns the bands with those of print that stands alone, in the place of any that were traced there.
func (p *pageInk) takeAlone(bands []*band) []*band {
	long := slices.DeleteFunc(slices.Clone(bands), func(b *band) bool { return b.length() < 3 || b.chance < 0.5 || b.initial })
	text := p.textArea(bands)
	apart := p.wordsApart(long)
	clean := slices.DeleteFunc(slices.Clone(apart), func(r image.Rectangle) bool { return !p.isClean(r) })
	speckled := len(apart)-len(clean) > max(len(clean), mostUnclean)
	for _, r := range clean {
		row := p.rowOf(r, long)
		partOfMore := func(b *band) bool { return b.bounds().Overlaps(r) && float64(b.x1-b.x0-r.Dx()) > 2*p.xHeight }
		if !p.isHeadOrFoot(r, text) && (row == nil || speckled) || slices.ContainsFunc(bands, partOfMore) {
			continue
		}
		own := aloneBand(r, row)
		traced := func(b *band) bool { return !b.initial && b.bounds().Overlaps(r) }
		if i := slices.IndexFunc(bands, traced); i >= 0 && bands[i].chance >= sureChance && bands[i].x0 <= r.Min.X+1 && bands[i].x1 >= r.Max.X-1 {
			bands[i].alone = true
		} else {
			bands = append(slices.DeleteFunc(bands, traced), own)
		}
	}
	return bands
}

// wordsApart gathers into words the patches of a letter's size that belong to none of the long bands.
func (p *pageInk) wordsApart(long []*band) (words []image.Rectangle) {
	taken := newTerritory(p)
	for _, b := range long {
		taken.claim(b)
	}
	var letters []image.Rectangle
	for i, c := range p.scan.Components() {
		r, h := c.Rect, float64(c.Rect.Dy())/p.xHeight
		if p.classes[i] == letter && h >= lowestAlone && h <= tallestAlone && !taken.holds((r.Min.X+r.Max.X)/2, r.Min.Y, r.Max.Y) {
			letters = append(letters, r)
		}
	}
	slices.SortFunc(letters, func(a, b image.Rectangle) int { return a.Min.X - b.Min.X })
	var open []image.Rectangle
	for _, r := range letters {
		ended := func(w image.Rectangle) bool { return float64(r.Min.X-w.Max.X) > spaceInAlone*p.xHeight }
		for i := slices.IndexFunc(open, ended); i >= 0; i = slices.IndexFunc(open, ended) {
			words, open = append(words, open[i]), slices.Delete(open, i, i+1)
		}
		level := func(w image.Rectangle) bool {
			return 2*(min(w.Max.Y, r.Max.Y)-max(w.Min.Y, r.Min.Y)) > min(w.Dy(), r.Dy())
		}
		if i := slices.IndexFunc(open, level); i >= 0 {
			open[i] = open[i].Union(r)
		} else {
			open = append(open, r)
		}
	}
	return slices.DeleteFunc(append(words, open...), func(w image.Rectangle) bool {
		return float64(w.Dx()) > longestAlone*p.xHeight || float64(w.Dy()) > tallestAlone*p.xHeight
	})
}

// rowOf returns the nearest band on whose baseline r stands, or nil.
func (p *pageInk) rowOf(r image.Rectangle, long []*band) (row *band) {
	gap := func(b *band) int { return max(b.x0-r.Max.X, r.Min.X-b.x1) }
	for _, b := range long {
		top, bottom := b.rows(r.Min.X)
		level := math.Abs(float64(r.Max.Y-bottom)) < offBaseline*b.height() && float64(r.Min.Y-top) < offBaseline*b.height()
		if level && float64(r.Dy()) < tallestAlone*b.height() && (row == nil || gap(b) < gap(row)) {
			row = b
		}
	}
	return row
}

func (p *pageInk) isHeadOrFoot(r, text image.Rectangle) bool {
	beyond := float64(max(text.Min.Y-r.Max.Y, r.Min.Y-text.Max.Y)) / p.xHeight
	return beyond > 0 && beyond < headOrFoot && r.Min.X < text.Max.X+r.Dx() && r.Max.X > text.Min.X-r.Dx()
}

// isClean reports whether bare paper lies around r, but for rules and a stop.
func (p *pageInk) isClean(r image.Rectangle) bool {
	across, down := pixels(clearAround*p.xHeight), pixels(clearAround*p.xHeight/4)
	around := image.Rect(r.Min.X-across, r.Min.Y-down, r.Max.X+across, r.Max.Y+down)
	if !around.In(p.scan.Bounds()) {
		return false
	}
	var own, other int
	p.eachRun(around, func(_, x0, x1 int, component int32) {
		c := &p.scan.Components()[component]
		length := max(c.Rect.Dx(), c.Rect.Dy())
		isRule := float64(length) > ruleLength*p.xHeight && (p.classes[component] == paper || ruleShape*c.Area < c.Rect.Dx()*c.Rect.Dy())
		switch {
		case c.Rect.In(r):
			own += x1 - x0
		case !isRule && (c.Rect.Min.Y >= around.Min.Y && c.Rect.Max.Y <= around.Max.Y || p.classes[component] != letter):
			other += x1 - x0
		}
	})
	const stop = 0.1 // square x-heights
	return float64(other) <= mostDirt*float64(own)+stop*p.xHeight*p.xHeight
}

// aloneBand is the band of print in r. It has the height and the baseline of its row, if it has one.
func aloneBand(r image.Rectangle, row *band) *band {
	const xOfFigure = 0.7
	b := levelBand(r)
	b.alone = true
	b.top = b.bottom - pixels(xOfFigure*float64(r.Dy()))
	if row != nil {
		_, bottom := row.rows(r.Min.X)
		b.bottom = min(bottom-int(b.middle.at(r.Min.X)), b.bottom)
		b.top = b.bottom - max(min(int(row.height()), r.Dy()), pixels(0.55*float64(r.Dy())))
	}
	return b
}
