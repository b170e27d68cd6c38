// Package queue chooses the boxes to label and the lines to transcribe next, and holds the [Worklist] of lines in hand.
package queue

import (
	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/input"
	"catchword/app/internal/storage"
)

// A Chooser picks from the surveyed pages of one collection.
type Chooser struct {
	Files     *input.Files
	Store     *storage.Store
	Catalogue *catalogue.Catalogue
	Recent    *assess.RecentPages
}
