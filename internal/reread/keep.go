package reread

import (
	"slices"

	"catchword/engine/page"
)

// keepPrint drops the readings that are not print.
func (s *Sheet) keepPrint(readings []*reading) []*reading {
	return slices.DeleteFunc(readings, func(r *reading) bool {
		return len(r.words) == 0 || r.line.Chance+page.MeanConfidence(r.words) < 0.9
	})
}
