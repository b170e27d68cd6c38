package tesseract

import (
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func TestNewLineHoldsTheCutAmongItsSurroundings(t *testing.T) {
	l := printed(t, "Honey and wax")
	on := page.Transcription{Rect: l.Box}
	made, cut := NewLine(l.Image, on, ""), CutLine(l.Image, on)
	if made.Box.Size() != cut.Rect.Size() || !slices.Equal(made.alone().Pix, cut.Pix) {
		t.Errorf("tuning has another image, in %v, than the exports, in %v", made.Box, cut.Rect)
	}
	if !made.Box.In(l.Box.Inset(-2)) || !made.Box.Inset(-made.Box.Dy()).In(made.Image.Rect) {
		t.Errorf("the line at %v stands at %v in %v", l.Box, made.Box, made.Image.Rect)
	}
	off := page.Transcription{Rect: image.Rect(2000, 0, 3000, 20)}
	if CutLine(l.Image, off) != nil || NewLine(l.Image, off, "").Image != nil {
		t.Error("cut a line that is not on the page")
	}
}

func TestLineFileGivesLinesBackNoTallerThanNeeded(t *testing.T) {
	file := testkit.Must(newLineFile(t.TempDir()))
	defer file.close()
	small := printed(t, "Honey and wax")
	small = NewLine(small.Image, page.Transcription{Rect: small.Box, Text: small.Text}, "")
	tall := Line{Image: image.NewGray(image.Rect(0, 0, 2000, 4*keptHeight))}
	first, second := testkit.Must(file.add(small)), testkit.Must(file.add(tall))
	back := testkit.Must(file.load(first))
	if back.Text != small.Text || !slices.Equal(back.Image.Pix, small.Image.Pix) || !slices.Equal(back.Masked.Pix, small.Masked.Pix) {
		t.Error("the small line changed")
	}
	if size := testkit.Must(file.load(second)).alone().Rect.Size(); size != image.Pt(500, keptHeight) {
		t.Errorf("the tall line came back as %v", size)
	}
}

func TestWriteLineNamesFilesForEveryTrainer(t *testing.T) {
	dir, img := t.TempDir(), printed(t, "x").Image
	for _, name := range []string{"p_1", "vol. 1#2", "vol_ 1#2", "../-up"} {
		testkit.Check(t, WriteLine(dir, name, img, " scho\u0308n\r\n  ge\u200bſ\u00ad", "calamari"))
	}
	entries, err := os.ReadDir(dir)
	if err != nil || len(entries) != 8 {
		t.Fatalf("%v, %v", entries, err)
	}
	for _, e := range entries {
		if stem, ending, _ := strings.Cut(e.Name(), "."); strings.ContainsAny(stem, " #") || ending != "png" && ending != "gt.txt" {
			t.Errorf("wrote %q", e.Name())
		}
	}
	if text, err := os.ReadFile(filepath.Join(dir, "p_1.gt.txt")); err != nil || string(text) != "schön geſ-\n" {
		t.Errorf("text %q, %v", text, err)
	}
	file, err := os.ReadFile(filepath.Join(dir, "p_1.png"))
	testkit.Check(t, err)
	if back, err := png.Decode(strings.NewReader(string(file))); err != nil || !slices.Equal(back.(*image.Gray).Pix, img.Pix) {
		t.Errorf("the image changed: %v", err)
	}
	unknown, blank := WriteLine(dir, "a", img, "a", "ocropus"), WriteLine(dir, "a", img, " ", "kraken")
	if unknown == nil || blank == nil || WriteLine(dir, "a", nil, "a", "kraken") == nil {
		t.Error("accepted an unknown trainer, or an empty line")
	}
}

// evenWords lays a reading out with 100 pixels for each word and its space.
func evenWords(text string) (words []page.Box) {
	for i, w := range strings.Fields(text) {
		words = append(words, page.Box{Text: w, Rect: image.Rect(100*i, 0, 100*i+80, 30), Confidence: 0.9})
	}
	return words
}

func TestFit(t *testing.T) {
	const text = "que dans le calme des pays plus doux"
	for _, c := range []struct {
		name, read, want string
		left, right      int
	}{
		{"misread only", "quc dans le calrne des pays plus d0ux", text, 0, 800},
		{"note on the left", "Regis Italiam que dans le calme des pays plus doux", text, 195, 1000},
		{"note on the right", "que dans le calme des pays plus doux Strabo", text, 0, 785},
		{"a speck", ". que dans le calme des pays plus doux", text, 0, 900},
		{"half the line", "que dans le calme des", "que dans le calme des", 0, 500},
	} {
		words := evenWords(c.read)
		l := fit(storedLine{Box: image.Rect(1000, 0, 1000+100*len(words), 30), Text: text}, words).Line
		if l.Text != c.want || l.Box != image.Rect(1000+c.left, 0, 1000+c.right, 30) {
			t.Errorf("%s: %q in %v", c.name, l.Text, l.Box)
		}
	}
}

func TestOnlyLinesThatStandOutAreDropped(t *testing.T) {
	l := storedLine{Box: image.Rect(0, 0, 300, 30), Text: "one two three"}
	right, wrong := fit(l, evenWords(l.Text)), fit(l, evenWords("xxx yyy zzzzz"))
	if kept := believable([]fittedLine{right, wrong, right}); len(kept) != 2 {
		t.Errorf("kept %d of two good lines and a wrong one", len(kept))
	}
	if kept := believable([]fittedLine{wrong, wrong, fit(l, nil)}); len(kept) != 3 {
		t.Errorf("kept %d of three lines that the model cannot read yet", len(kept))
	}
}

func TestVariationsDifferButStayLegible(t *testing.T) {
	need(t, "eng")
	l, random := printed(t, "Honey and wax"), rand.New(rand.NewPCG(1, 1))
	images, sizes := make([]*image.Gray, 20), map[image.Rectangle]bool{}
	for i := range images {
		images[i] = l.varied(36, random).Image
		sizes[images[i].Rect] = true
	}
	read, err := ReadLines(t.Context(), images, "eng")
	testkit.Check(t, err)
	right := len(slices.DeleteFunc(read, func(words []page.Box) bool { return textOf(words) != l.Text }))
	if right < 17 || len(sizes) < 17 {
		t.Errorf("of 20 variations in %d sizes, %d were read right", len(sizes), right)
	}
}

func BenchmarkVary(b *testing.B) {
	l, random := printed(b, "Among all the creatures which serve for the use of man"), rand.New(rand.NewPCG(1, 1))
	for b.Loop() {
		l.varied(36, random)
	}
}
