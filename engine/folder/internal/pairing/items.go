package pairing

import (
	"catchword/engine/folder/internal/item"
	"catchword/engine/folder/internal/names"
)

// joinItems makes one multi-page entry of each item of the Internet Archive.
func (p *pairer) joinItems() {
	for _, dir := range p.Dirs {
		for _, it := range dir.Listing.Items {
			if it.Err != nil {
				p.Notes.Add("item archive", "%v", it.Err)
			}
			if book := p.byStem[names.Describe(it.OCR).Stem].final(); it.OCR != "" && book != nil {
				p.joinItem(it, book)
			}
		}
	}
}

func (p *pairer) joinItem(it *item.Item, book *Group) {
	scandata, err := it.Scandata()
	if err != nil {
		p.Notes.Add("scandata", "%v; all leaves are taken for pages", err)
	}
	var leaves, others []*Group
	for _, g := range p.Groups {
		stem := g.Files[0].Stem
		switch {
		case g == book || g.mergedInto != nil || !it.Owns(stem) || g.hasImageFile() && g.hasOCRFile():
		case !g.hasImageFile():
			others = append(others, g)
		default:
			leaves = append(leaves, g)
		}
	}
	if len(leaves) == 0 {
		return // a PDF may be all that there is of the scans
	}
	for _, g := range others {
		g.mergedInto = book
		for _, f := range g.Files {
			if f.Dir.Listing.IsOCR(f.File) && !f.IsReadme() {
				p.Notes.AddFile(f.Path(), "passed over as another form of "+it.OCR)
			}
		}
	}
	p.joinLeaves(book, leaves, scandata)
}

// joinLeaves pairs the leaves with the pages of the item's OCR, which may or may not have those that the scandata skips.
func (p *pairer) joinLeaves(book *Group, leaves []*Group, scandata []item.Leaf) {
	isSkipped, byNumber := map[string]bool{}, map[string]*Group{}
	for _, leaf := range scandata {
		isSkipped[leaf.Number] = leaf.Skipped
	}
	sortByPlace(leaves)
	var shown, listed []*Group
	for _, g := range leaves {
		if byNumber[leafNumber(g)] = g; !isSkipped[leafNumber(g)] {
			shown = append(shown, g)
		}
	}
	for _, leaf := range scandata {
		listed = append(listed, byNumber[leaf.Number]) // nil if its image is not there
	}
	owners := p.joinPages(book, &imageIndex{pages: p.Pages}, shown, leaves, listed)
	for i, g := range owners {
		if g != nil && isSkipped[leafNumber(g)] || g == nil && len(owners) == len(scandata) && scandata[i].Skipped {
			book.later().Skipped = append(book.later().Skipped, i)
		}
	}
	for _, g := range leaves {
		if isSkipped[leafNumber(g)] {
			g.mergedInto = book
			p.Notes.AddFile(g.Files[0].Path(), "left out, as the item's scandata file says")
		}
	}
}

func leafNumber(g *Group) string { return names.NumberKey(g.Files[0].Stem) }
