package proofread

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"catchword/engine/internal/misread"
	"catchword/engine/page"
)

// pageEvidence holds what is measured once for a page, to describe any of its words.
type pageEvidence struct {
	Input
	book       *Book
	language   *language
	words      []word
	shapes     []shape
	others     []otherRun
	confidence series
	risk       series // log odds by [risks.ofWord]
	sorted     []float32
	lexicality float32
}

// A series is a figure for each box, with its means.
type series struct {
	values []float32
	lines  []mean
	page   mean
}

func newSeries(p *page.Page, value func(box int) float32) series {
	s := series{values: make([]float32, len(p.Boxes)), lines: make([]mean, len(p.Lines))}
	for i, b := range p.Boxes {
		s.values[i] = value(i)
		s.lines[b.Line].add(s.values[i])
		s.page.add(s.values[i])
	}
	return s
}

// around returns a box's figure, its two neighbours', and the means of the rest of its line and of the page.
func (s series) around(p *page.Page, box int) []float32 {
	line := p.Boxes[box].Line
	before, after := unknown, unknown
	if box > p.Lines[line].First {
		before = s.values[box-1]
	}
	if box+1 < p.Lines[line].End {
		after = s.values[box+1]
	}
	return []float32{s.values[box], before, after, s.lines[line].without(s.values[box]), s.page.value()}
}

func (b *Book) gather(p Input) *pageEvidence {
	e := &pageEvidence{Input: p, book: b, language: b.languageOf(p), words: p.words(), shapes: measureShapes(p.Page)}
	for _, other := range p.Others {
		e.others = append(e.others, newOtherRun(other, p.Page))
	}
	// Some programs write one confidence for all words, which says nothing.
	varies := slices.ContainsFunc(p.Boxes, func(b page.Box) bool { return b.Confidence != p.Boxes[0].Confidence })
	e.confidence = newSeries(p.Page, func(i int) float32 {
		if !varies && len(p.Boxes) > 1 {
			return unknown
		}
		return float32(p.Boxes[i].Confidence)
	})
	e.sorted = slices.DeleteFunc(slices.Clone(e.confidence.values), func(v float32) bool { return !page.Known(float64(v)) })
	slices.Sort(e.sorted)
	e.risk = newSeries(p.Page, func(i int) float32 {
		return e.language.misreading.ofWord(phraseAt(p.Page, e.words, i, e.language.code))
	})
	e.lexicality = float32(p.Reading.Lexicality(0, len(p.Boxes)))
	return e
}

func phraseAt(p *page.Page, words []word, box int, language string) phrase {
	ph, l := phrase{language: language, word: words[box]}, &p.Lines[p.Boxes[box].Line]
	if box > l.First {
		ph.before = words[box-1].core
	}
	if box+1 < l.End {
		ph.after = words[box+1].core
	}
	return ph
}

// A wordEvidence is one word in its place.
type wordEvidence struct {
	*pageEvidence
	*analysis
	box      int
	readings []placedWord // other runs'
	// head and tail are the other part, if the word may be part of one broken at a line's end.
	head, tail string
	choices    []candidate // the analysis's, with those from other runs and corrections
}

func (e *pageEvidence) word(box int) *wordEvidence {
	core := e.words[box].core
	w := &wordEvidence{pageEvidence: e, analysis: e.book.analyse(e.language, core), box: box}
	w.choices = slices.Clip(w.candidates)
	l := &e.Lines[e.Boxes[box].Line]
	if box == l.First && box > 0 {
		w.head = e.words[box-1].core
	} else if box == l.End-1 && box+1 < len(e.words) {
		w.tail = e.words[box+1].core
	}
	if core == "" || len(core) > longestWord {
		return w
	}
	for _, a := range e.Boxes[box].Alternatives {
		w.consider(Core(a.Text))
	}
	for _, o := range e.others {
		if reading, found := o.at(e.Boxes[box].Rect); found {
			w.readings = append(w.readings, reading)
			w.consider(reading.core)
		}
	}
	for _, text := range e.book.corrections.candidates(core, func(text string) bool { return e.book.listed(e.language, text) }) {
		w.consider(text)
	}
	return w
}

