package cli

import (
	"os"
	"strings"
	"testing"
)

func correct(t *testing.T, collection, x, text string) {
	t.Helper()
	write("row.csv", boxColumns+"text\n1,"+x+","+text+"\n")
	run(t, 0, "corrections import "+collection+" row.csv")
}

const firstWord, secondWord = "0,100,100,130", "120,100,220,130"

func TestATeamHandsOutAndSyncs(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", onePage("one", "two", "three"))
	write("book/2.hocr", onePage("four"))
	correct(t, "book --as cleo", firstWord, "One")
	run(t, 0, "assign book anna --pages 1 -o anna")
	wantColumn(t, "assess book", "assigned", "anna <nil>")
	wantColumn(t, "assess anna --level word", "correction", "One <nil> <nil>")
	run(t, 2, "assign book anna -o anna")
	run(t, 2, "assign book ben -o ben")
	wantIn(t, run(t, 1, "sync book absent.db").messages, "absent.db")

	correct(t, "book --as cleo", firstWord, "ONE")
	correct(t, "book --as cleo", secondWord, "Two")
	correct(t, "anna", secondWord, "too")
	correct(t, "anna", "240,100,340,130", "Three")
	wantIn(t, run(t, 0, "sync book anna --dry-run").out, "would take in 1 correction", "1 place")
	wantColumn(t, "assess book/1.hocr --level word", "correction", "ONE Two <nil>")
	wantIn(t, run(t, 0, "sync book anna/catchword.db").messages, `yours stays, "Two"; theirs is "too" (anna, `)
	wantColumn(t, "assess book/1.hocr --level word", "correction", "ONE Two Three")
	wantIn(t, run(t, 0, "sync book anna --keep theirs").out, "nothing new", "Settled 1 conflict")
	if r := run(t, 0, "sync anna book"); strings.Contains(r.out, "conflict") {
		t.Errorf("settling did not travel: %s", r.out)
	}
	wantColumn(t, "assess anna --level word", "correction", "ONE too Three")

	run(t, 0, "report book -o report.html")
	wantIn(t, content("report.html"), "at the start", `<td>anna</td><td class="number">1</td><td class="number">0</td><td class="number">2<`)
}

func TestRowsSayWhetherTheyWereEdited(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/ocr1/1.hocr", onePage("onc", "tvvo", "thrce"))
	write("book/ocr2/1.hocr", onePage("one", "two", "three"))
	words := run(t, 0, "assess book --run ocr1 --level word --format csv").out
	write("words.csv", strings.Replace(words, "thrce", "Three", 1))
	write("released.csv", strings.Replace(words, ",ocr,", ",other,", 1))
	write("lines.csv", run(t, 0, "assess book --run ocr1 --level line --format csv").out)
	wantIn(t, run(t, 0, "corrections import book --run ocr2 released.csv").out, "Imported 0")
	ok(0, os.RemoveAll("book/ocr1"))
	wantIn(t, run(t, 0, "truth import book lines.csv").out, "Imported 0")
	wantIn(t, run(t, 0, "corrections import book words.csv").out, "Imported 1", "2 rows")
	wantColumn(t, "assess book --level word", "correction", "<nil> <nil> Three")
}

func TestCleanListsWhatFoundNoPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	write("book/1.hocr", onePage("onc", "two"))
	correct(t, "book", firstWord, "one")
	write("book/1.hocr", strings.Replace(onePage("onctwo"), "0 100 100 130", "0 100 220 130", 1))
	wantIn(t, run(t, 0, "clean book -o out").messages, `no place in this reading for the correction of "onc" to "one"`)
}
