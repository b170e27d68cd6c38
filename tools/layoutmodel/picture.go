package main

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"os"
	"path/filepath"

	"catchword/engine/layout"
	"catchword/engine/page"
	"catchword/tools/internal/found"
)

// drawLines writes a picture of a scan in which transcribed lines are yellow and found ones
// are outlined. A found line is struck through in blue if it is body text, in red if it is doubtful,
// and otherwise in green.
func drawLines(path string, scan *image.Gray, truth []page.Transcription, lines []found.Line) error {
	img := image.NewRGBA(scan.Rect)
	draw.Draw(img, img.Rect, scan, scan.Rect.Min, draw.Src)
	for _, t := range truth {
		for x := t.Rect.Min.X; x < t.Rect.Max.X; x++ {
			ys := found.Crossings(t.Outline, float64(x)+0.5)
			for i := 0; i+1 < len(ys); i += 2 {
				for y := max(int(ys[i]), 0); y < min(int(ys[i+1]), img.Rect.Max.Y) && x < img.Rect.Max.X && x >= 0; y++ {
					img.Pix[img.PixOffset(x, y)+2] /= 2
				}
			}
		}
	}
	dot := func(p image.Point, radius int, c color.RGBA) {
		draw.Draw(img, image.Rectangle{p, p.Add(image.Pt(1, 1))}.Inset(-radius), image.NewUniform(c), image.Point{}, draw.Src)
	}
	for _, f := range lines {
		c := color.RGBA{0, 0, 255, 255}
		if f.Kind != layout.Body {
			c = color.RGBA{0, 170, 0, 255}
		} else if f.Doubtful {
			c = color.RGBA{255, 0, 0, 255}
		}
		for _, p := range f.Middle {
			dot(p, 2, c)
		}
		for _, p := range found.Along(append(f.Outline, f.Outline[0]), 1) {
			dot(p, 0, c)
		}
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, nil); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}
