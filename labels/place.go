package labels

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/page"
)

const (
	sameBox  = 0.5  // the intersection over union at which two boxes are one
	sameLine = 0.6  // stricter, for half a line's text is not its transcription
	within   = 0.8  // the share of a box that lies in a label's, for it to be a piece of it
	minPiece = 0.15 // the least share of a text label's area for a piece: specks are not text
	sameRow  = 0.5  // the share of the taller one's height that a word and its piece have in common
)

// PlaceLabels returns for each box of p the index of its label in ls, or -1.
//
// Labels are first scaled to the page's present size. One that has a box of
// exactly its own rectangle belongs to that box alone. The others were made on
// another reading: each goes to the boxes that it largely coincides with, and
// to those that are pieces of it, as when a word has been read as two. Where
// labels compete for a box, a curator's beats a derived one, and then the
// closer fit wins. A label of noise does not pass to a word that was found where the garbage was.
func PlaceLabels(p *page.Page, ls []Label) []int {
	placed := slices.Repeat([]int{-1}, len(p.Boxes))
	if len(ls) == 0 || !p.Placed() {
		return placed
	}
	rects := make([]image.Rectangle, len(ls))
	exact := make(map[image.Rectangle]int, len(ls))
	for i, l := range ls {
		rects[i] = rescale(l.Rect, l.Size, p)
		if j, taken := exact[rects[i]]; !taken || ls[j].Source == page.Derived {
			exact[rects[i]] = i
		}
	}
	housed := make(map[image.Rectangle]bool, len(ls))
	for b := range p.Boxes {
		if i, ok := exact[p.Boxes[b].Rect]; ok {
			placed[b], housed[rects[i]] = i, true
		}
	}
	if len(housed) == len(exact) {
		return placed
	}
	rows := newRows(len(p.Boxes), func(b int) image.Rectangle { return p.Boxes[b].Rect })
	best := make([]float64, len(p.Boxes))
	for b, i := range placed {
		if i >= 0 {
			best[b] = rank(&ls[i], 1)
		}
	}
	for i, r := range rects {
		if housed[r] {
			continue
		}
		for b := range rows.near(r) {
			if ls[i].Label == page.Noise && outgrows(&p.Boxes[b], r, ls[i].OCR) {
				continue
			}
			if fit := labelFit(ls[i].Label, r, p.Boxes[b].Rect); fit > 0 && rank(&ls[i], fit) > best[b] {
				placed[b], best[b] = i, rank(&ls[i], fit)
			}
		}
	}
	return placed
}

// outgrows reports whether a box is a real word where another reading had garbage, in a rectangle r.
// Unwanted print, such as a running head, is no garbage: both readings give it one height and like letters.
func outgrows(b *page.Box, r image.Rectangle, read string) bool {
	const sure, likeHeight, likeText = 0.7, 0.62, 0.4
	letters := 0
	for _, char := range b.Text {
		if unicode.IsLetter(char) || unicode.IsDigit(char) {
			letters++
		}
	}
	wellRead := !(b.Confidence < sure)
	if letters == 0 || letters == 1 && !wellRead {
		return false
	}
	if float64(b.Rect.Dy()) < likeHeight*float64(r.Dy()) {
		return true
	}
	piece := strings.Contains(read, b.Text)
	return wellRead && read != "" && !piece && likeness(" "+read+" ", " "+b.Text+" ") < likeText
}

func rank(l *Label, fit float64) float64 {
	if l.Source == page.Derived {
		return fit
	}
	return 1 + fit
}

// labelFit is the overlap of a label's rectangle and a box, or 0 if the label
// does not hold for the box.
func labelFit(label page.Label, r, box image.Rectangle) float64 {
	fit := page.Overlap(r, box)
	if fit == 0 || fit >= sameBox {
		return fit
	}
	both := r.Intersect(box)
	// A huge noise box, such as a border, may have real words inside it.
	piece := page.Area(both) >= within*page.Area(box) && float64(both.Dy()) >= sameRow*float64(r.Dy())
	if piece && (label == page.Noise || fit >= minPiece) {
		return fit
	}
	return 0
}

// PlaceTruths returns for each line of p the index of its transcription in
// ts, or -1. Lines and transcriptions pair one to one, the closest fit first;
// one that a curator typed goes before an imported one. On a page without
// positions they pair by the text that the OCR had, else by line number.
func PlaceTruths(p *page.Page, ts []Truth) []int {
	placed := slices.Repeat([]int{-1}, len(p.Lines))
	if len(ts) == 0 {
		return placed
	}
	var pairs []pair
	if p.Placed() {
		pairs = pairByPlace(p, ts)
	}
	pairs = append(pairs, pairByText(p, ts)...)
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.fit, a.fit) })
	used := make([]bool, len(ts))
	for _, c := range pairs {
		if placed[c.line] < 0 && !used[c.truth] {
			placed[c.line], used[c.truth] = c.truth, true
		}
	}
	return placed
}

type pair struct {
	line, truth int
	fit         float64
}

func pairByPlace(p *page.Page, ts []Truth) []pair {
	var pairs []pair
	rows := newRows(len(p.Lines), func(l int) image.Rectangle { return p.Lines[l].Rect })
	for i := range ts {
		t := &ts[i]
		if ofAnotherShape(t.Size, p) {
			pairs = append(pairs, pairByLikeness(p, t, i)...)
			continue
		}
		for _, r := range [...]image.Rectangle{t.Over, t.Rect} {
			if r == (image.Rectangle{}) {
				continue
			}
			r = rescale(r, t.Size, p)
			for l := range rows.near(r) {
				if fit := LineFit(r, p.Lines[l].Rect); fit > 0 {
					if !t.Imported && t.State == Done {
						fit++
					}
					pairs = append(pairs, pair{l, i, fit})
				}
			}
		}
	}
	return pairs
}

