package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
)

func (c *call) evaluate() *cobra.Command {
	var out output
	var groups string
	cmd := &cobra.Command{
		Use:   "evaluate FOLDER",
		Short: "Measure each method against the labels and transcriptions in the store",
		Long: `Evaluate sets the methods side by side: the rules, the paper's model and the full
model against the box labels, and the estimates for lines, blocks and pages
against the transcriptions. What is trained is cross-validated, in three folds
that keep folders apart, or the books that --groups names.`,
		Example: `  catchword boxes book -n 100 --format csv -o labels.csv
  catchword labels import book labels.csv
  catchword evaluate book`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			check := func(path string) error {
				if err := app.CheckOutput(path, groups); err != nil {
					return err
				}
				return col.CheckOutput(path)
			}
			if err := check(out.path); err != nil {
				return err
			}
			e, err := col.Evaluate(ctx, groups, c.progress())
			if err != nil {
				return err
			}
			c.fail(e.Failed...)
			if out.format == rows.Table {
				return c.write(&out, check, func(w io.Writer) error { return writeSideBySide(w, e.Tasks) })
			}
			return c.writeRows(&out, check, strings.Fields("task method measure value"), func(w *rows.Writer) (err error) {
				for _, task := range e.Tasks {
					for _, f := range task.Figures {
						err = w.Write(task.Name, f.Method, f.Measure, f.Value)
					}
				}
				return err
			})
		}),
	}
	cmd.Flags().StringVar(&groups, "groups", "", "a CSV `FILE` with the columns page and book; a book is never split between folds")
	cmd.Flags().Var(parsedFlag(&c.options.Threshold, "SHARE", "0.95", parseShare), "threshold",
		"the accuracy from which a block is sufficient")
	out.flags(cmd)
	c.collectionFlags(cmd)
	return cmd
}

// writeSideBySide prints a table for each task, with a column for each method.
func writeSideBySide(out io.Writer, tasks []app.Task) error {
	var text strings.Builder
	for i, task := range tasks {
		var methods, measures []string
		cells := map[[2]string]string{}
		for _, f := range task.Figures {
			if !slices.Contains(methods, f.Method) {
				methods = append(methods, f.Method)
			}
			if !slices.Contains(measures, f.Measure) {
				measures = append(measures, f.Measure)
			}
			cells[[2]string{f.Method, f.Measure}] = figure(f)
		}
		if i > 0 {
			text.WriteString("\n")
		}
		text.WriteString(task.About + "\n\t" + strings.Join(methods, "\t") + "\n")
		for _, measure := range measures {
			text.WriteString("  " + measure)
			for _, method := range methods {
				text.WriteString("\t" + cells[[2]string{method, measure}])
			}
			text.WriteString("\n")
		}
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(w, text.String()); err != nil {
		return err
	}
	return w.Flush()
}

func figure(f app.Figure) string {
	switch {
	case math.IsNaN(f.Value):
		return "-"
	case f.Count:
		return fmt.Sprintf("%.0f", f.Value)
	default:
		return fmt.Sprintf("%.3f", f.Value)
	}
}
