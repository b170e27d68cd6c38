package tesseract

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func TestPredictionInterval(t *testing.T) {
	// Worked out on paper: y = 2.2 + 0.6x leaves squares of 2.4, so S_y = √0.8; from
	// tables t(0.975, 3) = 3.182446; at x = 6 the root is √(1 + 1/5 + 9/10).
	r := Regress([]float64{1, 2, 3, 4, 5, math.NaN()}, []float64{2, 4, 5, 4, 5, 9})
	y, low, high := r.Interval(6)
	half := 3.182446 * math.Sqrt(0.8*2.1)
	for name, pair := range map[string][2]float64{
		"y": {y, 5.8}, "low": {low, 5.8 - half}, "high": {high, 5.8 + half}, "r": {r.Correlation, math.Sqrt(0.6)},
	} {
		if !(math.Abs(pair[0]-pair[1]) < 1e-5) {
			t.Errorf("%s = %v, want %v", name, pair[0], pair[1])
		}
	}
	for _, x := range [][]float64{nil, {1, 2}, {3, 3, 3}} {
		if y, _, _ := Regress(x, []float64{1, 2, 3}).Interval(1); page.Known(y) {
			t.Errorf("a line through x = %v", x)
		}
	}
}

func TestTuningSurvivesJSON(t *testing.T) {
	before := Tuning{Checkpoints: []Checkpoint{{"a", 100, page.Unknown(), 0.9, 0}}, Learned: []string{"ſ"}}
	data, err := json.Marshal(before)
	testkit.Check(t, err)
	var after Tuning
	testkit.Check(t, json.Unmarshal(data, &after))
	if fmt.Sprint(after) != fmt.Sprint(before) {
		t.Errorf("%v became %v", before, after)
	}
}

func TestChoose(t *testing.T) {
	none := page.Unknown()
	for name, c := range map[string]struct {
		figures [][3]float64 // error, confidence, lexicality
		want    int
	}{
		"held-out lines overrule confidence": {[][3]float64{{0.1, 0.9, 0.9}, {0.04, 0.7, 0.7}, {0.05, 0.99, 0.99}}, 1},
		"a tie with the start keeps it":      {[][3]float64{{0.1, 0.8, 0.8}, {0.1, 0.9, 0.9}, {0.2, 0.9, 0.9}}, 0},
		"other ties go to the later":         {[][3]float64{{0.1, 0.8, 0.8}, {0.05, 0.9, 0.9}, {0.05, 0.8, 0.8}}, 2},
		"confidence alone":                   {[][3]float64{{none, 0.8, none}, {none, 0.9, none}, {none, none, none}}, 1},
		"sure of its mistakes":               {[][3]float64{{none, 0.9, 0.85}, {none, 0.88, 0.95}}, 1},
	} {
		var checkpoints []Checkpoint
		for _, f := range c.figures {
			checkpoints = append(checkpoints, Checkpoint{Error: f[0], Confidence: f[1], Lexicality: f[2]})
		}
		if got := choose(checkpoints); got != c.want {
			t.Errorf("%s: chose %d", name, got)
		}
	}
}

func TestLinesAreHeldOutWheneverThereAreEnough(t *testing.T) {
	for lines, want := range map[int]int{1: 0, 8: 0, 9: 3, 15: 5, 35: 5, 85: 14, 20_000: 60} {
		if got := heldOutOf(lines); got != want {
			t.Errorf("%d of %d lines are held out, want %d", got, lines, want)
		}
	}
}

func TestProfileFindsTheBooksHabit(t *testing.T) {
	suggestions := map[string][]string{"eft": {"eut", "et", "est"}, "cafe": nil, "rnaison": {"raison"}, "Pize": {"Pire"}}
	var words []page.Box
	for i := range 20 {
		suggestions[fmt.Sprint("fa", i)] = []string{fmt.Sprint("sa", i), fmt.Sprintf("%ca%d", 'A'+i, i)}
	}
	for word := range suggestions {
		words = append(words, page.Box{Text: word})
	}
	p := newProfile(words, func(word string) []string { return suggestions[word] })
	var got []string
	for _, word := range []string{"eft", "cafe", "rnaison", "Pize"} {
		got = append(got, p.correct(page.Box{Text: word, Confidence: 0.95}))
	}
	if want := []string{"est", "cafe", "rnaison", "Pize"}; !slices.Equal(got, want) {
		t.Errorf("corrected to %q, want %q", got, want)
	}
}
