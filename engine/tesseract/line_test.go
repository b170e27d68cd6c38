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
)

func TestCutLineBlanksWhatIsOutsideTheOutline(t *testing.T) {
	gray := image.NewGray(image.Rect(0, 0, 100, 100))
	for i := range gray.Pix {
		gray.Pix[i] = 200
	}
	gray.Pix[gray.PixOffset(20, 45)], gray.Pix[gray.PixOffset(80, 21)] = 10, 10
	line := page.Transcription{Rect: image.Rect(10, 20, 120, 50)}
	if cut := CutLine(gray, line); cut.Rect != image.Rect(0, 0, 90, 30) || cut.GrayAt(70, 1).Y != 10 {
		t.Errorf("cut by its rectangle: %v", cut.Rect)
	}
	line.Outline = []image.Point{{10, 20}, {120, 50}, {10, 50}}
	if cut := CutLine(gray, line); cut.GrayAt(10, 25).Y != 10 || cut.GrayAt(70, 1).Y != 200 || gray.GrayAt(80, 21).Y != 10 {
		t.Error("the outline should keep the ink within it, lose the rest, and leave the page alone")
	}
	off := page.Transcription{Rect: image.Rect(200, 0, 300, 20)}
	if CutLine(gray, off) != nil || NewLine(gray, off, "").Image != nil {
		t.Error("cut a line that is not on the page")
	}
}

func TestWriteLineNamesFilesForEveryTrainer(t *testing.T) {
	dir, img := t.TempDir(), printed(t, "x").Image
	for _, name := range []string{"p_1", "vol. 1#2", "vol_ 1#2", "../-up"} {
		check(t, WriteLine(dir, name, img, " scho\u0308n\r\n  ge\u200bſ\u00ad", "calamari"))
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
	check(t, err)
	if back, err := png.Decode(strings.NewReader(string(file))); err != nil || !slices.Equal(back.(*image.Gray).Pix, img.Pix) {
		t.Errorf("the image changed: %v", err)
	}
	if WriteLine(dir, "a", img, "a", "ocropus") == nil || WriteLine(dir, "a", img, " ", "kraken") == nil || WriteLine(dir, "a", nil, "a", "kraken") == nil {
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
		img := image.NewGray(image.Rect(1000, 0, 1000+100*len(words), 30))
		if l, _ := fit(Line{Image: img, Text: text}, words); l.Text != c.want || l.Box != image.Rect(1000+c.left, 0, 1000+c.right, 30) {
			t.Errorf("%s: %q in %v", c.name, l.Text, l.Box)
		}
	}
}

func TestFitLinesDropsOnlyLinesThatStandOut(t *testing.T) {
	l := Line{Image: image.NewGray(image.Rect(0, 0, 300, 30)), Text: "one two three"}
	right, wrong := evenWords(l.Text), evenWords("xxx yyy zzzzz")
	if kept := fitLines([]Line{l, l, l}, [][]page.Box{right, wrong, right}); len(kept) != 2 {
		t.Errorf("kept %d of two good lines and a wrong one", len(kept))
	}
	if kept := fitLines([]Line{l, l, l}, [][]page.Box{wrong, wrong, nil}); len(kept) != 3 {
		t.Errorf("kept %d of three lines that the model cannot read yet", len(kept))
	}
}

func TestVariationsDifferButStayLegible(t *testing.T) {
	need(t, "eng")
	l, random := printed(t, "Honey and wax"), rand.New(rand.NewPCG(1, 1))
	images, sizes := make([]*image.Gray, 20), map[image.Rectangle]bool{}
	for i := range images {
		images[i] = vary(l, 36, random)
		sizes[images[i].Rect] = true
	}
	read, err := ReadLines(t.Context(), images, "eng")
	check(t, err)
	if right := len(slices.DeleteFunc(read, func(words []page.Box) bool { return textOf(words) != l.Text })); right < 17 || len(sizes) < 17 {
		t.Errorf("of 20 variations in %d sizes, %d were read right", len(sizes), right)
	}
}

func BenchmarkVary(b *testing.B) {
	l, random := printed(b, "Among all the creatures which serve for the use of man"), rand.New(rand.NewPCG(1, 1))
	for b.Loop() {
		vary(l, 36, random)
	}
}
