package main

import (
	"bytes"
	"context"
	"image"
	"image/png"
	"os"
	"path/filepath"

	"golang.org/x/image/draw"

	"catchword/assets/corpus"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/tools/internal/harness"
)

// shrunk reads a page again at a fifth to a half of its size, since the corpus
// has no scan of too low a resolution. The image is left in dir.
func shrunk(ctx context.Context, c harness.Cache, r *reading, e corpus.Entry, dir string) (*reading, error) {
	whole, err := raster.DecodeGray(e.Image, 0)
	if err != nil {
		return nil, err
	}
	percent := 20 + randomFor(r.name, 3).IntN(25)
	scale := func(r image.Rectangle) image.Rectangle {
		return image.Rectangle{r.Min.Mul(percent).Div(100), r.Max.Mul(percent).Div(100)}
	}
	img := image.NewRGBA(scale(whole.Rect))
	draw.BiLinear.Scale(img, img.Rect, whole, whole.Rect, draw.Src, nil)
	var file bytes.Buffer
	if err := png.Encode(&file, raster.Gray(img)); err != nil {
		return nil, err
	}
	small := &reading{name: r.name + " small", book: r.book, run: smallRun, image: filepath.Join(dir, r.book+".png"), fold: r.fold, weight: 1}
	if err := os.WriteFile(small.image, file.Bytes(), 0o600); err != nil {
		return nil, err
	}
	for _, l := range r.lines {
		small.lines = append(small.lines, page.Transcription{Rect: scale(l.Rect), Text: l.Text})
	}
	p, err := readWith(ctx, c, small, e.Model)
	if err != nil {
		return nil, err
	}
	small.versions = []version{{page: p, accuracy: small.accuracyOf(p), weight: 1}}
	return small, nil
}
