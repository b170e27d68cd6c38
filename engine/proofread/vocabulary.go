package proofread

import (
	"math"
	"sync"
	"unicode/utf8"

	"catchword/engine/internal/misread"
	"catchword/engine/lexicon"
)

// A vocabulary holds what follows from a book's counts, and no correction changes.
type vocabulary struct {
	*Counts
	model    *Model
	lexicons *lexicon.Set
	main     *language
	// near maps each common word, and what it becomes without one of its letters,
	// to the commonest words that give it. Words one edit apart share such a key.
	near     map[string][]string
	trigrams map[uint64]int // in how many distinct words each run of three letters is
	letters  func() *letterModel
	profile  profile

	mu       sync.Mutex
	analyses map[analysisKey]*analysis
}

type analysisKey struct {
	source
	core string
}

// The bounds on a vocabulary's memory and on the time to make it.
const (
	mostNearWords    = 10_000
	mostNearForAKey  = 3
	mostProfileWords = 4_000
	mostAnalyses     = 30_000
)

func newVocabulary(model *Model, counts *Counts, lexicons *lexicon.Set) *vocabulary {
	v := &vocabulary{
		Counts: counts, model: model, lexicons: lexicons, main: model.language(counts.source()),
		near: map[string][]string{}, trigrams: map[uint64]int{}, analyses: map[analysisKey]*analysis{},
	}
	common := counts.commonest(mostNearWords)
	v.letters = sync.OnceValue(func() *letterModel { return newLetterModel(common) })
	for _, w := range common {
		for _, key := range nearKeys(w) {
			if len(v.near[key]) < mostNearForAKey {
				v.near[key] = append(v.near[key], w)
			}
		}
	}
	for w := range counts.words {
		eachTrigram(w, func(run uint64) { v.trigrams[run]++ })
	}
	v.profile = v.newProfile(common[:min(len(common), mostProfileWords)])
	return v
}

func nearKeys(w string) []string {
	keys := []string{w}
	for at := range w {
		_, size := utf8.DecodeRuneInString(w[at:])
		keys = append(keys, w[:at]+w[at+size:])
	}
	return keys
}

// languageOf returns the page's language, or the book's where the page's could not be told.
func (v *vocabulary) languageOf(p Input) *language {
	return v.model.language(source{p.languageOr(v.main.code), p.Improved(), p.byBuiltin()})
}

// lettersOf returns the language's model of letters, or else one of the book's own words.
func (v *vocabulary) lettersOf(l *language) *letterModel {
	if l.letters != nil {
		return l.letters
	}
	return v.letters()
}

// analyse returns the word's analysis, and keeps it for the word's other places.
func (v *vocabulary) analyse(l *language, core string) *analysis {
	key := analysisKey{l.source, core}
	v.mu.Lock()
	a := v.analyses[key]
	v.mu.Unlock()
	if a != nil {
		return a
	}
	a = v.search(l, core)
	key.core = a.text
	v.mu.Lock()
	defer v.mu.Unlock()
	if len(v.analyses) >= mostAnalyses {
		clear(v.analyses)
	}
	v.analyses[key] = a
	return a
}

// trigramSupport returns the mean and the least log count of a word's trigrams
// in the book's other words, of which own is not one.
func (v *vocabulary) trigramSupport(core string) (average, least float32) {
	own := min(v.words[core].n, 1)
	var logs mean
	least = math.MaxFloat32
	eachTrigram(core, func(run uint64) {
		support := logOf(float64(max(v.trigrams[run]-own, 0)) + 0.5)
		logs.add(support)
		least = min(least, support)
	})
	return logs.value() - logOf(len(v.words)+1), least
}

// A profile is a book's slips, estimated from each of its distinct words once.
type profile struct {
	slips     misread.Profile
	runs      map[string]int  // how often each run of letters was read
	words     map[string]bool // that were counted
	doubtful  mean            // of the words' shares that go to candidates
	inLexicon mean
}

func (v *vocabulary) newProfile(words []string) profile {
	p := profile{runs: map[string]int{}, words: map[string]bool{}}
	for _, w := range words {
		a := v.analyse(v.main, w)
		p.words[w] = true
		p.doubtful.add(1 - a.share(a.score))
		p.inLexicon.add(a.known)
		misread.CountRuns(p.runs, w, 1)
		for _, c := range a.candidates {
			p.slips.Add(c.edits, a.share(c.score))
		}
	}
	return p
}

// count returns how often the book's words other than a's seem to have a slip.
func (p *profile) count(s misread.Slip, a *analysis) float32 {
	n := p.slips.Count(s)
	if p.words[a.text] {
		for _, c := range a.candidates {
			for _, e := range c.edits {
				if e.Slip == s {
					n -= a.share(c.score)
				}
			}
		}
	}
	return max(n, 0)
}

// runPrior is added to the count of a run of letters, so that a rare one has no high rate of slips.
const runPrior = 5

// rate turns a count of slips into their share of the places where read was read.
func (p *profile) rate(count float32, read string) float32 {
	return count / float32(p.runs[read]+runPrior)
}

// suspicion returns the sum and the greatest of the rates at which the book misreads a word's letters.
func (p *profile) suspicion(core string) (sum, most float32) {
	for _, r := range core {
		rate := p.rate(p.slips.CountRead(string(r)), string(r))
		sum, most = sum+rate, max(most, rate)
	}
	return sum, most
}
