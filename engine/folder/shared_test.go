package folder

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/internal/testkit"
)

func expectFirstWord(t *testing.T, s Sheet, word, box string) {
	t.Helper()
	if s.Err != nil || s.ImageErr != nil || s.Image == "" || len(s.Page.Boxes) == 0 {
		t.Fatalf("%s has the errors %v and %v, the image %q and %d boxes", s.Name, s.Err, s.ImageErr, s.Image, len(s.Page.Boxes))
	}
	var want image.Rectangle
	testkit.Must(fmt.Sscanf(box, "%d,%d,%d,%d", &want.Min.X, &want.Min.Y, &want.Max.X, &want.Max.Y))
	got := s.Page.Boxes[0]
	near := func(a, b image.Point) bool { return a.Sub(b).In(image.Rect(-2, -2, 3, 3)) }
	if got.Text != word || !near(got.Rect.Min, want.Min) || !near(got.Rect.Max, want.Max) {
		t.Errorf("%s starts with %q at %v, want %q at %v", s.Name, got.Text, got.Rect, word, want)
	}
}

func TestPublishedPairs(t *testing.T) {
	pairs := filepath.Join(corpus.Shared(t), "formats", "pairs")
	// From the notes in expected.tsv.
	later := map[string][][2]string{
		"03": {{"drangſt", "216,237,326,274"}, {"IS", "574,60,613,86"}},
		"07": {{"(", "847,295,862,335"}},
		"08": {{"Page", "165,120,221,142"}},
	}
	total := 0
	for _, line := range strings.Split(strings.TrimSpace(string(testkit.Must(os.ReadFile(filepath.Join(pairs, "expected.tsv"))))), "\n")[1:] {
		row := strings.Split(line, "\t")
		t.Run(row[0], func(t *testing.T) {
			all := sheets(t, open(t, filepath.Join(pairs, row[0]), Options{}))
			total += len(all)
			if got, want := fmt.Sprint(len(all), all[0].Page.Width, all[0].Page.Height), strings.Join(row[1:4], " "); got != want {
				t.Fatalf("pages, width and height are %s, want %s: %v", got, want, summary(pairs, all))
			}
			expectFirstWord(t, all[0], row[4], row[5])
			for i, want := range later[row[0][:2]] {
				expectFirstWord(t, all[i+1], want[0], want[1])
			}
			for i, s := range all {
				if row[0][:2] == "03" && (s.Frame != i || s.Name != []string{"goethe", "goethe#2", "goethe#3"}[i]) {
					t.Errorf("page %d is %s, on frame %d", i+1, s.Name, s.Frame)
				}
				if row[0][:2] == "08" && s.Page.Year != 1935 {
					t.Errorf("%s has the year %d", s.Name, s.Page.Year)
				}
			}
			expectFirstWord(t, sheets(t, open(t, all[0].OCR, Options{}))[0], row[4], row[5])
		})
	}
	if all := sheets(t, open(t, pairs, Options{})); len(all) != total {
		t.Errorf("all folders together have %d pages, want %d: %v", len(all), total, summary(pairs, all))
	}
}

func runNames(f *Folder) []string {
	var names []string
	for _, r := range f.Runs {
		if r.Truth {
			r.Name += " (truth)"
		}
		names = append(names, r.Name)
	}
	return names
}

func TestBooks(t *testing.T) {
	shared := corpus.Shared(t)
	books := filepath.Join(shared, "books")
	goethe := open(t, filepath.Join(books, "goethe-1809"), Options{})
	expect(t, "runs", runNames(goethe), "abbyy", "ocropus", "tesseract", "truth (truth)")
	if notes := goethe.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "--ocr") || goethe.Run != "abbyy" ||
		goethe.Count(t.Context()) != 93 {
		t.Errorf("the run is %q, with %d pages and the notes %q", goethe.Run, goethe.Count(t.Context()), notes)
	}
	expect(t, "runs", runNames(open(t, filepath.Join(books, "english"), Options{})), "truth (truth)")
	if n := open(t, books, Options{}).Count(t.Context()); n != 20+93+8 {
		t.Errorf("the three books have %d pages", n)
	}

	opened := map[string]*Folder{}
	for _, want := range testkit.Must(corpus.Books(shared)) {
		if want.Run == "" {
			continue
		}
		book := filepath.Join(books, want.Book)
		for way, f := range map[string]func() *Folder{
			"--run": func() *Folder { return open(t, book, Options{Run: want.Run}) },
			"--ocr": func() *Folder { return open(t, book, Options{OCR: filepath.Dir(want.OCR)}) },
			"both": func() *Folder {
				return open(t, books, Options{OCR: filepath.Dir(want.OCR), Images: filepath.Dir(want.Image)})
			},
			"run alone": func() *Folder { return open(t, filepath.Dir(want.OCR), Options{}) },
		} {
			key := way + want.Book + want.Run
			if opened[key] == nil {
				opened[key] = f()
			}
			if e, _ := opened[key].Find(t.Context(), want.Name); e.OCR != want.OCR || e.Image != want.Image ||
				way == "--run" && e.Truth != want.Truth {
				t.Fatalf("by %s, %+v is %+v", way, want, e)
			}
		}
	}
}

