package quality

import (
	"fmt"
	"math"
)

// A Calibration bends the estimates towards the truth of one collection. The
// zero value changes nothing. It goes through encoding/json unchanged.
type Calibration struct {
	Version int              `json:"version"`
	Curves  map[string]curve `json:"curves"` // by the name of the evidence
}

const calibrationVersion = 1

// A curve turns an estimate e into e + Lift e + Bow 4e(1-e), so that a page of
// which nothing was read stays at 0, and pages keep their order.
type curve struct {
	Lift  float64 `json:"lift"`
	Bow   float64 `json:"bow"`
	Widen float64 `json:"widen"` // the share by which the interval grows
}

func (c curve) apply(e float64) float64       { return clamp(e + c.Lift*e + c.Bow*4*e*(1-e)) }
func (c curve) stretch(reach float64) float64 { return reach * (1 + c.Widen) }

// Validate reports why a calibration that was read from a file cannot be used.
func (c Calibration) Validate() error {
	if c.Version > calibrationVersion {
		return fmt.Errorf("the calibration of the accuracy estimate is of version %d, which needs a newer Catchword", c.Version)
	}
	for name, v := range c.Curves {
		if sound := v.Lift > -1 && v.Lift <= 9 && 4*math.Abs(v.Bow) <= 1+v.Lift && v.Widen > -1 && v.Widen <= 9; !sound {
			return fmt.Errorf("the calibration of the accuracy estimate for %s evidence is out of range", name)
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

// Calibrate fits a calibration to pages of known accuracy, for their own
// evidence and each lesser kind. A single line moves the estimates a little,
// and a few pages most of the way.
func (m *Model) Calibrate(examples []Example) Calibration {
	c := Calibration{calibrationVersion, map[string]curve{}}
	for e := range evidences {
		if seen := m.observe(examples, e); len(seen) > 0 {
			c.Curves[e.String()] = fitCurve(seen)
		}
	}
	return c
}

// An observation sets an uncalibrated estimate against the truth.
type observation struct{ estimate, deviation, accuracy, weight float64 }

func (m *Model) observe(examples []Example, e Evidence) []observation {
	var all []observation
	for i := range examples {
		if in, ok := examples[i].under(e); ok && !in.wordless() {
			estimate, below, above := m.estimating(&in).estimate(&in, describe(&in, m.estimating(&in).Spelling, false))
			all = append(all, observation{estimate, (below + above) / 4, examples[i].Accuracy, min(examples[i].weight(), 1)})
		}
	}
	return all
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

// fitCurve is ridge regression in which a page counts by how sure its estimate
// is, and a page far off the curve, such as one with the wrong transcription,
// counts less (Huber's weights).
func fitCurve(all []observation) curve {
	const (
		usualLift, usualBow = 0.06, 0.05 // how far collections differ
		priorPages          = 8          // the weight of the shipped interval
	)
	var c curve
	for round := range 5 {
		aa, ab, bb, ay, by := 1/(usualLift*usualLift), 0.0, 1/(usualBow*usualBow), 0.0, 0.0
		for _, o := range all {
			w := o.weight / (o.deviation * o.deviation)
			if off := math.Abs(o.accuracy-c.apply(o.estimate)) * math.Sqrt(w); round > 0 && off > 2 {
				w *= 2 / off
			}
			a, b, y := o.estimate, 4*o.estimate*(1-o.estimate), o.accuracy-o.estimate
			aa, ab, bb, ay, by = aa+w*a*a, ab+w*a*b, bb+w*b*b, ay+w*a*y, by+w*b*y
		}
		det := aa*bb - ab*ab
		c.Lift = min(max((ay*bb-by*ab)/det, -0.9), 9)
		steepest := (1 + c.Lift) / 4
		c.Bow = min(max((by*aa-ay*ab)/det, -steepest), steepest)
	}
	squares, pages := float64(priorPages), float64(priorPages)
	for _, o := range all {
		off := (o.accuracy - c.apply(o.estimate)) / o.deviation
		squares, pages = squares+o.weight*min(o.weight*off*off, 25), pages+o.weight
	}
	c.Widen = max(math.Sqrt(squares/pages), 0.6) - 1
	return c
}
