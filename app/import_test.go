package app

import (
	"image"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"catchword/app/rows"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func labelFile(t testing.TB, rows ...string) string {
	return put(t, filepath.Join(t.TempDir(), "labels.csv"), "page,x0,y0,x1,y1,label\n"+strings.Join(rows, "\n"))
}

func exported(c *Collection) string {
	var out strings.Builder
	if err := c.WriteLabels(&out, rows.CSV); err != nil {
		return err.Error()
	}
	return out.String()
}

func TestLabelFilesAsPeopleSaveThem(t *testing.T) {
	const want = "page,x0,y0,x1,y1,label\n0007,100,100,200,130,noise\n0007,220,100,320,130,text\n"
	for name, content := range map[string]string{
		"our own":     want,
		"spreadsheet": "My labels\r\n\r\nLabel;Note;Page;X0;Y0;X1;Y1\r\nNOISE;é;7;100,0;100;200;130\r\n;;;;;;\r\n Text ;;7;220;100;320;130\r\n",
		"UTF-16":      testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(want)),
		"paths":       "page,x0,y0,x1,y1,label\nleaflet\\0007.TIF,200,130,100,100,noise\n0007.hocr,222,101,318,131,text\n",
		"later wins":  want + "0007,100,100,200,130,text\n0007,101,100,200,130,noise\n",
	} {
		c := editing(t, leaflet(t))
		im := testkit.Must(c.ImportLabels(t.Context(), put(t, filepath.Join(t.TempDir(), "l.csv"), content), nil))
		if got := exported(c); got != want || len(im.Unplaced) > 0 {
			t.Errorf("%s: got\n%s%v", name, got, im.Unplaced)
		}
	}
}

func TestAMalformedFileImportsNothing(t *testing.T) {
	c := editing(t, leaflet(t))
	for row, cause := range map[string]string{
		"0007,1,2,3,4,maybe":     `"maybe"`,
		"0007,1,two,3,4,text":    `y0 is "two"`,
		"0007,1,2,1.200,4,text":  "thousands",
		"0007,1,2,NaN,4,text":    "x1",
		"0007,1,2,3,1e99,text":   "y1",
		",100,100,200,130,noise": "page is empty",
	} {
		path := labelFile(t, "0007,100,100,200,130,noise", row)
		_, err := c.ImportLabels(t.Context(), path, nil)
		wantError(t, err, path, "row 3", cause)
	}
	wantMarks(t, c, "0007", "")
}

func TestRowsThatFindNoPlaceAreKeptAndListed(t *testing.T) {
	c := editing(t, leaflet(t))
	im := testkit.Must(c.ImportLabels(t.Context(), labelFile(t, "other/0007,100,100,200,130,noise", "0007,1,900,9,909,noise"), nil))
	if len(im.Unplaced) != 2 || !strings.Contains(im.Unplaced[0], "row 3") || !strings.Contains(im.Unplaced[1], "no page other/0007") {
		t.Errorf("listed %q", im.Unplaced)
	}
	wantMarks(t, c, "0007", "")
	if counts := testkit.Must(c.Counts()); counts.Labels != 2 {
		t.Errorf("kept %d labels", counts.Labels)
	}
}

func TestAnotherStoreIsImportedWithItsDisagreements(t *testing.T) {
	theirs, ours := editing(t, leaflet(t)), editing(t, leaflet(t))
	p := testkit.Must(theirs.Label(pageOf(t, theirs, "0007"), []int{0, 1}, page.Noise))
	testkit.Must(theirs.Transcribe(p, 0, image.Rectangle{}, "their reading"))
	testkit.Must(theirs.Transcribe(p, 1, image.Rectangle{}, verse[1]))
	check(t, theirs.Close())
	p = testkit.Must(ours.Label(pageOf(t, ours, "0007"), []int{1, 2}, page.Text))
	testkit.Must(ours.Transcribe(p, 0, image.Rectangle{}, "our reading"))

	im := testkit.Must(ours.ImportLabels(t.Context(), theirs.StorePath(), nil))
	if len(im.Disagreements) != 1 || !strings.Contains(im.Disagreements[0], `"words": yours stays, "text"; theirs is "noise"`) {
		t.Errorf("listed %q", im.Disagreements)
	}
	wantMarks(t, ours, "0007", "NTT")
	testkit.Must(ours.Undo())
	wantMarks(t, ours, "0007", ".TT")

	im = testkit.Must(ours.ImportTruth(t.Context(), theirs.StorePath(), true, nil))
	if done := testkit.Must(ours.Transcribed()); len(im.Disagreements) != 1 || len(done) != 2 || done[0].Text != "our reading" {
		t.Errorf("listed %q, and has %+v", im.Disagreements, done)
	}
	wantMarks(t, ours, "0007", "tTTtttt"+"ttttttt")
}

