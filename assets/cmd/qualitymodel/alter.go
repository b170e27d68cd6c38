package main

import (
	"hash/fnv"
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
// text without confidences, and a better one. Half have no words in their lines.
func altered(r *reading, p *page.Page, film bool) []version {
	random := randomFor(r.name, 0)
	bare := withoutConfidence(p, random.IntN(3) == 0)
	versions := []version{{page: bare, accuracy: r.accuracyOf(p), weight: 0.4}}
	if !film {
		better := corrected(p, r.lines, 0.3+0.8*random.Float64(), random)
		accuracy := r.accuracyOf(better)
		versions = append(versions, version{page: withoutConfidence(better, random.IntN(2) == 0), accuracy: accuracy, weight: 0.4})
	}
	return versions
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
