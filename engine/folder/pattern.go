package folder

import (
	"path"
	"slices"
	"strconv"
	"strings"
)

// A Pattern is an entry without its own name. The pages of a folder mostly differ
// in nothing else, so a list of a million can keep a name and a shared Pattern for each.
type Pattern struct {
	entry Entry
	plain bool // the entry is as it was given, since it fits no pattern
}

// Patterns shares patterns among entries. The zero value is ready to use, by one goroutine.
type Patterns struct{ known map[string]*Pattern }

// nameMark stands for the last part of the name in a pattern's paths. No path holds it.
const nameMark = "\x00"

// mostPatterns bounds those that are remembered for sharing. A folder's entries come together, so few are needed.
const mostPatterns = 64

// Of returns a pattern that gives the entry back from its name.
func (ps *Patterns) Of(e Entry) *Pattern {
	later := slices.ContainsFunc(e.Readings, func(r Reading) bool { return len(r.Later) > 0 })
	if e.Err != nil || later || len(e.images)+len(e.otherImages) > 0 {
		return &Pattern{e, true}
	}
	own, marked := path.Base(e.Name), false
	blank := e.withPaths(func(file string) string {
		marked = marked || strings.Contains(file, nameMark)
		start := strings.LastIndexAny(file, `/\`) + 1
		return file[:start] + strings.Replace(file[start:], own, nameMark, 1)
	})
	if marked {
		return &Pattern{e, true}
	}
	blank.Name = ""
	key := blank.key()
	if p := ps.known[key]; p != nil && p.entry.scope == e.scope && p.entry.notes == e.notes {
		return p
	}
	if ps.known == nil || len(ps.known) == mostPatterns {
		ps.known = map[string]*Pattern{}
	}
	ps.known[key] = &Pattern{entry: blank}
	return ps.known[key]
}

func (e *Entry) key() string {
	parts := []string{e.OCR, e.Image, e.Truth, strconv.Itoa(e.Year)}
	for _, r := range e.Readings {
		parts = append(parts, r.Run, r.File)
	}
	return strings.Join(parts, nameMark+nameMark)
}

// Entry returns the entry of a name.
func (p *Pattern) Entry(name string) Entry {
	if p.plain {
		return p.entry
	}
	own := path.Base(name)
	e := p.entry.withPaths(func(file string) string { return strings.Replace(file, nameMark, own, 1) })
	e.Name = name
	return e
}

func (e Entry) withPaths(change func(string) string) Entry {
	e.OCR, e.Image, e.Truth, e.Readings = change(e.OCR), change(e.Image), change(e.Truth), slices.Clone(e.Readings)
	for i := range e.Readings {
		e.Readings[i].File = change(e.Readings[i].File)
	}
	return e
}
