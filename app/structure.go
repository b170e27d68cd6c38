package app

import (
	"catchword/app/internal/assess"
	"catchword/engine/structure"
)

// A Mending is one change to a page's structure.
type Mending = structure.Mending

// A MendingKind says what a [Mending] does.
type MendingKind = structure.MendingKind

// The kinds of mending.
const (
	GiveRole     = structure.GiveRole
	MoveEarlier  = structure.MoveEarlier
	MoveLater    = structure.MoveLater
	MoveBefore   = structure.MoveBefore
	MoveAfter    = structure.MoveAfter
	SplitLine    = structure.SplitLine
	JoinLines    = structure.JoinLines
	SplitRegion  = structure.SplitRegion
	JoinRegions  = structure.JoinRegions
	MarkTable    = structure.MarkTable
	MoveEdge     = structure.MoveEdge
	OrderAsFound = structure.OrderAsFound
	KeepOrder    = structure.KeepOrder
	Unmend       = structure.Unmend
)

// A PrintedLine is one line of a page as it is published.
type PrintedLine = assess.PrintedLine

// Mend changes the structure of a page: a role, the order, where lines and regions part, or a table.
// It is one step to undo, and holds for any reading of the page.
func (c *Collection) Mend(p *Page, m Mending) (*Page, error) {
	return publicPage(c.editor.Mend(assess.ResultOf(p), m))
}
