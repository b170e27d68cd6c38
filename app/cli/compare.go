package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/rows"
	"catchword/engine/files"
	"catchword/engine/score"
)

// How many confusions a page's row and the summary give.
const rowConfusions, summaryConfusions = 5, 10

var compareKeys = strings.Fields("page chars errors cer wer jaro_winkler confusions error")

func (c *call) compare() *cobra.Command {
	var out output
	var folding string
	cmd := &cobra.Command{
		Use:   "compare TRUTH OCR",
		Short: "Measure OCR against a transcription",
		Long: `Compare gives character and word error rates, Jaro-Winkler similarity and the
commonest confusions, for two files or two folders in any format. Characters are
grapheme clusters. --fold says which count as equal: dinglehopper spells out
ligatures and unifies hyphens, as the program of that name does; strict folds
nothing; lenient also takes long s for s, and the like.`,
		Example: `  catchword clean book --to text -o cleaned-text
  catchword compare cleaned-text book --fold lenient`,
		Args: cobra.ExactArgs(2),
		RunE: c.run(func(ctx context.Context, args []string) error {
			pages, unpaired, err := app.Compare(ctx, args[0], args[1], folding, c.options.Jobs, c.progress())
			if err != nil {
				return err
			}
			for _, path := range unpaired {
				c.note(path + " has no transcription")
			}
			return c.write(&out, func(path string) error { return app.CheckOutput(path, append(args, folding)...) }, func(to io.Writer) error {
				w := rows.NewWriter(to, out.format, compareKeys)
				var results []score.Result
				// A writer keeps its first error for the end.
				for p := range pages {
					c.note(p.Notes...)
					if p.Err != nil {
						c.fail(app.Failure{Page: p.Page, Err: p.Err})
						_ = w.Fail(p.Page, p.Err)
						continue
					}
					_ = w.Write(p.Page, p.Chars, p.Errors, p.CER(), p.WER(), p.JaroWinkler, confusions(p.Result, rowConfusions))
					if out.format == rows.Table {
						results = append(results, p.Result)
					}
				}
				if err := w.Flush(); err != nil || ctx.Err() != nil || len(results) < 2 {
					return cmp.Or(err, ctx.Err())
				}
				all := score.Sum(results...)
				_, err := fmt.Fprintf(to, "\n%s: character error %.2f%%, word error %.2f%%, Jaro-Winkler %.3f\nCommonest confusions: %s\n",
					plural(len(results), "page"), 100*all.CER(), 100*all.WER(), all.JaroWinkler,
					files.Printable(strings.Join(confusions(all, summaryConfusions), ", ")))
				return err
			})
		}),
	}
	cmd.Flags().StringVar(&folding, "fold", "dinglehopper",
		"which characters count as equal: dinglehopper, strict, lenient, corpus, or a `FILE` of rules")
	out.flags(cmd)
	return cmd
}

func confusions(r score.Result, n int) []string {
	var list []string
	for _, c := range r.Confusions[:min(n, len(r.Confusions))] {
		list = append(list, fmt.Sprintf("%q→%q %d", c.Truth, c.OCR, c.Count))
	}
	return list
}
