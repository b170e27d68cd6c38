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
	skipped, err := it.Skipped()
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
		case skipped[names.NumberKey(stem)]:
			g.mergedInto = book
			p.Notes.AddFile(g.Files[0].Path(), "left out, as the item's scandata file says")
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
	p.joinPages(book, leaves, &imageIndex{pages: p.Pages})
}
