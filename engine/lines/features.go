package lines

import "math"

// evidence is a set of the things that a file may or may not tell of a line.
type evidence uint8

const (
	words      evidence = 1 << iota // its boxes are words, not the whole line
	positions                       // its boxes have rectangles
	lexical                         // a lexicon fits the page
	confidence                      // there are confidences, on some scale
	calibrated                      // and on the scale that the network learned
	kinds      = iota
)

// The features of a line. Shares are of its characters, and lengths are
// relative to the page's usual line.
const (
	fChars = iota
	fWordLength
	fLongestWord
	fLoneChars
	fNoLetters
	fSymbols
	fDigits
	fCapitals
	fCaseFlips
	fGlued
	fJunkFirst
	fJunkLast
	fRisk
	fHighRisk
	fRiskFirst
	fRiskLast
	fRelativeChars
	fOuterLine
	fPageRisk
	fNearRisk

	fDistance
	fJudged
	fPageDistance
	fNearDistance
	fUnknown
	fFar
	fUnknownRisk
	fLongKnown

	fRelative
	fRelativeLeast
	fRelativeLow
	fRelativeUnknown

	fConfidence
	fPageConfidence
	fNearConfidence
	fWordConfidence
	fLeast
	fBelow15
	fBelow50
	fBelow80
	fBelow92
	fConfidenceFirst
	fConfidenceLast
	fDoubtedRisk
	fDoubtedUnknown
	fDoubtedDistance

	fHeight
	fWidth
	fPitch
	fCrowding
	fLeftOut
	fRightOut
	fWidestGap
	fGaps
	fTallest
	fTall
	fTiny
	fTooWide
	fTooNarrow
	fOverlaps
	fWander

	featureCount
	inputs = featureCount + kinds // the network is also told what is known
)

var features = [featureCount]struct {
	name  string
	needs evidence
}{
	fChars:         {"characters", 0},
	fWordLength:    {"word length", 0},
	fLongestWord:   {"longest word", 0},
	fLoneChars:     {"lone characters", 0},
	fNoLetters:     {"words without letters", 0},
	fSymbols:       {"odd symbols", 0},
	fDigits:        {"digits", 0},
	fCapitals:      {"capitals", 0},
	fCaseFlips:     {"capitals inside words", 0},
	fGlued:         {"punctuation inside words", 0},
	fJunkFirst:     {"junk first", 0},
	fJunkLast:      {"junk last", 0},
	fRisk:          {"risk", 0},
	fHighRisk:      {"high risk", 0},
	fRiskFirst:     {"risk at the start", 0},
	fRiskLast:      {"risk at the end", 0},
	fRelativeChars: {"relative characters", 0},
	fOuterLine:     {"first or last line", 0},
	fPageRisk:      {"page's risk", 0},
	fNearRisk:      {"neighbours' risk", 0},

	fDistance:     {"distance", lexical},
	fJudged:       {"letters judged", lexical},
	fPageDistance: {"page's distance", lexical},
	fNearDistance: {"neighbours' distance", lexical},
	fUnknown:      {"unknown words", lexical | words},
	fFar:          {"far words", lexical | words},
	fUnknownRisk:  {"risk in unknown words", lexical | words},
	fLongKnown:    {"long known words", lexical | words},

	fRelative:        {"relative confidence", confidence},
	fRelativeLeast:   {"least relative confidence", confidence | words},
	fRelativeLow:     {"relatively low confidence", confidence | words},
	fRelativeUnknown: {"relative confidence in unknown words", confidence | words | lexical},

	fConfidence:      {"confidence", calibrated},
	fPageConfidence:  {"page's confidence", calibrated},
	fNearConfidence:  {"neighbours' confidence", calibrated},
	fWordConfidence:  {"confidence by word", calibrated | words},
	fLeast:           {"least confidence", calibrated | words},
	fBelow15:         {"confidence below 0.15", calibrated | words},
	fBelow50:         {"confidence below 0.5", calibrated | words},
	fBelow80:         {"confidence below 0.8", calibrated | words},
	fBelow92:         {"confidence below 0.92", calibrated | words},
	fConfidenceFirst: {"first word's confidence", calibrated | words},
	fConfidenceLast:  {"last word's confidence", calibrated | words},
	fDoubtedRisk:     {"risk in doubted words", calibrated | words},
	fDoubtedUnknown:  {"doubted unknown words", calibrated | words | lexical},
	fDoubtedDistance: {"distance of doubted words", calibrated | words | lexical},

	fHeight:    {"height", positions},
	fWidth:     {"width", positions},
	fPitch:     {"width of a character", positions},
	fCrowding:  {"overlap with neighbours", positions},
	fLeftOut:   {"reach to the left", positions},
	fRightOut:  {"reach to the right", positions},
	fWidestGap: {"widest gap", positions | words},
	fGaps:      {"wide gaps", positions | words},
	fTallest:   {"tallest word", positions | words},
	fTall:      {"tall words", positions | words},
	fTiny:      {"tiny words", positions | words},
	fTooWide:   {"words too wide for their text", positions | words},
	fTooNarrow: {"words too narrow for their text", positions | words},
	fOverlaps:  {"overlapping words", positions | words},
	fWander:    {"wander from the line", positions | words},
}

func featureNames() []string {
	names := make([]string, 0, inputs)
	for _, f := range features {
		names = append(names, f.name)
	}
	return append(names, "has words", "has positions", "has a lexicon", "has confidences", "has Tesseract's confidences")
}

// A measured line has its features, of which those count that its evidence allows.
type measured struct {
	x        [featureCount]float32
	evidence evidence
}

type measures []measured

// appendRow appends the network's inputs, as they would be with no more than this evidence.
func (m *measured) appendRow(row []float32, allowed evidence) []float32 {
	allowed &= m.evidence
	for f, v := range m.x {
		if features[f].needs&^allowed != 0 {
			v = float32(math.NaN())
		}
		row = append(row, v)
	}
	for kind := range kinds {
		row = append(row, float32(allowed>>kind&1))
	}
	return row
}

func (ms measures) rows() []float32 {
	x := make([]float32, 0, len(ms)*inputs)
	for i := range ms {
		x = ms[i].appendRow(x, ms[i].evidence)
	}
	return x
}
