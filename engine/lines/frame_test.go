package lines

import (
	"image"
	"math"
	"slices"
	"testing"

	"catchword/engine/page"
)

func TestATurnedPageGetsTheSameEstimatesAndCandidates(t *testing.T) {
	upright := misprint(1, '#', 5)[0].Page
	upright.Width, upright.Height = 500, 620
	want := trained().Estimate(Input{Page: upright})
	for quarters := 1; quarters < 4; quarters++ {
		p := upright.Turned(quarters)
		got := trained().Estimate(Input{Page: p})
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
			t.Errorf("turned %d times the estimates are %.3f, want %.3f", quarters, got, want)
		}
		cs := Candidates("p", Input{Page: p}, got)
		if len(cs) != len(p.Lines) || cs[3].Flaw != 0 || cs[3].Rect != p.Lines[3].Rect {
			t.Errorf("turned %d times the candidates are %+v", quarters, cs)
		}
	}
}

func TestTheQueueLeavesOutABoxOfSeveralLines(t *testing.T) {
	const sound = "paper press forme quoin chase"
	resize := func(words []page.Box, wider, taller int) {
		for i := range words {
			r := &words[i].Rect
			*r = image.Rect(wider*r.Min.X, r.Min.Y, wider*r.Max.X, r.Min.Y+taller*r.Dy())
		}
	}
	for name, c := range map[string]struct {
		change  func(p *page.Page, words []page.Box)
		offered bool
	}{
		"words above each other": {change: func(_ *page.Page, words []page.Box) {
			words[3].Rect, words[4].Rect = words[0].Rect.Add(image.Pt(0, 30)), words[1].Rect.Add(image.Pt(0, 30))
		}},
		"Tesseract's garbage over two lines": {change: func(p *page.Page, words []page.Box) {
			resize(words, 1, 2)
			p.Lines[2].Confidence = 0.4
		}},
		"another engine's box over two lines": {change: func(p *page.Page, words []page.Box) {
			resize(words, 1, 2)
			p.Engine = "other"
		}},
		"a heading": {offered: true, change: func(_ *page.Page, words []page.Box) { resize(words, 4, 4) }},
		"another engine's heading": {offered: true, change: func(p *page.Page, words []page.Box) {
			resize(words, 4, 4)
			p.Engine = "other"
		}},
		"one line badly read": {offered: true, change: func(p *page.Page, _ []page.Box) { p.Lines[2].Confidence = 0.05 }},
	} {
		p := typeset(sound, sound, sound, sound, sound)
		l := &p.Lines[2]
		c.change(p, p.Boxes[l.First:l.End])
		for _, b := range p.Boxes[l.First:l.End] {
			l.Rect = l.Rect.Union(b.Rect)
		}
		for _, strategy := range Strategies() {
			queue := Choose(Candidates("p", Input{Page: p}, make([]float64, 5)), nil, strategy, 5, 1)
			offered := slices.ContainsFunc(queue, func(c Choice) bool { return c.Line == 2 })
			if offered != c.offered || len(queue) < 4 {
				t.Errorf("%s, %v: offered is %v, among %d lines", name, strategy, offered, len(queue))
			}
		}
	}
}
