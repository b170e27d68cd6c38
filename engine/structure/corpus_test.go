package structure

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

// The floors lie just under what the model gives without the book's other pages.
func TestTranscriptionsOfUnseenBooksGetTheirRolesAndOrder(t *testing.T) {
	shared := corpus.Shared(t)
	parts := testkit.Must(corpus.Parts(shared))
	var furniture, notes, ordered learn.Confusion
	for _, e := range testkit.Must(corpus.Pages(shared)) {
		if e.Fold != 2 || e.Film {
			continue
		}
		pages, _, err := format.ReadFile(e.Truth)
		if err != nil {
			t.Fatal(err)
		}
		p, truth := pages[0], parts[e.Name]
		for i, role := range Shipped().Find(Input{Page: p}).Roles {
			if roles := truth[p.Lines[i].ID].Roles; len(roles) > 0 {
				furniture.Add(role.IsFurniture(), roles[0].IsFurniture())
				notes.Add(role.IsNote(), roles[0].IsNote())
			}
		}
		var places []int
		for _, l := range Shipped().Arrange(Input{Page: sorted(p, fromTheTop)}, nil).Lines {
			if part := truth[l.ID]; part.Order > 0 && !slices.Contains(part.Roles, page.Initial) {
				places = append(places, part.Order)
			}
		}
		ordered.Add(slices.IsSorted(places), true)
	}
	t.Logf("furniture %.3f, notes %.3f, in order %.3f", furniture.F1(), notes.F1(), ordered.Recall())
	if furniture.F1() < 0.94 || notes.F1() < 0.94 || ordered.Recall() < 0.97 {
		t.Error("that is too few")
	}
}

func TestTwoStackedIndexesAreNotInterleaved(t *testing.T) {
	pages, _, err := format.ReadFile(filepath.Join(corpus.Shared(t), "wider", "pages", "lobeck-aiax-1835", "0004.hocr"))
	if err != nil {
		t.Fatal(err)
	}
	text, last := Shipped().Arrange(Input{Page: sorted(pages[0], fromTheTop)}, nil).Text(), -1
	for _, word := range strings.Fields("semel relinquere zeugma scriptorum Aelianus Demosthenes Euripides Nonnus") {
		at := strings.Index(text, word)
		if at <= last {
			t.Fatalf("%q is missing or too early in\n%s", word, text)
		}
		last = at
	}
}
