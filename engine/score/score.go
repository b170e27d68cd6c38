// Package score measures how far an OCR text is from the truth.
//
// Both texts are first folded, which settles what counts as the same
// character, and then cut into grapheme clusters, so that a letter with a
// combining mark is one character and at most one error. Everything else works
// on sequences of small numbers, one for each distinct character or word.
package score

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Result is the comparison of one text with its truth, or the sum of many.
type Result struct {
	Chars, Errors     int // characters of the truth, and the edits that make the OCR equal to it
	Words, WordErrors int // the same over words, which white space separates
	// JaroWinkler is the texts' similarity from 0 to 1. In a sum it is the mean
	// weighted by Chars.
	JaroWinkler float64
	Confusions  []Confusion // commonest first
}

// A Confusion is something in the truth that the OCR read as something else.
// Truth is empty for an insertion and OCR for a deletion.
type Confusion struct {
	Truth, OCR string
	Count      int
}

// CER is the character error rate, which can exceed 1. It is NaN if the truth
// is empty and the OCR is not.
func (r Result) CER() float64 { return rate(r.Errors, r.Chars) }

// WER is the word error rate, in the manner of CER.
func (r Result) WER() float64 { return rate(r.WordErrors, r.Words) }

// Accuracy is 1 minus the character error rate, but not below 0.
func (r Result) Accuracy() float64 { return Accuracy(r.Errors, r.Chars) }

// Accuracy is max(0, 1 - errors/chars). With no characters it is 1 or 0.
func Accuracy(errors, chars int) float64 {
	return max(0, 1-float64(errors)/float64(max(chars, 1)))
}

func rate(errors, total int) float64 {
	if total == 0 && errors > 0 {
		return math.NaN()
	}
	return float64(errors) / float64(max(total, 1))
}

// Compare scores ocr against truth. Spaces and line breaks are characters.
func Compare(truth, ocr string, f Folding) Result {
	truth, ocr = f.Apply(truth), f.Apply(ocr)
	var chars, words alphabet
	t, o := chars.characters(truth), chars.characters(ocr)
	r := Result{Chars: len(t), JaroWinkler: jaroWinkler(t, o, chars.size())}
	r.Errors, r.Confusions = confusions(align(t, o, chars.size()), t, o, &chars)

	t, o = words.words(truth), words.words(ocr)
	r.Words, r.WordErrors = len(t), distance(t, o, words.size())
	return r
}

// Sum pools results, so that its rates weigh each text by its length.
func Sum(results ...Result) Result {
	var sum Result
	var similarity, weight float64
	counts := map[Confusion]int{}
	for _, r := range results {
		sum.Chars += r.Chars
		sum.Errors += r.Errors
		sum.Words += r.Words
		sum.WordErrors += r.WordErrors
		similarity += r.JaroWinkler * float64(r.Chars)
		weight += float64(r.Chars)
		for _, c := range r.Confusions {
			counts[Confusion{Truth: c.Truth, OCR: c.OCR}] += c.Count
		}
	}
	if weight > 0 {
		sum.JaroWinkler = similarity / weight
	} else if sum.Errors == 0 {
		sum.JaroWinkler = 1
	}
	sum.Confusions = commonestFirst(counts)
	return sum
}

// confusions counts the errors of an alignment. Two neighbouring edits of which
// one splits or joins characters, as in m read as rn, are one confusion.
func confusions(ops []Op, truth, ocr []int32, chars *alphabet) (errors int, list []Confusion) {
	counts := map[Confusion]int{}
	for k := 0; k < len(ops); {
		run := 0
		for k+run < len(ops) && ops[k+run] != Keep {
			run++
		}
		if run == 0 {
			truth, ocr, k = truth[1:], ocr[1:], k+1
			continue
		}
		errors += run
		step := 1
		if run == 2 && ops[k] != ops[k+1] {
			step = 2
		}
		for end := k + run; k < end; k += step {
			var c Confusion
			for _, op := range ops[k : k+step] {
				if op != Insert {
					c.Truth, truth = c.Truth+chars.names[truth[0]], truth[1:]
				}
				if op != Delete {
					c.OCR, ocr = c.OCR+chars.names[ocr[0]], ocr[1:]
				}
			}
			counts[c]++
		}
	}
	return errors, commonestFirst(counts)
}

func commonestFirst(counts map[Confusion]int) []Confusion {
	var list []Confusion
	for c, n := range counts {
		c.Count = n
		list = append(list, c)
	}
	slices.SortFunc(list, func(a, b Confusion) int {
		return cmp.Or(b.Count-a.Count, strings.Compare(a.Truth, b.Truth), strings.Compare(a.OCR, b.OCR))
	})
	return list
}
