package main

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/tools/internal/harness"
)

// A tally counts the pages that a measure finds better and worse for cleaning.
type tally struct{ better, worse int }

func (t *tally) add(gain float64) {
	switch {
	case gain > 0:
		t.better++
	case gain < 0:
		t.worse++
	}
}

// A cleaning holds the figures of Table 3 of Gupta et al., and the same in character error.
type cleaning struct {
	changed                 int // pages that lose a box
	characters, jaroWinkler tally
}

func (c cleaning) share(pages int) float64 { return float64(pages) / float64(c.changed) }

func cleanCorpus(pages []labelledPage, verdicts [][]page.Verdict) (c cleaning, err error) {
	for i, p := range pages {
		drop := noise.Removable(verdicts[i])
		if !slices.Contains(drop, true) {
			continue
		}
		lines, err := p.Transcriptions()
		if err != nil {
			return c, err
		}
		c.changed++
		before, _ := truth.Errors(p.page, lines, nil)
		after, _ := truth.Errors(p.page, lines, drop)
		c.characters.add(float64(before - after))
		text := inReadingOrder(p.page, lines)
		c.jaroWinkler.add(compare(text, p.page, drop).JaroWinkler - compare(text, p.page, nil).JaroWinkler)
	}
	return c, nil
}

// wordsLost counts the true words that cleaning removes: those that are among the words of the transcribed line on which they lie.
func (r *report) wordsLost(context.Context) (*harness.Table, error) {
	t := harness.NewTable("True words that cleaning removes, cross-validated", "kind", "true words", "removed", "from the OCR alone")
	type count struct{ words, removed, removedByOCR float64 }
	counts := map[string]*count{}
	var kinds []string
	for i, p := range r.all {
		lines, err := p.Transcriptions()
		if err != nil {
			return nil, err
		}
		kind := p.Kind()
		if p.Film {
			kind += ", film"
		}
		if counts[kind] == nil {
			counts[kind], kinds = new(count), append(kinds, kind)
		}
		c, model := counts[kind], r.fullOfAll[i]
		drop := noise.Removable(model.Predict(p.measures, nil).Verdicts)
		dropByOCR := noise.Removable(model.Predict(noise.Measure(p.page, nil), nil).Verdicts)
		for box, line := range truth.LinesUnder(p.page, lines) {
			if line < 0 || !isAmong(p.page.Boxes[box].Text, lines[line].Text) {
				continue
			}
			c.words++
			if drop[box] {
				c.removed++
			}
			if dropByOCR[box] {
				c.removedByOCR++
			}
		}
	}
	for _, kind := range kinds {
		c := counts[kind]
		t.Row(kind, int(c.words), percent2(c.removed/c.words), percent2(c.removedByOCR/c.words))
	}
	return t, nil
}

// isAmong compares folded words, without the punctuation at their ends.
func isAmong(word, line string) bool {
	bare := func(s string) string {
		return strings.TrimFunc(score.Corpus.Apply(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	}
	word = bare(word)
	return word != "" && slices.ContainsFunc(strings.Fields(line), func(other string) bool { return bare(other) == word })
}

// compare scores a page, less some boxes, against its true text.
func compare(text string, p *page.Page, drop []bool) score.Result {
	spaced := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	return score.Compare(spaced(text), spaced(format.Edit{Drop: drop}.Apply(p).Text()), score.Corpus)
}

// inReadingOrder joins the transcribed lines in the order in which the OCR read
// them. One that it missed follows the one before it in the file.
func inReadingOrder(p *page.Page, lines []page.Transcription) string {
	under := truth.LinesUnder(p, lines)
	firstBox, order := make([]int, len(lines)), make([]int, len(lines))
	for i := range lines {
		order[i] = i
		firstBox[i] = slices.Index(under, i)
		if firstBox[i] < 0 && i > 0 {
			firstBox[i] = firstBox[i-1]
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(firstBox[a], firstBox[b]) })
	var text strings.Builder
	for _, i := range order {
		text.WriteString(lines[i].Text + " ")
	}
	return text.String()
}
