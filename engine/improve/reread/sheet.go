// Package reread reads a scan afresh: it repairs the image, finds the lines, and
// has a [Model] read them.
//
// [Prepare] does the part that needs no model and gives a [Sheet], which can be
// read many times: with other models, with another finish, or only its weak
// lines. Every reading is a page.Page in the pixels of the scan, and a line has
// the same ID in all readings of one sheet.
package reread

import (
	"image"
	"strconv"

	"catchword/engine/layout"
	"catchword/engine/repair"
)

// A Sheet is a repaired scan with its lines. It is not changed once made, so goroutines may share it.
type Sheet struct {
	Recipe repair.Recipe
	Image  *repair.Image  // with the plain finish, whatever the recipe's is
	Blocks []layout.Block // in reading order, in the pixels of Image

	size image.Point // of the scan
}

// Prepare repairs a scan that starts at 0,0 and finds its lines. The sheet keeps no reference to the scan.
func Prepare(scan *image.Gray, r repair.Recipe) (*Sheet, error) {
	plain := r
	plain.Finish = repair.Plain
	repaired, err := repair.Apply(scan, plain)
	if err != nil {
		return nil, err
	}
	return &Sheet{Recipe: r, Image: repaired, Blocks: layout.Find(repaired.Ink, repaired.XHeight), size: scan.Rect.Size()}, nil
}

// Smaller returns the sheet with the lines that it has if its main type is half the size, or nil if that is
// not worth trying. A large heading over speckled text can be taken for the main type, which then seems huge.
func (s *Sheet) Smaller() *Sheet {
	const fewLines, hugeType = 16, 45 // the second is the page's height in x-heights
	if len(s.Lines()) >= fewLines || hugeType*s.Image.XHeight < float64(s.Image.Gray.Rect.Dy()) {
		return nil
	}
	smaller, repaired := *s, *s.Image
	repaired.XHeight /= 2
	smaller.Image, smaller.Blocks = &repaired, layout.Find(repaired.Ink, repaired.XHeight)
	return &smaller
}

func (s *Sheet) toScan(r image.Rectangle) image.Rectangle {
	return s.Image.ToScan.Rect(r).Intersect(image.Rectangle{Max: s.size})
}

// lineID names line j of block i, counting both from 0.
func lineID(i, j int) string { return "line_" + strconv.Itoa(i+1) + "_" + strconv.Itoa(j+1) }

// Lines returns the sheet's lines by the IDs that they have in its readings.
func (s *Sheet) Lines() map[string]layout.Line {
	lines := map[string]layout.Line{}
	for i, block := range s.Blocks {
		for j, line := range block.Lines {
			lines[lineID(i, j)] = line
		}
	}
	return lines
}
