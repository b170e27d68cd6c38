package proofread

import (
	"cmp"
	"image"
	"slices"

	"catchword/engine/page"
)

// An otherRun is another reading of a page, indexed for finding the same word in it.
type otherRun struct {
	words   map[string]bool // anywhere on the page
	placed  []placedWord    // by their tops; none where the run has no boxes for words
	tallest int
}

type placedWord struct {
	rect       image.Rectangle
	core       string
	confidence float32
}

// sameWord is the overlap from which two runs' boxes are taken for one word.
const sameWord = 0.5

func newOtherRun(other, own *page.Page) otherRun {
	if min(other.Width, other.Height, own.Width, own.Height) > 0 && other.Bounds() != own.Bounds() {
		other = other.Scaled(own.Width, own.Height)
	}
	o := otherRun{words: map[string]bool{}}
	for _, b := range other.Boxes {
		words := cores(b.Text)
		for _, w := range words {
			o.words[w] = true
		}
		if len(words) == 1 && !b.Rect.Empty() && !other.Lines[b.Line].Wordless {
			o.placed = append(o.placed, placedWord{b.Rect, words[0], float32(b.Confidence)})
			o.tallest = max(o.tallest, b.Rect.Dy())
		}
	}
	slices.SortStableFunc(o.placed, func(a, b placedWord) int { return cmp.Compare(a.rect.Min.Y, b.rect.Min.Y) })
	return o
}

// at returns the run's word that best overlaps r.
func (o otherRun) at(r image.Rectangle) (best placedWord, found bool) {
	highest := r.Min.Y - min(o.tallest, r.Dy()) // a box that starts higher overlaps by under a half
	first, _ := slices.BinarySearchFunc(o.placed, highest, func(w placedWord, y int) int { return cmp.Compare(w.rect.Min.Y, y) })
	most := sameWord
	for _, w := range o.placed[first:] {
		if w.rect.Min.Y >= r.Max.Y {
			break
		}
		if overlap := page.Overlap(w.rect, r); overlap >= most {
			best, found, most = w, true, overlap
		}
	}
	return best, found
}

// A vote is what the other runs say of one text for a box. Its figures are NaN where none says anything.
type vote struct {
	OnPage, InPlace float32 // the shares of the runs that have the text on the page, and in the box
	For, Against    float32 // the mean confidences of the runs that have it in the box, and that have another
}

func voteOn(text string, others []otherRun, readings []placedWord) vote {
	var onPage, inPlace, pro, contra mean
	for _, o := range others {
		onPage.add(flag(o.words[text]))
	}
	for _, w := range readings {
		inPlace.add(flag(w.core == text))
		if w.core == text {
			pro.add(w.confidence)
		} else {
			contra.add(w.confidence)
		}
	}
	return vote{onPage.value(), inPlace.value(), pro.value(), contra.value()}
}
