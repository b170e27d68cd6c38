package catalogue

import (
	"cmp"
	"fmt"
	mathrand "math/rand"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/quick"

	"catchword/engine/folder"
	"catchword/engine/lines"
	"catchword/internal/testkit"
)

func entriesNamed(names string) func(func(folder.Entry) bool) {
	return func(yield func(folder.Entry) bool) {
		for name := range strings.FieldsSeq(names) {
			if !yield(folder.Entry{Name: name, OCR: "/c/" + name + ".hocr"}) {
				return
			}
		}
	}
}

// fill sets every exported field of a struct at random.
func fill(v any, random *mathrand.Rand) {
	s := reflect.ValueOf(v).Elem()
	for i := range s.NumField() {
		if s.Type().Field(i).IsExported() {
			for s.Field(i).IsZero() || s.Field(i).Kind() == reflect.Slice && s.Field(i).Len() == 0 {
				value, _ := quick.Value(s.Field(i).Type(), random)
				s.Field(i).Set(value)
			}
		}
	}
}

// A field that is added to a summary, but not to its record, fails this test.
func TestTheIndexKeepsEveryField(t *testing.T) {
	random := mathrand.New(mathrand.NewSource(1))
	s := &Summary{clues: clues{details: new(details)}}
	for _, part := range []any{s, &s.clues, s.clues.details} {
		fill(part, random)
	}
	for _, all := range [][]lines.Candidate{s.clues.details.Lines, s.clues.details.Skipped} {
		for i := range all {
			all[i].Page = s.Name
		}
	}
	k, path := New(), filepath.Join(t.TempDir(), "index")
	k.append(file{name: "f", basis: 7}, []*Summary{s})
	testkit.Check(t, k.writeIndex(path))
	again := New()
	again.readIndex(t.Context(), path)
	if got := again.Get(s.Name); !reflect.DeepEqual(got, s) || !reflect.DeepEqual(again.files, k.files) {
		t.Errorf("got %+v, want %+v", got, s)
	}

	whole := new(codec)
	whole.record(new(k.recordOf(0)))
	for range 300 {
		torn := slices.Clone(whole.data[:random.Intn(len(whole.data))+1])
		torn[random.Intn(len(torn))] ^= 0x41
		damaged := New()
		damaged.restore(&codec{data: torn, reading: true})
		if got := len(damaged.Pages(Query{})); got != damaged.Status().Pages {
			t.Fatalf("a damaged record lists %d pages of %d", got, damaged.Status().Pages)
		}
	}
}

func TestAWalkCorrectsTheListOfTheIndex(t *testing.T) {
	k, path := New(), filepath.Join(t.TempDir(), "index")
	k.follow(entriesNamed("a b c d"))
	k.Amend([]string{"a", "b", "c", "d"}, 0, func(s *Summary) { s.Note = "+" })
	testkit.Check(t, k.writeIndex(path))
	for walk, want := range map[string]string{"a b c d": "a+ b+ c+ d+", "a x c d y": "a+ x c+ d+ y", "a b": "a+ b+", "d a": "d+ a+",
		"": ""} {
		k := New()
		k.readIndex(t.Context(), path)
		k.follow(entriesNamed(walk))
		var got []string
		for _, s := range k.Pages(Query{Sort: ByName}) {
			if e, ok := k.Entry(s.Name); ok && e.OCR == "/c/"+s.Name+".hocr" {
				got = append(got, s.Name+s.Note)
			}
		}
		if strings.Join(got, " ") != want || k.Status().Pages != len(got) {
			t.Errorf("after a walk of %q the list is %q, want %q", walk, got, want)
		}
	}
}

func TestTheRadixSortAgreesWithComparing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	figures, all := make([]float64, 5000), make([]ranked, 5000)
	for i := range all {
		nearlyTied := 0.5 + random.Float64()/1e9
		figures[i] = []float64{random.NormFloat64(), float64(random.IntN(3)), -float64(random.IntN(2)), nearlyTied}[random.IntN(4)]
		all[i] = ranked{sortable(figures[i]), int32(i)}
	}
	want := slices.SortedStableFunc(slices.Values(all), func(a, b ranked) int { return cmp.Compare(figures[a.index], figures[b.index]) })
	if !slices.Equal(sortRanked(all, slices.Clone(all)), want) {
		t.Error("the orders differ")
	}
}

func TestBudgetsAreBounded(t *testing.T) {
	for _, pages := range []int{1000, largestSearched, largestSearched + 1, 1_000_000} {
		kept := 0
		for i := range pages {
			kept += budgetOf(fmt.Sprint(i/500, "/", i), pages).lines
		}
		if kept < linesKept/3 || kept > 2*linesKept {
			t.Errorf("%d pages keep %d lines", pages, kept)
		}
	}
}
