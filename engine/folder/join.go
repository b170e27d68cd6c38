package folder

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/format"
	"catchword/engine/raster"
)

// A draft is the files that seem to be one page, or one multi-page file.
type draft struct {
	name  string
	files []held
	slots slots
	order int32    // its place in the METS files, from 1; 0 if it has none
	mets  *mets    // the METS file that lists it
	into  *draft   // the draft that it has been merged into
	extra *further // rare
}

// further is what a draft has for its later pages.
type further struct {
	parts  []part   // OCR files such as NAME#2.hocr
	images []string // one for each page of a multi-page OCR file
}

type part struct {
	held
	index int
}

type held struct {
	*file
	from *source
}

func (h held) path() string  { return h.from.listing.path(h.file) }
func (h held) isImage() bool { return h.file.isImage() && !h.from.noImages }
func (h held) isOCR() bool   { return h.file.isOCR() && !h.from.noOCR }
func (h held) isTruth() bool { return h.truth || h.from.truth }

// slots has two bits for each source, for an image and for an OCR file. Drafts
// with a slot in common are different pages.
type slots uint64

const (
	imageSlots slots = 0x5555555555555555
	ocrSlots         = imageSlots << 1
)

func slotOf(source int, f *file) slots {
	if f.class == imageFile {
		return 1 << (2 * min(source, 31))
	}
	return 2 << (2 * min(source, 31))
}

func (d *draft) final() *draft {
	for d != nil && d.into != nil {
		d = d.into
	}
	return d
}

func (d *draft) further() *further {
	if d.extra == nil {
		d.extra = &further{}
	}
	return d.extra
}

func (d *draft) absorb(other *draft) {
	d.files, d.slots, other.into = append(d.files, other.files...), d.slots|other.slots, d
	if d.order == 0 {
		d.order, d.mets = other.order, other.mets
	}
	if other.extra != nil {
		d.further().parts = append(d.further().parts, other.extra.parts...)
	}
}

func (d *draft) has(test func(held) bool) bool { return slices.ContainsFunc(d.files, test) }

// gather sorts a level's files into pages, names them and puts them in order.
func (t *tree) gather(ctx context.Context, l *level) {
	l.joinByStem()
	l.joinByMETS()
	l.joinParts()
	l.pages = slices.DeleteFunc(l.pages, func(d *draft) bool {
		return d.into != nil || !d.has(func(h held) bool { return !isRemark(h.file) })
	})
	l.joinBy(looseKey, nil)
	t.joinByMention(ctx, l)
	l.joinBy(bareKey, nil)
	l.joinBy(numberKey, func(buckets [][]*draft) bool {
		if !l.numbersAgree(buckets) {
			return false
		}
		a, b := buckets[0][0].files[0], buckets[0][1].files[0]
		t.notes.add("number", "%s and %s, and others like them, were paired by their numbers alone; --files takes a list of pairs", a.path(), b.path())
		return true
	})
	t.dropCopies(ctx, l)
	t.passCovers(l)
	t.name(l)
}

func (l *level) joinByStem() {
	most := 0
	for _, s := range l.sources {
		most = max(most, len(s.listing.files))
	}
	l.byStem = make(map[string]*draft, most/2)
	for i, s := range l.sources {
		for j := range s.listing.files {
			h := held{&s.listing.files[j], s}
			if !h.isImage() && !h.isOCR() {
				continue
			}
			d := l.byStem[h.stem]
			if d == nil {
				d = &draft{files: make([]held, 0, 2)}
				l.byStem[h.stem], l.pages = d, append(l.pages, d)
			}
			d.files, d.slots = append(d.files, h), d.slots|slotOf(i, h.file)
		}
	}
}

// joinParts gives NAME#2.hocr to the draft of NAME, if there is one.
func (l *level) joinParts() {
	for _, d := range l.pages {
		base, index := cutSheet(d.files[0].stem)
		if index == 0 || d.into != nil || d.has(held.isImage) {
			continue
		}
		if whole := l.byStem[base].final(); whole != nil && whole != d {
			for _, h := range d.files {
				whole.further().parts = append(whole.further().parts, part{h, index})
			}
			d.into = whole
		}
	}
}

// incomplete returns the drafts that lack a slot which another one has.
func (l *level) incomplete() []*draft {
	var all slots
	for _, d := range l.pages {
		all |= d.slots
	}
	var open []*draft
	for _, d := range l.pages {
		if d.slots != all {
			open = append(open, d)
		}
	}
	return open
}

func (l *level) dropMerged() {
	l.pages = slices.DeleteFunc(l.pages, func(d *draft) bool { return d.into != nil })
}

// complementary reports whether some two of the drafts have no slot in common.
func complementary(ds []*draft) bool {
	var kinds []slots
	for _, d := range ds {
		if !slices.Contains(kinds, d.slots) {
			if slices.ContainsFunc(kinds, func(k slots) bool { return k&d.slots == 0 }) {
				return true
			}
			kinds = append(kinds, d.slots)
		}
	}
	return false
}

// joinBy merges drafts whose names have the same key, where that leaves no
// doubt. accept, unless nil, may refuse the whole lot.
func (l *level) joinBy(key func(stem string) string, accept func([][]*draft) bool) {
	open := l.incomplete()
	if !complementary(open) {
		return
	}
	var buckets [][]*draft
	place := map[string]int{"": -1}
	for _, d := range open {
		k := key(d.files[0].stem)
		at, seen := place[k]
		if !seen {
			at, place[k], buckets = len(buckets), len(buckets), append(buckets, nil)
		}
		if at >= 0 {
			buckets[at] = append(buckets[at], d)
		}
	}
	buckets = slices.DeleteFunc(buckets, func(bucket []*draft) bool {
		var taken slots
		listed := 0
		for _, d := range bucket {
			if listed += min(int(d.order), 1); taken&d.slots != 0 || listed > 1 {
				return true
			}
			taken |= d.slots
		}
		return len(bucket) < 2
	})
	if len(buckets) == 0 || accept != nil && !accept(buckets) {
		return
	}
	for _, bucket := range buckets {
		for _, d := range bucket[1:] {
			bucket[0].absorb(d)
		}
	}
	l.dropMerged()
}

