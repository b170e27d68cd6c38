package correct

import (
	"context"
	"slices"

	"catchword/app/internal/assess"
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
	return &Check{book.Check(evidence), book.Suggester(evidence)}, ctx.Err()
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
// model doubts it, it is no noise, and the curator has not said what it reads.
func (c *Check) Doubts(p *assess.Page, box int) bool {
	return c.PWrong[box] >= doubtful && open(assess.ResultOf(p), box)
}

func open(p *assess.Result, box int) bool {
	return p.Verdicts[box].Label != page.Noise && !p.Text.Settled(box)
}
