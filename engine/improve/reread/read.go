package reread

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strconv"

	"catchword/engine/layout"
	"catchword/engine/linecut"
	"catchword/engine/page"
	"catchword/engine/repair"
)

// A reading is one line of a sheet, cut out and read.
type reading struct {
	id    string
	block int
	line  layout.Line
	cut   *linecut.Line
	words []page.Box // in the pixels of the sheet
}

// A Pass is some lines of a sheet, in one finish.
type Pass struct {
	Finish repair.Finish
	Wanted func(lineID string) bool
}

// Read returns a reading for each pass. They are read together, since starting Tesseract costs
// as much as ten lines. Some lines may be dirt or ornament: see [layout.Line.Chance].
func (s *Sheet) Read(ctx context.Context, model Model, passes ...Pass) ([]*page.Page, error) {
	byPass := make([][]*reading, len(passes))
	for i, pass := range passes {
		byPass[i] = s.cutLines(pass)
	}
	if err := readAll(ctx, model, slices.Concat(byPass...)); err != nil {
		return nil, err
	}
	pages := make([]*page.Page, len(passes))
	for i, readings := range byPass {
		pages[i] = s.pageOf(s.rightWayUp(readings), model.Engine)
	}
	return pages, nil
}

func (s *Sheet) cutLines(pass Pass) []*reading {
	var readings []*reading
	for i, block := range s.Blocks {
		for j, line := range block.Lines {
			r := &reading{id: lineID(i, j), block: i, line: line}
			if !pass.Wanted(r.id) {
				continue
			}
			t := page.Transcription{Rect: line.Rect, Outline: line.Outline, Baseline: line.Baseline}
			if block.Kind == layout.Sideways {
				t.Angle = page.AngleOf(line.Baseline)
			}
			r.cut = linecut.Cut(s.Image.Gray, t)
			if r.cut != nil {
				r.cut.Image = pass.Finish.Apply(r.cut.Image, s.Image.XHeight)
				readings = append(readings, r)
			}
		}
	}
	return readings
}

// readAll fills in the words of each reading.
func readAll(ctx context.Context, model Model, readings []*reading) error {
	images := make([]*image.Gray, len(readings))
	for i, r := range readings {
		images[i] = r.cut.Image
	}
	words, err := model.ReadLines(ctx, images)
	if err != nil {
		return err
	}
	if len(words) != len(images) {
		return fmt.Errorf("the model read %d lines of %d", len(words), len(images))
	}
	for i, r := range readings {
		r.words = fitWords(words[i], r.cut.Image, r.line.XHeight)
		for k := range r.words {
			r.words[k].Rect = r.cut.RectToPage(r.words[k].Rect)
		}
	}
	return nil
}

// rightWayUp keeps the surer of the two readings of each sideways line.
func (s *Sheet) rightWayUp(readings []*reading) (kept []*reading) {
	for _, r := range readings {
		n := len(kept)
		switch {
		case n == 0 || kept[n-1].block != r.block || s.Blocks[r.block].Kind != layout.Sideways:
			kept = append(kept, r)
		case len(kept[n-1].words) == 0 || page.MeanConfidence(r.words) > page.MeanConfidence(kept[n-1].words):
			kept[n-1] = r
		}
	}
	return kept
}

// pageOf makes a page in the pixels of the scan.
func (s *Sheet) pageOf(readings []*reading, engine page.Engine) *page.Page {
	p := &page.Page{Width: s.size.X, Height: s.size.Y, Engine: page.Producer{Engine: engine, Improved: true}.String()}
	toScan, block := s.Image.ToScan, -1
	for _, r := range readings {
		if r.block != block {
			block = r.block
			p.AddBlock(s.Blocks[block].Kind.String()+"_"+strconv.Itoa(block+1), image.Rectangle{})
		}
		var words []page.Box
		for _, w := range r.words {
			w.ID = "word" + r.id[len("line"):] + "_" + strconv.Itoa(len(words)+1)
			w.Rect = s.toScan(w.Rect)
			if !w.Rect.Empty() {
				words = append(words, w)
			}
		}
		baseline := toScan.Points(r.line.Baseline)
		p.AddLine(page.Line{ID: r.id, Baseline: baseline, Angle: page.AngleOf(baseline), Confidence: page.Unknown()}, words...)
	}
	p.Finish()
	return p
}
