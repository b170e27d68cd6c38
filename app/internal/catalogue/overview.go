package catalogue

import (
	"cmp"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/models"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
)

// histogramBins divide accuracy into steps of five points.
const histogramBins = 20

// An Overview sums up the pages surveyed so far. Each of its parts matches a
// field of [Query], which lists the pages behind it.
type Overview struct {
	Book                        // the whole collection
	Blank, Failed, NotYet int   // pages without an estimate
	Done, ToCheck         int   // pages with that status
	Histogram             []Bin // from the worst accuracy to the best
	Advice                []Tally[quality.Advice]
	Books                 []Book // worst first
}

// A Bin counts the pages in a band of accuracy.
type Bin struct {
	Band
	Pages int
}

// A Tally counts the pages of one kind. Tallies come commonest first.
type Tally[K cmp.Ordered] struct {
	Kind  K
	Pages int
}

// A Book sums up the pages of one folder.
type Book struct {
	Name     string
	Pages    int
	Accuracy float64 // the mean over pages that have an estimate
	Worst    *Summary
	Problems []Tally[quality.ProblemKind]
}

// Overview sums up the pages in a scope.
func (k *Catalogue) Overview(scope *input.Filter, title string) Overview {
	pages := k.PagesIn(scope, Query{Sort: ByName})
	o := Overview{Book: sumUp(title, pages)}
	for i := range histogramBins {
		o.Histogram = append(o.Histogram, Bin{Band: Band{float64(i) / histogramBins, float64(i+1) / histogramBins}})
	}
	advice, books := map[quality.Advice]int{}, map[string][]*Summary{}
	for _, s := range pages {
		books[s.Book()] = append(books[s.Book()], s)
		switch s.Status {
		case assess.PageDone:
			o.Done++
		case assess.ToCheck:
			o.ToCheck++
		}
		switch bin := slices.IndexFunc(o.Histogram, func(b Bin) bool { return b.holds(s.Accuracy) }); {
		case bin >= 0:
			o.Histogram[bin].Pages++
			advice[s.Advice]++
		case s.Err != "":
			o.Failed++
		case s.Blank:
			o.Blank++
		default:
			o.NotYet++
		}
	}
	o.Advice = tallies(advice)
	for name, pages := range books {
		o.Books = append(o.Books, sumUp(name, pages))
	}
	slices.SortFunc(o.Books, func(a, b Book) int {
		return cmp.Or(cmp.Compare(-b.Accuracy, -a.Accuracy), cmp.Compare(a.Name, b.Name)) // unknown ones last
	})
	return o
}

func sumUp(name string, pages []*Summary) Book {
	b := Book{Name: name, Pages: len(pages)}
	problems := map[quality.ProblemKind]int{}
	var sum, estimated float64
	for _, s := range pages {
		for _, kind := range s.Problems {
			problems[kind]++
		}
		if page.Known(s.Accuracy) {
			sum, estimated = sum+s.Accuracy, estimated+1
			if b.Worst == nil || s.Accuracy < b.Worst.Accuracy {
				b.Worst = s
			}
		}
	}
	b.Accuracy, b.Problems = sum/estimated, tallies(problems)
	return b
}

func tallies[K cmp.Ordered](counts map[K]int) []Tally[K] {
	var ts []Tally[K]
	for kind, n := range counts {
		ts = append(ts, Tally[K]{kind, n})
	}
	slices.SortFunc(ts, func(a, b Tally[K]) int { return cmp.Or(b.Pages-a.Pages, cmp.Compare(a.Kind, b.Kind)) })
	return ts
}

// A Rerun is what reading some pages again is expected to bring.
type Rerun struct {
	Like  string   // the run from which the gain was learned
	Pages []string // those at or above the cut-off, most gain first
	// Gain is the expected rise in accuracy of these pages, and Overall that
	// of the whole collection, both weighted by characters.
	Gain, Overall float64
	Ratios        rerun.Ratios // Schneider's, on the blocks that it was learned from
}

// PlanRerun chooses the pages whose expected gain reaches a cut-off. It
// reports false until Retrain has had two runs and some truth to learn from.
func (k *Catalogue) PlanRerun(m *models.Set, run string, cutoff float64) (Rerun, bool) {
	gain := m.GainFrom(run)
	if gain == nil {
		return Rerun{}, false
	}
	r := Rerun{Like: m.File.GainRun, Ratios: gain.Ratios(cutoff)}
	var gained, chosen, all float64
	for _, s := range k.Pages(Query{Sort: MostGainFirst}) {
		all += float64(s.Chars)
		if s.Gain >= cutoff {
			r.Pages = append(r.Pages, s.Name)
			gained, chosen = gained+s.Gain*float64(s.Chars), chosen+float64(s.Chars)
		}
	}
	r.Gain, r.Overall = gained/max(chosen, 1), gained/max(all, 1)
	return r, true
}
