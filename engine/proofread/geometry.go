package proofread

import (
	"image"
	"strings"
	"unicode"

	"catchword/engine/page"
	"catchword/internal/stats"
)

// A shape describes a word's box in its line's frame. Its figures are NaN on a page without positions.
type shape struct {
	Pitch       float32 // width for each letter, over the line's median
	SpareWidth  float32 // the width that its letters do not explain, in letters
	Height      float32 // over the line's median
	PageHeight  float32 // over the page's median
	GapBefore   float32 // in letters
	GapAfter    float32
	NarrowerGap float32 // the less of the two, over the line's median gap
}

// textWidth returns about how many n's wide a text is, in any Latin typeface.
func textWidth(text string) (width float32) {
	for _, r := range text {
		switch {
		case unicode.IsMark(r):
		case strings.ContainsRune("iljtfſrI.,;:'’!|/()-", r):
			width += 0.6
		case strings.ContainsRune("mwMWæœ", r):
			width += 1.55
		case unicode.IsUpper(r):
			width += 1.4
		default:
			width++
		}
	}
	return max(width, 0.5)
}

// fewestForMedian is the number of words from which a line's own pitch is used, and not the page's.
const fewestForMedian = 4

func measureShapes(p *page.Page) []shape {
	shapes := make([]shape, len(p.Boxes))
	if !p.Placed() {
		for i := range shapes {
			shapes[i] = shape{unknown, unknown, unknown, unknown, unknown, unknown, unknown}
		}
		return shapes
	}
	rects := make([]image.Rectangle, len(p.Boxes))
	pitches, heights := make([]float32, len(p.Boxes)), make([]float32, len(p.Boxes))
	for i, b := range p.Boxes {
		rects[i] = page.LineFrame{Angle: p.Lines[b.Line].Angle}.Tight(b.Rect)
		pitches[i], heights[i] = float32(max(rects[i].Dx(), 1))/textWidth(b.Text), float32(max(rects[i].Dy(), 1))
	}
	pagePitch, pageHeight := medianOf(pitches), medianOf(heights)
	for _, l := range p.Lines {
		pitch, height := pagePitch, medianOf(heights[l.First:l.End])
		if l.End-l.First >= fewestForMedian {
			pitch = medianOf(pitches[l.First:l.End])
		}
		gaps := []float32{unknown}
		for i := l.First + 1; i < l.End; i++ {
			gaps = append(gaps, float32(max(rects[i].Min.X-rects[i-1].Max.X, rects[i-1].Min.X-rects[i].Max.X))/pitch)
		}
		usualGap := max(medianOf(gaps[1:]), 0.1)
		gaps = append(gaps, unknown)
		for i := l.First; i < l.End; i++ {
			before, after := gaps[i-l.First], gaps[i-l.First+1]
			shapes[i] = shape{
				Pitch: pitches[i] / pitch, SpareWidth: (pitches[i]/pitch - 1) * textWidth(p.Boxes[i].Text),
				Height: heights[i] / height, PageHeight: heights[i] / pageHeight,
				GapBefore: before, GapAfter: after, NarrowerGap: lesserKnown(before, after) / usualGap,
			}
		}
	}
	return shapes
}

func medianOf(values []float32) float32 { return stats.Median(append([]float32(nil), values...)) }

func lesserKnown(a, b float32) float32 {
	if !page.Known(float64(a)) || b < a {
		return b
	}
	return a
}
