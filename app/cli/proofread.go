package cli

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
)

var suggestKeys = strings.Fields("page id x0 y0 x1 y1 text suggestion group p_wrong ocr error")

func (c *call) suggest() *cobra.Command {
	var out output
	n := 20
	cmd := &cobra.Command{
		Use:   "suggest FOLDER",
		Short: "List the places of the commonest suspected misreadings",
		Long: `Suggest prints a row for each place, with the text that it proposes. Places that
share a slip, such as f read for long s, form a group, and the groups that mend
most come first. It changes nothing: copy the suggestions that are right into
the text column, and give the file to corrections import.`,
		Example: "  catchword suggest book -n 20 --format csv -o suggested.csv",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			groups, failed, err := col.Misreadings(ctx, n, c.progress())
			if err != nil {
				return err
			}
			c.fail(failed...)
			return c.writeRows(&out, col.CheckOutput, suggestKeys, func(w *rows.Writer) error {
				// A writer keeps its first error for the end.
				for i, g := range groups {
					for _, at := range g.Places {
						_ = w.Write(append(place(at.Page, at.ID, at.Rect, at.Text), at.Suggestion, i+1, at.PWrong, at.Text)...)
					}
				}
				for _, f := range failed {
					_ = w.Fail(f.Page, f.Err)
				}
				return nil
			})
		}),
	}
	cmd.Flags().VarP(countFlag(&n, 0), "number", "n", "how many groups")
	out.flags(cmd)
	c.collectionFlags(cmd)
	c.bookFlag(cmd)
	return cmd
}

func (c *call) corrections() *cobra.Command {
	in := &cobra.Command{
		Use:   "import FOLDER FILE",
		Short: "Import corrections of words from a CSV file or another store",
		Long: `The CSV file has the columns page, x0, y0, x1, y1 and text; others are ignored.
A box around several words joins them, a space in the text splits one, and the
text [deleted] deletes it. An import is one step, which the window can undo.
Rows whose text is still that of their ocr column were not edited, and are passed
over. Rows that find no page or word are kept, and listed on standard error.`,
		Example: `  catchword assess book/0001.hocr --level word --format csv -o words.csv
  catchword corrections import book words.csv`,
		Args: cobra.ExactArgs(2),
		RunE: c.onCollection(true, func(ctx context.Context, col *app.Collection, args []string) error {
			im, err := col.ImportCorrections(ctx, args[0], c.progress())
			if err != nil || !c.listImport(im) {
				return err
			}
			c.tell("Imported %s.", plural(im.Corrections, "correction"))
			return nil
		}),
	}
	var out output
	export := &cobra.Command{
		Use:     "export FOLDER",
		Short:   "Write the corrections as CSV",
		Example: "  catchword corrections export book -o corrections.csv",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(_ context.Context, col *app.Collection, _ []string) error {
			return c.write(&out, col.CheckOutput, func(w io.Writer) error { return col.WriteCorrections(w, out.format) })
		}),
	}
	out.flags(export, "csv", "table", "json")
	c.importFlags(in)
	c.collectionFlags(in)
	c.collectionFlags(export)
	c.bookFlag(export)
	return group("corrections", "Import or export corrections of words", in, export)
}
