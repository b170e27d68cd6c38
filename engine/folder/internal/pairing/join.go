package pairing

import (
	"math"
	"path/filepath"
	"slices"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/format"
	"catchword/engine/raster"
)

// joinByStem makes the first groups, of files whose names are equal but for their endings.
func (p *pairer) joinByStem() {
	most := 0
	for _, dir := range p.Dirs {
		most = max(most, len(dir.Listing.Files))
	}
	p.byStem = make(map[string]*Group, most/2)
	for i, dir := range p.Dirs {
		for j := range dir.Listing.Files {
			f := File{&dir.Listing.Files[j], dir}
			if !f.IsImage() && !f.IsOCR() {
				continue
			}
			g := p.byStem[f.Stem]
			if g == nil {
				g = &Group{Files: make([]File, 0, 2)}
				p.byStem[f.Stem] = g
				p.Groups = append(p.Groups, g)
			}
			g.Files = append(g.Files, f)
			g.slots |= slotOf(i, f.File)
		}
	}
}

// joinByMETS merges the groups whose files a METS file gives to one page, and
// numbers them in its order.
func (p *pairer) joinByMETS() {
	order := int32(0)
	for _, doc := range p.METS {
		beside := slices.ContainsFunc(p.Dirs, func(dir *Dir) bool { return dir.Path == doc.Dir })
		for _, paths := range doc.Pages {
			var first *Group
			for _, path := range paths {
				g := p.findListed(path, beside)
				if g == nil || g.Listed() {
					continue
				}
				// Two files of one kind in one folder are two pages, whatever the map says.
				if first == nil || first.slots&g.slots != 0 && !g.Files[0].Dir.SpareImages {
					order++
					first, g.order, g.METS = g, order, doc
				} else {
					first.absorb(g)
				}
			}
		}
	}
}

// findListed finds the group of a file that a METS file lists, in whatever
// format it is there. Where the METS file lies beside the pages, the folders
// that it gives need not be right: they are often those of a server.
func (p *pairer) findListed(path string, beside bool) *Group {
	dir, name := filepath.Split(path)
	if name == "" {
		return nil
	}
	dir = filepath.Clean(dir)
	g := p.byStem[names.Describe(name).Stem].final()
	if g != nil && (beside || g.Any(func(f File) bool { return f.Dir.Path == dir })) {
		return g
	}
	return nil
}

// joinParts gives NAME#2.hocr to the group of NAME, if there is one.
func (p *pairer) joinParts() {
	for _, g := range p.Groups {
		stem, index := names.CutIndex(g.Files[0].Stem)
		if index == 0 || g.mergedInto != nil || g.Any(File.IsImage) {
			continue
		}
		whole := p.byStem[stem].final()
		if whole == nil || whole == g {
			continue
		}
		for _, f := range g.Files {
			whole.later().Parts = append(whole.later().Parts, Part{f, index})
		}
		g.mergedInto = whole
	}
}

// incomplete returns the groups that lack a slot which another one has.
func (p *pairer) incomplete() []*Group {
	var all slots
	for _, g := range p.Groups {
		all |= g.slots
	}
	var groups []*Group
	for _, g := range p.Groups {
		if g.slots != all {
			groups = append(groups, g)
		}
	}
	return groups
}

// complementary reports whether some two of the groups have no slot in common.
func complementary(groups []*Group) bool {
	var seen []slots
	for _, g := range groups {
		if slices.Contains(seen, g.slots) {
			continue
		}
		if slices.ContainsFunc(seen, func(s slots) bool { return s&g.slots == 0 }) {
			return true
		}
		seen = append(seen, g.slots)
	}
	return false
}

// matchBy returns the sets of groups whose names have the same key and that can
// be one page. An empty key matches nothing.
func (p *pairer) matchBy(key func(stem string) string) [][]*Group {
	groups := p.incomplete()
	if !complementary(groups) {
		return nil
	}
	var matches [][]*Group
	place := map[string]int{}
	for _, g := range groups {
		k := key(g.Files[0].Stem)
		if k == "" {
			continue
		}
		at, seen := place[k]
		if !seen {
			at = len(matches)
			place[k] = at
			matches = append(matches, nil)
		}
		matches[at] = append(matches[at], g)
	}
	return slices.DeleteFunc(matches, func(match []*Group) bool { return len(match) < 2 || !canBeOnePage(match) })
}

// canBeOnePage reports whether groups share no slot, and METS lists at most one of them.
func canBeOnePage(groups []*Group) bool {
	var taken slots
	listed := false
	for _, g := range groups {
		if taken&g.slots != 0 || listed && g.Listed() {
			return false
		}
		taken |= g.slots
		listed = listed || g.Listed()
	}
	return true
}

func (p *pairer) merge(matches [][]*Group) {
	for _, match := range matches {
		for _, g := range match[1:] {
			match[0].absorb(g)
		}
	}
	if len(matches) > 0 {
		p.dropMerged()
	}
}

// joinByNumber pairs files by the last number in their names, and says so.
func (p *pairer) joinByNumber() {
	matches := p.matchBy(names.NumberKey)
	if len(matches) == 0 || !p.numbersAgree(matches) {
		return
	}
	p.Notes.Add("number", "%s and %s, and others like them, were paired by their numbers alone; --files takes a list of pairs",
		matches[0][0].Files[0].Path(), matches[0][1].Files[0].Path())
	p.merge(matches)
}

// leastPairedByNumber is the share of the rarer kind of file that must find a
// partner by its number. It was set by eye.
const leastPairedByNumber = 0.8

// numbersAgree reports whether page numbers are the way in which two kinds of
// file pair here. They are not if names have paired the same kinds, for then
// what is left over is a plate without OCR and a page without its image.
func (p *pairer) numbersAgree(matches [][]*Group) bool {
	a, b := matches[0][0], matches[0][1]
	likeA, likeB := 0, 0
	for _, g := range p.Groups {
		isLikeA, isLikeB := g.slots&a.slots != 0, g.slots&b.slots != 0
		switch {
		case isLikeA && isLikeB:
			return false
		case isLikeA:
			likeA++
		case isLikeB:
			likeB++
		}
	}
	if float64(len(matches))/float64(min(likeA, likeB)) < leastPairedByNumber {
		return false
	}
	return a.Files[0].Dir != b.Files[0].Dir || len(matches) > 1 && sameShape(a.Files[0], b.Files[0])
}

// sameShape is false if an OCR file and an image have different proportions.
func sameShape(a, b File) bool {
	if a.Class == names.Image {
		a, b = b, a
	}
	if peek.CheckRegular(a.Path()) != nil || peek.CheckRegular(b.Path()) != nil {
		return true
	}
	pages, _, err1 := format.ReadFile(a.Path())
	frames, err2 := raster.Stat(b.Path())
	if err1 != nil || err2 != nil || len(pages) == 0 || len(frames) == 0 || pages[0].Width <= 0 || pages[0].Height <= 0 {
		return true
	}
	ratio := float64(pages[0].Width) / float64(pages[0].Height) * float64(frames[0].Height) / float64(frames[0].Width)
	return math.Abs(ratio-1) < 0.02
}
