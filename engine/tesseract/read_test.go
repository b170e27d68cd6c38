package tesseract

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"catchword/engine/tessdata"
	"catchword/internal/testkit"
)

// need skips the test without Tesseract and the model, except in CI.
func need(t *testing.T, model string) tessdata.Model {
	t.Helper()
	m, err := tessdata.Find(model)
	if err := errors.Join(err, CheckTuning()); err != nil {
		testkit.SkipOutsideCI(t, err)
	}
	return m
}

func cuts(lines []Line) (images []*image.Gray) {
	for _, l := range lines {
		images = append(images, l.alone())
	}
	return images
}

// printed is a line of clean type, 40 pixels tall.
func printed(t testing.TB, text string) Line {
	f, err := opentype.Parse(goregular.TTF)
	testkit.Check(t, err)
	face, err := opentype.NewFace(f, &opentype.FaceOptions{Size: 32, DPI: 72})
	testkit.Check(t, err)
	img := image.NewGray(image.Rect(0, 0, font.MeasureString(face, text).Ceil()+60, 100))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	(&font.Drawer{Dst: img, Src: image.Black, Face: face, Dot: fixed.P(30, 60)}).DrawString(text)
	return Line{Image: img, Box: img.Rect.Inset(30), Text: text}
}

func pngOf(t *testing.T, text string) []byte {
	var b bytes.Buffer
	testkit.Check(t, png.Encode(&b, printed(t, text).Image))
	return b.Bytes()
}

func TestReadTakesAwkwardPaths(t *testing.T) {
	eng, err := os.ReadFile(need(t, "eng").Path)
	testkit.Check(t, err)
	t.Chdir(t.TempDir())
	testkit.Check(t, errors.Join(os.Mkdir("-a b", 0o777), os.WriteFile("-a b/-my model.traineddata", eng, 0o666)))
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	for path, model := range map[string]string{
		"-l.png": "eng", "stdin": "eng+eng", "-a b/é 1.png": "-a b/-my model.traineddata", "two.png": "eng+-a b/-my model.traineddata",
	} {
		testkit.Check(t, os.WriteFile(path, pngOf(t, "The honest hive of bees"), 0o666))
		hocr, err := Read(t.Context(), path, model)
		if err != nil || !bytes.Contains(hocr, []byte(">honest<")) || bytes.Contains(hocr, []byte("-a b")) {
			t.Errorf("%s with %s: %v\n%s", path, model, err, hocr)
		}
	}
}

func TestReadNamesWhatIsWrong(t *testing.T) {
	need(t, "eng")
	t.Chdir(t.TempDir())
	good := pngOf(t, "The honest hive")
	for name, data := range map[string][]byte{
		"good.png": good, "cut.png": good[:60], "empty.png": nil, "list.png": []byte("good.png\ngood.png\n"),
		"page.traineddata": []byte("<html>Not Found</html>"), "model.bin": tessdata.Pack(nil), "hollow.traineddata": tessdata.Pack(nil),
	} {
		testkit.Check(t, os.WriteFile(name, data, 0o666))
	}
	for _, c := range []struct{ image, model, want string }{
		{"cut.png", "eng", "cut.png: tesseract"},
		{"empty.png", "eng", "empty.png: not an image"},
		{"list.png", "eng", "list.png: not an image"},
		{"absent.png", "eng", "absent.png"},
		{"good.png", "eng+ita_old", "apt install tesseract-ocr-ita-old"},
		{"good.png", "page.traineddata", "not a Tesseract model"},
		{"good.png", "model.bin", "end in .traineddata"},
		{"good.png", "hollow.traineddata", "hollow"},
	} {
		if _, err := Read(t.Context(), c.image, c.model); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: %v; want %q in it", c.image, c.model, err, c.want)
		}
	}
}

func TestMissingTesseractSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, reading := Read(t.Context(), "page.png", "eng")
	_, tuning := Tune(t.Context(), TuneOptions{From: "eng", Output: filepath.Join(t.TempDir(), "m.traineddata")})
	for _, err := range []error{Check(), reading, tuning} {
		if !errors.Is(err, ErrMissing) || !strings.Contains(err.Error(), "apt install tesseract-ocr") {
			t.Error(err)
		}
	}
}

func TestReadLinesKeepsEachImagesWords(t *testing.T) {
	need(t, "eng")
	for _, texts := range [][]string{{"alone"}, {"first line", "and the second", "a third"}} {
		var lines []Line
		for _, text := range texts {
			lines = append(lines, printed(t, text))
		}
		read, err := ReadLines(t.Context(), cuts(lines), "eng")
		testkit.Check(t, err)
		for i, words := range read {
			if textOf(words) != texts[i] || words[0].Confidence < 0.5 || words[0].Confidence > 1 {
				t.Errorf("%q read as %v", texts[i], words)
			}
		}
	}
}
