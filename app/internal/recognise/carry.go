package recognise

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"catchword/app/internal/assess"
	"catchword/engine/page"
)

// described returns a new reading with what is known of its page besides the text. old may be nil.
func described(fresh *assess.Result, old *page.Page) *page.Page {
	p := *fresh.OCR
	var pictures []image.Rectangle
	declared := ""
	if old != nil {
		pictures, declared = old.Scaled(p.Width, p.Height).Pictures, old.Language
		p.Year = cmp.Or(p.Year, old.Year)
	}
	if print := fresh.Measured.OfScan.Print; len(pictures) == 0 && print != nil && print.Quarters == 0 {
		pictures = print.Pictures
	}
	p.Pictures = slices.DeleteFunc(slices.Clone(pictures), func(r image.Rectangle) bool { return holdsText(&p, r) })
	p.Language = languageOf(declared, fresh.Reading.Language)
	return &p
}

// holdsText reports whether words fill a fifth of a rectangle, as where an engine took damaged print for a picture.
func holdsText(p *page.Page, r image.Rectangle) bool {
	var filled float64
	for i := range p.Boxes {
		filled += page.Area(p.Boxes[i].Rect.Intersect(r))
	}
	return 5*filled > page.Area(r)
}

// languageOf keeps what the old file declared, unless that is a model's name or the words are in another language.
func languageOf(declared, detected string) string {
	for name := range strings.SplitSeq(declared, "+") {
		if tag, err := language.Parse(name); err == nil {
			if base, _ := tag.Base(); base.String() == detected {
				return declared
			}
		}
	}
	return cmp.Or(detected, declared)
}
