package quality

import (
	"cmp"
	"image"
	"math"
	"slices"

	"catchword/engine/page"
)

// A finding is worth a curator's attention only if it costs this page accuracy. The page's loss has
// three parts: print that was missed, noise that was read, and letters that were misread. Each finding
// is charged with the parts that it can explain. The levels were set on damaged pages of the corpus's
// first fold.
const (
	// leastCost is the share of the page's characters from which a finding is named.
	leastCost = 0.015
	// usualMisreading is what an installed model gets wrong in sound old print. No damage is charged with it.
	usualMisreading = 0.03
	// grossSkew is in degrees. From here on Tesseract begins to lose whole lines.
	grossSkew = 3
	// bridgedByBorder is the share of the print joined to a dark mass, from which the mass hides it.
	bridgedByBorder = 0.05
	// fadedByBorder is the ink under one threshold over that under a local one, below which strokes are lost. Sound pages have 1.2.
	fadedByBorder = 0.95
)

// A loss is what a page lacks, in shares of its printed characters.
type loss struct {
	missed, noise, misread float64
	printed                float64 // characters
}

func (a *Assessment) lossOf(f *features) loss {
	l := loss{printed: max(f.words.text/max(f.coverage, 0.01), 1)}
	all := 1 - a.Accuracy
	l.missed = min(orElse(a.MissedText, max(f.rough-a.Accuracy, 1-f.coverage)), all)
	l.noise = min(f.words.noise/l.printed, all-l.missed)
	l.misread = all - l.missed - l.noise
	return l
}

// keepCostly keeps the findings that cost the page accuracy, the costliest first.
func (a *Assessment) keepCostly(in *Input, f *features) {
	slices.SortFunc(a.Problems, func(p, q Problem) int { return p.Kind.rank() - q.Kind.rank() })
	if in.Evidence == Image {
		a.Problems = slices.DeleteFunc(a.Problems, func(p Problem) bool { return !a.threatens(p.Kind, in.Print) })
		return
	}
	l := a.lossOf(f)
	cause := a.causeOfMissed(in)
	costs := map[ProblemKind]float64{}
	for i, p := range a.Problems {
		if p.Kind == cause {
			costs[p.Kind] = l.missed
		}
		costs[p.Kind] += a.cost(&a.Problems[i], in, f, l)
	}
	least := leastCost
	if a.Accuracy >= goodEnough {
		least = 2 * leastCost
	}
	a.Problems = slices.DeleteFunc(a.Problems, func(p Problem) bool { return costs[p.Kind] < least })
	slices.SortStableFunc(a.Problems, func(p, q Problem) int { return cmp.Compare(costs[q.Kind], costs[p.Kind]) })
}

// threatens reports whether a finding on a scan without OCR is likely to cost accuracy.
func (a *Assessment) threatens(kind ProblemKind, p *Print) bool {
	switch kind {
	case DarkBorder:
		return p.hidesPrint() || a.Accuracy < fitForOCR && len(a.Problems) == 1
	case Picture:
		return !a.has(TouchingCharacters, Speckle) || p.Print < leastPrint
	}
	return true
}

// hidesPrint reports whether one threshold for the whole page, such as Tesseract takes, joins the print to a dark
// border. The border may also draw that threshold down, so that pale print fades.
func (p *Print) hidesPrint() bool {
	return p.Dirt.Bridged > bridgedByBorder || !p.Bilevel && (p.Dirt.Black > mostlyGround || p.Dirt.Darkened < fadedByBorder)
}

// causeOfMissed returns the finding that best explains the print that was missed, or [MissedText] if none does.
func (a *Assessment) causeOfMissed(in *Input) ProblemKind {
	p := in.Print
	switch {
	case in.Turned:
		return Turned
	case p == nil || in.Evidence != All:
	case a.has(InverseVideo) && (len(a.Missed) == 0 || shareWithin(a.Missed, p.Inverse) > 0.5):
		return InverseVideo
	case a.has(LowResolution):
		return LowResolution
	case a.has(Blur):
		return Blur
	case math.Abs(p.Skew) >= grossSkew:
		return Skew
	case a.has(ShowThrough):
		return ShowThrough
	case a.has(DarkBorder) && !p.Bilevel && p.hidesPrint():
		return DarkBorder
	case a.has(Speckle):
		return Speckle
	case a.has(TouchingCharacters):
		return TouchingCharacters
	case a.has(DarkBorder) && p.hidesPrint():
		return DarkBorder
	case a.has(Marginalia) && shareWithin(a.Missed, grown(p.Notes, int(p.XHeight))) > 0.5:
		return Marginalia
	}
	return MissedText
}

