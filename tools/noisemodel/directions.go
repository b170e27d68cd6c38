package main

import (
	"image"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/noise"
	"catchword/engine/page"
)

// directions are the corpus's pages with their print running other ways. Only
// the boxes are turned, so the model is shown no image.
var directions = []evidence{
	{"upright", func(p labelledPage) noise.Example { return p.as(p.page, nil) }},
	{"page sideways", func(p labelledPage) noise.Example { return p.as(turned(p.page, 90), nil) }},
	{"page sideways, no angle declared", func(p labelledPage) noise.Example { return p.as(undeclared(turned(p.page, -90)), nil) }},
	{"page upside down", func(p labelledPage) noise.Example { return p.as(turned(p.page, 180), nil) }},
	{"page skewed by 5°", func(p labelledPage) noise.Example { return p.as(turned(p.page, 5), nil) }},
	{"page skewed by 20°", func(p labelledPage) noise.Example { return p.as(turned(p.page, -20), nil) }},
	{"Hebrew letters, right to left", func(p labelledPage) noise.Example { return p.as(rightToLeft(p.page, 'א', 27), nil) }},
	{"Arabic letters, right to left", func(p labelledPage) noise.Example { return p.as(rightToLeft(p.page, 'ا', 20), nil) }},
	{"12 lines upright in the margin", inMargin(12, 0, true)},
	{"12 lines sideways in the margin", inMargin(12, 90, true)},
	{"the same, no angle declared", inMargin(12, -90, false)},
	{"1 line upright in the margin", inMargin(1, 0, true)},
	{"1 line sideways in the margin", inMargin(1, 90, true)},
	{"1 line at 15° in the margin", inMargin(1, 15, true)},
	{"1 line at 45° in the margin", inMargin(1, 45, true)},
}

// turned returns the page turned anticlockwise, on a sheet that encloses it.
func turned(p *page.Page, degrees float64) *page.Page {
	m := page.LineFrame{Angle: degrees}.ToPage()
	bounds := m.Rect(p.Bounds())
	m.X0, m.Y0 = -float64(bounds.Min.X), -float64(bounds.Min.Y)
	return p.Transformed(m, bounds.Dx(), bounds.Dy())
}

func undeclared(p *page.Page) *page.Page {
	q := *p
	q.Lines = slices.Clone(p.Lines)
	for i := range q.Lines {
		q.Lines[i].Angle, q.Lines[i].Baseline = 0, nil
	}
	return &q
}

// rightToLeft mirrors the page, and swaps each letter for one of an alphabet.
func rightToLeft(p *page.Page, first, letters rune) *page.Page {
	q := undeclared(p.Transformed(page.Transform{XX: -1, X0: float64(p.Width), YY: 1}, p.Width, p.Height))
	swap := func(r rune) rune {
		if unicode.IsLetter(r) {
			return first + unicode.ToLower(r)%letters
		}
		return r
	}
	for i := range q.Lines {
		q.Lines[i].RightToLeft, q.Lines[i].Text = true, strings.Map(swap, q.Lines[i].Text)
	}
	for i := range q.Boxes {
		q.Boxes[i].Text = "\u200f" + strings.Map(swap, q.Boxes[i].Text) // Tesseract writes such marks of direction
	}
	return q
}

// inMargin widens the page, and sets a turned copy of the text of some lines
// from its middle in the new margin. Only the copy has labels.
func inMargin(count int, degrees float64, declared bool) func(labelledPage) noise.Example {
	return func(p labelledPage) noise.Example {
		article := turned(p.excerpt(count), degrees)
		if !declared {
			article = undeclared(article)
		}
		var extent image.Rectangle
		for _, b := range article.Boxes {
			extent = extent.Union(b.Rect)
		}
		shift := image.Pt(p.page.Width, p.page.Height/10).Sub(extent.Min)
		extent = extent.Add(shift)
		article = article.Transformed(page.Transform{XX: 1, X0: float64(shift.X), YY: 1, Y0: float64(shift.Y)}, 0, 0)

		whole := &page.Page{Width: extent.Max.X + p.page.Width/20, Height: max(p.page.Height, extent.Max.Y+p.page.Height/10)}
		whole.Blocks, whole.Lines, whole.Boxes = slices.Clone(p.page.Blocks), slices.Clone(p.page.Lines), slices.Clone(p.page.Boxes)
		whole.AddBlock("", extent)
		for _, l := range article.Lines {
			whole.AddLine(l, article.Boxes[l.First:l.End]...)
		}
		whole.Finish()
		labels := append(make([]page.Label, len(p.labels)), slices.Repeat([]page.Label{page.Text}, len(article.Boxes))...)
		return noise.Example{Measures: noise.Measure(whole, nil), Labels: labels}
	}
}

// excerpt returns the boxes of text in up to count lines from the middle of the page.
func (p labelledPage) excerpt(count int) *page.Page {
	q := &page.Page{Width: p.page.Width, Height: p.page.Height}
	first := max(len(p.page.Lines)-count, 0) / 2
	for _, l := range p.page.Lines[first:min(first+count, len(p.page.Lines))] {
		var words []page.Box
		for i := l.First; i < l.End; i++ {
			if p.labels[i] == page.Text {
				words = append(words, p.page.Boxes[i])
			}
		}
		q.AddLine(page.Line{Angle: l.Angle, Confidence: page.Unknown()}, words...)
	}
	q.Finish()
	return q
}
