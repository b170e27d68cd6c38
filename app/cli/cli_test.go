package cli

import (
	"encoding/csv"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestWrongCallsEndWithTwoAndDoNothing(t *testing.T) {
	besideBook(t, "0002.hocr")
	before := content("book/0002.hocr")
	for line, hint := range map[string]string{
		"asess book":                             "did you mean assess",
		"assess":                                 "arg",
		"assess book --level letter":             "page, block, line or word",
		"assess book --evidence hearsay":         "all, ocr, text or image",
		"assess book --format xml":               "table, csv or json",
		"assess book --shard 2/2":                "0 to N-1",
		"assess book --jobs 0":                   "1 or more",
		"assess book --colour":                   "unknown flag",
		"assess book -o book/0002.hocr":          "one of the inputs",
		"clean book -o book":                     "never written",
		"clean book":                             "output",
		"render book 0002 -o a.png --layers ink": "ink",
		"lines book -n -1":                       "0 or more",
		"labels":                                 "import",
		"tune book --from eng -o model":          ".traineddata",
		"compare book book/0002.hocr":            "two files or two folders",
		"book book":                              "one folder or file",
	} {
		r := run(t, 2, line)
		wantIn(t, r.messages, hint, "--help")
		if r.out != "" {
			t.Errorf("%s printed %q", line, r.out)
		}
	}
	if len(ok(os.ReadDir("."))) != 1 || len(ok(os.ReadDir("book"))) != 1 || content("book/0002.hocr") != before {
		t.Error("a wrong call wrote a file")
	}
}

func TestVersion(t *testing.T) {
	if got := run(t, 0, "--version").out; got != "catchword 1.2.3\n" {
		t.Errorf("got %q", got)
	}
}

// Scripts rely on these keys, so this list only ever grows.
func TestRowsKeepTheirKeys(t *testing.T) {
	besideBook(t, "0002.hocr")
	const line = "page id x0 y0 x1 y1 text confidence lexicality accuracy label p_text source error"
	const word = "page id x0 y0 x1 y1 text confidence label p_text source error"
	for call, keys := range map[string]string{
		"assess book": "page width height lines words noise_share confidence lexicality missed_text " +
			"accuracy accuracy_low accuracy_high problems advice gain blank run error",
		"assess book --level block": "page id x0 y0 x1 y1 text language dictionary trigram garbage sufficient gain error",
		"assess book --level line":  line,
		"assess book --level word":  word,
		"lines book":                line + " reason",
		"boxes book":                word,
		"compare book book":         "page chars errors cer wer jaro_winkler confusions error",
	} {
		rows := run(t, 0, call+" --format json").rows()
		table := ok(csv.NewReader(strings.NewReader(run(t, 0, call+" --format csv").out)).ReadAll())
		if len(rows) == 0 || len(table) != len(rows)+1 {
			t.Fatalf("%s: %d rows of JSON and %d lines of CSV", call, len(rows), len(table))
		}
		for _, key := range strings.Fields(keys) {
			if _, ok := rows[0][key]; !ok || !slices.Contains(table[0], key) {
				t.Errorf("%s lacks %s", call, key)
			}
		}
	}
	if len(ok(os.ReadDir("book"))) != 1 {
		t.Error("reading left a file in the collection")
	}
}

func TestEveryEvidenceGivesAnEstimateAndNullForWhatItCannotSee(t *testing.T) {
	besideBook(t, "0002.*")
	for evidence, unknown := range map[string]string{
		"all": "", "ocr": "missed_text gain", "text": "missed_text gain confidence noise_share", "image": "confidence noise_share",
	} {
		row := run(t, 0, "assess book --format json --evidence "+evidence).rows()[0]
		low, accuracy, high := row["accuracy_low"].(float64), row["accuracy"].(float64), row["accuracy_high"].(float64)
		if !slices.IsSorted([]float64{0, low, accuracy, high, 1}) || accuracy < 0.7 {
			t.Errorf("%s: a clean page is estimated at %v, from %v to %v", evidence, accuracy, low, high)
		}
		for _, key := range strings.Fields(unknown + " error") {
			if row[key] != nil {
				t.Errorf("%s: %s is %v, want null", evidence, key, row[key])
			}
		}
		if line := run(t, 0, "assess book --level line --format json --evidence "+evidence).rows()[0]; line["accuracy"] == nil {
			t.Errorf("%s: a line has no accuracy", evidence)
		}
	}
}

func TestFailedPagesHaveRowsAndTheRestGoesOn(t *testing.T) {
	besideBook(t)
	write("book/2.hocr", onePage("good"))
	write("book/3.hocr", "")
	write("book/10.hocr", onePage("better"))
	for _, level := range []string{"page", "block", "line", "word"} {
		r := run(t, 1, "assess book nowhere --format json --level "+level)
		var got []string
		for _, row := range r.rows() {
			got = append(got, fmt.Sprint(row["page"], " ", row["error"] != nil))
		}
		if want := []string{"2 false", "3 true", "10 false", "nowhere true"}; !slices.Equal(got, want) {
			t.Errorf("%s rows are %q, want %q", level, got, want)
		}
		wantIn(t, r.messages, "3.hocr", "nowhere")
	}
	write("labels.csv", run(t, 1, "boxes book --format csv").out)
	wantIn(t, run(t, 0, "labels import book labels.csv").out, "Imported 2 labels")
}

func TestOCRTextStaysText(t *testing.T) {
	besideBook(t)
	words := []string{"=1+1", "@sum", "-a", "+b", "'=c", "\x1b[2Jd"}
	write("book/1.hocr", onePage(words...))
	if table := run(t, 0, "assess book --level word").out; strings.Contains(table, "\x1b") {
		t.Errorf("an escape reached the terminal: %q", table)
	}
	for _, row := range ok(csv.NewReader(strings.NewReader(run(t, 0, "assess book --level word --format csv").out)).ReadAll()) {
		if strings.ContainsAny(row[6][:1], "=@+-") {
			t.Errorf("a spreadsheet would compute %q", row[6])
		}
	}
	write("book/1.hocr", onePage(words[:5]...))
	run(t, 0, "assess book --level line --format csv -o lines.csv")
	run(t, 0, "truth import book lines.csv")
	run(t, 0, "clean book --to text -o out")
	if got, want := strings.TrimSpace(content("out/1.txt")), strings.Join(words[:5], " "); got != want {
		t.Errorf("imported again the line is %q, want %q", got, want)
	}
}

func TestLabelTrainAndCarryTheModelElsewhere(t *testing.T) {
	besideBook(t, "000[45].hocr")
	write("other/0005.hocr", content("book/0005.hocr"))
	labels := "page,x0,y0,x1,y1,label\n"
	asked := map[string]bool{}
	for _, b := range run(t, 0, "boxes book -n 30 --format json").rows() {
		labels += fmt.Sprintf("%v,%v,%v,%v,%v,noise\n", b["page"], b["x0"], b["y0"], b["x1"], b["y1"])
		asked[fmt.Sprint(b["page"], b["id"])] = true
	}
	write("labels.csv", labels)
	run(t, 0, "labels import book labels.csv")
	if got := run(t, 0, "labels export book").out; !slices.Equal(slices.Sorted(strings.Lines(got)), slices.Sorted(strings.Lines(labels))) {
		t.Errorf("exported\n%s\nwant\n%s", got, labels)
	}
	for _, b := range run(t, 0, "assess book --level word --format json").rows() {
		if labelled := asked[fmt.Sprint(b["page"], b["id"])]; labelled != (b["source"] == "curator") || labelled && b["label"] != "noise" {
			t.Errorf("labelled: %v, but the row is %v", labelled, b)
		}
	}
	for _, b := range run(t, 0, "boxes book -n 30 --format json").rows() {
		if asked[fmt.Sprint(b["page"], b["id"])] {
			t.Errorf("asked again about %v", b)
		}
	}
	wantIn(t, run(t, 0, "train book -o book.model").out, "30 labels")
	noise := func(flags string) int {
		return strings.Count(run(t, 0, "assess other --level word --format json "+flags).out, `"label":"noise"`)
	}
	if before, after := noise(""), noise("--model book.model"); after <= before {
		t.Errorf("the model finds %d boxes of noise elsewhere, and the shipped one %d", after, before)
	}
	wantIn(t, run(t, 1, "assess other --model labels.csv").messages, "labels.csv", "not a Catchword model")
	wantIn(t, run(t, 0, "evaluate book").out, "rules", "paper", "full", "noise_f1")
}

func TestAMistypedStoreIsPointedOut(t *testing.T) {
	besideBook(t, "0002.hocr")
	for _, call := range []string{"assess book", "labels export book"} {
		wantIn(t, run(t, 0, call+" --store typo.db").messages, "no store at typo.db")
	}
}

func TestADamagedStoreIsLeftAloneUntilRecovered(t *testing.T) {
	besideBook(t, "0002.hocr")
	rubble := strings.Repeat("rubble", 9000)
	write("book/catchword.db", rubble)
	wantIn(t, run(t, 1, "assess book").messages, "catchword.db", "catchword recover")
	run(t, 0, "recover book")
	run(t, 0, "assess book")
	if !slices.ContainsFunc(ok(filepath.Glob("book/catchword*")), func(path string) bool {
		data, _ := os.ReadFile(path)
		return string(data) == rubble
	}) {
		t.Error("the damaged store was not kept")
	}
}

func TestRenderDrawsAtTheSizeOfTheScan(t *testing.T) {
	besideBook(t, "0004.*")
	run(t, 0, "render book 0004 -o boxes.png")
	run(t, 0, "render book 0004.hocr --layers none -o bare.png")
	size := ok(png.DecodeConfig(strings.NewReader(content("boxes.png"))))
	if size.Width != 1200 || size.Height != 1760 || content("boxes.png") == content("bare.png") {
		t.Errorf("the picture is %d by %d, or has no boxes", size.Width, size.Height)
	}
	wantIn(t, run(t, 1, "render book 0099 -o none.png").messages, "0099")
}

func TestCompareCountsErrors(t *testing.T) {
	besideBook(t)
	write("truth/1.gt.txt", "the ſun roſe\n")
	write("ocr/1.hocr", onePage("the", "sun", "rofe"))
	for fold, errors := range map[string]float64{"strict": 2, "lenient": 1} {
		if row := run(t, 0, "compare truth ocr --format json --fold "+fold).rows()[0]; row["chars"] != 12.0 || row["errors"] != errors {
			t.Errorf("%s: got %v, want %v errors in 12 characters", fold, row, errors)
		}
	}
}

func TestTheManualNamesEveryCommand(t *testing.T) {
	besideBook(t)
	run(t, 0, "manual .")
	wantIn(t, content("catchword.1"), ".SS catchword assess", ".SS catchword truth export", `\-\-shard`)
}
