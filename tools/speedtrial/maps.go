//go:build linux

package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
)

const mapPixels = 200_000_000

// maps measures assessing and showing a map, for which many copies of a page stand in.
// Its small and partly sideways print is what takes the most memory.
func (t trial) maps() error {
	stem := filepath.Join(t.scratch, "map")
	if err := makeMap(stem, t.firstJPEGs(1)[0]); err != nil {
		return err
	}
	fmt.Println("A map of 200 megapixels")
	for _, kind := range []string{"jpg", "tif", "jp2"} {
		dir := stem + "-" + kind
		err := errors.Join(os.Mkdir(dir, 0o777),
			os.Link(stem+"."+kind, filepath.Join(dir, "map."+kind)), os.Link(stem+".hocr", filepath.Join(dir, "map.hocr")))
		if err != nil {
			return err
		}
		assessed, err := t.assess(filepath.Base(dir), "all", 1)
		if err != nil {
			return err
		}
		shown, err := measure(t.environment(), os.Args[0], "-show", dir)
		if err != nil {
			return err
		}
		fmt.Printf("  %-9s  assess %5.1f s %4d MB  show %5.1f s %4d MB\n",
			kind, assessed.cpu.Seconds(), assessed.megabytes, shown.cpu.Seconds(), shown.megabytes)
	}
	return nil
}

// show asks of app what the window does when it opens the map in a folder.
func show(dir string) (err error) {
	ctx := context.Background()
	c, err := app.Open(ctx, dir, app.Options{OnLarge: func() { debug.SetGCPercent(30) }}) // as the program does
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	p, err := c.Page(ctx, "map")
	if err != nil {
		return err
	}
	_, err = c.Picture(p)
	return err
}

func makeMap(stem string, e corpus.Entry) error {
	img, p, err := tiled(e, mapPixels, true)
	if err != nil {
		return err
	}
	err = errors.Join(
		create(stem+".hocr", func(w *bufio.Writer) error { return format.Write(w, format.HOCR, p) }),
		create(stem+".jpg", func(w *bufio.Writer) error { return jpeg.Encode(w, img, &jpeg.Options{Quality: 90}) }),
		writePPM(stem+".ppm", img))
	if err != nil {
		return err
	}
	return runAll(
		[]string{"ppm2tiff", "-c", "lzw:2", "-r", "64", stem + ".ppm", stem + ".tif"},
		[]string{"opj_compress", "-i", stem + ".ppm", "-o", stem + ".jp2", "-r", "10", "-I"})
}

// tiled fills a square of so many pixels with copies of a page and of its OCR. The first copy may be sideways.
func tiled(e corpus.Entry, pixels int, oneSideways bool) (*image.RGBA, *page.Page, error) {
	scan, scanErr := raster.Decode(e.Image, 0)
	pages, _, ocrErr := format.ReadFile(e.OCR)
	if err := errors.Join(scanErr, ocrErr); err != nil {
		return nil, nil, err
	}
	side, size := int(math.Ceil(math.Sqrt(float64(pixels)))), scan.Bounds().Size()
	img, all := image.NewRGBA(image.Rect(0, 0, side, side)), &page.Page{Width: side, Height: side}
	for y := 0; y < side; y += size.Y {
		for x := 0; x < side; x += size.X {
			copied, p := scan, pages[0]
			if oneSideways && x == 0 && y == 0 {
				copied, p = raster.TurnedRight.Apply(scan), p.Turned(1)
			}
			cell := image.Rectangle{Max: size}.Add(image.Pt(x, y)).Intersect(img.Rect)
			draw.Draw(img, cell, copied, image.Point{}, draw.Src)
			addLines(all, p.Transformed(page.Transform{XX: 1, YY: 1, X0: float64(x), Y0: float64(y)}, side, side), cell)
		}
	}
	all.Finish()
	return img, all, nil
}

// addLines adds as one block those lines of a page that lie in a cell.
func addLines(all, p *page.Page, cell image.Rectangle) {
	all.AddBlock("", image.Rectangle{})
	for _, l := range p.Lines {
		if l.Rect.In(cell) {
			all.AddLine(l, slices.Clone(p.Boxes[l.First:l.End])...)
		}
	}
}

func writePPM(path string, img *image.RGBA) error {
	return create(path, func(w *bufio.Writer) error {
		_, err := fmt.Fprintf(w, "P6\n%d %d\n255\n", img.Rect.Dx(), img.Rect.Dy())
		for i := 0; i < len(img.Pix) && err == nil; i += 4 {
			_, err = w.Write(img.Pix[i : i+3])
		}
		return err
	})
}

func create(path string, write func(*bufio.Writer) error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	return errors.Join(write(w), w.Flush(), f.Close())
}

func runAll(commands ...[]string) error {
	for _, command := range commands {
		if _, err := measure(nil, command[0], command[1:]...); err != nil {
			return err
		}
	}
	return nil
}
