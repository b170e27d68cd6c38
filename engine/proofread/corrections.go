package proofread

import (
	"slices"

	"catchword/engine/internal/misread"
)

// A Correction is a curator's text for one word. If the two are the same word, it
// confirms the reading. Right is empty for a word that is wrong in an unknown way.
type Correction struct {
	Read, Right string
}

// Mends reports whether the correction changes a word's letters, so that other places may be like it.
func (c Correction) Mends() bool {
	read, right := Core(c.Read), Core(c.Right)
	return read != "" && right != "" && read != right && max(len(read), len(right)) <= longestWord
}

// corrections holds a curator's corrections in one book, by folded word.
type corrections struct {
	rights    map[string][]string // what each reading was corrected to, or confirmed as
	printed   map[string]int      // how often each word was the right one
	slips     misread.Profile
	commonest []misread.Slip
	forms     letterForms
}

// mostOwnSlips bounds the curator's slips that are tried on each word.
const mostOwnSlips = 40

func newCorrections(all []Correction) *corrections {
	c := &corrections{rights: map[string][]string{}, printed: map[string]int{}}
	for _, one := range all {
		read, right := Core(one.Read), Core(one.Right)
		if read == "" || max(len(read), len(right)) > longestWord {
			continue
		}
		c.rights[read] = append(c.rights[read], right)
		if right == "" {
			continue
		}
		c.printed[right]++
		c.forms.add(one.Right)
		c.slips.Add(misread.Between(read, right), 1)
	}
	c.commonest = c.slips.Commonest(mostOwnSlips)
	return c
}

// count is n, or unknown if the curator has corrected nothing.
func (c *corrections) count(n int) float32 {
	if len(c.rights) == 0 {
		return unknown
	}
	return float32(n)
}

// times returns how often read was corrected to, or confirmed as, right.
func (c *corrections) times(read, right string) (n int) {
	for _, r := range c.rights[read] {
		if r == right {
			n++
		}
	}
	return n
}

// candidates returns what the word was corrected to elsewhere, and the listed
// words that the curator's commonest slips make of it.
func (c *corrections) candidates(core string, listed func(string) bool) []string {
	texts := slices.Clone(c.rights[core])
	for _, s := range c.commonest {
		if s.Read == "" && c.slips.Count(s) == 1 {
			continue // it fits everywhere, and one case says little
		}
		for _, text := range s.Undone(core) {
			if c.printed[text] > 0 || listed(text) {
				texts = append(texts, text)
			}
		}
	}
	return texts
}

// suspicion returns the greatest rate at which the curator has corrected one of a word's letters.
func (c *corrections) suspicion(core string, p *profile) float32 {
	most := c.count(0)
	for _, r := range core {
		most = max(most, p.rate(c.slips.CountRead(string(r)), string(r)))
	}
	return most
}
