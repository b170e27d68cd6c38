package noise

import (
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

func withoutAngles(p *page.Page) *page.Page {
	q := *p
	q.Lines = slices.Clone(p.Lines)
	for i := range q.Lines {
		q.Lines[i].Angle = 0
	}
	return &q
}

func TestTurnedPageIsMeasuredAsIfUpright(t *testing.T) {
	p, first := spoiled()
	scan := scanOf(p, first, image.Rect(0, 0, 40, p.Height), p.Boxes[first+speck].Rect)
	upright := Measure(p, MeasureInk(p, scan))
	names := testkit.Must(featureNames(Full))
	for _, c := range []struct {
		quarters int
		declared bool
	}{{1, true}, {2, true}, {3, true}, {1, false}, {3, false}} {
		q := p.Turned(c.quarters)
		if !c.declared {
			q = withoutAngles(q)
		}
		m := Measure(q, MeasureInk(q, raster.NewScan(raster.Clockwise(90*c.quarters).ApplyGray(scan.Image()))))
		for i, got := range flat(m.rows) {
			if want := flat(upright.rows)[i]; known(got) != known(want) || abs(got-want) > 1e-4 {
				t.Fatalf("%+v: %s of box %d is %v, and upright %v", c, names[i%featureCount], i/featureCount, got, want)
			}
		}
		want := page.Turning(c.quarters, p.Bounds().Size()).Point(upright.Columns()[0].Outline[0])
		if got := m.Columns()[0].Outline[0]; got != want {
			t.Errorf("%+v: the column begins at %v, want %v", c, got, want)
		}
	}
}

// withArticle adds lines of prose at an angle to the wide margin of a spoiled
// page, and returns the index of their first box.
func withArticle(lines int, degrees float64) (*page.Page, int) {
	p, _ := spoiled()
	p.Width += 900
	first, m := len(p.Boxes), page.LineFrame{Angle: degrees}.ToPage()
	x, y := m.Apply(500, 200+20*float64(lines))
	m.X0, m.Y0 = 1400-x, 700-y
	article := printed(1, lines).Transformed(m, 0, 0)
	p.AddBlock("", image.Rectangle{})
	for _, l := range article.Lines {
		p.AddLine(l, article.Boxes[l.First:l.End]...)
	}
	p.Finish()
	return p, first
}

func TestPrintAtAnyAngleIsText(t *testing.T) {
	for _, degrees := range []float64{90, -90, 180, 12, -30, 45} {
		for _, lines := range []int{1, 10} {
			p, first := withArticle(lines, degrees)
			pages := []*page.Page{p}
			if math.Abs(degrees) == 90 {
				pages = append(pages, withoutAngles(p))
			}
			for _, p := range pages {
				got := spelt(exercise(t, shipped(t, Full), p, nil))
				if want := strings.Repeat("t", first-blemishes) + "nnn" + strings.Repeat("t", len(p.Boxes)-first); got != want {
					t.Errorf("%d lines at %v degrees, declared as %v: %s", lines, degrees, p.Lines[len(p.Lines)-1].Angle, got[first-blemishes:])
				}
			}
		}
	}
}

func TestPapersMethodKeepsASidewaysArticle(t *testing.T) {
	p, first := withArticle(10, 90)
	if got := exercise(t, shipped(t, Paper), p, nil)[first:]; countNoise(got) > len(got)/20 {
		t.Errorf("the article is %s", spelt(got))
	}
}

// Tesseract reads the edge of a leaf as such a line.
func TestNoiseThatDeclaresAnAngleIsStillNoise(t *testing.T) {
	for name, words := range map[string][]page.Box{
		"doubted": {box(5, 900, 28, 90, "NANAX", 0.15), box(5, 800, 26, 74, "CURA", 0.22)},
		"thin":    {box(5, 900, 9, 60, "WEREEEEN", page.Unknown()), box(5, 800, 8, 30, "enen", page.Unknown())},
	} {
		p := printed(1, 25)
		first := len(p.Boxes)
		p.AddBlock("", image.Rectangle{})
		p.AddLine(page.Line{Angle: 90}, words...)
		p.Finish()
		if got := spelt(shipped(t, Full).Predict(Measure(p, nil), nil).Verdicts[first:]); got != "nn" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestSidewaysTableHeadsAreKept(t *testing.T) {
	stem := filepath.Join(corpus.Shared(t), "cases", "sideways-words-cleaned-away", "book", "0001")
	pages, _, err := format.ReadFile(stem + ".hocr")
	testkit.Check(t, err)
	scan := testkit.Must(raster.ReadScan(stem+".png", 0))
	for _, p := range []*page.Page{pages[0], withoutAngles(pages[0])} {
		for _, ink := range []*Ink{nil, MeasureInk(p, scan)} {
			if got := exercise(t, shipped(t, Full), p, ink); len(got) < 8 || countNoise(got) > 0 {
				t.Errorf("with the image %v: %s", ink != nil, spelt(got))
			}
		}
	}
}

func TestWordsOfOtherScriptsAreText(t *testing.T) {
	for script, c := range map[string]struct {
		text        string
		rightToLeft bool
	}{
		"Hebrew":     {"\u200fבְּרֵאשִׁית ברא אלהים את השמים ואת הארץ׃ והארץ היתה תהו ובהו וחשך על־פני תהום", true},
		"Arabic":     {"في البدء خلق الله السماوات والأرض، وكانت الأرض خربة وخالية وعلى وجه الغمر ظلمة؟", true},
		"Devanagari": {"आदि में परमेश्वर ने आकाश और पृथ्वी की सृष्टि की। और पृथ्वी बेडौल और सुनसान पड़ी थी", false},
		"Greek":      {"Ἐν ἀρχῇ ἐποίησεν ὁ θεὸς τὸν οὐρανὸν καὶ τὴν γῆν. ἡ δὲ γῆ ἦν ἀόρατος", false},
	} {
		p, words := &page.Page{Width: 1000, Height: 700}, strings.Fields(c.text)
		for line := range 4 {
			var boxes []page.Box
			for k, x := 0, 200; k < 7; k++ {
				word := words[(7*line+k)%len(words)]
				width := 17 * int(spell(word).chars)
				b := box(x, 200+45*line, width, 30, word, page.Unknown())
				if c.rightToLeft {
					b.Rect = b.Rect.Add(image.Pt(p.Width-2*x-width, 0))
				}
				boxes, x = append(boxes, b), x+width+15
			}
			p.AddLine(page.Line{RightToLeft: c.rightToLeft, Confidence: page.Unknown()}, boxes...)
		}
		p.Finish()
		if got := exercise(t, shipped(t, Full), p, nil); countNoise(got) > 0 {
			t.Errorf("%s: %s", script, spelt(got))
		}
	}
}

func TestMarksOfDirectionAndOtherStopsAreNoStrokes(t *testing.T) {
	for _, word := range []string{"\u200fשלום\u200e", "الأرض،", "किताब।", "می\u200cروم"} {
		if s := spell(word); s.strokes > 0 || s.wordlike() != 1 {
			t.Errorf("%q: %+v", word, s)
		}
	}
}
