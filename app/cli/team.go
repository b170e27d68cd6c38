package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/cli/internal/pagelist"
)

// asFlag names the curator of a command that writes to the store.
func (c *call) asFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&c.options.As, "as", "", "record the work under this `NAME` (default: the name given in the window, or your login)")
}

// importFlags are those of every command that takes work in.
func (c *call) importFlags(cmd *cobra.Command) {
	c.asFlag(cmd)
	cmd.Flags().BoolVar(&c.dryRun, "dry-run", false, "only say what would be added and replaced")
}

func (c *call) sync() *cobra.Command {
	var keep string
	cmd := &cobra.Command{
		Use:   "sync FOLDER OTHER.db...",
		Short: "Take in other curators' work",
		Long: `Sync takes in all that was entered, changed or deleted in other copies of the
store, as one step that the window can undo. It never writes to them, and never
takes back newer work. Where both changed a thing yours stays, and the conflict
is listed until it is settled, in the window or with --keep. OTHER may also be a
folder that holds a store.`,
		Example: `  catchword assign book anna --pages 0001 -o for-anna
  catchword sync book for-anna`,
		Args: cobra.MinimumNArgs(2),
		RunE: c.onCollection(true, func(ctx context.Context, col *app.Collection, others []string) error {
			im, err := col.Sync(ctx, others...)
			if err != nil {
				return err
			}
			c.note(im.Replaced...)
			c.complain(im.Unplaced...)
			c.tell("%s", im.Summary(c.dryRun))
			if c.dryRun {
				c.complain(im.Disagreements...)
				return nil
			}
			if err := c.settle(col, keep); err != nil {
				return err
			}
			return c.listLost(ctx, col)
		}),
	}
	choice(cmd, &keep, "keep", "settle all conflicts", asIs, "", "mine", "theirs")
	c.importFlags(cmd)
	c.collectionFlags(cmd)
	return cmd
}

// settle lists the conflicts, or settles them all.
func (c *call) settle(col *app.Collection, keep string) error {
	conflicts, err := col.Conflicts()
	if err != nil || len(conflicts) == 0 {
		return err
	}
	if keep != "" {
		c.tell("Settled %s, keeping %s.", plural(len(conflicts), "conflict"), strings.Replace(keep, "mine", "yours", 1))
		return col.SettleConflicts(conflicts, keep == "theirs")
	}
	for _, conflict := range conflicts {
		c.complain(app.DescribeConflict(conflict).String())
	}
	c.tell("Left to settle: %s.", plural(len(conflicts), "conflict"))
	return nil
}

// listLost names what was entered on another reading, and has no place in the present one.
func (c *call) listLost(ctx context.Context, col *app.Collection) error {
	lost, err := col.Lost(ctx)
	c.tellLost(lost)
	return err
}

func (c *call) tellLost(lost []app.Entry) {
	for _, e := range lost {
		c.complain("page " + e.Page + ": no place in this reading for " + e.String())
	}
	if len(lost) > 0 {
		c.note("what found no place is kept, and the window shows it on the scan")
	}
}

func (c *call) assign() *cobra.Command {
	var only *pagelist.List
	var dir string
	cmd := &cobra.Command{
		Use:   "assign FOLDER NAME",
		Short: "Assign pages to a curator, and hand them out",
		Long: `Assign gives pages to a name, or with the name "" to nobody. With -o it writes
all of that curator's pages into a new folder, with their scans, their readings
and a store. What is entered there bears the name, and sync brings it back.`,
		Example: "  catchword assign book anna --pages 0001,0004 -o for-anna",
		Args:    cobra.ExactArgs(2),
		RunE: c.onCollection(true, func(ctx context.Context, col *app.Collection, args []string) error {
			names, missing := col.FindPages(ctx, only.Names())
			c.fail(missing...)
			if err := col.Assign(names, args[0]); err != nil {
				return err
			}
			if only != nil {
				c.tell("Assigned %s.", plural(len(names), "page"))
			}
			if dir == "" {
				return nil
			}
			e, err := col.HandOut(ctx, args[0], dir, c.progress())
			c.fail(e.Failed...)
			if err == nil {
				c.tell("Wrote %s for %s to %s.", plural(e.Pages, "page"), args[0], dir)
			}
			return err
		}),
	}
	pagesFlag(cmd, &only)
	cmd.Flags().StringVarP(&dir, "output", "o", "", "hand the curator's pages out in the new folder `DIR`")
	cmd.MarkFlagsOneRequired("pages", "output")
	c.asFlag(cmd)
	c.collectionFlags(cmd)
	return cmd
}
