package app

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/app/rows"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func cleanText(t *testing.T, c *Collection, name string) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Must(c.Clean(t.Context(), dir, "text", nil))
	return strings.TrimSpace(read(filepath.Join(dir, name+".txt")))
}

func correctionsOf(t *testing.T, c *Collection) string {
	var out strings.Builder
	check(t, c.WriteCorrections(&out, rows.CSV))
	return out.String()
}

var misread = []string{"thefe wordsstand up on the ~~ line", verse[1], verse[2]}

// mend corrects, splits, joins, confirms and deletes on the first line of misread.
func mend(c *Collection, p *Page) *Page {
	p = testkit.Must(c.Correct(p, 0, 1, "these"))
	p = testkit.Must(c.Correct(p, 1, 2, " words  stand"))
	p = testkit.Must(c.Correct(p, 2, 4, "upon"))
	p = testkit.Must(c.Correct(p, 4, 5, "the"))
	return testkit.Must(c.Correct(p, 5, 6, ""))
}

const mended = "these words stand upon the line"

func TestCorrectionsReachEverythingButTruth(t *testing.T) {
	dir := filepath.Dir(put(t, filepath.Join(t.TempDir(), "b", "1.hocr"), hocr(1, misread...)))
	c := editing(t, dir)
	before := pageOf(t, c, "1")
	p := mend(c, before)
	var states []WordState
	for _, w := range p.LineWords(0) {
		states = append(states, w.State)
	}
	if want := []WordState{WordCorrected, WordCorrected, WordCorrected, WordConfirmed, WordDeleted, WordAsRead}; !slices.Equal(states,
		want) {
		t.Errorf("the words are %v, want %v", states, want)
	}
	if got := cleanText(t, c, "1"); !strings.HasPrefix(got, mended+"\n") {
		t.Errorf("cleaning gives %q", got)
	}
	for _, as := range []string{"same", "alto", "page"} {
		out := t.TempDir()
		testkit.Must(c.Clean(t.Context(), out, as, nil))
		q := pageOf(t, opened(t, out, Options{}), "1").OCR
		if q.Lines[0].Text != mended || q.Boxes[0].Rect != wordAt(0, 0) || q.Boxes[3].Rect != wordAt(0, 2).Union(wordAt(0, 3)) {
			t.Errorf("as %s the line is %q, with the boxes %v", as, q.Lines[0].Text, q.Boxes[:4])
		}
	}
	if p.Accuracy <= before.Accuracy || p.LineAccuracy(0) <= before.LineAccuracy(0) || p.LineAccuracy(1) != before.LineAccuracy(1) {
		t.Errorf("the estimate went from %v to %v", before.Accuracy, p.Accuracy)
	}
	if task := TaskOfLine(p, 0, ""); task.Text != mended || task.Settled || len(testkit.Must(c.Transcribed())) > 0 {
		t.Errorf("the line's task is %+v", task)
	}
	if got := p.Matches("theſe"); !slices.Equal(got, []int{0}) {
		t.Errorf("a search finds the boxes %v", got)
	}
	if change := testkit.Must(c.Undo()); change.Name != "Delete word" || pageOf(t, c, "1").WordAt(5).Text != "~~" {
		t.Errorf("undoing gives %+v", change)
	}
	_, err := c.Correct(p, 6, 8, "across lines")
	wantError(t, err, "not neighbours")
}

func TestCorrectionsSurviveARerunAndARoundTrip(t *testing.T) {
	for file, content := range map[string]string{"1.hocr": hocr(1, misread...), "1.txt": strings.Join(misread, "\n")} {
		path := put(t, filepath.Join(t.TempDir(), "b", file), content)
		c := editing(t, filepath.Dir(path))
		mend(c, pageOf(t, c, "1"))
		table := put(t, filepath.Join(t.TempDir(), "c.csv"), correctionsOf(t, c)+"1,1,1,2,2,\n")
		other := opened(t, filepath.Dir(path), Options{Write: true, Store: filepath.Join(t.TempDir(), "other.db")})
		im := testkit.Must(other.ImportCorrections(t.Context(), table, nil))
		if im.Corrections != 5 || im.Empty != 1 || len(im.Unplaced) > 0 || correctionsOf(t, other) != correctionsOf(t, c) {
			t.Errorf("%s: importing gives %+v and\n%s", file, im, correctionsOf(t, other))
		}
		if file == "1.hocr" {
			put(t, path, hocr(2, "thcse words:stand np on tbe . line", verse[1], verse[2]))
			c = testkit.Must(c.Reopen(t.Context(), ""))
		}
		if got, _ := pageOf(t, c, "1").CorrectedLine(0); got != mended {
			t.Errorf("%s: the line is %q", file, got)
		}
		check(t, c.Close())
	}
}

func TestCorrectingATranscribedLineEditsItsTranscription(t *testing.T) {
	c := editing(t, filepath.Dir(put(t, filepath.Join(t.TempDir(), "b", "1.hocr"), hocr(1, misread...))))
	p := testkit.Must(c.Transcribe(pageOf(t, c, "1"), 0, image.Rectangle{}, "theſe words stand upon teh line"))
	if w := p.WordAt(1); w.Text != "words stand" || w.State != WordTranscribed {
		t.Errorf("the second box has %+v", w)
	}
	p = testkit.Must(c.Correct(p, 4, 5, "the"))
	if truth, _ := p.Truth(0); truth.Text != "theſe words stand upon the line" || testkit.Must(c.Counts()).Corrections != 0 {
		t.Errorf("the transcription is %q", truth.Text)
	}
}

