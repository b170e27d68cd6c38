package app

import (
	"cmp"
	"context"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/export"
	"catchword/app/internal/job"
	"catchword/app/internal/place"
	"catchword/labels"
)

// A Conflict is something that two curators changed, neither knowing of the other's change.
// Mine is in use until it is settled.
type Conflict = labels.Conflict

// Sync takes in what was changed in other copies of the store, as one step to undo. Where both changed
// a thing ours stays, and it is one of [Collection.Conflicts]. A path may also be a folder that holds a store.
func (c *Collection) Sync(ctx context.Context, stores ...string) (Import, error) {
	return c.importer().Sync(ctx, stores)
}

// Conflicts lists the conflicts that wait to be settled, page by page.
func (c *Collection) Conflicts() ([]Conflict, error) { return c.scopedStore().Conflicts() }

// SettleConflicts keeps our side of some conflicts or takes theirs, as one step to undo.
func (c *Collection) SettleConflicts(conflicts []Conflict, takeTheirs bool) error {
	a := labels.Action{Name: "Settle " + job.Count(len(conflicts), "conflict", "conflicts")}
	for _, conflict := range conflicts {
		a.Page, a.Settle = conflict.Mine.Page, append(a.Settle, labels.Settlement{Conflict: conflict, TakeTheirs: takeTheirs})
	}
	return c.editor.EditMany(func() (labels.Action, error) { return a, nil })
}

// DescribeConflict puts a conflict in words.
func DescribeConflict(c Conflict) place.Dispute { return place.DisputeOf(c) }

// Curator is the name that new records get: that of [Options.As], else the one that the collection
// was handed out to, else the user's [CuratorName], else their login name.
func (c *Collection) Curator() string { return c.store.Author() }

// CuratorIsNamed reports whether [Collection.Curator] was given, and is not just a login name.
func (c *Collection) CuratorIsNamed() bool { return c.givenName() != "" }

// SetCurator changes the name that new records get, here and wherever the user works.
func (c *Collection) SetCurator(name string) error {
	name = place.Tidy(name)
	if name == "" {
		return WrongCall("the name is empty")
	}
	if c.Setting(export.CuratorSetting) != "" {
		if err := c.SetSetting(export.CuratorSetting, name); err != nil {
			return err
		}
	}
	c.store.SetAuthor(name)
	return saveCuratorName(name)
}

func (c *Collection) givenName() string {
	return cmp.Or(place.Tidy(c.options.As), c.Setting(export.CuratorSetting), CuratorName())
}

// Assign gives some pages to a curator, or with an empty name to nobody, as one step to undo.
func (c *Collection) Assign(names []string, to string) error {
	to = place.Tidy(to)
	action := "Assign " + job.Count(len(names), "page", "pages") + " to " + cmp.Or(to, "nobody")
	if err := c.editor.Mark(action, names, assess.AssigneeMark, to); err != nil {
		return err
	}
	c.catalogue.Amend(names, c.predictor.Version(), func(s *catalogue.Summary) { s.Assignee = to })
	return nil
}

// Assignments returns the pages that are assigned to each name.
func (c *Collection) Assignments() (map[string][]string, error) {
	pages := map[string][]string{}
	err := c.scopedStore().Each(func(name string, e labels.Entered) error {
		if to := e.Marks[assess.AssigneeMark]; to != "" {
			pages[to] = append(pages[to], name)
		}
		return nil
	})
	return pages, err
}

// HandOut makes a new collection in dir, with the scans, readings and records of the pages that are
// assigned to a name. What is entered there bears that name, and [Collection.Sync] brings it back.
func (c *Collection) HandOut(ctx context.Context, to, dir string, progress Progress) (Export, error) {
	assigned, err := c.Assignments()
	if err != nil {
		return Export{}, err
	}
	to = strings.TrimSpace(to)
	if len(assigned[to]) == 0 {
		return Export{}, WrongCall("no page is assigned to %s", to)
	}
	return c.exporter().HandOut(ctx, assigned[to], to, dir, progress)
}

// Work tells who has done what, and what it has brought.
func (c *Collection) Work(ctx context.Context, progress Progress) (export.Work, error) {
	return c.exporter().Work(ctx, c.catalogue.PagesIn(c.files.Scope, Query{Sort: ByName}), progress)
}
