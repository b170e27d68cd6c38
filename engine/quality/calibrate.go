package quality

import (
	"fmt"
	"hash/crc32"
	"math"

	"catchword/engine/page"
)

// A Calibration moves the estimates towards the truth of one collection, book by book. The zero
// value changes nothing. It goes through encoding/json unchanged.
type Calibration struct {
	Version int `json:"version"`
	// Curves are those of version 1, by the name of the evidence. They are kept, and not applied: see [Calibration.Outdated].
	Curves map[string]curve `json:"curves,omitempty"`
	// Books has each book's shifts under a key from [Input.bookKey].
	Books map[string]bookShifts `json:"books,omitempty"`
}

const calibrationVersion = 2

// A curve turned an estimate e into e + Lift e + Bow 4e(1-e), and widened its interval.
type curve struct {
	Lift  float64 `json:"lift"`
	Bow   float64 `json:"bow"`
	Widen float64 `json:"widen"`
}

// bookShifts are what to add to the estimates of one book, for each character of print that was read.
// Pages are known by [textKey], so another reading of a page is not taken for the one that was transcribed.
type bookShifts struct {
	ByLines float64            `json:"by_lines"`        // from single lines
	ByPages float64            `json:"by_pages"`        // from whole pages
	Own     map[uint32]float64 `json:"own,omitempty"`   // what a page's own lines add to ByLines
	Known   map[uint32]float64 `json:"known,omitempty"` // the true accuracy of whole pages
}

// bookKey tells apart what is calibrated apart: books, kinds of evidence, and improved readings.
func (in *Input) bookKey() string {
	if in.isImproved() {
		return in.Evidence.String() + " improved/" + in.Book
	}
	return in.Evidence.String() + "/" + in.Book
}

func textKey(p *page.Page) uint32 { return crc32.ChecksumIEEE([]byte(p.Text())) }

// Outdated reports whether the calibration is of version 1. That carried what a few chosen lines
// showed over to whole pages, and mostly made their estimates worse.
func (c Calibration) Outdated() bool { return c.Version == 1 }

// Validate reports why a calibration that was read from a file cannot be used.
func (c Calibration) Validate() error {
	if c.Version > calibrationVersion {
		return fmt.Errorf("the calibration of the accuracy estimate is of version %d, which needs a newer Catchword", c.Version)
	}
	for name, b := range c.Books {
		sound := math.Abs(b.ByLines) <= 1 && math.Abs(b.ByPages) <= 1
		for _, accuracy := range b.Known {
			sound = sound && accuracy >= 0 && accuracy <= 1
		}
		if !sound {
			return fmt.Errorf("the calibration of the accuracy estimate for %s is out of range", name)
		}
	}
	return nil
}

// With returns the model with a calibration in place of any that it has.
func (m *Model) With(c Calibration) *Model {
	calibrated := *m
	calibrated.calibration = c
	return &calibrated
}

// apply returns a page's estimate and the reach of its interval, as the calibration has them.
func (c Calibration) apply(in *Input, f *features, accuracy, below, above float64) (_, _, _ float64) {
	const slips = 0.005 // what a transcription may itself have wrong
	b, ok := c.Books[in.bookKey()]
	if !ok || in.wordless() {
		return accuracy, below, above
	}
	key := textKey(in.Page)
	if known, ok := b.Known[key]; ok {
		return known, slips, slips
	}
	read, most := f.readShare(in, accuracy), mostByLines*deviation(below, above)
	shift := read*b.ByPages + min(max(read*(b.ByLines+b.Own[key]), -most), most)
	return min(max(accuracy+shift, 0), max(accuracy, belowOne(1))), below, above
}

// deviation is the standard deviation that a 95% interval stands for.
func deviation(below, above float64) float64 { return (below + above) / 4 }

// readShare is the share of the print that was read, which is all that a shift can concern.
func (f *features) readShare(in *Input, accuracy float64) float64 {
	if in.Evidence == Image {
		return accuracy
	}
	return max(f.coverage, 0.05)
}

// Calibrate is [Model.Recalibrate] for whole pages. Examples that were measured on part of a page are passed over.
func (m *Model) Calibrate(examples []Example) Calibration {
	var pages []Transcribed
	for _, x := range examples {
		if x.weight() >= 1 {
			pages = append(pages, Transcribed{Input: x.Input, Whole: true, Accuracy: x.Accuracy})
		}
	}
	return m.Recalibrate(pages).Calibration
}

// under gives the page as one kind of evidence sees it, if it has that kind.
func (x *Example) under(e Evidence) (Input, bool) {
	in := x.usable()
	if in.Evidence != e { // else plain text keeps its scan
		in = x.Input
		in.Evidence = e
		in = in.usable()
	}
	return in, in.Evidence == e && !in.blank() && x.Accuracy >= 0 && x.Accuracy <= 1
}
