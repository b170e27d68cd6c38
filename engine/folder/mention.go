package folder

import (
	"cmp"
	"context"
	"slices"

	"catchword/engine/format"
)

// trusted is the number of OCR files that must name the image which their own
// number points to, before the others are taken on trust and left unopened.
const trusted = 200

// joinByMention gives OCR files that have no image the one that they name.
func (t *tree) joinByMention(ctx context.Context, l *level) {
	var unpaired, paired []*draft
	images, unread := 0, 0
	for _, d := range l.pages {
		switch {
		case d.slots&imageSlots == 0:
			unpaired = append(unpaired, d)
			continue
		case d.slots&ocrSlots == 0:
			unread++
		case len(paired) <= fewFiles:
			paired = append(paired, d)
		}
		images++
	}
	if images == 0 || len(unpaired) == 0 && (unread == 0 || len(paired) > fewFiles) {
		return
	}
	find := l.imageFinder()
	agreed := 0
	for i, d := range unpaired {
		if ctx.Err() != nil {
			return
		}
		h := slices.MinFunc(d.files, func(a, b held) int { return readingRank(a) - readingRank(b) })
		if h.rank >= plainRank {
			continue
		}
		stem := ""
		if agreed < trusted {
			stem = mentionedStem(namedImage(h.path()))
		}
		owner := find(stem, looseKey)
		if numbered := agreed == i || agreed >= trusted; numbered && len(unpaired) > trusted {
			if byNumber := find(h.stem, numberKey); agreed >= trusted {
				owner = byNumber
			} else if owner != nil && owner == byNumber {
				agreed++
			}
		}
		switch {
		case owner == nil:
		case owner.slots&d.slots == 0:
			owner.absorb(d)
		default: // pages with files of their own share an image, or its frames
			for _, image := range owner.files {
				if image.class == imageFile {
					d.files = append(d.files, image)
				}
			}
			d.slots |= owner.slots & imageSlots
		}
	}
	if len(unpaired)+len(paired) <= fewFiles && unread > len(unpaired)-1 {
		l.joinMultiPage(append(unpaired, paired...), find)
	}
	l.dropMerged()
}

// imageFinder returns a search for the one draft whose image has a name.
func (l *level) imageFinder() func(stem string, key func(string) string) *draft {
	indexes := map[string]map[string]*draft{}
	return func(stem string, key func(string) string) *draft {
		kind := key("page 1") // tells the keys apart
		if d := l.byStem[stem].final(); kind != "1" && d != nil && d.slots&imageSlots != 0 {
			return d
		}
		if stem == "" {
			return nil
		}
		if indexes[kind] == nil {
			index := map[string]*draft{"": nil}
			for _, d := range l.pages {
				if at := slices.IndexFunc(d.files, held.isImage); at >= 0 {
					k := key(d.files[at].stem)
					if _, twice := index[k]; twice {
						d = nil
					}
					index[k] = d
				}
			}
			indexes[kind] = index
		}
		return indexes[kind][key(stem)].final()
	}
}

// fewFiles is the most OCR files that are parsed to see whether their later
// pages account for images which have no OCR.
const fewFiles = 8

// joinMultiPage gives each page of a multi-page OCR file its own image: the
// one that it names or, if their numbers are equal, the one in its place.
func (l *level) joinMultiPage(ds []*draft, find func(string, func(string) string) *draft) {
	for _, d := range ds {
		d = d.final()
		var unread []*draft
		for _, other := range l.pages {
			if other.into == nil && other.slots&ocrSlots == 0 && !other.files[0].from.spareImages {
				unread = append(unread, other)
			}
		}
		at := slices.IndexFunc(d.files, func(h held) bool { return h.isOCR() && h.rank < plainRank })
		if len(unread) == 0 || at < 0 || d.extra != nil && d.extra.images != nil || checkRegular(d.files[at].path()) != nil {
			continue
		}
		pages, _, err := format.ReadFile(d.files[at].path())
		if err != nil || len(pages) < 2 {
			continue
		}
		slices.SortFunc(unread, func(a, b *draft) int {
			return cmp.Or(cmp.Compare(a.order, b.order), compareNames(a.files[0].stem, b.files[0].stem))
		})
		images := make([]string, len(pages))
		for i, p := range pages {
			owner := find(mentionedStem(p.Image), looseKey)
			if owner == nil && len(unread) == len(pages) && d.slots&imageSlots == 0 {
				owner = unread[i]
			}
			if owner != nil && owner.into == nil && owner.slots&ocrSlots == 0 {
				images[i], owner.into = bestImage(owner.files, "").path(), d
				d.further().images = images
			}
		}
	}
}
