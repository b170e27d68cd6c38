package quality

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// words sums up the OCR's text. Boxes count by their chance of being text, and
// nothing depends on whether a box is a word or a whole line.
type words struct {
	chars       []float64 // by box, with the space after it
	wrong       []float64 // by box, the errors to expect
	text, noise float64   // characters

	misspelt, misspeltAll float64 // expected errors for each character, of text and of all
	distance, distanceAll float64 // edits to the nearest words in the lexicon, likewise
	unlisted              float64 // the part of misspelt that is in words which the lexicon lacks
	worstLines            float64 // the share of the text in lines that are far worse than the rest

	count, short, odd, mixed, marks, capitals, digits, longS, ligatures float64
}

func readWords(in *Input, spell *speller) words {
	p := in.Page
	w := words{chars: make([]float64, len(p.Boxes)), wrong: make([]float64, len(p.Boxes))}
	var wrong, wrongAll, unlisted, judged, judgedAll, edits, editsAll, looked, lookedAll float64
	for _, line := range p.Lines {
		var lineWrong, lineJudged, lineText float64
		for i := line.First; i < line.End; i++ {
			text, weight := p.Boxes[i].Text, in.pText(i)
			n := float64(utf8.RuneCountInString(text) + 1)
			w.chars[i], lineText, w.noise = n, lineText+weight*n, w.noise+(1-weight)*n
			for word := range strings.FieldsSeq(text) {
				w.note(word, weight)
				e, n := spell.errors(word)
				lineWrong, lineJudged, wrongAll, judgedAll = lineWrong+weight*e, lineJudged+weight*n, wrongAll+e, judgedAll+n
				w.wrong[i] += e
			}
			if in.Reading != nil && !in.Reading.Thin {
				if r := in.Reading.Words[i]; page.Known(float64(r.Distance)) {
					e, n := float64(r.Distance), float64(r.Chars)
					edits, looked, editsAll, lookedAll = edits+weight*e, looked+weight*n, editsAll+e, lookedAll+n
					unlisted += weight * w.wrong[i] * min(5*e/max(n, 1), e, 1)
				}
			}
		}
		wrong, judged, w.text = wrong+lineWrong, judged+lineJudged, w.text+lineText
		if lineWrong > 0.25*lineJudged {
			w.worstLines += lineText
		}
	}
	w.misspelt, w.misspeltAll = share(wrong, judged), share(wrongAll, judgedAll)
	w.distance, w.distanceAll = share(edits, looked), share(editsAll, lookedAll)
	w.unlisted = share(unlisted, judged)
	if looked == 0 {
		w.unlisted = page.Unknown()
	}
	if judgedAll < (w.text+w.noise)/2 { // another script
		unknown := page.Unknown()
		w.misspelt, w.misspeltAll, w.unlisted, w.worstLines = unknown, unknown, unknown, unknown
	}
	return w
}

// note counts what is unlike print in one word.
func (w *words) note(word string, weight float64) {
	var letters, last rune
	var mixed, markInside bool
	for _, r := range word {
		switch {
		case unicode.IsLetter(r):
			letters++
			upper := unicode.IsUpper(r)
			mixed = mixed || markInside || unicode.IsDigit(last) || upper && unicode.IsLower(last)
			if upper {
				w.capitals += weight
			}
			if r >= 'ﬀ' && r <= 'ﬆ' {
				w.ligatures += weight
			}
			// A long s read as f is the commonest error in old Antiqua.
			if last == 'f' && strings.ContainsRune("tpcsmq", r) {
				w.longS += weight
			}
		case unicode.IsDigit(r):
			w.digits += weight
			mixed = mixed || unicode.IsLetter(last)
		case unicode.IsMark(r):
			continue
		case strings.ContainsRune("-'’⸗¬/,.", r):
			w.marks += weight
		case strings.ContainsRune(";:!?()&\"„“”«»—", r):
			w.marks += weight
			markInside = letters > 0
		default:
			w.odd += weight
		}
		last = r
	}
	w.count += weight
	if letters == 1 {
		w.short += weight
	}
	if mixed {
		w.mixed += weight
	}
}

// ligatureErrors is the errors for each character that come of writing two
// letters as one, which some engines do and transcriptions do not. Each takes
// two edits, of which the other signs see about half of one.
func (w *words) ligatureErrors() float64 { return 1.5 * w.ligatures / max(w.text, 1) }

func (f *features) addWords() {
	w := &f.words
	f.add("characters", w.text)
	f.add("noise", w.noise/max(w.text, 1))
	f.add("misspelt", w.misspelt)
	f.add("misspelt with noise", w.misspeltAll)
	f.add("misspelt and unlisted", w.unlisted)
	f.add("lexical distance", w.distance)
	f.add("lexical distance with noise", w.distanceAll)
	f.add("worst lines", share(w.worstLines, w.text))
	f.add("word length", share(w.text, w.count))
	f.add("single letters", share(w.short, w.count))
	f.add("mixed words", share(w.mixed, w.count))
	f.add("odd characters", share(w.odd, w.text))
	f.add("punctuation", share(w.marks, w.text))
	f.add("capitals", share(w.capitals, w.text))
	f.add("digits", share(w.digits, w.text))
	f.add("f for long s", share(w.longS, w.text))
}

// addLines looks in the text alone for signs that lines were lost or cut short.
func (f *features) addLines(p *page.Page) {
	lengths := make([]float64, len(p.Lines))
	var all, steps, cut, continued float64
	for i, l := range p.Lines {
		for _, n := range f.words.chars[l.First:l.End] {
			lengths[i] += n
		}
		all += lengths[i]
		if i > 0 {
			steps += math.Abs(lengths[i] - lengths[i-1])
		}
	}
	sorted := append([]float64(nil), lengths...)
	full := stats.Quantile(sorted, 0.85)
	for i, l := range p.Lines {
		// A line may end early with its sentence.
		if last, _ := utf8.DecodeLastRuneInString(l.Text); lengths[i] < 0.75*full && !strings.ContainsRune(".!?:,;/", last) {
			cut++
		}
		if first, _ := utf8.DecodeRuneInString(l.Text); unicode.IsLower(first) {
			continued++
		}
	}
	n := float64(len(lengths))
	f.add("lines", n)
	f.add("full line", full)
	f.add("line fill", share(all, n*full))
	f.add("line steps", share(steps, all))
	f.add("cut lines", share(cut, n))
	f.add("lines by length", share(n, full))
	f.add("continued lines", share(continued, n))
	// A page that is whole begins and ends with a short line: a heading, a
	// signature or a catchword.
	first, last := page.Unknown(), page.Unknown()
	if n > 0 {
		first, last = lengths[0]/full, lengths[len(lengths)-1]/full
	}
	f.add("first line", first)
	f.add("last line", last)
}
