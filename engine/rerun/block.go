// Package rerun judges OCR from its text alone, and predicts what reading it
// again would gain: Schneider, "Rerunning OCR: A Machine Learning Approach to
// Quality Assessment and Enhancement Prediction".
//
// [Measure] reduces each block to a few figures. From these a [Classifier]
// says whether the block is good enough, and a [Gain] says how much better
// another run would read it. The first is shipped. The second depends on the
// two runs, so it is learned in place from pages that have both and truth.
//
// The two classes are the paper's: insufficient is the positive one.
package rerun

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/lexicon"
	"catchword/engine/page"
)

// A Block is the features of section 2.2 for one block of a page.
type Block struct {
	Language string // a code such as "de", or empty
	// Dictionary is the share of the characters that are in known words.
	// Trigram is the mean of 1 - rank/1000 over the runs of three letters, the
	// commonest in the language having rank 0 and the rare ones counting 0.
	// Both are NaN without a lexicon, or with nothing to judge.
	Dictionary, Trigram float64
	Garbage             float64 // the share of the tokens that break a rule
	Year                int     // 0 if unknown
	Chars               int     // spaces included

	// These are not the paper's. Specks are mostly read as punctuation, which
	// its features hardly see, and a short block is best judged by its page.
	Punctuation                     float64 // the share of the characters that are no letter, digit or space
	PageDictionary, PagePunctuation float64 // the means over the page's blocks, weighted by length
}

const (
	rankedTrigrams = 1000
	// ownLanguage is the length from which a block's language is told from the
	// block. The paper discards blocks whose language it cannot tell; here a
	// short one takes its page's.
	ownLanguage = 300
)

// Measure measures each of a page's blocks. A year of 0 leaves it to the page.
func Measure(p *page.Page, words *lexicon.Set, year int) []Block {
	if year == 0 {
		year = p.Year
	}
	blocks := make([]Block, len(p.Blocks))
	texts := make([]string, len(blocks))
	longest, short := -1, false
	for i := range blocks {
		texts[i] = p.BlockText(i)
		b := &blocks[i]
		b.Year, b.Chars = year, utf8.RuneCountInString(texts[i])
		if b.Chars >= ownLanguage {
			b.Language = words.Detect(texts[i])
		} else {
			short = true
		}
		if b.Language != "" && (longest < 0 || b.Chars > blocks[longest].Chars) {
			longest = i
		}
	}
	ofPage := ""
	if longest >= 0 {
		ofPage = blocks[longest].Language
	} else if short {
		ofPage = words.Detect(p.Text())
	}
	var tokens []string
	for i := range blocks {
		b := &blocks[i]
		if b.Chars < ownLanguage {
			b.Language = ofPage
		}
		tokens = appendTokens(tokens[:0], texts[i])
		b.Garbage, b.Dictionary, b.Trigram = garbageShare(tokens), page.Unknown(), page.Unknown()
		b.Punctuation = punctuationShare(tokens)
		if ranks := words.Trigrams(b.Language); ranks != nil {
			b.Dictionary = dictionaryShare(tokens, func(token string) bool { return words.Known(b.Language, token) })
			b.Trigram = trigramScore(tokens, ranks)
		}
	}
	dictionary := pageMean(blocks, func(b Block) float64 { return b.Dictionary })
	punctuation := pageMean(blocks, func(b Block) float64 { return b.Punctuation })
	for i := range blocks {
		blocks[i].PageDictionary, blocks[i].PagePunctuation = dictionary, punctuation
	}
	return blocks
}

// pageMean weighs by length, and leaves out the blocks where f is unknown.
func pageMean(blocks []Block, f func(Block) float64) float64 {
	var sum, chars float64
	for _, b := range blocks {
		if v := f(b); page.Known(v) {
			sum, chars = sum+v*float64(b.Chars), chars+float64(b.Chars)
		}
	}
	return sum / chars
}

func punctuationShare(tokens []string) float64 {
	marks, all := 0, 0
	for _, token := range tokens {
		for _, r := range token {
			marks, all = marks+count(!unicode.IsLetter(r) && !unicode.IsNumber(r) && !isMark(r)), all+1
		}
	}
	return float64(marks) / float64(max(all, 1))
}

