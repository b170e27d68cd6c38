package main

import (
	"testing"

	"catchword/assets/corpus"
	"catchword/internal/testkit"
	"catchword/tools/internal/harness"
)

// The floors lie a little under the figures of docs/methods/diagnosis.md.
func TestCrossValidatedFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("trains three networks")
	}
	samples := testkit.Must(readSamples(t.Context(), harness.Run{Shared: corpus.Shared(t)}))
	roman, blackletter, err := crossValidate(t.Context(), samples)
	testkit.Check(t, err)
	share := func(n int, of tally) float64 { return float64(n) / float64(of.pages) }
	testkit.AtLeast(t, "roman pages called roman", share(roman.roman, roman), 0.78)
	testkit.AtLeast(t, "roman pages not called blackletter", 1-share(roman.blackletter, roman), 0.98)
	testkit.AtLeast(t, "blackletter pages called blackletter", share(blackletter.blackletter, blackletter), 0.87)
	testkit.AtLeast(t, "blackletter pages not called roman", 1-share(blackletter.roman, blackletter), 0.92)
}
