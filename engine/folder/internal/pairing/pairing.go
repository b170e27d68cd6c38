// Package pairing gathers the files of a few folders into pages, by the
// strongest evidence there is: equal names, a METS file, names that differ only
// in spelling, the image that an OCR file names, and last the page number.
// Mostly this needs only the names.
package pairing

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"sync"

	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/notes"
)

// Input is the folders that hold one set of pages, and what is known of them.
type Input struct {
	Dirs []*Dir
	METS []*mets.Document
	// HasForeignRun is true if there is OCR beside the truth that Catchword did
	// not make. The truth's files then do not name the pages.
	HasForeignRun bool
	Notes         *notes.List
}

// Pages is the result of pairing.
type Pages struct {
	Groups []*Group // in the order of the METS files, else in natural order

	byStem     map[string]*Group
	byNameOnce sync.Once
	byName     map[string]*Group
}

// A pairer holds the state of one call of Pair.
type pairer struct {
	Input
	*Pages
}

// Pair sorts the files into pages, names them and puts them in order.
func Pair(ctx context.Context, in Input) *Pages {
	p := pairer{in, &Pages{}}
	p.joinByStem()
	p.joinByMETS()
	p.joinParts()
	p.joinItems()
	p.Groups = slices.DeleteFunc(p.Groups, func(g *Group) bool { return g.mergedInto != nil || g.All(File.IsReadme) })
	p.merge(p.matchBy(names.LooseKey))
	p.joinByMention(ctx)
	p.merge(p.matchBy(names.BareKey))
	p.joinByNumber()
	p.dropCopies(ctx)
	p.nameAndSort()
	return p.Pages
}

// WithStem returns the page that has a file of that stem, or nil.
func (p *Pages) WithStem(stem string) *Group {
	if g := p.byStem[stem].final(); g != nil && g.Name != "" {
		return g
	}
	return nil
}

// Named returns the page of a name, or nil. The name of a later page, such as
// "book#2", gives the group of the whole file.
func (p *Pages) Named(name string) *Group {
	p.byNameOnce.Do(func() {
		p.byName = make(map[string]*Group, len(p.Groups))
		for _, g := range p.Groups {
			p.byName[g.Name] = g
		}
	})
	whole, _ := names.CutIndex(name)
	return cmp.Or(p.byName[name], p.byName[whole])
}

// Remove takes pages out. It must be called before Pages is shared.
func (p *Pages) Remove(groups []*Group) {
	for _, g := range groups {
		g.Name = ""
	}
	p.Groups = slices.DeleteFunc(p.Groups, func(g *Group) bool { return g.Name == "" })
}

func (p *pairer) dropMerged() {
	p.Groups = slices.DeleteFunc(p.Groups, func(g *Group) bool { return g.mergedInto != nil })
}

// namingPlace orders the files that could give a page its name. The name must
// not depend on the run that was asked for, nor change when Catchword adds one.
func (p *pairer) namingPlace(f File) int {
	const ownRun, image, truth = 500, 1000, 2000
	switch {
	case !f.IsOCR():
		return image + f.imagePlace()
	case f.Dir.Own:
		return ownRun
	case f.IsTruth() && p.HasForeignRun:
		return truth
	}
	return f.readingPlace()
}

func (p *pairer) nameAndSort() {
	mayClash := false
	for _, g := range p.Groups {
		g.Name = g.Files[0].Stem
		if g.Any(func(f File) bool { return f.Stem != g.Name }) {
			first := slices.MinFunc(g.Files, func(a, b File) int {
				return cmp.Or(cmp.Compare(p.namingPlace(a), p.namingPlace(b)), cmp.Compare(a.Dir.Run, b.Dir.Run))
			})
			g.Name, mayClash = first.Stem, true
		}
	}
	slices.SortFunc(p.Groups, func(a, b *Group) int {
		if a.order != b.order {
			return cmp.Compare(uint32(a.order-1), uint32(b.order-1)) // 0 goes last
		}
		return names.Compare(a.Name, b.Name)
	})
	if !mayClash {
		return
	}
	uses := make(map[string]int, len(p.Groups))
	for _, g := range p.Groups {
		uses[g.Name]++
		if n := uses[g.Name]; n > 1 {
			g.Name += "~" + strconv.Itoa(n)
		}
	}
}
