package raster

import "catchword/engine/internal/turn"

// PrintTurn returns the turn that sets the scan's print upright, as far as the
// shapes of its lines show. A sideways result means that the lines clearly run
// up or down. Which way up they stand is sure only if the second result says
// so, and that rests on Latin script having more ascenders than descenders.
func (s *Scan) PrintTurn() (o Orientation, sure bool) {
	found := turn.Find(s.ComponentRects())
	if !found.Sure && found.Quarters == 2 {
		return AsStored, false
	}
	return Clockwise(90 * found.Quarters), found.Sure
}
