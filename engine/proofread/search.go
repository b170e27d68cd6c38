package proofread

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/internal/misread"
)

// An entry is what the lists say of a word, wherever it stands.
type entry struct {
	text      string
	known     float32 // 1 if the lexicon has it, else 0; NaN without a lexicon
	inPrints  int     // its count in the model's transcriptions
	otherCase int     // the same with the other case of its first letter
	inBook    int     // its count in the book, but for the place in question
	spelling  float32 // its log probability letter by letter
	oddest    float32 // that of its least likely letter
	prior     float32 // log P(word)
}

// A candidate is what may have been printed where a word was read.
type candidate struct {
	entry
	edits []misread.Edit
	cost  float32 // log P(read | candidate)
	score float32 // prior + cost
	risk  float32 // expectedSlips, had the candidate itself been read
}

// An analysis is a word as it was read, with its best candidates.
type analysis struct {
	entry
	score      float32     // of the word as its own candidate
	risks      []float32   // by letter
	candidates []candidate // best first
	logTotal   float32     // log Σ exp(score), over the word and its candidates
	neighbour  int         // the book's count of its commonest word one edit away
}

// share returns the part of the word's probability that a score has.
func (a *analysis) share(score float32) float32 {
	return float32(math.Exp(float64(score - a.logTotal)))
}

// The weights of P(word). They only choose the candidates and give the forests a
// first opinion, and were set by eye on the corpus's first fold.
const (
	printsWeight    = 0.5
	otherCaseWeight = 0.05
	bookWeight      = 0.25
	bookPrior       = 1000 // words added to a book's length, so that a single page counts for little
	// A word that no list has may be a misreading that the book repeats.
	unlistedInBook = 0.05
	// The factors on a word's probability letter by letter.
	knownSpelling, unknownSpelling = 3, 0.05
)

// lookUp returns a word's entry. Of the book's count, own are the place in question.
func (v *vocabulary) lookUp(l *language, text string, own int) entry {
	if first, second, two := strings.Cut(text, " "); two {
		return joinEntries(text, v.lookUp(l, splitWord(first).core, 0), v.lookUp(l, splitWord(second).core, 0))
	}
	e := entry{text: text, known: v.known(l, text), inPrints: l.words[text], inBook: max(v.words[text].n-own, 0)}
	if text != "" {
		e.otherCase = l.words[otherCase(text)]
	}
	e.spelling, e.oddest = v.lettersOf(l).score(text)
	bySpelling, byBook := math.Exp(float64(e.spelling)), bookWeight*float64(e.inBook)/float64(v.total+bookPrior)
	switch {
	case e.known == 1:
		bySpelling *= knownSpelling
	case e.known == 0 && e.inPrints == 0:
		bySpelling *= unknownSpelling
		byBook *= unlistedInBook
	}
	byPrints := (printsWeight*float64(e.inPrints) + otherCaseWeight*float64(e.otherCase)) / float64(l.total+1)
	e.prior = logOf(byPrints + byBook + bySpelling)
	return e
}

// joinEntries returns the entry of two words that were read as one.
func joinEntries(text string, a, b entry) entry {
	return entry{
		text: text, known: min(a.known, b.known), inPrints: min(a.inPrints, b.inPrints), otherCase: min(a.otherCase, b.otherCase),
		inBook: min(a.inBook, b.inBook), spelling: a.spelling + b.spelling, oddest: min(a.oddest, b.oddest), prior: a.prior + b.prior,
	}
}

// known is [entry.known]. The lexicon passes over punctuation and digits inside a word, which here count against it.
func (v *vocabulary) known(l *language, text string) float32 {
	if !v.lexicons.Has(l.code) {
		return unknown
	}
	stray := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) && r != '\'' && r != '-' }
	return flag(!strings.ContainsFunc(text, stray) && v.lexicons.Known(l.code, text))
}

// listed reports whether any list has the word.
func (v *vocabulary) listed(l *language, text string) bool {
	return l.words[text] > 0 || v.words[text].n > 1 || v.known(l, text) == 1
}

func (v *vocabulary) newCandidate(l *language, read, text string) candidate {
	c := candidate{entry: v.lookUp(l, text, 0), edits: misread.Between(read, text)}
	for _, e := range c.edits {
		c.cost += l.channel.cost(e.Slip)
	}
	c.score = c.prior + c.cost
	return c
}

const (
	mostCandidates = 5
	// leastShare is the share of a word's probability below which a candidate is
	// dropped. The forest still finds right ones at a thousandth.
	leastShare = 3e-4
)