func TestPlainTextIsAlignedButSparesTypedLines(t *testing.T) {
	c := editing(t, leaflet(t))
	testkit.Must(c.Transcribe(pageOf(t, c, "0007"), 1, image.Rectangle{}, "typed by the curator"))
	text := put(t, filepath.Join(t.TempDir(), "0007.gt.txt"), strings.ReplaceAll(strings.Join(verse, " "), "words", "wordes"))
	im := testkit.Must(c.ImportTruth(t.Context(), text, false, nil))
	done := testkit.Must(c.Transcribed())
	if im.Lines != 2 || im.Texts != 1 || done[0].Text != "these wordes stand upon the first line" || done[1].Text != "typed by the curator" {
		t.Errorf("imported %+v, and has %+v", im, done)
	}
}

// A page of truth is made by transcribing some lines and exporting them.
func truthOfLines(t *testing.T, lines ...int) string {
	c, dir := editing(t, leaflet(t)), t.TempDir()
	for _, line := range lines {
		testkit.Must(c.Transcribe(pageOf(t, c, "0007"), line, image.Rectangle{}, "="+verse[line]))
	}
	if e := testkit.Must(c.ExportTruth(t.Context(), dir, "page", nil)); e.Lines != len(lines) {
		t.Fatalf("exported %+v", e)
	}
	return dir
}

func TestLabelsAreDerivedButNeverOverACurators(t *testing.T) {
	c := editing(t, leaflet(t))
	testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0}, page.Noise))
	im := testkit.Must(c.ImportTruth(t.Context(), truthOfLines(t, 0, 1), true, nil))
	wantMarks(t, c, "0007", "Ntttttt"+"ttttttt"+"nnnnnnn")
	if truth, _ := pageOf(t, c, "0007").Truth(1); im.Derived != 20 || truth.Text != "="+verse[1] {
		t.Errorf("imported %+v, and has %+v", im, truth)
	}
}

func TestAFewChosenLinesDoNotMakeTheRestNoise(t *testing.T) {
	c := editing(t, leaflet(t))
	testkit.Must(c.ImportTruth(t.Context(), truthOfLines(t, 0), true, nil))
	wantMarks(t, c, "0007", "ttttttt")
}

func TestABadFileOfTruthDoesNotStopTheOthers(t *testing.T) {
	c, dir := editing(t, leaflet(t)), truthOfLines(t, 0, 1, 2)
	bad := put(t, filepath.Join(dir, "0008.xml"), "<PcGts><Page><TextRegion>")
	im := testkit.Must(c.ImportTruth(t.Context(), dir, false, nil))
	if im.Lines != 3 || len(im.Failed) != 1 {
		t.Fatalf("got %+v", im)
	}
	wantError(t, im.Failed[0].Err, bad)
}

func TestTheCollectionStandsForItsOwnTruth(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"1", "2"} {
		put(t, filepath.Join(dir, "hocr", name+".hocr"), hocr(1, verse...))
	}
	put(t, filepath.Join(dir, "truth", "2.txt"), strings.Join(verse, "\n"))
	c := editing(t, dir)
	testkit.Must(c.ImportTruth(t.Context(), dir, false, nil))
	if done := testkit.Must(c.Transcribed()); len(done) != 3 || done[0].Page != "2" {
		t.Errorf("got %+v", done)
	}
}
