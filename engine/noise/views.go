package noise

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"catchword/engine/page"
)

// A view is a training page as it might have come from another engine, another
// scanner or another kind of file. The training pages are all whole leaves read
// by one engine, and a network that saw nothing else would lean on that.
type view struct {
	page   *page.Page
	ink    []inkFeatures // by box, or nil
	labels []page.Label
}

// withViews returns the example and, by chance, some of its views. The chances were chosen by hand.
func withViews(e Example, random *rand.Rand) []Example {
	all := []Example{e}
	m := e.Measures
	if !m.page.Placed() {
		return all
	}
	whole := view{page: m.page, ink: make([]inkFeatures, len(m.rows)), labels: make([]page.Label, len(m.rows))}
	for i := range m.rows {
		whole.ink[i], whole.labels[i] = m.rows[i].Ink, labelAt(e.Labels, i)
	}
	add := func(v view) {
		all = append(all, Example{Measures: Measure(v.page, &Ink{inkVersion, flat(v.ink)}), Labels: v.labels})
	}
	sometimes := func(chance float64, change func(view) view) {
		if random.Float64() < chance {
			add(change(whole.asOtherEngine(random)))
		}
	}
	add(view{page: m.page, labels: whole.labels})
	sometimes(0.4, func(v view) view { return v })
	sometimes(0.3, func(v view) view { return view{page: v.page.TextOnly(), labels: v.labels} })
	sometimes(0.7, view.withoutWords)
	sometimes(0.1, view.withoutLines)
	sometimes(0.15, func(v view) view { return v.only(page.Text, 0, len(v.labels)).cropped() })
	sometimes(0.3, func(v view) view { return v.only(page.Noise, 0, len(v.labels)) })
	for range 3 {
		sometimes(0.5, func(v view) view {
			first := random.IntN(len(v.labels))
			v = v.only(page.Text, first, first+1<<random.IntN(6))
			if random.IntN(2) == 0 {
				return v.cropped()
			}
			return v
		})
	}
	return all
}

// asOtherEngine takes away the confidences or puts them on another scale, and may
// take away the image and the size of the page.
func (v view) asOtherEngine(random *rand.Rand) view {
	p := *v.page
	p.Boxes = slices.Clone(p.Boxes)
	none, power, floor := random.IntN(2) == 0, math.Exp(2*random.Float64()-1), 0.7*random.Float64()
	for i := range p.Boxes {
		c := &p.Boxes[i].Confidence
		*c = floor + (1-floor)*math.Pow(*c, power)
		if none {
			*c = page.Unknown()
		}
	}
	v.page = &p
	if random.IntN(2) == 0 {
		v.ink = nil
		if random.IntN(4) == 0 {
			p.Width, p.Height = 0, 0
		}
	}
	return v
}

// only keeps those of the boxes from first up to end that have the label: an
// excerpt, or a leaf with nothing printed on it.
func (v view) only(label page.Label, first, end int) view {
	p := v.page
	w := view{page: &page.Page{Width: p.Width, Height: p.Height}}
	if label == page.Noise {
		v.ink = nil // which would still show the print
	}
	for _, b := range p.Blocks {
		w.page.AddBlock(b.ID, image.Rectangle{})
		for _, l := range p.Lines[b.First:b.End] {
			var words []page.Box
			for i := max(l.First, first); i < min(l.End, end); i++ {
				if v.labels[i] == label {
					words, w.labels = append(words, p.Boxes[i]), append(w.labels, label)
					if v.ink != nil {
						w.ink = append(w.ink, v.ink[i])
					}
				}
			}
			w.page.AddLine(page.Line{}, words...)
		}
	}
	w.page.Finish()
	return w
}

// cropped cuts the page down to its boxes. It changes the page in place.
func (v view) cropped() view {
	p := v.page
	var all image.Rectangle
	for i := range p.Boxes {
		all = all.Union(p.Boxes[i].Rect)
	}
	all = all.Inset(-all.Dx() / 200)
	p.Width, p.Height = all.Dx(), all.Dy()
	for i := range p.Boxes {
		p.Boxes[i].Rect = p.Boxes[i].Rect.Sub(all.Min)
	}
	for i := range p.Lines {
		p.Lines[i].Rect = p.Lines[i].Rect.Sub(all.Min)
	}
	return v
}

// withoutLines makes each word a line and a block, as some converters do.
func (v view) withoutLines() view {
	p := &page.Page{Width: v.page.Width, Height: v.page.Height}
	for _, b := range v.page.Boxes {
		p.AddBlock("", b.Rect)
		p.AddLine(page.Line{}, b)
	}
	v.page = p
	return v
}

// withoutWords makes each line one box, labelled as most of its characters are.
func (v view) withoutWords() view {
	p := v.page
	w := view{page: &page.Page{Width: p.Width, Height: p.Height}}
	for _, b := range p.Blocks {
		w.page.AddBlock(b.ID, b.Rect)
		for _, l := range p.Lines[b.First:b.End] {
			var chars [page.Noise + 1]int
			for i := l.First; i < l.End; i++ {
				chars[v.labels[i]] += len(p.Boxes[i].Text)
			}
			w.labels = append(w.labels, page.Label(slices.Index(chars[:], slices.Max(chars[:]))))
			l.Confidence = page.MeanConfidence(p.Boxes[l.First:l.End])
			w.page.AddLine(l)
			if v.ink != nil {
				w.ink = append(w.ink, v.lineInk(l))
			}
		}
	}
	return w
}

// lineInk estimates the ink of a whole line from that of its words.
func (v view) lineInk(l page.Line) inkFeatures {
	var line [1]inkFeatures
	var means [inkFeatureCount]mean
	for i := l.First; i < l.End; i++ {
		r := v.page.Boxes[i].Rect
		line[0] = v.ink[i]
		line[0].Height += ln(float32(l.Rect.Dy()+1) / float32(r.Dy()+1))
		thinner := ln(float32(page.Area(r)+1) / float32((r.Dx()+r.Dy()/3)*l.Rect.Dy()+1))
		line[0].Density += thinner
		for k, value := range flat(line[:]) {
			means[k].add(value, float32(r.Dx()))
		}
	}
	for k := range means {
		flat(line[:])[k] = means[k].or(unknown)
	}
	return line[0]
}
