package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
)

func (c *call) assess() *cobra.Command {
	var out output
	var levelName string
	var shard sharding
	cmd := &cobra.Command{
		Use:   "assess PATH...",
		Short: "Estimate each page's accuracy, and say what is wrong with it",
		Long: `Assess prints a row for each page, block, line or word, in page order and
within a page in reading order. A PATH is a folder or one file. A page that
cannot be read has a row with its error, and the others go on.`,
		Example: `  catchword assess book
  catchword assess book --evidence ocr --format csv -o pages.csv
  catchword assess book/0001.hocr --level word --format json`,
		Args: cobra.MinimumNArgs(1),
		RunE: c.run(func(ctx context.Context, paths []string) (err error) {
			batch, err := app.OpenBatch(ctx, paths, c.options)
			if err != nil {
				return err
			}
			defer func() { err = errors.Join(err, batch.Close()) }()
			if c.options.Shard.Of > 0 && out.toFile() {
				out.mark = c.mark(paths[0], fmt.Sprintf("%s-%d-%s", levelName, batch.Files(ctx), batch.Basis()))
				out.mark.Format = out.format
				if done, ok := shard.finished(out.path, out.mark); ok && done.Vouches(out.path) {
					c.skipShard(done)
					return nil
				}
			}
			at := levels[levelName]
			return c.writeRows(&out, batch.CheckOutput, at.keys, func(w *rows.Writer) error {
				pages, err := c.writePages(ctx, w, batch, at, !out.toFile() && isTerminal(c.Stdout))
				if out.mark != nil {
					out.mark.Failed = c.failed
				}
				c.note(batch.Notes()...)
				if pages+c.failed == 0 && err == nil && c.options.Shard.Of == 0 {
					c.note("there are no scans or OCR files in " + strings.Join(paths, ", "))
				}
				return err
			})
		}),
	}
	choice(cmd, &levelName, "level", "what a row stands for", asIs, "page", "block", "line", "word")
	cmd.Flags().Var(parsedFlag(&c.options.Threshold, "SHARE", "0.95", parseShare), "threshold",
		"the accuracy from which a block is sufficient")
	out.flags(cmd)
	c.collectionFlags(cmd)
	c.methodFlag(cmd)
	c.shardFlags(cmd, &shard)
	return cmd
}

func (c *call) writePages(ctx context.Context, w *rows.Writer, batch *app.Batch, at level, watched bool) (pages int, err error) {
	failed := func(f app.Failure) error {
		c.fail(f)
		return w.Fail(f.Page, f.Err)
	}
	for p, check := range batch.Checked(ctx, at.checked, c.progress()) {
		pages++
		if p.Err != nil {
			err = failed(app.Failure{Page: p.Name, Err: p.Err})
		}
		for _, i := range at.order(p) {
			if p.Err != nil || err != nil {
				break
			}
			if row := at.row(checkedPage{p, check}, i); row != nil {
				err = w.Write(row...)
			}
		}
		if watched && err == nil {
			err = w.Flush()
		}
		if err != nil {
			return pages, err
		}
	}
	// The rows of paths that could not be opened come last, in the last shard.
	for _, f := range batch.Failed {
		if s := c.options.Shard; s.Index == max(s.Of-1, 0) {
			err = failed(f)
		} else {
			c.complain(f.Err.Error())
		}
	}
	return pages, errors.Join(err, ctx.Err())
}
