package parts

import "catchword/engine/page"

// A Grid numbers the cells of a table that lists them row by row, as HTML and ABBYY do.
type Grid struct {
	rows, column int
	taken        []int // by column, the row up to which a cell from above reaches
}

// StartRow goes on to the next row.
func (g *Grid) StartRow() { g.rows, g.column = g.rows+1, 0 }

// Next returns the row's next cell, which spans what the file states.
func (g *Grid) Next(table int, rows, columns string) page.Cell {
	const mostColumns = 10_000
	c := Cell(table, "0", "0", rows, columns)
	c.Row = max(g.rows-1, 0)
	for g.column < len(g.taken) && g.taken[g.column] > c.Row {
		g.column++
	}
	c.Column, g.column = g.column, min(g.column+c.Columns, mostColumns)
	for len(g.taken) < g.column {
		g.taken = append(g.taken, 0)
	}
	for i := c.Column; i < g.column; i++ {
		g.taken[i] = c.Row + c.Rows
	}
	return c
}