// consider adds a text to the word's choices, unless it is there or cannot be one.
func (w *wordEvidence) consider(text string) {
	if text == "" || text == w.text || len(text) > longestWord || splitWord(text).core != text {
		return
	}
	if !slices.ContainsFunc(w.choices, func(c candidate) bool { return c.text == text }) {
		c := w.book.newCandidate(w.language, w.text, text)
		c.risk = expectedSlips(w.language.misreading.ofLetters(w.language.code, text))
		w.choices = append(w.choices, c)
	}
}

// best returns the choice with the highest score, but for one that is passed over. It is nil if there is none.
func (w *wordEvidence) best(but *candidate) (best *candidate) {
	for i := range w.choices {
		if c := &w.choices[i]; c != but && (best == nil || c.score > best.score) {
			best = c
		}
	}
	return best
}

// features returns the inputs of the forest that says whether the word is wrong.
// A change to them, or to those of [wordEvidence.choiceFeatures], needs `make word-model`.
func (w *wordEvidence) features() []float32 {
	x := make([]float32, 0, wordInputs+choiceInputs+readerInputs)
	x = w.appendConfidence(x)
	x = w.appendForm(x)
	x = w.appendSpelling(x)
	x = w.appendEntry(x, &w.entry)
	x = w.appendLexicon(x)
	x = w.appendBook(x)
	best := w.best(nil)
	return w.appendReader(w.appendChoice(x, best), best)
}

// choiceFeatures returns the inputs of the forest that says whether a choice is
// right: the word's own features, with that choice in place of the best.
func (w *wordEvidence) choiceFeatures(features []float32, c *candidate) []float32 {
	return w.appendReader(w.appendChoice(slices.Clone(features)[:wordInputs], c), c)
}

// The numbers of features of a word itself, and of one of its choices.
const (
	wordInputs   = 72
	choiceInputs = 37
)

func (w *wordEvidence) appendConfidence(x []float32) []float32 {
	own, rank, elsewhere := w.confidence.values[w.box], unknown, unknown
	if page.Known(float64(own)) {
		below, _ := slices.BinarySearch(w.sorted, own)
		rank, elsewhere = float32(below)/float32(len(w.sorted)), w.book.words[w.text].confidence.without(own)
	}
	x = append(x, w.confidence.around(w.Page, w.box)...)
	return append(x, rank, elsewhere, flag(w.language.improved))
}

func (w *wordEvidence) appendForm(x []float32) []float32 {
	l, own, s := &w.Lines[w.Boxes[w.box].Line], w.words[w.box], w.shapes[w.box]
	letters := float32(utf8.RuneCountInString(w.text))
	share := func(is func(rune) bool) float32 { return float32(countRunes(w.text, is)) / max(letters, 1) }
	return append(x,
		letters, share(unicode.IsDigit), share(unicode.IsUpper), flag(unicode.IsUpper(firstRune(w.text))),
		float32(innerCapitals(w.text)), letters*(1-share(inWord)),
		float32(utf8.RuneCountInString(own.lead)), float32(utf8.RuneCountInString(own.trail)), flag(own.hyphenated()),
		float32(w.box-l.First), float32(l.End-1-w.box), flag(w.head != "" && w.words[w.box-1].hyphenated()),
		s.Pitch, s.SpareWidth, s.Height, s.PageHeight, s.GapBefore, s.GapAfter, s.NarrowerGap)
}

func (w *wordEvidence) appendSpelling(x []float32) []float32 {
	x = append(x, w.risk.around(w.Page, w.box)...)
	return append(x, expectedSlips(w.risks), slices.Max(w.risks), w.score-w.logTotal)
}

// appendEntry describes a text that may stand in the word's place: the word itself, or a choice.
func (w *wordEvidence) appendEntry(x []float32, e *entry) []float32 {
	inPrints, otherCase := unknown, unknown
	if w.language.words != nil {
		inPrints, otherCase = float32(e.inPrints), float32(e.otherCase)
	}
	joined := unknown
	if w.head != "" || w.tail != "" {
		joined = flag(w.book.listed(w.language, w.head+e.text+w.tail))
	}
	trigrams, rarest := w.book.trigramSupport(e.text)
	v, c := voteOn(e.text, w.others, w.readings), w.book.corrections
	return append(x,
		e.known, inPrints, otherCase, float32(e.inBook), e.spelling/float32(utf8.RuneCountInString(e.text)+1), e.oddest, e.prior,
		joined, trigrams, rarest, v.OnPage, v.InPlace, v.For, v.Against, c.count(c.printed[e.text]), c.count(c.times(w.text, e.text)))
}

