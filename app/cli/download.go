package cli

import (
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"catchword/app"
)

func (c *call) download() *cobra.Command {
	var dir string
	o := app.DownloadOptions{Version: c.Version}
	cmd := &cobra.Command{
		Use:   "download MANIFEST -o DIR",
		Short: "Fetch a book and its OCR from a library, through IIIF",
		Long: `MANIFEST is the address of a IIIF manifest or collection, or a file that holds one.
DIR becomes an ordinary collection, with a folder for each book if there are several.
The same command takes up a download that was stopped, and tries failed pages again.
No other command touches the network.`,
		Example: `  catchword download manifest.json -o herbal
  catchword download manifest.json -o herbal-small --size 2000 --pages 1-20,31`,
		Args: cobra.ExactArgs(1),
		RunE: c.run(func(ctx context.Context, args []string) error {
			r, err := app.Download(ctx, args[0], dir, o, c.progress())
			c.fail(r.Failed...)
			c.note(r.Notes...)
			if err != nil {
				return err
			}
			for _, book := range r.Books {
				c.tell("%s", cmp.Or(book.Title, "A book without a title"))
				if book.Attribution != "" {
					c.tell("  Attribution: %s", book.Attribution)
				}
				if book.Rights != "" {
					c.tell("  Rights: %s", book.Rights)
				}
			}
			c.tell("%s has %s, %d with OCR; %d of them were there already.", dir, plural(r.Pages, "page"), r.WithOCR, r.Kept)
			return nil
		}),
	}
	requiredOutput(cmd, &dir, "the folder to download into")
	cmd.Flags().Var(parsedFlag(&o.Size, "full|N", "full", parseSize), "size", "the longest side of an image in pixels")
	cmd.Flags().StringVar(&o.Pages, "pages", "", "only the pages in a `LIST` such as 1-20,31, or in a file of them")
	return cmd
}

func parseSize(size string) (int, error) {
	if size == "full" {
		return 0, nil
	}
	n, err := strconv.Atoi(size)
	if err != nil || n < 1 {
		return 0, errors.New("give full or a number of pixels")
	}
	return n, nil
}
