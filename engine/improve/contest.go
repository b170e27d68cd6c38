package improve

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/internal/stats"
)

// A Contest is the lines of a new and a present reading, measured for a [Judge].
type Contest struct {
	New, Old Side
}

// A Side is one reading in a contest.
type Side struct {
	Page     *page.Page
	Features [][]float64 // by line
	Rivals   [][]int     // by line, the other side's lines that cover the same print
}

// Contest measures the lines of a draft and of the present reading, without the present one's noise.
func (r *Reader) Contest(d Draft, present Present) Contest {
	old, oldChances := present.cleaned()
	c := Contest{New: Side{Page: d.Page}, Old: Side{Page: old}}
	c.link()
	r.measure(&c.New, &c.Old, d.Chances, true, isInstalled(d.Model))
	own := r.isOwn(old) // it is then judged as a new one is
	r.measure(&c.Old, &c.New, oldChances, own, !own)
	return c
}

// cleaned returns the reading without its noise, and each line's chance of being text.
func (p Present) cleaned() (*page.Page, []float64) {
	if p.Page == nil || !p.Page.Placed() {
		return &page.Page{}, nil
	}
	clean, kept := p.Page.Without(func(box int) bool { return p.Verdicts[box].Label == page.Noise })
	chances := make([]float64, len(kept))
	for k, i := range kept {
		l := &clean.Lines[k]
		l.ID, l.Baseline, l.Role = "line_"+strconv.Itoa(k+1), p.Page.Baseline(i), p.Page.Role(i)
		chances[k] = p.Page.LineVerdict(i, p.Verdicts).PText
	}
	return clean, chances
}

// link finds the rivals of each line.
func (c *Contest) link() {
	c.New.Rivals, c.Old.Rivals = make([][]int, len(c.New.Page.Lines)), make([][]int, len(c.Old.Page.Lines))
	for i, a := range c.New.Page.Lines {
		for j, b := range c.Old.Page.Lines {
			if a.Rect.Overlaps(b.Rect) && sharePrint(c.New.Page.Words(i), c.Old.Page.Words(j)) {
				c.New.Rivals[i], c.Old.Rivals[j] = append(c.New.Rivals[i], j), append(c.Old.Rivals[j], i)
			}
		}
	}
}

// sharePrint reports whether two lines have a word in common.
func sharePrint(a, b []page.Box) bool {
	return slices.ContainsFunc(a, func(w page.Box) bool { return coveredBy(w, b) })
}

// coveredBy reports whether the middle of a word lies in one of some others, or the middle of one of those in it.
func coveredBy(w page.Box, others []page.Box) bool {
	return slices.ContainsFunc(others, func(o page.Box) bool { return centre(w.Rect).In(o.Rect) || centre(o.Rect).In(w.Rect) })
}

// A line's features, in the order in which the judge was trained on them.
const (
	fFresh = iota
	fInstalled
	fChance
	fEstimate
	fConfidence
	fLeastConfidence
	fUnsure
	fPageConfidence
	fLexicality
	fPageLexicality
	fKnownLetters
	fChars
	fWordLength
	fLetters
	fDigits
	fCapitals
	fForeign
	fHeight
	fPitch
	fPitchByHeight
	fFromSide
	fFromTop
	fTurned
	fPageLines
	fNeighbourChance
	fCovered
	fAgreement
	fRivalConfidence
	featureCount
)

// The features that a line may lack.
var (
	confidenceFeatures = []int{fConfidence, fLeastConfidence, fUnsure, fPageConfidence}
	lexicalFeatures    = []int{fLexicality, fPageLexicality, fKnownLetters}
	rivalFeatures      = []int{fCovered, fAgreement, fRivalConfidence}
)

// measure fills in a side's features. installed says that its model is one of Tesseract's own, which are
// sure of many a wrong letter in old print.
func (r *Reader) measure(s, other *Side, chances []float64, fresh, installed bool) {
	p := s.Page
	lexical := r.Lexicon.Read(p)
	estimates := r.Lines.Estimate(lines.Input{Page: p, Reading: lexical})
	shapes := make([]lineShape, len(p.Lines))
	var heights, pitches []stats.Weighted[float64]
	for i := range p.Lines {
		shapes[i] = shapeOf(p, i)
		weight := shapes[i].chars * chances[i]
		heights = append(heights, stats.Weighted[float64]{Value: shapes[i].height, Weight: weight})
		pitches = append(pitches, stats.Weighted[float64]{Value: shapes[i].pitch, Weight: weight})
	}
	height, pitch := stats.WeightedMedian(heights, 1), stats.WeightedMedian(pitches, 1)
	confidence := func(v float64) float64 {
		if !calibrated(p) && !r.isOwn(p) {
			return page.Unknown()
		}
		return v
	}
	pageConfidence, pageLexicality := page.MeanConfidence(p.Boxes), lexicality(lexical, 0, len(p.Boxes))
	for i, l := range p.Lines {
		shape, bounds := shapes[i], p.Bounds()
		covered, agreement, rivalConfidence := s.against(other, i)
		side := min(l.Rect.Min.X, bounds.Max.X-l.Rect.Max.X)
		s.Features = append(s.Features, []float64{
			fFresh:           flag(fresh),
			fInstalled:       flag(installed),
			fChance:          chances[i],
			fEstimate:        estimates[i],
			fConfidence:      confidence(l.Confidence),
			fLeastConfidence: confidence(shape.leastConfidence),
			fUnsure:          confidence(shape.unsure),
			fPageConfidence:  confidence(pageConfidence),
			fLexicality:      lexicality(lexical, l.First, l.End),
			fPageLexicality:  pageLexicality,
			fKnownLetters:    knownLetters(lexical, l.First, l.End) / shape.chars,
			fChars:           math.Log(shape.chars),
			fWordLength:      shape.chars / float64(l.End-l.First),
			fLetters:         shape.letters,
			fDigits:          shape.digits,
			fCapitals:        shape.capitals,
			fForeign:         shape.foreign,
			fHeight:          math.Log(shape.height / height),
			fPitch:           math.Log(shape.pitch / pitch),
			fPitchByHeight:   math.Log(shape.pitch / shape.height),
			fFromSide:        min(float64(side)/height, 8),
			fFromTop:         float64(centre(l.Rect).Y) / float64(max(bounds.Dy(), 1)),
			fTurned:          flag(l.Frame().Quarters() != 0),
			fPageLines:       math.Log(float64(len(p.Lines))),
			fNeighbourChance: neighbourChance(p, chances, i),
			fCovered:         covered,
			fAgreement:       agreement,
			fRivalConfidence: rivalConfidence,
		})
	}
}

