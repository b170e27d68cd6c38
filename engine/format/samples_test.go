package format_test

import (
	"crypto/sha1"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
)

// expected reads one of the tables that come with the sample files.
func expected(t testing.TB, folder string) (dir string, rows []map[string]string) {
	dir = filepath.Join(corpus.Shared(t), "formats", folder)
	lines := strings.Split(strings.TrimRight(string(readFile(t, filepath.Join(dir, "expected.tsv"))), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return dir, rows
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// eachSample runs a subtest for every sample file.
func eachSample(t *testing.T, test func(t *testing.T, name string, data []byte, want map[string]string)) {
	dir, rows := expected(t, "ocr")
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) { test(t, row["file"], readFile(t, filepath.Join(dir, row["file"])), row) })
	}
}

func squeeze(s string) string { return strings.Join(strings.Fields(s), "") }

func TestSamplesGiveTheirExpectedValues(t *testing.T) {
	otherHash := regexp.MustCompile(`sha1=(\w+)`)
	eachSample(t, func(t *testing.T, name string, data []byte, want map[string]string) {
		pages, kind, err := format.Read(data, "renamed.dat")
		if err != nil {
			t.Fatal(err)
		}
		if sniffed := format.Sniff(data[:min(len(data), format.SniffLength)], "renamed.dat"); sniffed != kind {
			t.Errorf("sniffed as %s, read as %s", sniffed, kind)
		}
		var words, lines []page.Box
		for _, p := range pages {
			for _, l := range p.Lines {
				lines = append(lines, page.Box{Text: l.Text, Rect: l.Rect})
				if !l.Wordless {
					words = append(words, p.Boxes[l.First:l.End]...)
				}
			}
		}
		counted := words
		if len(words) == 0 {
			counted = lines
		}
		var text strings.Builder
		first := map[string]bool{}
		for i, b := range counted {
			text.WriteString(squeeze(b.Text))
			// The table's first word is the file's, which a ReadingOrder may put later.
			if r := b.Rect; i == 0 || strings.Contains(want["note"], "differs from ReadingOrder") {
				first[fmt.Sprintf("%s %d,%d,%d,%d", squeeze(b.Text), r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)] = true
			}
		}
		if w := norm.NFC.String(want["first_word"]) + " " + want["first_box"]; len(counted) > 0 && !first[w] {
			t.Errorf("the first word is %v, want %s", counted[0], w)
		}
		// Hyphens are kept and ReadingOrder is followed, for which the note has the hash.
		// But alto-15 has each hyphen both in the word and as HYP, and it counts once.
		if m := otherHash.FindStringSubmatch(want["note"]); m != nil && !strings.HasPrefix(name, "alto-15") {
			want["text_sha1"] = m[1]
		}
		for column, got := range map[string]any{
			"format": kind, "pages": len(pages), "lines": len(lines), "words": len(words),
			"text_sha1": fmt.Sprintf("%x", sha1.Sum([]byte(norm.NFC.String(text.String())))),
		} {
			if fmt.Sprint(got) != want[column] {
				t.Errorf("%s is %v, want %s", column, got, want[column])
			}
		}
		checkMeanConfidence(t, name, data, words, want["mean_confidence"])
	})
}

func checkMeanConfidence(t *testing.T, name string, data []byte, words []page.Box, column string) {
	var sum, n float64
	for _, w := range words {
		if page.Known(w.Confidence) {
			sum, n = sum+w.Confidence, n+1
		}
	}
	want, _ := strconv.ParseFloat(column, 64)
	if strings.HasPrefix(name, "alto-16") || strings.HasPrefix(name, "alto-08") {
		// The table takes Tesseract's WC="0.9" as written. It means 9%, and the reader corrects it.
		for _, m := range regexp.MustCompile(`WC="0\.(\d)" CONTENT="[^ "]`).FindAllSubmatch(data, -1) {
			want -= float64(m[1][0]-'0') * 0.09 / n
		}
	}
	if (n == 0) != (column == "") || math.Abs(sum/n-want) > 0.0001 {
		t.Errorf("the mean confidence is %.4f, want %.4f", sum/n, want)
	}
}

