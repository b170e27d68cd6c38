package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
)

func (c *call) train() *cobra.Command {
	var method, path string
	var out output
	cmd := &cobra.Command{
		Use:   "train FOLDER",
		Short: "Fit the models to the collection's labels and transcriptions",
		Long: `Train starts from the shipped models, fits them to what is in the store, and
makes the result the collection's current model. Each part changes only if data
held out of its training shows it to be better, and train says which did. Earlier models stay in the
store, and the window can go back to them.`,
		Example: `  catchword boxes book -n 20 --format csv -o labels.csv
  catchword labels import book labels.csv
  catchword train book -o book.model
  catchword assess book --model book.model`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(true, func(ctx context.Context, col *app.Collection, _ []string) error {
			if err := col.CheckOutput(path); err != nil {
				return err
			}
			t, err := col.Train(ctx, method, c.progress())
			if err != nil {
				return err
			}
			c.fail(t.Failed...)
			if path != "" {
				if err := col.ExportModel(path); err != nil {
					return err
				}
			}
			if out.format == rows.Table {
				c.tellTraining(t)
				return nil
			}
			c.note(t.Reasons...)
			return c.writeRows(&out, nil, trainingKeys, func(w *rows.Writer) error { return w.Write(trainingRow(t)...) })
		}),
	}
	choice(cmd, &method, "method", "how to tell text from noise", asIs, app.Full, app.Paper)
	choice(cmd, &out.format, "format", "how to write the figures", rows.ParseFormat, "table", "csv", "json")
	cmd.Flags().StringVarP(&path, "output", "o", "", "also write the model to `FILE`, for --model")
	c.collectionFlags(cmd)
	return cmd
}

func (c *call) tellTraining(t app.Training) {
	c.tell("Model %d (%s) learned from %s and %s.", t.ID, t.Method, plural(t.Labels, "label"), plural(t.Lines, "transcribed line"))
	for _, reason := range t.Reasons {
		c.tell("%s", reason)
	}
	if t.TooFew {
		return
	}
	c.tell("Finding noise, on %s held out:", plural(t.After.Total(), "label"))
	c.tell("          precision  recall  F1")
	c.tell("  before  %-9.3f  %-6.3f  %.3f", t.Before.Precision(), t.Before.Recall(), t.Before.F1())
	c.tell("  after   %-9.3f  %-6.3f  %.3f", t.After.Precision(), t.After.Recall(), t.After.F1())
}

var trainingKeys = strings.Fields("model method labels lines precision_before recall_before f1_before precision recall f1")

func trainingRow(t app.Training) []any {
	row := []any{t.ID, t.Method, t.Labels, t.Lines}
	if t.TooFew {
		return row
	}
	return append(row, t.Before.Precision(), t.Before.Recall(), t.Before.F1(), t.After.Precision(), t.After.Recall(), t.After.F1())
}
