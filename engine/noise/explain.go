package noise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"catchword/engine/page"
)

// A reason is something that a curator could see of a box, with the features
// by which the model sees it.
type reason struct {
	holds    bool
	sentence string
	evidence []*float32
}

func because(holds bool, sentence string, evidence ...*float32) reason {
	return reason{holds, sentence, evidence}
}

// noiseReasons lists the reasons to call a box noise. An unknown feature makes
// none of them hold. The limits decide only what is said, never a label, and each
// was set by eye where its sentence becomes true. Most are logarithms: see [features].
func noiseReasons(f *features, b *page.Box) []reason {
	return slices.Concat(shapeReasons(f), readingReasons(f, b), placeReasons(f), inkReasons(f))
}

func shapeReasons(f *features) []reason {
	s, ink := &f.Shape, &f.Ink
	height := math.Exp(float64(s.Height))
	return []reason{
		because(height >= 1.8, fmt.Sprintf("It is %.1f times as tall as this page's words.", height),
			&s.Height, &s.Tall, &s.Lines, &s.Leads, &s.Misfit, &ink.Height, &f.Line.Taller, &f.Line.Height),
		because(height < 0.45, "It is much smaller than this page's words.",
			&s.Height, &s.Tall, &s.Lines, &s.Leads, &s.Width, &s.Misfit, &ink.Height, &f.Line.Height),
		because(s.Pitch > 0.9, "It is far too wide for its few characters.", &s.Pitch, &s.Width),
		because(s.Pitch < -0.9, "It is too narrow to hold its characters.", &s.Pitch, &s.Width),
	}
}

func readingReasons(f *features, b *page.Box) []reason {
	w := &f.Spelling
	return []reason{
		because(w.Letters+w.Digits < 0.5, "It reads as stray marks, not as letters.",
			&w.Letters, &w.Stops, &w.Strokes, &w.Wordlike, &w.Familiar),
		because(w.Letters >= 0.5 && w.Length > 0.5 && w.Familiar < 0.2 && f.Page.Boxes > 3.5, "Its spelling is unlike the rest of the page.",
			&w.Familiar, &w.Capitals, &w.Thin, &w.Repeated),
		because(f.Line.WordLength < 0.9 && f.Line.Words > 0.5, "Its line is a string of fragments, not of words.",
			&f.Line.WordLength, &f.Line.Familiar, &f.Line.Ragged),
		because(f.Line.Chars < 1.5, "Its line has almost nothing in it.",
			&f.Line.Chars, &f.Line.Words, &f.Line.Width, &f.Company.LineChars),
		because(f.Confidence.Own < 0.5 && f.Confidence.Rank < 0.4, fmt.Sprintf("The OCR had little confidence in it (%.0f%%).", 100*b.Confidence),
			&f.Confidence.Own, &f.Confidence.Rank),
	}
}

func placeReasons(f *features) []reason {
	body, ink := &f.Body, &f.Ink
	return []reason{
		because(body.Beside > 0, "It lies in the margin, beside the text.",
			&body.Beside, &body.Jutting, &body.Strip, &body.Outer, &body.Trough, &ink.PrintStrip),
		because(body.Over > 1, "It lies above the text.", &body.Over, &body.Higher, &f.Around.Row, &ink.PrintBeyond, &ink.PrintRow),
		because(body.Under > 1, "It lies below the text.", &body.Under, &body.Lower, &f.Around.Row, &ink.PrintBeyond, &ink.PrintRow),
		because(f.Place.Side < 0 || f.Place.End < 0, "It is at the very edge of the scan.",
			&f.Place.Side, &f.Place.End, &f.Place.LineSide, &f.Place.Wide, &body.CutOff),
		because(f.Line.LevelGap > 1.1, "No word stands next to it.",
			&f.Line.LevelGap, &f.Line.NearGap, &f.Line.FarGap, &f.Around.Level, &f.Around.LevelLeast),
		because(f.Company.Line < 0.35, "The rest of its line is noise.",
			&f.Company.Line, &f.Company.LineChars, &f.Company.Best, &f.Company.Worst, &f.Company.Between),
		because(f.Around.NearNoise > 1 && f.Around.Near < 0.4, "The boxes around it are noise.",
			&f.Around.NearNoise, &f.Around.FarNoise, &f.Around.Near, &f.Around.Far, &f.Company.Block),
		because(f.Line.Cover > 0.95, "It lies over other boxes.", &f.Line.Cover),
	}
}

