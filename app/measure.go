package app

import (
	"fmt"

	"catchword/assets"
	"catchword/engine/allograph"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
)

// measured is a page with all that can be known of it without a model that
// the curator trains.
type measured struct {
	leaf
	evidence Evidence
	err      error // why the page failed
	boxes    *noise.Measures
	scan     scanMeasures
}

// scanMeasures is what the image gives. Decoding it costs ten times all the
// rest, so this alone is cached on the disk.
type scanMeasures struct {
	Ink        *noise.Ink
	Print      *quality.Print
	Allographs float64
}

func (c *Collection) measure(l leaf) *measured { return c.measureWith(l, c.options.Evidence) }

// measureOnce does not measure again a page that is among the recent ones.
func (c *Collection) measureOnce(l leaf) *measured {
	if p, ok := c.recent.pages.Peek(l.Name); ok {
		return p.measured
	}
	return c.measure(l)
}

func (c *Collection) measureWith(l leaf, evidence Evidence) *measured {
	m := &measured{leaf: l, evidence: evidence, err: l.Err, scan: scanMeasures{Allographs: page.Unknown()}}
	usesImage := evidence == quality.All || evidence == quality.Image
	switch {
	case m.err != nil:
	case l.ImageErr != nil && (usesImage || !l.HasOCR):
		m.err = l.ImageErr
	case usesImage && l.Image != "":
		m.err = c.measureScan(m)
	}
	m.boxes = noise.Measure(l.Page, m.scan.Ink)
	return m
}

func (c *Collection) measureScan(m *measured) error {
	withAllographs := quality.NeedsAllographs(m.evidence)
	key := fmt.Sprint([]string{m.Image, m.OCR, m.entry.Stamp()}, m.Index, withAllographs)
	var cached scanMeasures
	if c.cache.get(key, &cached) {
		m.scan = cached
		return nil
	}
	scan, err := m.Scan()
	if err != nil {
		return err
	}
	m.scan.Ink = noise.MeasureInk(m.Page, scan)
	m.scan.Print = quality.MeasurePrint(m.Page, scan)
	if withAllographs {
		m.scan.Allographs = assets.Allographs().Predict(allograph.Measure(scan))
	}
	c.cache.put(key, m.scan)
	return nil
}
