package shelves

import (
	"path/filepath"
	"slices"

	"catchword/engine/folder/internal/names"
)

// A linkTrail is the real paths of the folders that held the links by which a
// folder was reached, the last first.
type linkTrail struct {
	holder string
	before *linkTrail
}

// follow returns the trail beyond a link, or false if the link leads back to
// where it came from or to a folder that is read under its own name.
func (t *Tree) follow(from *linkTrail, dir, name string) (*linkTrail, bool) {
	holder, err1 := filepath.EvalSymlinks(dir)
	target, err2 := filepath.EvalSymlinks(names.Join(dir, name))
	if err1 != nil || err2 != nil {
		return nil, false
	}
	trail := &linkTrail{holder, from}
	for step := trail; step != nil; step = step.before {
		if names.Within(step.holder, target) {
			return nil, false
		}
	}
	if names.Within(target, t.realRoot) && !slices.ContainsFunc(names.Parts(t.realRoot, target), names.Hidden) {
		return nil, false
	}
	return trail, true
}
