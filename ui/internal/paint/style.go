//go:build !headless

package paint

import (
	"sort"
	"strings"

	"fyne.io/fyne/v2"
)

// fitting is how many of n characters may be kept, if cut(k) is the text with k kept.
func (s Style) fitting(n int, width float32, cut func(kept int) string) int {
	return max(sort.Search(min(n, int(width))+1, func(k int) bool { return s.Width(cut(k)) > width })-1, 0)
}

// Shorten cuts off the end of a text that is too wide.
func (s Style) Shorten(text string, width float32) string {
	if len(text) < 1000 && s.Width(text) <= width {
		return text
	}
	runes := []rune(text)
	cut := func(kept int) string { return string(runes[:kept]) + "…" }
	return cut(s.fitting(len(runes), width, cut))
}

// ShortenPath cuts off the start instead, since page names and paths differ at the end.
func (s Style) ShortenPath(text string, width float32) string {
	if s.Width(text) <= width {
		return text
	}
	runes := []rune(text)
	cut := func(kept int) string { return "…" + string(runes[len(runes)-kept:]) }
	return cut(s.fitting(len(runes), width, cut))
}

// wrap breaks text into lines, at spaces and else, as in a long path, anywhere.
// It adds up words, whose widths Fyne remembers, since shaping text is slow.
func (s Style) wrap(text string, width float32) []string {
	var lines []string
	space := s.Width("n n") - s.Width("nn")
	for paragraph := range strings.SplitSeq(text, "\n") {
		line, used := "", float32(0)
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && used+space+s.Width(word) <= width {
				line, used = line+" "+word, used+space+s.Width(word)
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for runes := []rune(word); len(runes) > 1 && s.Width(word) > width; word = string(runes) {
				n := max(s.fitting(len(runes), width, func(k int) string { return string(runes[:k]) }), 1)
				lines, runes = append(lines, string(runes[:n])), runes[n:]
			}
			line, used = word, s.Width(word)
		}
		lines = append(lines, line)
	}
	return lines
}

// Height is how tall the text is as a paragraph.
func (s Style) Height(text string, width float32) float32 {
	return float32(len(s.wrap(text, width))) * s.Leading()
}

// A Style is a way to set text.
type Style struct {
	Size  float32
	Tone  Tone
	Bold  bool
	print bool // in the face that has historical characters
}

var (
	Body    = Style{Size: 13, Tone: Ink}
	Strong  = Style{Size: 13, Tone: Ink, Bold: true}
	Muted   = Style{Size: 13, Tone: Faint}
	Small   = Style{Size: 11.5, Tone: Faint}
	Heading = Style{Size: 15, Tone: Ink, Bold: true}
	Huge    = Style{Size: 30, Tone: Ink, Bold: true}
	Printed = Style{Size: 20, Tone: Ink, print: true}
)

func (s Style) In(t Tone) Style { s.Tone = t; return s }

func (s Style) Sized(size float32) Style { s.Size = size; return s }

func (s Style) font() fyne.Resource {
	if s.print {
		return printFont
	}
	return nil
}

func (s Style) measure(text string) fyne.Size {
	size, _ := fyne.CurrentApp().Driver().RenderedTextSize(text, s.Size, fyne.TextStyle{Bold: s.Bold}, s.font())
	return size
}

func (s Style) Width(text string) float32 { return s.measure(text).Width }

// drop is how far a line is lowered to look centred. Junicode keeps much room
// below its letters.
func (s Style) drop() float32 {
	if s.print {
		return s.Size * 0.2
	}
	return 0
}

// Leading is the distance between lines of a paragraph.
func (s Style) Leading() float32 { return float32(int(s.Size*1.45 + 0.5)) }
