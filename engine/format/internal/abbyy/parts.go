package abbyy

import (
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/parts"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// paragraphRoles returns the roles of a file's paragraph styles, by their IDs. The
// role "text" is the default, and says nothing.
func paragraphRoles(root markup.Element) map[string]page.Role {
	roles := map[string]page.Role{}
	for style := range root.Child("documentData").All("paragraphStyle") {
		roles[style.Attr("id")] = parts.Role(style.Attr("role"))
	}
	delete(roles, "")
	return roles
}

// styleOf is the style of a run of characters.
func styleOf(run markup.Element) (s page.Style) {
	for a := range run.Attributes {
		if value.IsTrue(a.Raw) {
			s |= parts.Style(a.Name)
		}
	}
	return s
}

// variants returns the other readings of a word, which have a penalty and no probability.
func variants(list markup.Element) (alternatives []page.Alternative) {
	for v := range list.All("variantText") {
		alternatives = append(alternatives, page.Alternative{Text: v.Text(), Probability: page.Unknown()})
	}
	return alternatives
}
