package improve

import (
	"image"
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"catchword/engine/internal/outside"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/internal/stats"
)

// A line often runs on into speckle, show-through or the shadow of the binding, and so gets words
// that are not there. The judge estimates what dropping each of its outer words would save.

// outerWords is how many words at each end of a line may be dropped.
const outerWords = 4

// wordFeatureCount is the length of an outer word's features.
const wordFeatureCount = 17

// An outerWord is one near an end of its line.
type outerWord struct {
	box      int
	features []float64
}

// A lineEnd is the outer words at one end of a line, the outermost first.
type lineEnd []outerWord

// lineEnds measures both ends of each line that has several words.
func lineEnds(d Draft, lexical *lexicon.Reading) []lineEnd {
	p := d.Page
	var ends []lineEnd
	pageConfidence := page.MeanConfidence(p.Boxes)
	for i, l := range p.Lines {
		for _, outward := range []int{-1, 1} {
			edge, flush := columnEdge(p, i, outward)
			height := float64(max(p.Level(i).Dy(), 1))
			outermost := outermostWord(l, outward)
			var end lineEnd
			for depth := range min(outerWords, l.End-l.First-1) {
				b := outermost - outward*depth
				word, inner := p.Boxes[b], p.Boxes[b-outward]
				r := levelled(l, word)
				near, far := sides(r, outward)
				_, innerFar := sides(levelled(l, inner), outward)
				chars := float64(utf8.RuneCountInString(word.Text))
				end = append(end, outerWord{b, []float64{
					float64(outward), float64(depth), word.Confidence, inner.Confidence,
					page.MeanConfidence(p.Boxes[min(b, outermost) : max(b, outermost)+1]), l.Confidence, pageConfidence, d.Chances[i],
					chars, letterShare(word.Text), lexicality(lexical, b, b+1),
					float64(r.Dy()) / height, float64(r.Dx()) / chars / height, (near - innerFar) / height,
					clampHeights((near - edge) / height), clampHeights((far - edge) / height), flush,
				}})
			}
			ends = append(ends, end)
		}
	}
	return ends
}

func outermostWord(l page.Line, outward int) int {
	if outward < 0 {
		return l.First
	}
	return l.End - 1
}

func levelled(l page.Line, w page.Box) image.Rectangle {
	return l.Frame().Square().FromPage().Rect(w.Rect)
}

// sides returns the inner and outer side of r, on an axis that points outward.
func sides(r image.Rectangle, outward int) (near, far float64) {
	if outward < 0 {
		return -float64(r.Max.X), -float64(r.Min.X)
	}
	return float64(r.Min.X), float64(r.Max.X)
}

func clampHeights(v float64) float64 { return min(max(v, -3), 3) }

// columnEdge returns where the sure words of the lines around one end, on an axis that points
// outward, and the share of those lines that end there. The edge is unknown if there are too few.
func columnEdge(p *page.Page, line, outward int) (edge, flush float64) {
	const reach, fewest, sure = 8, 3, 0.6
	own := p.Lines[line]
	var fars []float64
	for i := max(line-reach, 0); i < min(line+reach+1, len(p.Lines)); i++ {
		l := p.Lines[i]
		if i == line || l.End-l.First < 2 || !sameColumn(l, own) {
			continue
		}
		for b := outermostWord(l, outward); b >= l.First && b < l.End; b -= outward {
			if w := p.Boxes[b]; w.Confidence >= sure && len(w.Text) > 1 {
				_, far := sides(levelled(l, w), outward)
				fars = append(fars, far)
				break
			}
		}
	}
	if len(fars) < fewest {
		return page.Unknown(), page.Unknown()
	}
	edge = stats.Quantile(slices.Clone(fars), 0.7)
	for _, far := range fars {
		flush += flag(math.Abs(far-edge) < float64(p.Level(line).Dy())/2) / float64(len(fars))
	}
	return edge, flush
}

func sameColumn(a, b page.Line) bool {
	level := b.Frame().Square().FromPage()
	r, s := level.Rect(a.Rect), level.Rect(b.Rect)
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X
}

func letterShare(text string) float64 {
	var letters, chars float64
	for _, r := range text {
		letters, chars = letters+flag(unicode.IsLetter(r)), chars+1
	}
	return letters / chars
}

// Trim returns a draft without the words at the ends of its lines that are likely not there.
func (r *Reader) Trim(d Draft) Draft {
	p := d.Page
	drop := make([]bool, len(p.Boxes))
	for _, end := range lineEnds(d, r.Lexicon.Read(p)) {
		var saved, most float64
		depth := 0
		for k, w := range end {
			saved += r.Judge.Saving.Predict(w.features) * wordChars(p.Boxes[w.box])
			if saved > most {
				most, depth = saved, k+1
			}
		}
		for _, w := range end[:depth] {
			drop[w.box] = true
		}
	}
	trimmed := d
	var kept []int
	trimmed.Page, kept = p.Without(func(box int) bool { return drop[box] })
	trimmed.Chances = make([]float64, len(kept))
	for i, line := range kept {
		trimmed.Chances[i] = d.Chances[line]
	}
	return trimmed
}

// WithinFrame returns a reading without a library's stamp and the strip of a facing page.
// repeats is as for [outside.Stamp].
func WithinFrame(p *page.Page, repeats func(line string) bool) *page.Page {
	drop := make([]bool, len(p.Boxes))
	for _, box := range slices.Concat(outside.FacingStrip(p), outside.Stamp(p, repeats)) {
		drop[box] = true
	}
	framed, _ := p.Without(func(box int) bool { return drop[box] })
	return framed
}

// wordChars counts a word's characters, and the space beside it.
func wordChars(w page.Box) float64 { return float64(utf8.RuneCountInString(w.Text) + 1) }
