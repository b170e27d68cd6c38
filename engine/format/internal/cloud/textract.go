package cloud

import (
	"cmp"
	"image"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Textract is the response of Amazon Textract. It gives boxes as shares of the page, and no size.
var Textract = codec.Format{
	Name: "textract", Title: "Textract JSON", Ending: ".json", Syntax: codec.JSON,
	Recognise: func(h codec.Head) bool {
		return hasKey(h, "documentmetadata") || hasKey(h, "blocktype") && hasKey(h, "geometry") ||
			noBlocks().MatchString(h.Text[:min(len(h.Text), codec.HeadLength)])
	},
	Read: readTextract,
}

var noBlocks = value.LazyPattern(`^[\s\x{feff}]*\{\s*("JobStatus"[^{\[]*)?"Blocks"\s*:\s*\[\s*\]`)

type textractBlock struct {
	BlockType, ID, Text                        string
	Confidence                                 *float64
	Page                                       float64
	RowIndex, ColumnIndex, RowSpan, ColumnSpan uint16 // of a cell, from 1
	Geometry                                   struct {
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

type textractResponse struct {
	outcome
	Blocks    []textractBlock
	NextToken string
}

type textractPage struct {
	number int
	lines  []*textractBlock
}

const textractEngine = "Amazon Textract"

const lacksResponses = "The file ends before the last of Textract's responses, so words and later pages may be missing."

func readTextract(f *codec.File) ([]*draft.Draft, error) {
	responses, err := decode[textractResponse](f.Source)
	if err != nil {
		return nil, err
	}
	for _, r := range responses {
		if err := r.err(); err != nil && len(r.Blocks) == 0 {
			return nil, err
		}
	}
	pages, byID := sortBlocks(responses)
	owners, ranks := textractOwners(responses), layoutRanks(responses)
	var b book
	for _, p := range pages {
		fill := func(d *draft.Draft) { fillTextract(d, inLayoutOrder(p.lines, ranks, owners), byID, owners) }
		if err := b.add(textractEngine, p.number, fill); err != nil {
			return nil, err
		}
	}
	if len(pages) > 0 && responses[len(responses)-1].NextToken != "" {
		last := b.drafts[len(pages)-1]
		last.Notes = append(last.Notes, lacksResponses)
	}
	return b.pages(textractEngine)
}

// sortBlocks finds the lines of each page, and the words by their IDs. A long job's responses split the
// blocks anywhere. A line belongs to the last page of its number, or without one to the last page.
func sortBlocks(responses []textractResponse) (pages []*textractPage, words map[string]*textractBlock) {
	words = map[string]*textractBlock{}
	byNumber := map[float64]*textractPage{}
	for _, r := range responses {
		for i := range r.Blocks {
			block := &r.Blocks[i]
			if block.BlockType == "LINE" && byNumber[block.Page] == nil && len(pages) > 0 && byNumber[0].number == 0 {
				block.Page = 0 // the pages are not numbered
			}
			if block.BlockType == "PAGE" || block.BlockType == "LINE" && byNumber[block.Page] == nil {
				p := &textractPage{number: value.Coordinate(block.Page)}
				pages = append(pages, p)
				byNumber[block.Page], byNumber[0] = p, p
			}
			switch block.BlockType {
			case "WORD":
				words[block.ID] = block
			case "LINE":
				p := byNumber[block.Page]
				p.lines = append(p.lines, block)
			}
		}
	}
	return pages, words
}

// fillTextract takes each word out of byID, so that it is on one line only.
func fillTextract(d *draft.Draft, lines []*textractBlock, byID map[string]*textractBlock, owners map[string]*page.Block) {
	d.Width, d.Height, d.Relative = relativeSize, relativeSize, true
	var before *page.Block
	for _, line := range lines {
		var cell *page.Block
		for _, id := range line.children() {
			if w := byID[id]; w != nil {
				d.AddWord(page.Box{ID: w.ID, Rect: w.rect(), Text: w.Text, Confidence: confidence(w.Confidence, 100)}, d.At)
				delete(byID, id)
				cell = cmp.Or(cell, owners[id])
			}
		}
		owner := cmp.Or(cell, owners[line.ID])
		enter(d, owner, before)
		before = owner
		l := lineIn(line.Geometry.Polygon.scaled(relativeSize, relativeSize))
		l.ID, l.Rect, l.Text, l.Confidence = line.ID, line.rect(), line.Text, confidence(line.Confidence, 100)
		d.EndLine(l, d.At)
	}
}
