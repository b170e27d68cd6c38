package labels

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newPath(t testing.TB) string { return filepath.Join(t.TempDir(), "catchword.db") }

func open(t testing.TB, path string) *Store {
	t.Helper()
	s, err := Open(path)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

// noise is the i-th of many labels, 200 to a page.
func noise(i int) Label {
	return Label{Page: fmt.Sprintf("book/%04d", i/200), Rect: image.Rect(i%200, 0, i%200+9, 9), Size: image.Pt(900, 1200),
		OCR: "wörd", Label: page.Noise, Source: page.Curator}
}

func labelling(first, n int) Action {
	a := Action{Name: fmt.Sprint("Label ", first)}
	for i := range n {
		a.PutLabels = append(a.PutLabels, noise(first+i))
	}
	return a
}

// everything is all that was entered, by page.
func everything(s *Store) map[string]Entered {
	all := map[string]Entered{}
	for _, name := range testkit.Must(s.Pages()) {
		all[name] = testkit.Must(s.Page(name))
	}
	return all
}

// sample has one record of each kind. testdata/format1.db was made of it by
// TestEveryKindOfRecord's calls, and must never be made again.
var sample = Entered{
	Labels: []Label{
		{Page: "büch/1#2", Rect: image.Rect(-5, -6, 7, 8), Label: page.Text, Source: page.Derived},
		{Page: "büch/1#2", Rect: image.Rect(1, 2, 3, 4), Size: image.Pt(100, 200), OCR: "ſo", Label: page.Noise, Source: page.Curator},
	},
	Truths: []Truth{
		{Page: "büch/1#2", Rect: image.Rect(1, 2, 90, 20), Outline: []image.Point{{1, 2}, {90, 3}, {50, 20}}, Size: image.Pt(100, 200),
			OCR: "Gott", Text: "GOtt", Imported: true, Over: image.Rect(2, 3, 80, 19)},
		{Page: "büch/1#2", Line: 3, State: Unusable},
	},
	Text:     "GOtt\nſo",
	Complete: true,
}

func expectSample(t *testing.T, s *Store) {
	t.Helper()
	if got := everything(s); !reflect.DeepEqual(got, map[string]Entered{"büch/1#2": sample}) {
		t.Errorf("the store has %+v", got)
	}
	undo, redo := s.History()
	got := fmt.Sprintf("%v %s, %s, %s %d %s %s", testkit.Must(s.Counts()), undo, redo, testkit.Must(s.Models())[0].About,
		testkit.Must(s.CurrentModel()), testkit.Must(s.Model(1)), testkit.Must(s.Setting("page")))
	if want := "{2 1 1 1 1 4 0} Import, Label 0, about 1 model 7"; got != want {
		t.Errorf("the store says %q, want %q", got, want)
	}
}

func TestEveryKindOfRecord(t *testing.T) {
	path := newPath(t)
	s := open(t, path)
	name := sample.Labels[0].Page
	check(t, s.Do(Action{
		Name: "Import", PutLabels: sample.Labels, PutTruths: sample.Truths, PutPageTruths: []PageTruth{{name, sample.Text}},
		Complete: []string{name},
	}))
	check(t, s.Do(labelling(0, 1)))
	testkit.Must(s.Undo())
	testkit.Must(s.AddModel([]byte("about"), []byte("model")))
	check(t, s.SetSetting("page", "7"))
	check(t, s.Close())
	moved := filepath.Join(t.TempDir(), "renamed")
	check(t, os.Rename(filepath.Dir(path), moved))
	path = filepath.Join(moved, "catchword.db")
	expectSample(t, open(t, path))
	if _, _, err := Backup(path); err != nil {
		t.Errorf("the backups did not move with the collection: %v", err)
	}
}

func TestFormat1StaysReadable(t *testing.T) {
	path := newPath(t)
	check(t, os.WriteFile(path, testkit.Must(os.ReadFile("testdata/format1.db")), 0o644))
	s := open(t, path)
	expectSample(t, s)
	if change := testkit.Must(s.Undo()); change.Name != "Import" || len(everything(s)) != 0 {
		t.Errorf("undoing gives %+v and leaves %v", change, everything(s))
	}
}

func TestANewerFormatIsRefusedUntouched(t *testing.T) {
	path := newPath(t)
	db := testkit.Must(bolt.Open(path, 0o644, nil))
	check(t, db.Update(func(tx *bolt.Tx) error { return testkit.Must(tx.CreateBucket(metaBucket)).Put(formatKey, []byte("4")) }))
	check(t, db.Close())
	before := testkit.Must(os.ReadFile(path))
	if _, err := Open(path); !errors.Is(err, ErrNewer) || errors.Is(err, ErrDamaged) {
		t.Errorf("Open gives %v", err)
	}
	if _, err := Recover(path); !errors.Is(err, ErrNewer) || string(testkit.Must(os.ReadFile(path))) != string(before) {
		t.Errorf("Recover gives %v, or the file has changed", err)
	}
}

func TestAHeldStoreAnswers(t *testing.T) {
	t.Parallel()
	if lockWait+retryWait >= 2*time.Second {
		t.Error("a held store may take two seconds to answer")
	}
	path := newPath(t)
	writer := open(t, path)
	if _, err := OpenReadOnly(path); !errors.Is(err, ErrLocked) || !strings.Contains(err.Error(), path) {
		t.Errorf("beside a writer, a reader gets %v", err)
	}
	check(t, writer.Close())
	first, second := testkit.Must(OpenReadOnly(path)), testkit.Must(OpenReadOnly(path))
	if _, err := Open(path); !errors.Is(err, ErrLocked) {
		t.Errorf("beside readers, a writer gets %v", err)
	}
	if err := first.Do(labelling(0, 1)); !errors.Is(err, ErrReadOnly) {
		t.Errorf("a reader that writes gets %v", err)
	}
	check(t, errors.Join(first.Close(), second.Close()))
	if entries := testkit.Must(os.ReadDir(filepath.Dir(path))); len(entries) != 1 {
		t.Errorf("without a change the folder has %v", entries)
	}
}

func TestReadingMakesNoStore(t *testing.T) {
	path := newPath(t)
	if _, err := OpenReadOnly(path); !errors.Is(err, fs.ErrNotExist) || len(testkit.Must(os.ReadDir(filepath.Dir(path)))) != 0 {
		t.Errorf("the error is %v", err)
	}
}

func TestABadActionStoresNothing(t *testing.T) {
	s := open(t, newPath(t))
	for what, spoil := range map[string]func(*Label){
		"no label":    func(l *Label) { l.Label = page.Unlabelled },
		"no page":     func(l *Label) { l.Page = "" },
		"a zero byte": func(l *Label) { l.Page = "a\x00b" },
		"a long name": func(l *Label) { l.Page = strings.Repeat("a", 40_000) },
	} {
		a := labelling(0, 3)
		spoil(&a.PutLabels[1])
		if err := s.Do(a); err == nil || len(everything(s)) != 0 {
			t.Errorf("%s gives %v", what, err)
		}
	}
}

func TestGoingBackToAModel(t *testing.T) {
	s := open(t, newPath(t))
	testkit.Must(s.AddModel(nil, []byte("first")))
	if id := testkit.Must(s.AddModel(nil, nil)); id != 2 || testkit.Must(s.CurrentModel()) != 2 {
		t.Errorf("the second model is %d", id)
	}
	check(t, s.SetCurrentModel(1))
	if err := s.SetCurrentModel(3); err == nil || testkit.Must(s.CurrentModel()) != 1 {
		t.Errorf("choosing a model that is not there gives %v", err)
	}
}

func TestConcurrentUse(t *testing.T) {
	s := open(t, newPath(t))
	var all sync.WaitGroup
	for g := range 4 {
		all.Go(func() {
			for i := range 10 {
				if err := s.Do(labelling(200*g+20*i, 20)); err != nil || len(testkit.Must(s.Page(noise(200*g).Page)).Labels) != 20*(i+1) {
					t.Errorf("a goroutine does not read what it wrote: %v", err)
				}
			}
		})
	}
	all.Wait()
	if n := testkit.Must(s.Counts()).Labels; n != 800 {
		t.Errorf("there are %d labels", n)
	}
}

const corpusLabels = 115_000

func BenchmarkImport(b *testing.B) {
	a := labelling(0, corpusLabels)
	for b.Loop() {
		s := open(b, newPath(b))
		check(b, s.Do(a))
		check(b, s.Close())
	}
}

func BenchmarkInAFullStore(b *testing.B) {
	path := newPath(b)
	s := open(b, path)
	check(b, s.Do(labelling(0, corpusLabels)))
	b.Run("one label", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			l := noise(i * 7919 % corpusLabels)
			l.Label, l.OCR = page.Text, fmt.Sprint(i)
			check(b, s.Do(Action{Name: "Label", PutLabels: []Label{l}}))
		}
	})
	b.Run("read a page", func(b *testing.B) {
		for b.Loop() {
			testkit.Must(s.Page("book/0300"))
		}
	})
	check(b, s.Close())
	b.Run("open", func(b *testing.B) {
		for b.Loop() {
			check(b, sound(path))
		}
		b.ReportMetric(float64(testkit.Must(os.Stat(path)).Size())/1e6, "MB")
	})
}
