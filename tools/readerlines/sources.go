package main

import (
	"bytes"
	"context"
	"image"
	"log"
	"os"
	"path"
	"slices"
	"strings"

	"catchword/engine/format"
	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/engine/repair"
	"catchword/internal/linescale"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/lineset"
	"catchword/tools/internal/sources"
)

// mostOfBook is how many images of one book are used. More of the same type teach little.
const mostOfBook = 700

// sourceLines cuts the transcribed lines of a repository. A file that cannot be read is named and left out.
func sourceLines(ctx context.Context, r sources.Repository) ([]lineset.Line, error) {
	var all []lineset.Line
	for _, book := range harness.GroupBy(r.Files, func(f sources.File) string { return f.Book }) {
		pairs, err := r.Read(ctx, spread(book, mostOfBook))
		if err != nil {
			return nil, err
		}
		byFile, err := harness.Map(ctx, pairs, func(p sources.Pair) ([]lineset.Line, error) {
			lines, err := cutPair(p, r.Habits)
			if err != nil {
				log.Printf("%s: %s: %v", r.Name, p.Image, err)
			}
			return lines, nil
		})
		if err != nil {
			return nil, err
		}
		all = append(all, slices.Concat(byFile...)...)
	}
	markUnsure(all, r.Habits)
	return all, nil
}

// spread returns at most n files, evenly apart.
func spread(files []sources.File, n int) []sources.File {
	some := make([]sources.File, min(n, len(files)))
	for i := range some {
		some[i] = files[i*len(files)/len(some)]
	}
	return some
}

func cutPair(p sources.Pair, habits sources.Habits) ([]lineset.Line, error) {
	scan, err := decode(p)
	if err != nil {
		return nil, err
	}
	truths, err := truthsOf(p, scan.Rect)
	if err != nil || len(truths) == 0 {
		return nil, err
	}
	repaired, err := repair.Preview(scan, repair.Recipe{}, sideFor(scan, truths))
	if err != nil {
		return nil, err
	}
	var lines []lineset.Line
	for _, t := range truths {
		text := asPrinted(t.Text, habits)
		if cut := linecut.Cut(repaired.Gray, t.Transformed(repaired.ToScan.Inverse())); cut != nil && text != "" {
			lines = append(lines, lineset.Line{Book: p.Book, Kind: lineset.Scan, HeldOut: p.HeldOut, Text: text, Ink: linescale.Scale(cut.Image, lineset.Height)})
		}
	}
	return lines, nil
}

// sideFor returns the longer side of a scan that is shrunk as far as its lines allow.
func sideFor(scan *image.Gray, truths []page.Transcription) int {
	const leastHeight = 46 // of a line, in pixels
	heights := make([]int, len(truths))
	for i, t := range truths {
		heights[i] = t.Rect.Dy()
	}
	slices.Sort(heights)
	return max(scan.Rect.Dx(), scan.Rect.Dy())/max(heights[len(heights)/2]/leastHeight, 1) + 1
}

func decode(p sources.Pair) (*image.Gray, error) {
	if img, _, err := image.Decode(bytes.NewReader(p.ImageData)); err == nil {
		return raster.Gray(img), nil
	}
	file, err := os.CreateTemp("", "scan*"+path.Ext(p.Image))
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.Remove(file.Name()) }() // it is only a copy
	if _, err := file.Write(p.ImageData); err != nil {
		return nil, err
	}
	if err := file.Close(); err != nil {
		return nil, err
	}
	return raster.DecodeGray(file.Name(), 0)
}

func truthsOf(p sources.Pair, bounds image.Rectangle) ([]page.Transcription, error) {
	if strings.HasSuffix(p.Truth, ".txt") {
		return []page.Transcription{{Rect: bounds, Text: string(p.TruthData)}}, nil
	}
	pages, _, err := format.Read(p.TruthData, p.Truth)
	if err != nil {
		return nil, err
	}
	var truths []page.Transcription
	for _, l := range format.Fit(pages[0], bounds.Dx(), bounds.Dy(), 0).Lines {
		truths = append(truths, l.Transcription())
	}
	return truths, nil
}
