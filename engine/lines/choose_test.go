package lines

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/internal/testkit"
)

// book has sound lines with the same characters, of which every tenth is badly read.
func book(pages, linesEach int) []Candidate {
	var cs []Candidate
	for i := range pages * linesEach {
		c := Candidate{Page: fmt.Sprint("p", i/linesEach), Line: i % linesEach, Confidence: 0.9, Accuracy: 0.97}
		c.Text = fmt.Sprintf("a line of ordinary print, numbered 01 %020b", i)
		if i%10 == 7 {
			c.Confidence, c.Accuracy = 0.5, 0.8
		}
		cs = append(cs, c)
	}
	return cs
}

func places(queue []Choice) []string {
	var list []string
	for _, c := range queue {
		list = append(list, fmt.Sprint(c.Page, ":", c.Line))
	}
	return list
}

func TestOrderedStrategies(t *testing.T) {
	cs := book(1, 4)
	for i, a := range []float64{0.8, 0.6, 0.9, 0.6} {
		cs[i].Accuracy = a
	}
	for name, want := range map[string]string{"low": "p0:1 p0:3 p0:0", "High": "p0:2 p0:0 p0:1", "consecutive": "p0:0 p0:1 p0:2"} {
		if got := strings.Join(places(Choose(cs, nil, testkit.Must(ParseStrategy(name)), 3, 1)), " "); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
	if _, err := ParseStrategy("worst"); err == nil || !strings.Contains(err.Error(), "mixed, low, high, random, consecutive") {
		t.Errorf("error %v", err)
	}
}

func TestEveryStrategyGivesEachLineOnceWithAReason(t *testing.T) {
	cs := book(20, 30)
	for _, s := range Strategies() {
		all := Choose(cs, nil, s, 10_000, 1)
		if got := places(all); len(slices.Compact(slices.Sorted(slices.Values(got)))) != len(cs) || len(got) != len(cs) {
			t.Errorf("%s gives %d lines", s, len(got))
		}
		if slices.ContainsFunc(all, func(c Choice) bool { return c.Reason == "" }) {
			t.Errorf("%s gives no reason", s)
		}
		for _, n := range []int{0, 1, 85, weighedTurns + 20} {
			if !slices.Equal(Choose(cs, nil, s, n, 1), all[:n]) {
				t.Errorf("%s: a queue of %d is not the start of the whole", s, n)
			}
		}
		if seeded := s == Mixed || s == Random; slices.Equal(Choose(cs, nil, s, 20, 2), all[:20]) == seeded {
			t.Errorf("%s: the seed must matter to mixed and random only", s)
		}
		if Choose(nil, nil, s, 5, 1) != nil {
			t.Errorf("%s chooses from nothing", s)
		}
	}
}

func TestRandomIsEvenAndKeepsItsOrder(t *testing.T) {
	cs := book(4, 500)
	queue := Choose(cs, nil, Random, 400, 1)
	byPage := map[string]int{}
	for _, c := range queue {
		byPage[c.Page]++
	}
	for name, n := range byPage {
		if n < 75 || n > 125 { // three standard deviations
			t.Errorf("%d lines from %s", n, name)
		}
	}
	rest := slices.DeleteFunc(cs, func(c Candidate) bool { return c == queue[0].Candidate })
	if !slices.Equal(Choose(rest, nil, Random, 399, 1), queue[1:]) {
		t.Error("finishing a line reshuffled the others")
	}
}

func TestMixedTakesDoubtfulAndRandomLinesByTurnsFromAllPages(t *testing.T) {
	byPage, ordinary := map[string]int{}, 0
	for i, c := range Choose(book(20, 30), nil, Mixed, 40, 1) {
		if i%2 == 0 && (c.Accuracy != 0.8 || !strings.HasPrefix(c.Reason, "low confidence")) ||
			i%2 == 1 && !strings.HasPrefix(c.Reason, atRandom) {
			t.Errorf("line %d has accuracy %v: %s", i, c.Accuracy, c.Reason)
		}
		byPage[c.Page]++
		if c.Accuracy > 0.8 {
			ordinary++
		}
	}
	if len(byPage) != 20 || ordinary < 14 {
		t.Errorf("%d pages and %d well-read lines", len(byPage), ordinary)
	}
}

func TestMixedFavoursWhatIsNotYetTranscribed(t *testing.T) {
	cs := book(2, 30)
	done := slices.Repeat([]Done{{Page: "p0", Text: cs[0].Text + "!"}}, 4)
	for _, i := range []int{47, 48, 49, 50} {
		cs[i].Text += " Q"
	}
	for seed := range uint64(10) {
		if c := Choose(cs, done, Mixed, 1, seed)[0]; c.Candidate != cs[47] || !strings.Contains(c.Reason, "not yet transcribed (Q)") {
			t.Errorf("seed %d: %+v", seed, c)
		}
	}
}

func TestMixedPutsScrapsAndRepeatsLast(t *testing.T) {
	cs := book(1, 10)
	cs[0].Flaw, cs[0].Accuracy = 0.9, 0.7
	cs[1].Accuracy = 0.1
	done := []Done{{Page: "other", Text: cs[7].Text}}
	got := places(Choose(cs, done, Mixed, 10, 1))[7:]
	if !slices.Equal(slices.Sorted(slices.Values(got)), []string{"p0:0", "p0:1", "p0:7"}) {
		t.Errorf("last come %v", got)
	}
}

func TestBestAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		worths := rapid.SliceOf(rapid.IntRange(0, 9)).Draw(t, "worths")
		n := rapid.IntRange(1, 12).Draw(t, "n")
		want := make([]int, len(worths))
		for i := range want {
			want[i] = i
		}
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(worths[b], worths[a]) })
		if got := best(len(worths), n, func(i int) float64 { return float64(worths[i]) }); !slices.Equal(got, want[:min(n, len(want))]) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func BenchmarkChoose(b *testing.B) {
	cs := book(30_000, 30)
	for b.Loop() {
		Choose(cs, nil, Mixed, 85, 1)
	}
}
