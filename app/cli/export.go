package cli

import (
	"context"
	"image/png"
	"io"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/app/report"
	"catchword/overlay"
)

func (c *call) render() *cobra.Command {
	var out output
	var layers overlay.Layers
	var heat app.Heat
	var legend bool
	cmd := &cobra.Command{
		Use:   "render FOLDER PAGE -o FILE.png",
		Short: "Draw a page with its overlays",
		Long: `Render draws a page at the size of its scan, as the window shows it. PAGE is
its name as assess prints it. A page without an image is set on blank paper.`,
		Example: `  catchword render book 0004 -o page.png
  catchword render book 0004 --layers heatmap,missed --legend -o heat.png`,
		Args: cobra.ExactArgs(2),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, args []string) error {
			p, err := col.Page(ctx, col.Resolve(ctx, args[0]))
			if err != nil {
				return err
			}
			frame, err := col.Render(p, layers, heat, 0)
			if p.Err != nil {
				err = p.Err
			}
			if err != nil {
				c.fail(app.Failure{Page: p.Name, Err: err})
			}
			if legend {
				frame = overlay.WithLegend(frame, layers)
			}
			return c.write(&out, col.CheckOutput, func(w io.Writer) error {
				return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, frame)
			})
		}),
	}
	requiredOutput(cmd, &out.path, "the PNG file to write")
	cmd.Flags().Var(parsedFlag(&layers, "LIST", "boxes", overlay.ParseLayers), "layers", "any of boxes, heatmap, missed, columns and structure, or none")
	choice(cmd, &heat, "heat", "what the heatmap shows", app.ParseHeat, "accuracy", "confidence", "lexicality")
	cmd.Flags().BoolVar(&legend, "legend", false, "add a legend below the page")
	c.collectionFlags(cmd)
	c.methodFlag(cmd)
	return cmd
}

func (c *call) report() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "report FOLDER -o FILE.html",
		Short: "Write an overview of a collection as one HTML file",
		Long: `Report writes the collection's accuracy, its problems, its books and its worst
pages with their overlays into one file that needs nothing else to be read.`,
		Example: "  catchword report book -o report.html",
		Args:    cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			if err := col.CheckOutput(path); err != nil {
				return err
			}
			if err := c.survey(ctx, col); err != nil {
				return err
			}
			return report.Write(ctx, col, path, c.progress())
		}),
	}
	requiredOutput(cmd, &path, "the HTML file to write")
	c.collectionFlags(cmd)
	c.bookFlag(cmd)
	return cmd
}

// survey assesses the whole collection, and reports the pages that failed.
func (c *call) survey(ctx context.Context, col *app.Collection) error {
	if err := col.SurveyNow(ctx, c.progress()); err != nil {
		return err
	}
	c.fail(col.Failures()...)
	return nil
}

func (c *call) clean() *cobra.Command {
	var dir string
	var o app.CleanOptions
	var shard sharding
	cmd := &cobra.Command{
		Use:   "clean FOLDER -o DIR",
		Short: "Write the OCR without its noise, and with your corrections",
		Long: `Clean writes each page into DIR without the boxes that are noise, and with corrections
and transcribed lines in place of the OCR's. With --to same, a file keeps its format
and everything that was not removed. The collection's own files are never written.`,
		Example: `  catchword clean book -o cleaned
  catchword clean book --to alto -o cleaned-alto`,
		Args: cobra.ExactArgs(1),
		RunE: c.onCollection(false, func(ctx context.Context, col *app.Collection, _ []string) error {
			written := o.As
			if o.Modern {
				written += "-modern"
			}
			if o.WithImages {
				written += "-images"
			}
			return c.inFolder(shard, col, dir, written+"-"+col.Basis(), func() error {
				e, err := col.CleanWith(ctx, dir, o, c.progress())
				c.fail(e.Failed...)
				c.tellLost(e.Lost)
				if err == nil {
					c.tell("Wrote %s to %s, without %s of noise and with %s.", plural(e.Pages, "page"), dir, plural(e.Removed, "box"),
						plural(e.Lines, "transcribed line"))
				}
				if err == nil && e.Corrected > 0 {
					c.tell("Put in %s.", plural(e.Corrected, "correction"))
				}
				return err
			})
		}),
	}
	requiredOutput(cmd, &dir, "the folder to write into")
	choice(cmd, &o.As, "to", "the format to write", asIs, app.CleanFormats()...)
	cmd.Flags().BoolVar(&o.Modern, "modern", false, "write long s, round r, the small e and ligatures in today's forms, for a search index")
	cmd.Flags().BoolVar(&o.WithImages, "with-images", false, "put each page's image beside its file, for eScriptorium or kraken")
	c.collectionFlags(cmd)
	c.methodFlag(cmd)
	c.bookFlag(cmd)
	c.shardFlags(cmd, &shard)
	cmd.MarkFlagsMutuallyExclusive("book", "shard")
	return cmd
}
