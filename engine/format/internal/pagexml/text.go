package pagexml

import (
	"strings"

	"catchword/engine/files"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

var (
	staleRegion  = draft.Note{Unit: "region", Sentence: "The region text differs from the line texts in %s. The lines were taken."}
	editedRegion = draft.Note{
		Unit:     "region",
		Sentence: "The region text differs from the line texts in %s. The lines have an engine's confidences, so compare takes the region text.",
	}
)

// areUnedited reports whether most lines still have an engine's confidence, and none is marked as a correction.
func areUnedited(lines []page.Line) bool {
	scored := 0
	for _, l := range lines {
		if l.Author == page.Person {
			return false
		}
		if l.Confidence < 1 {
			scored++
		}
	}
	return 2*scored > len(lines)
}

// checkRegion notes a region whose text is not that of its lines, which are the last block.
func (r *reader) checkRegion(e markup.Element) {
	last := len(r.Blocks) - 1
	lines := r.Lines[r.Blocks[last].First:]
	switch own, _ := textOf(e); {
	case value.IsBlank(own) || len(lines) == 0 || sameText(own, r.BlockText(last)):
	case areUnedited(lines):
		r.Count(editedRegion)
	default:
		r.Count(staleRegion)
	}
}

func sameText(a, b string) bool { return value.Squeeze(a) == value.Squeeze(b) }

// textEquiv is an element's main reading: that of the lowest index, else the first.
func textEquiv(e markup.Element) (best markup.Element) {
	lowest := page.Unknown()
	for c := range e.Children {
		if c.Name() != "TextEquiv" {
			continue
		}
		if index := value.Number(c.Attr("index")); !best.Exists() || index < lowest || page.Known(index) && !page.Known(lowest) {
			best, lowest = c, index
		}
	}
	return best
}

func textOf(e markup.Element) (text string, confidence float64) {
	equiv := textEquiv(e)
	text = equiv.Child("Unicode").Text()
	if value.IsBlank(text) {
		text = equiv.Child("PlainText").Text()
	}
	return text, value.Share(value.Number(equiv.Attr("conf")), 1)
}

// authorOf follows LAREX, OCR4all and Calamari, which give a correction the index 0 and
// a prediction a higher one. An engine that ranks its readings from 0 gives them confidences.
func authorOf(e markup.Element) page.Author {
	text, confidence := textOf(e)
	index := value.Number(textEquiv(e).Attr("index"))
	switch {
	case value.IsBlank(text):
		return page.Unstated
	case index > 0:
		return page.Machine
	case index == 0 && !(confidence < 1):
		return page.Person
	}
	return page.Unstated
}

// RegionText returns a page's text as its regions spell and space it, which is what
// dinglehopper compares. A region whose text is not that of its lines gives way to
// them, unless they are an engine's reading. A region that holds others gives way to those.
func RegionText(t *markup.Tree, d *draft.Draft) string {
	blocks := map[int32]int{}
	for i, at := range d.BlockAt {
		blocks[at.First] = i
	}
	var lines []string
	for _, region := range textRegions(t.At(d.At.First)) {
		text, _ := textOf(region)
		inner, _ := textOf(region.Child("TextRegion"))
		i, hasLines := blocks[region.Index]
		switch {
		case !value.IsBlank(inner):
			text = ""
		case !hasLines || sameText(text, d.BlockText(i)):
		case value.IsBlank(text) || !areUnedited(d.Lines[d.Blocks[i].First:d.Blocks[i].End]):
			text = d.BlockText(i)
		}
		text = files.Decode([]byte(text))
		if !value.IsBlank(text) {
			lines = append(lines, text)
		}
	}
	return strings.Join(lines, "\n")
}
