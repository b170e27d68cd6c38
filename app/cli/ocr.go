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
		return append([]string{app.BuiltinModel}, models...), cobra.ShellCompDirectiveDefault
	})
}

func (c *call) ocr() *cobra.Command {
	var o app.OCROptions
	var shard sharding
	var minGain float64
	var only *pagelist.List
	cmd := &cobra.Command{
		Use:   "ocr FOLDER [--lang MODEL]",
		Short: "Read the page images into a new run",
		Long: `Ocr writes an hOCR file for each page image. It never overwrites a file, so after
an interruption the same command takes up where it stopped. MODEL is builtin,
which needs nothing installed, or a .reader file tuned from it. With Tesseract it
may also be an installed model's name, a .traineddata file or historical. best
tries those that suit the book's script and language on a few lines.
A scan that is turned is read upright.`,
		Example: `  catchword ocr book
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
	modelFlag(cmd, &o.Model, "lang", "the `MODEL`: a name, a file or best (default builtin)")
	cmd.Flags().StringVarP(&o.Dir, "output", "o", "", "write into `DIR` (default: ocr-MODEL in the collection)")
	cmd.Flags().Var(parsedFlag(&minGain, "SHARE", "", parseShare), "min-gain", "read only pages expected to gain this much")
	pagesFlag(cmd, &only)
	cmd.MarkFlagsMutuallyExclusive("pages", "min-gain")
	c.collectionFlags(cmd)
	c.shardFlags(cmd, &shard)
	return cmd
}

func (c *call) tellReading(r app.Reading) {
	for _, t := range r.Trials {
		if t.Pages > 0 {
			c.tell("%-16s estimated %.1f%% right on lines of %s", t.Model, 100*t.Accuracy, plural(t.Pages, "page"))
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
		Use:   "tune FOLDER [--from MODEL] -o FILE.reader|FILE.traineddata",
		Short: "Fine-tune an OCR model on the transcriptions",
		Long: `Tune trains a copy of a model on the transcribed lines, checks it on lines that it
held out, and writes it if it is better. The built-in reader takes seconds, and
gives a .reader file. A model of Tesseract's takes minutes, gives a .traineddata
file, and after an interruption takes up where it stopped. With --auto it needs
no transcription, and learns the little that it can from its own reading.`,
		Example: `  catchword tune book --from builtin -o book/book.reader
  catchword improve book`,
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
	modelFlag(cmd, &o.From, "from", "the `MODEL` to start from: a name, a file or best (default: the best for that kind of file)")
	cmd.Flags().BoolVar(&o.Auto, "auto", false, "learn from pseudo ground truth, with no transcription")
	cmd.Flags().Var(countFlag(&o.Steps, 1), "steps", "train for this many steps (default: chosen by the number of lines)")
	requiredOutput(cmd, &o.Output, "the .reader or .traineddata file to write")
	c.bookFlag(cmd)
	c.collectionFlags(cmd)
	return cmd
}

func (c *call) tellTuning(t app.Tuned) {
	if t.WordsOnly {
		c.tell("Learned %s of the book that %s is sure of, and wrote %s.", plural(t.Trained, "word"), t.From, t.File)
		return
	}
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
		c.tell("Trained on %s, of which %d were first held out to judge by.", plural(t.Trained, "line"), t.HeldOut)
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
