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
