package quality

import (
	"image"
	"slices"
)

// Disordered returns the assessment of a page whose reading order is doubtful at some places, of which there
// may be none. Its accuracy stays, since that takes no account of order, but the page is not to be accepted.
func (a Assessment) Disordered(where []image.Rectangle) Assessment {
	if len(where) == 0 || a.Blank {
		return a
	}
	a.Problems = append(slices.Clip(a.Problems), Problem{ReadingOrder, where})
	if a.Advice == Accept {
		a.say(Reorder, "The lines may be out of order", "Look at the page's structure, and mend its order or confirm it.")
	}
	return a
}
