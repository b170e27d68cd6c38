package survey

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/raster"
)

func paper(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	paint(img, img.Rect, 255)
	return img
}

func paint(img *image.Gray, r image.Rectangle, level uint8) {
	r = r.Intersect(img.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			img.Pix[img.PixOffset(x, y)] = level
		}
	}
}

// The made page has 12 lines of 8 words of 5 letters. A letter is a ring 20
// pixels high, and a word with the space after it is 100 wide.
const madeLines, madeWords, madeXHeight = 12, 8, 20

func wordAt(line, word int) image.Rectangle {
	return image.Rect(0, 0, 86, madeXHeight).Add(image.Pt(100+100*word, 150+50*line))
}

func madePage() *image.Gray {
	img := paper(1000, 1000)
	for line := range madeLines {
		for word := range madeWords {
			for letter := range 5 {
				r := image.Rect(0, 0, 14, madeXHeight).Add(wordAt(line, word).Min).Add(image.Pt(18*letter, 0))
				paint(img, r, 0)
				paint(img, r.Inset(3), 255)
			}
		}
	}
	return img
}

// readingOf has a box for each word of the made page's first lines.
func readingOf(lines int) *page.Page {
	p := &page.Page{Width: 1000, Height: 1000}
	for line := range lines {
		var words []page.Box
		for word := range madeWords {
			words = append(words, page.Box{Rect: wordAt(line, word), Text: "ooooo"})
		}
		p.AddLine(page.Line{}, words...)
	}
	p.Finish()
	return p
}

func near(t *testing.T, name string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func TestMadePageIsMeasured(t *testing.T) {
	s := Take(raster.NewScan(madePage()))
	near(t, "the x-height", s.XHeight, madeXHeight, 0)
	near(t, "the print", s.Print, madeLines*madeWords*100/madeXHeight, 5)
	near(t, "the skew", s.Skew, 0, 0)
	near(t, "the stroke", s.Type.Stroke, 3.0/madeXHeight, 0.01)
	near(t, "the leading", s.Type.Leading, 50.0/madeXHeight, 0.01)
	near(t, "the loops", s.Type.Loops, 1, 0.02)
	if want := wordAt(0, 0).Union(wordAt(madeLines-1, madeWords-1)); s.TextArea != want {
		t.Errorf("the text area is %v, want %v", s.TextArea, want)
	}
	if b := s.Blando; b.Components != 480 || b.WhiteSpeckle != 0 || b.BlackToWhite != 1 || b.Verdict() != Good {
		t.Errorf("Blando's factors are %+v, want 480 letters with a loop each", b)
	}
}

func TestXHeightSurvivesBrokenLetters(t *testing.T) {
	img := madePage()
	random := rand.New(rand.NewPCG(1, 1))
	for line := range madeLines {
		for word := range madeWords {
			for letter := range 5 {
				if random.IntN(2) == 0 {
					paint(img, image.Rect(0, 0, 14, 2).Add(wordAt(line, word).Min).Add(image.Pt(18*letter, 9+random.IntN(8))), 255)
				}
			}
		}
	}
	s := Take(raster.NewScan(img))
	near(t, "the x-height", s.XHeight, madeXHeight, 0)
	if len(s.Broken) == 0 || len(s.Specks) > 0 {
		t.Errorf("%d areas are broken and %d speckled, want only broken ones", len(s.Broken), len(s.Specks))
	}
}

func TestCoverFindsWhatNoBoxHolds(t *testing.T) {
	s := Take(raster.NewScan(madePage()))
	if c := s.Cover(readingOf(madeLines)); c.Missed != 0 || len(c.Areas) != 0 {
		t.Errorf("a full reading misses %v in %v", c.Missed, c.Areas)
	}
	c := s.Cover(readingOf(9))
	near(t, "the missed share", c.Missed/s.Print, 0.25, 0.001)
	near(t, "the print under a word", float64(c.Under[0]), 5, 0.01)
	if len(c.Areas) != 3 || c.Areas[0] != wordAt(9, 0).Union(wordAt(9, madeWords-1)) {
		t.Errorf("the missed areas are %v, want the last three lines", c.Areas)
	}
}

func TestABoxHoldsOnlyWhatItCanHaveRead(t *testing.T) {
	s := Take(raster.NewScan(madePage()))
	for name, box := range map[string]page.Box{
		"over the page":  {Rect: s.TextArea, Text: "a word"},
		"along one line": {Rect: wordAt(0, 0).Union(wordAt(0, madeWords-1)), Text: "i"},
		"off the page":   {Rect: image.Rect(-900, -900, -800, -880), Text: "far"},
	} {
		p := &page.Page{}
		p.AddLine(page.Line{}, box)
		p.Finish()
		if c := s.Cover(p); c.Missed < 0.98*s.Print {
			t.Errorf("one box %s leaves only %v of %v missed", name, c.Missed, s.Print)
		}
	}
}

func TestBordersAndPicturesAreNotMissedText(t *testing.T) {
	img := madePage()
	border, picture := image.Rect(0, 0, 50, 1000), image.Rect(300, 770, 700, 910)
	paint(img, border, 0)
	paint(img, picture, 0)
	for x := picture.Min.X + 4; x < picture.Max.X; x += 9 {
		paint(img, image.Rect(x, picture.Min.Y+3, x+5, picture.Max.Y-3), 255)
	}
	s := Take(raster.NewScan(img))
	if c := s.Cover(readingOf(madeLines)); c.Missed != 0 {
		t.Errorf("missed text at %v", c.Areas)
	}
	if len(s.Borders) != 1 || page.Overlap(s.Borders[0], border) < 0.9 {
		t.Errorf("the borders are %v, want %v", s.Borders, border)
	}
	if len(s.Pictures) != 1 || page.Overlap(s.Pictures[0], picture) < 0.9 {
		t.Errorf("the pictures are %v, want %v", s.Pictures, picture)
	}
}

func TestBlank(t *testing.T) {
	dirty, dark, oneWord := paper(1000, 1000), paper(1000, 1000), madePage()
	random := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		paint(dirty, image.Rect(0, 0, 1+random.IntN(4), 1+random.IntN(4)).Add(image.Pt(random.IntN(1000), random.IntN(1000))), 0)
	}
	paint(dirty, image.Rect(0, 0, 60, 1000), 0)
	paint(dark, image.Rect(0, 0, 1000, 990), 0)
	paint(oneWord, image.Rect(0, 190, 1000, 1000), 255)
	paint(oneWord, image.Rect(195, 0, 1000, 1000), 255)
	for _, c := range []struct {
		name  string
		img   *image.Gray
		blank bool
	}{
		{"white paper", paper(1000, 1000), true},
		{"paper with specks and a border", dirty, true},
		{"a black page", dark, false},
		{"one word", oneWord, false},
	} {
		if s := Take(raster.NewScan(c.img)); s.Blank != c.blank {
			t.Errorf("%s: blank is %v", c.name, s.Blank)
		}
	}
}

