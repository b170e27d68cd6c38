package assess

import (
	"fmt"

	"catchword/app/internal/input"
	"catchword/app/internal/storage"
	"catchword/assets"
	"catchword/engine/allograph"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/structure"
)

// Measured is a page with all that can be known of it without a model that the curator trains.
type Measured struct {
	input.ParsedPage
	Evidence quality.Evidence
	Failure  error // why the page failed
	Boxes    *noise.Measures
	OfScan   ScanMeasures
	Book     structure.Neighbours
}

// ScanMeasures is what the image gives. Decoding it costs ten times all the
// rest, so this alone is cached on the disk.
type ScanMeasures struct {
	Ink        *noise.Ink
	Print      *quality.Print
	Allographs float64
}

// A Measurer measures pages. The zero value uses all evidence and caches nothing.
type Measurer struct {
	Cache    *storage.Cache
	Stamps   *StampFinder // may be nil
	Shelf    *Shelf       // likewise
	Evidence quality.Evidence
	OnLarge  func() // if not nil, is called before each page whose scan is a master
}

// Measure measures a page on the measurer's own evidence.
func (r *Measurer) Measure(p input.ParsedPage) *Measured { return r.MeasureWith(p, r.Evidence) }

// MeasureWith measures a page on some other evidence.
func (r *Measurer) MeasureWith(p input.ParsedPage, evidence quality.Evidence) *Measured {
	m := &Measured{ParsedPage: p, Evidence: evidence, Failure: p.Err, OfScan: ScanMeasures{Allographs: page.Unknown()}}
	usesImage := evidence == quality.All || evidence == quality.Image
	if r.OnLarge != nil && p.Err == nil && p.Image != "" && p.Page.Width*p.Page.Height >= raster.MasterPixels {
		r.OnLarge()
	}
	switch {
	case m.Failure != nil:
	case p.ImageErr != nil && (usesImage || !p.HasOCR):
		m.Failure = p.ImageErr
	case usesImage && p.Image != "":
		m.Failure = r.measureScan(m)
	}
	m.Boxes = noise.MeasureInBook(p.Page, m.OfScan.Ink, r.Stamps.Repeats(p))
	m.Book = r.Shelf.Around(p)
	return m
}

func (r *Measurer) measureScan(m *Measured) error {
	withAllographs := quality.NeedsAllographs(m.Evidence)
	key := fmt.Sprint([]string{m.Image, m.OCR, m.FileStamp(), m.Stamp}, m.Index, m.Frame, withAllographs)
	var cached ScanMeasures
	if r.Cache.Get(key, &cached) {
		m.OfScan = cached
		return nil
	}
	scan, err := m.QuickScan()
	if err != nil {
		return err
	}
	m.OfScan.Ink, m.OfScan.Print, scan = quality.MeasureScan(m.Page, scan)
	if withAllographs {
		m.OfScan.Allographs = assets.Allographs().Predict(allograph.Measure(scan))
	}
	r.Cache.Put(key, m.OfScan)
	return nil
}