func (w *wordEvidence) appendLexicon(x []float32) []float32 {
	l, distance := &w.Lines[w.Boxes[w.box].Line], unknown
	if w.Reading != nil {
		distance = w.Reading.Words[w.box].Distance
	}
	before, after := unknown, unknown
	if w.box > l.First {
		before = w.gainOfJoining(w.box - 1)
	}
	if w.box+1 < l.End {
		after = w.gainOfJoining(w.box)
	}
	return append(x, distance, float32(w.Reading.Lexicality(w.box, w.box+1)), float32(w.Reading.Lexicality(l.First, l.End)),
		w.lexicality, before, after, -lesserKnown(-before, -after))
}

// gainOfJoining returns how much likelier a box and the next are as one word than
// as two, in log odds. It is unknown if punctuation parts them.
func (e *pageEvidence) gainOfJoining(box int) float32 {
	a, b := e.words[box], e.words[box+1]
	if a.core == "" || b.core == "" || a.trail != "" || b.lead != "" {
		return unknown
	}
	apart := e.book.analyse(e.language, a.core).prior + e.book.analyse(e.language, b.core).prior
	return e.book.lookUp(e.language, a.core+b.core, 0).prior - apart
}

func (w *wordEvidence) appendBook(x []float32) []float32 {
	b, c := w.book, w.book.corrections
	sum, most := b.profile.suspicion(w.text)
	return append(x,
		logOf(b.total+1), float32(len(b.words))/float32(b.total+1), b.profile.doubtful.value(), b.profile.inLexicon.value(),
		float32(w.inBook)/float32(b.total+1), float32(w.neighbour), float32(w.neighbour)/float32(w.inBook+1), sum, most,
		float32(b.words[otherCase(w.text)].n), float32(len(w.choices)),
		c.count(len(c.rights[w.text])-c.times(w.text, w.text)), c.suspicion(w.text, &b.profile), c.count(len(c.rights)))
}

// appendChoice describes a choice, which may be nil.
func (w *wordEvidence) appendChoice(x []float32, c *candidate) []float32 {
	if c == nil {
		return append(x, slices.Repeat([]float32{unknown}, choiceInputs)...)
	}
	lead := unknown
	if rival := w.best(c); rival != nil {
		lead = c.score - rival.score
	}
	x = w.appendEntry(x, &c.entry)
	x = w.appendEdits(x, c)
	return append(x,
		c.score-logSum(w.logTotal, c.score), c.score-w.score, lead, c.cost, c.prior-w.prior, c.spelling-w.spelling,
		c.risk, c.risk-expectedSlips(w.risks), flag(hasSpace(c.text)), textWidth(c.text)-textWidth(w.text),
		w.book.words[c.text].confidence.value()-w.confidence.values[w.box])
}

// appendEdits describes a choice's slips, mostly by the least likely of them.
func (w *wordEvidence) appendEdits(x []float32, c *candidate) []float32 {
	p, own := &w.book.profile, w.book.corrections
	cost, count, rate, corrected, risk := unknown, unknown, unknown, unknown, unknown
	var logRates, rest, worstRest float32
	for _, e := range c.edits {
		n := p.count(e.Slip, w.analysis)
		cost, count = lesserKnown(cost, w.language.channel.cost(e.Slip)), lesserKnown(count, n)
		rate, corrected = lesserKnown(rate, p.rate(n, e.Read)), lesserKnown(corrected, own.count(int(own.slips.Count(e.Slip))))
		logRates += logOf(p.rate(n+0.05, e.Read))
	}
	for i, touched := range touchedBy(misread.RuneStarts(w.text), c.edits) {
		if touched {
			risk = lesserKnown(risk, w.risks[i])
		} else {
			rest, worstRest = rest+w.risks[i], max(worstRest, w.risks[i])
		}
	}
	return append(x, float32(len(c.edits)), cost, count, rate, logRates, logRates+c.prior-w.prior, corrected, risk, rest, worstRest)
}
