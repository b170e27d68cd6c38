package page

import (
	"cmp"
	"slices"
)

// A Role says what part of the page a block is. Its values are written to stores.
type Role uint8

// The roles.
const (
	NoRole Role = iota // not known
	Body
	Heading
	Initial // a large first letter that is a line of its own
	Table
	Caption
	Margin // a note beside the text
	Footnote
	RunningHead
	PageNumber
	Signature // the mark of a gathering, for the binder
	Catchword
	LineNumber
)

var roleNames = []string{
	"", "body", "heading", "initial", "table", "caption", "margin", "footnote",
	"running-head", "page-number", "signature", "catchword", "line-number",
}

// String is the role as files and commands spell it, and "" for [NoRole].
func (r Role) String() string {
	if int(r) >= len(roleNames) {
		return ""
	}
	return roleNames[r]
}

// RoleNamed is the role that [Role.String] spells so, or else [NoRole].
func RoleNamed(name string) Role { return Role(max(slices.Index(roleNames, name), 0)) }

// IsNote reports whether r is a marginal note or a footnote.
func (r Role) IsNote() bool { return r == Margin || r == Footnote }

// IsFurniture reports whether r belongs to the sheet and not to the work: a running
// head, a page number, a signature or a catchword.
func (r Role) IsFurniture() bool { return r >= RunningHead && r <= Catchword }

// InReadingText reports whether r is part of the reading text. What has no role is.
func (r Role) InReadingText() bool { return r <= Table }

// A Cell is a block's place in a table. The zero Cell is in none.
type Cell struct {
	Table         int // counts the page's tables, from 1
	Row, Column   int // from 0
	Rows, Columns int // how many it spans, at least 1
}

// BlockOf returns the index of the block that holds a line.
func (p *Page) BlockOf(line int) int {
	i, _ := slices.BinarySearchFunc(p.Blocks, line, func(b Block, line int) int { return b.End - 1 - line })
	return i
}

// Role is the role of a line, which is its own or else that of its block.
func (p *Page) Role(line int) Role { return cmp.Or(p.Lines[line].Role, p.Blocks[p.BlockOf(line)].Role) }
