package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"catchword/assets/corpus"
)

func TestSuggestionsGoThroughASpreadsheetIntoClean(t *testing.T) {
	scans := ok(filepath.Glob(filepath.Join(ok(filepath.Abs(corpus.Shared(t))), "corpus/pages/glauanno/*.hocr")))
	t.Chdir(t.TempDir())
	for _, path := range scans[:8] {
		write("shelf/a/"+filepath.Base(path), content(path))
	}
	write("shelf/b/1.hocr", onePage("nothing", "is", "wrong", "here"))
	suggested := run(t, 0, "suggest shelf -n 2 --format json").rows()
	first := suggested[0]
	if first["group"] != 1.0 || suggested[len(suggested)-1]["group"] != 2.0 || first["p_wrong"].(float64) < 0.5 {
		t.Fatalf("suggest gives %v", suggested)
	}
	if rows := run(t, 0, "suggest shelf --book b --format json").rows(); len(rows) > 0 {
		t.Errorf("the other book has %v", rows)
	}
	wantIn(t, run(t, 2, "suggest shelf --book c").messages, `no book "c"`)

	table := run(t, 0, "suggest shelf -n 2 --format csv").out
	write("s.csv", strings.Replace(table, fmt.Sprintf(",%s,", first["text"]), ",mended,", 1))
	wantIn(t, run(t, 0, "corrections import shelf s.csv").out, "Imported 1 correction.", "Passed over")
	want := fmt.Sprintf("page,x0,y0,x1,y1,text\n%s,%v,%v,%v,%v,mended\n", first["page"], first["x0"], first["y0"], first["x1"], first["y1"])
	if got := run(t, 0, "corrections export shelf").out; got != want {
		t.Errorf("the export is %q, want %q", got, want)
	}
	wantIn(t, run(t, 0, "assess shelf --level word --format json").out, `"correction":"mended"`)
	run(t, 0, "clean shelf --book a --to text -o out")
	wantIn(t, content(fmt.Sprintf("out/%s.txt", first["page"])), "mended")
	if row := run(t, 0, "assess shelf/b --level word --evidence image --format json").rows()[0]; row["p_wrong"] != nil {
		t.Errorf("from the image alone a word's row is %v", row)
	}
}
