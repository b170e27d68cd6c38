package place

import (
	"image"

	"catchword/app/internal/input"
	"catchword/engine/page"
	"catchword/labels"
)

// Truth is a transcription of one of a page's lines, as yet without its text.
func Truth(p *input.ParsedPage, line int) labels.Truth {
	on := &p.Page.Lines[line]
	t := WithShape(labels.Truth{Page: p.Name, Size: Size(p.Page), OCR: on.Text}, on.Transcription())
	if on.Rect == (image.Rectangle{}) {
		t.Line = line + 1
	}
	return t
}

// WithShape gives a record the box, outline, baseline, angle and direction of a line.
func WithShape(t labels.Truth, shape page.Transcription) labels.Truth {
	t.Rect, t.Outline, t.Baseline = shape.Rect, shape.Outline, shape.Baseline
	t.Angle, t.RightToLeft = shape.Angle, shape.RightToLeft
	return t
}

// Moved gives a transcription of an OCR line another box, and remembers that line.
// An empty box changes nothing.
func Moved(t labels.Truth, rect image.Rectangle) labels.Truth {
	if t.Over.Empty() && !rect.Empty() && rect != t.Rect {
		t.Over = t.Rect
	}
	return Resized(t, rect)
}

// Resized gives a transcription another box. It keeps its angle and direction,
// but the outline and baseline were those of the old box. An empty box changes nothing.
func Resized(t labels.Truth, rect image.Rectangle) labels.Truth {
	if !rect.Empty() && rect != t.Rect {
		t.Rect, t.Outline, t.Baseline = rect, nil, nil
	}
	return t
}

// Rescaled returns a record in the present size of its page.
func Rescaled(t labels.Truth, p *page.Page) labels.Truth {
	over := Scaled(t.Over, t.Size, p)
	t = WithShape(t, t.On(p))
	t.Over, t.Size = over, Size(p)
	return t
}

// LineAt returns the line of p that best fits a rectangle by [labels.LineFit], or -1.
func LineAt(p *page.Page, r image.Rectangle) int {
	line, best := -1, 0.0
	for i := range p.Lines {
		if !p.Lines[i].Rect.Overlaps(r) {
			continue
		}
		if fit := labels.LineFit(p.Lines[i].Rect, r); fit > best {
			line, best = i, fit
		}
	}
	return line
}

// Fit tells how well two rectangles on p hold the same printed line, and is 0 if
// they do not. The boxes of long, skewed lines overlap so much that neighbours
// may fit each other, so two that lie on different lines of the OCR never do.
func Fit(p *page.Page, a, b image.Rectangle) float64 {
	if !a.Overlaps(b) {
		return 0
	}
	fit := labels.LineFit(a, b)
	if fit == 0 || a == b {
		return fit
	}
	lineA, lineB := LineAt(p, a), LineAt(p, b)
	if lineA >= 0 && lineB >= 0 && lineA != lineB {
		return 0
	}
	return fit
}

// TruthAt returns the one of truths that best fits a rectangle, or -1. They must
// be in the present size of p. One that was moved also stands where it was made.
func TruthAt(p *page.Page, truths []labels.Truth, r image.Rectangle) int {
	found, best := -1, 0.0
	for i := range truths {
		if fit := max(Fit(p, truths[i].Rect, r), Fit(p, truths[i].Over, r)); fit > best {
			found, best = i, fit
		}
	}
	return found
}

// Oriented fills in what a bare rectangle does not say. A line that was drawn, or
// came from a spreadsheet, takes the angle and direction of the OCR line that it
// fits, and if it has that line's very box also its outline and baseline.
// t must be in the present size of p.
func Oriented(t labels.Truth, p *page.Page) labels.Truth {
	if len(t.Baseline) > 0 || t.Rect.Empty() {
		return t
	}
	i := LineAt(p, t.Rect)
	if i < 0 && !t.Over.Empty() {
		i = LineAt(p, t.Over)
	}
	if i < 0 {
		return t
	}
	line := &p.Lines[i]
	t.RightToLeft = t.RightToLeft || line.RightToLeft
	if t.Angle == 0 {
		t.Angle = line.Angle
	}
	if t.Rect != line.Rect || t.Angle != line.Angle {
		return t
	}
	t.Baseline = p.Baseline(i)
	if len(t.Outline) == 0 && (t.Angle != 0 || len(line.Outline) > 0) {
		t.Outline = p.Outline(i)
	}
	return t
}
