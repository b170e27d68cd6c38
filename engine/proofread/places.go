package proofread

import (
	"cmp"
	"image"
	"maps"
	"slices"
	"strings"

	"catchword/engine/internal/misread"
)

// A Place is a word with a proposed text. It holds on to nothing of its page.
type Place struct {
	Page   string // the page's name, which is the caller's to fill in
	Box    int
	ID     string
	Rect   image.Rectangle
	Text   string
	PWrong float64
	// Suggestion is the text for the whole box, and Chance the probability that it is right.
	Suggestion string
	Chance     float64

	slips []misread.Slip
}

func (w *wordEvidence) place(c ranked, features []float32) Place {
	b := &w.Boxes[w.box]
	return Place{
		Box: w.box, ID: strings.Clone(b.ID), Rect: b.Rect, Text: strings.Clone(b.Text),
		PWrong: chanceBy(w.language.model.wrong, features), Suggestion: w.suggestion(c).Text, Chance: c.chance, slips: misread.Distinct(c.edits),
	}
}

// Both were set on the corpus's first fold, so that well over 90% of the suggestions are right.
// On an improved page, many a word that looks misread was printed so, such as dargent or nichr.
const (
	sureOfStock    = 0.8
	sureOfImproved = 0.92
)

// Sure returns the chance from which a suggestion on the page is offered for accepting in bulk.
func (p Input) Sure() float64 {
	if p.Improved() {
		return sureOfImproved
	}
	return sureOfStock
}

// Suspects returns the page's words whose best suggestion is one word with a chance of at least least.
func (b *Book) Suspects(p Input, least float64) []Place {
	var places []Place
	e := b.gather(p)
	for box := range p.Boxes {
		w := e.word(box)
		if len(w.choices) == 0 {
			continue
		}
		features := w.features()
		if best := w.rank(features)[0]; best.chance >= least && !hasSpace(best.text) {
			places = append(places, w.place(best, features))
		}
	}
	return places
}

// likelier is the chance from which a word with the same slip is offered: that of being more likely right than wrong.
const likelier = 0.5

// Like returns the page's places that a correction may mend too. Those with the
// same misreading are all returned, and get the curator's own letters. Those that
// seem to have one of its slips are returned if their suggestion is more likely
// right than wrong. The book should have the correction: see [Book.With].
func (b *Book) Like(p Input, c Correction) []Place {
	if !c.Mends() {
		return nil
	}
	read, right := Core(c.Read), Core(c.Right)
	slips := misread.Distinct(misread.Between(read, right))
	var places []Place
	e := b.gather(p)
	for box, own := range e.words {
		if own.core == "" || !slices.ContainsFunc(slips, func(s misread.Slip) bool { return strings.Contains(own.core, s.Read) }) {
			continue
		}
		w := e.word(box)
		if own.core == read {
			places = append(places, w.correctedTo(c.Right))
			continue
		}
		features := w.features()
		choices := w.rank(features)
		shared := func(e misread.Edit) bool { return slices.Contains(slips, e.Slip) }
		if len(choices) > 0 && choices[0].chance >= likelier && slices.ContainsFunc(choices[0].edits, shared) {
			places = append(places, w.place(choices[0], features))
		}
	}
	return places
}

// correctedTo returns the word's place with a curator's text between its own punctuation.
func (w *wordEvidence) correctedTo(text string) Place {
	right := Core(text)
	w.consider(right)
	features := w.features()
	choices := w.rank(features)
	place := w.place(choices[slices.IndexFunc(choices, func(c ranked) bool { return c.text == right })], features)
	own := splitWord(place.Text)
	place.Suggestion = own.lead + splitWord(text).core + own.trail
	return place
}

// A Group is places that share a slip: Read stands where Printed was printed.
// Both are folded, and one may be empty.
type Group struct {
	Read, Printed string
	Places        []Place // equal words together, the commonest first
}

// Groups sorts places into at most n groups, those that mend most first. Each
// group takes all the remaining places with the slip whose chances add up highest,
// so a word with two slips is in one group, and its suggestion mends both.
func Groups(places []Place, n int) []Group {
	var groups []Group
	mends, having := map[misread.Slip]float64{}, map[misread.Slip][]int{}
	for i, p := range places {
		for _, s := range p.slips {
			mends[s] += p.Chance
			having[s] = append(having[s], i)
		}
	}
	taken := make([]bool, len(places))
	for len(groups) < n && len(mends) > 0 {
		best := slices.MinFunc(slices.Collect(maps.Keys(mends)), func(a, b misread.Slip) int {
			return cmp.Or(cmp.Compare(mends[b], mends[a]), misread.Compare(a, b))
		})
		g := Group{Read: best.Read, Printed: best.Printed}
		for _, i := range having[best] {
			if taken[i] {
				continue
			}
			taken[i], g.Places = true, append(g.Places, places[i])
			for _, s := range places[i].slips {
				if _, open := mends[s]; open {
					mends[s] -= places[i].Chance
				}
			}
		}
		delete(mends, best)
		if len(g.Places) > 0 {
			SortByWord(g.Places)
			groups = append(groups, g)
		}
	}
	return groups
}

// SortByWord puts places of equal words together, the commonest first, so that
// an odd one stands out. Places of one word keep their order.
func SortByWord(places []Place) {
	core, count := map[string]string{}, map[string]int{}
	for _, p := range places {
		core[p.Text] = Core(p.Text)
		count[core[p.Text]]++
	}
	slices.SortStableFunc(places, func(p, q Place) int {
		a, b := core[p.Text], core[q.Text]
		return cmp.Or(count[b]-count[a], strings.Compare(a, b))
	})
}
