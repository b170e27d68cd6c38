package main

import (
	"hash/fnv"
	"image"
	"math/rand/v2"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/engine/score"
)

// randomFor gives each page chances of its own, whatever else is read.
func randomFor(name string, stream uint64) *rand.Rand {
	h := fnv.New64a()
	_, _ = h.Write([]byte(name)) // a hash never fails
	return rand.New(rand.NewPCG(h.Sum64(), stream))
}

// altered gives what other engines might have made of a corpus page: the same
// text without confidences, a better one, a flawless one, and one cut short.
// Some have no words in their lines.
func altered(r *reading, p *page.Page, film bool) []version {
	random := randomFor(r.name, 0)
	bare := withoutConfidence(p, random.IntN(3) == 0)
	versions := []version{{page: bare, accuracy: r.accuracyOf(p), weight: 0.4}}
	if !film {
		better := corrected(p, r.lines, 0.3+0.8*random.Float64(), random)
		accuracy := r.accuracyOf(better)
		versions = append(versions, version{page: withoutConfidence(better, random.IntN(2) == 0), accuracy: accuracy, weight: 0.4})
	}
	if !film && random.IntN(3) == 0 {
		versions = append(versions, version{page: flawless(p, r.lines), accuracy: 1, weight: 0.4})
	}
	if len(p.Lines) >= 12 && len(p.Pictures) > 0 && random.IntN(2) == 0 {
		part := cutShort(p, random)
		versions = append(versions, version{page: part, accuracy: r.accuracyOf(part), weight: 0.4})
	}
	return versions
}

// flawless is the transcription in place of the OCR.
func flawless(p *page.Page, lines []page.Transcription) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height}
	for _, t := range lines {
		q.AddLine(page.Line{}, spread(page.Line{Rect: t.Rect}, t.Text)...)
	}
	q.Finish()
	return withoutConfidence(q, false)
}

// unwrapped puts every n lines on one, as texts with a paragraph a line are.
// The boxes keep their indices.
func unwrapped(p *page.Page, n int) *page.Page {
	q := &page.Page{}
	for lines := range slices.Chunk(p.Lines, n) {
		q.AddLine(page.Line{}, slices.Clone(p.Boxes[lines[0].First:lines[len(lines)-1].End])...)
	}
	q.Finish()
	return q
}

// cutShort keeps a run of the lines, as when the engine takes the rest of the
// page for a picture.
func cutShort(p *page.Page, random *rand.Rand) *page.Page {
	n := 2 + int(float64(len(p.Lines)-3)*random.Float64()*random.Float64())
	first := max(random.IntN(2*(len(p.Lines)-n))-(len(p.Lines)-n), 0)
	q := &page.Page{Width: p.Width, Height: p.Height, Engine: p.Engine, Pictures: slices.Clone(p.Pictures)}
	var lost [2]image.Rectangle
	for _, b := range p.Blocks {
		q.AddBlock("", image.Rectangle{})
		for i := b.First; i < b.End; i++ {
			switch l := p.Lines[i]; {
			case i < first:
				lost[0] = lost[0].Union(l.Rect)
			case i >= first+n:
				lost[1] = lost[1].Union(l.Rect)
			default:
				q.AddLine(page.Line{}, slices.Clone(p.Boxes[l.First:l.End])...)
			}
		}
	}
	q.Finish()
	for _, r := range lost {
		if !r.Empty() && !slices.ContainsFunc(q.Pictures, r.In) {
			q.Pictures = append(q.Pictures, r)
		}
	}
	return q
}

func withoutConfidence(p *page.Page, wordless bool) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height, Image: p.Image}
	for _, b := range p.Blocks {
		q.AddBlock(b.ID, b.Rect)
		for _, l := range p.Lines[b.First:b.End] {
			var words []page.Box
			for _, w := range p.Boxes[l.First:l.End] {
				words = append(words, page.Box{Rect: w.Rect, Text: w.Text, Confidence: page.Unknown()})
			}
			if wordless {
				words = nil
			}
			q.AddLine(page.Line{Rect: l.Rect, Text: l.Text, Confidence: page.Unknown()}, words...)
		}
	}
	q.Finish()
	return q
}

// corrected gives a share of the words their true text, in lines that have as
// many words as the truth, and that share of the other lines whole. It teaches
// the model that old spelling is no error.
func corrected(p *page.Page, lines []page.Transcription, share float64, random *rand.Rand) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height, Image: p.Image}
	used := make([]bool, len(lines))
	for _, l := range p.Lines {
		words := slices.Clone(p.Boxes[l.First:l.End])
		t := matchOf(l, lines)
		switch {
		case t < 0 || used[t]:
			if random.Float64() < share {
				continue
			}
		case len(strings.Fields(lines[t].Text)) == len(words):
			for i, text := range strings.Fields(lines[t].Text) {
				if random.Float64() < share {
					words[i].Text = text
				}
			}
		case random.Float64() < share:
			words = spread(l, lines[t].Text)
		}
		if t >= 0 {
			used[t] = true
		}
		q.AddLine(page.Line{}, words...)
	}
	q.Finish()
	return q
}

// matchOf is the transcription that stands where a line does, or -1.
func matchOf(l page.Line, lines []page.Transcription) int {
	best, most := -1, 0.35
	for i, t := range lines {
		if o := page.Overlap(l.Rect, t.Rect); o > most {
			best, most = i, o
		}
	}
	return best
}

// spread sets a text evenly along a line.
func spread(l page.Line, text string) []page.Box {
	var words []page.Box
	at, length := 0, max(len([]rune(text)), 1)
	for word := range strings.FieldsSeq(text) {
		r, n := l.Rect, len([]rune(word))
		r.Min.X, r.Max.X = l.Rect.Min.X+l.Rect.Dx()*at/length, l.Rect.Min.X+l.Rect.Dx()*(at+n)/length
		words, at = append(words, page.Box{Rect: r, Text: word}), at+n+1
	}
	return words
}

// misreadings pairs the OCR with the truth, line by line where the truth has
// lines. Some true lines stand for themselves, as a better engine reads them.
func (r *reading) misreadings() (all [][2]string) {
	p := r.versions[0].page
	random := randomFor(r.name+r.run, 1)
	if r.lines == nil {
		if random.Float64() < 2*r.weight {
			all = append(all, [2]string{p.Text(), r.text})
		}
		return all
	}
	for _, l := range p.Lines {
		t := matchOf(l, r.lines)
		if t < 0 {
			continue
		}
		text := r.lines[t].Text
		if a, b := score.Length(l.Text), score.Length(text); 4*min(a, b) >= 3*max(a, b) {
			all = append(all, [2]string{l.Text, text})
		}
		if random.IntN(5) == 0 {
			all = append(all, [2]string{text, text})
		}
	}
	return all
}