func inkReasons(f *features) []reason {
	ink := &f.Ink
	return []reason{
		because(ink.Density < -2.8, "There is almost no ink in it.", &ink.Density, &ink.Strokes, &ink.Print),
		because(ink.Foreign > 0.5, "Its ink is part of something larger, such as a border, a rule or a picture.",
			&ink.Foreign, &ink.PieceHeight, &ink.PieceWidth, &ink.Print, &ink.MassTouching, &f.LineInk.Foreign),
		because(ink.Specks > 0.7, "Its ink is only specks.", &ink.Specks, &ink.Pieces, &ink.PieceHeight, &ink.PieceWidth, &ink.Print),
		because(ink.Darkness > 0.4, "It is much fainter than the print, like a stain or print showing through.",
			&ink.Darkness, &ink.Edges, &f.LineInk.Darkness),
		because(ink.Paper < -0.4, "It lies on a dark ground, not on the paper.", &ink.Paper),
		because(ink.PrintNear < 0.25 && ink.Print < 0.2, "The image shows no rows of letters here.",
			&ink.Print, &ink.PrintLevel, &ink.PrintNear, &ink.PrintFar, &f.LineInk.Print),
	}
}

func textReasons(f *features) []reason {
	return []reason{
		because(f.Company.Line > 0.75, "It stands in a line of text."),
		because(f.Ink.Print > 0.5, "Its ink stands in a row, as letters do."),
		because(f.Spelling.Wordlike > 0.6, "It reads like a word."),
		because(abs(f.Shape.Height) < 0.4, "It is as tall as this page's words."),
		because(f.Body.Jutting < 0 && f.Body.Over < 0 && f.Body.Under < 0, "It lies within the text area."),
		because(f.Confidence.Own > 0.85, "The OCR was confident of it."),
	}
}

const mostReasons = 3

// Explain says in a few sentences why the model takes a box for noise or for
// text. Each is true of the box. The full method orders its reasons for noise by
// how far its answer moves when it is not told that thing.
func (model *Model) Explain(m *Measures, verdicts []page.Verdict, box int) []string {
	if box < 0 || box >= len(m.rows) || len(verdicts) != len(m.rows) {
		return nil
	}
	v := verdicts[box]
	own := labelOf(v.PText >= 0.5)
	var sentences []string
	if v.Label != own {
		sentences = append(sentences, fmt.Sprintf("It is labelled %s, though the model would call it %s.", v.Label, own))
	}
	var why []string
	if model.method == Full && m.hasPrecedent(verdicts, box, own) {
		why = append(why, fmt.Sprintf("A box like it on this page is labelled %s.", own))
	}
	if model.method == Full && own == page.Noise {
		why = append(why, m.foreignReasons(box)...)
	}
	why = append(why, model.reasons(m, verdicts, box, own)...)
	if len(why) == 0 {
		why = []string{fmt.Sprintf("No one thing stands out, but on the whole it is like boxes that were labelled %s.", own)}
	}
	return append(sentences, why[:min(len(why), mostReasons)]...)
}

// hasPrecedent reports whether a similar box has the label, and the model had
// doubted it. Both limits were set by eye.
func (m *Measures) hasPrecedent(verdicts []page.Verdict, box int, label page.Label) bool {
	for i, v := range verdicts {
		surprise := math.Abs(v.PText - float64(oneIf(label == page.Text)))
		if i != box && v.Source != page.Model && v.Label == label && surprise > 0.3 && m.errorCovariance(i, box) > 1 {
			return true
		}
	}
	return false
}

func (model *Model) reasons(m *Measures, verdicts []page.Verdict, box int, own page.Label) []string {
	weights := make([]float32, len(verdicts))
	for i, v := range verdicts {
		weights[i] = float32(v.PText)
		if v.Source != page.Model {
			weights[i] = oneIf(v.Label == page.Text)
		}
	}
	row := []features{m.rows[box]}
	around := newSurroundings(m)
	around.weigh(weights)
	around.describe(box, &row[0])
	measured := row[0]
	if model.method == Paper { // which has not seen the ink or read the text
		row[0].Ink, row[0].Spelling, row[0].Line.WordLength = unmeasured().Ink, unmeasured().Spelling, unknown
	}
	reasons := textReasons(&row[0])
	if own == page.Noise {
		reasons = noiseReasons(&row[0], &m.page.Boxes[box])
	}
	reasons = slices.DeleteFunc(reasons, func(r reason) bool { return !r.holds })
	if model.method == Full && own == page.Noise {
		without := map[string]float32{}
		for _, r := range reasons {
			for _, feature := range r.evidence {
				*feature = unknown // which a network takes for the mean, and so for text
			}
			without[r.sentence] = logOdds(model.second, flat(row))[0]
			row[0] = measured
		}
		slices.SortStableFunc(reasons, func(a, b reason) int { return cmp.Compare(without[b.sentence], without[a.sentence]) })
	}
	sentences := make([]string, len(reasons))
	for i, r := range reasons {
		sentences[i] = r.sentence
	}
	return sentences
}
