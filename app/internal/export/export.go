// Package export writes cleaned pages, transcriptions and labels to files.
package export

import (
	"path/filepath"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/storage"
	"catchword/internal/paths"
)

// An Exporter exports from one collection.
type Exporter struct {
	Files     *input.Files
	Store     *storage.Store
	Predictor *assess.Predictor
	Guard     *storage.Guard
}

// An Export tells what was written.
type Export struct {
	Pages, Lines int
	Removed      int             // boxes of noise
	Corrected    int             // words
	Lost         []correct.Entry // what was entered on another reading, and could not be put in
	Failed       []job.Failure
}

func (e *Export) add(other Export) {
	e.Pages, e.Lines, e.Removed = e.Pages+other.Pages, e.Lines+other.Lines, e.Removed+other.Removed
	e.Corrected += other.Corrected
	e.Lost = append(e.Lost, other.Lost...)
	e.Failed = append(e.Failed, other.Failed...)
}

func failedExport(name string, err error) Export {
	return Export{Failed: []job.Failure{{Page: name, Err: err}}}
}

// imageFrom names the page's image as seen from a file that is to be written.
func imageFrom(l *input.ParsedPage, path string) string {
	if l.Image == "" {
		return l.Page.Image
	}
	if rel, err := filepath.Rel(paths.Resolved(filepath.Dir(path)), paths.Resolved(l.Image)); err == nil {
		return filepath.ToSlash(rel)
	}
	return paths.Absolute(l.Image)
}
