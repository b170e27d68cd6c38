package importer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/internal/paths"
	"catchword/labels"
)

// Sync takes in all that was changed in other copies of the store. A path may also be a folder that holds one.
func (m *Importer) Sync(ctx context.Context, stores []string) (Import, error) {
	name := "Sync with " + job.Count(len(stores), "store", "stores")
	return m.merge(ctx, labels.Merge{Name: name}, stores, false)
}

// fromStore takes in some kinds of record from another store, and with them the pages' statuses and notes.
func (m *Importer) fromStore(ctx context.Context, path string, labelBoxes bool, kinds ...labels.Kind) (Import, error) {
	merge := labels.Merge{Name: "Import " + filepath.Base(path), Kinds: append(kinds, labels.MarkKind)}
	return m.merge(ctx, merge, []string{path}, labelBoxes)
}

func (m *Importer) merge(ctx context.Context, merge labels.Merge, stores []string, labelBoxes bool) (Import, error) {
	for _, path := range stores {
		other, err := m.openOther(path)
		if err != nil {
			return Import{}, err
		}
		defer func() { _ = other.Close() }() // only read
		merge.From = append(merge.From, other)
	}
	pages, unknown := input.NewResolver(ctx, m.Files.Folder), map[string]bool{}
	if err := ctx.Err(); err != nil {
		return Import{}, err
	}
	merge.Rename = func(theirs string) string {
		name, found := pages.Find(theirs)
		unknown[name] = !found
		return name
	}
	pl := &plan{}
	if labelBoxes {
		merge.Also = func(changed map[string]labels.Entered) (labels.Action, error) { return m.deriveFor(ctx, pl, changed) }
	}
	merge.Trial = m.Trial
	merged, err := m.Editor.Merge(merge)
	if err != nil {
		return Import{}, err
	}
	for _, d := range merged.Differences {
		pl.count(d)
		if unknown[d.After.Page] {
			unknown[d.After.Page] = false
			pl.unplaced("there is no page %s", d.After.Page)
		}
	}
	for _, c := range merged.Conflicts {
		pl.Disagreements = append(pl.Disagreements, place.DisputeOf(c).String())
	}
	pl.Conflicts = len(merged.Conflicts)
	return pl.Import, nil
}

func (m *Importer) openOther(path string) (*labels.Store, error) {
	if paths.IsDir(path) {
		path = filepath.Join(path, storage.FileName)
	}
	if paths.SameFile(path, m.Store.Path()) {
		return nil, job.WrongCall("%s is this collection's own store", path)
	}
	if !paths.Exists(path) {
		return nil, fmt.Errorf("%s: there is no such store", path)
	}
	other, err := labels.OpenReadOnly(path)
	if errors.Is(err, labels.ErrLocked) {
		err = fmt.Errorf("%w, or work from a copy of it", err)
	}
	return other, err
}

// count adds one change of a merge to the totals.
func (pl *plan) count(d labels.Difference) {
	if !d.Before.Absent && !d.Before.Tentative {
		pl.Replaced = append(pl.Replaced, place.DescribeChange(d))
	}
	switch {
	case d.After.Absent:
		pl.Removed++
	case d.After.Kind == labels.LabelKind:
		pl.Labels++
	case d.After.Kind == labels.TruthKind:
		pl.Lines++
	case d.After.Kind == labels.TextKind:
		pl.Texts++
	case d.After.Kind == labels.CorrectionKind:
		pl.Corrections++
	case d.After.Kind != labels.CompleteKind:
		pl.Marks++
	}
}

// deriveFor labels the boxes of some pages by the transcriptions that they now have.
func (m *Importer) deriveFor(ctx context.Context, pl *plan, pages map[string]labels.Entered) (labels.Action, error) {
	for l := range m.Files.ReadNamed(ctx, m.Files.Workers(), slices.Sorted(maps.Keys(pages))) {
		if e := pages[l.Name]; l.Err == nil {
			if done, _ := new(plan).addTruths(l.Name, &l, e, nil); len(done) > 0 {
				pl.derive(&l, e.Labels, done, e.Complete)
			}
		}
	}
	return pl.action, ctx.Err()
}
