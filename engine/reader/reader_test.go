package reader

import (
	"context"
	"errors"
	"image"
	"image/draw"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/internal/testkit"
)

func shippedReader() *Reader { return testkit.Must(Open(Builtin)) }

// set prints a line in Go's own font, which the reader has never seen.
func set(text string) *image.Gray {
	face := testkit.Must(opentype.NewFace(testkit.Must(opentype.Parse(goregular.TTF)), &opentype.FaceOptions{Size: 36, DPI: 72}))
	img := paper(font.MeasureString(face, text).Ceil()+8, 48)
	pen := font.Drawer{Dst: img, Src: image.Black, Face: face, Dot: fixed.P(4, 36)}
	pen.DrawString(text)
	return img
}

func paper(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	return img
}

func readOne(r *Reader, img *image.Gray) []page.Box {
	return testkit.Must(r.ReadLines(context.Background(), []*image.Gray{img}))[0]
}

func TestThreeScriptsAreRead(t *testing.T) {
	for _, text := range []string{"The order of the reading, and its words.", "Исторія государства и его законовъ", "τον λογον και την ψυχην"} {
		got := textOf(readOne(shippedReader(), set(text)))
		if score.CodePointDistance(got, text) > 2 {
			t.Errorf("%q is read as %q", text, got)
		}
	}
}

func TestWordsHaveTheirPlacesAndConfidences(t *testing.T) {
	words := readOne(shippedReader(), set("these many wörds"))
	if len(words) != 3 {
		t.Fatalf("read %q", textOf(words))
	}
	start, end := set("these ").Rect.Dx()-4, set("these many").Rect.Dx()-4
	if r := words[1].Rect; max(r.Min.X-start, start-r.Min.X, r.Max.X-end, end-r.Max.X) > 20 {
		t.Errorf("the second word is at %v, not from %d to %d", r, start, end)
	}
	if words[1].Confidence < 0.9 || len(words[2].CharConfidence) != 5 {
		t.Errorf("read %+v", words)
	}
}

func TestTheLanguageModelMendsNothingThatIsClearlyPrinted(t *testing.T) {
	// The book has said otherwise a hundred times.
	r := shippedReader().Knowing(slices.Repeat([]string{"printed in London in the year 1665 by Thomas Smith, and to be sold there"}, 100))
	for _, text := range []string{
		"printed in Lomdon in the yeere 1656", "by Thonas Smyth, aud to be sould thcre", "vnd jhr solt es thun", "Zbrowski of Dxaba 7293, 45817",
	} {
		if got := textOf(readOne(r, set(text))); got != text {
			t.Errorf("%q is read as %q", text, got)
		}
	}
}

func TestNoWordIsInventedInABlot(t *testing.T) {
	r := shippedReader().Knowing(slices.Repeat([]string{"printed in London in the year"}, 100))
	img := set("printed in London in the year")
	blot := image.Rect(set("printed in ").Rect.Dx()-6, 6, set("printed in London").Rect.Dx()-2, 40)
	draw.Draw(img, blot, image.Black, image.Point{}, draw.Src)
	words := readOne(r, img)
	for _, w := range words {
		if middle := w.Rect.Min.Add(w.Rect.Max).Div(2); middle.In(blot) && (w.Confidence > 0.7 || strings.Contains(w.Text, "ond")) {
			t.Errorf("the blot is read as %q, with a confidence of %.2f", w.Text, w.Confidence)
		}
	}
	if !strings.HasPrefix(textOf(words), "printed in") {
		t.Errorf("read %q", textOf(words))
	}
}

