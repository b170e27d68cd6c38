package main

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/stat"

	"catchword/engine/page"
	"catchword/engine/score"
)

// A ranking says how well some figure follows the true accuracy of lines.
type ranking struct {
	spearman       float64 // the mean over folders
	miss, bias     float64 // the mean absolute difference, and the mean difference
	folders, lines int
}

// rank judges a figure as the corpus defines it: on lines of 15 or more
// characters, within each folder that has 60 or more. A line that has no figure
// gets its folder's worst.
func rank(sheets []sheet, figure func(sheet) []float64) ranking {
	const shortest, fewest = 15, 60
	var r ranking
	for _, folder := range byFolder(sheets) {
		var got, want []float64
		for _, s := range folder {
			for i, v := range figure(s) {
				if utf8.RuneCountInString(score.Corpus.Apply(s.Truth[i])) >= shortest {
					if !page.Known(v) {
						v = 0
					}
					got, want = append(got, v), append(want, s.Accuracy[i])
				}
			}
		}
		if len(got) < fewest {
			continue
		}
		r.spearman += stat.Correlation(ranks(got), ranks(want), nil)
		r.folders, r.lines = r.folders+1, r.lines+len(got)
		for i := range got {
			r.miss, r.bias = r.miss+math.Abs(got[i]-want[i]), r.bias+got[i]-want[i]
		}
	}
	r.spearman, r.miss, r.bias = r.spearman/float64(r.folders), r.miss/float64(r.lines), r.bias/float64(r.lines)
	return r
}

func byFolder(sheets []sheet) [][]sheet {
	var folders [][]sheet
	numbers := map[string]int{}
	for _, s := range sheets {
		if _, ok := numbers[s.folder]; !ok {
			numbers[s.folder], folders = len(folders), append(folders, nil)
		}
		folders[numbers[s.folder]] = append(folders[numbers[s.folder]], s)
	}
	return folders
}

// ranks gives equal values the mean of their ranks.
func ranks(values []float64) []float64 {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	ranks := make([]float64, len(values))
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && values[order[to]] == values[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranks[i] = float64(from+to-1) / 2
		}
	}
	return ranks
}
