//go:build !headless

package chart

import (
	"fmt"
	"math"
	"testing"
)

func TestAxesHaveRoundSteps(t *testing.T) {
	for want, axis := range map[string]Axis{"[0 50 100]": AxisOver(1, 0, 87), "[3 4]": AxisOver(1, 3, math.NaN())} {
		if got := fmt.Sprint(axis.Ticks()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
