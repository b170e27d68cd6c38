package assess

import (
	"slices"

	"catchword/app/internal/input"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/structure"
	"catchword/labels"
)

const (
	// StructureMark is the key of the page's mark that holds what the curator said of its structure.
	StructureMark = "structure"
	// StructureFile holds those marks in a folder of exported transcriptions.
	StructureFile = "structure.csv"
)

// findStructure gives the page its structure, and takes the print that it shows out of the noise.
func (p *Result) findStructure() {
	in := p.StructureInput()
	if slices.ContainsFunc(p.Truths, func(t labels.Truth) bool { return t.Order > 0 }) {
		for _, l := range newNow(p).Lines {
			if l.Line >= 0 {
				in.Order = append(in.Order, l.Line)
			}
		}
	}
	p.Structure = p.structureModel().Find(in)
	p.Verdicts = p.Structure.Verdicts()
}

func (p *Result) structureModel() *structure.Model { return p.Models.Structure(input.BookOf(p.Name)) }

// StructureInput is what the page's structure is found from. Marks that are damaged count as none.
func (p *Result) StructureInput() structure.Input {
	marks, _ := structure.ParseMarks(p.Entered.Marks[StructureMark])
	return structure.Input{Page: p.OCR, Verdicts: p.Verdicts, Book: p.Measured.Book, Marks: marks}
}

// Laid returns a text of the page, such as [Now.Page], as it is written in a format. Its blocks are the page's regions if a
// curator has mended those, or if the reading is improve's. Another engine's blocks and lines stay, and only get their roles.
func (p *Result) Laid(text *page.Page, as format.Kind) *page.Page {
	s := p.structureModel().Follow(p.Structure, text)
	switch {
	case !p.HasMendedStructure() && !p.OCR.Producer().Improved:
		return s.Stated()
	case as == format.Text:
		return s.Plain()
	}
	return s.Apply()
}

// HasMendedStructure reports whether a curator has said anything of the page's structure.
func (p *Page) HasMendedStructure() bool { return p.result.Entered.Marks[StructureMark] != "" }

// Role is what a line is.
func (p *Page) Role(line int) page.Role { return p.result.Structure.Roles[line] }

// BlockRole is the role of most of a block of the OCR.
func (p *Page) BlockRole(block int) page.Role { return p.result.Structure.BlockRole(block) }

// LineOrder lists the lines of the OCR in reading order.
func (p *Page) LineOrder() []int { return p.result.Structure.Lines }

// Regions returns the page's paragraphs, notes, cells and furniture in reading order.
func (p *Page) Regions() []structure.Region { return p.result.Structure.Regions }

// RegionOf returns the index of the region that holds a box.
func (p *Page) RegionOf(box int) int { return p.result.Structure.RegionOf(box) }

// CanMend says why a change to the structure cannot be made, or returns nil.
func (p *Page) CanMend(m structure.Mending) error {
	_, err := p.result.Structure.Mend(m)
	return err
}