// cost is what a finding costs besides the missed print.
func (a *Assessment) cost(p *Problem, in *Input, f *features, l loss) float64 {
	damage := max(l.misread-usualMisreading, 0)
	noiseAt := func(places []image.Rectangle) float64 { return min(f.noiseWithin(in, places)/l.printed, l.noise) }
	reach := int(orElse(f.layout.height, 0))
	switch p.Kind {
	case Turned:
		return 1 - a.Accuracy + 2*leastCost // named even if the OCR coped, since the curator cannot read the scan
	case LowResolution, Blur:
		return l.misread + l.noise
	case WrongModel:
		if a.has(ShowThrough, Speckle, BrokenCharacters, TouchingCharacters) {
			return damage / 2
		}
		return l.misread + l.noise
	case MissedText:
		if a.causeOfMissed(in) == MissedText {
			return 0 // it is charged as its own cause
		}
		return 0.99 * l.missed
	case InverseVideo:
		if len(p.Where) == 1 && p.Where[0] == in.Print.TextArea {
			return 1 - a.Accuracy + 2*leastCost // a whole negative is named as a turned scan is
		}
		return (damage + l.noise) * f.textShareWithin(in, p.Where)
	case Skew:
		return (damage + l.noise) * min(math.Abs(a.skew(in, f))/(2*grossSkew), 1)
	case ShowThrough:
		return 0.75 * (damage + l.noise)
	case Speckle:
		return noiseAt(grown(p.Where, reach)) + 0.8*damage*f.textShareWithin(in, p.Where)
	case BrokenCharacters, TouchingCharacters:
		return 0.7 * damage * min(2*f.textShareWithin(in, p.Where), 1)
	case Marginalia:
		return noiseAt(p.Where) + f.doubtWithin(in, p.Where)/l.printed
	case Picture:
		// What looks like a picture and holds words, or lies on a blackened page, is print.
		p.Where = slices.DeleteFunc(slices.Clone(p.Where), func(r image.Rectangle) bool { return holdsText(in, r) })
		if a.has(TouchingCharacters, Speckle) && a.Accuracy < fitForOCR {
			return 0
		}
		return noiseAt(p.Where)
	default:
		return noiseAt(grown(p.Where, reach))
	}
}

func (a *Assessment) skew(in *Input, f *features) float64 {
	if in.Print != nil {
		return in.Print.Skew
	}
	return f.layout.skew
}

// sumWithin adds up a figure over the boxes whose middle lies in one of some places.
func sumWithin(in *Input, places []image.Rectangle, of func(box int) float64) (sum float64) {
	for i := range in.Page.Boxes {
		r := in.Page.Boxes[i].Rect
		if slices.ContainsFunc(places, r.Min.Add(r.Max).Div(2).In) {
			sum += of(i)
		}
	}
	return sum
}

func (f *features) noiseWithin(in *Input, places []image.Rectangle) float64 {
	return sumWithin(in, places, func(box int) float64 { return (1 - in.pText(box)) * f.words.chars[box] })
}

// doubtWithin is the errors to expect in the words there.
func (f *features) doubtWithin(in *Input, places []image.Rectangle) float64 {
	return sumWithin(in, places, func(box int) float64 { return in.pText(box) * f.words.wrong[box] })
}

func (f *features) textShareWithin(in *Input, places []image.Rectangle) float64 {
	return sumWithin(in, places, func(box int) float64 { return in.pText(box) * f.words.chars[box] }) / max(f.words.text, 1)
}

// holdsText reports whether words fill a tenth of a rectangle.
func holdsText(in *Input, r image.Rectangle) bool {
	textArea := func(box int) float64 { return in.pText(box) * page.Area(in.Page.Boxes[box].Rect) }
	return sumWithin(in, []image.Rectangle{r}, textArea) > 0.1*page.Area(r)
}

// shareWithin is the share of the area of some rectangles that others cover.
func shareWithin(rects, others []image.Rectangle) float64 {
	var covered, all float64
	for _, r := range rects {
		all += page.Area(r)
		for _, o := range others {
			covered += page.Area(r.Intersect(o))
		}
	}
	return covered / max(all, 1)
}

func grown(rects []image.Rectangle, by int) []image.Rectangle {
	rects = slices.Clone(rects)
	for i := range rects {
		rects[i] = rects[i].Inset(-by)
	}
	return rects
}
