package cli

import (
	"strings"
	"testing"
)

func TestSuggestionsGoThroughASpreadsheetIntoClean(t *testing.T) {
	t.Chdir(t.TempDir())
	write("shelf/a/1.hocr", onePage(strings.Fields("and the houfe of the Lord which was in thefe days of that houfe")...))
	write("shelf/b/1.hocr", onePage("nothing", "is", "wrong", "here"))
	suggested := run(t, 0, "suggest shelf -n 1 --format json").rows()
	if len(suggested) < 2 || suggested[0]["suggestion"] != "houſe" || suggested[0]["group"] != 1.0 || suggested[0]["p_wrong"].(float64) < 0.5 {
		t.Fatalf("suggest gives %v", suggested)
	}
	if rows := run(t, 0, "suggest shelf --book b --format json").rows(); len(rows) > 0 {
		t.Errorf("the other book has %v", rows)
	}
	wantIn(t, run(t, 2, "suggest shelf --book c").messages, `no book "c"`)

	write("s.csv", strings.Replace(run(t, 0, "suggest shelf -n 1 --format csv").out, "houfe,", "houſe,", 1))
	wantIn(t, run(t, 0, "corrections import shelf s.csv").out, "Imported 1 correction.", "Passed over")
	if got := run(t, 0, "corrections export shelf").out; got != "page,x0,y0,x1,y1,text\na/1,240,100,340,130,houſe\n" {
		t.Errorf("the export is %q", got)
	}
	if row := run(t, 0, "assess shelf --level word --format json").rows()[2]; row["text"] != "houfe" || row["correction"] != "houſe" {
		t.Errorf("the word's row is %v", row)
	}
	if row := run(t, 0, "assess shelf --level word --evidence image --format json").rows()[2]; row["p_wrong"] != nil {
		t.Errorf("from the image alone the word's row is %v", row)
	}
	run(t, 0, "clean shelf --book a --to text -o out")
	wantIn(t, content("out/a/1.txt"), "the houſe of", "that houfe")
}
