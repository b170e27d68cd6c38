package proofread

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"catchword/engine/lexicon"
	"catchword/engine/page"
)

// A Input is a page of OCR with what else is known of it.
type Input struct {
	*page.Page
	// Reading is the lexicons' reading of the page. It may be nil.
	Reading *lexicon.Reading
	// Others are other runs' readings of the same scan.
	Others []*page.Page
}

// words returns each box's folded word. That of a line without words is empty.
func (p Input) words() []word {
	words := make([]word, len(p.Boxes))
	for i, b := range p.Boxes {
		if !p.Lines[b.Line].Wordless {
			words[i] = foldWord(b.Text)
		}
	}
	return words
}

func (p Input) language() string {
	if p.Reading == nil {
		return ""
	}
	return p.Reading.Language
}

// Improved reports whether the page was read by improve.
func (p Input) Improved() bool { return p.Producer().Improved }

func (p Input) byBuiltin() bool { return p.Producer().Engine == page.Builtin }

// Counts holds how often a book's OCR has each word. The zero value is empty.
//
// It keeps at most 100,000 distinct words, some 10 MB. When it is full the
// rarest are dropped, and count from 0 if they come again.
type Counts struct {
	words      map[string]wordCount
	languages  map[string]int // words on pages of each
	total      int
	improved   int // words on improved pages
	builtin    int // words that the built-in reader read
	confidence mean
	forms      letterForms
}

// mostWords bounds the distinct words of [Counts]. A well-read book of 1,000 pages has about half as many.
const mostWords = 100_000

type wordCount struct {
	n          int
	confidence mean
}

// A mean averages the values that are known.
type mean struct{ sum, n float32 }

func (m *mean) add(v float32) {
	if page.Known(float64(v)) {
		m.sum, m.n = m.sum+v, m.n+1
	}
}

// value is NaN if nothing was added.
func (m mean) value() float32 {
	if m.n < 1 {
		return unknown
	}
	return m.sum / m.n
}

// without returns the mean of the values other than one of them.
func (m mean) without(v float32) float32 { return mean{m.sum - v, m.n - 1}.value() }

var unknown = float32(page.Unknown())

// Add counts a page's words.
func (c *Counts) Add(p Input) {
	if c.words == nil {
		c.words, c.languages = map[string]wordCount{}, map[string]int{}
	}
	improved, builtin := p.Improved(), p.byBuiltin()
	for i, w := range p.words() {
		if w.core == "" || len(w.core) > longestWord {
			continue
		}
		count, seen := c.words[w.core]
		if !seen && len(c.words) >= mostWords {
			c.dropRarest()
		}
		confidence := float32(p.Boxes[i].Confidence)
		count.n++
		count.confidence.add(confidence)
		c.words[strings.Clone(w.core)] = count // a part of the text would keep the whole file in memory
		c.total++
		c.confidence.add(confidence)
		c.forms.add(p.Boxes[i].Text)
		c.languages[p.language()]++
		if improved {
			c.improved++
		}
		if builtin {
			c.builtin++
		}
	}
}

// dropRarest drops the words seen once, then twice and so on, until a quarter of the room is free.
func (c *Counts) dropRarest() {
	for rare := 1; len(c.words) > mostWords*3/4; rare++ {
		maps.DeleteFunc(c.words, func(_ string, count wordCount) bool { return count.n <= rare })
	}
}

// language returns the language of most of the words that have one.
func (c *Counts) language() (commonest string) {
	for _, code := range slices.Sorted(maps.Keys(c.languages)) {
		if commonest == "" || c.languages[code] > c.languages[commonest] {
			commonest = code
		}
	}
	return commonest
}

// source returns that of most of the words.
func (c *Counts) source() source {
	return source{c.language(), 2*c.improved > c.total, 2*c.builtin > c.total}
}

// commonest returns up to n words, the commonest first. Words of one count are
// in the order of their hashes, so that a part of them is a fair sample.
func (c *Counts) commonest(n int) []string {
	type ranked struct {
		word string
		n    int
		hash uint64
	}
	all := make([]ranked, 0, len(c.words))
	for w, count := range c.words {
		all = append(all, ranked{w, count.n, uint64(slotOf(0, hashText(0, w)))})
	}
	slices.SortFunc(all, func(a, b ranked) int {
		return cmp.Or(b.n-a.n, cmp.Compare(a.hash, b.hash), strings.Compare(a.word, b.word))
	})
	words := make([]string, min(n, len(all)))
	for i := range words {
		words[i] = all[i].word
	}
	return words
}
