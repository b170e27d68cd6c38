package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/cli/internal/pagelist"
)

func modelFlag(cmd *cobra.Command, to *string, name, usage string) {
	cmd.Flags().StringVar(to, name, "", usage)
	_ = cmd.RegisterFlagCompletionFunc(name, func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		models, _ := app.OCRModels()
		return models, cobra.ShellCompDirectiveDefault
	})
}

func (c *call) ocr() *cobra.Command {
	var o app.OCROptions
	var shard sharding
	var minGain float64
	var only *pagelist.List
	cmd := &cobra.Command{
		Use:   "ocr FOLDER --lang MODEL",
		Short: "Read the page images with Tesseract, into a new run",
		Long: `Ocr writes an hOCR file for each page image. It never overwrites a file, so after
an interruption the same command takes up where it stopped. MODEL is an installed
model's name, a .traineddata file, historical, which is built in, or best, which
tries them all on a few pages and takes the one whose reading is estimated best.
A scan that is turned is read upright.`,
		Example: `  catchword ocr book --lang eng
  catchword ocr book --lang best -o reread`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			if c.options.Shard.Of > 0 && (o.Dir == "" || minGain > 0) {
				return app.WrongCall("with --shard, name the folder that all shards write into with -o, and leave out --min-gain")
			}
			o.Only = only.Names()
			if minGain > 0 {
				if err := c.survey(ctx, col); err != nil {
					return err
				}
				plan, ok := col.PlanRerun(minGain)
				if !ok || len(plan.Pages) == 0 {
					c.tell("No page is known to gain that much. Train learns the gain from two runs and some transcriptions.")
					return nil
				}
				o.Only = plan.Pages
			}
			return c.inFolder(shard, col, o.Dir, strings.Join(append([]string{o.Model}, o.Only...), " "), func() error {
				r, err := col.ReadPages(ctx, o, c.progress())
				c.fail(r.Failed...)
				if err == nil {
					c.tellReading(r)
				}
				return err
			})
		}),
	}
	modelFlag(cmd, &o.Model, "lang", "the Tesseract `MODEL`: a name, a file, historical or best")
	cmd.Flags().StringVarP(&o.Dir, "output", "o", "", "write into `DIR` (default: ocr-MODEL in the collection)")
	cmd.Flags().Var(parsedFlag(&minGain, "SHARE", "", parseShare), "min-gain", "read only pages expected to gain this much")
	pagesFlag(cmd, &only)
	cmd.MarkFlagsMutuallyExclusive("pages", "min-gain")
	_ = cmd.MarkFlagRequired("lang")
	c.collectionFlags(cmd)
	c.shardFlags(cmd, &shard)
	return cmd
}

func (c *call) tellReading(r app.Reading) {
	for _, t := range r.Trials {
		if t.Pages < r.Trials[0].Pages {
			c.tell("%-16s dropped after the first page", t.Model)
		} else {
			c.tell("%-16s estimated %.1f%% right on %s", t.Model, 100*t.Accuracy, plural(t.Pages, "page"))
		}
	}
	c.tell("Read %s with %s into %s.", plural(r.Read, "page"), r.Model, r.Dir)
	if r.Kept > 0 {
		c.tell("Left %s as they were.", plural(r.Kept, "page"))
	}
}

func (c *call) tune() *cobra.Command {
	var o app.TuneOptions
	cmd := &cobra.Command{
		Use:   "tune FOLDER [--from MODEL] -o FILE.traineddata",
		Short: "Fine-tune a Tesseract model on the transcriptions",
		Long: `Tune trains a copy of an installed model on the transcribed lines, compares its
checkpoints and the start model, and writes the best. With --auto it needs no
transcription, and learns from the model's own corrected reading. After an
interruption the same command takes up where it stopped.`,
		Example: `  catchword tune book --from eng --auto -o book.traineddata
  catchword ocr book --lang book.traineddata`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			t, err := col.Tune(ctx, o, c.progress())
			c.fail(t.Failed...)
			if err == nil {
				c.tellTuning(t)
			}
			return err
		}),
	}
	modelFlag(cmd, &o.From, "from", "the `MODEL` to start from: a name, a file, historical or best (default best)")
	cmd.Flags().BoolVar(&o.Auto, "auto", false, "learn from pseudo ground truth, with no transcription")
	cmd.Flags().Var(countFlag(&o.Steps, 1), "steps", "train for this many steps (default: chosen by the number of lines)")
	requiredOutput(cmd, &o.Output, "the .traineddata file to write")
	c.bookFlag(cmd)
	c.collectionFlags(cmd)
	return cmd
}

func (c *call) tellTuning(t app.Tuned) {
	share := func(v float64) string {
		if math.IsNaN(v) {
			return "-"
		}
		return fmt.Sprintf("%.1f%%", 100*v)
	}
	c.tell("%-24s %6s %7s %11s %11s", "checkpoint", "step", "error", "confidence", "lexicality")
	for i, k := range t.Checkpoints {
		kept := ""
		if i == t.Best {
			kept = "  kept"
		}
		c.tell("%-24s %6d %7s %11s %11s%s", cmp.Or(k.Series, t.From), k.Step, share(k.Error), share(k.Confidence), share(k.Lexicality), kept)
	}
	if t.HeldOut > 0 {
		c.tell("Trained on %s, and judged on %d held out.", plural(t.Trained, "line"), t.HeldOut)
	} else {
		c.tell("Trained on %s, and judged by confidence and lexicality.", plural(t.Trained, "line"))
	}
	if t.Best == 0 {
		c.tell("No checkpoint beat %s, so %s is a copy of it.", t.From, t.File)
		return
	}
	if len(t.Learned) > 0 {
		c.tell("New characters: %s", strings.Join(t.Learned, " "))
	}
	c.tell("Wrote %s.", t.File)
}
