package lines

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

// A measurer works out the features of one page's lines.
type measurer struct {
	Input
	risks      riskTable
	salt       uint64
	usual      usual
	scale      confidenceScale
	calibrated bool

	// Of the line in hand:
	chars []rune
	boxes []boxText
}

type boxText struct{ chars, risk float32 }

func measure(in Input, risks riskTable) measures {
	in.Page = inOwnFrames(in.Page)
	p := in.Page
	m := measurer{Input: in, risks: risks, salt: languageSalt(in), usual: usualOf(p), scale: scaleOf(p), calibrated: isCalibrated(p)}
	ms := make(measures, len(p.Lines))
	lengths := make([]float32, len(ms))
	for i := range ms {
		line, l := &ms[i], &p.Lines[i]
		m.chars = lineChars(m.chars[:0], p, i)
		lengths[i] = float32(len(m.chars))
		if !l.Wordless {
			line.evidence |= words
		}
		m.spelling(line)
		m.risk(line, l)
		if in.hasLexicon() {
			m.lexicality(line, l)
		}
		m.confidence(line, l)
		m.geometry(line, i)
		line.x[fRelativeChars] = logRatio(float64(len(m.chars)), m.usual.chars)
		line.x[fOuterLine] = flag(i == 0 || i == len(ms)-1)
	}
	ms.surround(lengths, fRisk, fNearRisk, fPageRisk)
	ms.surround(lengths, fDistance, fNearDistance, fPageDistance)
	ms.surround(lengths, fConfidence, fNearConfidence, fPageConfidence)
	return ms
}

// surround gives each line the mean of a feature over the lines near it and
// over its page, since bad print comes in patches.
func (ms measures) surround(lengths []float32, of, near, whole int) {
	mean := func(from, to int) float32 {
		var sum, weight float32
		for i := max(from, 0); i < min(to, len(ms)); i++ {
			if features[of].needs&^ms[i].evidence == 0 {
				sum, weight = sum+lengths[i]*ms[i].x[of], weight+lengths[i]
			}
		}
		return sum / max(weight, 1)
	}
	all := mean(0, len(ms))
	for i := range ms {
		ms[i].x[near], ms[i].x[whole] = mean(i-2, i+3), all
	}
}

func flag(b bool) float32 {
	if b {
		return 1
	}
	return 0
}

// root spreads out the small shares, which most lines have.
func root(part, whole float32) float32 { return float32(math.Sqrt(float64(part / whole))) }

func logRatio(a, b float64) float32 { return float32(math.Log(max(a, 1) / max(b, 1))) }

// spelling measures what shows without a lexicon.
func (m *measurer) spelling(line *measured) {
	var count, longest, lone, noLetters, symbols, digits, capitals, flips, glued float32
	for rest := m.chars; len(rest) > 0; {
		n := slices.Index(rest, ' ')
		if n < 0 {
			n = len(rest)
		}
		word, letters := rest[:n], 0
		rest = rest[min(n+1, len(rest)):]
		for i, r := range word {
			switch {
			case unicode.IsLetter(r):
				letters++
				if unicode.IsUpper(r) {
					capitals++
					flips += flag(i > 0 && unicode.IsLower(word[i-1]))
				}
				glued += flag(i > 0 && letters > 1 && !unicode.IsLetter(word[i-1]) && word[i-1] != '\'' && !unicode.IsMark(word[i-1]))
			case unicode.IsDigit(r):
				digits++
			case !strings.ContainsRune(".,;:-'/&?!()", r) && !unicode.IsMark(r):
				symbols++
			}
		}
		junk := flag(letters == 0 || n == 1)
		count++
		if count == 1 {
			line.x[fJunkFirst] = junk
		}
		line.x[fJunkLast] = junk
		longest, lone, noLetters = max(longest, float32(n)), lone+flag(n == 1), noLetters+flag(letters == 0)
	}
	n, x := float32(len(m.chars)), &line.x
	x[fChars], x[fLongestWord] = logRatio(float64(n), 1), logRatio(float64(longest), 1)
	x[fWordLength] = logRatio(float64(n), float64(count))
	x[fLoneChars], x[fNoLetters], x[fSymbols], x[fDigits] = root(lone, n), root(noLetters, n), root(symbols, n), root(digits, n)
	x[fCapitals], x[fCaseFlips], x[fGlued] = root(capitals, n), root(flips, n), root(glued, n)
}

// risk also fills m.boxes. A space's risk goes to the box before it.
func (m *measurer) risk(line *measured, l *page.Line) {
	const end = 3 // characters
	var sum, high, first, last float32
	m.boxes = m.boxes[:0]
	i := 0
	for _, b := range m.Page.Boxes[l.First:l.End] {
		n := utf8.RuneCountInString(b.Text)
		box := boxText{chars: float32(n)}
		for stop := min(i+n+1, len(m.chars)); i < stop; i++ {
			r := m.risks.risk(contextsAt(m.chars, i, m.salt))
			box.risk, high = box.risk+r, high+r*r*r
			first, last = first+r*flag(i < end), last+r*flag(i >= len(m.chars)-end)
		}
		m.boxes, sum = append(m.boxes, box), sum+box.risk
	}
	n := float32(len(m.chars))
	line.x[fRisk], line.x[fHighRisk], line.x[fRiskFirst], line.x[fRiskLast] = root(sum, n), root(high, n), root(first, end), root(last, end)
}

func (m *measurer) lexicality(line *measured, l *page.Line) {
	var distance, judged, unknown, far, risk, longKnown float32
	for k, w := range m.Reading.Words[l.First:l.End] {
		distance, judged = distance+w.Distance, judged+w.Chars
		if w.Distance > 0 {
			unknown, far, risk = unknown+1, far+w.Chars*flag(w.Distance > 2), risk+m.boxes[k].risk
		} else if w.Chars >= 5 {
			longKnown += w.Chars
		}
	}
	n, x := float32(len(m.chars)), &line.x
	line.evidence |= lexical
	x[fDistance], x[fJudged], x[fUnknown] = root(distance, n), judged/n, root(unknown, n)
	x[fFar], x[fUnknownRisk], x[fLongKnown] = far/n, root(risk, n), longKnown/n
}
