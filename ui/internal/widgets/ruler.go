//go:build !headless

package widgets

import (
	"strings"

	"catchword/ui/internal/paint"
)

// A Ruler lines a text up with the print above it. Its positions are in points from the left of the field.
type Ruler struct {
	// Starts returns where each word of a text is printed, or a negative number if it only follows the word before.
	Starts func(words []string) []float32
	Width  float32 // of all the print
}

// A piece is the part of a text between two spaces, and where it is set.
type piece struct {
	from, to int
	x        float32
}

// A Setting is a line's text as it stands in a field.
type Setting struct {
	text   string
	style  paint.Style
	pieces []piece // nil if the text is set in one run
}

// SetLine sets each word under its print, as far as the words before it leave room.
// Without a ruler, or if they would then not fit in the field, it sets the text in one run.
func SetLine(text string, field paint.Area, ruler *Ruler) Setting {
	plain := Setting{text: text, style: LineStyle(text, field)}
	if ruler == nil {
		return plain
	}
	s := plain
	s.style = LineStyle(text, paint.Rect(0, 0, min(ruler.Width, field.W), field.H))
	starts, space := ruler.Starts(strings.Fields(text)), s.style.Width("n n")-s.style.Width("nn")
	x, from := float32(editorPad/2), 0
	for word := range strings.SplitSeq(text, " ") {
		if strings.TrimSpace(word) != "" && len(starts) > 0 {
			x, starts = max(x, starts[0]), starts[1:]
		}
		s.pieces = append(s.pieces, piece{from, from + len(word), x})
		x, from = x+s.style.Width(word)+space, from+len(word)+1
	}
	if x-space > field.W {
		return plain
	}
	return s
}

// xOf returns where a byte of the text stands.
func (s Setting) xOf(at int) float32 {
	for _, p := range s.pieces {
		if at <= p.to {
			return p.x + s.style.Width(s.text[p.from:at])
		}
	}
	return editorPad + s.style.Width(s.text[:at])
}

// Paint paints the text in its field, with its doubtful words underlined.
func (s Setting) Paint(p *paint.Pen, field paint.Area, doubtful []string) {
	y := field.Y + field.H/2
	if s.pieces == nil {
		p.Text(field.X+editorPad, y, s.style.Shorten(s.text, field.W-editorPad), s.style)
	}
	for _, one := range s.pieces {
		p.Text(field.X+one.x, y, s.text[one.from:one.to], s.style)
	}
	for _, span := range markedWords(s.text, doubtful) {
		if from, to := s.xOf(span[0]), s.xOf(span[1]); to < field.W {
			p.Fill(paint.Rect(field.X+from, y+s.style.Size*0.58, to-from, 2), paint.Fair)
		}
	}
}
