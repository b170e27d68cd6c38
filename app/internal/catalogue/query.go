package catalogue

import (
	"slices"
	"strings"
	"sync"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/engine/page"
	"catchword/engine/quality"
)

// An Order is a way to sort pages. Ties keep page order.
type Order int

// The orders. Pages without the figure, such as blank ones, come last.
const (
	WorstFirst Order = iota
	BestFirst
	ByName
	NoisiestFirst
	MostMissedFirst
	MostGainFirst
	UnsurestFirst // by their structure
)

// A Query chooses and sorts pages. The zero value is all of them, worst first.
type Query struct {
	Sort   Order
	Search string // part of a page's name, or words that are all on it or in its note

	AnyProblem bool
	Problem    *quality.ProblemKind
	Advice     *quality.Advice
	Book       *string
	Band       *Band
	MinGain    *float64
	Unreviewed bool // the curator has labelled, transcribed and corrected nothing on it
	Failed     bool
	Status     *assess.PageStatus
	Noted      bool    // it has a note
	Assignee   *string // "" for nobody
}

// A Band is a range of accuracy, with its lower end but not its upper, unless that is 1.
type Band struct{ From, To float64 }

func (b Band) holds(accuracy float64) bool {
	return accuracy >= b.From && (accuracy < b.To || b.To >= 1)
}

func (q *Query) admits(s *Summary) bool {
	switch {
	case q.AnyProblem && len(s.Problems) == 0 && s.Err == "",
		q.Problem != nil && !slices.Contains(s.Problems, *q.Problem),
		q.Advice != nil && (!page.Known(s.Accuracy) || s.Advice != *q.Advice),
		q.Book != nil && s.Book() != *q.Book,
		q.Band != nil && !q.Band.holds(s.Accuracy),
		q.MinGain != nil && !(s.Gain >= *q.MinGain),
		q.Unreviewed && s.Labelled+s.Transcribed+s.Corrected > 0,
		q.Status != nil && s.Status != *q.Status,
		q.Assignee != nil && s.Assignee != *q.Assignee,
		q.Noted && s.Note == "",
		q.Failed && s.Err == "":
		return false
	}
	return true
}

// key is what an order sorts by, from low to high. Failed pages follow those
// with a figure, then those not yet assessed, and blank ones end the list.
func (o Order) key(s *Summary) float64 {
	figure := [...]float64{s.Accuracy, -s.Accuracy, 0, -s.NoiseShare, -s.MissedText, -s.Gain, -s.Unsure}[o]
	switch {
	case page.Known(figure):
		return figure
	case s.Err != "":
		return 2
	case s.Blank:
		return 4
	default:
		return 3
	}
}

// Pages returns the summaries of the pages surveyed so far that a query admits.
func (k *Catalogue) Pages(q Query) []*Summary { return k.PagesIn(nil, q) }

// PagesIn is [Catalogue.Pages] within a scope.
func (k *Catalogue) PagesIn(scope *input.Filter, q Query) []*Summary {
	name, words := strings.ToLower(strings.TrimSpace(q.Search)), assess.SearchWords(q.Search)
	room := sortingRooms.Get().(*sortingRoom)
	defer room.release()
	k.mu.RLock()
	all := room.fill(k.pages)
	k.mu.RUnlock()
	// Each summary is visited once, since a million of them do not fit in the processor's cache.
	chosen, inOrder, last := room.chosen[:0], true, uint64(0)
	for i, s := range all {
		if s == nil || !q.admits(s) || !scope.Admits(s.Name) {
			continue
		}
		if name == "" || strings.Contains(strings.ToLower(s.Name), name) || s.has(words) {
			chosen = append(chosen, ranked{sortable(q.Sort.key(s)), int32(i)})
			inOrder, last = inOrder && s.position() >= last, s.position()
		}
	}
	if !inOrder { // the later pages of a file are listed when it is read
		chosen = inPageOrder(chosen, room.spare, all)
	}
	pages := make([]*Summary, len(chosen))
	for i, r := range sortRanked(chosen, room.spare) {
		pages[i] = all[r.index]
	}
	return pages
}

// A sortingRoom holds the lists that a query needs while it runs. For a million pages they
// take 40 MB, and making them anew would cost a collection of the whole heap every few queries.
type sortingRoom struct {
	all           []*Summary
	chosen, spare []ranked
}

var sortingRooms = sync.Pool{New: func() any { return new(sortingRoom) }}

// fill returns a copy of the pages, and makes room to rank them all.
func (r *sortingRoom) fill(pages []*Summary) []*Summary {
	r.all = append(r.all[:0], pages...)
	if len(r.chosen) < len(pages) {
		r.chosen, r.spare = make([]ranked, cap(r.all)), make([]ranked, cap(r.all))
	}
	return r.all
}

func (r *sortingRoom) release() {
	clear(r.all)
	sortingRooms.Put(r)
}

func (s *Summary) position() uint64 { return uint64(s.file)<<32 | uint64(s.index) }

func inPageOrder(chosen, spare []ranked, all []*Summary) []ranked {
	order, sorted := make([]ranked, len(chosen)), make([]ranked, len(chosen))
	for i, r := range chosen {
		order[i] = ranked{all[r.index].position(), int32(i)}
	}
	for i, r := range sortRanked(order, spare) {
		sorted[i] = chosen[r.index]
	}
	return sorted
}

func (s *Summary) has(words []string) bool {
	note := ""
	if s.Note != "" {
		note = strings.Join(assess.SearchWords(s.Note), " ")
	}
	for _, w := range words {
		if !strings.Contains(s.clues.detail().Words, w) && !strings.Contains(note, w) {
			return false
		}
	}
	return len(words) > 0
}
