// Package importer brings labels and transcriptions in from files and from other stores.
// An import is one step to undo.
package importer

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
	"catchword/engine/files"
	"catchword/labels"
)

// An Importer imports into one collection.
type Importer struct {
	Files    *input.Files
	Store    *storage.Store
	Models   *models.Registry
	Editor   *correct.Editor
	Readings *assess.RunChooser
	Trial    bool // only tell what an import would do
}

// An Import tells what one import did. It is one step to undo.
type Import struct {
	Labels, Lines, Texts int // labels, transcribed lines and pages' texts that were stored
	Derived              int // labels computed from the transcriptions
	Corrections          int // of words
	Empty                int // rows that were not filled in
	Unchanged            int // rows from assess or suggest that still have the OCR's text
	Marks                int // statuses, notes and the like, from another store
	Removed              int // records that were deleted there
	Conflicts            int // things that both stores changed. Ours stay, and theirs wait to be settled
	Machine              int // lines that seem to be an engine's reading and not a person's
	// Replaced describes each thing that was entered before, and that the import changed or removed.
	Replaced []string
	// Unplaced describes what found no page, box or line. It is stored all the
	// same, and finds its place if the page or a new reading turns up.
	Unplaced []string
	// Disagreements describes what the import replaced with something else, or for a store each conflict.
	Disagreements []string
	// Notes tell what was left out, and how doubtful files were read.
	Notes []string
	// Failed are files of a folder that could not be read, and imported nothing.
	Failed []job.Failure
}

// Summary says in a sentence or two what the import did, or for a trial what it would do.
func (im Import) Summary(trial bool) string {
	var parts []string
	for _, part := range []struct {
		n         int
		one, many string
	}{
		{im.Corrections, "correction", "corrections"}, {im.Lines, "transcribed line", "transcribed lines"},
		{im.Texts, "page's text", "pages' texts"}, {im.Labels + im.Derived, "label", "labels"},
		{im.Marks, "status, note or assignment", "statuses, notes and assignments"}, {im.Removed, "deletion", "deletions"},
	} {
		if part.n > 0 {
			parts = append(parts, job.Count(part.n, part.one, part.many))
		}
	}
	took, replaces := "Took in ", " That replaced "
	if trial {
		took, replaces = "This would take in ", " It would replace "
	}
	text := took + cmp.Or(strings.Join(parts, ", "), "nothing new") + "."
	if n := len(im.Replaced); n > 0 {
		text += replaces + job.Count(n, "earlier entry", "earlier entries") + "."
	}
	if im.Conflicts > 0 {
		text += " Yours stays in " + job.Count(im.Conflicts, "place", "places") + " that both of you changed."
	}
	return text
}

// A plan gathers an import, page by page, into one action.
type plan struct {
	Import
	action labels.Action
	mended map[string]mendedPage
	noted  map[string]int // how often each sentence was said
}

func (pl *plan) unplaced(format string, args ...any) {
	pl.Unplaced = append(pl.Unplaced, fmt.Sprintf(format, args...))
}

// note says a sentence of a file. The same sentence is said of a few files only.
func (pl *plan) note(file, sentence string) {
	const filesNamed = 3
	if pl.noted == nil {
		pl.noted = map[string]int{}
	}
	pl.noted[sentence]++
	switch n := pl.noted[sentence]; {
	case n <= filesNamed:
		pl.Notes = append(pl.Notes, file+": "+sentence)
	case n == filesNamed+1:
		pl.Notes = append(pl.Notes, "further files: "+sentence)
	}
}

func (pl *plan) disagreement(format string, args ...any) {
	pl.Disagreements = append(pl.Disagreements, fmt.Sprintf(format, args...))
	pl.Replaced = pl.Disagreements
}

// A pageVisitor adds one page to a plan. parsed is nil if the collection has no such page.
type pageVisitor func(name string, parsed *input.ParsedPage, entered labels.Entered)

