package cloud

import (
	"image"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/page"
)

// Textract is the response of Amazon Textract. It gives boxes as shares of the page, and no size.
var Textract = codec.Format{
	Name: "textract", Title: "Textract JSON", Ending: ".json", Syntax: codec.JSON,
	Recognise: func(h codec.Head) bool {
		return hasKey(h, "documentmetadata") || hasKey(h, "blocktype") && hasKey(h, "geometry")
	},
	Read: readTextract,
}

type textractBlock struct {
	BlockType, ID, Text string
	Confidence          *float64
	Page                int
	Geometry            struct {
		BoundingBox struct{ Left, Top, Width, Height float64 }
		Polygon     polygon
	}
	Relationships []struct {
		Type string
		IDs  []string
	}
}

func (b *textractBlock) rect() image.Rectangle {
	box := b.Geometry.BoundingBox
	return page.Enclosing(polygon{{box.Left, box.Top}, {box.Left + box.Width, box.Top + box.Height}}.scaled(relativeSize, relativeSize))
}

func readTextract(f *codec.File) ([]*draft.Draft, error) {
	responses, err := decode[struct{ Blocks []textractBlock }](f.Source)
	if err != nil {
		return nil, err
	}
	// A long job's responses split the blocks anywhere, and each page's lines follow its PAGE block.
	byID := map[string]*textractBlock{}
	var lines [][]*textractBlock // by page
	for _, r := range responses {
		for i := range r.Blocks {
			block := &r.Blocks[i]
			if block.BlockType == "PAGE" || block.BlockType == "LINE" && lines == nil {
				lines = append(lines, nil)
			}
			switch block.BlockType {
			case "WORD":
				byID[block.ID] = block
			case "LINE":
				at := len(lines) - 1
				if block.Page > 0 && block.Page <= at {
					at = block.Page - 1
				}
				lines[at] = append(lines[at], block)
			}
		}
	}
	var b book
	for _, onPage := range lines {
		if err := b.add("Amazon Textract", func(d *draft.Draft) { fillTextract(d, onPage, byID) }); err != nil {
			return nil, err
		}
	}
	return b.pages()
}

// fillTextract takes each word out of byID, so that it is on one line only.
func fillTextract(d *draft.Draft, lines []*textractBlock, byID map[string]*textractBlock) {
	d.Width, d.Height, d.Relative = relativeSize, relativeSize, true
	for _, line := range lines {
		for _, related := range line.Relationships {
			for _, id := range related.IDs {
				if w := byID[id]; w != nil && related.Type == "CHILD" {
					d.AddWord(page.Box{ID: w.ID, Rect: w.rect(), Text: w.Text, Confidence: confidence(w.Confidence, 100)}, d.At)
					delete(byID, id)
				}
			}
		}
		l := lineIn(line.Geometry.Polygon.scaled(relativeSize, relativeSize))
		l.ID, l.Rect, l.Text, l.Confidence = line.ID, line.rect(), line.Text, confidence(line.Confidence, 100)
		d.EndLine(l, d.At)
	}
}