// search finds a word's best candidates: by likely spelling, by single slips that
// give a listed word, among the book's own words, and by putting in a space.
func (v *vocabulary) search(l *language, core string) *analysis {
	core = strings.Clone(core)
	a := &analysis{entry: v.lookUp(l, core, 1), risks: l.misreading.ofLetters(l.code, core)}
	a.score, a.logTotal = a.prior, a.prior
	if core == "" || len(core) > longestWord {
		return a
	}
	texts := slices.Concat(likelySpellings(core, l.channel, v.lettersOf(l)), v.singleRepairs(l, core), v.splits(l, core))
	for _, key := range nearKeys(core) {
		for _, w := range v.near[key] {
			if w != core {
				texts, a.neighbour = append(texts, w), max(a.neighbour, v.words[w].n)
			}
		}
	}
	slices.Sort(texts)
	var found []candidate
	for _, text := range slices.Compact(texts) {
		if text != core && text != "" && splitWord(text).core == text {
			c := v.newCandidate(l, core, text)
			found, a.logTotal = append(found, c), logSum(a.logTotal, c.score)
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for _, c := range found[:min(len(found), mostCandidates)] {
		if a.share(c.score) >= leastShare {
			c.risk = expectedSlips(l.misreading.ofLetters(l.code, c.text))
			a.candidates = append(a.candidates, c)
		}
	}
	return a
}

// logSum returns log(exp(a) + exp(b)).
func logSum(a, b float32) float32 {
	return max(a, b) + float32(math.Log1p(math.Exp(-math.Abs(float64(a-b)))))
}

// singleRepairs returns the listed words that one substitution or deletion makes of core.
func (v *vocabulary) singleRepairs(l *language, core string) (texts []string) {
	starts := misread.RuneStarts(core)
	for i, from := range starts {
		for _, to := range starts[i+1 : min(i+misread.Longest+1, len(starts))] {
			for _, r := range l.channel.byRead[core[from:to]] {
				if text := core[:from] + r.printed + core[to:]; v.listed(l, text) {
					texts = append(texts, text)
				}
			}
		}
	}
	return texts
}

// splits returns core with a space put in: after punctuation, or between two listed words.
func (v *vocabulary) splits(l *language, core string) (texts []string) {
	for at, r := range core {
		if at == 0 || !isLetterOrDigit(r) {
			continue
		}
		if !inWord(lastRune(core[:at])) || v.listed(l, core[:at]) && v.listed(l, core[at:]) {
			texts = append(texts, core[:at]+" "+core[at:])
		}
	}
	return texts
}

// A beginning is the start of a candidate, in the search of [likelySpellings].
type beginning struct {
	text  string
	run   uint64 // its last letters
	score float32
}

// The beam keeps so many beginnings at each letter, none further than beamDepth below the best.
const (
	beamWidth = 8
	beamDepth = 9
)

// A beam holds the best beginnings that cover the same letters of the reading, best first.
type beam []beginning

// floor is the score that a beginning needs to get in.
func (b beam) floor() float32 {
	switch len(b) {
	case 0:
		return -math.MaxFloat32
	case beamWidth:
		return max(b[beamWidth-1].score, b[0].score-beamDepth)
	}
	return b[0].score - beamDepth
}

// offer adds a beginning with a repair after it, if that scores well enough.
func (b *beam) offer(from beginning, r repair, letters *letterModel) {
	run, spelling := letters.extend(from.run, r.printed)
	score := from.score + r.cost + spelling
	if score <= b.floor() {
		return
	}
	at := 0
	for at < len(*b) && (*b)[at].score >= score {
		at++
	}
	*b = slices.Insert((*b)[:min(len(*b), beamWidth-1)], at, beginning{from.text + r.printed, run, score})
}

// likelySpellings returns the spellings with the best log P(letters) + log P(core | spelling),
// by a beam search from left to right. They may differ from core by several slips.
func likelySpellings(core string, c *channel, letters *letterModel) []string {
	starts := misread.RuneStarts(core)
	beams := make([]beam, len(starts))
	beams[0] = beam{{run: wordStart}}
	extend := func(from beam, to *beam, repairs []repair) {
		for _, b := range from {
			for _, r := range repairs {
				if b.score+r.cost <= to.floor() {
					break
				}
				to.offer(b, r, letters)
			}
		}
	}
	for i, to := range starts {
		if i > 0 {
			extend(beams[i-1], &beams[i], []repair{{printed: core[starts[i-1]:to]}})
		}
		for from := max(i-misread.Longest, 0); from < i; from++ {
			extend(beams[from], &beams[i], c.byRead[core[starts[from]:to]])
		}
		extend(slices.Clone(beams[i][:min(len(beams[i]), 2)]), &beams[i], c.byRead[""])
	}
	var texts []string
	for _, b := range beams[len(starts)-1] {
		texts = append(texts, b.text)
	}
	return texts
}

func flag(is bool) float32 {
	if is {
		return 1
	}
	return 0
}
