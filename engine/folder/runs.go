package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/folder/internal/shelves"
)

// A Run is one OCR reading of a collection.
type Run struct {
	// Name is the run's folder from the pages' level, "." for files beside the
	// images, or a pattern such as "*.txt" for second files of their pages.
	Name  string
	Dir   string // where its first files were found
	Truth bool   // it is read only if there is no other, or if it is asked for
}

// ErrNoSuchRun is returned by Open when Options.Run names no run.
var ErrNoSuchRun = errors.New("there is no such run")

// Runs are looked for in this much of a collection. The bounds were set by eye,
// so that opening takes a fraction of a second however large the collection is.
const (
	runSearchLevels     = 12
	runSearchPages      = 5000
	runSearchFirstPages = 3 // of each level, for second files of a page
)

// rivalRuns is the topic of the note that one of several runs was chosen.
const rivalRuns = "rival runs"

// NotesBesidesRun is [Folder.Notes] without the note that one of several runs was chosen, for a caller who reads another.
func (f *Folder) NotesBesidesRun() []string { return f.finder.Notes.Without(rivalRuns) }

// chooseRun sets f.Runs and f.Run, and notes a choice among several.
func (f *Folder) chooseRun(ctx context.Context) error {
	sawAll := f.findRuns(ctx)
	var runNames []string
	for _, r := range f.Runs {
		runNames = append(runNames, r.Name)
	}
	list := strings.Join(runNames, ", ")
	f.Run = f.finder.run
	if f.Run != "" && sawAll && !slices.Contains(runNames, f.Run) {
		return fmt.Errorf("%s: %w as %q; it has %s", f.Root, ErrNoSuchRun, f.Run, cmp.Or(list, "none"))
	}
	if f.Run != "" || len(f.Runs) == 0 {
		return nil
	}
	chosen := f.Runs[0]
	f.Run = chosen.Name
	isRival := func(r Run) bool { return r.Truth == chosen.Truth && !strings.Contains(r.Name, "*") }
	switch {
	case chosen.Truth && !f.finder.ocrGiven && f.startsWithBareScan(ctx):
		f.Run = ""
		f.finder.Notes.Add("runs", "%s is named as truth, so the scans have no OCR; truth import takes it in, and --run '%[1]s' reads it as OCR",
			chosen.Name)
	case slices.ContainsFunc(f.Runs[1:], isRival):
		f.finder.Notes.Add(rivalRuns, "the runs are %s, and %s is read; --run NAME or --ocr DIR chooses another", list, describeRun(f.Run))
	case chosen.Truth:
		f.finder.Notes.Add("runs", "%s is named as truth, but is read as the OCR since there is no other; --ocr DIR chooses another", f.Run)
	}
	return nil
}

func (f *Folder) startsWithBareScan(ctx context.Context) bool {
	for e := range f.Entries(ctx) {
		return e.Image != "" && e.OCR == ""
	}
	return false
}

func describeRun(name string) string {
	if name == pairing.Beside {
		return `the one beside the images (".")`
	}
	return name
}

// findRuns sets f.Runs from the first few levels, and reports whether those were all.
func (f *Folder) findRuns(ctx context.Context) bool {
	queue := []*shelves.Branch{f.finder.Top}
	for levels, pages := 0, 0; len(queue) > 0 && levels < runSearchLevels && pages <= runSearchPages && ctx.Err() == nil; levels++ {
		l := f.finder.Level(ctx, queue[0])
		queue = slices.Concat(l.Branches[:min(len(l.Branches), runSearchLevels)], queue[1:])
		pages += len(l.Pages.Groups)
		for _, r := range f.finder.runsOf(l) {
			if !slices.ContainsFunc(f.Runs, func(known Run) bool { return known.Name == r.Name }) {
				f.Runs = append(f.Runs, r)
			}
		}
	}
	truths := slices.DeleteFunc(slices.Clone(f.Runs), func(r Run) bool { return !r.Truth })
	f.Runs = append(slices.DeleteFunc(f.Runs, func(r Run) bool { return r.Truth }), truths...)
	return len(queue) == 0
}

// runsOf returns a level's runs in the order in which its pages rank them. A run may come more than once.
func (f *finder) runsOf(l *shelves.Level) []Run {
	var firstFiles []pairing.File
	for _, dir := range l.Dirs {
		for _, truth := range []bool{false, true} {
			if file, ok := firstText(l, dir, truth); ok {
				firstFiles = append(firstFiles, file)
			}
		}
	}
	slices.SortStableFunc(firstFiles, pairing.CompareReadings)
	var runs []Run
	for _, file := range firstFiles {
		runs = append(runs, Run{file.RunName(), file.Dir.Path, file.IsTruth()})
	}
	for _, g := range l.Pages.Groups[:min(len(l.Pages.Groups), runSearchFirstPages)] {
		e, _ := f.entry(l, g, "")
		for _, r := range e.Readings {
			runs = append(runs, Run{Name: r.Run, Dir: filepath.Dir(r.first())})
		}
	}
	// A run of Catchword's that has only some books shows at the top, before its pages do.
	for _, dir := range slices.Backward(l.Dirs) {
		if dir.Own && l.Prefix == "" {
			runs = append(runs, Run{Name: dir.Run, Dir: dir.Path})
		}
	}
	return runs
}

// firstText returns a folder's first OCR file that is part of a page, or with truth its first file such as 1.gt.txt.
func firstText(l *shelves.Level, dir *pairing.Dir, truth bool) (pairing.File, bool) {
	if dir.NoOCR || !dir.Listing.Contents().Has(listing.OCR|listing.Truth|listing.PDF) {
		return pairing.File{}, false
	}
	at := slices.IndexFunc(dir.Listing.Files, func(f names.File) bool {
		return f.IsOCR() && f.Truth == truth && l.Pages.WithStem(f.Stem) != nil && peek.IsOCR(dir.Listing.Path(&f), &f)
	})
	if at < 0 {
		return pairing.File{}, false
	}
	return pairing.File{File: &dir.Listing.Files[at], Dir: dir}, true
}
