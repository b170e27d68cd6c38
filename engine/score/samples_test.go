package score_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/score"
)

func TestCompareGivesDinglehoppersFigures(t *testing.T) {
	dir := filepath.Join(corpus.Shared(t), "formats", "cer")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")
	if err != nil || len(rows) < 2 || !strings.HasPrefix(rows[0], "case\tgt\tocr\tdistance\tgt_length\tcer\tnfc_distance\tnfc_gt_length") {
		t.Fatalf("no cases: %v", err)
	}
	text := func(file string) string {
		texts, err := format.ComparableText(filepath.Join(dir, file))
		if err != nil {
			t.Fatal(err)
		}
		return texts[0]
	}
	for _, row := range rows[1:] {
		cells := strings.Split(row, "\t")
		check := func(truth, ocr string, f score.Folding, want []string) score.Result {
			r := score.Compare(text(truth), text(ocr), f)
			if strconv.Itoa(r.Errors) != want[0] || strconv.Itoa(r.Chars) != want[1] {
				t.Errorf("%s: %d errors in %d characters, want %s", ocr, r.Errors, r.Chars, want)
			}
			return r
		}
		check(cells[0]+".gt.txt", cells[0]+".ocr.txt", score.Strict, cells[3:5])
		check(cells[1], cells[2], score.Strict, cells[6:8])
		got := check(cells[1], cells[2], score.Dinglehopper, cells[3:5]).CER()
		if want, err := strconv.ParseFloat(cells[5], 64); err != nil || math.Abs(got-want) > 1e-6 {
			t.Errorf("%s: the rate is %f, want %s", cells[0], got, cells[5])
		}
	}
}
