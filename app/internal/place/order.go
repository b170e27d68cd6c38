package place

import (
	"slices"

	"catchword/engine/page"
	"catchword/labels"
)

// InOrder sorts a page's transcriptions for reading. Those from a file keep that
// file's order. The others go by [page.Page.SlotFor].
func InOrder(truths []labels.Truth) []labels.Truth {
	var sorted, loose []labels.Truth
	for _, t := range truths {
		if t.Order > 0 {
			sorted = append(sorted, t)
		} else {
			loose = append(loose, t)
		}
	}
	slices.SortStableFunc(sorted, func(a, b labels.Truth) int { return a.Order - b.Order })
	// Long lines go first, so that an initial finds the lines beside it.
	slices.SortStableFunc(loose, func(a, b labels.Truth) int { return b.Rect.Dx() - a.Rect.Dx() })
	for _, t := range loose {
		sorted = slices.Insert(sorted, position(sorted, t), t)
	}
	return sorted
}

// position is the index at which a line is read among some others.
func position(lines []labels.Truth, t labels.Truth) int {
	if t.Rect.Empty() {
		if i := slices.IndexFunc(lines, func(other labels.Truth) bool { return other.Line > t.Line }); i >= 0 {
			return i
		}
		return len(lines)
	}
	p := &page.Page{Lines: make([]page.Line, len(lines))}
	for i := range lines {
		p.Lines[i] = page.Line{Rect: lines[i].Rect, RightToLeft: lines[i].RightToLeft}
	}
	return p.SlotFor(t.Rect).Index()
}
