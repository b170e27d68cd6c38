package noise

import (
	"compress/gzip"
	"encoding/json"
	"image"
	"math"
	"os"
	"strings"
	"testing"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func readModel(t testing.TB, path string) *Model {
	t.Helper()
	f := testkit.Must(os.Open(path))
	t.Cleanup(func() { _ = f.Close() })
	r := testkit.Must(gzip.NewReader(f))
	model := new(Model)
	testkit.Check(t, json.NewDecoder(r).Decode(model))
	return model
}

// shipped reads a model from its file, since package assets imports this one.
func shipped(t testing.TB, method string) *Model {
	if method == Paper {
		return readModel(t, "../../assets/models/noise-paper.json.gz")
	}
	return readModel(t, "../../assets/models/noise.json.gz")
}

func box(x, y, width, height int, text string, confidence float64) page.Box {
	return page.Box{Rect: image.Rect(x, y, x+width, y+height), Text: text, Confidence: confidence}
}

// pageOf makes a page with each box on a line of its own.
func pageOf(boxes ...page.Box) *page.Page {
	p := &page.Page{Width: 1000, Height: 1000}
	addAlone(p, boxes...)
	return p
}

func addAlone(p *page.Page, boxes ...page.Box) {
	for _, b := range boxes {
		p.AddBlock("", b.Rect)
		p.AddLine(page.Line{}, b)
	}
	p.Finish()
}

var prose = strings.Fields(`the printer sets each line from his case and locks the forme before
	the bounds goes under the press while the reader marks every fault that remains therein`)

// printed makes a page of columns of prose, 600 wide and 60 apart, in margins
// of 200. Words are 30 high with 15 for each letter, and lines 40 apart.
func printed(columns, lines int) *page.Page {
	p := &page.Page{Width: 340 + 660*columns, Height: 400 + 40*lines}
	for column := range columns {
		p.AddBlock("", image.Rectangle{})
		for line := range lines {
			var words []page.Box
			for x := 0; ; {
				n := len(p.Boxes) + len(words)
				word := prose[n*n%97%len(prose)]
				if x+15*len(word) > 600 {
					break
				}
				words = append(words, box(200+660*column+x, 200+40*line, 15*len(word), 30, word, 0.7+float64(n%25)/100))
				x += 15*len(word) + 15
			}
			p.AddLine(page.Line{}, words...)
		}
	}
	p.Finish()
	return p
}

// The boxes that spoiled adds to a page, counted from the first of them.
const (
	speck = iota
	border
	dirt
	blemishes
)

// spoiled makes a column of 25 lines followed by some noise, and returns the
// index of the first box of noise.
func spoiled() (*page.Page, int) {
	p := printed(1, 25)
	words := len(p.Boxes)
	addAlone(p, box(930, 500, 5, 4, ".", 0.2), box(2, 300, 25, 400, "|", 0.1), box(600, 1370, 40, 9, "~_", 0.05))
	return p, words
}

// annotated makes a column of 25 lines with a note of 8 in its margin, and
// returns the index of the note's first box.
func annotated() (*page.Page, int) {
	p := printed(1, 25)
	words := len(p.Boxes)
	p.AddBlock("", image.Rectangle{})
	for line := range 8 {
		p.AddLine(page.Line{}, box(830, 400+32*line, 44, 22, "fide", 0.6), box(885, 400+32*line, 33, 22, "lib", 0.5))
	}
	p.Finish()
	return p, words
}

// labelled gives the boxes from first up to end one label, and the others none.
func labelled(p *page.Page, label page.Label, first, end int) []page.Label {
	labels := make([]page.Label, len(p.Boxes))
	for i := first; i < end; i++ {
		labels[i] = label
	}
	return labels
}

// moved returns p with another rectangle for each box.
func moved(p *page.Page, to func(image.Rectangle) image.Rectangle) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height}
	for _, b := range p.Blocks {
		q.AddBlock("", image.Rectangle{})
		for _, l := range p.Lines[b.First:b.End] {
			var words []page.Box
			for _, w := range p.Boxes[l.First:l.End] {
				w.Rect = to(w.Rect)
				words = append(words, w)
			}
			q.AddLine(page.Line{}, words...)
		}
	}
	q.Finish()
	return q
}

// turned turns a page clockwise by a small angle in degrees.
func turned(p *page.Page, degrees float64) *page.Page {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return moved(p, func(r image.Rectangle) image.Rectangle {
		x, y := centreOf(r)
		return r.Add(image.Pt(int(math.Round(x*cos-y*sin-x)), int(math.Round(x*sin+y*cos-y))))
	})
}

func countNoise(verdicts []page.Verdict) (n int) {
	for _, v := range verdicts {
		if v.Label == page.Noise {
			n++
		}
	}
	return n
}

func near[T float32 | float64](t *testing.T, what string, got T, want, within float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= within) {
		t.Errorf("%s is %.5f, want %.5f", what, got, want)
	}
}
