package improve

import (
	"context"
	"image"
	"slices"

	"catchword/engine/reader"
)

// Knowing returns a reader whose language model knows a book: the text that the curator typed,
// and what it is sure of in some of its scans.
func (r *Reader) Knowing(ctx context.Context, typed []string, scans []func() *image.Gray) (*Reader, error) {
	sure, err := r.SureText(ctx, scans)
	wiser := *r
	wiser.Model = r.Model.Knowing(slices.Concat(typed, sure))
	return &wiser, err
}

// SureText reads scans, and returns the stretches of words that it is sure of. It passes over a scan that is nil or cannot be read.
func (r *Reader) SureText(ctx context.Context, scans []func() *image.Gray) (sure []string, err error) {
	for _, load := range scans {
		scan := load()
		if scan == nil || ctx.Err() != nil {
			continue
		}
		d, err := r.readUpright(ctx, scan, allLines)
		if err != nil {
			continue
		}
		for i, chance := range d.Chances {
			if chance >= likelyPrint {
				sure = append(sure, reader.SureText(d.Page.Words(i))...)
			}
		}
	}
	return sure, ctx.Err()
}
