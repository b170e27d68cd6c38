package tesseract

import (
	"context"
	"image"
	"slices"

	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/tessdata"
)

// A judge has every checkpoint read the same lines (Springmann, section 4).
type judge struct {
	heldOut []Line
	images  []*image.Gray // of the held-out lines, then of others
	lexicon *lexicon.Set
}

func (s *session) newJudge(heldOut, others []Line) *judge {
	return &judge{heldOut: heldOut, images: cuts(slices.Concat(heldOut, others)), lexicon: s.Lexicon}
}

// judge measures a model. Its error is strict: f for ſ counts, and so does s.
func (j *judge) judge(ctx context.Context, model string) (Checkpoint, error) {
	readings, err := ReadLines(ctx, j.images, model)
	if err != nil {
		return Checkpoint{}, err
	}
	p := pageOf(readings)
	c := Checkpoint{Error: page.Unknown(), Confidence: page.MeanConfidence(p.Boxes), Lexicality: j.lexicon.Read(p).Lexicality(0, len(p.Boxes))}
	var errors, chars int
	for i, l := range j.heldOut {
		errors += score.Distance(l.Text, tidy(textOf(readings[i])))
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

const lexicalityWeight = 3

// choose records the candidates, and returns the model of the best. A
// checkpoint must beat the start model, but only equal an earlier checkpoint.
func (t *Tuning) choose(candidates []candidate) *tessdata.Recognizer {
	for i, c := range candidates {
		t.Checkpoints = append(t.Checkpoints, c.Checkpoint)
		if c.merit() > candidates[0].merit() && c.merit() >= candidates[t.Best].merit() {
			t.Best = i
		}
	}
	return candidates[t.Best].model
}
