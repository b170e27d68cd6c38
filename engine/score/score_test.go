package score

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"pgregory.net/rapid"
)

func plainDistance(a, b []int32) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0]++
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// cost checks that ops lead from a to b, and counts the edits.
func cost(t rapid.TB, ops []Op, a, b []int32) int {
	edits := 0
	for _, op := range ops {
		if op != Keep {
			edits++
		} else if a[0] != b[0] {
			t.Fatal("kept unequal characters")
		}
		if op != Insert {
			a = a[1:]
		}
		if op != Delete {
			b = b[1:]
		}
	}
	if len(a)+len(b) > 0 {
		t.Fatal("the edits stop short")
	}
	return edits
}

// misread returns n random symbols, and a copy with about one in every wrong.
func misread(n, every int) (a, b []int32) {
	r := rand.New(rand.NewPCG(1, 2))
	for range n {
		s := r.Int32N(26)
		a = append(a, s)
		switch r.IntN(3 * every) {
		case 0:
		case 1:
			b = append(b, s, r.Int32N(26))
		case 2:
			b = append(b, r.Int32N(26))
		default:
			b = append(b, s)
		}
	}
	return a, b
}

func TestBitVectorsAgreeWithThePlainTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOfN(rapid.Int32Range(0, 3), rapid.IntRange(0, 140).Draw(t, "least"), 200)
		a, b := text.Draw(t, "a"), text.Draw(t, "b")
		want := plainDistance(a, b)
		if d, e := distance(a, b, 4), cost(t, align(a, b, 4), a, b); d != want || e != want {
			t.Fatalf("distance %d, edits %d, want %d", d, e, want)
		}
	})
}

func TestHalvedAlignmentIsShortest(t *testing.T) {
	a, b := misread(9000, 5)
	if got, want := cost(t, align(a, b, 26), a, b), distance(a, b, 26); got != want {
		t.Errorf("%d edits, want %d", got, want)
	}
}

func TestCuttingLongTextsLosesNothing(t *testing.T) {
	a, b := misread(100_000, 10)
	b = slices.Delete(b, 40_000, 43_000) // a missing page
	whole, exact := table{where: make([]uint64, 26)}, len(a)
	for _, step := range whole.lastRow(a, b, nil) {
		exact += int(step)
	}
	if got := distance(a, b, 26); got != exact {
		t.Errorf("distance %d, want %d", got, exact)
	}
}

func TestCharactersAreGraphemeClusters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringOf(rapid.RuneFrom([]rune("aq \r\n\u0364\u0303ſ\u200d👩🇩🇪\u0600"))).Draw(t, "s")
		if got, want := Length(s), uniseg.GraphemeClusterCount(s); got != want {
			t.Fatalf("%d characters, want %d", got, want)
		}
	})
}

func TestJaroWinklerGivesWinklersValues(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want float64
	}{{"MARTHA", "MARHTA", 0.961}, {"DWAYNE", "DUANE", 0.840}, {"DIXON", "DICKSONX", 0.813}, {"abc", "xyz", 0}, {"a", "", 0}, {"", "", 1}} {
		if got := Compare(c.a, c.b, Strict).JaroWinkler; math.Abs(got-c.want) > 0.0005 {
			t.Errorf("%s, %s: %.4f, want %.3f", c.a, c.b, got, c.want)
		}
	}
}

func TestCompare(t *testing.T) {
	r := Compare("ſo muß es ſein, q̃", "fo rnuß es fein q", Strict)
	want := []Confusion{{"ſ", "f", 2}, {",", "", 1}, {"m", "rn", 1}, {"q̃", "q", 1}}
	if r.Chars != 17 || r.Errors != 6 || r.Words != 5 || r.WordErrors != 4 || !slices.Equal(r.Confusions, want) {
		t.Errorf("got %+v", r)
	}
	sum := Sum(r, Compare("ſie", "fie", Strict))
	if sum.CER() != 7.0/20 || sum.WER() != 5.0/6 || sum.Confusions[0] != (Confusion{"ſ", "f", 3}) {
		t.Errorf("sum %+v", sum)
	}
	if Compare("", "", Strict).CER() != 0 || !math.IsNaN(Compare("", "x", Strict).CER()) {
		t.Error("wrong rate for an empty truth")
	}
}

func TestPresets(t *testing.T) {
	const text = "Kuͤn\ueadae ﬁn⸗ „e\u0301“ ſ—"
	for name, want := range map[string]string{
		"strict":       "Kuͤn\ueadae ﬁn⸗ „é“ ſ—",
		"corpus":       "Kün\ueadae ﬁn- „é“ s—",
		"Lenient":      `Künste fin- "é" s-`,
		"dinglehopper": "Künſte fin- „é“ ſ–",
	} {
		if f, err := ParseFolding(name); err != nil || f.Apply(text) != want {
			t.Errorf("%s gives %q, %v; want %q", name, f.Apply(text), err, want)
		}
	}
}

func TestFoldingFromAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rules.txt")
	parse := func(rules string) (Folding, error) {
		if err := os.WriteFile(path, []byte(rules), 0o644); err != nil {
			t.Fatal(err)
		}
		return ParseFolding(path)
	}
	f, err := parse("# mine\r\npreset corpus\r\nv -> u\r\nj,i\r\nvv\tw # two sorts\r\nU+00AD\r\n⸗ =\r\n, .\r\n")
	if got := f.Apply("vnd jſt vvar\u00ad⸗,"); err != nil || got != "und ist war=." {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := parse("a b\nthis is no rule"); err == nil || !strings.Contains(err.Error(), "rules.txt, line 2") {
		t.Errorf("error %v", err)
	}
	if _, err := ParseFolding("lenent"); err == nil || !strings.Contains(err.Error(), "lenient") {
		t.Errorf("error %v", err)
	}
}

func BenchmarkCompare(b *testing.B) {
	for name, n := range map[string]int{"line": 60, "page": 2000, "newspaper": 30_000, "book": 1_000_000} {
		x, y := misread(n, 10)
		spell := func(s []int32) string {
			return strings.Map(func(r rune) rune { return rune("abcdefghijklmnopqrstuv    "[r]) }, string(s))
		}
		truth, ocr := spell(x), spell(y)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Compare(truth, ocr, Lenient)
			}
		})
	}
}
