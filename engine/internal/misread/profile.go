package misread

import (
	"cmp"
	"maps"
	"slices"
)

// A Profile counts a book's slips. Without transcriptions it does so as a profiler for historical OCR does:
// each doubtful word gives every slip of each of its candidates that candidate's chance. The zero value is empty.
type Profile struct {
	slips  map[Slip]float32
	byRead map[string]float32
}

// Add counts the edits that lead to one candidate, which has some chance of being the printed word.
func (p *Profile) Add(edits []Edit, chance float32) {
	if p.slips == nil {
		p.slips, p.byRead = map[Slip]float32{}, map[string]float32{}
	}
	for _, e := range edits {
		p.slips[e.Slip] += chance
		p.byRead[e.Read] += chance
	}
}

// Count is the number of words that a slip explains.
func (p *Profile) Count(s Slip) float32 { return p.slips[s] }

// CountRead is the sum of the counts of all slips in which some letters were read.
func (p *Profile) CountRead(letters string) float32 { return p.byRead[letters] }

// Commonest returns the slips with the n highest counts, the highest first.
func (p *Profile) Commonest(n int) []Slip {
	all := slices.SortedFunc(maps.Keys(p.slips), func(a, b Slip) int { return cmp.Or(cmp.Compare(p.slips[b], p.slips[a]), Compare(a, b)) })
	return all[:min(len(all), n)]
}
