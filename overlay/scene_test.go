package overlay

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	xdraw "golang.org/x/image/draw"

	"catchword/engine/page"
)

var update = flag.Bool("update", false, "write the pictures in testdata instead of comparing with them")

// smallPage has three lines of three words, 80 by 30 each, and a speck.
func smallPage() *page.Page {
	p := &page.Page{Width: 400, Height: 260}
	for row, line := range []string{"Von dem Waſſer", "vnd ſeiner Krafft", "das erſte Buch"} {
		var words []page.Box
		for column, word := range strings.Fields(line) {
			words = append(words, page.Box{Text: word, Rect: image.Rect(0, 0, 80, 30).Add(image.Pt(40+100*column, 40+50*row))})
		}
		p.AddLine(page.Line{}, words...)
	}
	p.AddLine(page.Line{}, page.Box{Text: ",", Rect: image.Rect(370, 220, 376, 228)})
	p.Finish()
	return p
}

func smallScene(scan image.Image) *Scene {
	text, noise := page.Text, page.Noise
	return &Scene{
		Picture: NewPicture(smallPage(), scan),
		Verdicts: []page.Verdict{
			{Label: text, PText: 1}, {Label: text, PText: 0.8}, {Label: text, PText: 0.55},
			{Label: noise, PText: 0.4}, {Label: noise, PText: 0}, {Label: text, PText: 0.1, Source: page.Curator},
			{Label: noise, PText: 0.9, Source: page.Curator}, {Label: text, Source: page.Derived}, {Label: noise, Source: page.Derived},
			{Label: noise, PText: 0.1},
		},
		Heat:    []float64{0.98, 0.75, 0.4, page.Unknown()},
		Missed:  []image.Rectangle{image.Rect(40, 190, 300, 220)},
		Columns: [][2]image.Point{{{25, 20}, {32, 240}}},
	}
}

func flat(c color.Color, width, height int) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	draw.Draw(m, m.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return m
}

// furthest is the largest difference in any channel of any pixel.
func furthest(a, b image.Image) int {
	if a.Bounds() != b.Bounds() {
		return 255
	}
	worst := 0
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			p, q := color.RGBAModel.Convert(a.At(x, y)).(color.RGBA), color.RGBAModel.Convert(b.At(x, y)).(color.RGBA)
			for _, d := range []int{int(p.R) - int(q.R), int(p.G) - int(q.G), int(p.B) - int(q.B)} {
				worst = max(worst, d, -d)
			}
		}
	}
	return worst
}

