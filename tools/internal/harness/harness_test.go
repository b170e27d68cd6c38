package harness

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func bookOf(page string) string { return page[:1] }

func TestCrossValidateKeepsBooksApart(t *testing.T) {
	join := func(_ int, others []string) (string, error) { return strings.Join(others, " "), nil }
	got := testkit.Must(CrossValidate([]string{"d1", "a1", "b1", "c1", "a2"}, bookOf, join))
	want := []string{"b1 c1", "b1 c1", "d1 a1 c1 a2", "d1 a1 b1 a2", "b1 c1"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the models saw %q, want %q", got, want)
	}
	if _, err := CrossValidate([]string{"a1", "a2"}, bookOf, join); err == nil {
		t.Error("one book was cross-validated")
	}
}

func TestGroupByKeepsOrder(t *testing.T) {
	got := GroupBy([]string{"b1", "a1", "b2"}, bookOf)
	if !reflect.DeepEqual(got, [][]string{{"b1", "b2"}, {"a1"}}) {
		t.Errorf("got %q", got)
	}
}

func TestMap(t *testing.T) {
	errNegative := errors.New("negative")
	double := func(n int) (int, error) {
		if n < 0 {
			return 0, errNegative
		}
		return 2 * n, nil
	}
	got := testkit.Must(Map(t.Context(), []int{3, 1, 2}, double))
	if !reflect.DeepEqual(got, []int{6, 2, 4}) {
		t.Errorf("got %v", got)
	}
	if _, err := Map(t.Context(), []int{3, -1, 2}, double); !errors.Is(err, errNegative) {
		t.Errorf("got the error %v", err)
	}
}

func TestCachedProducesOnceUnlessDamaged(t *testing.T) {
	dir, calls := t.TempDir(), 0
	get := func() int {
		return testkit.Must(Cached(Cache(dir), "kind", "book/1", func() (int, error) {
			calls++
			return calls, nil
		}))
	}
	if first, second := get(), get(); first != 1 || second != 1 {
		t.Errorf("got %d and %d, want the first result twice", first, second)
	}
	testkit.Check(t, os.WriteFile(filepath.Join(dir, "kind", "book%2F1"), []byte("damaged"), 0o644))
	if got := get(); got != 2 {
		t.Errorf("got %d from a damaged file", got)
	}
}

func TestTable(t *testing.T) {
	table := NewTable("Title", "name", "F1", "share")
	table.Row("ſome", 0.93, Percent(0.5))
	table.Row([]string{"a", "b"})
	table.Row(7, math.NaN(), Percent(math.NaN()))
	var out strings.Builder
	testkit.Check(t, table.Print(&out))
	want := `Title

| name | F1    | share |
| ---- | ----- | ----- |
| ſome | 0.930 | 50.0% |
| a    | b     |       |
| 7    |       |       |

`
	if out.String() != want {
		t.Errorf("got\n%s", out.String())
	}
}
