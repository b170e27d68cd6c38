package reread

import (
	"image"
	"image/draw"
	"slices"
	"testing"

	"catchword/engine/page"
)

// printed draws a line with ten columns for each character: a letter has ink in eight of them, and a space in none.
func printed(text string) *image.Gray {
	line := image.NewGray(image.Rect(0, 0, 10*len(text), 20))
	draw.Draw(line, line.Rect, image.White, image.Point{}, draw.Src)
	for i, r := range text {
		if r != ' ' {
			draw.Draw(line, image.Rect(10*i, 5, 10*i+8, 15), image.Black, image.Point{}, draw.Src)
		}
	}
	return line
}

func TestWordsGetTheBoxesOfTheirInk(t *testing.T) {
	want := []image.Rectangle{image.Rect(0, 5, 28, 15), image.Rect(40, 5, 78, 15), image.Rect(90, 5, 148, 15)}
	for name, spans := range map[string][3][2]int{
		"right already":              {{0, 28}, {40, 78}, {90, 148}},
		"a letter is missed":         {{0, 18}, {50, 78}, {100, 148}},
		"the next word is taken in":  {{0, 78}, {40, 148}, {90, 148}},
		"a word starts at its end":   {{0, 70}, {70, 78}, {90, 148}},
		"two words start in a place": {{0, 85}, {85, 86}, {85, 148}},
	} {
		var words []page.Box
		for i, text := range []string{"qui", "mont", "convie"} {
			words = append(words, page.Box{Text: text, Rect: image.Rect(spans[i][0], 0, spans[i][1], 20)})
		}
		var got []image.Rectangle
		for _, w := range fitWords(words, printed("qui mont convie"), 15) {
			got = append(got, w.Rect)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestWordsWithoutInkAreLeftOut(t *testing.T) {
	stop := page.Box{Text: ".", Rect: image.Rect(50, 0, 55, 20)}
	words := fitWords([]page.Box{{Text: "qui", Rect: image.Rect(0, 0, 32, 20)}, stop}, printed("qui   "), 10)
	if len(words) != 1 || words[0].Rect.Dx() != 28 {
		t.Errorf("%+v", words)
	}
	if words := fitWords([]page.Box{stop, stop}, printed("      "), 10); len(words) > 0 {
		t.Errorf("on bare paper: %+v", words)
	}
	if words := fitWords(nil, printed("qui"), 10); len(words) > 0 {
		t.Errorf("without a reading: %+v", words)
	}
}
