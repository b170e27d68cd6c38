package outside

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/score"
)

const (
	footFrom      = 0.85 // the share of the way down the scan at which a footer may begin
	leastFootGap  = 1    // between the text and a footer
	fewestLetters = 8    // in a line that can be known again; catchwords and signatures have fewer
	mostErrors    = 0.3  // the edit distance between two readings of a stamp, over their length
)

// stampWords are words that a library's stamp has, and the foot of an old page never does.
var stampWords = regexp.MustCompile(`(?i)https?:/|www\.\w|urn:nbn|\bdoi\.org|digiti[sz]ed (by|for)|gallica\.bnf|gefördert durch|numérisé par`)

// Footer returns the lines at the foot of the scan that a gap parts from the text, if any of them
// is long enough to be known again.
func Footer(p *page.Page) (lines []int) {
	from := int(footFrom * float64(p.Height))
	var low []int
	textEnd := 0
	for i := range p.Lines {
		switch l := &p.Lines[i]; {
		case l.Rect.Min.Y >= from:
			low = append(low, i)
		case letters(l.Text) >= fewestLetters:
			textEnd = max(textEnd, l.Rect.Max.Y)
		}
	}
	if !slices.ContainsFunc(low, func(i int) bool { return letters(p.Lines[i].Text) >= fewestLetters }) {
		return nil
	}
	slices.SortStableFunc(low, func(a, b int) int { return p.Lines[a].Rect.Min.Y - p.Lines[b].Rect.Min.Y })
	for k, i := range low {
		l := &p.Lines[i]
		if letters(l.Text) >= fewestLetters && l.Rect.Min.Y-textEnd >= leastFootGap*l.Rect.Dy() {
			return low[k:]
		}
		if letters(l.Text) >= fewestLetters {
			textEnd = max(textEnd, l.Rect.Max.Y)
		}
	}
	return nil
}

// Stamp returns the boxes of a library's stamp: the first line of the footer that is worded as a
// stamp or that repeats, and all that stand level with it or below. repeats may be nil.
func Stamp(p *page.Page, repeats func(text string) bool) (boxes []int) {
	footer := Footer(p)
	first := slices.IndexFunc(footer, func(i int) bool {
		text := p.Lines[i].Text
		return stampWords.MatchString(text) || repeats != nil && letters(text) >= fewestLetters && repeats(text)
	})
	if first < 0 {
		return nil
	}
	top := p.Lines[footer[first]].Rect.Min.Y
	for _, i := range footer {
		l := &p.Lines[i]
		for box := l.First; box < l.End && l.Rect.Min.Y+l.Rect.Max.Y >= 2*top; box++ {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// Footers holds the footers of some pages of one book.
type Footers [][]string

// With adds a page.
func (f Footers) With(p *page.Page) Footers {
	var texts []string
	for _, i := range Footer(p) {
		texts = append(texts, p.Lines[i].Text)
	}
	return append(f, texts)
}

// Repeats reports whether a line stands in the footer of most of the pages, and of three at least.
func (f Footers) Repeats(text string) bool {
	const fewestPages = 3
	pages := 0
	for _, footer := range f {
		if slices.ContainsFunc(footer, func(other string) bool { return alike(text, other) }) {
			pages++
		}
	}
	return pages >= fewestPages && 2*pages > len(f)
}

func alike(a, b string) bool {
	a, b = strings.ToLower(a), strings.ToLower(b)
	return float64(score.CodePointDistance(a, b)) <= mostErrors*float64(max(utf8.RuneCountInString(a), utf8.RuneCountInString(b)))
}