func TestImagesOfAnyShapeAreSurveyed(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, size := range []image.Point{{1, 1}, {2, 3}, {1, 3000}, {3000, 1}, {5, 700}, {63, 64}, {128, 129}, {900, 30}, {300, 300}} {
		for _, levels := range [][]uint8{{0}, {255}, {0, 255}, {0, 255, 255, 255}, {10, 90, 200, 230}} {
			img := paper(size.X, size.Y)
			for i := range img.Pix {
				img.Pix[i] = levels[random.IntN(len(levels))]
			}
			s := Take(raster.NewScan(img))
			if c := s.Cover(readingOf(2)); !(s.XHeight > 0) || !(c.Missed <= s.Print+1e-6) || !s.TextArea.In(img.Rect) {
				t.Errorf("%v of levels %v: x-height %v, %v of %v missed, text in %v",
					size, levels, s.XHeight, c.Missed, s.Print, s.TextArea)
			}
		}
	}
}

func TestMarginaliaAreNarrowerThanAColumn(t *testing.T) {
	beside := func(width, rows int) (all []image.Rectangle) {
		for line := range 30 {
			all = append(all, image.Rect(0, 40*line, 800, 40*line+20))
			if line < rows {
				all = append(all, image.Rect(830, 40*line, 830+width, 40*line+20))
			}
		}
		return all
	}
	if notes := Marginalia(beside(150, 6), 20, 0); len(notes) != 6 || notes[0] != image.Rect(830, 0, 980, 20) {
		t.Errorf("a note of six lines gave %v", notes)
	}
	if notes := Marginalia(beside(800, 30), 20, 0); notes != nil {
		t.Errorf("a second column gave %v", notes)
	}
}

// BenchmarkTake surveys every 20th page of the corpus, once decoded. It counts
// the finding of components, which a new scan has yet to do.
func BenchmarkTake(b *testing.B) {
	entries, err := corpus.Pages(corpus.Shared(b))
	if err != nil {
		b.Fatal(err)
	}
	for i := 0; b.Loop(); i++ {
		b.StopTimer()
		e := entries[20*i%len(entries)]
		scan, err := raster.ReadScan(e.Image, 0)
		if err != nil {
			b.Fatal(err)
		}
		p, err := e.Read()
		if err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
		Take(scan).Cover(p)
	}
}
