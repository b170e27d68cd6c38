package lines

import (
	"image"
	"unicode"

	"catchword/engine/page"
)

// A Candidate is a line that could be transcribed.
type Candidate struct {
	Page       string
	Line       int
	Rect       image.Rectangle
	Text       string
	Confidence float64 // NaN if the file has none
	Accuracy   float64 // estimated
	// Flaw runs from 0, for a box that holds one whole line of print, to 1 for
	// a scrap, two lines in one, or a line joined to a note beside it.
	Flaw float32
}

// Candidates returns the page's lines, but for noise and for boxes that hold
// several lines: no one line of text can be typed for those.
func Candidates(name string, in Input, estimates []float64) []Candidate {
	if in.Page == nil {
		return nil
	}
	onPage := in.Page
	in.Page = inOwnFrames(onPage)
	u, trusted := usualOf(in.Page), isCalibrated(onPage) && hasConfidences(onPage)
	cs := make([]Candidate, 0, len(onPage.Lines))
	for i, l := range onPage.Lines {
		noise := in.Verdicts != nil && onPage.LineVerdict(i, in.Verdicts).Label == page.Noise
		if !noise && !holdsSeveral(in.Page, i, &u, trusted) {
			cs = append(cs, Candidate{name, i, l.Rect, l.Text, l.Confidence, estimates[i], float32(1 - soundness(in, i, &u))})
		}
	}
	return cs
}

// ramp goes from 1 at good to 0 at bad.
func ramp(v, good, bad float64) float64 { return min(max((v-bad)/(good-bad), 0), 1) }

// soundness multiplies the marks that a line gets on each count. Tesseract
// learns by matching an image to its text from left to right, so a box with a
// second line in it, or with half of one, does harm. The ends of each ramp were
// set by eye on the corpus, against the transcribed lines that each box covers.
func soundness(in Input, i int, u *usual) float64 {
	p, l := in.Page, &in.Page.Lines[i]
	var chars, letters float64
	for _, r := range l.Text {
		chars++
		if unicode.IsLetter(r) || unicode.IsMark(r) {
			letters++
		}
	}
	sound := ramp(letters, 12, 2) * ramp(letters/chars, 0.6, 0.25) * ramp(noiseShare(in, i), 0, 0.25)
	if l.Rect.Empty() {
		return sound
	}
	// Large type is tall and wide alike; a double line is only tall.
	size := min(max(width(l.Rect)/chars/u.pitch, 1), 1.3)
	left, right := reach(p, i)
	sound *= ramp(wordHeight(p, l)/u.wordHeight/size, 1.15, 1.6) * ramp(wordHeight(p, l)/u.wordHeight, 0.7, 0.35)
	sound *= ramp(height(l.Rect)/u.height/size, 1.2, 1.9) * ramp(crowding(p, i), 0.35, 0.8)
	sound *= ramp(min(max(left, right)/u.pitch, 10), 2, 12)
	var widest float64
	for b := l.First + 1; b < l.End; b++ {
		widest = max(widest, gapBefore(p, b))
	}
	return sound * ramp(min(widest/u.pitch, 10), 3.5, 12)
}