// appendTokens splits at white space, but joins a word that a hyphen breaks
// at the end of a line, as the library's own program does.
func appendTokens(tokens []string, text string) []string {
	broken := ""
	for line := range strings.Lines(text) {
		first := len(tokens)
		for token := range strings.FieldsSeq(line) {
			tokens = append(tokens, token)
		}
		if len(tokens) == first {
			continue
		}
		if broken != "" {
			tokens[first-1] = broken + tokens[first]
			tokens = append(tokens[:first], tokens[first+1:]...)
		}
		last := tokens[len(tokens)-1]
		broken = strings.TrimRight(last, "-=¬⸗‐‑\u00ad")
		if r, _ := utf8.DecodeLastRuneInString(broken); broken == last || !unicode.IsLetter(r) {
			broken = ""
		}
	}
	return tokens
}

// dictionaryShare is equation 8. It departs in leaving out numbers and spaced
// punctuation, which no dictionary has however well they were read.
func dictionaryShare(tokens []string, known func(string) bool) float64 {
	var matched, all float64
	for _, token := range tokens {
		if !strings.ContainsFunc(token, func(r rune) bool { return !unicode.IsDigit(r) && !strings.ContainsRune(".,;:!?/()&«»—-", r) }) {
			continue
		}
		n := float64(utf8.RuneCountInString(token))
		all += n
		if known(token) {
			matched += n
		}
	}
	return matched / all
}

// trigramScore is equation 10. Ranks count from 1.
func trigramScore(tokens []string, ranks map[string]int) float64 {
	var sum, n int
	letters := make([]byte, 0, 64)
	for _, token := range tokens {
		letters = letters[:0]
		var starts [3]int // of the last three letters
		run := 0
		for _, r := range token {
			if isMark(r) {
				continue
			}
			if !unicode.IsLetter(r) {
				run = 0
				continue
			}
			r = unicode.ToLower(r)
			if r == 'ſ' {
				r = 's'
			}
			starts = [3]int{starts[1], starts[2], len(letters)}
			letters = utf8.AppendRune(letters, r)
			run++
			if run >= 3 {
				if rank := ranks[string(letters[starts[0]:])]; rank > 0 && rank <= rankedTrigrams {
					sum += rankedTrigrams - (rank - 1)
				}
				n++
			}
		}
	}
	return float64(sum) / rankedTrigrams / float64(n)
}

func isMark(r rune) bool { return r >= 0x300 && unicode.IsMark(r) }

// features names what the models may be given, so that one which was made for
// other features is caught.
var features = map[string]func(Block) float64{
	"dictionary":       func(b Block) float64 { return b.orNothing(b.Dictionary) },
	"trigram":          func(b Block) float64 { return b.orNothing(b.Trigram) },
	"punctuation":      func(b Block) float64 { return math.Sqrt(b.Punctuation) },
	"page dictionary":  func(b Block) float64 { return b.PageDictionary },
	"page punctuation": func(b Block) float64 { return math.Sqrt(b.PagePunctuation) },
	"garbage":          func(b Block) float64 { return b.Garbage },
	"year": func(b Block) float64 {
		if b.Year == 0 {
			return page.Unknown()
		}
		return float64(b.Year)
	},
	"length": func(b Block) float64 { return math.Log(float64(min(max(b.Chars, 1), 2000))) },
}

// orNothing gives 0 to a block that has a lexicon but nothing to look up in
// it, such as a page number. The library's table does the same.
func (b Block) orNothing(share float64) float64 {
	if !page.Known(share) && page.Known(b.PageDictionary) {
		return 0
	}
	return share
}

var paperFeatures = []string{"dictionary", "trigram", "garbage", "year"}

func (b Block) row(names []string) []float64 {
	row := make([]float64, len(names))
	for i, name := range names {
		row[i] = features[name](b)
	}
	return row
}

func checkFeatures(names []string, inputs int) error {
	for _, name := range names {
		if features[name] == nil {
			return fmt.Errorf("the model needs the unknown block feature %q", name)
		}
	}
	if len(names) != inputs {
		return fmt.Errorf("the model names %d block features but takes %d", len(names), inputs)
	}
	return nil
}