func TestACorrectionOutranksNoiseButNotALaterLabel(t *testing.T) {
	c := editing(t, leaflet(t))
	p := testkit.Must(c.Label(pageOf(t, c, "0007"), []int{0}, page.Noise))
	p = testkit.Must(c.Correct(p, 0, 1, "those"))
	if got := cleanText(t, c, "0007"); !strings.HasPrefix(got, "those words") {
		t.Errorf("cleaning gives %q", got)
	}
	p = testkit.Must(c.Label(p, []int{0}, page.Noise))
	if got := cleanText(t, c, "0007"); !strings.HasPrefix(got, "words") || p.WordAt(0).State != WordNoise {
		t.Errorf("cleaning gives %q", got)
	}
}

func TestEntriesAreListedAndDeleted(t *testing.T) {
	c := editing(t, leaflet(t))
	p := testkit.Must(c.Correct(pageOf(t, c, "0007"), 1, 2, "ſwords"))
	p = testkit.Must(c.Transcribe(p, 2, image.Rectangle{}, "until the end"))
	entries := testkit.Must(c.Entries())
	if len(entries) != 2 || !entries[0].IsLine() || entries[0].Holds("swords") || !entries[1].Holds("swords 0007") {
		t.Fatalf("the entries are %+v", entries)
	}
	if r, first, end := entries[1].On(p); r != wordAt(0, 1) || first != 1 || end != 2 {
		t.Errorf("the correction stands at %v, on boxes %d to %d", r, first, end)
	}
	check(t, c.DeleteEntries(entries))
	left := len(testkit.Must(c.Entries()))
	testkit.Must(c.Undo())
	if back := len(testkit.Must(c.Entries())); left != 0 || back != 2 {
		t.Errorf("deleting leaves %d entries, and undoing brings back %d", left, back)
	}
}

// shelf is a collection of the books a and b, of two pages each.
func shelf(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"a/1", "a/2", "b/1", "b/2"} {
		put(t, filepath.Join(dir, name+".hocr"), hocr(1, verse...))
	}
	return dir
}

func TestStatusAndNotesAreFilteredAndTravel(t *testing.T) {
	dir := shelf(t)
	c := editing(t, dir)
	check(t, c.SurveyNow(t.Context(), nil))
	check(t, c.SetStatus([]string{"a/2", "b/1"}, ToCheck))
	check(t, c.SetNote("b/2", "Waſſerfleck"))
	wantError(t, c.SetStatus([]string{"a/1"}, "maybe"), "not a status")
	for want, q := range map[string]Query{"a/2 b/1": {Status: new(ToCheck)}, "b/2": {Search: "wasser", Noted: true}} {
		if got := namesOf(c.Pages(q)); got != want {
			t.Errorf("%+v gives %q, want %q", q, got, want)
		}
	}
	check(t, c.Close())
	other := opened(t, dir, Options{Write: true, Store: filepath.Join(t.TempDir(), "other.db")})
	check(t, other.SetNote("b/2", "torn"))
	testkit.Must(other.ImportLabels(t.Context(), filepath.Join(dir, storeName), nil))
	if status, note := pageOf(t, other, "b/1").Status, pageOf(t, other, "b/2").Note; status != ToCheck || note != "torn" {
		t.Errorf("the import brought %q and %q", status, note)
	}
	if conflicts := testkit.Must(other.Conflicts()); len(conflicts) != 1 || conflicts[0].Theirs.Text != "Waſſerfleck" {
		t.Errorf("the conflicts are %+v", conflicts)
	}
}

func TestAScopeLimitsListsQueuesAndExports(t *testing.T) {
	c := editing(t, shelf(t))
	check(t, c.SurveyNow(t.Context(), nil))
	for _, name := range []string{"a/1", "b/1"} {
		testkit.Must(c.Transcribe(testkit.Must(c.Correct(pageOf(t, c, name), 0, 1, "those")), 1, image.Rectangle{}, verse[1]))
	}
	b := c.Within(Scope{Book: new("b")})
	queue := testkit.Must(b.LineQueue(testkit.Must(ParseStrategy("consecutive")), 99, 1))
	boxes := testkit.Must(b.BoxQueue(t.Context(), 999))
	got := fmt.Sprintln(c.Books(), namesOf(b.Pages(Query{Sort: ByName})), b.Overview().Pages, len(boxes),
		len(testkit.Must(b.Transcribed())),
		testkit.Must(b.Clean(t.Context(), t.TempDir(), "same", nil)).Pages,
		testkit.Must(b.ExportTruth(t.Context(), t.TempDir(), "page", nil)).Lines,
		testkit.Must(c.Within(Scope{Pages: []string{"a/2"}}).Clean(t.Context(), t.TempDir(), "text", nil)).Pages)
	if want := "[a b] b/1 b/2 2 42 1 2 1 1\n"; got != want || strings.Contains(correctionsOf(t, b), "a/1") {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(queue) == 0 || slices.ContainsFunc(queue, func(l QueuedLine) bool { return l.Page[0] != 'b' }) {
		t.Errorf("the queue is %v", queue)
	}
	wantError(t, c.Within(Scope{Book: new("z")}).CheckScope(t.Context()), `no book "z"`)
}
