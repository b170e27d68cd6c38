package export

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/page"
	"catchword/labels"
)

// Work is the progress of a collection.
type Work struct {
	Curators []Share    // by name
	Done     []DonePage // the latest first
	// Start is the mean estimated accuracy of the pages that had OCR, before anything was improved or entered.
	// Now is that of the same pages. Both are unknown if there are none.
	Start, Now float64
}

// A Share is what one curator has done. Name is "" for work from before names were kept.
type Share struct {
	Name                 string
	Assigned, Done       int // pages
	Words, Lines, Labels int
	Last                 time.Time
}

// A DonePage is a page that is marked done.
type DonePage struct {
	Page string
	labels.Stamp
}

// Work sums up the store's records, and compares some surveyed pages with what they were.
func (x *Exporter) Work(ctx context.Context, pages []*catalogue.Summary, progress job.Progress) (Work, error) {
	var w Work
	names, err := x.Store.Pages()
	if err != nil {
		return w, err
	}
	shares, touched := map[string]*Share{}, map[string]bool{}
	of := func(name string) *Share {
		shares[name] = cmp.Or(shares[name], &Share{Name: name})
		return shares[name]
	}
	for _, name := range names {
		records, err := x.Store.Records(name)
		if err != nil {
			return w, err
		}
		touched[name] = true
		for _, r := range records {
			if r.Kind == labels.MarkKind && r.Name == assess.AssigneeMark {
				of(r.Text).Assigned++
			} else if of(r.Author).add(r) {
				w.Done = append(w.Done, DonePage{name, r.Stamp})
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(shares)) {
		w.Curators = append(w.Curators, *shares[name])
	}
	slices.SortStableFunc(w.Done, func(a, b DonePage) int { return b.Time.Compare(a.Time) })
	w.Start, w.Now = x.gain(ctx, pages, touched, progress)
	return w, ctx.Err()
}

// add counts a record, and reports whether it marks its page done.
func (s *Share) add(r labels.Record) (done bool) {
	if r.Time.After(s.Last) {
		s.Last = r.Time
	}
	switch {
	case r.Tentative:
	case r.Kind == labels.CorrectionKind:
		s.Words++
	case r.Kind == labels.TruthKind && r.Text != "":
		s.Lines++
	case r.Kind == labels.LabelKind:
		s.Labels++
	case r.Name == assess.StatusMark && r.Text == string(assess.PageDone):
		s.Done++
		return true
	}
	return false
}

// gain estimates afresh only the pages that have records or an improved reading.
func (x *Exporter) gain(ctx context.Context, pages []*catalogue.Summary, touched map[string]bool, progress job.Progress) (start, now float64) {
	var changed []string
	for _, s := range pages {
		if touched[s.Name] || x.Predictor.Readings.Stamp(s.Name) != "" {
			changed = append(changed, s.Name)
		}
	}
	was, workers := map[string]float64{}, x.Files.Workers()
	for p := range job.InOrder(ctx, workers, x.Files.ReadNamed(ctx, workers, changed), func(l input.ParsedPage) *assess.Result {
		m := x.Predictor.Measurer.Measure(l.AsListed())
		return assess.NewResult(m, x.Predictor.Models.Current(), labels.Entered{}, x.Predictor.Settings, m.Failure)
	}) {
		was[p.Name] = p.Accuracy
		if !p.HasOCR {
			was[p.Name] = page.Unknown()
		}
		job.Report(progress, "Measuring the progress", len(was), len(changed))
	}
	var n float64
	for _, s := range pages {
		before, ok := was[s.Name]
		if !ok {
			before = s.Accuracy
		}
		if s.HasOCR && page.Known(before+s.Accuracy) {
			start, now, n = start+before, now+s.Accuracy, n+1
		}
	}
	return start / n, now / n
}
