package app

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/internal/proofread"
	"catchword/internal/testkit"
)

// unseenBook opens the first folder of the wider set with three pages or more. The shipped model has not seen it.
func unseenBook(t *testing.T) (*Collection, map[string]corpus.Entry) {
	entries := testkit.Must(corpus.Wider(corpus.Shared(t)))
	byFolder := map[string][]corpus.Entry{}
	for _, e := range entries {
		byFolder[e.Folder] = append(byFolder[e.Folder], e)
	}
	first := entries[slices.IndexFunc(entries, func(e corpus.Entry) bool { return len(byFolder[e.Folder]) >= 3 })]
	dir, pages := t.TempDir(), map[string]corpus.Entry{}
	for _, e := range byFolder[first.Folder] {
		put(t, filepath.Join(dir, filepath.Base(e.OCR)), read(e.OCR))
		pages[filepath.Base(e.Name)] = e
	}
	return editing(t, dir), pages
}

func TestWrongWordsOfAnUnseenBookAreFound(t *testing.T) {
	c, pages := unseenBook(t)
	var chances []float64
	var wrong []bool
	for name, e := range pages {
		p := pageOf(t, c, name)
		printed := proofread.Transcribe(proofread.Page{Page: p.OCR}, testkit.Must(e.Transcriptions())).Printed
		for box, chance := range testkit.Must(c.Check(t.Context(), p)).PWrong {
			if text := p.OCR.Boxes[box].Text; printed[box] != "" && proofread.Core(text) != "" {
				chances, wrong = append(chances, chance), append(wrong, !proofread.IsOn(printed[box], text))
			}
		}
	}
	if area := learn.AUC(chances, wrong); !(area >= 0.9) {
		t.Errorf("the area under the ROC curve is %.3f on %d words", area, len(wrong))
	}
}

// slips is a book in which f is read for long s.
func slips(t *testing.T) *Collection {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "1.hocr"), hocr(1, "and the houfe of the Lord", "which was in thefe days"))
	put(t, filepath.Join(dir, "2.hocr"), hocr(1, "he went into his houfe, and", "they faid that it was for them", "all the people of that houfe"))
	return editing(t, dir)
}

func TestOneCorrectionMendsItsLikeInOneStep(t *testing.T) {
	c := slips(t)
	p := pageOf(t, c, "1")
	check := testkit.Must(c.Check(t.Context(), p))
	if got := check.Suggestions(2); !check.Doubts(p, 2) || check.Doubts(p, 1) || len(got) == 0 || got[0] != "houſe" {
		t.Errorf("houfe has p_wrong %.2f and the suggestions %q; the has %.2f", check.PWrong[2], got, check.PWrong[1])
	}
	p = testkit.Must(c.Correct(p, 2, 3, "houſe"))
	testkit.Must(c.Correct(pageOf(t, c, "2"), 18, 19, "houfe"))
	places := testkit.Must(c.PlacesLike(t.Context(), "1", "houfe", "houſe"))
	var got []string
	for _, at := range places {
		got = append(got, at.Suggestion)
	}
	if check.Doubts(p, 2) || !slices.Contains(got, "houſe,") || !slices.Contains(got, "theſe") || slices.Contains(got, "houſe") {
		t.Fatalf("the places like it get %q", got)
	}
	if before := testkit.Must(c.Counts()).Corrections; before != 2 || testkit.Must(c.Accept(t.Context(), places)) != len(places) {
		t.Errorf("looking changed the store, or not all places were accepted")
	}
	if line, _ := pageOf(t, c, "2").CorrectedLine(0); line != "he went into his houſe, and" {
		t.Errorf("the line is %q", line)
	}
	testkit.Must(c.Undo())
	if got := testkit.Must(c.Counts()).Corrections; got != 2 {
		t.Errorf("undoing leaves %d corrections", got)
	}
}

func TestRetrainLeavesTheWordModelAloneWithoutEvidence(t *testing.T) {
	c := slips(t)
	p := pageOf(t, c, "1")
	before := testkit.Must(c.Check(t.Context(), testkit.Must(c.Transcribe(p, 0, p.OCR.Lines[0].Rect, "and the houſe of the Lord"))))
	training := testkit.Must(c.Train(t.Context(), "", nil))
	after := testkit.Must(c.Check(t.Context(), pageOf(t, c, "1")))
	said := slices.ContainsFunc(training.Reasons, func(r string) bool { return strings.HasPrefix(r, "Misread words: the model stays") })
	if !said || c.models.Current().File.Words != nil || len(after.PWrong) != len(before.PWrong) {
		t.Errorf("training says %q", training.Reasons)
	}
}
