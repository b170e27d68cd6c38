package catalogue

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/labels"
)

// A Summary is what lists and charts show of a page. It never changes: a newer
// one takes its place. Its figures are those of [Page].
type Summary struct {
	Name     string
	Err      string // why it failed
	Assessed bool   // false while it is only listed
	Blank    bool
	HasOCR   bool // false until the page is assessed
	HasImage bool // likewise

	Accuracy, Low, High    float64
	NoiseShare, MissedText float64
	Confidence, Gain       float64
	Unsure                 float64 // the lines whose role or place is expected to be wrong; 0 once its structure is mended
	Problems               []quality.ProblemKind
	Advice                 quality.Advice

	Status   assess.PageStatus
	Note     string
	Assignee string

	Corrected                 int // words that were corrected, confirmed or deleted
	Boxes, Labelled, Doubtful int // Labelled counts the curator's labels
	Chars, Transcribed        int // Transcribed counts lines
	// Strip is each line's confidence, or without one its estimated accuracy,
	// from 0 to 255 and in reading order.
	Strip []uint8

	clues       clues
	file, index int32 // its place in page order
	version     uint64
}

// clues are what search and the queues need in order to choose among pages
// without reading them.
type clues struct {
	Worth   float64  // of the box most worth a label; negative if none is left
	Entered uint64   // the fingerprint of what the store held
	Models  string   // the id of the models that predicted it
	details *details // nil where the page's [budget] allows none
}

// details are the clues that take most of the memory.
type details struct {
	Words          string // distinct, folded, and each after a space
	Lines, Skipped []lines.Candidate
}

var noDetails details

func (c *clues) detail() *details { return cmp.Or(c.details, &noDetails) }

// Book is the page's folder, or "" for the collection's own.
func (s *Summary) Book() string { return input.BookOf(s.Name) }

// BestBoxWorth returns the worth of a label on the page's best box. It is negative if no box is left to label.
func BestBoxWorth(s *Summary) float64 { return s.clues.Worth }

// LinesToOffer returns the page's lines that could still be transcribed: those never offered, and those skipped.
func LinesToOffer(s *Summary) (fresh, skipped []lines.Candidate) {
	return s.clues.detail().Lines, s.clues.detail().Skipped
}

func listed(name string) *Summary {
	unknown := page.Unknown()
	return &Summary{
		Name: name, Accuracy: unknown, Low: unknown, High: unknown, NoiseShare: unknown,
		MissedText: unknown, Confidence: unknown, Gain: unknown, Unsure: unknown, clues: clues{Worth: -1},
	}
}

// summarise sums up a page, keeping as much as its budget allows.
func summarise(p *assess.Result, b budget) *Summary {
	s := &Summary{
		Name: p.Name, Assessed: true, Blank: p.Blank, HasOCR: p.HasOCR, HasImage: p.HasImage,
		Accuracy: p.Accuracy, Low: p.Low, High: p.High, NoiseShare: p.NoiseShare,
		MissedText: p.MissedText, Confidence: p.Confidence, Gain: p.Gain, Advice: p.Advice,
		Boxes: len(p.Verdicts), Doubtful: len(p.Doubtful()), Transcribed: len(p.Transcriptions()),
		Status: p.Status, Note: p.Note, Assignee: p.Assignee, Corrected: len(p.Entered.Corrections),
		clues: clues{Worth: -1, Entered: fingerprint(p.Entered), Models: p.Models.ID},
		index: int32(p.Parsed.Index), version: p.Version,
	}
	if p.Err != nil {
		s.Err = p.Err.Error()
		return s
	}
	if !p.HasMendedStructure() {
		s.Unsure = p.Structure.Unsure
	}
	for _, problem := range p.Problems {
		s.Problems = append(s.Problems, problem.Kind)
	}
	for _, v := range p.Verdicts {
		if v.Source == page.Curator {
			s.Labelled++
		}
	}
	for i, line := range p.OCR.Lines {
		figure := line.Confidence
		if !page.Known(figure) {
			figure = p.LineEstimates()[i]
		}
		s.Strip = append(s.Strip, uint8(math.Round(255*figure)))
		s.Chars += len([]rune(line.Text))
	}
	for _, worth := range p.LabelWorth() {
		s.clues.Worth = max(s.clues.Worth, worth)
	}
	s.Strip = slices.Clone(s.Strip) // without the room to grow
	if b.lines == 0 && len(p.Truths) == 0 {
		return s
	}
	fresh, skipped := p.Candidates()
	s.clues.details = &details{Lines: thin(fresh, max(b.lines, fewestLines)), Skipped: skipped}
	if b.words {
		s.clues.details.Words = distinctWords(p)
	}
	return s
}

// thin keeps n lines, evenly spread from the worst to the best.
func thin(cs []lines.Candidate, n int) []lines.Candidate {
	if len(cs) <= n {
		return slices.Clip(cs)
	}
	slices.SortStableFunc(cs, func(a, b lines.Candidate) int { return cmp.Compare(a.Accuracy, b.Accuracy) })
	kept := make([]lines.Candidate, n)
	for i := range kept {
		kept[i] = cs[i*(len(cs)-1)/(n-1)]
	}
	slices.SortFunc(kept, func(a, b lines.Candidate) int { return cmp.Compare(a.Line, b.Line) })
	return kept
}

// distinctWords are those that a search finds: as they were read, and as they now stand.
func distinctWords(p *assess.Result) string {
	text := p.OCR.Text()
	if len(p.Truths)+len(p.Entered.Corrections) > 0 {
		text += " " + p.Now().Page().Text()
	}
	words := assess.SearchWords(text)
	slices.Sort(words)
	return " " + strings.Join(slices.Compact(words), " ")
}

func fingerprint(e labels.Entered) uint64 {
	if len(e.Labels)+len(e.Truths)+len(e.Corrections)+len(e.Marks) == 0 {
		return 0
	}
	h := fnv.New64a()
	var text []byte
	for _, l := range e.Labels {
		r := l.Rect
		text = fmt.Append(text[:0], r.Min.X, r.Min.Y, r.Max.X, r.Max.Y, uint8(l.Label), uint8(l.Source))
		_, _ = h.Write(text)
	}
	_, _ = fmt.Fprint(h, e.Truths, e.Corrections, e.Marks)
	return h.Sum64()
}
