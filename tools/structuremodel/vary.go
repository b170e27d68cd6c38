package main

import (
	"image"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"catchword/engine/page"
	"catchword/engine/structure"
)

// examples yields the pages that are not held out. Each comes again as another OCR might have read it, and
// some as plain text. The pages of a long book count for less.
func examples(pages []*known) iter.Seq[structure.Example] {
	const usualBook, plainShare = 8, 0.15
	length := map[[2]string]float64{}
	for _, k := range pages {
		length[[2]string{k.set, k.book}]++
	}
	random := rand.New(rand.NewPCG(1, 1))
	return func(yield func(structure.Example) bool) {
		for _, k := range pages {
			if k.heldOut {
				continue
			}
			weight, readings := min(math.Sqrt(usualBook/length[[2]string{k.set, k.book}]), 1), []*known{k, k.misread(random)}
			if k.set == typesetSet {
				weight, readings = 0.4, readings[random.IntN(2):][:1]
			}
			for _, r := range readings {
				if !yield(structure.Example{Input: r.Input, Roles: r.rolesOf, Weight: weight}) {
					return
				}
			}
			if k.set != tesseract && random.Float64() < plainShare && !yield(k.asText(weight)) {
				return
			}
		}
	}
}

// misread returns the page with wrong letters, looser boxes, some of its short lines lost, and perhaps out of its book.
func (k known) misread(random *rand.Rand) *known {
	const lostShare, shortLine = 0.12, 15
	from, wrong, verdicts := k.Page, 0.1*random.Float64(), k.Verdicts
	k.Verdicts = nil
	k.Page = from.Rebuild(func(to *page.Page, i int) {
		l := from.Lines[i]
		if len(l.Text) < shortLine && random.Float64() < lostShare {
			return
		}
		words := slices.Clone(from.Words(i))
		for w := range words {
			r := words[w].Rect
			shift := func() int { return int(random.NormFloat64() * 0.06 * float64(min(r.Dy(), r.Dx()))) }
			words[w].Rect = image.Rect(r.Min.X+shift(), r.Min.Y+shift(), r.Max.X+shift(), r.Max.Y+shift())
			words[w].Text = strings.Map(func(c rune) rune {
				if c != ' ' && random.Float64() < wrong {
					return rune("eilnrtI1.,"[random.IntN(10)])
				}
				return c
			}, words[w].Text)
		}
		to.AddReworded(l, words)
		if verdicts != nil {
			k.Verdicts = append(k.Verdicts, verdicts[l.First:l.End]...)
		}
	})
	if random.IntN(2) == 0 {
		k.Book = structure.Neighbours{}
	}
	return &k
}

func (k *known) asText(weight float64) structure.Example {
	roles := func(run structure.Run) []page.Role {
		return k.rolesOf(structure.Run{Rect: k.Page.Lines[run.Line].Rect})
	}
	return structure.Example{Input: structure.Input{Page: k.Page.TextOnly(), Book: k.Book}, Roles: roles, Weight: weight}
}
