package labels

import (
	"image"
	"path/filepath"
	"slices"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

// pageOf has a line of one word for each rectangle.
func pageOf(width int, rects ...image.Rectangle) *page.Page {
	p := &page.Page{Width: width, Height: width}
	for _, r := range rects {
		p.AddLine(page.Line{}, page.Box{Rect: r, Text: "word", Confidence: 0.9})
	}
	p.Finish()
	return p
}

func TestPlaceLabels(t *testing.T) {
	word, border := image.Rect(100, 100, 200, 130), image.Rect(0, 0, 300, 900)
	on := func(r image.Rectangle, label page.Label, source page.Source) Label {
		return Label{Rect: r, Size: image.Pt(1000, 1000), Label: label, Source: source}
	}
	garbage := func(r image.Rectangle, read string) Label { return Label{Rect: r, OCR: read, Label: page.Noise} }
	text := on(word, page.Text, page.Curator)
	shifted := word.Add(image.Pt(5, 2))
	for _, c := range []struct {
		name   string
		page   *page.Page
		labels []Label
		want   []int
	}{
		{"its own box alone", pageOf(1000, word, shifted), []Label{text}, []int{0, -1}},
		{"a box nearly the same", pageOf(1000, shifted, word.Add(image.Pt(80, 0))), []Label{text}, []int{0, -1}},
		{"a page of another size", pageOf(500, word, image.Rect(50, 50, 100, 65)), []Label{text}, []int{-1, 0}},
		{
			"a word read as two and a speck", pageOf(1000, image.Rect(100, 100, 145, 130), image.Rect(155, 100, 200, 130),
				image.Rect(148, 102, 152, 106)), []Label{text}, []int{0, 0, -1},
		},
		{"a word inside a border", pageOf(1000, word), []Label{on(border, page.Noise, page.Curator)}, []int{-1}},
		{"a word in a box two lines tall", pageOf(1000, word), []Label{garbage(image.Rect(100, 100, 200, 158), "word")}, []int{-1}},
		{"a word where garbage was read", pageOf(1000, shifted), []Label{garbage(word, "x~Q")}, []int{-1}},
		{"unwanted print that is read better", pageOf(1000, shifted), []Label{garbage(word, "wcrd")}, []int{0}},
		{"a curator before a closer fit", pageOf(1000, shifted), []Label{on(shifted, page.Noise, page.Derived), text}, []int{1}},
		{"a box without area", pageOf(1000, image.Rect(5, 5, 5, 5)), []Label{on(image.Rect(5, 5, 5, 5), page.Noise, page.Curator)}, []int{0}},
		{"no positions", pageOf(0, image.Rectangle{}), []Label{on(image.Rectangle{}, page.Noise, page.Curator)}, []int{-1}},
	} {
		if got := PlaceLabels(c.page, c.labels); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestPlaceTruths(t *testing.T) {
	line := image.Rect(100, 100, 900, 130)
	plain := func(lines ...string) *page.Page {
		p := &page.Page{}
		for _, text := range lines {
			p.AddLine(page.Line{Text: text})
		}
		return p
	}
	for _, c := range []struct {
		name   string
		page   *page.Page
		truths []Truth
		want   []int
	}{
		{"a taller line", pageOf(1000, image.Rect(102, 88, 899, 142)), []Truth{{Rect: line}}, []int{0}},
		{"half a line", pageOf(1000, image.Rect(100, 100, 500, 130)), []Truth{{Rect: line}}, []int{-1}},
		{"one line only", pageOf(1000, line.Add(image.Pt(0, 3)), line), []Truth{{Rect: line}}, []int{-1, 0}},
		{"an adjusted box", pageOf(1000, image.Rect(100, 100, 300, 130)), []Truth{{Rect: line, Over: image.Rect(100, 100, 300, 130)}}, []int{0}},
		{"typed before imported", pageOf(1000, line), []Truth{{Rect: line, Imported: true}, {Rect: line.Inset(2)}}, []int{1}},
		{"plain text that has shifted", plain("12", "Jn dem Anfang", "und so fort"), []Truth{{Line: 1, OCR: "In dem Anfang"}}, []int{-1, 0, -1}},
		{"plain text with equal lines", plain("Amen", "x", "Amen"), []Truth{{Line: 3, OCR: "Amen"}}, []int{-1, -1, 0}},
	} {
		if got := PlaceTruths(c.page, c.truths); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// What was entered on Tesseract's reading of a book finds its place on ABBYY's.
func TestANewReading(t *testing.T) {
	book := filepath.Join(corpus.Shared(t), "books", "goethe-1809")
	read := func(path string) *page.Page {
		pages, _, err := format.ReadFile(path)
		check(t, err)
		return pages[0]
	}
	var boxes, labelled, lines, transcribed, alikeBoxes, alikeLines float64
	for _, file := range testkit.Must(filepath.Glob(filepath.Join(book, "tesseract", "*.hocr")))[:30] {
		before, after := read(file), read(filepath.Join(book, "abbyy", filepath.Base(file)[:4]+".abbyy.xml"))
		var ls []Label
		var ts []Truth
		for _, b := range before.Boxes {
			ls = append(ls, Label{Rect: b.Rect, OCR: b.Text, Label: page.Text})
		}
		for _, l := range before.Lines {
			ts = append(ts, Truth{Rect: l.Rect, OCR: l.Text})
		}
		for b, i := range PlaceLabels(after, ls) {
			boxes++
			if i >= 0 {
				labelled++
				if likeness(" "+ls[i].OCR+" ", " "+after.Boxes[b].Text+" ") > 0.2 {
					alikeBoxes++
				}
			}
		}
		for l, i := range PlaceTruths(after, ts) {
			lines++
			if i >= 0 {
				transcribed++
				if likeness(ts[i].OCR, after.Lines[l].Text) > 0.4 {
					alikeLines++
				}
			}
		}
	}
	t.Logf("%.3f of the boxes get a label and %.3f of the lines a transcription; of those %.3f and %.3f read alike",
		labelled/boxes, transcribed/lines, alikeBoxes/labelled, alikeLines/transcribed)
	if labelled/boxes < 0.95 || transcribed/lines < 0.95 || alikeBoxes/labelled < 0.95 || alikeLines/transcribed < 0.95 {
		t.Fail()
	}
}
