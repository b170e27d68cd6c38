// Package structure finds what each part of a page is, and in what order the parts are read.
// It needs only the OCR: its words, their boxes, and the first and last lines of the pages around.
//
//  1. Lines are cut into pieces where a white streak or a wide gap parts them (cut.go). A piece is
//     a line of a column, a cell, a note that the OCR ran into the text, or a page number.
//  2. A network gives each piece a role, from its text, its place among its neighbours and what the
//     book repeats (features.go, book.go, model.go). What the file states or a curator marked stands.
//  3. The pieces of tables are set in rows and columns (table.go).
//  4. The order that the geometry suggests is found (order.go). The file's own order is kept, and
//     doubted where the two differ or the text does not run on (doubt.go).
//  5. The pieces are gathered into paragraphs, notes and cells (region.go).
//
// [Model.Find] leaves the page as it is, so that all that is known by box or by line stays valid.
// [Structure.Apply] makes the page whose blocks are the regions.
package structure

import (
	"image"
	"slices"

	"catchword/engine/page"
)

// Input is what is known of one page. All but the page may be missing.
type Input struct {
	Page     *page.Page
	Verdicts []page.Verdict // by box
	Book     Neighbours
	Marks    Marks
	Order    []int // of the lines, where people have transcribed them in another than the file's
}

// A Structure is the parts of a page. It never changes.
type Structure struct {
	Regions []Region    // in reading order; each box is in one
	Lines   []int       // the page's lines in reading order
	Roles   []page.Role // by line: that of most of its text
	// Doubts are the places at which the order is likely wrong.
	Doubts []image.Rectangle
	// Unsure is the number of lines whose role or place is expected to be wrong.
	Unsure float64

	sheet *sheet
}

// A Region is a paragraph or the part of it in one column, a heading, a note, a cell or a piece of furniture.
type Region struct {
	Role      page.Role
	Rect      image.Rectangle
	Runs      []Run
	Cell      page.Cell
	Continues bool // as [page.Block.Continues]
	Beside    int  // for a marginal note or a line number, the box that starts the line beside it; else -1
	ByHand    bool // a curator gave it its role
}

// A Run is the boxes of one line from First up to End.
type Run struct {
	Line, First, End int
	Rect             image.Rectangle
	Joined           bool // it goes on in the printed line of the run before it
}

// Find returns the structure of a page.
func (m *Model) Find(in Input) *Structure {
	return m.understand(in, nil).structure()
}

// Follow returns the structure of another text of the same page, such as one that was cleaned and
// corrected. Its lines take the roles of those that they lie on, and the same marks apply.
func (m *Model) Follow(st *Structure, text *page.Page) *Structure {
	return m.understand(Input{Page: text, Book: st.sheet.Book, Marks: st.sheet.Marks}, st.sheet).structure()
}

func (s *sheet) structure() *Structure {
	order := s.pieces
	if len(s.Order) == len(s.byLine) {
		order = nil
		for _, line := range s.Order {
			order = append(order, s.byLine[line]...)
		}
	}
	s.order = s.markedOrder(order)
	found := &Structure{Regions: s.regions(), Doubts: s.doubts(), sheet: s}
	found.Roles, found.Lines = s.lineRoles(), s.lineOrder()
	found.Unsure = s.unsure() + float64(len(found.Doubts))
	return found
}

// understand returns a page's pieces with their roles and cells. like may be nil.
func (m *Model) understand(in Input, like *sheet) *sheet {
	s := newSheet(in)
	m.giveRoles(s, like)
	s.findTables()
	return s
}

// lineRoles gives each line the role of most of its characters, among those that are not noise.
func (s *sheet) lineRoles() []page.Role {
	roles := make([]page.Role, len(s.Page.Lines))
	for i := range roles {
		var chars [roleCount]float64
		for _, p := range s.byLine[i] {
			chars[p.role] += p.chars * (0.01 + truth(!p.dirt))
			if chars[p.role] > chars[roles[i]] {
				roles[i] = p.role
			}
		}
	}
	return roles
}

// Verdicts returns those of the input, with text in the place of predicted noise where a
// box reads well and is a cell, an initial, or the number of a line or of the page.
func (st *Structure) Verdicts() []page.Verdict {
	const sure = 0.7
	verdicts := slices.Clone(st.sheet.Verdicts)
	for _, p := range st.sheet.pieces {
		chance := max(p.odds[p.role], truth(p.given))
		standsAlone := p.role == page.LineNumber || p.role == page.PageNumber || p.role == page.Initial
		for b := p.First; b < p.End && (standsAlone && chance >= sure || p.cell.Table > 0); b++ {
			if st.sheet.words[b].doubted {
				verdicts[b].Label, verdicts[b].PText = page.Text, max(chance, sure)
			}
		}
	}
	return verdicts
}

// unsure sums the chances that pieces are in the wrong one of text, notes and furniture.
func (s *sheet) unsure() (lines float64) {
	for _, p := range s.pieces {
		if !p.dirt && !p.given {
			lines += 1 - p.odds.ofKind(kindOf(p.role))
		}
	}
	return lines
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// lineOrder lists each line where its longest piece is read.
func (s *sheet) lineOrder() []int {
	lines := make([]int, 0, len(s.Page.Lines))
	for _, p := range s.order {
		if p == slices.MaxFunc(s.byLine[p.Line], byLength) {
			lines = append(lines, p.Line)
		}
	}
	return lines
}