// LineFit is the one rule for whether two rectangles hold the same printed line.
// It returns their intersection over union, or 0 if they do not.
//
// They do if that overlap is at least 0.6. Engines and people differ much in the
// height that they give a line, and little in its ends, so they also do if they
// share 80% of their length and half of their height. The length of two
// rectangles that stand on end is measured down the page.
func LineFit(a, b image.Rectangle) float64 {
	fit := page.Overlap(a, b)
	if fit == 0 || fit >= sameLine {
		return fit
	}
	both, either := a.Intersect(b), a.Union(b)
	length := float64(both.Dx()) / float64(either.Dx())
	height := float64(both.Dy()) / float64(either.Dy())
	if a.Dy() > onEnd*a.Dx() && b.Dy() > onEnd*b.Dx() {
		length, height = height, length
	}
	if length >= within && height >= sameRow {
		return fit
	}
	return 0
}

// onEnd is the ratio of height to width above which a line is taken to run up
// or down the page. A single upright letter, such as an I, stays below it.
const onEnd = 4

// pairByText serves transcriptions and pages that have no positions. A line
// number alone is trusted only while the line still shares words with what
// was transcribed, since a new reading may have more lines or fewer.
func pairByText(p *page.Page, ts []Truth) []pair {
	var pairs []pair
	var byText map[string][]int
	placed := p.Placed()
	for i := range ts {
		t := &ts[i]
		if t.Line == 0 && placed {
			continue
		}
		if byText == nil {
			byText = map[string][]int{}
			for l := range p.Lines {
				byText[p.Lines[l].Text] = append(byText[p.Lines[l].Text], l)
			}
		}
		if same := byText[t.OCR]; len(same) > 0 {
			at, _ := slices.BinarySearch(same, t.Line-1)
			for _, l := range same[max(at-1, 0):min(at+1, len(same))] {
				pairs = append(pairs, pair{l, i, 1 + 1/float64(1+abs(l+1-t.Line))})
			}
			continue
		}
		if t.Line == 0 {
			continue
		}
		for l := max(t.Line-1-lineDrift, 0); l < min(t.Line+lineDrift, len(p.Lines)); l++ {
			fit := max(likeness(t.OCR, p.Lines[l].Text), likeness(t.Text, p.Lines[l].Text))
			if l == t.Line-1 && t.OCR == "" {
				fit = max(fit, alike)
			}
			if fit >= alike {
				pairs = append(pairs, pair{l, i, fit})
			}
		}
	}
	return pairs
}

const (
	lineDrift = 5   // lines by which a new reading may be out of step
	alike     = 0.5 // the likeness of two readings of one line
)

// likeness is Dice's coefficient of the two texts' pairs of bytes.
func likeness(a, b string) float64 {
	if len(a) < 2 || len(b) < 2 {
		return 0
	}
	left := map[string]int{}
	for i := range len(a) - 1 {
		left[a[i:i+2]]++
	}
	shared := 0
	for i := range len(b) - 1 {
		if left[b[i:i+2]] > 0 {
			left[b[i:i+2]]--
			shared++
		}
	}
	return 2 * float64(shared) / float64(len(a)+len(b)-2)
}

func abs(n int) int { return max(n, -n) }

// On is the transcription as it stands on p, whose size may have changed since
// it was made.
func (t Truth) On(p *page.Page) page.Transcription {
	return page.Transcription{
		Rect: rescale(t.Rect, t.Size, p), Outline: rescalePoints(t.Outline, t.Size, p), Text: t.Text,
		Baseline: rescalePoints(t.Baseline, t.Size, p), Angle: t.Angle, RightToLeft: t.RightToLeft,
	}
}

// ofAnotherShape reports whether a record was made on a page of other proportions. The scan has then been
// cropped or replaced, and the record's place says nothing.
func ofAnotherShape(size image.Point, p *page.Page) bool {
	const slack = 0.03
	if size.X <= 0 || size.Y <= 0 || p.Width <= 0 || p.Height <= 0 {
		return false
	}
	return math.Abs(float64(size.X*p.Height)/float64(size.Y*p.Width)-1) > slack
}

// pairByLikeness pairs a transcription with the lines that read nearly as it does, if it is long enough to tell.
func pairByLikeness(p *page.Page, t *Truth, index int) (pairs []pair) {
	const shortest, nearly = 12, 0.8
	for l := range p.Lines {
		if fit := max(likeness(t.OCR, p.Lines[l].Text), likeness(t.Text, p.Lines[l].Text)); fit >= nearly && len(t.Text) >= shortest {
			pairs = append(pairs, pair{l, index, fit})
		}
	}
	return pairs
}

func rescalePoints(points []image.Point, size image.Point, p *page.Page) []image.Point {
	var scaled []image.Point
	for _, pt := range points {
		scaled = append(scaled, rescalePoint(pt, size, p))
	}
	return scaled
}

func rescale(r image.Rectangle, size image.Point, p *page.Page) image.Rectangle {
	return image.Rectangle{Min: rescalePoint(r.Min, size, p), Max: rescalePoint(r.Max, size, p)}
}

func rescalePoint(pt, size image.Point, p *page.Page) image.Point {
	if size.X <= 0 || size.Y <= 0 || p.Width <= 0 || p.Height <= 0 {
		return pt
	}
	scale := func(n, to, from int) int { return int(math.Round(float64(n) * float64(to) / float64(from))) }
	return image.Pt(scale(pt.X, p.Width, size.X), scale(pt.Y, p.Height, size.Y))
}
