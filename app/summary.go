package app

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"image"
	"math"
	"path"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/labels"
)

// A Summary is what lists and charts show of a page. It never changes: a newer
// one takes its place. Its figures are those of [Page].
type Summary struct {
	Name     string
	Assessed bool   // false while it is only listed
	Err      string // why it failed
	Blank    bool
	HasOCR   bool
	HasImage bool

	Accuracy, Low, High    float64
	NoiseShare, MissedText float64
	Confidence, Gain       float64
	Problems               []ProblemKind
	Advice                 Advice

	Boxes, Labelled, Doubtful int // Labelled counts the curator's labels
	Chars, Transcribed        int // Transcribed counts lines
	// Strip is each line's confidence, or without one its estimated accuracy,
	// from 0 to 255 and in reading order.
	Strip []uint8

	clues       clues
	file, index int // its place in page order
	version     uint64
}

// clues are what search and the queues need in order to choose among pages
// without reading them.
type clues struct {
	Words          string  // distinct, folded, and each after a space
	Worth          float64 // of the box most worth a label; negative if none is left
	Lines, Skipped []lines.Candidate
	Entered        uint64 // the fingerprint of what the store held
	Models         string // the id of the models that predicted it
}

// Book is the page's folder, or "" for the collection's own.
func (s *Summary) Book() string {
	dir, _ := path.Split(s.Name)
	return strings.TrimSuffix(dir, "/")
}

func listed(name string) *Summary {
	unknown := page.Unknown()
	return &Summary{
		Name: name, Accuracy: unknown, Low: unknown, High: unknown, NoiseShare: unknown,
		MissedText: unknown, Confidence: unknown, Gain: unknown, clues: clues{Worth: -1},
	}
}

// summary sums up a page, keeping at most some lines for the queue.
func (p *Page) summary(keepLines int) *Summary {
	s := &Summary{
		Name: p.Name, Assessed: true, Blank: p.Blank, HasOCR: p.HasOCR, HasImage: p.HasImage,
		Accuracy: p.Accuracy, Low: p.Low, High: p.High, NoiseShare: p.NoiseShare,
		MissedText: p.MissedText, Confidence: p.Confidence, Gain: p.Gain, Advice: p.Advice,
		Boxes: len(p.Verdicts), Doubtful: len(p.Doubtful()), Transcribed: len(p.transcriptions()),
		clues: clues{Worth: -1, Entered: fingerprint(p.entered), Models: p.models.id},
		index: p.leaf.Index, version: p.version,
	}
	if p.Err != nil {
		s.Err = p.Err.Error()
		return s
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
			figure = p.estimates()[i]
		}
		s.Strip = append(s.Strip, uint8(math.Round(255*figure)))
		s.Chars += len([]rune(line.Text))
	}
	for _, b := range p.askable() {
		s.clues.Worth = max(s.clues.Worth, b.worth)
	}
	s.clues.Words = distinctWords(p)
	s.clues.Lines, s.clues.Skipped = p.candidates()
	s.clues.Lines = thin(s.clues.Lines, keepLines)
	return s
}

// candidates are the lines that could still be transcribed.
func (p *Page) candidates() (fresh, skipped []lines.Candidate) {
	for _, c := range lines.Candidates(p.Name, lines.Input{Page: p.OCR, Verdicts: p.Verdicts, Reading: p.reading}, p.estimates()) {
		c.Text = strings.Clone(c.Text) // or it may keep the whole file in memory
		switch t, ok := p.Truth(c.Line); {
		case ok && t.State == Skipped:
			skipped = append(skipped, c)
		case !ok && !p.transcribedOver(c.Rect):
			fresh = append(fresh, c)
		}
	}
	return fresh, skipped
}

// transcribedOver reports whether most of a line lies under transcriptions
// that divide the print differently.
func (p *Page) transcribedOver(line image.Rectangle) bool {
	var covered float64
	for _, t := range p.Truths {
		if both := t.Rect.Intersect(line); t.State == Done && 2*both.Dy() > min(line.Dy(), t.Rect.Dy()) {
			covered += float64(both.Dx())
		}
	}
	return covered > sameBox*float64(line.Dx())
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

func distinctWords(p *Page) string {
	text := p.OCR.Text()
	for _, t := range p.Truths {
		text += " " + t.Text
	}
	words := searchWords(text)
	slices.Sort(words)
	return " " + strings.Join(slices.Compact(words), " ")
}

// searchWords splits a text into words as a curator would type them to find
// it: in small letters, without accents, and with s for long s.
func searchWords(text string) []string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case r == 'ꝛ':
			return 'r'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		case unicode.IsMark(r):
			return -1
		default:
			return ' '
		}
	}, norm.NFKD.String(text))
	return strings.Fields(plain)
}

// Matches lists the boxes that hold any word of a search.
func (p *Page) Matches(search string) []int {
	wanted := searchWords(search)
	var boxes []int
	for i := range p.OCR.Boxes {
		text := strings.Join(searchWords(p.OCR.Boxes[i].Text), " ")
		if slices.ContainsFunc(wanted, func(w string) bool { return strings.Contains(text, w) }) {
			boxes = append(boxes, i)
		}
	}
	return boxes
}

func fingerprint(e labels.Entered) uint64 {
	if len(e.Labels)+len(e.Truths) == 0 {
		return 0
	}
	h := fnv.New64a()
	var text []byte
	for _, l := range e.Labels {
		r := l.Rect
		text = fmt.Append(text[:0], r.Min.X, r.Min.Y, r.Max.X, r.Max.Y, uint8(l.Label), uint8(l.Source))
		_, _ = h.Write(text)
	}
	_, _ = fmt.Fprint(h, e.Truths)
	return h.Sum64()
}
