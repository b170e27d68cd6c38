package main

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"

	"catchword/assets"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/truth"
)

// A curator is one way to label the boxes of a folder.
type curator struct {
	name  string
	label func(*labelling) error
}

// curators lists those of the retraining trial. All but the last kind take
// their answers from the corpus's labels.
func curators() []curator {
	var all []curator
	add := func(label func(*labelling) error, format string, a ...any) {
		all = append(all, curator{fmt.Sprintf(format, a...), label})
	}
	for _, n := range []int{10, 50, 500} {
		add(answering(n, (*labelling).queue, 0), "%d from the queue", n)
	}
	for _, n := range []int{10, 50, 500} {
		add(answering(n, (*labelling).shuffled, 0), "%d at random", n)
	}
	add(answering(50, (*labelling).queue, 0.05), "50 from the queue, 5%% wrong")
	add(answering(500, (*labelling).queue, 0.05), "500 from the queue, 5%% wrong")
	add(answering(500, (*labelling).shuffled, 0.05), "500 at random, 5%% wrong")
	add(answering(math.MaxInt, (*labelling).onePage, 0), "one whole page")
	add(answering(50, only(page.Noise), 0), "50, all noise")
	add(answering(50, only(page.Text), 0), "50, all text")
	add(answering(10, (*labelling).mistakes, 0), "10 corrections")
	for _, n := range []int{5, 13, 40, 85} {
		add(transcribing(n), "derived from %d lines", n)
	}
	return all
}

// A labelling is a curator's work on one folder.
type labelling struct {
	pages  []labelledPage
	model  *noise.Model    // which has not seen the folder's book
	given  []noise.Example // the pages, with the curator's labels only
	random *rand.Rand
}

// A boxIndex names a box of one of some pages.
type boxIndex struct{ page, box int }

// labelFolder returns the pages with the labels that the curator gives, the same each time.
func (c curator) labelFolder(pages []labelledPage, model *noise.Model) ([]noise.Example, error) {
	seed := uint64(crc32.ChecksumIEEE([]byte(pages[0].Folder + c.name)))
	l := &labelling{pages: pages, model: model, given: withoutLabels(examples(pages)), random: rand.New(rand.NewPCG(seed, 1))}
	err := c.label(l)
	return l.given, err
}

func (l *labelling) answer(at boxIndex) page.Label { return l.pages[at.page].labels[at.box] }

// answering labels the first n boxes of an order, each wrongly with some chance.
func answering(n int, order func(*labelling) []boxIndex, wrong float64) func(*labelling) error {
	return func(l *labelling) error {
		boxes := order(l)
		for _, at := range boxes[:min(n, len(boxes))] {
			label := l.answer(at)
			if l.random.Float64() < wrong {
				label = page.Text + page.Noise - label
			}
			l.given[at.page].Labels[at.box] = label
		}
		return nil
	}
}

// shuffled returns the boxes for which the corpus has an answer, in random order.
func (l *labelling) shuffled() []boxIndex {
	var boxes []boxIndex
	for k, p := range l.pages {
		for i, label := range p.labels {
			if label != page.Unlabelled {
				boxes = append(boxes, boxIndex{k, i})
			}
		}
	}
	l.random.Shuffle(len(boxes), func(i, j int) { boxes[i], boxes[j] = boxes[j], boxes[i] })
	return boxes
}

// queue orders the boxes as `catchword boxes` does.
func (l *labelling) queue() []boxIndex {
	worth := make([][]float64, len(l.pages))
	for k, p := range l.pages {
		worth[k] = l.model.Worth(p.measures, l.model.Predict(p.measures, nil))
	}
	boxes := l.shuffled()
	slices.SortStableFunc(boxes, func(a, b boxIndex) int { return cmp.Compare(worth[b.page][b.box], worth[a.page][a.box]) })
	return boxes
}

// onePage returns the boxes of a page taken at random.
func (l *labelling) onePage() []boxIndex {
	boxes := l.shuffled()
	if len(boxes) == 0 {
		return nil
	}
	chosen := boxes[0].page
	return slices.DeleteFunc(boxes, func(at boxIndex) bool { return at.page != chosen })
}

// only keeps the boxes of one class, in the order of the queue.
func only(class page.Label) func(*labelling) []boxIndex {
	return func(l *labelling) []boxIndex {
		return slices.DeleteFunc(l.queue(), func(at boxIndex) bool { return l.answer(at) != class })
	}
}

// mistakes returns the boxes that the model gets wrong, in random order.
func (l *labelling) mistakes() []boxIndex {
	verdicts := make([][]page.Verdict, len(l.pages))
	for k, p := range l.pages {
		verdicts[k] = l.model.Predict(p.measures, nil).Verdicts
	}
	return slices.DeleteFunc(l.shuffled(), func(at boxIndex) bool { return verdicts[at.page][at.box].Label == l.answer(at) })
}

// transcribing types n lines from the line queue, skipping those that are no
// printed line. As in the window, a transcription has the rectangle of the OCR's
// line, so the labels of text that follow from it also fall on noise in that line.
func transcribing(n int) func(*labelling) error {
	return func(l *labelling) error {
		var candidates []lines.Candidate
		index, texts := map[string]int{}, map[string][]string{}
		for k, p := range l.pages {
			printed, err := p.Transcriptions()
			if err != nil {
				return err
			}
			index[p.Name], texts[p.Name] = k, truth.LineTexts(p.page, printed)
			in := lines.Input{Page: p.page, Verdicts: l.model.Predict(p.measures, nil).Verdicts}
			candidates = append(candidates, lines.Candidates(p.Name, in, assets.Lines().Estimate(in))...)
		}
		queue := lines.Choose(candidates, nil, lines.Mixed, min(2*n, len(candidates)), 1)
		queue = slices.DeleteFunc(queue, func(c lines.Choice) bool { return texts[c.Page][c.Line] == "" })
		for _, c := range queue[:min(n, len(queue))] {
			k := index[c.Page]
			l.given[k].Sources = slices.Repeat([]page.Source{page.Derived}, len(l.given[k].Labels))
			typed := []page.Transcription{{Rect: c.Rect, Text: texts[c.Page][c.Line]}}
			for i, label := range truth.DeriveLabels(l.pages[k].page, typed) {
				if label == page.Text {
					l.given[k].Labels[i] = label
				}
			}
		}
		return nil
	}
}
