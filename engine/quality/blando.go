package quality

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/engine/survey"
)

// A BlandoReport repeats the evaluation of Blando, Kanai and Nartker (1995),
// sections 3 and 5. A page is good above 90% accuracy, and in each table poor
// is the positive class: FP counts good pages called poor, FN poor called good.
type BlandoReport struct {
	TooLittlePrint int             // pages left out of the tables for that reason
	Rules          learn.Confusion // on the other pages that have an image
	Costs          []BlandoCost
}

// A BlandoCost is the number of good pages called poor, plus Weight times that
// of poor pages called good.
type BlandoCost struct {
	Weight int
	Rules  int
	// Reject is the least cost that any threshold on the share of reject
	// markers reaches, as in the paper; Threshold is that share, from which a
	// page is called poor, and Table the result.
	Reject    int
	Threshold float64
	Table     learn.Confusion
}

const (
	goodAccuracy = 0.9
	// rejectBelow is the confidence under which a character stands for a reject
	// marker, which few engines write today.
	rejectBelow = 0.5
)

var blandoWeights = []int{20, 50, 100}

func cost(c learn.Confusion, weight int) int { return c.FP + weight*c.FN }

type rejectedPage struct {
	share float64
	poor  bool
}

func evaluateBlando(examples []Example) BlandoReport {
	var r BlandoReport
	var pages []rejectedPage
	for i := range examples {
		in, poor := examples[i].whole(), examples[i].Accuracy <= goodAccuracy
		if in.Print == nil {
			continue
		}
		if verdict := in.Print.Blando.Verdict(); verdict == survey.TooLittlePrint {
			r.TooLittlePrint++
		} else {
			r.Rules.Add(verdict == survey.Poor, poor)
			pages = append(pages, rejectedPage{rejectShare(in.Page), poor})
		}
	}
	if len(pages) == 0 {
		return r
	}
	slices.SortFunc(pages, func(a, b rejectedPage) int { return cmp.Compare(a.share, b.share) })
	for _, weight := range blandoWeights {
		c := BlandoCost{Weight: weight, Rules: cost(r.Rules, weight)}
		c.Threshold, c.Table = cheapestThreshold(pages, weight)
		c.Reject = cost(c.Table, weight)
		r.Costs = append(r.Costs, c)
	}
	return r
}

// cheapestThreshold starts by calling every page poor, and lets them through
// one by one from the best.
func cheapestThreshold(sorted []rejectedPage, weight int) (threshold float64, best learn.Confusion) {
	var table learn.Confusion
	for _, p := range sorted {
		table.Add(true, p.poor)
	}
	best = table
	for i, p := range sorted {
		if p.poor {
			table.TP, table.FN = table.TP-1, table.FN+1
		} else {
			table.FP, table.TN = table.FP-1, table.TN+1
		}
		next := 1.0
		if i+1 < len(sorted) {
			next = sorted[i+1].share
		}
		if next > p.share && cost(table, weight) < cost(best, weight) {
			threshold, best = (p.share+next)/2, table
		}
	}
	return threshold, best
}

// rejectShare is the share of the characters that are reject markers, or that
// the engine had little confidence in. A page without text is all rejected.
func rejectShare(p *page.Page) float64 {
	var rejects, chars int
	for _, b := range p.Boxes {
		n, unsure := utf8.RuneCountInString(b.Text), 0
		for _, c := range b.CharConfidence {
			if c < rejectBelow {
				unsure++
			}
		}
		if len(b.CharConfidence) == 0 && b.Confidence < rejectBelow {
			unsure = n
		}
		markers := strings.Count(b.Text, "~") + strings.Count(b.Text, "\uFFFD")
		rejects, chars = rejects+min(max(unsure, markers), n), chars+n
	}
	return orElse(share(float64(rejects), float64(chars)), 1)
}
