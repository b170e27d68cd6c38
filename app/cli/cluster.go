package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
)

// sharding is what a command needs to be one task of an array job.
type sharding struct{ resume bool }

func (c *call) shardFlags(cmd *cobra.Command, s *sharding) {
	cmd.Flags().Var(parsedFlag(&c.options.Shard, "I/N", "", app.ParseShard), "shard", "do only part I of N, with I from 0")
	cmd.Flags().StringVar(&c.options.Files, "files", "", "take the pages from `LIST`, made by catchword files, and walk no folder")
	cmd.Flags().BoolVar(&s.resume, "resume", false, "do nothing if this shard has already finished")
}

// mark is what the present shard leaves behind when it has finished.
func (c *call) mark(folder, job string) *rows.Mark {
	abs := func(path string) string {
		if full, err := filepath.Abs(path); err == nil && path != "" {
			return full
		}
		return path
	}
	o := c.options
	return &rows.Mark{Shard: o.Shard.Index, Of: o.Shard.Of, Job: job, Folder: abs(folder), Images: abs(o.Images), OCR: abs(o.OCR), Run: o.Run}
}

// finished returns the mark beside a path, if it is to be resumed from and is
// that of the same shard of the same job.
func (s sharding) finished(path string, want *rows.Mark) (rows.Mark, bool) {
	m, err := rows.ReadMark(path)
	return m, s.resume && err == nil && m.Shard == want.Shard && m.Of == want.Of && m.Job == want.Job && m.Format == want.Format
}

func (c *call) skipShard(done rows.Mark) {
	c.note(fmt.Sprintf("shard %d/%d has already finished", done.Shard, done.Of))
	c.failed += done.Failed
	if done.Failed > 0 {
		c.complain(plural(done.Failed, "page") + " failed when it ran")
	}
}

// inFolder does work that writes into a folder, and for a shard leaves a mark
// there, or skips the work if the mark is there already.
func (c *call) inFolder(s sharding, col *app.Collection, dir, job string, work func() error) error {
	shard := c.options.Shard
	if shard.Of == 0 {
		return work()
	}
	path := filepath.Join(dir, fmt.Sprintf(".shard-%d-of-%d", shard.Index, shard.Of))
	mark := c.mark(col.Root(), job)
	if done, ok := s.finished(path, mark); ok {
		c.skipShard(done)
		return nil
	}
	if err := work(); err != nil {
		return err
	}
	mark.Failed = c.failed
	return mark.Write(path)
}

func (c *call) files() *cobra.Command {
	var out output
	cmd := &cobra.Command{
		Use:   "files FOLDER",
		Short: "List a collection's files once, for --files",
		Long: `Files walks the folder, pairs its scans and OCR files, and lists them in page
order. Given to assess, clean or ocr as --files, the list spares every node of
a cluster that walk.`,
		Example: "  catchword files book -o book.list",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			return c.write(&out, col.CheckOutput, func(w io.Writer) error { return col.WriteList(ctx, w) })
		}),
	}
	out.pathFlag(cmd)
	c.collectionFlags(cmd)
	return cmd
}

func (c *call) merge() *cobra.Command {
	var out output
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the results of shards",
		Long: `Merge joins the files that assess --shard wrote, given in any order, into
exactly the rows of a single run. If a shard is missing or unfinished it says
which, and writes nothing. The window opens merged page rows in CSV or JSON.`,
		Example: `  catchword assess book --shard 0/2 --format csv -o part-0.csv
  catchword assess book --shard 1/2 --format csv -o part-1.csv
  catchword merge part-0.csv part-1.csv -o all.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: c.run(func(ctx context.Context, paths []string) error {
			check := func(path string) error { return app.CheckOutput(path, paths...) }
			if err := check(out.path); err != nil {
				return err
			}
			shards, err := rows.FindShards(paths)
			if err != nil {
				return err
			}
			out.mark = new(shards.Mark())
			if out.mark.Failed > 0 {
				c.note(plural(out.mark.Failed, "row") + " of failed pages: see their error")
			}
			return c.write(&out, check, func(w io.Writer) error { return shards.Merge(ctx, w, c.progress().Of("Merging")) })
		}),
	}
	out.pathFlag(cmd)
	return cmd
}