func TestCorpus(t *testing.T) {
	shared := corpus.Shared(t)
	root := filepath.Join(shared, "corpus", "pages")
	var want, wantBook, got, gotBook []string
	for _, e := range testkit.Must(corpus.Pages(shared)) {
		want = append(want, e.Name+e.OCR+e.Image)
		if e.Folder == "glauanno" {
			wantBook = append(wantBook, strings.TrimPrefix(want[len(want)-1], "glauanno/"))
		}
	}
	f := open(t, root, Options{})
	for e := range f.Entries(t.Context()) {
		got = append(got, e.Name+e.OCR+e.Image)
	}
	for e := range open(t, filepath.Join(root, "glauanno"), Options{}).Entries(t.Context()) {
		gotBook = append(gotBook, e.Name+e.OCR+e.Image)
	}
	expect(t, "pages", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))...)
	expect(t, "one book", gotBook, wantBook...)
	expect(t, "notes", f.Notes())
	if n := open(t, filepath.Dir(root), Options{}).Count(t.Context()); n != len(want) {
		t.Errorf("with its truth beside it the corpus has %d pages, want %d", n, len(want))
	}
}

func TestFilesOfManyProducers(t *testing.T) {
	dir := filepath.Join(corpus.Shared(t), "formats", "ocr")
	if got, want := open(t, dir, Options{}).Count(t.Context()), len(testkit.Must(os.ReadDir(dir)))-1; got != want {
		t.Errorf("%d entries, want %d: one for each file but expected.tsv", got, want)
	}
}

func TestPagesOfAMultiPageImage(t *testing.T) {
	scan := string(testkit.Must(os.ReadFile(filepath.Join(corpus.Shared(t), "formats", "pairs", "03-multipage-tiff-hocr", "goethe.tif"))))
	hocr := func(images ...string) string { return strings.ReplaceAll(hocr(images...), "100 200", "1156 1782") }
	root := collection(t, "g.tif="+scan)
	expect(t, "without OCR", summary(root, sheets(t, open(t, root, Options{}))), "g|-|g.tif", "g#2|-|g.tif", "g#3|-|g.tif")

	write(t, filepath.Join(root, "g.hocr"), hocr("g.tif", "g.tif", "g.tif"))
	write(t, filepath.Join(root, "ocr-frk", "g#2.hocr"), hocr("page-123.png"))
	all := sheets(t, open(t, root, Options{Run: "ocr-frk"}))
	expect(t, "partly read again", summary(root, all), "g|g.hocr|g.tif", "g#2|ocr-frk/g#2.hocr|g.tif", "g#3|g.hocr|g.tif")
	if all[1].Frame != 1 || all[2].Frame != 2 {
		t.Errorf("the frames are %d and %d", all[1].Frame, all[2].Frame)
	}
	cut := sheets(t, open(t, testkit.Must(all[1].ImageFile(t.Context(), t.TempDir())), Options{}))
	if len(cut) != 1 || !slices.Equal(testkit.Must(cut[0].Gray()).Pix, testkit.Must(all[1].Gray()).Pix) ||
		slices.Equal(testkit.Must(cut[0].Gray()).Pix, testkit.Must(all[0].Gray()).Pix) {
		t.Error("ImageFile does not hold the second frame alone")
	}

	second := strings.Replace(hocr("g.tif"), "; bbox", "; ppageno 1; bbox", 1)
	root = collection(t, "g.tif="+scan, "a.hocr="+hocr("g.tif"), "b.hocr="+second)
	all = sheets(t, open(t, root, Options{}))
	expect(t, "a file for each frame", summary(root, all), "a|a.hocr|g.tif", "b|b.hocr|g.tif")
	if all[1].Frame != 1 {
		t.Errorf("the second file is on frame %d", all[1].Frame)
	}
}
