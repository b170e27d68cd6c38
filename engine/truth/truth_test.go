package truth_test

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"catchword/engine/page"
	"catchword/engine/truth"
)

// typeset gives each character 10 by 20 pixels, and each line 30.
func typeset(lines ...string) *page.Page {
	p := &page.Page{}
	for i, line := range lines {
		var words []page.Box
		x := 0
		for word := range strings.SplitSeq(line, " ") {
			end := x + 10*utf8.RuneCountInString(word)
			words, x = append(words, page.Box{Rect: image.Rect(x, 30*i, end, 30*i+20), Text: word}), end+10
		}
		p.AddLine(page.Line{}, words...)
	}
	p.Finish()
	return p
}

func boxes(rects ...image.Rectangle) *page.Page {
	p := &page.Page{}
	for _, r := range rects {
		p.AddLine(page.Line{}, page.Box{Rect: r, Text: "x"})
	}
	p.Finish()
	return p
}

func TestErrorsCountMisreadMissedAndInventedText(t *testing.T) {
	printed := truth.Lines(typeset("ſo iſt es gut", "und recht", "Ende"))
	p := typeset("fo ist es gut", "und reht", "", "~~")
	// f for s, a lost c, a missed line of 4, and a speck of 2 with its space.
	if errors, chars := truth.Errors(p, printed, nil); errors != 1+1+4+3 || chars != 13+9+4 {
		t.Errorf("%d errors in %d characters", errors, chars)
	}
	drop := make([]bool, len(p.Boxes))
	drop[1], drop[6] = true, true // "ist " and the speck
	if errors, _ := truth.Errors(p, printed, drop); errors != 1+4+1+4 {
		t.Errorf("%d errors after cleaning", errors)
	}
	if got, want := truth.LinesUnder(p, printed), []int{0, 0, 0, 0, 1, 1, -1}; !slices.Equal(got, want) {
		t.Errorf("words lie on %v, want %v", got, want)
	}
}

func TestTextAccuracy(t *testing.T) {
	for _, c := range []struct {
		truth, ocr string
		want       float64
	}{{"ſchoͤn  und\ngut", "schön und gut", 1}, {"abcd", "abxd", 0.75}, {"ab", "wxyz", 0}, {"", "", 1}, {"", "x", 0}} {
		if got := truth.TextAccuracy(c.truth, c.ocr); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%q as %q: %v, want %v", c.truth, c.ocr, got, c.want)
		}
	}
}

func TestLineTextsNeedHalfTheUnion(t *testing.T) {
	printed := []page.Transcription{{Rect: image.Rect(0, 0, 100, 20), Text: "one"}}
	p := boxes(image.Rect(0, 0, 50, 20), image.Rect(0, 0, 49, 20), image.Rectangle{})
	if got := truth.LineTexts(p, printed); !slices.Equal(got, []string{"one", "", ""}) {
		t.Errorf("got %q", got)
	}
}

func TestDeriveLabelsAtEachThreshold(t *testing.T) {
	printed := []page.Transcription{
		{Rect: image.Rect(100, 100, 500, 120)},
		// A band 20 high that falls by 80.
		{Rect: image.Rect(100, 300, 500, 400), Outline: []image.Point{{100, 300}, {500, 380}, {500, 400}, {100, 320}}},
	}
	for name, c := range map[string]struct {
		box  image.Rectangle
		want page.Label
	}{
		"inside":                 {image.Rect(110, 102, 150, 118), page.Text},
		"half on":                {image.Rect(50, 100, 150, 120), page.Text},
		"under half on":          {image.Rect(49, 100, 149, 120), page.Unlabelled},
		"a tenth on":             {image.Rect(10, 100, 110, 120), page.Unlabelled},
		"under a tenth on":       {image.Rect(9, 100, 109, 120), page.Noise},
		"two lines tall":         {image.Rect(110, 90, 150, 130), page.Text},
		"three lines tall":       {image.Rect(110, 80, 150, 140), page.Unlabelled},
		"taller":                 {image.Rect(110, 80, 150, 141), page.Noise},
		"on a slanted line":      {image.Rect(290, 342, 310, 358), page.Text},
		"only in its rectangle":  {image.Rect(450, 300, 490, 320), page.Noise},
		"tall on a slanted line": {image.Rect(290, 315, 310, 385), page.Noise},
		"without a position":     {image.Rectangle{}, page.Unlabelled},
	} {
		if got := truth.DeriveLabels(boxes(c.box), printed)[0]; got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
	if got := truth.DeriveLabels(typeset("word"), []page.Transcription{{Text: "word"}})[0]; got != page.Unlabelled {
		t.Errorf("truth without positions gives %q", got)
	}
}
