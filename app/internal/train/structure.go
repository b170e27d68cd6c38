package train

import (
	"fmt"
	"maps"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/engine/structure"
)

// trainRoles learns for each book from the pages on which roles were marked.
func trainRoles(f *models.File, t *models.Training, pages []*assess.Result) {
	byBook := map[string][]structure.Input{}
	for _, p := range pages {
		if book := input.BookOf(p.Name); p.HasMendedStructure() {
			byBook[book] = append(byBook[book], p.StructureInput())
		}
	}
	f.Roles = nil
	var before, after int
	for _, book := range slices.Sorted(maps.Keys(byBook)) {
		r := structure.Shipped().Retrain(byBook[book])
		t.Roles, before, after = t.Roles+r.Marked, before+r.Before, after+r.After
		if r.Lesson != nil {
			if f.Roles == nil {
				f.Roles = map[string]*structure.Lesson{}
			}
			f.Roles[book] = r.Lesson
		}
	}
	if t.Roles == 0 {
		return
	}
	why := fmt.Sprintf("%s marked, for %s.", job.Count(t.Roles, "line is", "lines are"), job.Count(len(byBook), "book", "books"))
	if before+after > 0 {
		why += fmt.Sprintf(" On mended pages that it had not seen, wrong roles went from %d to %d.", before, after)
	}
	t.Reasons = append(t.Reasons, reason("Roles", f.Roles != nil, why))
}
