package rerun

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
)

// A lineReading is how one run reads one transcribed line.
type lineReading struct {
	errors, chars float64
	blocks        []portion // empty if the run has none of the line
}

// A portion is a block's share of a line, which layout analysis may have cut in two.
type portion struct {
	block int
	share float64
}

// readLines compares each transcription with the words that lie on it, so that
// runs with different lines and blocks are held to the same print. It also
// returns, by block, the characters that lie on no transcription.
func readLines(p *page.Page, ts []page.Transcription) (lines []lineReading, beside []float64) {
	blockOf := make([]int, len(p.Lines))
	for b, block := range p.Blocks {
		for l := block.First; l < block.End; l++ {
			blockOf[l] = b
		}
	}
	placed := p.Placed() && slices.ContainsFunc(ts, func(t page.Transcription) bool { return !t.Rect.Empty() })
	under := linesAlike
	if placed {
		under = truth.LinesUnder
	}
	words, beside := make([][]*page.Box, len(ts)), make([]float64, len(p.Blocks))
	for i, line := range under(p, ts) {
		if box := &p.Boxes[i]; line >= 0 {
			words[line] = append(words[line], box)
		} else {
			beside[blockOf[box.Line]] += float64(length(box.Text) + 1)
		}
	}
	lines = make([]lineReading, len(ts))
	for i, t := range ts {
		if placed {
			slices.SortStableFunc(words[i], func(a, b *page.Box) int { return cmp.Compare(a.Rect.Min.X, b.Rect.Min.X) })
		}
		var texts []string
		for _, box := range words[i] {
			texts = append(texts, box.Text)
		}
		read := strings.Join(texts, " ")
		l := &lines[i]
		l.errors, l.chars = float64(score.CodePointDistance(score.Corpus.Apply(t.Text), score.Corpus.Apply(read))), float64(length(t.Text))
		for _, box := range words[i] {
			l.blocks = append(l.blocks, portion{blockOf[box.Line], float64(len(box.Text)+1) / float64(len(read)+1)})
		}
	}
	return lines, beside
}

func length(text string) int { return utf8.RuneCountInString(score.Corpus.Apply(text)) }

// linesAlike stands in for truth.LinesUnder where there are no positions. Each
// transcription takes the free line that is most like it, if one is at all.
func linesAlike(p *page.Page, ts []page.Transcription) []int {
	const reach = 150 // lines, around where it would be in a page that is all transcribed
	under := slices.Repeat([]int{-1}, len(p.Boxes))
	for i, t := range ts {
		best, fewest := -1, length(t.Text)*2/3
		middle := i * len(p.Lines) / len(ts)
		for l := max(middle-reach, 0); l < min(middle+reach, len(p.Lines)); l++ {
			if under[p.Lines[l].First] < 0 {
				if errors := score.CodePointDistance(t.Text, p.Lines[l].Text); errors < fewest || errors == 0 && best < 0 {
					best, fewest = l, errors
				}
			}
		}
		if best >= 0 {
			for b := p.Lines[best].First; b < p.Lines[best].End; b++ {
				under[b] = i
			}
		}
	}
	return under
}

// BlockAccuracy is the quality of section 2.3 for each block of a page that ts
// transcribes in full: 1 minus its errors over its true length, and at least 0.
// Words that lie on no line are errors. It is NaN throughout if ts is empty.
func BlockAccuracy(p *page.Page, ts []page.Transcription) []float64 {
	return blockAccuracy(p, ts, len(ts) > 0)
}

// TranscribedAccuracy is like BlockAccuracy for a page of which only some lines
// are transcribed. It judges those alone, and is NaN for a block that has none.
func TranscribedAccuracy(p *page.Page, ts []page.Transcription) []float64 {
	return blockAccuracy(p, ts, false)
}

func blockAccuracy(p *page.Page, ts []page.Transcription, complete bool) []float64 {
	lines, errors := readLines(p, ts)
	if !complete {
		clear(errors)
	}
	chars := make([]float64, len(p.Blocks))
	for _, l := range lines {
		for _, in := range l.blocks {
			errors[in.block] += in.share * l.errors
			chars[in.block] += in.share * l.chars
		}
	}
	accuracy := make([]float64, len(p.Blocks))
	for b := range accuracy {
		accuracy[b] = max(0, 1-errors[b]/max(chars[b], 1))
		if chars[b] == 0 && !complete {
			accuracy[b] = page.Unknown()
		}
	}
	return accuracy
}

// GainExamples gives an example for each of before's blocks that has a
// transcribed line. Only those lines are compared, so the page need not be
// transcribed in full. blocks is Measure of before, and ts is in its units.
//
// The paper reruns each block's own image. Here after is a reading of the
// whole page, and a line that before missed counts for the block nearest to it.
func GainExamples(before, after *page.Page, blocks []Block, ts []page.Transcription) []GainExample {
	old, _ := readLines(before, ts)
	fresh, _ := readLines(after, rescale(ts, before, after))
	saved, chars := make([]float64, len(blocks)), make([]float64, len(blocks))
	for i, l := range old {
		if len(l.blocks) == 0 && len(blocks) > 0 {
			l.blocks = []portion{{nearestBlock(before, ts[i].Rect), 1}}
		}
		for _, in := range l.blocks {
			saved[in.block] += in.share * (min(l.errors, l.chars) - min(fresh[i].errors, l.chars))
			chars[in.block] += in.share * l.chars
		}
	}
	var examples []GainExample
	for b, n := range chars {
		if n >= 0.5 {
			examples = append(examples, GainExample{blocks[b], saved[b] / n, int(math.Round(n))})
		}
	}
	return examples
}

// rescale serves runs that have no image to bring them to the same units.
func rescale(ts []page.Transcription, from, to *page.Page) []page.Transcription {
	if min(from.Width, from.Height, to.Width, to.Height) <= 0 || from.Width == to.Width && from.Height == to.Height {
		return ts
	}
	scale := func(p image.Point) image.Point { return image.Pt(p.X*to.Width/from.Width, p.Y*to.Height/from.Height) }
	scaled := make([]page.Transcription, len(ts))
	for i, t := range ts {
		scaled[i] = page.Transcription{Rect: image.Rectangle{Min: scale(t.Rect.Min), Max: scale(t.Rect.Max)}, Text: t.Text}
	}
	return scaled
}

func nearestBlock(p *page.Page, r image.Rectangle) int {
	nearest, least := 0, math.Inf(1)
	for i, b := range p.Blocks {
		across, down := max(b.Rect.Min.X-r.Max.X, r.Min.X-b.Rect.Max.X, 0), max(b.Rect.Min.Y-r.Max.Y, r.Min.Y-b.Rect.Max.Y, 0)
		if gap := math.Hypot(float64(across), float64(down)); gap < least {
			nearest, least = i, gap
		}
	}
	return nearest
}
