package main

import (
	"slices"

	"catchword/engine/noise"
	"catchword/engine/page"
)

// An evidence is a way to show a model less of a page than the corpus has.
type evidence struct {
	name string
	of   func(labelledPage) noise.Example
}

var evidences = []evidence{
	{"all", labelledPage.example},
	{"ocr", func(p labelledPage) noise.Example { return p.as(p.page, nil) }},
	{"all, no confidences", func(p labelledPage) noise.Example { return p.as(rescaled(p.page, noConfidence), p.Words) }},
	{"ocr, no confidences", func(p labelledPage) noise.Example { return p.as(rescaled(p.page, noConfidence), nil) }},
	{"ocr, confidences 0.7 to 1", func(p labelledPage) noise.Example {
		return p.as(rescaled(p.page, func(c float64) float64 { return 0.7 + 0.3*c }), nil)
	}},
	{"text", func(p labelledPage) noise.Example { return p.as(p.page.TextOnly(), nil) }},
	{"all, lines without words", func(p labelledPage) noise.Example { return p.asLines(p.Lines) }},
	{"ocr, lines without words", func(p labelledPage) noise.Example { return p.asLines(nil) }},
}

func (e evidence) examples(pages []labelledPage) []noise.Example {
	all := make([]noise.Example, len(pages))
	for i, p := range pages {
		all[i] = e.of(p)
	}
	return all
}

func (p labelledPage) as(changed *page.Page, ink *noise.Ink) noise.Example {
	return noise.Example{Measures: noise.Measure(changed, ink), Labels: p.labels}
}

// asLines gives each line the label of most of its characters.
func (p labelledPage) asLines(ink *noise.Ink) noise.Example {
	e := noise.Example{Measures: noise.Measure(withoutWords(p.page), ink)}
	for _, l := range p.page.Lines {
		var chars [page.Noise + 1]int
		for i := l.First; i < l.End; i++ {
			chars[p.labels[i]] += len(p.page.Boxes[i].Text)
		}
		e.Labels = append(e.Labels, page.Label(slices.Index(chars[:], slices.Max(chars[:]))))
	}
	return e
}

func noConfidence(float64) float64 { return page.Unknown() }

func rescaled(p *page.Page, scale func(float64) float64) *page.Page {
	q := *p
	q.Boxes = slices.Clone(p.Boxes)
	for i := range q.Boxes {
		q.Boxes[i].Confidence = scale(q.Boxes[i].Confidence)
	}
	return &q
}

func withoutWords(p *page.Page) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height}
	for _, b := range p.Blocks {
		q.AddBlock(b.ID, b.Rect)
		for _, l := range p.Lines[b.First:b.End] {
			q.AddLine(l)
		}
	}
	q.Finish()
	return q
}
