package labels

import (
	"fmt"
	"image"
	"os"
	"reflect"
	"testing"
	"time"

	"pgregory.net/rapid"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func quickStore(t *testing.T, path, author string) *Store {
	s := open(t, path)
	s.db.NoSync, s.backups.closed = true, true
	s.SetAuthor(author)
	return s
}

// copyFor copies a store's file, as one does to hand work to a colleague.
func copyFor(t *testing.T, s *Store, author string) *Store {
	path := newPath(t)
	check(t, os.WriteFile(path, testkit.Must(os.ReadFile(s.Path())), 0o644))
	return quickStore(t, path, author)
}

func wordAt(x int, text string) Correction {
	return Correction{Page: "b/1", Rect: image.Rect(x, 10, x+40, 30), OCR: "fo", Text: text}
}

func correct(t *testing.T, s *Store, x int, text string) {
	check(t, s.Do(Action{Name: "Correct", PutCorrections: []Correction{wordAt(x, text)}}))
}

func merge(s *Store, from ...*Store) Merged {
	return testkit.Must(s.Merge(Merge{Name: "Sync", From: from}))
}

// says sums up what is in use on page b/1, and its conflicts.
func says(s *Store) string {
	var text string
	for _, r := range testkit.Must(s.Records("b/1")) {
		text += fmt.Sprintf("%s by %s; ", r.Text, r.Author)
	}
	for _, c := range testkit.Must(s.Conflicts()) {
		text += fmt.Sprintf("%q against %q by %s; ", c.Mine.Text, c.Theirs.Text, c.Theirs.Author)
	}
	return text
}

func expectSays(t *testing.T, s *Store, want string) {
	t.Helper()
	if got := says(s); got != want {
		t.Errorf("%s's store says %s\nwant %s", s.Author(), got, want)
	}
}

func TestAnOldCopyTakesNothingBack(t *testing.T) {
	anna := quickStore(t, newPath(t), "anna")
	correct(t, anna, 0, "so")
	correct(t, anna, 100, "gone")
	correct(t, anna, 200, "undone")
	ben := copyFor(t, anna, "ben")
	testkit.Must(anna.Undo())
	correct(t, anna, 0, "ſo")
	check(t, anna.Do(Action{Name: "Delete", DeleteCorrections: []Correction{wordAt(100, "")}}))
	correct(t, ben, 300, "new")
	if got := merge(anna, ben); len(got.Differences) != 1 || time.Since(got.Differences[0].After.Time) > time.Hour {
		t.Errorf("the merge did %+v", got)
	}
	merge(ben, anna)
	expectSays(t, anna, "ſo by anna; new by ben; ")
	expectSays(t, ben, "ſo by anna; new by ben; ")
}

func TestWhereBothChangedMineStays(t *testing.T) {
	line := Truth{Page: "b/1", Rect: image.Rect(0, 8, 400, 32), Text: "a whole line"}
	for name, theirs := range map[string]struct {
		Action
		text string
	}{
		"the same box":          {Action{PutCorrections: []Correction{wordAt(0, "zo")}}, "zo"},
		"another reading's box": {Action{PutCorrections: []Correction{wordAt(2, "zo")}}, "zo"},
		"the whole line":        {Action{PutTruths: []Truth{line}}, line.Text},
	} {
		for _, take := range []bool{false, true} {
			t.Run(fmt.Sprint(name, take), func(t *testing.T) {
				anna := quickStore(t, newPath(t), "anna")
				ben := copyFor(t, anna, "ben")
				correct(t, anna, 0, "ſo")
				check(t, ben.Do(theirs.Action))
				conflicts := merge(anna, ben).Conflicts
				merge(ben, anna)
				inConflict := fmt.Sprintf(`ſo by anna; "ſo" against %q by ben; `, theirs.text)
				expectSays(t, anna, inConflict)
				expectSays(t, ben, fmt.Sprintf(`%s by ben; %[1]q against "ſo" by anna; `, theirs.text))
				check(t, anna.Do(Action{Name: "Settle", Settle: []Settlement{{conflicts[0], take}}}))
				testkit.Must(anna.Undo())
				expectSays(t, anna, inConflict)
				testkit.Must(anna.Redo())
				merge(ben, anna)
				want := map[bool]string{false: "ſo by anna; ", true: theirs.text + " by ben; "}[take]
				expectSays(t, anna, want)
				expectSays(t, ben, want)
			})
		}
	}
}

func TestWhatIsNoConflict(t *testing.T) {
	anna := quickStore(t, newPath(t), "anna")
	ben := copyFor(t, anna, "ben")
	label := Label{Page: "b/1", Rect: image.Rect(0, 50, 9, 59), Label: page.Text, Source: page.Derived}
	check(t, anna.Do(Action{PutLabels: []Label{label}}))
	label.Label, label.Source = page.Noise, page.Curator
	check(t, ben.Do(Action{PutLabels: []Label{label}}))
	correct(t, anna, 0, "a slip")
	testkit.Must(anna.Undo())
	correct(t, ben, 0, "so")
	merge(anna, ben)
	expectSays(t, anna, "noise by ben; so by ben; ")
	correct(t, anna, 0, "ſo")
	correct(t, ben, 0, "ſo")
	if got := merge(anna, ben); len(got.Conflicts)+len(got.Differences) != 0 {
		t.Errorf("the same correction by both gives %+v", got)
	}
}

func TestUndoingAMergeSaysNothingAgainstIt(t *testing.T) {
	anna := quickStore(t, newPath(t), "anna")
	ben := copyFor(t, anna, "ben")
	correct(t, ben, 0, "so")
	if trial := testkit.Must(anna.Merge(Merge{From: []*Store{ben}, Trial: true})); len(trial.Differences) != 1 || says(anna) != "" {
		t.Errorf("a trial tells %+v, and leaves %s", trial, says(anna))
	}
	merge(anna, ben)
	testkit.Must(anna.Undo())
	expectSays(t, anna, "")
	merge(ben, anna)
	merge(anna, ben)
	expectSays(t, anna, "so by ben; ")
}

// The release of format 2 copied format2.db to format2-later.db, and went on there:
// it corrected the first word again, deleted the second and marked the page to check.
func TestCopiesFromBeforeFormat3KnowWhichIsNewer(t *testing.T) {
	for _, files := range [][2]string{{"format2.db", "format2-later.db"}, {"format2-later.db", "format2.db"}} {
		s := openCopy(t, "testdata/"+files[0])
		other := testkit.Must(OpenReadOnly("testdata/" + files[1]))
		conflicts := merge(s, other).Conflicts
		check(t, other.Close())
		got := testkit.Must(s.Page("b/2"))
		if len(conflicts) != 0 || len(got.Corrections) != 1 || got.Corrections[0].Text != "so" || got.Marks["status"] != "check" {
			t.Errorf("%s with %s has %+v and the conflicts %+v", files[0], files[1], got, conflicts)
		}
	}
}

// testdata/format3.db is format2.db after anna and ben each corrected a word and she merged, and must never be made again.
func TestFormat3StaysReadable(t *testing.T) {
	s := openCopy(t, "testdata/format3.db")
	expectSays(t, s, `ſo by anna; "ſo" against "zo" by ben; `)
	for range 2 {
		testkit.Must(s.Undo())
	}
	if got := everything(s); says(s) != "" || !reflect.DeepEqual(got, map[string]Entered{"büch/1#2": sample, "b/2": sample2}) {
		t.Errorf("undoing leaves %+v", got)
	}
}

func TestAnyOrderOfMergesEndsAlike(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		first := quickStore(t, newPath(t), "anna")
		correct(t, first, 0, "old")
		team := []*Store{first, copyFor(t, first, "ben"), copyFor(t, first, "cleo")}
		anyone := func() *Store { return team[rapid.IntRange(0, 2).Draw(r, "who")] }
		settle := func(s *Store) bool {
			conflicts := testkit.Must(s.Conflicts())
			if len(conflicts) > 0 {
				check(t, s.Do(Action{Settle: []Settlement{{conflicts[0], rapid.Bool().Draw(r, "theirs")}}}))
			}
			return len(conflicts) > 0
		}
		for range rapid.IntRange(1, 25).Draw(r, "steps") {
			s, x := anyone(), rapid.SampledFrom([]int{0, 2, 100}).Draw(r, "word")
			text := rapid.SampledFrom([]string{"a", "b", "c"}).Draw(r, "text")
			switch rapid.SampledFrom([]string{"correct", "correct", "delete", "mark", "undo", "redo", "merge", "merge", "settle"}).Draw(r, "step") {
			case "correct":
				check(t, s.Do(Action{DeleteCorrections: []Correction{wordAt(x^2, "")}, PutCorrections: []Correction{wordAt(x, text)}}))
			case "delete":
				check(t, s.Do(Action{DeleteCorrections: []Correction{wordAt(x, "")}}))
			case "mark":
				check(t, s.Do(Action{PutMarks: []Mark{{"b/1", "status", text}}}))
			case "undo":
				_, _ = s.Undo()
			case "redo":
				_, _ = s.Redo()
			case "settle":
				settle(s)
			default:
				other := anyone()
				merge(s, other)
				before := says(s)
				if again := merge(s, other); len(again.Differences)+len(again.Conflicts) > 0 || says(s) != before {
					r.Fatalf("a second merge did %+v", again)
				}
			}
		}
		last := anyone()
		for _, other := range rapid.Permutation(team).Draw(r, "order") {
			merge(last, other)
		}
		for settled := true; settled; {
			settled = settle(last)
		}
		for _, s := range team {
			merge(s, last)
			merge(last, s)
			if says(s) != says(last) || !reflect.DeepEqual(everything(s), everything(last)) {
				r.Fatalf("%s has %s\n%s has %s", s.Author(), says(s), last.Author(), says(last))
			}
			check(t, s.view(verify))
		}
		for _, s := range team {
			check(t, s.Close())
		}
	})
}
