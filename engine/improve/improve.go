// Package improve makes the best reading of a page that it can, without its truth.
//
//  1. The scan is repaired, its lines are found, and all are read (package reread).
//  2. The lines that read worst are read again from other finishes of the image,
//     and each word is taken from the surest reading (vote.go).
//  3. A [Judge] drops the words at the ends of lines that are only dirt (trim.go). It estimates
//     how many characters each line would add to the page's right ones, and likewise each line of
//     the present reading (judge.go).
//  4. Wherever the two readings cover the same print, the worthier stays. Lines
//     that are worth nothing, such as dirt and ornament, are dropped (merge.go).
//  5. The page's structure gives back the cells and numbers among those, and sets the order (arrange.go).
//
// Whether the result replaces the present reading is for the caller to decide,
// by the estimate of the whole page.
package improve

import (
	"context"
	"image"

	"catchword/engine/improve/reread"
	"catchword/engine/internal/turn"
	"catchword/engine/internal/upright"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/repair"
)

// A Reader improves pages. It is not changed by that, so goroutines may share it.
type Reader struct {
	Model   reread.Model
	Judge   *Judge // of that model's engine
	Lexicon *lexicon.Set
	Lines   *lines.Model
}

// With returns a reader for another model, with the shipped judge of its engine.
func (r *Reader) With(model reread.Model) *Reader {
	other := *r
	other.Model, other.Judge = model, ShippedJudge(model.Engine)
	return &other
}

// A Present is the reading that a page already has, in the pixels of its scan. The zero value is none.
type Present struct {
	Page     *page.Page
	Verdicts []page.Verdict // by box
}

// A Draft is a new reading of every band of ink that may be a line. It goes through encoding/gob.
type Draft struct {
	Page    *page.Page
	Chances []float64 // by line, that it is print, by its shape and place
	Recipe  repair.Recipe
	Model   string

	sheet *reread.Sheet
}

// doubtfulConfidence is the mean confidence under which a reading casts doubt on
// the page's way up. Pages upside down read at 0.3 to 0.5.
const doubtfulConfidence = 0.6

// seemsUpright reports whether a reading leaves no doubt of the page's way up. A turned page may give a few sure scraps.
func seemsUpright(p *page.Page) bool {
	const fewestLetters = 40
	return page.MeanConfidence(p.Boxes) >= doubtfulConfidence && upright.Legibility(p.Boxes) >= fewestLetters
}

// Read returns the improved reading of a scan, and the recipe that it followed.
// byHand is the curator's recipe, or nil to measure one.
func (r *Reader) Read(ctx context.Context, scan *image.Gray, byHand *repair.Recipe, present Present) (*page.Page, repair.Recipe, error) {
	draft, err := r.Draft(ctx, scan, byHand)
	if err != nil {
		return nil, repair.Recipe{}, err
	}
	if byHand != nil && !byHand.Crop.Empty() {
		present = present.within(byHand.Crop)
	}
	return r.Finish(draft, present), draft.Recipe, nil
}

// Finish trims a draft, and merges it with the present reading.
func (r *Reader) Finish(d Draft, present Present) *page.Page {
	return arrange(r.Judge.Merge(r.Contest(r.Trim(d), present)), d, present)
}

// Draft repairs and reads a scan.
func (r *Reader) Draft(ctx context.Context, scan *image.Gray, byHand *repair.Recipe) (Draft, error) {
	var d Draft
	var err error
	if byHand != nil {
		d, err = r.readWith(ctx, scan, *byHand, allLines)
	} else {
		d, err = r.readUpright(ctx, scan, allLines)
	}
	if err == nil {
		d, err = r.orSmaller(ctx, d)
	}
	if err != nil {
		return d, err
	}
	d.Page, err = r.secondLook(ctx, d)
	return d, err
}

// orSmaller returns the reading of the sheet with smaller type, if that has clearly more sure words.
func (r *Reader) orSmaller(ctx context.Context, d Draft) (Draft, error) {
	const clearlyMore = 1.5
	sheet := d.sheet.Smaller()
	if sheet == nil {
		return d, nil
	}
	other, err := r.readSheet(ctx, sheet, allLines)
	if err != nil || upright.Legibility(other.Page.Boxes) > clearlyMore*upright.Legibility(d.Page.Boxes) {
		return other, err
	}
	return d, nil
}

func (r *Reader) readWith(ctx context.Context, scan *image.Gray, recipe repair.Recipe, pick picker) (Draft, error) {
	sheet, err := reread.Prepare(scan, recipe)
	if err != nil {
		return Draft{}, err
	}
	return r.readSheet(ctx, sheet, pick)
}

// A picker says which lines of a sheet to read, by their IDs.
type picker func(*reread.Sheet) func(id string) bool

func allLines(*reread.Sheet) func(string) bool { return func(string) bool { return true } }

func (r *Reader) readSheet(ctx context.Context, sheet *reread.Sheet, pick picker) (Draft, error) {
	read, err := sheet.Read(ctx, r.Model, reread.Pass{Finish: sheet.Recipe.Finish, Wanted: pick(sheet)})
	if err != nil {
		return Draft{}, err
	}
	d := Draft{Page: read[0], Recipe: sheet.Recipe, Model: r.Model.Name, sheet: sheet}
	found := sheet.Lines()
	for _, l := range d.Page.Lines {
		d.Chances = append(d.Chances, found[l.ID].Chance)
	}
	return d, nil
}

// readUpright reads a scan as it lies, unless its print shows that it is turned.
func (r *Reader) readUpright(ctx context.Context, scan *image.Gray, pick picker) (d Draft, err error) {
	d.sheet, err = reread.Prepare(scan, repair.Propose(scan, repair.Recipe{}))
	if err != nil {
		return d, err
	}
	if turn.Find(d.sheet.Image.Ink.ComponentRects()).Quarters == 0 {
		d, err = r.readSheet(ctx, d.sheet, pick)
		if err != nil || seemsUpright(d.Page) {
			return d, err
		}
	}
	// The level was measured along lines that a sideways scan does not have.
	unlevelled, err := repair.Apply(scan, repair.Recipe{Invert: d.sheet.Recipe.Invert})
	if err != nil {
		return d, err
	}
	orientation, err := upright.Find(ctx, unlevelled.Ink, r.Model.ReadLines)
	if err != nil {
		return d, err
	}
	if orientation.Changes() {
		return r.readWith(ctx, scan, repair.Propose(scan, repair.Recipe{Turn: orientation.Degrees()}), pick)
	}
	if d.Page == nil {
		return r.readSheet(ctx, d.sheet, pick)
	}
	return d, nil
}

// within returns the reading with the boxes outside a crop marked as noise.
func (p Present) within(crop image.Rectangle) Present {
	verdicts := make([]page.Verdict, len(p.Verdicts))
	for i, v := range p.Verdicts {
		verdicts[i] = v
		if !centre(p.Page.Boxes[i].Rect).In(crop) {
			verdicts[i] = page.Verdict{Label: page.Noise, Source: page.Curator}
		}
	}
	return Present{p.Page, verdicts}
}

func centre(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }
