package listing

import (
	"slices"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
)

// Contents says what kinds of file a folder holds. The kinds are bits, and combine.
type Contents uint8

// The kinds of file.
const (
	Images Contents = 1 << iota
	OCR
	Truth
	PDF
)

// Has reports whether c includes any of the given kinds.
func (c Contents) Has(kinds Contents) bool { return c&kinds != 0 }

// OnlyImages reports whether there are images or PDFs, and no texts.
func (c Contents) OnlyImages() bool { return c.Has(Images|PDF) && !c.Has(OCR|Truth) }

// OnlyTexts reports whether there are OCR files or transcriptions, and no images.
func (c Contents) OnlyTexts() bool { return c.Has(OCR|Truth) && !c.Has(Images) }

// The most files that are opened to learn whether a folder holds OCR, and whether
// that names another folder's images. Both were set by eye: a folder of OCR
// files has few strays among them.
const (
	contentsSample = 12
	mentionSample  = 8
)

// Contents tells the kinds of the folder's own files.
func (l *Listing) Contents() Contents {
	l.contentsOnce.Do(func() {
		opened := 0
		for i := range l.Files {
			f := &l.Files[i]
			kind := kindOf(f)
			if l.contents.Has(kind) || f.IsReadme() {
				continue
			}
			if f.Class == names.MaybeOCR {
				opened++
				if opened > contentsSample || !peek.IsOCR(l.Path(f), f) {
					continue
				}
			}
			l.contents |= kind
		}
	})
	return l.contents
}

func kindOf(f *names.File) Contents {
	switch {
	case f.Class == names.Image:
		return Images
	case f.Class == names.PDF:
		return PDF
	case f.Truth:
		return Truth
	}
	return OCR
}

// SamePages reports whether two folders seem to hold the same pages: half of
// the smaller one's names, numbers or subfolders are in the other, or an OCR
// file in one names an image in the other.
func SamePages(a, b *Listing) bool {
	if a == b {
		return false
	}
	keysA, keysB := a.pageKeys(), b.pageKeys()
	shared := 0
	for key := range keysA {
		if keysB[key] {
			shared++
		}
	}
	return shared > 0 && 2*shared >= min(len(keysA), len(keysB)) || a.mentionsImageIn(b) || b.mentionsImageIn(a)
}

func (l *Listing) pageKeys() map[string]bool {
	keys := make(map[string]bool, len(l.Files))
	for i := range l.Files {
		key := names.NumberKey(l.Files[i].Stem)
		if key == "" {
			key = names.BareKey(l.Files[i].Stem)
		}
		keys[key] = true
	}
	if len(keys) <= len(l.Folders) {
		for _, sub := range l.Folders {
			keys["/"+names.LooseKey(sub.Name)] = true
		}
	}
	return keys
}

func (l *Listing) mentionsImageIn(other *Listing) bool {
	opened := 0
	for i := 0; i < len(l.Files) && opened < mentionSample; i++ {
		f := &l.Files[i]
		if !f.IsOCR() || f.Rank >= names.RankText {
			continue
		}
		opened++
		key := names.LooseKey(peek.ImageStem(l.Path(f)))
		isMentioned := func(g names.File) bool { return g.IsImage() && names.LooseKey(g.Stem) == key }
		if key != "" && slices.ContainsFunc(other.Files, isMentioned) {
			return true
		}
	}
	return false
}
