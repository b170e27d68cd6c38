package lexicon

import (
	"strings"

	"catchword/engine/page"
)

// A Reading is what the lexicons say of one page.
type Reading struct {
	// Language is a code such as "de", or empty if none could be told. A page
	// may have a language and still no lexicon.
	Language string
	// Second is another language of which the page has much, or empty.
	Second string
	// Scripts names those of the page's words, such as "Latin" and "Greek", the commonest first.
	Scripts []string
	Words   []Word // by box
	// Thin marks a lexicon so small that a low lexicality says little of the OCR.
	Thin bool
}

// A Word is one box's distance from the lexicon.
type Word struct {
	// Chars is the letters that were judged. Punctuation, numbers and
	// abbreviations are not.
	Chars float32
	// Distance is the edits that would make them words, at most Chars. The two
	// parts of a broken word share theirs. It is NaN if no lexicon fits the page.
	Distance float32
}

// Lexicality is 1 minus the mean distance per letter of boxes first to end-1. It
// is NaN if no lexicon fits the page or they have no letters to judge.
func (r *Reading) Lexicality(first, end int) float64 {
	if r == nil {
		return page.Unknown()
	}
	var chars, distance float64
	for _, w := range r.Words[first:end] {
		chars += float64(w.Chars)
		distance += float64(w.Distance)
	}
	if chars == 0 {
		return page.Unknown()
	}
	return max(0, 1-distance/chars-r.Unvouched(first, end))
}

// Unvouched is the share of the letters of some boxes that only seem to be words. Any word list has
// most tokens of up to three letters, so these count only as far as longer words bear them out: two
// letters for each sound letter of those, and five more, which covers a line such as "Il y a".
func (r *Reading) Unvouched(first, end int) float64 {
	const shortest, forEachLetter, free = 4, 2, 5
	var chars, short, sound float64
	for _, w := range r.Words[first:end] {
		chars += float64(w.Chars)
		if w.Chars < shortest {
			short += float64(w.Chars - w.Distance)
		} else {
			sound += float64(max(w.Chars-4*w.Distance, 0))
		}
	}
	return max(short-forEachLetter*sound-free, 0) / max(chars, 1)
}

// Read finds the page's language and each box's distance from its lexicon. On a
// page that has much of a second language, the nearer of the two counts.
func (s *Set) Read(p *page.Page) *Reading {
	s = s.filled()
	sc := scratches.Get().(*scratch)
	defer scratches.Put(sc)
	tokens := pageTokens(sc.tokens[:0], p)
	sc.tokens = tokens
	defer clear(tokens) // they hold on to the page's text

	used := scriptsOf(tokens)
	found := s.detect(sc, tokens, languageCode(p.Language)).withScripts(used)
	r := reader{scratch: sc, Reading: &Reading{Language: found.language, Second: found.second, Words: make([]Word, len(p.Boxes))}}
	for _, script := range used {
		r.Scripts = append(r.Scripts, scripts[script].name)
	}
	r.main = s.vocabulary(found.language)
	if r.main == nil {
		s.lacking.note(found.language, p)
		for i := range r.Words {
			r.Words[i].Distance = float32(page.Unknown())
		}
		return r.Reading
	}
	r.Thin = r.main.words < thinLexicon
	if found.second != "" {
		r.second = s.vocabulary(found.second)
	}
	if r.second == nil && len(used) > 1 {
		s.lacking.note(found.second, p)
	}
	for len(tokens) > 0 {
		tokens = tokens[r.judge(tokens):]
	}
	return r.Reading
}

func pageTokens(tokens []token, p *page.Page) []token {
	for _, l := range p.Lines {
		first := len(tokens)
		for b := l.First; b < l.End; b++ {
			tokens = appendTokens(tokens, p.Boxes[b].Text, b)
		}
		if len(tokens) == first {
			continue
		}
		last := &tokens[len(tokens)-1]
		last.endsLine = true
		if next := last.box + 1; last.after == 0 && next < l.End && strings.TrimFunc(p.Boxes[next].Text, isHyphen) == "" {
			last.after = '-'
		}
	}
	return tokens
}

type reader struct {
	*scratch
	*Reading
	main, second *vocabulary
}

// judge records the distance of the first token, or of the first two if they
// are one word broken at a line's end, and returns how many it took.
func (r *reader) judge(tokens []token) int {
	t := &tokens[0]
	hyphen := t.endsLine && isHyphen(t.after)
	if len(tokens) == 1 && hyphen {
		return 1 // the rest is on the next page
	}
	// Early printers often leave out the hyphen, and OCR often misreads it.
	if t.endsLine && len(tokens) > 1 {
		next := &tokens[1]
		whole, letters := t.text+next.text, t.letters+next.letters
		joined := r.distance(whole, letters, hyphen)
		if joined == 0 || hyphen && joined < r.distance(t.text, t.letters, true)+r.distance(next.text, next.letters, true) {
			share := float32(joined) / float32(letters)
			r.record(t, share*float32(t.letters))
			r.record(next, share*float32(next.letters))
			return 2
		}
	}
	if !t.abbreviated() {
		r.record(t, float32(r.distance(t.text, t.letters, true)))
	}
	return 1
}

func (r *reader) record(t *token, distance float32) {
	r.Words[t.box].Chars += float32(t.letters)
	r.Words[t.box].Distance += distance
}

// distance returns the edits from word to the nearest known one. Without search
// it is 0 for a known word and 1 for any other. The paper gives no distance to a
// word that is near none, so that the worst words do not count; here a third of
// its letters are taken to be wrong.
func (r *reader) distance(word string, letters int, search bool) int {
	limit := 0
	if search {
		limit = min(r.main.farthest(), letters-1)
	}
	d := r.main.distance(r.scratch, word, limit)
	if d > 0 && r.second != nil {
		if other := r.second.distance(r.scratch, word, min(d-1, 1)); other <= 1 {
			d = other
		}
	}
	if search && d > limit {
		return max(d, (letters+1)/3)
	}
	return d
}
