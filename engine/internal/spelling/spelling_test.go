package spelling

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestLearnsHowOftenAContextIsWrong(t *testing.T) {
	scale := NewScale(-2, 1.0/32, 256)
	table := scale.Learn(make(Table, 3), func(yield func([]uint32, bool) bool) {
		for i := range 4000 {
			_ = yield([]uint32{0}, i%4 != 0) && yield([]uint32{1}, i%20 == 0)
		}
	})
	for slot, want := range []float64{0.75, 0.05, 1 / (1 + math.Exp(2))} {
		if got := scale.Chance(table, []uint32{uint32(slot)}); math.Abs(float64(got)-want) > 0.02 {
			t.Errorf("slot %d has the chance %.3f, want %.3f", slot, got, want)
		}
	}
}

func TestWrongBlamesAMissingCharacterOnItsNeighbour(t *testing.T) {
	for read, want := range map[string][]bool{
		"eft": {false, true, false},
		"et":  {false, true},
		"es":  {false, true},
		"":    nil,
	} {
		if got := Wrong(strings.Split(read, ""), strings.Split("est", "")); !slices.Equal(got, want) {
			t.Errorf("%q for est: got %v, want %v", read, got, want)
		}
	}
}
