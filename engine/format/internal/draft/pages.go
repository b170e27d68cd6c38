package draft

import (
	"catchword/engine/format/internal/markup"
)

// EachPage has read fill a draft for each element of that name, also where
// several files were joined end to end.
func EachPage(t *markup.Tree, name string, read func(markup.Element, *Draft)) ([]*Draft, error) {
	var pages []*Draft
	for e := range t.Document().All(name) {
		if len(pages) == MaxPages {
			return nil, ErrPages
		}
		d := New(SpanOf(e))
		read(e, d)
		if err := d.Done(); err != nil {
			return nil, err
		}
		pages = append(pages, d)
	}
	if len(pages) == 0 {
		return nil, ErrNoPage
	}
	NumberFrames(pages)
	return pages, nil
}

// NumberFrames settles the place of each page in its image. ppageno counts
// through the book, so it gives a frame only where pages share an image, and
// some producers start it at 1.
func NumberFrames(pages []*Draft) {
	for first := 0; first < len(pages); {
		end, rising := first+1, pages[first].Frame >= 0
		for ; end < len(pages) && pages[end].Image == pages[first].Image; end++ {
			rising = rising && pages[end].Frame > pages[end-1].Frame
		}
		base := pages[first].Frame
		for i, p := range pages[first:end] {
			p.Frame -= base
			if !rising {
				p.Frame = i
			}
		}
		first = end
	}
}

// A Tally finds the value that most of a page declares.
type Tally struct {
	Leader string
	counts map[string]int
}

// Add counts a value with a weight.
func (t *Tally) Add(declared string, weight int) {
	if declared == "" || declared == "unknown" || weight == 0 {
		return
	}
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	t.counts[declared] += weight
	if t.counts[declared] > t.counts[t.Leader] {
		t.Leader = declared
	}
}
