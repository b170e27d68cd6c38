package structure

import (
	"fmt"
	"image"
	"slices"
	"unicode/utf8"

	"catchword/engine/page"
)

// Apply returns the page with the regions as its blocks, in their order. The number of a line
// stands beside that line, in its block.
func (st *Structure) Apply() *page.Page { return st.sheet.build(st.Regions, true) }

// Stated returns the page with its own blocks and lines, and a role on each.
func (st *Structure) Stated() *page.Page {
	p := *st.sheet.Page
	p.Blocks, p.Lines = slices.Clone(p.Blocks), slices.Clone(p.Lines)
	for k := range p.Blocks {
		b := &p.Blocks[k]
		b.Role = st.BlockRole(k)
		for i := b.First; i < b.End; i++ {
			if p.Lines[i].Role = st.Roles[i]; st.Roles[i] == b.Role {
				p.Lines[i].Role = page.NoRole
			}
		}
	}
	return &p
}

// A builder makes a page of regions.
type builder struct {
	*sheet
	built     *page.Page
	withRoles bool
	named     map[string]bool
	numbers   map[int][]Run // of lines, by the box that starts the line beside them
}

// build makes the page of some regions. Without withRoles it states only those that were stated
// before, and a table's row is one line, as OCR engines have it.
func (s *sheet) build(regions []Region, withRoles bool) *page.Page {
	b := builder{s, s.Page.Emptied(), withRoles, map[string]bool{}, map[int][]Run{}}
	for _, r := range regions {
		if r.Role == page.LineNumber && r.Beside >= 0 {
			b.numbers[r.Beside] = append(b.numbers[r.Beside], r.Runs...)
		}
	}
	if !withRoles {
		regions = inRows(regions)
	}
	for _, r := range regions {
		if r.Role != page.LineNumber || r.Beside < 0 {
			b.block(r)
		}
	}
	b.built.Finish()
	return b.built
}

// inRows makes one region of each table, in which the cells of a row are joined.
func inRows(regions []Region) (all []Region) {
	for i, r := range regions {
		r.Runs = slices.Clone(r.Runs)
		if i == 0 || r.Cell.Table == 0 || r.Cell.Table != regions[i-1].Cell.Table {
			all = append(all, r)
			continue
		}
		r.Runs[0].Joined = r.Cell.Row == regions[i-1].Cell.Row
		all[len(all)-1].Runs = append(all[len(all)-1].Runs, r.Runs...)
	}
	return all
}

// once returns an ID that no block or line has yet.
func (b builder) once(id string) string {
	for b.named[id] {
		id += "_"
	}
	b.named[id] = true
	return id
}

func (b builder) block(r Region) {
	stated := b.Page.Blocks[b.Page.BlockOf(r.Runs[0].Line)]
	block := page.Block{ID: fmt.Sprint("region_", len(b.built.Blocks)+1)}
	if b.isWhole(stated, r) {
		block = stated
	}
	if block.ID = b.once(block.ID); b.withRoles {
		block.Role, block.Cell, block.Continues = r.Role, r.Cell, r.Continues
	}
	b.built.StartBlock(block)
	for runs := r.Runs; len(runs) > 0; {
		n := 1
		for n < len(runs) && runs[n].Joined {
			n++
		}
		b.numbersOf(runs[:n], true)
		b.line(runs[:n], page.NoRole)
		b.numbersOf(runs[:n], false)
		runs = runs[n:]
	}
}

// numbersOf adds the numbers that stand before a line, or those that stand after it.
func (b builder) numbersOf(line []Run, before bool) {
	for _, run := range line {
		for _, number := range b.numbers[run.First] {
			if b.words[number.First].x() < b.words[run.First].x() == before {
				b.line([]Run{number}, page.LineNumber)
			}
		}
	}
}

// isWhole reports whether a region has just the boxes of a block.
func (s *sheet) isWhole(b page.Block, r Region) bool {
	next := s.Page.Lines[b.First].First
	for _, run := range r.Runs {
		if run.First != next {
			return false
		}
		next = run.End
	}
	return next == s.Page.Lines[b.End-1].End
}

// line adds the line that some runs make.
func (b builder) line(runs []Run, role page.Role) {
	l := b.Page.Lines[runs[0].Line]
	l.ID, l.Role = b.once(l.ID), b.Page.Role(runs[0].Line)
	if b.withRoles {
		l.Role = role
	}
	var words []page.Box
	var rect image.Rectangle
	single := true
	for _, run := range runs {
		words, rect = append(words, b.Page.Boxes[run.First:run.End]...), rect.Union(run.Rect)
		single = single && run.Line == runs[0].Line
	}
	switch {
	case single && l.Wordless:
		words = nil
	case single && len(words) == l.End-l.First:
		words = b.Page.Words(runs[0].Line)
	case single:
		l.Shrink(rect)
		l.Text, l.Confidence = "", page.Unknown()
	default:
		l.Rect, l.Outline, l.Baseline, l.Text, l.Confidence = rect, nil, nil, "", page.Unknown()
		l.Angle = b.frame.Angle
	}
	b.built.AddLine(l, words...)
}

// RegionOf returns the index of the region that holds a box.
func (st *Structure) RegionOf(box int) int {
	holds := func(run Run) bool { return run.has(box) }
	return slices.IndexFunc(st.Regions, func(r Region) bool { return slices.ContainsFunc(r.Runs, holds) })
}

// BlockRole is the role of most of the text of one of the page's own blocks.
func (st *Structure) BlockRole(block int) page.Role {
	p := st.sheet.Page
	var chars [roleCount]int
	for line := p.Blocks[block].First; line < p.Blocks[block].End; line++ {
		chars[st.Roles[line]] += len(p.Lines[line].Text)
	}
	return page.Role(slices.Index(chars[:], slices.Max(chars[:])))
}

// Plain returns the page as plain text has it: without places, with each initial joined to its word,
// and with one line for a row of cells, for a row of furniture, and for a line and its number.
func (st *Structure) Plain() *page.Page {
	laid := st.Apply()
	plain, line := laid.Emptied(), ""
	for i, l := range laid.Lines {
		line += l.Text
		switch {
		case i+1 < len(laid.Lines) && sharesLine(laid, i, i+1):
			line += " "
		case i+1 < len(laid.Lines) && laid.Role(i) == page.Initial && utf8.RuneCountInString(l.Text) == 1:
		default:
			plain.AddLine(page.Line{Text: line, Confidence: page.Unknown()})
			line = ""
		}
	}
	plain.Finish()
	return plain
}

func sharesLine(p *page.Page, a, b int) bool {
	if first, second := p.Blocks[p.BlockOf(a)].Cell, p.Blocks[p.BlockOf(b)].Cell; first.Table > 0 {
		return first.Table == second.Table && first.Row == second.Row
	}
	r, s := p.Lines[a].Rect, p.Lines[b].Rect
	level := 2*(min(r.Max.Y, s.Max.Y)-max(r.Min.Y, s.Min.Y)) > min(r.Dy(), s.Dy())
	return level && (p.Role(a).IsFurniture() && p.Role(b).IsFurniture() || p.Role(a) == page.LineNumber || p.Role(b) == page.LineNumber)
}
