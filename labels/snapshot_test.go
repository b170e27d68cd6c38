package labels

import (
	"errors"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"catchword/internal/testkit"
)

func TestASnapshotReadsAsTheStoreDoes(t *testing.T) {
	small := &Store{snapshot: testkit.Must(takeSnapshot("testdata/format1.db"))}
	expectSample(t, small)
	if err := small.Do(labelling(0, 1)); !errors.Is(err, ErrReadOnly) {
		t.Errorf("writing to a snapshot gives %v", err)
	}

	s := open(t, newPath(t))
	for i := range 7 {
		check(t, s.Do(labelling(i, 900)))
	}
	check(t, s.Do(Action{PutMarks: []Mark{{"a/1", "k", "v"}, {"a/b/1", "k", "v"}, {"a/c", "k", "v"}, {"ab/1", "k", "v"}}}))
	want, data := everything(s), testkit.Must(os.ReadFile(s.Path()))
	large := &Store{snapshot: testkit.Must(parseSnapshot(data))}
	for _, one := range []*Store{s, large} {
		if got := testkit.Must(one.PagesIn("a")); !reflect.DeepEqual(everything(one), want) || !slices.Equal(got, []string{"a/1", "a/c"}) {
			t.Errorf("the records differ, or the folder has %q", got)
		}
	}

	// Damage after the two headers is refused, unless it is in unused bytes.
	random, pageSize := rand.New(rand.NewPCG(1, 1)), s.db.Info().PageSize
	for range 60 {
		torn := slices.Clone(data)
		torn[2*pageSize+random.IntN(len(data)-2*pageSize)] ^= 0x10
		got, err := parseSnapshot(torn[:len(torn)-random.IntN(2)*random.IntN(len(torn))])
		if err != nil && !errors.Is(err, ErrDamaged) || err == nil && !reflect.DeepEqual(everything(&Store{snapshot: got}), want) {
			t.Fatalf("a torn file gives other records, or %v", err)
		}
	}
}
