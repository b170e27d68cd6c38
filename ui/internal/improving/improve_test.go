//go:build !headless

package improving

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"catchword/app"
	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
)

func TestMain(m *testing.M) { uitest.Main(m) }

// speckled opens the sample book's worst page alone, with its views in an empty window.
func speckled(t *testing.T) (*session.Session, *uitest.Driver, *uitest.Screen) {
	dir := uitest.SampleBook(t, 5)
	others, err := filepath.Glob(filepath.Join(dir, "000[1-4].*"))
	uitest.Check(t, err)
	for _, file := range others {
		uitest.Check(t, os.Remove(file))
	}
	screen := &uitest.Screen{Shown: session.InPages}
	s, c := uitest.Session(t, dir, screen)
	return s, c, screen
}

func TestImprovingComparingAndKeeping(t *testing.T) {
	s, c, screen := speckled(t)
	before := s.Open.Page()
	v := NewCompare(s)
	s.Win.Fill(v.Frame)
	screen.Paint = v.Frame.Refresh
	NewImprover(s, v.Open, func() {}).Pages([]string{before.Name}, "historical")
	c.Await("the improved page", func() bool { return s.Notices.HasOffer() && s.Open.Page().Run == app.ImprovedRun })
	after := s.Open.Page()
	if after.Accuracy <= before.Accuracy || s.List.Gain(after.Name) <= 0 || s.List.Improving(after.Name) {
		t.Fatalf("from %v to %v, with the gain %v; waiting: %v",
			before.Accuracy, after.Accuracy, s.List.Gain(after.Name), s.List.Improving(after.Name))
	}
	for i, box := range after.OCR.Boxes {
		uitest.Equal(t, "where a new box is drawn", after.Picture.Box(i), box.Rect)
	}

	s.Notices.Accept()
	c.See("In use")
	for _, side := range v.shown.sides {
		if !slices.Contains(side.differs, true) || !slices.Contains(side.differs, false) {
			t.Errorf("the differences of %q are %v", side.run, side.differs)
		}
	}
	c.Tap("2  Images")
	c.See("Repaired: ")
	c.Tap("1  Texts")
	c.Tap("Keep this")
	c.Await("the old reading", func() bool { return s.Open.Page().Run == before.Run && !v.Loading })
	uitest.Equal(t, "boxes", len(s.Open.Page().OCR.Boxes), len(before.OCR.Boxes))
	_, err := s.Collection.Undo()
	uitest.Check(t, err)
	s.Open.Reread()
	c.Await("the improved reading again", func() bool { return s.Open.Page().Run == app.ImprovedRun })

	pairs, err := s.Collection.CompareRuns(t.Context(), []string{after.Name}, before.Run, app.ImprovedRun, nil)
	if err != nil || len(pairs) != 1 || pairs[0].Right <= pairs[0].Left {
		t.Errorf("run against run: %v, %v", pairs, err)
	}
}

func TestRepairingByHand(t *testing.T) {
	s, c, screen := speckled(t)
	v := NewRepair(s, NewImprover(s, nil, nil))
	s.Win.Fill(v.Frame)
	screen.Paint = v.Frame.Refresh
	previewed := func() image.Point {
		c.Await("the preview", func() bool { return v.Ready() && !v.Busy })
		return v.preview.Scene.Picture.Bounds().Size()
	}
	v.Open()
	upright := previewed()
	v.Scan.OnArea(image.Rect(100, 100, 900, 400), false)
	v.Scan.OnArea(image.Rect(5, 5, 9, 9), false) // a slip
	v.Recipe.Level = 0
	c.Tap("Turn left")
	v.Darken(1)
	if size := previewed(); size != image.Pt(300, 800) {
		t.Errorf("the preview went from %v to %v", upright, size)
	}
	want := v.Recipe
	c.Tap("Improve")
	c.Await("the news", func() bool { return s.Notices.HasOffer() && !s.Open.Fetching() })
	uitest.Equal(t, "the page waits", s.List.Improving(s.Open.Wanted()), false)
	v.Open()
	previewed()
	uitest.Equal(t, "stored recipe", v.Recipe, want)
	c.See("Go back to the automatic repair")
}