func TestAWornLetterGivesAlternativesAndTheBookDecides(t *testing.T) {
	// The image fades from one word to the other, so somewhere between the network cannot tell them apart.
	first, second := set("the name Kabo is"), set("the name Kaho is")
	for share := 0; share <= 100; share += 2 {
		img := paper(first.Rect.Dx(), 48)
		for y := range 48 {
			for x := range min(first.Rect.Dx(), second.Rect.Dx()) {
				img.Pix[y*img.Stride+x] = uint8((int(first.GrayAt(x, y).Y)*share + int(second.GrayAt(x, y).Y)*(100-share)) / 100)
			}
		}
		w := readOne(shippedReader(), img)[2]
		if w.Confidence > 0.7 {
			continue
		}
		for _, name := range []string{"Kabo", "Kaho"} {
			offered := w.Text == name || slices.ContainsFunc(w.Alternatives, func(a page.Alternative) bool { return a.Text == name })
			if got := readOne(shippedReader().Knowing(slices.Repeat([]string{name}, 9)), img)[2]; got.Text != name || !offered {
				t.Errorf("it reads %+v, and knowing %s, %q", w, name, got.Text)
			}
		}
		return
	}
	t.Error("the reader never doubted")
}

func TestImagesThatAreNoLinesGiveNoWords(t *testing.T) {
	rule := image.NewGray(image.Rect(0, 0, 5000, 2))
	for _, img := range []*image.Gray{{}, paper(1, 1), paper(300, 40), paper(2, 900), rule} {
		if words := readOne(shippedReader(), img); len(words) > 0 {
			t.Errorf("%v is read as %q", img.Rect, textOf(words))
		}
	}
}

// linesWith returns made-up lines in which a sign stands among the words.
func linesWith(sign string, n int) (lines []Line) {
	random := rand.New(rand.NewPCG(1, 1))
	words := strings.Fields("the of and hand line book page word read print old new")
	for range n {
		pick := func() string { return words[random.IntN(len(words))] }
		text := pick() + " " + sign + " " + pick() + " " + pick() + sign
		lines = append(lines, NewLine(set(text), text))
	}
	return lines
}

func TestTuningLearnsANewCharacterAndForgetsNothing(t *testing.T) {
	tuned, how, err := shippedReader().Tune(t.Context(), linesWith("♠", 15), TuneOptions{})
	testkit.Check(t, err)
	if !how.Kept || !slices.Equal(how.Learned, []string{"♠"}) || how.Trained != 15 || how.HeldOut != 3 {
		t.Fatalf("%+v", how)
	}
	const text = "Quite other ♠ things, 1748."
	if got := textOf(readOne(rewritten(t, tuned), set(text))); got != text {
		t.Errorf("the tuned reader reads %q", got)
	}
	if got := textOf(readOne(shippedReader(), set(text))); strings.Contains(got, "♠") {
		t.Errorf("the shipped reader was changed, and reads %q", got)
	}
}

func TestTuningThatDoesHarmIsNotKept(t *testing.T) {
	lines := linesWith("&", 15)
	for i := range lines {
		if i%heldOutShare != heldOutShare/2 {
			lines[i].text = strings.NewReplacer("e", "a", "o", "u").Replace(lines[i].text)
		}
	}
	tuned, how, err := shippedReader().Tune(t.Context(), lines, TuneOptions{})
	if err != nil || how.Kept || tuned != shippedReader() {
		t.Errorf("%+v, %v", how, err)
	}
}

func TestTuningSkipsWrongLinesAndStopsWhenCancelled(t *testing.T) {
	lines := append(linesWith("&", 6), NewLine(set("something else entirely"), "12345 67890"))
	if _, how, err := shippedReader().Tune(t.Context(), lines, TuneOptions{Steps: 4}); err != nil || how.Skipped != 1 {
		t.Errorf("%+v, %v", how, err)
	}
	if _, _, err := shippedReader().Tune(t.Context(), lines[:2], TuneOptions{}); err == nil {
		t.Error("two lines were enough")
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, _, err := shippedReader().Tune(ctx, lines, TuneOptions{Progress: func(int, int) { cancel() }})
	if cancel(); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func BenchmarkReadLine(b *testing.B) {
	lines := slices.Repeat([]*image.Gray{set("It reads a line of fifty characters, as most are.")}, 32)
	r := shippedReader()
	for b.Loop() {
		testkit.Must(r.ReadLines(b.Context(), lines))
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(lines)), "ms/line")
}
