package app

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/learn"
	"catchword/engine/proofread"
	"catchword/internal/testkit"
)

// corpusBook opens a copy of the OCR of some pages of the shared folder, and returns them by their names there.
func corpusBook(t *testing.T, entries []corpus.Entry) (*Collection, map[string]corpus.Entry) {
	dir, pages := t.TempDir(), map[string]corpus.Entry{}
	for _, e := range entries {
		put(t, filepath.Join(dir, e.Name+".hocr"), read(e.OCR))
		pages[e.Name] = e
	}
	return editing(t, dir), pages
}

// The shipped model has not seen the wider set. The tests of tools/wordmodel hold its figures on all of it.
func TestWrongWordsOfUnseenBooksAreFound(t *testing.T) {
	entries := slices.DeleteFunc(testkit.Must(corpus.Wider(corpus.Shared(t))), func(e corpus.Entry) bool {
		return len(read(e.OCR)) > 60_000
	})
	c, pages := corpusBook(t, entries[:8])
	var chances, doubts []float64
	var wrong []bool
	for name, e := range pages {
		p := pageOf(t, c, name)
		printed := proofread.Input{Page: p.OCR}.Transcribe(testkit.Must(e.Transcriptions())).Printed
		for box, chance := range testkit.Must(c.Check(t.Context(), p)).PWrong {
			if b := p.OCR.Boxes[box]; printed[box] != "" && proofread.Core(b.Text) != "" {
				chances, doubts = append(chances, chance), append(doubts, -b.Confidence)
				wrong = append(wrong, !proofread.IsOn(printed[box], b.Text))
			}
		}
	}
	area := learn.AUC(chances, wrong)
	testkit.AtLeast(t, "the area under the ROC curve", area, 0.92)
	testkit.AtLeast(t, "its lead over confidence", area-learn.AUC(doubts, wrong), 0.01)
}

func TestOneCorrectionMendsItsLikeInOneStep(t *testing.T) {
	entries := slices.DeleteFunc(testkit.Must(corpus.Pages(corpus.Shared(t))), func(e corpus.Entry) bool { return e.Folder != "glauanno" })
	c, _ := corpusBook(t, entries[:min(len(entries), 12)])
	groups, _, err := c.Misreadings(t.Context(), 1, nil)
	if err != nil || len(groups) != 1 || len(groups[0].Places) < 3 {
		t.Fatalf("the commonest misreading is %v, with the error %v", groups, err)
	}
	first, settled := groups[0].Places[0], groups[0].Places[1]
	p := pageOf(t, c, first.Page)
	check := testkit.Must(c.Check(t.Context(), p))
	if got := check.Suggestions(first.Box); !check.Doubts(p, first.Box) || got[0] != first.Suggestion {
		t.Errorf("%q has p_wrong %.2f and the suggestions %q", first.Text, check.PWrong[first.Box], got)
	}
	p = testkit.Must(c.Correct(p, first.Box, first.Box+1, first.Suggestion))
	testkit.Must(c.Correct(pageOf(t, c, settled.Page), settled.Box, settled.Box+1, settled.Text))
	places := testkit.Must(c.PlacesLike(t.Context(), first.Page, first.Text, first.Suggestion))
	done := func(at Place) bool { return at.Rect == first.Rect || at.Rect == settled.Rect }
	if check.Doubts(p, first.Box) || len(places) == 0 || slices.ContainsFunc(places, done) || testkit.Must(c.Counts()).Corrections != 2 {
		t.Fatalf("the places like it are %v", places)
	}
	if got := testkit.Must(c.Accept(t.Context(), append(places, settled))); got != len(places) {
		t.Errorf("%d of %d places were accepted", got, len(places))
	}
	if w := pageOf(t, c, places[0].Page).WordAt(places[0].Box); w.Text != places[0].Suggestion {
		t.Errorf("the first place has %+v", w)
	}
	testkit.Must(c.Undo())
	if got := testkit.Must(c.Counts()).Corrections; got != 2 {
		t.Errorf("undoing leaves %d corrections", got)
	}
}

func TestRetrainLeavesTheWordModelAloneWithoutEvidence(t *testing.T) {
	c := editing(t, leaflet(t))
	p := pageOf(t, c, "0007")
	testkit.Must(c.Transcribe(p, 0, p.OCR.Lines[0].Rect, verse[0]))
	training := testkit.Must(c.Train(t.Context(), "", nil))
	said := slices.ContainsFunc(training.Reasons, func(r string) bool { return strings.HasPrefix(r, "Misread words: the model stays") })
	if !said || c.models.Current().File.Words != nil {
		t.Errorf("training says %q", training.Reasons)
	}
}

// The curator says that the print has "ye" wherever the OCR read "the". What Retrain learns of that must reach another book.
func TestRetrainKeepsAWordModelThatHasLearnedASlip(t *testing.T) {
	entries := slices.DeleteFunc(testkit.Must(corpus.Wider(corpus.Shared(t))), func(e corpus.Entry) bool {
		return e.Folder != "wilson-history-1907"
	})
	taught, other := entries[2], entries[4]
	other.Name = "other/0001"
	c, _ := corpusBook(t, []corpus.Entry{taught, other})
	p := pageOf(t, c, taught.Name)
	for i, l := range p.OCR.Lines {
		p = testkit.Must(c.Transcribe(p, i, l.Rect, strings.ReplaceAll(l.Text, "the", "ye")))
	}
	doubt := func() (sum float64) {
		p := pageOf(t, c, other.Name)
		for box, chance := range testkit.Must(c.Check(t.Context(), p)).PWrong {
			if strings.Contains(p.OCR.Boxes[box].Text, "the") {
				sum += chance
			}
		}
		return sum
	}
	before := doubt()
	training := testkit.Must(c.Train(t.Context(), "", nil))
	kept := func(reason string) bool { return strings.HasPrefix(reason, "Misread words: the new model is kept") }
	after := doubt()
	if !slices.ContainsFunc(training.Reasons, kept) || after <= before {
		t.Fatalf("the sum of their p_wrong went from %.2f to %.2f, and training says %q", before, after, training.Reasons)
	}

	check(t, c.Close())
	c = editing(t, c.Root())
	if got := doubt(); got != after {
		t.Errorf("after reopening they are %.2f, want %.2f", got, after)
	}
	check(t, c.UseModel(0))
	if got := doubt(); got != before {
		t.Errorf("with the shipped model again they are %.2f, want %.2f", got, before)
	}
}
