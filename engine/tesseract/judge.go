package tesseract

import (
	"context"
	"image"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/tesseract/lstm"
)

// A judge has every checkpoint read the same lines (Springmann, section 4).
type judge struct {
	heldOut []storedLine
	images  []*image.Gray // of the held-out lines, then of others
	lexicon *lexicon.Set
}

func (s *session) newJudge(heldOut, others []storedLine) (*judge, error) {
	images, err := s.file.images(slices.Concat(heldOut, others))
	return &judge{heldOut: heldOut, images: images, lexicon: s.Lexicon}, err
}

// judge measures a model. Its error is strict: f for ſ counts, and so does s.
func (j *judge) judge(ctx context.Context, model string) (Checkpoint, error) {
	readings, err := ReadLines(ctx, j.images, model)
	if err != nil {
		return Checkpoint{}, err
	}
	p := pageOf(readings)
	c := Checkpoint{Error: page.Unknown(), Confidence: page.MeanConfidence(p.Boxes)}
	c.Lexicality = j.lexicon.Read(p).Lexicality(0, len(p.Boxes))
	var errors, chars int
	for i, l := range j.heldOut {
		errors += score.Distance(l.Text, lstm.Tidy(textOf(readings[i])))
		chars += score.Length(l.Text)
	}
	if chars > 0 {
		c.Error = float64(errors) / float64(chars)
	}
	return c, nil
}

func pageOf(readings [][]page.Box) *page.Page {
	p := &page.Page{}
	for _, words := range readings {
		p.AddLine(page.Line{Confidence: page.Unknown()}, words...)
	}
	p.Finish()
	return p
}

// merit is higher for the better checkpoint. Without held-out lines the paper
// goes by confidence alone; lexicality joins it here because Tesseract is sure
// of some of its commonest mistakes, such as f for ſ.
func (c Checkpoint) merit() float64 {
	switch {
	case page.Known(c.Error):
		return -c.Error
	case !page.Known(c.Confidence):
		return 0 // it read nothing
	case !page.Known(c.Lexicality):
		return c.Confidence
	default:
		return (c.Confidence + lexicalityWeight*c.Lexicality) / (1 + lexicalityWeight)
	}
}

// lexicalityWeight is how many times as much lexicality counts as confidence.
// It lets lexicality decide, and leaves confidence to part close checkpoints.
const lexicalityWeight = 3

// bestOf returns the index of the best checkpoint, the latest of equals.
func bestOf(checkpoints []Checkpoint) (best int) {
	for i, c := range checkpoints {
		if c.merit() >= checkpoints[best].merit() {
			best = i
		}
	}
	return best
}

// choose is bestOf where the first is the start model, which must be beaten and not only equalled.
func choose(checkpoints []Checkpoint) int {
	best := bestOf(checkpoints)
	if checkpoints[best].merit() > checkpoints[0].merit() {
		return best
	}
	return 0
}
