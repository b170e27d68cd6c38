package outside

import (
	"image"
	"slices"
	"strings"
	"testing"

	"catchword/engine/page"
)

const width, height = 1000, 1500

func addLine(p *page.Page, x, y, tall int, text string) {
	var words []page.Box
	for word := range strings.FieldsSeq(text) {
		words = append(words, page.Box{Text: word, Rect: image.Rect(x, y, x+15*len(word), y+tall)})
		x += 15*len(word) + 10
	}
	p.AddBlock("", image.Rectangle{})
	p.AddLine(page.Line{}, words...)
}

// leaf has 30 lines of 7 words, from left to 700 pixels further, and down to 1290.
func leaf(left int) *page.Page {
	p := &page.Page{Width: width, Height: height}
	for i := range 30 {
		addLine(p, left, 100+40*i, 30, "these several lines are printed about nothing")
	}
	return p
}

func TestFacingStrip(t *testing.T) {
	beside := func(p *page.Page, x, tall, lines int) *page.Page {
		for i := range lines {
			addLine(p, x, 100+40*i, tall, "ings")
		}
		return p
	}
	tight := leaf(0)
	tight.Width = 645
	for name, c := range map[string]struct {
		page *page.Page
		want int
	}{
		"on the left":             {beside(leaf(200), 0, 30, 20), 20},
		"on the right":            {beside(leaf(100), width-60, 30, 20), 20},
		"notes within the margin": {beside(leaf(200), 50, 30, 20), 0},
		"small notes, cut off":    {beside(leaf(200), 0, 18, 20), 0},
		"a few words":             {beside(leaf(200), 0, 30, 4), 0},
		"text up to one edge":     {leaf(0), 0},
		"cropped closely":         {tight, 0},
		"empty":                   {&page.Page{}, 0},
	} {
		got := FacingStrip(c.page)
		if len(got) != c.want || slices.ContainsFunc(got, func(i int) bool { return c.page.Boxes[i].Text != "ings" }) {
			t.Errorf("%s: the strip is boxes %v", name, got)
		}
	}
}

func footed(texts ...string) *page.Page {
	p := leaf(100)
	addLine(p, 700, 1300, 30, "Catch")
	for i, text := range texts {
		addLine(p, 100, 1400+30*i, 20, text)
	}
	return p
}

func TestAStampIsKnownByItsWordsOrByRepeating(t *testing.T) {
	if got := Stamp(footed("Digitized by Somebody", "xq"), nil); !slices.Equal(got, []int{211, 212, 213, 214}) {
		t.Errorf("the worded stamp is boxes %v", got)
	}
	var book Footers
	for _, text := range []string{
		"Landesbibliothek Irgendwo", "Landesbibliothck lrgendwo", "Landesbib1iothek Irgendw0", "See the note above",
	} {
		book = book.With(footed(text))
	}
	if got := Stamp(footed("Landesbibliothek Irgendwo"), book.Repeats); !slices.Equal(got, []int{211, 212}) {
		t.Errorf("the repeated stamp is boxes %v", got)
	}
	if got := Stamp(footed("See the note above"), book.Repeats); got != nil {
		t.Errorf("a footnote is taken for a stamp: %v", got)
	}
	if book[:2].Repeats("Landesbibliothek Irgendwo") {
		t.Error("two pages make a stamp")
	}
	joined := leaf(100)
	addLine(joined, 100, 1300, 30, "as www.example.org has it")
	if got := Stamp(joined, nil); got != nil {
		t.Errorf("the last line of the text is taken for a stamp: %v", got)
	}
}
