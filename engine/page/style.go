package page

import "slices"

// A Style is a set of ways in which a word is printed. The zero Style is plain, or not known.
type Style uint8

// The styles.
const (
	Italic Style = 1 << iota
	Bold
	SmallCaps
	Spaced // with space between its letters, as blackletter stresses a word
	Underlined
	Struck
	Superscript
	Subscript
)

var styleNames = []string{"italic", "bold", "small-caps", "spaced", "underlined", "struck", "superscript", "subscript"}

// Names lists the styles in s as files and commands spell them.
func (s Style) Names() []string {
	var names []string
	for i, name := range styleNames {
		if s&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// StyleNamed is the style that [Style.Names] spells so, or else 0.
func StyleNamed(name string) Style {
	if i := slices.Index(styleNames, name); i >= 0 {
		return 1 << i
	}
	return 0
}
