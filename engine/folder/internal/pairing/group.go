package pairing

import (
	"slices"

	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
)

// A Group is the files that seem to be one page, or one multi-page file. Files
// whose endings leave a doubt have not been opened yet.
type Group struct {
	Name  string
	Files []File
	METS  *mets.Document // the METS file that lists it, if any
	Later *LaterPages    // nil for most

	slots      slots
	order      int32  // its place in the METS files, from 1; 0 if it has none
	mergedInto *Group // nil while it is a page of its own
}

// LaterPages is what a group has for the pages of a multi-page file.
type LaterPages struct {
	Parts   []Part   // OCR files such as NAME#2.hocr
	Images  []string // one for each page of a multi-page OCR file
	Skipped []int    // the indices of those that are no pages of the book
}

// A Part is an OCR file with the index of its page in a group.
type Part struct {
	File
	Index int
}

// slots has two bits for each folder, for an image and for an OCR file. Groups
// with a slot in common are different pages.
type slots uint64

const (
	imageSlots slots = 0x5555555555555555
	ocrSlots         = imageSlots << 1
	lastSlot         = 31 // further folders share it
)

func slotOf(dir int, f *names.File) slots {
	if f.Class == names.Image {
		return 1 << (2 * min(dir, lastSlot))
	}
	return 2 << (2 * min(dir, lastSlot))
}

func (g *Group) hasImageFile() bool { return g.slots&imageSlots != 0 }
func (g *Group) hasOCRFile() bool   { return g.slots&ocrSlots != 0 }

// Listed reports whether a METS file gives the group its place.
func (g *Group) Listed() bool { return g.order != 0 }

// Any reports whether one of the group's files passes a test.
func (g *Group) Any(test func(File) bool) bool { return slices.ContainsFunc(g.Files, test) }

// All reports whether each of the group's files passes a test.
func (g *Group) All(test func(File) bool) bool {
	return !g.Any(func(f File) bool { return !test(f) })
}

// BestImage returns the image whose path is favoured, else the most preferred one.
// It returns false if the group has none.
func (g *Group) BestImage(favoured string) (File, bool) {
	var best File
	for _, f := range g.Files {
		if !f.IsImage() {
			continue
		}
		if favoured != "" && f.Path() == favoured {
			return f, true
		}
		if best.File == nil || f.imagePlace() < best.imagePlace() {
			best = f
		}
	}
	return best, best.File != nil
}

// final returns the group that g has ended up in. It returns nil for nil.
func (g *Group) final() *Group {
	for g != nil && g.mergedInto != nil {
		g = g.mergedInto
	}
	return g
}

func (g *Group) later() *LaterPages {
	if g.Later == nil {
		g.Later = &LaterPages{}
	}
	return g.Later
}

func (g *Group) absorb(other *Group) {
	g.Files = append(g.Files, other.Files...)
	g.slots |= other.slots
	other.mergedInto = g
	if !g.Listed() {
		g.order, g.METS = other.order, other.METS
	}
	if other.Later != nil {
		g.later().Parts = append(g.later().Parts, other.Later.Parts...)
	}
}
