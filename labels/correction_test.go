package labels

import (
	"image"
	"os"
	"reflect"
	"testing"

	bolt "go.etcd.io/bbolt"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

// sample2 has the records that format 2 adds. testdata/format2.db is format1.db after addFormat2, and must never be made again.
var sample2 = Entered{
	Corrections: []Correction{
		{Page: "b/2", Rect: image.Rect(1, 2, 30, 14), Size: image.Pt(100, 200), OCR: "fo", Text: "ſo"},
		{Page: "b/2", Word: 4, OCR: "~"},
	},
	Marks: map[string]string{"status": "done", "note": "a torn corner"},
}

func addFormat2(t *testing.T, s *Store) {
	marks := []Mark{{"b/2", "status", "done"}, {"b/2", "note", "a torn corner"}, {"b/2", "other", ""}}
	check(t, s.Do(Action{Name: "Correct", PutCorrections: sample2.Corrections, PutMarks: marks}))
}

func openCopy(t *testing.T, file string) *Store {
	path := newPath(t)
	check(t, os.WriteFile(path, testkit.Must(os.ReadFile(file)), 0o644))
	return open(t, path)
}

func formatOf(t *testing.T, s *Store) (format string) {
	check(t, s.view(func(tx *bolt.Tx) error {
		format = string(tx.Bucket(metaBucket).Get(formatKey))
		return nil
	}))
	return format
}

func TestAnEarlierFormatIsRaisedByItsFirstChange(t *testing.T) {
	s := openCopy(t, "testdata/format1.db")
	check(t, s.SetSetting("page", "7"))
	check(t, s.Do(Action{Name: "Nothing"}))
	if got := formatOf(t, s); got != "1" {
		t.Errorf("without a change the format is %s", got)
	}
	addFormat2(t, s)
	if got := formatOf(t, s); got != "3" {
		t.Errorf("the format is %s", got)
	}
	check(t, s.Close())
	for _, s := range []*Store{open(t, s.Path()), openCopy(t, "testdata/format2.db")} {
		got := everything(s)
		if !reflect.DeepEqual(got, map[string]Entered{"büch/1#2": sample, "b/2": sample2}) || testkit.Must(s.Counts()).Corrections != 2 {
			t.Errorf("the store has %+v", got)
		}
		testkit.Must(s.Undo())
		if len(everything(s)) != 1 || testkit.Must(s.Counts()).Corrections != 0 {
			t.Errorf("undoing leaves %+v", everything(s))
		}
	}
}

func TestCorrectionsFindTheirWords(t *testing.T) {
	word := func(text string, x0, x1 int) page.Box { return page.Box{Text: text, Rect: image.Rect(x0, 10, x1, 30)} }
	p := &page.Page{Width: 400, Height: 100}
	p.AddLine(page.Line{}, word("Hau", 0, 40), word("fe", 44, 70), word("undHof", 90, 200), word("fo", 220, 250))
	for name, c := range map[string]struct {
		Correction
		want Span
	}{
		"its own box":             {Correction{Rect: image.Rect(220, 10, 250, 30)}, Span{3, 4}},
		"a box a little apart":    {Correction{Rect: image.Rect(218, 6, 254, 33)}, Span{3, 4}},
		"a smaller scan":          {Correction{Rect: image.Rect(110, 5, 125, 15), Size: image.Pt(200, 50)}, Span{3, 4}},
		"without its last letter": {Correction{Rect: image.Rect(90, 10, 180, 30), OCR: "undHof"}, Span{2, 3}},
		"a word read as two":      {Correction{Rect: image.Rect(1, 9, 69, 30)}, Span{0, 2}},
		"two words read as one":   {Correction{Rect: image.Rect(90, 10, 160, 30)}, Span{}},
		"the line below":          {Correction{Rect: image.Rect(220, 27, 250, 47)}, Span{}},
		"by text, out of step":    {Correction{Word: 3, OCR: "Hau fe"}, Span{0, 2}},
		"by text that is gone":    {Correction{Word: 1, OCR: "Haus"}, Span{}},
	} {
		if got := PlaceCorrections(p, []Correction{c.Correction})[0]; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	rivals := PlaceCorrections(p, []Correction{{Rect: image.Rect(1, 9, 69, 30)}, {Rect: p.Boxes[1].Rect}})
	if !reflect.DeepEqual(rivals, []Span{{}, {1, 2}}) {
		t.Errorf("two corrections of one box get %v", rivals)
	}
}