// isOwn reports whether a reading is by a built-in reader, and the judge is for those.
func (r *Reader) isOwn(p *page.Page) bool {
	return r.Model.Engine == page.Builtin && p.Producer().Engine == page.Builtin
}

// calibrated reports whether a reading's confidences are Tesseract's, from version 4 on. Other engines mean something else by one.
func calibrated(p *page.Page) bool { return p.Producer().Scale() == page.TesseractScale }

// A lineShape sums up a line's words. Its shares are of its characters.
type lineShape struct {
	chars, height, pitch               float64
	letters, digits, capitals, foreign float64
	leastConfidence, unsure            float64
}

func shapeOf(p *page.Page, line int) lineShape {
	const unsureBelow = 0.6
	s := lineShape{chars: lineChars(p.Lines[line]), leastConfidence: 1}
	for _, w := range p.Words(line) {
		s.leastConfidence = min(s.leastConfidence, w.Confidence)
		for _, r := range w.Text {
			s.letters += flag(unicode.IsLetter(r)) / s.chars
			s.digits += flag(unicode.IsDigit(r)) / s.chars
			s.capitals += flag(unicode.IsUpper(r)) / s.chars
			s.foreign += flag(isForeign(r)) / s.chars
			s.unsure += flag(w.Confidence < unsureBelow) / s.chars
		}
	}
	level := p.Level(line)
	s.height, s.pitch = float64(max(level.Dy(), 1)), float64(max(level.Dx(), 1))/s.chars
	return s
}

// isForeign reports whether r is a letter of another script than Latin.
func isForeign(r rune) bool { return unicode.IsLetter(r) && !unicode.Is(unicode.Latin, r) }

// lineChars counts a line's characters, and the space or line end after it.
func lineChars(l page.Line) float64 { return float64(utf8.RuneCountInString(l.Text) + 1) }

// against sets a line beside its rivals. It returns the share of its words that they cover, the
// share of its characters that they have too, and their confidence.
func (s *Side) against(other *Side, line int) (covered, agreement, confidence float64) {
	if len(other.Page.Lines) == 0 {
		return page.Unknown(), page.Unknown(), page.Unknown()
	}
	own := s.Page.Words(line)
	var rivals []page.Box
	for _, j := range s.Rivals[line] {
		for _, w := range other.Page.Words(j) {
			if coveredBy(w, own) {
				rivals = append(rivals, w)
			}
		}
	}
	for _, w := range own {
		covered += flag(coveredBy(w, rivals)) / float64(len(own))
	}
	a, b := score.Corpus.Apply(s.Page.Lines[line].Text), score.Corpus.Apply(textOf(rivals))
	longer := max(utf8.RuneCountInString(a), utf8.RuneCountInString(b), 1)
	return covered, 1 - float64(score.CodePointDistance(a, b))/float64(longer), page.MeanConfidence(rivals)
}

func textOf(words []page.Box) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.Text
	}
	return strings.Join(texts, " ")
}

// neighbourChance is the greater chance of the lines before and after, if they stand above or below.
func neighbourChance(p *page.Page, chances []float64, line int) (chance float64) {
	r := p.Lines[line].Rect
	for _, i := range []int{line - 1, line + 1} {
		if i >= 0 && i < len(p.Lines) && p.Lines[i].Rect.Overlaps(r.Inset(-r.Dy())) {
			chance = max(chance, chances[i])
		}
	}
	return chance
}

func lexicality(r *lexicon.Reading, first, end int) float64 {
	if r == nil || r.Thin || first == end || len(r.Words) < end {
		return page.Unknown()
	}
	return r.Lexicality(first, end)
}

// knownLetters counts the letters of the longer words that the lexicon has. Short ones are in every list.
func knownLetters(r *lexicon.Reading, first, end int) (letters float64) {
	const shortest = 4
	if r == nil || r.Thin || len(r.Words) < end {
		return page.Unknown()
	}
	for _, w := range r.Words[first:end] {
		if w.Chars >= shortest && w.Distance == 0 {
			letters += float64(w.Chars)
		}
	}
	return letters
}

func flag(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
