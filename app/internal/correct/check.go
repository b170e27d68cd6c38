package correct

import (
	"context"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/models"
	"catchword/engine/page"
	"catchword/engine/proofread"
	"catchword/engine/quality"
)

// doubtful is the probability of being misread from which a word is marked. A look
// at a right word costs one key and a missed error stays, so it is well under a half.
const doubtful = 0.25

// A Check is what the model of misread words says of one page. It never changes.
type Check struct {
	// PWrong is for each box the probability that the OCR misread it, whatever
	// was entered about it since. It is unknown for a line without words.
	PWrong []float64

	marked  []bool // by box: it is doubted, or was when the page was checked before
	suggest func(box int) []proofread.Suggestion
}

// Check judges a page's words. The first call for a book counts the book's words.
func (r *Proofreader) Check(ctx context.Context, p *assess.Result) (*Check, error) {
	if len(p.OCR.Boxes) == 0 || p.Measured.Evidence == quality.Image {
		return &Check{PWrong: slices.Repeat([]float64{page.Unknown()}, len(p.OCR.Boxes))}, nil
	}
	v, err := r.volumeOf(ctx, p.Parsed.Entry)
	if err != nil {
		return nil, err
	}
	book, err := r.bookOf(ctx, v)
	if err != nil {
		return nil, err
	}
	evidence := r.evidence(ctx, p.Parsed)
	c := &Check{PWrong: book.Check(evidence), suggest: book.Suggester(evidence)}
	c.marked = r.mark(p, c.PWrong)
	return c, ctx.Err()
}

// marks are the doubtful words of one reading of a page.
type marks struct {
	reading *page.Page
	models  *models.Set
	marked  []bool
}

// mark returns the boxes to mark as doubtful. Each correction shifts all of a book's figures a little, and a curator
// who has not yet looked at a marked word must not find its mark gone. Retraining starts afresh on pages not begun.
func (r *Proofreader) mark(p *assess.Result, pWrong []float64) []bool {
	r.marking.Lock()
	defer r.marking.Unlock()
	before, ok := r.marks.Get(p.Name)
	ok = ok && sameReading(before.reading, p.OCR) && (before.models == p.Models || len(p.Entered.Corrections) > 0)
	marked := make([]bool, len(pWrong))
	for box := range marked {
		marked[box] = pWrong[box] >= doubtful || ok && before.marked[box]
	}
	r.marks.Add(p.Name, marks{p.OCR, p.Models, marked})
	return marked
}

// Suggestions returns up to three other texts for a box, the likeliest first.
func (c *Check) Suggestions(box int) (texts []string) {
	if c.suggest == nil {
		return nil
	}
	for _, s := range c.suggest(box) {
		texts = append(texts, s.Text)
	}
	return texts
}

// Doubts reports whether a box is worth a look on the page as it now stands: the
// model doubts it or has done so, it is no noise, and the curator has not said what it reads.
func (c *Check) Doubts(p *assess.Page, box int) bool {
	return box < len(c.marked) && c.marked[box] && open(assess.ResultOf(p), box)
}

func open(p *assess.Result, box int) bool {
	return p.Verdicts[box].Label != page.Noise && !p.Text.Settled(box)
}
