package raster

import (
	"testing"

	"catchword/assets/corpus"
	"catchword/internal/testkit"
)

// TestCorpusPages turns each page another way. With -v it prints how often the turn is found.
func TestCorpusPages(t *testing.T) {
	step := 5
	if testing.Short() {
		step = 53
	}
	entries := testkit.Must(corpus.Pages(corpus.Shared(t)))
	var pages, right, wrong int
	for i := 2; i < len(entries); i += step {
		view := Clockwise(90 * pages)
		scan := testkit.Must(Image{Path: entries[i].Image, View: view}.Scan())
		found, sure := scan.PrintTurn()
		pages++
		switch {
		case sure && found == view.Inverse():
			right++
		case sure || found.Sideways() && !view.Sideways():
			wrong++
			t.Logf("%s, turned by %d degrees, is said to need %d", entries[i].Name, view.Degrees(), found.Degrees())
		}
	}
	t.Logf("of %d pages, %d are sure and right, and %d wrong", pages, right, wrong)
	if right < pages*2/3 || wrong > pages/50 {
		t.Error("two thirds should be sure and right, and at most one in fifty wrong")
	}
}
