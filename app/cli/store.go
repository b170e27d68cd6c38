package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"catchword/app"
)

func (c *call) labels() *cobra.Command {
	in := &cobra.Command{
		Use:   "import FOLDER FILE",
		Short: "Import box labels from a CSV file or another store",
		Long: `The CSV file has the columns page, x0, y0, x1, y1 and label (text or noise);
others are ignored. An import is one step, which the window can undo. A row
replaces an earlier label of its box. A malformed file imports nothing. Rows
without a label are passed over. Rows that find no page or box are kept, and
listed on standard error, as are the labels that the import changed.`,
		Example: `  catchword boxes book -n 20 --format csv -o labels.csv
  catchword labels import book labels.csv`,
		Args: cobra.ExactArgs(2),
		RunE: c.onCollection(true, func(ctx context.Context, col *app.Collection, args []string) error {
			im, err := col.ImportLabels(ctx, args[0], c.progress())
			if err == nil && c.listImport(im) {
				c.tell("Imported %s.", plural(im.Labels, "label"))
			}
			return err
		}),
	}
	var out output
	export := &cobra.Command{
		Use:     "export FOLDER",
		Short:   "Write the box labels as CSV",
		Example: "  catchword labels export book -o labels.csv",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(_ context.Context, col *app.Collection, _ []string) error {
			return c.write(&out, col.CheckOutput, func(w io.Writer) error { return col.WriteLabels(w, out.format) })
		}),
	}
	out.flags(export, "csv", "table", "json")
	c.importFlags(in)
	c.collectionFlags(in)
	c.collectionFlags(export)
	c.bookFlag(export)
	return group("labels", "Import or export box labels", in, export)
}

// listImport tells what was doubtful about an import, and reports whether it was really made.
func (c *call) listImport(im app.Import) bool {
	c.complain(im.Unplaced...)
	if len(im.Unplaced) > 0 {
		c.note("what found no place is kept all the same")
	}
	if im.Empty > 0 {
		c.complain("passed over " + plural(im.Empty, "empty row"))
	}
	c.complain(im.Notes...)
	c.complain(im.Disagreements...)
	c.fail(im.Failed...)
	if im.Unchanged > 0 {
		c.tell("Passed over %s with the OCR's own text.", plural(im.Unchanged, "row"))
	}
	if c.dryRun {
		c.tell("%s", im.Summary(true))
	} else if im.Conflicts > 0 {
		c.tell("Left to settle, in the window or with sync --keep: %s.", plural(im.Conflicts, "conflict"))
	}
	return !c.dryRun
}

func (c *call) truth() *cobra.Command {
	var labelBoxes bool
	in := &cobra.Command{
		Use:   "import FOLDER PATH",
		Short: "Import transcriptions",
		Long: `PATH is a PAGE, ALTO or text file, a folder of them named as the pages are, a
CSV file with the columns page, x0, y0, x1, y1 and text, or another store. PAGE,
ALTO and CSV are placed by their boxes, and a page's plain text by aligning it
with the OCR. What could not be placed is kept, and listed on standard error.`,
		Example: `  catchword lines book -n 12 --format csv -o lines.csv
  catchword truth import book lines.csv --label-boxes`,
		Args: cobra.ExactArgs(2),
		RunE: c.onCollection(true, func(ctx context.Context, col *app.Collection, args []string) error {
			im, err := col.ImportTruth(ctx, args[0], labelBoxes, c.progress())
			if err != nil || !c.listImport(im) {
				return err
			}
			c.tell("Imported %s.", plural(im.Lines, "transcribed line"))
			if im.Texts > 0 {
				c.tell("Kept the whole text of %s.", plural(im.Texts, "page"))
			}
			if labelBoxes {
				c.tell("Derived %s.", plural(im.Derived, "box label"))
			}
			return nil
		}),
	}
	in.Flags().BoolVar(&labelBoxes, "label-boxes", false, "also label boxes by the lines they lie on, but never over a curator's label")
	var dir, target string
	export := &cobra.Command{
		Use:     "export FOLDER -o DIR",
		Short:   "Write the transcriptions as line images with .gt.txt files, or as pages",
		Example: "  catchword truth export book --for kraken -o ground-truth",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			e, err := col.ExportTruth(ctx, dir, target, c.progress())
			c.fail(e.Failed...)
			if err == nil {
				c.tell("Wrote %s of %s to %s.", plural(e.Lines, "line"), plural(e.Pages, "page"), dir)
			}
			return err
		}),
	}
	requiredOutput(export, &dir, "the folder to write into")
	choice(export, &target, "for", "who is to read it", asIs, app.TruthTargets()...)
	c.importFlags(in)
	c.collectionFlags(in)
	c.collectionFlags(export)
	c.bookFlag(export)
	return group("truth", "Import or export transcriptions", in, export)
}

func (c *call) recover() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "recover FOLDER",
		Short: "Set a damaged store aside, and put its newest backup in its place",
		Long: `Recover does nothing to a store that is sound. A damaged one is kept under
another name, and never overwritten.`,
		Example: "  catchword recover book",
		Args:    cobra.ExactArgs(1),
		RunE: c.run(func(ctx context.Context, args []string) error {
			col, err := app.Open(ctx, args[0], c.options)
			if err == nil {
				c.tell("%s has no damaged store.", args[0])
				return col.Close()
			}
			var store *app.StoreError
			if !errors.Is(err, app.ErrDamaged) || !errors.As(err, &store) {
				return err
			}
			made, backedUp := store.Backup()
			aside, err := store.Recover()
			if err != nil {
				return err
			}
			c.tell("The damaged store is now %s.", aside)
			if backedUp {
				c.tell("The backup of %s has taken its place.", made.Format(dateLayout))
			} else {
				c.tell("It had no sound backup, so the next edit starts an empty store.")
			}
			return nil
		}),
	}
	c.collectionFlags(cmd)
	return cmd
}

const dateLayout = "2 January 2006, 15:04"
