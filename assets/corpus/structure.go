package corpus

import (
	"path/filepath"
	"strconv"
	"strings"

	"catchword/engine/page"
)

// A Part is what the transcribers said of a line.
type Part struct {
	Roles []page.Role // two where their scheme does not tell them apart, and none if it is unknown
	Order int         // in the reading text, from 1; 0 outside it, or where the order is unclear
}

// Parts returns the parts of the pages of [Pages], by page name and by the line's ID in the truth.
func Parts(shared string) (map[string]map[string]Part, error) {
	parts := map[string]map[string]Part{}
	err := eachRow(filepath.Join(shared, "corpus", "structure.csv"), "page,id,role,order", func(row []string) (err error) {
		var p Part
		for _, name := range strings.FieldsFunc(row[2], func(r rune) bool { return r == '|' }) {
			p.Roles = append(p.Roles, page.RoleNamed(name))
		}
		if row[3] != "" {
			p.Order, err = strconv.Atoi(row[3])
		}
		if parts[row[0]] == nil {
			parts[row[0]] = map[string]Part{}
		}
		parts[row[0]][row[1]] = p
		return err
	})
	return parts, err
}
