package cloud

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/parts"
	"catchword/engine/page"
)

// Azure and Textract list paragraphs and cells apart from the lines, and say which text each holds.

// enter starts a block for a line whose owner is not that of the line before. An owner may be nil.
func enter(d *draft.Draft, owner, before *page.Block) {
	if owner != before {
		d.Start(*cmp.Or(owner, &page.Block{}), d.At)
	}
}

// An azureLayout is what Document Intelligence says of the whole document.
type azureLayout struct {
	Paragraphs []struct {
		Role  string
		Spans []azureSpan
	}
	Tables []struct {
		Cells []struct {
			RowIndex, ColumnIndex, RowSpan, ColumnSpan uint16
			Spans                                      []azureSpan
		}
	}
	Styles []struct {
		FontStyle, FontWeight string
		Spans                 []azureSpan
	}
}

// stretches say something of parts of a document's text, which do not overlap.
type stretches[T any] []stretch[T]

type stretch[T any] struct {
	azureSpan
	says T
}

func (s *stretches[T]) add(spans []azureSpan, says T) {
	for _, span := range spans {
		*s = append(*s, stretch[T]{span, says})
	}
}

func (s stretches[T]) sort() {
	slices.SortStableFunc(s, func(a, b stretch[T]) int { return cmp.Compare(a.Offset, b.Offset) })
}

func (s stretches[T]) at(offset float64) (says T) {
	i, found := slices.BinarySearchFunc(s, offset, func(one stretch[T], at float64) int { return cmp.Compare(one.Offset, at) })
	if !found {
		i--
	}
	if i >= 0 && offset < s[i].Offset+s[i].Length {
		says = s[i].says
	}
	return says
}

// azureParts finds the block and style of a place in a document's text.
type azureParts struct {
	paragraphs, cells stretches[*page.Block]
	slants, weights   stretches[page.Style]
}

func (l azureLayout) parts() (p azureParts) {
	for _, paragraph := range l.Paragraphs {
		p.paragraphs.add(paragraph.Spans, &page.Block{Role: parts.Role(paragraph.Role)})
	}
	for i, table := range l.Tables {
		for _, c := range table.Cells {
			cell := page.Cell{Table: i + 1, Row: int(c.RowIndex), Column: int(c.ColumnIndex), Rows: int(c.RowSpan), Columns: int(c.ColumnSpan)}
			p.cells.add(c.Spans, &page.Block{Cell: cell})
		}
	}
	for _, s := range l.Styles {
		if s.FontStyle != "" {
			p.slants.add(s.Spans, parts.Style(s.FontStyle))
		}
		if s.FontWeight != "" {
			p.weights.add(s.Spans, parts.Style(s.FontWeight))
		}
	}
	p.paragraphs.sort()
	p.cells.sort()
	p.slants.sort()
	p.weights.sort()
	return p
}

func (p azureParts) owner(line azureText) *page.Block {
	if len(line.Spans) == 0 {
		return nil
	}
	return cmp.Or(p.cells.at(line.Spans[0].Offset), p.paragraphs.at(line.Spans[0].Offset))
}

func (p azureParts) style(word azureText) page.Style {
	return p.slants.at(word.Span.Offset) | p.weights.at(word.Span.Offset)
}

// textractOwners returns by their IDs the layout block of each line, and the cell of each word.
func textractOwners(responses []textractResponse) map[string]*page.Block {
	owners, tableOf, tables := map[string]*page.Block{}, map[string]int{}, 0
	var cells []*textractBlock
	own := func(b *textractBlock, owner page.Block) {
		for _, id := range b.children() {
			owners[id] = &owner
		}
	}
	for _, r := range responses {
		for i := range r.Blocks {
			switch b := &r.Blocks[i]; {
			case strings.HasPrefix(b.BlockType, "LAYOUT_"):
				own(b, page.Block{Role: parts.Role(b.BlockType)})
			case b.BlockType == "CELL":
				cells = append(cells, b)
			case b.BlockType == "TABLE":
				tables++
				for _, id := range b.children() {
					tableOf[id] = tables
				}
			}
		}
	}
	for _, c := range cells {
		row, column := max(int(c.RowIndex)-1, 0), max(int(c.ColumnIndex)-1, 0)
		own(c, page.Block{Cell: page.Cell{Table: tableOf[c.ID], Row: row, Column: column, Rows: int(c.RowSpan), Columns: int(c.ColumnSpan)}})
	}
	return owners
}

func (b *textractBlock) children() (ids []string) {
	for _, related := range b.Relationships {
		if related.Type == "CHILD" {
			ids = append(ids, related.IDs...)
		}
	}
	return ids
}

// layoutRanks numbers the lines as the layout blocks list them, which come in reading order. A list's items stand in its place.
func layoutRanks(responses []textractResponse) draft.Ranks {
	var waiting []string // the last is taken first
	layouts := map[string]*textractBlock{}
	for _, r := range responses {
		for i := range r.Blocks {
			if b := &r.Blocks[i]; strings.HasPrefix(b.BlockType, "LAYOUT_") {
				id := cmp.Or(b.ID, strconv.Itoa(len(waiting)))
				layouts[id], waiting = b, append(waiting, id)
			}
		}
	}
	slices.Reverse(waiting)
	ranks := draft.Ranks{}
	for len(waiting) > 0 {
		id := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		ranks.Add(id)
		if b := layouts[id]; b != nil {
			delete(layouts, id)
			children := b.children()
			slices.Reverse(children)
			waiting = append(waiting, children...)
		}
	}
	return ranks
}

// inLayoutOrder sorts lines, which Textract lists across the columns. Those that no layout block has come last,
// and the later lines of a cell follow its first.
func inLayoutOrder(lines []*textractBlock, ranks draft.Ranks, owners map[string]*page.Block) []*textractBlock {
	slices.SortStableFunc(lines, func(a, b *textractBlock) int { return ranks.Of(a.ID, len(ranks)) - ranks.Of(b.ID, len(ranks)) })
	places, cellPlaces := make(map[*textractBlock]int, len(lines)), map[*page.Block]int{}
	for i, line := range lines {
		places[line] = i + 1
		if words := line.children(); len(words) > 0 && owners[words[0]] != nil {
			cell := owners[words[0]]
			cellPlaces[cell] = cmp.Or(cellPlaces[cell], i+1)
			places[line] = cellPlaces[cell]
		}
	}
	slices.SortStableFunc(lines, func(a, b *textractBlock) int { return places[a] - places[b] })
	return lines
}