// numbersAgree reports whether page numbers are the way in which two kinds of
// file pair here. They are not if names have paired the same kinds, for then
// what is left over is a plate without OCR and a page without its image.
func (l *level) numbersAgree(buckets [][]*draft) bool {
	a, b := buckets[0][0], buckets[0][1]
	as, bs := 0, 0
	for _, d := range l.pages {
		inA, inB := d.slots&a.slots != 0, d.slots&b.slots != 0
		switch {
		case inA && inB:
			return false
		case inA:
			as++
		case inB:
			bs++
		}
	}
	if 5*len(buckets) < 4*min(as, bs) {
		return false
	}
	return a.files[0].from != b.files[0].from || len(buckets) > 1 && sameShape(a.files[0], b.files[0])
}

// sameShape is false if an OCR file and an image have different proportions.
func sameShape(a, b held) bool {
	if a.class == imageFile {
		a, b = b, a
	}
	if checkRegular(a.path()) != nil || checkRegular(b.path()) != nil {
		return true
	}
	pages, _, err1 := format.ReadFile(a.path())
	frames, err2 := raster.Stat(b.path())
	if err1 != nil || err2 != nil || len(pages) == 0 || len(frames) == 0 || pages[0].Width <= 0 || pages[0].Height <= 0 {
		return true
	}
	ratio := float64(pages[0].Width) / float64(pages[0].Height) * float64(frames[0].Height) / float64(frames[0].Width)
	return math.Abs(ratio-1) < 0.02
}

// dropCopies leaves out what repeats other pages: thumbnails and steps of a
// workflow that found no page, and a PDF of the whole book.
func (t *tree) dropCopies(ctx context.Context, l *level) {
	firm := func(h held) bool {
		return h.isImage() && !h.from.spareImages || h.isOCR() && !h.from.spare && (h.class != maybeOCR || h.rank != unknownRank)
	}
	onlyPDF := func(d *draft) bool { return !d.has(func(h held) bool { return h.class != pdfFile }) }
	pages, pdfs := 0, 0
	for _, d := range l.pages {
		switch {
		case onlyPDF(d):
			pdfs++
		case d.slots&imageSlots != 0 && d.has(firm):
			pages++
		}
		if d.extra != nil {
			pages += len(d.extra.images) - min(len(d.extra.images), int(min(d.slots&imageSlots, 1)))
		}
	}
	l.pages = slices.DeleteFunc(l.pages, func(d *draft) bool {
		h := d.files[0]
		if pages > 0 && !d.has(firm) && h.class != maybeOCR || pages > 0 && !d.has(func(h held) bool { return !h.from.spare }) {
			return true
		}
		if pages == 0 || pdfs > 3 || !onlyPDF(d) || d.order != 0 {
			return false
		}
		copied := slices.ContainsFunc(l.documents, func(m *mets) bool { return m.whole[h.name] })
		if !copied && pages > 1 {
			sheets, err := pdfPages(ctx, h.path())
			copied = err == nil && len(sheets) == pages
		}
		if copied {
			t.notes.add("pdf", "%s was passed over as a copy of the pages beside it; give it as the path to read it", h.path())
		}
		return copied
	})
}

// passCovers serves the layout in which seq-1.jp2 lies beside seq-1/ocr.xml.
func (t *tree) passCovers(l *level) {
	if l.cover != "" {
		return
	}
	for _, b := range l.branches {
		d := l.byStem[b.name]
		if d == nil || d.into != nil || d.has(func(h held) bool { return !h.isImage() }) || b.theirs() != 1 {
			continue
		}
		below := t.list(b.sources[0].dir)
		single := !slices.ContainsFunc(below.files, func(f file) bool { return f.stem != below.files[0].stem })
		if single && below.holds() == hasOCR {
			b.cover, d.into = bestImage(d.files, "").path(), &draft{}
		}
	}
	l.dropMerged()
}

// name gives each draft its name, which must not depend on the run that was
// asked for nor change when Catchword adds one, and sorts the drafts.
func (t *tree) name(l *level) {
	standing := func(h held) int {
		switch {
		case !h.isOCR():
			return 1000 + imageRank(h)
		case h.from.own:
			return 500
		case h.isTruth() && l.runs.theirs:
			return 2000
		}
		return readingRank(h)
	}
	renamed := false
	for _, d := range l.pages {
		d.name = d.files[0].stem
		if d.has(func(h held) bool { return h.stem != d.name }) {
			first := slices.MinFunc(d.files, func(a, b held) int {
				return cmp.Or(standing(a)-standing(b), strings.Compare(a.from.run, b.from.run))
			})
			d.name, renamed = first.stem, true
		}
	}
	slices.SortFunc(l.pages, func(a, b *draft) int {
		if a.order != b.order {
			return cmp.Compare(uint32(a.order-1), uint32(b.order-1)) // 0 goes last
		}
		return compareNames(a.name, b.name)
	})
	if !renamed {
		return
	}
	taken := make(map[string]int, len(l.pages))
	for _, d := range l.pages {
		if taken[d.name]++; taken[d.name] > 1 {
			d.name += "~" + strconv.Itoa(taken[d.name])
		}
	}
}
