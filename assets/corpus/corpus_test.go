package corpus

import (
	"os"
	"testing"

	"catchword/engine/page"
)

func TestEveryLabelFindsItsBox(t *testing.T) {
	shared := Shared(t)
	entries, err := Pages(shared)
	if err != nil {
		t.Fatal(err)
	}
	labels, err := Labels(shared)
	if err != nil {
		t.Fatal(err)
	}
	labelled, folds := 0, map[string]int{}
	for _, e := range entries {
		p, err := e.Read()
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range p.Boxes {
			if labels[e.Name][b.Rect] != page.Unlabelled {
				labelled++
			}
		}
		if lines, err := e.Transcriptions(); err != nil || len(lines) == 0 {
			t.Errorf("%s: %d transcribed lines, error %v", e.Name, len(lines), err)
		}
		if _, err := os.Stat(e.Image); err != nil {
			t.Error(err)
		}
		if fold, seen := folds[e.Book]; seen && fold != e.Fold {
			t.Errorf("%s lies in two folds", e.Book)
		}
		folds[e.Book] = e.Fold
	}
	if len(entries) != 620 || len(folds) != 63 || labelled != 114696 {
		t.Errorf("%d pages, %d books, %d labelled boxes; the corpus has 620, 63 and 114696", len(entries), len(folds), labelled)
	}
}

func TestBooksHaveTheirRuns(t *testing.T) {
	pages, err := Books(Shared(t))
	if err != nil {
		t.Fatal(err)
	}
	if want := 20 + 3*93 + 3*8; len(pages) != want {
		t.Errorf("%d pages, want %d", len(pages), want)
	}
	for _, p := range pages {
		if p.Image == "" || p.Truth == "" || (p.OCR == "") != (p.Book == "english") {
			t.Errorf("incomplete: %+v", p)
		}
	}
}
