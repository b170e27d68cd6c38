package app

import (
	"context"
	"image"

	"catchword/app/internal/assess"
	"catchword/app/internal/recognise"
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

// ReadArea reads print that the OCR missed, and returns the page with its lines, and their number. They count as a
// machine's reading until they are transcribed. It is one step to undo, or none if nothing could be read.
func (c *Collection) ReadArea(ctx context.Context, p *Page, area image.Rectangle) (*Page, int, error) {
	lines, err := recognise.ReadArea(ctx, assess.ResultOf(p), area)
	if err != nil || len(lines) == 0 {
		return p, 0, err
	}
	p, err = publicPage(c.editor.AddRead(assess.ResultOf(p), lines))
	return p, len(lines), err
}
