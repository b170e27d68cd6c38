package input

import (
	"slices"
	"testing"
)

func TestScatteredBeginsInTheMiddle(t *testing.T) {
	if got := Scattered([]int{1, 2, 3, 4, 5, 6, 7}, 9); !slices.Equal(got, []int{4, 2, 6, 1, 3, 5, 7}) {
		t.Errorf("got %v", got)
	}
}
