// Package repair makes a scan fit to be read. It crops, turns, inverts and
// levels the image, evens out its background, and removes speckle and
// show-through.
//
// A [Recipe] says what to do, and is small enough to store or to set by hand.
// [Propose] measures a scan and gives its recipe, and [Apply] follows one. The
// repaired [Image] can take any of its points back to the scan, which is never
// changed.
package repair

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Recipe is one way to repair a scan. The zero Recipe only evens out the
// background and whitens show-through. The steps are done in the order of the fields.
type Recipe struct {
	Crop   image.Rectangle // the part to keep, in the scan's pixels; empty for all of it
	Turn   int             // degrees clockwise: 0, 90, 180 or 270
	Invert bool            // the print is lighter than its ground
	Level  float64         // further degrees clockwise, at most 45 either way
	// Threshold is the share of the nearby paper's brightness under which a
	// pixel is ink. At 0 it is chosen from the scan.
	Threshold float64
	Finish    Finish
}

// maxLevel is the largest angle, in degrees, that Recipe.Level may have. With
// the quarter turns it reaches every angle.
const maxLevel = 45

// A Finish is the last step of a repair, which decides how the strokes look.
// It moves nothing, so all finishes of an image share its lines.
type Finish uint8

// The finishes.
const (
	Plain  Finish = iota // grey levels and specks are kept: a rule that removes specks takes dots and faint strokes too
	Smooth               // blurred and sharpened again, which removes speckle that touches the print
	Thin                 // as Smooth with thinner strokes, for blotted print and show-through
	Bold                 // as Smooth with thicker strokes, for broken print
)

var finishNames = []string{"plain", "smooth", "thin", "bold"}

// String is the finish as a recipe spells it.
func (f Finish) String() string {
	if int(f) >= len(finishNames) {
		return fmt.Sprintf("finish(%d)", uint8(f))
	}
	return finishNames[f]
}

// Validate reports why a recipe cannot be followed.
func (r Recipe) Validate() error {
	switch {
	case !slices.Contains([]int{0, 90, 180, 270}, r.Turn):
		return fmt.Errorf("the turn is %d, and must be 0, 90, 180 or 270", r.Turn)
	case !(math.Abs(r.Level) <= maxLevel):
		return fmt.Errorf("the level is %g, and must be from -%d to %d", r.Level, maxLevel, maxLevel)
	case !(r.Threshold >= 0 && r.Threshold < 1):
		return fmt.Errorf("the threshold is %g, and must be at least 0 and under 1", r.Threshold)
	case int(r.Finish) >= len(finishNames):
		return fmt.Errorf("%v is unknown", r.Finish)
	}
	return nil
}

// String lists the steps with spaces between them, such as
// "crop=10,20,900,1400 turn=90 invert level=-1.5 threshold=0.6 smooth".
func (r Recipe) String() string {
	var steps []string
	if !r.Crop.Empty() {
		steps = append(steps, fmt.Sprintf("crop=%d,%d,%d,%d", r.Crop.Min.X, r.Crop.Min.Y, r.Crop.Max.X, r.Crop.Max.Y))
	}
	if r.Turn != 0 {
		steps = append(steps, fmt.Sprintf("turn=%d", r.Turn))
	}
	if r.Invert {
		steps = append(steps, "invert")
	}
	if r.Level != 0 {
		steps = append(steps, fmt.Sprintf("level=%g", r.Level))
	}
	if r.Threshold != 0 {
		steps = append(steps, fmt.Sprintf("threshold=%g", r.Threshold))
	}
	return strings.Join(append(steps, r.Finish.String()), " ")
}

// MarshalText writes the recipe as [Recipe.String] does.
func (r Recipe) MarshalText() ([]byte, error) { return []byte(r.String()), r.Validate() }

// UnmarshalText reads what [Recipe.String] writes, with the steps in any order.
// On an error the recipe stays as it was.
func (r *Recipe) UnmarshalText(text []byte) error {
	var read Recipe
	for step := range strings.FieldsSeq(string(text)) {
		if err := read.set(step); err != nil {
			return fmt.Errorf("the recipe's step %q: %w", step, err)
		}
	}
	if err := read.Validate(); err != nil {
		return fmt.Errorf("the recipe %q: %w", text, err)
	}
	*r = read
	return nil
}

func (r *Recipe) set(step string) (err error) {
	name, value, _ := strings.Cut(step, "=")
	switch {
	case name == "crop":
		r.Crop, err = parseRect(value)
	case name == "turn":
		r.Turn, err = strconv.Atoi(value)
	case name == "level":
		r.Level, err = strconv.ParseFloat(value, 64)
	case name == "threshold":
		r.Threshold, err = strconv.ParseFloat(value, 64)
	case step == "invert":
		r.Invert = true
	case slices.Contains(finishNames, step):
		r.Finish = Finish(slices.Index(finishNames, step))
	default:
		err = errors.New("there is no such step")
	}
	return err
}

func parseRect(text string) (image.Rectangle, error) {
	var v []int
	for part := range strings.SplitSeq(text, ",") {
		n, err := strconv.Atoi(part)
		if err != nil {
			return image.Rectangle{}, err
		}
		v = append(v, n)
	}
	if len(v) != 4 || v[0] >= v[2] || v[1] >= v[3] {
		return image.Rectangle{}, errors.New("a crop is x0,y0,x1,y1, with x0 under x1 and y0 under y1")
	}
	return image.Rect(v[0], v[1], v[2], v[3]), nil
}
