package importer

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"catchword/app/internal/assess"
	"catchword/engine/files"
	"catchword/engine/page"
	"catchword/engine/structure"
	"catchword/internal/paths"
	"catchword/labels"
)

// A mendedPage is what an import says of a page's structure.
type mendedPage struct {
	marks string
	// ownWork tells a curator's marks from those that follow from the roles in a file, which replace none.
	ownWork bool
}

func (pl *plan) mend(name string, m mendedPage) {
	if pl.mended == nil {
		pl.mended = map[string]mendedPage{}
	}
	if m.marks != "" {
		pl.mended[name] = m
	}
}

// takeRoles notes the roles that a file of truth states. Many programs call every region a paragraph, which says nothing.
func (pl *plan) takeRoles(name string, p *page.Page) {
	for i := range p.Lines {
		if role := p.Role(i); role != page.NoRole && role != page.Body && p.Lines[i].Author != page.Machine {
			pl.mend(name, mendedPage{marks: structure.MarksOf(p).String()})
			return
		}
	}
}

// readStructure reads the marks that were exported with a folder of transcriptions, if it has any.
func (pl *plan) readStructure(dir string) error {
	path := filepath.Join(dir, assess.StructureFile)
	if !paths.Exists(path) {
		return nil
	}
	rows, err := files.ReadTable(path, "page", assess.StructureMark)
	if err != nil {
		pl.note(path, "it is no export of pages' structure, and was left out")
		return nil
	}
	for _, row := range rows {
		marks, err := structure.ParseMarks(row.Get(assess.StructureMark))
		if err != nil {
			return fmt.Errorf("%s: page %s: %w", path, row.Get("page"), err)
		}
		pl.mend(row.Get("page"), mendedPage{marks.String(), true})
	}
	return nil
}

// addStructure adds the marks of structure to the action.
func (m *Importer) addStructure(pl *plan) error {
	for _, name := range slices.Sorted(maps.Keys(pl.mended)) {
		ours, err := m.Store.Page(name)
		if err != nil {
			return err
		}
		old, theirs := ours.Marks[assess.StructureMark], pl.mended[name]
		if old == theirs.marks || old != "" && !theirs.ownWork {
			continue
		}
		if old != "" {
			pl.disagreement("page %s: its structure was mended otherwise", name)
		}
		pl.action.PutMarks = append(pl.action.PutMarks, labels.Mark{Page: name, Key: assess.StructureMark, Value: theirs.marks})
	}
	return nil
}
