package correct

import (
	"context"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/place"
	"catchword/engine/proofread"
)

// mostStudies bounds the volumes whose counts a training holds in memory, at up to 10 MB each.
const mostStudies = 12

// Studies returns the curator's work on some pages, for [proofread.Model.Retrain]. It has the
// volumes with the most transcribed words. A line whose every word is corrected or confirmed counts as transcribed.
func (r *Proofreader) Studies(ctx context.Context, pages []*assess.Result) ([]proofread.Volume, error) {
	type work struct {
		volume *volume
		pages  []proofread.Transcribed
		words  int
	}
	var all []*work
	for _, p := range pages {
		t, known := r.transcribed(ctx, p)
		if known == 0 {
			continue
		}
		v, err := r.volumeOf(ctx, p.Parsed.Entry)
		if err != nil {
			return nil, err
		}
		at := slices.IndexFunc(all, func(w *work) bool { return w.volume.name() == v.name() })
		if at < 0 {
			at, all = len(all), append(all, &work{volume: v})
		}
		all[at].pages, all[at].words = append(all[at].pages, t), all[at].words+known
	}
	slices.SortStableFunc(all, func(a, b *work) int { return b.words - a.words })
	var studies []proofread.Volume
	for _, w := range all[:min(len(all), mostStudies)] {
		var b countedBook
		if err := r.count(ctx, w.volume, &b); err != nil {
			return nil, err
		}
		studies = append(studies, proofread.Volume{Counts: b.counts, Pages: w.pages})
	}
	return studies, nil
}

// transcribed returns a page with the printed line of each box, and the number of boxes that have one.
func (r *Proofreader) transcribed(ctx context.Context, p *assess.Result) (t proofread.Transcribed, known int) {
	if len(p.Truths)+len(p.Entered.Corrections) == 0 {
		return t, 0
	}
	t = r.evidence(ctx, p.Parsed).Transcribe(p.Transcriptions())
	for i, l := range p.OCR.Lines {
		line := p.LineWords(i)
		if l.Wordless || slices.ContainsFunc(line, func(w place.Word) bool { return w.State == place.AsRead || w.State == place.Noise }) {
			continue
		}
		for box := l.First; box < l.End; box++ {
			if t.Printed[box] == "" {
				t.Printed[box] = place.Join(line)
			}
		}
	}
	for _, printed := range t.Printed {
		if printed != "" {
			known++
		}
	}
	return t, known
}
