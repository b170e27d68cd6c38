//go:build !headless

package wording

import (
	"math"
	"testing"
	"time"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "box"), "1 box"}, {Count(1234567, "box"), "1,234,567 boxes"}, {Percent(math.NaN()), "–"},
		{Points(0.0312), "+3.1 points"},
		{TimeLeft(time.Minute, 10, 40), "about 3 min left"}, {TimeLeft(time.Second, 1, 40), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAnEstimateIsNotRoundedUpToPerfect(t *testing.T) {
	for accuracy, want := range map[float64]string{0.874: "87%", 0.998: "99%", 1: "100%"} {
		if got := Estimate(accuracy); got != want {
			t.Errorf("%v reads %q", accuracy, got)
		}
	}
}
