//go:build !headless

package transcribe

import (
	"image"
	"slices"
	"strings"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/widgets"
)

// A printedWord is a word of the OCR, and where it stands across its line's image, as shares of the width.
type printedWord struct {
	text     string
	from, to float32
}

// printedWords finds a line's words on its image, which may be turned or bent against the page.
func printedWords(cut *app.LineImage, p *page.Page, line int) (words []printedWord) {
	if line < 0 || p.Lines[line].Wordless {
		return nil
	}
	size := cut.Image.Rect.Size()
	path := make([]image.Point, size.X)
	for x := range path {
		path[x] = cut.ToPage(image.Pt(x, size.Y/2))
	}
	for _, b := range p.Boxes[p.Lines[line].First:p.Lines[line].End] {
		var xs []float32
		for _, corner := range []image.Point{b.Rect.Min, b.Rect.Max} {
			xs = append(xs, float32(nearest(path, corner))/float32(size.X))
		}
		words = append(words, printedWord{b.Text, slices.Min(xs), slices.Max(xs)})
	}
	return words
}

func nearest(path []image.Point, to image.Point) (best int) {
	distance := func(p image.Point) int { return (p.X-to.X)*(p.X-to.X) + (p.Y-to.Y)*(p.Y-to.Y) }
	for i, p := range path {
		if distance(p) < distance(path[best]) {
			best = i
		}
	}
	return best
}

// A shownPrint is a line's image as it was painted above a field. Its area is measured from the field's top left corner.
type shownPrint struct {
	paint.Area
	words []printedWord
}

func (s shownPrint) owners(words []string) []int {
	read := make([]string, len(s.words))
	for i, w := range s.words {
		read[i] = w.text
	}
	return app.AlignWords(read, words)
}

// ruler is nil for print without words, or that is read from the right.
func (s shownPrint) ruler() *widgets.Ruler {
	if len(s.words) == 0 || s.words[0].from > s.words[len(s.words)-1].from {
		return nil
	}
	return &widgets.Ruler{Width: s.W, Starts: func(words []string) []float32 {
		starts := make([]float32, len(words))
		for i, owner := range s.owners(words) {
			starts[i] = s.X + s.W*s.words[owner].from
		}
		return starts
	}}
}

// paintMarks underlines the print of the doubtful words that a text still has, and frames that of
// the selected ones, from and to being bytes of the text. origin is the field's top left corner.
func (s shownPrint) paintMarks(p *paint.Pen, origin paint.Area, text string, doubtful []string, from, to int) {
	if len(s.words) == 0 {
		return
	}
	words, at := strings.Fields(text), 0
	for i, owner := range s.owners(words) {
		at += strings.Index(text[at:], words[i])
		w := s.words[owner]
		a := paint.Rect(origin.X+s.X+s.W*w.from, origin.Y+s.Y, s.W*(w.to-w.from), s.H)
		if slices.Contains(doubtful, words[i]) {
			p.Fill(paint.Rect(a.X, a.Bottom()-1, a.W, 2), paint.Fair)
		}
		if from < to && from < at+len(words[i]) && to > at {
			p.Box(a.Inset(-2, -1), paint.None, paint.Accent, 3).StrokeWidth = 2
		}
		at += len(words[i])
	}
}
