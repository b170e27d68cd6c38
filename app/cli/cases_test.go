package cli

import (
	"fmt"
	"image/png"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
)

// inCase moves the test to a copy of one of the shared cases: faults that users of other OCR tools have reported.
func inCase(t *testing.T, name string) {
	dir := t.TempDir()
	ok(0, os.CopyFS(dir, os.DirFS(filepath.Join(corpus.Shared(t), "cases", name))))
	t.Chdir(dir)
}

// wantColumn checks one key of the rows that a command prints.
func wantColumn(t *testing.T, line, key, want string) result {
	t.Helper()
	r := run(t, 0, line+" --format json")
	var got []string
	for _, row := range r.rows() {
		got = append(got, fmt.Sprint(row[key]))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("%s: %s is %v, want %s\n%s", line, key, got, want, r.messages)
	}
	return r
}

func wantSameText(t *testing.T, right, file string) {
	t.Helper()
	wantColumn(t, "compare "+right+" "+file+" --fold strict", "errors", "0")
}

// wantSameWords compares the words of one file with those of several pages.
func wantSameWords(t *testing.T, right string, pages ...string) {
	t.Helper()
	var got []string
	for _, path := range pages {
		got = append(got, strings.Fields(content(path))...)
	}
	if !slices.Equal(got, strings.Fields(content(right))) {
		t.Errorf("the words are %q", got)
	}
}

// wantLineImages checks the number of line images in gt, and that each is level and no higher than given.
func wantLineImages(t *testing.T, n, highest int) {
	t.Helper()
	images := ok(filepath.Glob("gt/*.png"))
	if len(images) != n {
		t.Errorf("there are %d line images, want %d", len(images), n)
	}
	for _, path := range images {
		if size := ok(png.DecodeConfig(strings.NewReader(content(path)))); size.Height > highest || size.Width < 3*size.Height {
			t.Errorf("%s is %d x %d", path, size.Width, size.Height)
		}
	}
}

func wantBelow(t *testing.T, line, key string, bound float64) {
	t.Helper()
	for _, row := range run(t, 0, line+" --format json").rows() {
		if v, known := row[key].(float64); !known || v >= bound {
			t.Errorf("%s: %s is %v", line, key, row[key])
		}
	}
}

func cleanedAsRight(cleaned string) func(*testing.T) {
	return func(t *testing.T) {
		wantIn(t, run(t, 0, "clean book --to text -o out").out, "without 0 boxes")
		wantSameText(t, "right.txt", cleaned)
	}
}

