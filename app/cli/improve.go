package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/cli/internal/pagelist"
	"catchword/app/rows"
)

var improveKeys = strings.Fields("page before after recipe model kept error")

// pagesFlag adds --pages, whose value is read before any work is done.
func pagesFlag(cmd *cobra.Command, to **pagelist.List) {
	cmd.Flags().Var(parsedFlag(to, "LIST", "", pagelist.Parse), "pages", "only these pages: names with commas, or a file of names or of rows")
}

func (c *call) improve() *cobra.Command {
	var o app.ImproveOptions
	var only *pagelist.List
	var out output
	var shard sharding
	cmd := &cobra.Command{
		Use:   "improve FOLDER",
		Short: "Repair the scans, read them again, and keep the better reading",
		Long: `Improve repairs each scan, finds its lines, and reads them with the model that
suits the book. It writes a complete run, an hOCR file for each page. A page that
nothing improves keeps its reading there. Scans and other runs are never written.
After an interruption the same command takes up where it stopped, and after
tuning, or with a new scan, it reads the pages again. Pages that are done,
proofread or transcribed are left alone, and corrected words always stay.
Before and after are estimated accuracies.`,
		Example: `  catchword improve book --pages 0001,0004
  catchword clean book --run improved --to text -o text`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			o.Only = only.Names()
			dir := cmp.Or(o.Dir, filepath.Join(col.Root(), app.ImprovedRun))
			return c.inFolder(shard, col, dir, fmt.Sprint("improve ", o.Model, o.Only), func() error {
				return c.writeImprovements(ctx, col, o, &out, dir)
			})
		}),
	}
	cmd.Flags().StringVarP(&o.Dir, "output", "o", "", "write into `DIR` (default: improved in the collection)")
	modelFlag(cmd, &o.Model, "lang", "the `MODEL`: builtin, a name of Tesseract's or a file (default: the best for each book)")
	pagesFlag(cmd, &only)
	cmd.Flags().BoolVar(&o.Finished, "finished", false, "also read pages that are done, proofread or transcribed")
	choice(cmd, &out.format, "format", "how to write rows", rows.ParseFormat, "table", "csv", "json")
	c.collectionFlags(cmd)
	c.shardFlags(cmd, &shard)
	return cmd
}

func (c *call) writeImprovements(ctx context.Context, col *app.Collection, o app.ImproveOptions, out *output, dir string) error {
	var pages, kept, finished, compared int
	var before, after float64
	err := c.writeRows(out, nil, improveKeys, func(w *rows.Writer) error {
		// A writer keeps its first error for the end.
		return col.Improve(ctx, o, func(i app.Improvement) {
			defer func() { _ = w.Flush() }()
			if i.Err != nil {
				c.fail(app.Failure{Page: i.Page, Err: i.Err})
				_ = w.Fail(i.Page, i.Err)
				return
			}
			_ = w.Write(i.Page, i.Before, i.After, orNull(i.Recipe), orNull(i.Model), i.Kept)
			pages++
			if i.Lost > 0 {
				c.complain(fmt.Sprintf("page %s: the new reading has no place for %d of your entries; clean and the window list them", i.Page, i.Lost))
			}
			if i.Finish != app.Unfinished {
				finished++
			} else if i.Kept {
				kept++
			}
			if !math.IsNaN(i.Before + i.After) {
				compared, before, after = compared+1, before+i.Before, after+i.After
			}
		}, c.progress())
	})
	if err != nil || pages == 0 {
		return err
	}
	c.note(fmt.Sprintf("wrote %s to %s", plural(pages, "page"), dir))
	if kept > 0 {
		c.note("no better reading was found for " + plural(kept, "page"))
	}
	if finished > 0 {
		c.note("left alone as done, proofread or transcribed: " + plural(finished, "page") + "; --finished reads those too")
	}
	if compared > 0 {
		c.note(fmt.Sprintf("estimated accuracy: %.1f%% before, %.1f%% after", 100*before/float64(compared), 100*after/float64(compared)))
	}
	if o.Dir == "" {
		c.note("other commands read this run with --run " + app.ImprovedRun)
	}
	return nil
}