func TestFitGivesThePixelsOfThePairs(t *testing.T) {
	dir := filepath.Join(corpus.Shared(t), "formats", "pairs")
	for _, c := range []struct {
		file          string
		width, height int
		dpi           float64
		want          [4]int
	}{
		{"01-g4-tiff-hocr/ocr_mono_text_hocr.html", 1261, 1744, 0, [4]int{155, 59, 247, 129}},
		{"04-16bit-tiff-abbyy/0040.abbyy.xml", 1156, 1782, 0, [4]int{565, 59, 606, 87}},
		{"05-ocropy-bottom-left/0031.hocr", 1156, 1782, 0, [4]int{548, 60, 590, 89}},
		{"06-alto-mm10/1.xml", 3200, 3000, 300, [4]int{2046, 2327, 2059, 2343}},
		{"07-mets-ocrd-jpeg-in-tiff/OCR-D-GT-ALTO/PAGE_0017_ALTO.xml", 1457, 2083, 0, [4]int{114, 368, 442, 437}},
		{"08-mets-ndnp-inch1200/1292.xml", 4588, 7158, 0, [4]int{1380, 260, 2292, 544}},
		{"08-mets-ndnp-inch1200/1289.xml", 2276, 3609, 300, [4]int{165, 120, 221, 142}},
	} {
		pages, _, err := format.ReadFile(filepath.Join(dir, c.file))
		if err != nil {
			t.Fatal(err)
		}
		before := pages[0].Boxes[0].Rect
		r := format.Fit(pages[0], c.width, c.height, c.dpi).Boxes[0].Rect
		for i, got := range []int{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} {
			if math.Abs(float64(got-c.want[i])) > 2 {
				t.Errorf("%s: the first box is %v, want %v", c.file, r, c.want)
			}
		}
		if pages[0].Boxes[0].Rect != before {
			t.Errorf("%s: Fit changed the page that it was given", c.file)
		}
	}
}

func TestComparableTextHasDinglehoppersLength(t *testing.T) {
	dir, rows := expected(t, "cer")
	for _, row := range rows {
		for file, column := range map[string]string{row["gt"]: "nfc_gt_length", row["case"] + ".gt.txt": "gt_length"} {
			texts, err := format.ComparableText(filepath.Join(dir, file))
			if err != nil {
				t.Fatal(err)
			}
			if got := strconv.Itoa(uniseg.GraphemeClusterCount(texts[0])); got != row[column] {
				t.Errorf("%s has %s characters, want %s", file, got, row[column])
			}
		}
		// Folding changes no line break, and in these two cases nothing at all.
		texts, err := format.ComparableText(filepath.Join(dir, row["ocr"]))
		folded := string(readFile(t, filepath.Join(dir, row["case"]+".ocr.txt")))
		if err != nil || strings.Count(texts[0], "\n") != strings.Count(folded, "\n") || strings.HasPrefix(row["case"], "lorem") &&
			texts[0] != folded {
			t.Errorf("%s gives %q, error %v; want %q", row["ocr"], texts, err, folded)
		}
	}
}

func TestCutOffSamplesAreRefused(t *testing.T) {
	eachSample(t, func(t *testing.T, name string, data []byte, want map[string]string) {
		if want["format"] == "tsv" {
			return // a table cut between rows looks whole
		}
		for _, n := range []int{30, len(data) / 2, len(data) * 3 / 4} {
			if _, _, err := format.Read(data[:n], name); err == nil || isOtherFile(err) {
				t.Errorf("cut to %d bytes, the error is %v", n, err)
			}
		}
	})
}

// BenchmarkCorpusPage reads the corpus's hOCR, one page an operation.
func BenchmarkCorpusPage(b *testing.B) {
	entries, err := corpus.Pages(corpus.Shared(b))
	if err != nil {
		b.Fatal(err)
	}
	pages := make([][]byte, len(entries))
	for i, e := range entries {
		pages[i] = readFile(b, e.OCR)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, _, err := format.Read(pages[i%len(pages)], "page.hocr"); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkNewspaper shows that the cost of a page grows as its words do.
func BenchmarkNewspaper(b *testing.B) {
	for _, k := range []format.Kind{format.HOCR, format.ALTO, format.PAGE} {
		for _, words := range []int{5000, 50000} {
			p := new(page.Page)
			for y := range words / 10 {
				word := page.Box{Text: "Zeitung", Rect: image.Rect(100, y, 200, y+20), Confidence: 0.9}
				p.AddLine(page.Line{}, slices.Repeat([]page.Box{word}, 10)...)
			}
			p.Finish()
			data := []byte(write(b, k, p))
			b.Run(fmt.Sprint(k, "/", words), func(b *testing.B) {
				for b.Loop() {
					if _, _, err := format.Read(data, "page.xml"); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
