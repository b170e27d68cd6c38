package pairing

import (
	"cmp"
	"context"
	"slices"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/format"
)

// Both bounds keep a large folder from being opened file by file, and were set by eye.
const (
	// TrustedMentions is the number of OCR files that must name the image which their
	// own number points to, before the others are paired by number and left unopened.
	TrustedMentions = 200
	// fewFiles is the most OCR files that are parsed to see whether their later
	// pages account for images which have no OCR.
	fewFiles = 8
)

// joinByMention gives OCR files that have no image the one that they name.
func (p *pairer) joinByMention(ctx context.Context) {
	var lackImage, paired []*Group
	lackOCR := 0
	for _, g := range p.Groups {
		switch {
		case !g.hasImageFile():
			lackImage = append(lackImage, g)
		case !g.hasOCRFile():
			lackOCR++
		case len(paired) <= fewFiles:
			paired = append(paired, g)
		}
	}
	noImages := len(lackImage) == len(p.Groups)
	if noImages || len(lackImage) == 0 && (lackOCR == 0 || len(paired) > fewFiles) {
		return
	}
	images := &imageIndex{pages: p.Pages}
	joinNamedImages(ctx, lackImage, images)
	if ctx.Err() == nil && len(lackImage)+len(paired) <= fewFiles && lackOCR >= len(lackImage) {
		for _, g := range append(lackImage, paired...) {
			p.joinMultiPage(g.final(), images)
		}
	}
	p.dropMerged()
}

func joinNamedImages(ctx context.Context, lackImage []*Group, images *imageIndex) {
	agreed := 0 // how many of the first files name the image that has their number
	for i, g := range lackImage {
		if ctx.Err() != nil {
			return
		}
		f := slices.MinFunc(g.Files, func(a, b File) int { return a.readingPlace() - b.readingPlace() })
		if f.Rank >= names.RankText {
			continue
		}
		if agreed >= TrustedMentions {
			g.takeImageOf(images.numbered(f.Stem))
			continue
		}
		owner := images.named(peek.ImageStem(f.Path()))
		if owner != nil && agreed == i && len(lackImage) > TrustedMentions && owner == images.numbered(f.Stem) {
			agreed++
		}
		g.takeImageOf(owner)
	}
}

// takeImageOf joins g to the group that has its image, if there is one. Where
// that has OCR of its own, the two stay apart and share the image or its frames.
func (g *Group) takeImageOf(owner *Group) {
	if owner == nil {
		return
	}
	if owner.slots&g.slots == 0 {
		owner.absorb(g)
		return
	}
	for _, f := range owner.Files {
		if f.Class == names.Image {
			g.Files = append(g.Files, f)
		}
	}
	g.slots |= owner.slots & imageSlots
}

// An imageIndex finds a group by its image's name. Its maps are made on first
// use, and give nil for a key that several groups have.
type imageIndex struct {
	pages             *Pages
	byLoose, byNumber map[string]*Group
}

func (x *imageIndex) named(stem string) *Group {
	if g := x.pages.byStem[stem].final(); g != nil && g.hasImageFile() {
		return g
	}
	return x.find(&x.byLoose, names.LooseKey, stem)
}

func (x *imageIndex) numbered(stem string) *Group { return x.find(&x.byNumber, names.NumberKey, stem) }

func (x *imageIndex) find(index *map[string]*Group, key func(string) string, stem string) *Group {
	if stem == "" {
		return nil
	}
	if *index == nil {
		*index = x.build(key)
	}
	return (*index)[key(stem)].final()
}

func (x *imageIndex) build(key func(string) string) map[string]*Group {
	index := map[string]*Group{"": nil}
	for _, g := range x.pages.Groups {
		at := slices.IndexFunc(g.Files, File.IsImage)
		if at < 0 {
			continue
		}
		k := key(g.Files[at].Stem)
		if _, taken := index[k]; taken {
			g = nil
		}
		index[k] = g
	}
	return index
}

// joinMultiPage gives each page of a multi-page OCR file its own image: the one
// that it names or, if there are as many images as pages, the one in its place.
func (p *pairer) joinMultiPage(g *Group, index *imageIndex) {
	var lackOCR []*Group
	for _, other := range p.Groups {
		if other.mergedInto == nil && !other.hasOCRFile() && !other.Files[0].Dir.SpareImages {
			lackOCR = append(lackOCR, other)
		}
	}
	if len(lackOCR) > 0 {
		sortByPlace(lackOCR)
		p.joinPages(g, index, lackOCR)
	}
}

func sortByPlace(groups []*Group) {
	slices.SortFunc(groups, func(a, b *Group) int {
		return cmp.Or(cmp.Compare(a.order, b.order), names.Compare(a.Files[0].Stem, b.Files[0].Stem))
	})
}

// joinPages is joinMultiPage for the first of some series of images that has as many as there are pages.
// It returns each page's image, which may be nil.
func (p *pairer) joinPages(g *Group, index *imageIndex, series ...[]*Group) []*Group {
	at := slices.IndexFunc(g.Files, func(f File) bool { return f.IsOCR() && f.Rank < names.RankText })
	if at < 0 || g.Later != nil && g.Later.Images != nil {
		return nil
	}
	pages, _, err := format.ReadFile(g.Files[at].Path())
	if err != nil || len(pages) < 2 {
		return nil
	}
	var byPlace []*Group
	if fits := slices.IndexFunc(series, func(s []*Group) bool { return len(s) == len(pages) }); fits >= 0 && !g.hasImageFile() {
		byPlace = series[fits]
	}
	mentions := map[string]int{}
	for _, page := range pages {
		mentions[page.Image]++
	}
	images, owners := make([]string, len(pages)), make([]*Group, len(pages))
	for i, page := range pages {
		owner := index.named(names.MentionedStem(page.Image))
		if byPlace != nil && (owner == nil || mentions[page.Image] > 1) { // a name that pages share tells nothing
			owner = byPlace[i]
		}
		if owner != nil && owner.mergedInto == nil && !owner.hasOCRFile() {
			best, _ := owner.BestImage("")
			images[i], owners[i], owner.mergedInto = best.Path(), owner, g
			g.later().Images = images
		}
	}
	if !g.hasImageFile() && (g.Later == nil || g.Later.Images == nil) {
		p.Notes.Add("unpaired", "the %d pages of %s could not be paired with the %d images that have no OCR; --files takes a list of pairs",
			len(pages), g.Files[at].Path(), len(series[0]))
	}
	return owners
}
