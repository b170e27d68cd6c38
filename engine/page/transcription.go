package page

import "image"

// A Transcription is the true text of one printed line, and where it stands.
// Its geometry means the same as a [Line]'s.
type Transcription struct {
	Rect    image.Rectangle
	Outline []image.Point // optional, and tighter than Rect
	Text    string

	Baseline    []image.Point // optional
	Angle       float64
	RightToLeft bool
}

// Transcription returns the line's text with its geometry.
func (l *Line) Transcription() Transcription {
	return Transcription{Rect: l.Rect, Outline: l.Outline, Text: l.Text, Baseline: l.Baseline, Angle: l.Angle, RightToLeft: l.RightToLeft}
}

// Line returns the transcription as a person's line without a confidence, for [Page.AddLine].
func (t Transcription) Line() Line {
	return Line{
		Rect: t.Rect, Outline: t.Outline, Baseline: t.Baseline, Angle: t.Angle, RightToLeft: t.RightToLeft,
		Text: t.Text, Author: Person, Confidence: Unknown(),
	}
}
