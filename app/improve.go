package app

import (
	"context"
	"fmt"
	"image"

	"catchword/app/internal/assess"
	"catchword/app/internal/job"
	"catchword/app/internal/recognise"
	"catchword/engine/repair"
	"catchword/labels"
)

// ImprovedRun is the run that [Collection.Improve] writes unless told otherwise.
const ImprovedRun = assess.ImprovedRun

// ImproveOptions say which pages to improve, with what, and where to.
type ImproveOptions = recognise.Options

// An Improvement tells what became of one page.
type Improvement = recognise.Improvement

// Unfinished is the Finish of an [Improvement] whose page was not left alone as finished.
const Unfinished = recognise.Unfinished

// A Recipe is one way to repair a scan.
type Recipe = repair.Recipe

// Improve repairs scans, reads them again, and writes a run with the better reading of each
// page. each is told of the pages in order, and may be nil. If the store can be written and the
// run is [ImprovedRun], each page has its new reading and summary by then.
func (c *Collection) Improve(ctx context.Context, o ImproveOptions, each func(Improvement), progress Progress) error {
	shown := o.Dir == "" && c.store.CheckWritable() == nil
	ready := func() error {
		if !shown {
			return nil
		}
		if err := c.holdDonePages(); err != nil {
			return err
		}
		return c.preferImproved(true)
	}
	return c.improver().Improve(ctx, o, ready, func(i Improvement) {
		if shown && i.Err == nil {
			_, i.Err = c.recent.Page(ctx, i.Page)
		}
		if each != nil {
			each(i)
		}
	}, progress)
}

// holdDonePages keeps the present reading of the pages that are done, where
// turning to the improved run would show another that lies there from earlier.
func (c *Collection) holdDonePages() error {
	if c.ShowsImproved() || c.files.Folder.Run == "" || c.files.Folder.Run == ImprovedRun {
		return nil
	}
	var names []string
	err := c.store.Each(func(name string, e labels.Entered) error {
		earlier, ok := c.Improvement(name)
		if ok && !earlier.Kept && e.Marks[assess.StatusMark] == string(PageDone) && e.Marks[assess.RunMark] == "" {
			names = append(names, name)
		}
		return nil
	})
	if err != nil || len(names) == 0 {
		return err
	}
	return c.KeepReading(names, c.files.Folder.Run)
}

func (c *Collection) improver() *recognise.Improver {
	return &recognise.Improver{Files: c.files, Predictor: c.predictor, Readings: c.predictor.Readings}
}

func (c *Collection) preferImproved(on bool) error {
	if c.predictor.Readings.Prefers() != on {
		defer c.catalogue.Invalidate()
	}
	return c.predictor.Readings.Prefer(on)
}

// Improvement tells how a page's reading in [ImprovedRun] was made, if it has one.
func (c *Collection) Improvement(name string) (Improvement, bool) {
	return recognise.Recorded(name, c.predictor.Readings.Path(name))
}

// RunsOf names the runs that have a reading of a page, with [ImprovedRun] last.
func (c *Collection) RunsOf(p *Page) []string {
	return c.predictor.Readings.Runs(*assess.ResultOf(p).Parsed)
}

// PageIn returns a page as a run reads it, for comparing. It is not for edits.
func (c *Collection) PageIn(p *Page, run string) (*Page, error) {
	other, ok := c.predictor.Readings.In(*assess.ResultOf(p).Parsed, run)
	if !ok {
		return nil, fmt.Errorf("the run %q has no reading of page %s", run, p.Name)
	}
	return c.predictor.AssessAsItIs(other).Page, nil
}

// Differences marks the boxes of a page whose text another reading of it does not have in the same place.
func Differences(p, other *Page) []bool { return recognise.Differences(p.OCR, other.OCR) }

// KeepReading makes a run's reading the one that pages have, in one step that can be undone.
// With the run "" they go back to the collection's choice.
func (c *Collection) KeepReading(names []string, run string) error {
	return c.markPages("Choose the reading of ", names, assess.RunMark, run)
}

// SetRecipe stores how the next Improve is to repair some pages, in one step that can be undone.
// A nil recipe leaves that to Catchword again.
func (c *Collection) SetRecipe(names []string, r *Recipe) error {
	if r == nil {
		return c.markPages("Reset the repair of ", names, recognise.RecipeMark, "")
	}
	if err := r.Validate(); err != nil {
		return err
	}
	return c.markPages("Set the repair of ", names, recognise.RecipeMark, r.String())
}

func (c *Collection) markPages(verb string, names []string, key, value string) error {
	a := labels.Action{Name: verb + job.Count(len(names), "page", "pages")}
	for _, name := range names {
		a.PutMarks = append(a.PutMarks, labels.Mark{Page: name, Key: key, Value: value})
	}
	if len(names) == 1 {
		a.Page = names[0]
	}
	return c.editor.EditMany(func() (labels.Action, error) { return a, nil })
}

// A Repair is a page's scan with the recipe that it has.
type Repair struct {
	Scan   *image.Gray // a crop is in its pixels
	Recipe Recipe      // the curator's, else the one that was used, else the one that would be
	ByHand bool
}

// RepairOf reads a page's scan, and finds its recipe.
func (c *Collection) RepairOf(p *Page) (*Repair, error) {
	result := assess.ResultOf(p)
	sheet := result.Parsed.Shown()
	if sheet.Image == "" {
		return nil, fmt.Errorf("page %s has no image to repair", p.Name)
	}
	scan, err := sheet.Gray()
	if err != nil {
		return nil, err
	}
	text := result.Entered.Marks[recognise.RecipeMark]
	r := &Repair{Scan: scan, ByHand: text != ""}
	if done, ok := c.Improvement(p.Name); ok && text == "" {
		text = done.Recipe
	}
	if text == "" {
		r.Recipe = repair.Propose(scan, Recipe{})
		return r, nil
	}
	return r, r.Recipe.UnmarshalText([]byte(text))
}

// Preview returns the scan as a recipe repairs it, about side pixels each way at most.
func (r *Repair) Preview(recipe Recipe, side int) (*image.Gray, error) {
	repaired, err := repair.Preview(r.Scan, recipe, side)
	if err != nil {
		return nil, err
	}
	return repaired.Gray, nil
}
