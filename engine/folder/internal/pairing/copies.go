package pairing

import (
	"context"
	"slices"

	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/internal/pdfium"
)

// fewPDFs is the most PDFs in a folder of pages that may be copies of the whole
// book, as in colour and in black and white. It was set by eye.
const fewPDFs = 3

// makesPage reports whether a file is enough to make a page.
func (f File) makesPage() bool {
	if f.IsImage() && !f.Dir.SpareImages {
		return true
	}
	return f.IsOCR() && !f.Dir.Spare && (f.Class != names.MaybeOCR || f.Rank != names.RankUnknown)
}

func (g *Group) isOnlyPDF() bool { return g.All(func(f File) bool { return f.Class == names.PDF }) }

// isLeftover reports whether a group has only thumbnails or steps of a workflow.
func (g *Group) isLeftover() bool {
	return !g.Any(File.makesPage) && g.Files[0].Class != names.MaybeOCR || g.All(func(f File) bool { return f.Dir.Spare })
}

// dropCopies leaves out what repeats other pages: thumbnails and steps of a
// workflow that found no page, and a PDF of the whole book.
func (p *pairer) dropCopies(ctx context.Context) {
	images, pdfs := p.countImagesAndPDFs()
	if images == 0 {
		return
	}
	p.Groups = slices.DeleteFunc(p.Groups, func(g *Group) bool {
		if g.isLeftover() {
			return true
		}
		if pdfs > fewPDFs || !g.isOnlyPDF() || g.Listed() || !p.isWholeBook(ctx, g.Files[0], images) {
			return false
		}
		p.Notes.Add("pdf", "%s was passed over as a copy of the pages beside it; give it as the path to read it", g.Files[0].Path())
		return true
	})
}

func (p *pairer) countImagesAndPDFs() (images, pdfs int) {
	for _, g := range p.Groups {
		switch {
		case g.isOnlyPDF():
			pdfs++
		case g.hasImageFile() && g.Any(File.makesPage):
			images++
		}
		if g.Later != nil && len(g.Later.Images) > 0 {
			images += len(g.Later.Images)
			if g.hasImageFile() {
				images-- // the first was counted above
			}
		}
	}
	return images, pdfs
}

// isWholeBook reports whether METS gives a PDF to no one page, or it has as many pages as the book.
func (p *pairer) isWholeBook(ctx context.Context, pdf File, pages int) bool {
	if slices.ContainsFunc(p.METS, func(doc *mets.Document) bool { return doc.WholeBook[pdf.Name] }) {
		return true
	}
	if pages < 2 {
		return false
	}
	count, err := pdfium.Count(ctx, pdf.Path())
	return err == nil && count == pages
}
