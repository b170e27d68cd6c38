package catalogue

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/rows"
	"catchword/engine/folder"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/internal/paths"
)

// worstResults is how many pages of a results file the window lists.
const worstResults = 100_000

var resultKeys = []string{"page", "accuracy", "problems"}

// IsResults reports whether a file holds page rows from assess or merge.
func IsResults(path string) bool {
	return !paths.IsDir(path) && rows.Read(path, resultKeys, func(rows.Row) bool { return false }) == nil
}

// ReadResults streams a results file, and keeps its worst pages.
func ReadResults(ctx context.Context, path string) ([]*Summary, error) {
	kept := []*Summary{}
	trim := func() {
		slices.SortStableFunc(kept, func(a, b *Summary) int { return cmp.Compare(WorstFirst.key(a), WorstFirst.key(b)) })
		kept = kept[:min(len(kept), worstResults)]
	}
	err := rows.Read(path, resultKeys, func(r rows.Row) bool {
		kept = append(kept, resultSummary(r))
		if len(kept) == 2*worstResults {
			trim()
		}
		return ctx.Err() == nil
	})
	trim()
	return kept, cmp.Or(err, ctx.Err())
}

func resultSummary(r rows.Row) *Summary {
	figure := func(key string) float64 {
		if f, err := strconv.ParseFloat(r(key), 64); err == nil {
			return f
		}
		return page.Unknown()
	}
	s := listed(strings.Clone(r("page")))
	s.Assessed, s.HasOCR, s.Err = true, true, r("error")
	s.Accuracy, s.Low, s.High = figure("accuracy"), figure("accuracy_low"), figure("accuracy_high")
	s.NoiseShare, s.MissedText = figure("noise_share"), figure("missed_text")
	s.Confidence, s.Gain = figure("confidence"), figure("gain")
	s.Status, s.Note = assess.PageStatus(strings.Clone(r("status"))), strings.Clone(r("note"))
	s.Assignee = strings.Clone(r("assigned"))
	s.Blank = s.Err == "" && !page.Known(s.Accuracy)
	problems := r.List("problems")
	s.Problems = slices.DeleteFunc(quality.ProblemKinds(), func(k quality.ProblemKind) bool {
		return !slices.Contains(problems, k.String())
	})
	for _, advice := range quality.Advices() {
		if advice.String() == r("advice") {
			s.Advice = advice
		}
	}
	return s
}

// listResults lists pages by name alone. The survey then looks for their
// files, worst first, without walking the folder.
func (v *Surveyor) listResults(ctx context.Context) {
	for _, s := range v.Results {
		if ctx.Err() == nil && v.Catalogue.Get(s.Name) == nil {
			v.Catalogue.change(func() { v.Catalogue.append(file{name: s.Name}, []*Summary{s}) })
		}
	}
}

// locate returns a listed file's entry, after finding it if it is known only by name.
// The later pages of a file are left to be assessed when they are opened.
func (v *Surveyor) locate(ctx context.Context, at int) (folder.Entry, bool) {
	k := v.Catalogue
	f := k.file(at)
	if f.pattern != nil {
		return f.pattern.Entry(f.name), true
	}
	entry, ok := v.Files.Folder.Find(ctx, f.name)
	if !ok || entry.Name != f.name {
		return folder.Entry{}, false
	}
	pattern := new(folder.Patterns).Of(entry)
	k.change(func() { k.files[at].pattern = pattern })
	return entry, true
}
