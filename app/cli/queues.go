package cli

import (
	"context"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
)

// A pick is a box or line of a page, with what its row has beyond the level's.
type pick struct {
	page  string
	index int
	more  []any
}

// writePicks writes a row for each pick in its order, reading each page once,
// and then one for each page that failed.
func (c *call) writePicks(ctx context.Context, col *app.Collection, out *output, keys []string, picks []pick, at level) error {
	on := map[string][]int{}
	var names []string
	for i, p := range picks {
		if on[p.page] == nil {
			names = append(names, p.page)
		}
		on[p.page] = append(on[p.page], i)
	}
	made := make([][]any, len(picks))
	for p := range col.Named(ctx, names) {
		if p.Err != nil {
			continue
		}
		var check *app.Check
		if at.checked {
			var err error
			check, err = col.Check(ctx, p)
			if err != nil {
				return err
			}
		}
		for _, i := range on[p.Name] {
			made[i] = append(at.row(checkedPage{p, check}, picks[i].index), picks[i].more...)
		}
	}
	return c.writeRows(out, col.CheckOutput, keys, func(w *rows.Writer) error {
		// A writer keeps its first error for the end.
		for _, row := range made {
			if row != nil {
				_ = w.Write(row...)
			}
		}
		for _, f := range col.Failures() {
			_ = w.Fail(f.Page, f.Err)
		}
		return ctx.Err()
	})
}

func (c *call) boxes() *cobra.Command {
	var out output
	n := 50
	cmd := &cobra.Command{
		Use:   "boxes FOLDER",
		Short: "List the boxes most worth labelling, best first",
		Long: `Boxes lists the unlabelled boxes of the whole collection whose labels would
correct and teach the model most. Its CSV, with the label column put right, is
what labels import reads.`,
		Example: "  catchword boxes book -n 20 --format csv -o to-label.csv",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			if err := c.survey(ctx, col); err != nil {
				return err
			}
			queue, err := col.BoxQueue(ctx, n)
			if err != nil {
				return err
			}
			picks := make([]pick, len(queue))
			for i, b := range queue {
				picks[i] = pick{page: b.Page, index: b.Box}
			}
			return c.writePicks(ctx, col, &out, wordLevel.keys, picks, level{row: boxRow, checked: true})
		}),
	}
	cmd.Flags().VarP(countFlag(&n, 0), "number", "n", "how many boxes")
	out.flags(cmd)
	c.collectionFlags(cmd)
	c.bookFlag(cmd)
	c.methodFlag(cmd)
	return cmd
}

func (c *call) lines() *cobra.Command {
	var out output
	var strategy app.Strategy
	var seed int64
	n := 85
	cmd := &cobra.Command{
		Use:   "lines FOLDER",
		Short: "List the lines most worth transcribing, best first",
		Long: `Lines chooses lines whose transcription will improve the OCR most, leaving out
noise and what is already transcribed. Its CSV, with the text column put right,
is what truth import reads.`,
		Example: `  catchword lines book -n 42
  catchword lines book --strategy random --seed 7 --format csv -o to-transcribe.csv`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			if err := c.survey(ctx, col); err != nil {
				return err
			}
			queue, err := col.LineQueue(strategy, n, uint64(seed))
			if err != nil {
				return err
			}
			picks := make([]pick, len(queue))
			for i, l := range queue {
				picks[i] = pick{l.Page, l.Line, []any{l.Reason}}
			}
			return c.writePicks(ctx, col, &out, lineLevel.keysWith("reason"), picks, lineLevel)
		}),
	}
	cmd.Flags().VarP(countFlag(&n, 0), "number", "n", "how many lines")
	choice(cmd, &strategy, "strategy", "how to choose", app.ParseStrategy, "mixed", "low", "high", "random", "consecutive")
	cmd.Flags().Int64Var(&seed, "seed", 1, "the same `NUMBER` gives the same lines")
	out.flags(cmd)
	c.collectionFlags(cmd)
	c.bookFlag(cmd)
	return cmd
}