// importPages visits each named page, and stores what the visits gathered as one action.
func (m *Importer) importPages(ctx context.Context, pl *plan, names []string, progress job.Progress, visit pageVisitor) (Import, error) {
	gather := func() (labels.Action, error) {
		if err := m.addStructure(pl); err != nil {
			return pl.action, err
		}
		err := m.visitPages(ctx, names, progress, visit)
		return pl.action, err
	}
	var err error
	if m.Trial {
		_, err = gather()
	} else {
		err = m.Editor.EditMany(gather)
	}
	if err != nil {
		return Import{}, err
	}
	return pl.Import, nil
}

func (m *Importer) visitPages(ctx context.Context, names []string, progress job.Progress, visit pageVisitor) error {
	visited := map[string]bool{}
	take := func(name string, parsed *input.ParsedPage) error {
		entered, err := m.Store.Page(name)
		if err == nil && !visited[name] {
			visited[name] = true
			visit(name, parsed, entered)
			job.Report(progress, "Importing", len(visited), len(names))
		}
		return err
	}
	for parsed := range m.Files.ReadNamed(ctx, m.Files.Workers(), names) {
		if err := take(parsed.Name, &parsed); err != nil {
			return err
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for _, name := range names {
		if err := take(name, nil); err != nil {
			return err
		}
	}
	return nil
}

// readColumn holds the OCR's text a second time in the rows that Catchword writes, so that each shows whether it was edited.
const readColumn = "ocr"

// readRows visits the rows of a CSV file that has a page, a box and one more column. It counts in empty
// those whose column is not filled in. The first row that is malformed ends it with an error.
func (m *Importer) readRows(
	ctx context.Context, path, column string, empty *int, visit func(where, name string, r image.Rectangle, row files.Row) error,
) error {
	table, err := files.ReadTable(path, "page", "x0", "y0", "x1", "y1", column)
	if err != nil {
		return err
	}
	pages, found := input.NewResolver(ctx, m.Files.Folder), map[string]string{}
	for _, row := range table {
		if strings.TrimSpace(row.Get("x0")+row.Get("y0")+row.Get("x1")+row.Get("y1")+row.Get(column)) == "" && row.Get("error") != "" {
			continue // a failed page's row from boxes or lines
		}
		if strings.TrimSpace(row.Get(column)) == "" {
			*empty++
			continue
		}
		where := fmt.Sprintf("%s: row %d", path, row.Line)
		given := row.Get("page")
		if _, ok := found[given]; !ok {
			found[given], _ = pages.Find(given)
		}
		r, err := rectOf(row)
		if strings.TrimSpace(given) == "" {
			err = fmt.Errorf("the page is empty")
		}
		if err == nil {
			err = visit(where, found[given], r, row)
		}
		if err != nil {
			return fmt.Errorf("%s: %w; nothing was imported", where, err)
		}
	}
	return ctx.Err()
}

func rectOf(row files.Row) (image.Rectangle, error) {
	var n [4]int
	for i, column := range [...]string{"x0", "y0", "x1", "y1"} {
		cell := strings.TrimSpace(row.Get(column))
		// 1,234 and 1.234 are a fraction in one country and a thousand in the next.
		if mark := strings.IndexAny(cell, ".,"); mark > 0 && mark <= 3 && len(cell)-mark == 4 && cell[0] != '0' {
			return image.Rectangle{}, fmt.Errorf("%s is %q, which could be a fraction or thousands; write whole pixels", column, cell)
		}
		f, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		if err != nil || !(math.Abs(f) < math.MaxInt32) {
			return image.Rectangle{}, fmt.Errorf("%s is %q, which is not a position in pixels", column, cell)
		}
		n[i] = int(math.Floor(f + 0.5))
	}
	return image.Rect(n[0], n[1], n[2], n[3]), nil
}

func describe(r image.Rectangle) string {
	return fmt.Sprintf("%d,%d,%d,%d", r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
}
