package labels

import (
	"errors"
	"image"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

type place struct {
	page string
	rect image.Rectangle
	line bool
}

// A state is a plain stand-in for a store: a Label or a Truth's text by place.
type state map[place]any

func stateOf(s *Store) state {
	st := state{}
	for _, e := range everything(s) {
		for _, l := range e.Labels {
			st[place{l.Page, l.Rect, false}] = l
		}
		for _, t := range e.Truths {
			st[place{t.Page, t.Rect, true}] = t.Text
		}
	}
	return st
}

func (st state) after(a Action) state {
	st = maps.Clone(st)
	for _, l := range a.DeleteLabels {
		delete(st, place{l.Page, l.Rect, false})
	}
	for _, t := range a.DeleteTruths {
		delete(st, place{t.Page, t.Rect, true})
	}
	for _, l := range a.PutLabels {
		if old, _ := st[place{l.Page, l.Rect, false}].(Label); l.Source == page.Curator || old.Source != page.Curator {
			st[place{l.Page, l.Rect, false}] = l
		}
	}
	for _, t := range a.PutTruths {
		st[place{t.Page, t.Rect, true}] = t.Text
	}
	return st
}

func drawAction(t *rapid.T) Action {
	label := rapid.Custom(func(t *rapid.T) Label {
		l := noise(rapid.SampledFrom([]int{0, 1, 2, 200, 201}).Draw(t, "box"))
		l.Label = rapid.SampledFrom([]page.Label{page.Text, page.Noise}).Draw(t, "label")
		l.Source = rapid.SampledFrom([]page.Source{page.Curator, page.Derived}).Draw(t, "source")
		return l
	})
	truth := rapid.Custom(func(t *rapid.T) Truth {
		l := label.Draw(t, "place")
		return Truth{Page: l.Page, Rect: l.Rect, Text: rapid.StringN(0, 2, -1).Draw(t, "text")}
	})
	// Whole stretches come and go, so that the tree's pages split and merge.
	stretch := func() []Label {
		return labelling(rapid.IntRange(0, 600).Draw(t, "first"), rapid.SampledFrom([]int{0, 0, 50, 300}).Draw(t, "n")).PutLabels
	}
	return Action{Name: "Edit",
		PutLabels:    append(stretch(), rapid.SliceOfN(label, 0, 4).Draw(t, "put")...),
		DeleteLabels: append(stretch(), rapid.SliceOfN(label, 0, 2).Draw(t, "delete")...),
		PutTruths:    rapid.SliceOfN(truth, 0, 2).Draw(t, "transcribe"),
		DeleteTruths: rapid.SliceOfN(truth, 0, 1).Draw(t, "forget")}
}

func TestUndoAndRedo(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		path := newPath(t)
		var s *Store
		reopen := func() {
			s = testkit.Must(Open(path))
			s.db.NoSync, s.backups.closed = true, true // neither bears on the history
		}
		reopen()
		defer func() { check(t, s.Close()) }()
		states, at := []state{{}}, 0
		travel := func(move func() (Change, error), by int) {
			change, err := move()
			if at+by < 0 || at+by == len(states) {
				if !errors.Is(err, ErrNothingToDo) {
					r.Fatalf("past the end of the history the error is %v", err)
				}
				return
			}
			at += by
			for _, st := range []state{states[at], states[at-by]} {
				for p := range st {
					if states[at][p] != states[at-by][p] && !slices.Contains(change.Pages, p.page) {
						r.Fatalf("%s changed, but the change is %+v, %v", p.page, change, err)
					}
				}
			}
		}
		for range rapid.IntRange(1, 12).Draw(r, "steps") {
			switch rapid.SampledFrom([]string{"do", "do", "undo", "undo", "redo", "reopen"}).Draw(r, "step") {
			case "do":
				a := drawAction(r)
				check(t, s.Do(a))
				if next := states[at].after(a); !maps.Equal(next, states[at]) {
					states, at = append(states[:at+1], next), at+1
				}
			case "undo":
				travel(s.Undo, -1)
			case "redo":
				travel(s.Redo, 1)
			default:
				check(t, s.Close())
				reopen()
			}
			undo, redo := s.History()
			if !maps.Equal(stateOf(s), states[at]) || (undo != "") != (at > 0) || (redo != "") != (at+1 < len(states)) {
				r.Fatalf("at %d of %d the store has %v, and offers %q and %q", at, len(states), stateOf(s), undo, redo)
			}
			if err := s.view(verify); err != nil {
				r.Fatal(err)
			}
		}
	})
}

func TestHistoryIsBounded(t *testing.T) {
	s := open(t, newPath(t))
	s.db.NoSync = true
	for i := range historyDepth + 5 {
		check(t, s.Do(labelling(i, 1)))
	}
	for range historyDepth {
		testkit.Must(s.Undo())
	}
	if _, err := s.Undo(); !errors.Is(err, ErrNothingToDo) || testkit.Must(s.Counts()).Labels != 5 {
		t.Errorf("the oldest action gives %v, and leaves %+v", err, testkit.Must(s.Counts()))
	}
	check(t, s.view(verify))
}

// A sound store must never be called damaged, whatever shape its tree takes.
func TestDeepTreesVerify(t *testing.T) {
	s := open(t, newPath(t))
	s.db.NoSync = true
	check(t, s.Do(labelling(0, 20_000)))
	for i := range 12 {
		check(t, s.Do(Action{Name: "Clear", DeleteLabels: labelling(i*7919%20_000, 1+i*i*60).PutLabels}))
		check(t, s.view(verify))
	}
	for range 13 {
		testkit.Must(s.Undo())
		check(t, s.view(verify))
	}
}
