package alto

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Roles are tags with SegmOnto's names. What ALTO has no word for is a tag too, with one of these labels.
const (
	cellLabel      = "cell" // its description is the row, the column and their spans
	continuesLabel = "continues"
	spacedLabel    = "spaced"
)

// A legend is a file's tags and text styles, by their IDs.
type legend map[string]markup.Element

func legendOf(root markup.Element) legend {
	l := legend{}
	for _, list := range []string{"Tags", "Styles"} {
		for e := range root.Child(list).Children {
			l[e.Attr("ID")] = e
		}
	}
	return l
}

func (l legend) role(refs string) (role page.Role) {
	for id := range strings.FieldsSeq(refs) {
		role = cmp.Or(role, parts.Role(l[id].Attr("LABEL")))
	}
	return role
}

// tag returns the tag of that label among the references.
func (l legend) tag(refs, label string) markup.Element {
	for id := range strings.FieldsSeq(refs) {
		if l[id].Attr("LABEL") == label {
			return l[id]
		}
	}
	return markup.Element{}
}

// style is that of an element in one of the outer style. A text style of its own takes the outer one's place.
func (l legend) style(tag tagInfo, outer page.Style) page.Style {
	for id := range strings.FieldsSeq(tag.styleRefs) {
		if l[id].Name() == "TextStyle" {
			outer = parts.Style(l[id].Attr("FONTSTYLE"))
		}
	}
	if l.tag(tag.tags, spacedLabel).Exists() {
		outer |= page.Spaced
	}
	return outer | parts.Style(tag.style)
}

// block returns what a TextBlock states, itself or through the ComposedBlocks around it.
func (r *reader) block(e markup.Element, tag tagInfo) page.Block {
	b := page.Block{ID: tag.id, Rect: tag.box, Outline: page.PolygonOf(value.Outline(r.polygon(e))), Role: r.legend.role(tag.tags)}
	b.Continues = r.legend.tag(tag.tags, continuesLabel).Exists()
	table := 0
	for _, c := range r.composed {
		if c.role == page.Table && c.Index < e.Index {
			table++
		}
		if c.Index < e.Index && e.Index < c.Node().Next {
			b.Role = cmp.Or(b.Role, c.role)
		}
	}
	b.Cell = parts.Cell(table, strings.Fields(r.legend.tag(tag.tags, cellLabel).Attr("DESCRIPTION"))...)
	return b
}

// A composed is a ComposedBlock that states a role.
type composed struct {
	markup.Element
	role page.Role
}

func (l legend) composedIn(e markup.Element) (all []composed) {
	for c := range e.All("ComposedBlock") {
		if role := cmp.Or(l.role(c.Attr("TAGREFS")), parts.Role(c.Attr("TYPE"))); role != page.NoRole {
			all = append(all, composed{c, role})
		}
		all = append(all, l.composedIn(c)...)
	}
	return all
}

// A label is a tag to be written.
type label struct{ name, description string }

func (l label) id() string {
	return strings.NewReplacer(":", "-", " ", "-").Replace(strings.TrimSpace("tag " + l.name + " " + l.description))
}

func blockLabels(b page.Block) (labels []label) {
	if b.Role != page.NoRole {
		labels = append(labels, label{name: parts.SegmOnto(b.Role)})
	}
	if b.Cell.Table > 0 {
		labels = append(labels, label{cellLabel, parts.SpellCell(b.Cell)})
	}
	if b.Continues {
		labels = append(labels, label{name: continuesLabel})
	}
	return labels
}

func lineLabels(l page.Line) []label {
	switch l.Role {
	case page.NoRole:
		return nil
	case page.Heading:
		return []label{{name: "HeadingLine"}}
	case page.Initial:
		return []label{{name: "DropCapitalLine"}}
	}
	return []label{{name: l.Role.String()}}
}

func wordLabels(w page.Box) []label {
	if w.Style&page.Spaced == 0 {
		return nil
	}
	return []label{{name: spacedLabel}}
}

// tags writes the tags that the pages need.
func (x writer) tags(pages []*page.Page) {
	wordless := false
	add := func(labels []label) {
		for _, l := range labels {
			x.labels[l.id()] = l
		}
	}
	for _, p := range pages {
		for _, b := range p.Blocks {
			add(blockLabels(b))
		}
		for _, l := range p.Lines {
			add(lineLabels(l))
			wordless = wordless || l.Wordless
		}
		for _, w := range p.Boxes {
			add(wordLabels(w))
		}
	}
	if !wordless && len(x.labels) == 0 {
		return
	}
	x.Start("Tags")
	if wordless {
		x.Empty("OtherTag", "ID", wholeLine, "LABEL", "whole line", "DESCRIPTION", "The OCR did not part this line into words.")
	}
	for _, id := range slices.Sorted(maps.Keys(x.labels)) {
		x.Occupy(id)
		x.Empty("OtherTag", "ID", id, "LABEL", x.labels[id].name, "DESCRIPTION", x.labels[id].description)
	}
	x.End()
}

// refs lists the IDs of the labels that the file has tags for.
func (x writer) refs(labels []label) string {
	var ids []string
	for _, l := range labels {
		if _, written := x.labels[l.id()]; written {
			ids = append(ids, l.id())
		}
	}
	return strings.Join(ids, " ")
}

// styleNames are ALTO's, in the order of the styles' bits.
var styleNames = [...]string{"italics", "bold", "smallcaps", "", "underline", "strikethrough", "superscript", "subscript"}

func (x writer) spellStyle(s page.Style) string {
	if x.plain {
		s &^= page.Struck
	}
	var names []string
	for bit, name := range styleNames {
		if s&(1<<bit) != 0 && name != "" {
			names = append(names, name)
		}
	}
	return strings.Join(names, " ")
}