var cases = map[string]func(t *testing.T){
	"archive-item-with-skipped-leaves-unpaired": func(t *testing.T) {
		wantColumn(t, "assess item --evidence ocr", "page", "reise00anon_hocr reise00anon_hocr#2 reise00anon_hocr#3")
		wantIn(t, run(t, 0, "files item").out, `_0001.jp2","reise00anon_jp2/reise00anon_0002.jp2","reise00anon_jp2/reise00anon_0003.jp2"]`)
	},
	"compare-line-texts-by-ending": func(t *testing.T) {
		errors := 0.0
		for _, row := range run(t, 0, "compare lines lines --format json").rows() {
			errors += row["errors"].(float64)
		}
		if errors != 16 {
			t.Errorf("there are %v errors", errors)
		}
	},
	"compare-takes-stale-region-text": func(t *testing.T) {
		wantIn(t, wantColumn(t, "compare truth.xml ocr.hocr", "errors", "30").messages, "region text differs")
	},
	"corrected-lines-lost-in-conversion": func(t *testing.T) {
		for as, ending := range map[string]string{"alto": "xml", "hocr": "hocr", "page": "xml", "same": "xml", "text": "txt"} {
			wantIn(t, run(t, 0, "clean book --to "+as+" -o "+as).messages, "line's text was taken")
			wantSameText(t, "right.txt", as+"/0001."+ending)
		}
	},
	"fold-rule-for-an-accent-ignored": func(t *testing.T) { wantColumn(t, "compare truth.txt ocr.txt --fold rules.txt", "errors", "0") },
	"gzipped-ocr-not-read": func(t *testing.T) {
		wantColumn(t, "assess book", "words", "87 70")
		wantColumn(t, "assess book/reise00anon_chocr.html.gz", "words", "87 70")
	},
	"hyphenated-word-keeps-its-error": func(t *testing.T) {
		run(t, 0, "truth import book lines.csv")
		run(t, 0, "clean book --to same -o out")
		out := content("out/0001.xml")
		wantIn(t, out, "HypPart1", "HypPart2", `CONTENT="Brü"`, "<HYP")
		if strings.Count(out, `SUBS_CONTENT="Brücke"`) != 2 || strings.Contains(out, "Briicke") {
			t.Error(out)
		}
	},
	"line-images-with-gt-txt-refused": func(t *testing.T) {
		wantIn(t, run(t, 0, "truth import pairs pairs").out, "10 transcribed lines")
		run(t, 0, "truth export pairs -o gt")
		wantLineImages(t, 10, 80)
		if !testing.Short() {
			slow(t, "tesseract", "lstmtraining")
			wantIn(t, run(t, 0, "tune pairs --from deu --steps 20 -o m.traineddata").out, "m.traineddata")
		}
	},
	"line-order-of-the-file-ignored": func(t *testing.T) { wantSameText(t, "right.txt", "0001.xml") },
	"ocr-of-a-cropped-image-stretched": func(t *testing.T) {
		wantIn(t, run(t, 0, "assess book").messages, "960 x 700", "1100 x 1500")
		run(t, 0, "truth import book book/0001.xml")
		wantIn(t, run(t, 1, "truth export book -o gt").messages, "960 x 700", "1100 x 1500")
		wantLineImages(t, 0, 0)
	},
	"ocr4all-project-pages-tripled": func(t *testing.T) {
		wantColumn(t, "assess project", "page", "0001 0002")
		wantIn(t, run(t, 0, "files project").out, "processing/0001.xml\tinput/0001.png")
	},
	"page-truth-without-baselines": func(t *testing.T) {
		run(t, 0, "truth import book corrected")
		run(t, 0, "truth export book --for page -o gt")
		out := content("gt/0001.xml")
		wantIn(t, out, `<Baseline points="79,140 974,140"/>`, `imageFilename="0001.png"`)
		if strings.Count(out, "<Baseline") != 10 || content("gt/0001.png") != content("book/0001.png") {
			t.Error(out)
		}
	},
	"photo-turned-by-exif": func(t *testing.T) {
		wantBelow(t, "assess book", "missed_text", 0.01)
		run(t, 0, "truth import book book/0001.xml")
		run(t, 0, "truth export book -o gt")
		wantLineImages(t, 10, 60)
	},
	"predictions-imported-as-truth": func(t *testing.T) {
		r := run(t, 0, "truth import book larex")
		wantIn(t, r.out+r.messages, "3 transcribed lines", "7 lines have only a machine reading")
		run(t, 0, "truth export book -o gt")
		wantLineImages(t, 3, 60)
	},
	"iiif-text-annotations-not-fetched": func(t *testing.T) {
		server := httptest.NewServer(http.FileServer(http.Dir("library")))
		defer server.Close()
		write("library/manifest.json", strings.ReplaceAll(content("library/manifest.json"), "http://127.0.0.1:8765", server.URL))
		wantIn(t, run(t, 0, "download "+server.URL+"/manifest.json -o book").out, "2 with OCR")
		wantBelow(t, "assess book", "missed_text", 0.05)
		run(t, 0, "clean book --to text -o out")
		wantSameWords(t, "right.txt", "out/0001.txt", "out/0002.txt")
	},
	"pdf-crop-box-ignored": func(t *testing.T) {
		wantColumn(t, "assess book", "width", "1200 1200")
		wantBelow(t, "assess book", "missed_text", 0.05)
		run(t, 0, "clean book --to text -o out")
		wantSameWords(t, "right.txt", "out/parish.txt", "out/parish#2.txt")
	},
	"pdf-spaced-words-split-into-letters": cleanedAsRight("out/letter.txt"),
	"right-to-left-pdf-split-into-letters": func(t *testing.T) {
		wantColumn(t, "assess book --evidence ocr", "words", "21")
		cleanedAsRight("out/scan.txt")(t)
	},
	"sideways-lines-exported-unturned": func(t *testing.T) {
		run(t, 0, "truth import book corrected")
		run(t, 0, "truth export book -o gt")
		wantLineImages(t, 4, 60)
	},
	"sideways-scan-read-as-garbage": func(t *testing.T) {
		slow(t, "tesseract")
		run(t, 0, "ocr book --lang deu")
		wantBelow(t, "compare right.txt book/ocr-deu/0001.hocr", "cer", 0.02)
	},
	"sideways-words-cleaned-away": cleanedAsRight("out/0001.txt"),
	"skewed-line-images-show-neighbours": func(t *testing.T) {
		run(t, 0, "truth import book lines.csv")
		run(t, 0, "truth export book -o gt")
		wantLineImages(t, 4, 55)
	},
	"textract-columns-interleaved": cleanedAsRight("out/0001.txt"),
	"transcribed-columns-shuffled": func(t *testing.T) {
		run(t, 0, "truth import book corrected")
		cleanedAsRight("out/0001.txt")(t)
		run(t, 0, "clean book -o same")
		wantSameText(t, "right.txt", "same/0001.hocr")
		run(t, 0, "truth export book --for page -o gt")
		wantSameText(t, "right.txt", "gt/0001.xml")
	},
	"turned-pdf-page-one-word-a-line": func(t *testing.T) {
		cleanedAsRight("out/scan.txt")(t)
		wantBelow(t, "assess book", "missed_text", 0.05)
	},
	"unread-ocr-files-passed-over-in-silence": func(t *testing.T) { wantColumn(t, "assess book", "words", "87 70") },
}

func TestCases(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		t.Run(name, func(t *testing.T) {
			inCase(t, name)
			cases[name](t)
		})
	}
}