func TestPictures(t *testing.T) {
	with := func(layers Layers, change func(*Scene)) *image.RGBA {
		s := smallScene(nil)
		s.Layers = layers
		change(s)
		return WithLegend(s.Render(400, 0), layers)
	}
	for name, got := range map[string]*image.RGBA{
		"boxes":   with(Boxes, func(s *Scene) { s.Selected = []image.Rectangle{s.Picture.Box(1)} }),
		"all":     with(Boxes|Heatmap|Missed|Columns, func(*Scene) {}),
		"problem": with(0, func(s *Scene) { s.Problems = []image.Rectangle{image.Rect(350, 200, 395, 250)} }),
		"text":    with(Heatmap, func(s *Scene) { s.Picture = NewPicture(smallPage().TextOnly(), nil) }),
	} {
		path := filepath.Join("testdata", name+".png")
		if *update {
			var file bytes.Buffer
			if err := png.Encode(&file, got); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(path, file.Bytes(), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		file, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		want, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		if d := furthest(got, want); d > 3 { // rounding differs between processors
			t.Errorf("the picture differs from %s by up to %d of 255; if that is meant, run the test with -update", path, d)
		}
	}
}

func TestInkStaysBlackAndPaperLight(t *testing.T) {
	for _, layers := range []Layers{Boxes, Heatmap} {
		ink, paper := smallScene(flat(color.Black, 400, 260)), smallScene(flat(color.White, 400, 260))
		ink.Layers, paper.Layers = layers, layers
		onInk, onPaper := ink.Render(0, 0), paper.Render(0, 0)
		for box := range 9 {
			at := middle(ink.Picture.Box(box))
			if c := onInk.RGBAAt(at.X, at.Y); c != (color.RGBA{A: 255}) {
				t.Errorf("layers %b turn the ink of box %d into %v", layers, box, c)
			}
			if c := onPaper.RGBAAt(at.X, at.Y); c == white || luminance(c) < 0.18 { // a contrast of 4.5 with black
				t.Errorf("layers %b turn the paper of box %d into %v", layers, box, c)
			}
		}
	}
}

// luminance is relative luminance as WCAG defines it.
func luminance(c color.RGBA) float64 {
	linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}

func TestOnlyNoiseHasAnOutline(t *testing.T) {
	s := smallScene(flat(color.White, 400, 260))
	s.Layers = Boxes
	frame := s.Render(0, 0)
	for box, want := range []bool{false, false, false, true, true} {
		r := s.Picture.Box(box)
		if got := frame.RGBAAt(r.Max.X, middle(r).Y) != white; got != want {
			t.Errorf("box %d has an outline: %v, want %v", box, got, want)
		}
	}
}

func TestHeatFallsEvenlyInLightness(t *testing.T) {
	lightness := func(figure float64) float64 { return 116*math.Cbrt(luminance(HeatColour(figure))) - 16 } // CIE L*
	var steps []float64
	for figure := 1.0; figure > 0.45; figure -= 0.1 {
		steps = append(steps, lightness(figure)-lightness(figure-0.1))
	}
	if least, most := slices.Min(steps), slices.Max(steps); least < 5 || most > 1.4*least {
		t.Errorf("steps in L* are %.1f", steps)
	}
}

// The resampler against the plain bilinear one of x/image.
func TestOverlappingLinesAreTintedOnce(t *testing.T) {
	p := &page.Page{Width: 100, Height: 100}
	p.AddLine(page.Line{}, page.Box{Text: "tall", Rect: image.Rect(10, 10, 90, 70)})
	p.AddLine(page.Line{}, page.Box{Text: "low", Rect: image.Rect(20, 50, 80, 80)})
	p.Finish()
	frame := (&Scene{Picture: NewPicture(p, flat(white, 100, 100)), Layers: Heatmap, Heat: []float64{0.5, 0.8}}).Render(0, 0)
	for at, heat := range map[image.Point]float64{{50, 20}: 0.5, {15, 60}: 0.5, {50, 60}: 0.8, {50, 75}: 0.8} {
		if got := frame.RGBAAt(at.X, at.Y); got != HeatColour(heat) {
			t.Errorf("at %v the colour is %v, want that of %v", at, got, heat)
		}
	}
}

func TestResamplingMatchesPlainBilinear(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	grey, colour := image.NewGray(image.Rect(0, 0, 101, 67)), image.NewRGBA(image.Rect(0, 0, 101, 67))
	for i := range colour.Pix {
		colour.Pix[i], grey.Pix[i/4] = byte(random.Uint32()), byte(random.Uint32())
		if i%4 == 3 {
			colour.Pix[i] = 255
		}
	}
	for _, scan := range []image.Image{grey, colour} {
		for _, times := range []int{1, 2, 5} {
			want := image.NewRGBA(image.Rect(0, 0, 101*times, 67*times))
			xdraw.ApproxBiLinear.Scale(want, want.Rect, scan, scan.Bounds(), draw.Src, nil)
			if d := furthest((&Scene{Picture: NewPicture(nil, scan)}).Render(101*times, 0), want); d > 3 {
				t.Errorf("%T at %d times differs by %d", scan, times, d)
			}
		}
	}
}

func TestEveryRowOfALargeFrameIsDrawn(t *testing.T) {
	scan := flat(textGreen, 901, 703)
	if d := furthest((&Scene{Picture: NewPicture(nil, scan)}).Render(0, 0), scan); d > 0 {
		t.Errorf("a pixel differs by %d", d)
	}
}

func TestFinePrintTurnsGreyRatherThanFlickering(t *testing.T) {
	stripes := flat(color.White, 1024, 1024)
	for x := 0; x < 1024; x += 2 {
		draw.Draw(stripes, image.Rect(x, 0, x+1, 1024), image.Black, image.Point{}, draw.Src)
	}
	if d := furthest((&Scene{Picture: NewPicture(nil, stripes)}).Render(137, 0), flat(color.Gray{127}, 137, 137)); d > 2 {
		t.Errorf("stripes a pixel wide differ from grey by %d", d)
	}
}

func TestWildBoxesAreDrawnWithinTheFrame(t *testing.T) {
	for _, r := range []image.Rectangle{
		{}, image.Rect(-50, -50, -10, -10), image.Rect(-1<<30, -1<<30, 1<<30, 1<<30), image.Rect(5, 5, 5, 900),
	} {
		for _, size := range []int{0, 100} {
			p := &page.Page{Width: size, Height: size}
			p.AddLine(page.Line{}, page.Box{Text: "word", Rect: r})
			s := Scene{Picture: NewPicture(p, nil), Layers: Boxes | Heatmap | Missed | Columns, Heat: []float64{0.5},
				Missed: []image.Rectangle{r}, Selected: []image.Rectangle{r}, Columns: [][2]image.Point{{r.Min, r.Max}}}
			if got := s.Render(200, 200).Rect; got.Empty() || got.Dx() > 200 || got.Dy() > 200 {
				t.Errorf("a box at %v gives a frame of %v", r, got)
			}
		}
	}
}

func TestParseLayers(t *testing.T) {
	if got, err := ParseLayers("Boxes, missed"); got != Boxes|Missed || err != nil {
		t.Errorf("got %b, %v", got, err)
	}
	if _, err := ParseLayers("boxes,heat"); err == nil || !strings.Contains(err.Error(), `"heat"`) {
		t.Errorf("an unknown layer gives %v", err)
	}
}

// BenchmarkFrame pans and zooms over an 8,000 by 11,000 scan with 10,000 boxes.
func BenchmarkFrame(b *testing.B) {
	bounds := image.Rect(0, 0, 8000, 11000)
	p := &page.Page{Width: bounds.Dx(), Height: bounds.Dy()}
	var verdicts []page.Verdict
	var heat []float64
	for row := range 200 {
		var words []page.Box
		for column := range 50 {
			words = append(words, page.Box{Text: "word", Rect: image.Rect(0, 0, 135, 42).Add(image.Pt(100+156*column, 100+54*row))})
			v := page.Verdict{Label: page.Text, PText: 0.97}
			if (row*50+column)%11 == 0 {
				v = page.Verdict{Label: page.Noise, PText: 0.2}
			}
			verdicts = append(verdicts, v)
		}
		p.AddLine(page.Line{}, words...)
		heat = append(heat, float64(row%10)/10)
	}
	for _, kind := range []string{"grey", "colour"} {
		grey := image.NewGray(bounds)
		var scan image.Image = grey
		pix := grey.Pix
		if kind == "colour" {
			colour := image.NewRGBA(bounds)
			scan, pix = colour, colour.Pix
		}
		for i := range pix {
			pix[i] = byte(i * 7)
		}
		picture := NewPicture(p, scan)
		for name, layers := range map[string]Layers{"boxes": Boxes, "boxes and heatmap": Boxes | Heatmap} {
			b.Run(kind+"/"+name, func(b *testing.B) {
				s := Scene{Picture: picture, Layers: layers, Verdicts: verdicts, Heat: heat}
				frame := image.NewRGBA(image.Rect(0, 0, 1400, 900))
				whole := Fit(bounds, frame.Rect.Max, 10)
				for i := 0; b.Loop(); i++ {
					// From the whole page to twice the scan's size, and round again.
					v := whole.Zoom(whole.Scale*math.Pow(1.18, float64(i%20)), 700, 450).Pan(float64(i%7)*90, float64(i%5)*70)
					s.Draw(frame, v.Keep(bounds, 10))
				}
			})
		}
	}
}
