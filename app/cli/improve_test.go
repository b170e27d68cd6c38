package cli

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestImproveTakesFilteredRowsAndShardsMakeOneRun(t *testing.T) {
	slow(t, "tesseract")
	besideBook(t, "000[1246].*")
	ok(0, os.Remove("book/0006.hocr"))
	write("some.csv", "page,accuracy\n0004,0.8\n0006,\n")
	first := run(t, 0, "improve book --pages some.csv --shard 0/2 --format json").rows()
	second := run(t, 0, "improve book --pages some.csv --shard 1/2 --format json").rows()
	if len(first) != 1 || len(second) != 1 || first[0]["kept"] != false || first[0]["after"].(float64) <= first[0]["before"].(float64) {
		t.Fatalf("the shards give %v and %v", first, second)
	}
	if row := second[0]; row["page"] != "0006" || row["before"] != nil || row["after"].(float64) < 0.9 || row["model"] != "builtin" {
		t.Errorf("a page without OCR gives %v", row)
	}
	wantIn(t, run(t, 0, "improve book --pages some.csv --shard 0/2 --resume").messages, "already finished")
	if written := ok(filepath.Glob("book/improved/*.hocr")); !slices.Equal(written,
		[]string{"book/improved/0004.hocr", "book/improved/0006.hocr"}) {
		t.Errorf("it wrote %v", written)
	}
	rows := run(t, 0, "assess book --run improved --format json").rows()
	if len(rows) != 4 || rows[0]["run"] != "." || rows[2]["run"] != "improved" || rows[2]["accuracy"] != first[0]["after"] {
		t.Errorf("the new run is assessed as %v", rows)
	}
}

func TestImproveNeedsTesseractOnlyForItsModels(t *testing.T) {
	besideBook(t, "0002.*")
	t.Setenv("PATH", t.TempDir())
	wantIn(t, run(t, 1, "improve book --lang eng").messages, wayToInstall())
	row := run(t, 0, "improve book --format json").rows()[0]
	if row["model"] != "builtin" || row["after"].(float64) < 0.95 {
		t.Errorf("the page is improved as %v", row)
	}
}
