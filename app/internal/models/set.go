package models

import (
	"sync"

	"catchword/assets"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/proofread"
	"catchword/engine/quality"
	"catchword/engine/rerun"
	"catchword/engine/structure"
)

// A Set is all the models that predict. It never changes. Shipped models are
// unpacked on first use, so a command pays only for those that it needs.
type Set struct {
	File    *File
	ID      string // tells this set from any other
	Lexicon *lexicon.Set
	// Installed is the lexicon without the words of the transcriptions. The page estimate was trained
	// with such a one, and would take a page for better just because some of its lines were transcribed.
	Installed *lexicon.Set
	Quality   func() *quality.Model
	Words     func() *proofread.Model // of misread words
}

// NewSet returns the models of a file, with a lexicon.
func NewSet(f *File, id string, installed, words *lexicon.Set) *Set {
	misread := sync.OnceValue(func() *proofread.Model { return assets.Proofreading().Taught(f.Words) })
	return &Set{File: f, ID: id, Lexicon: words, Installed: installed, Words: misread, Quality: sync.OnceValue(func() *quality.Model {
		if f.Calibration == nil || f.Calibration.Outdated() {
			return assets.Quality()
		}
		return assets.Quality().With(*f.Calibration)
	})}
}

// Notes says what of the models' file is not in use.
func (m *Set) Notes() []string {
	if m.File.Calibration == nil || !m.File.Calibration.Outdated() {
		return nil
	}
	return []string{"the model's correction of page estimates is from an earlier Catchword, where it could make them worse, " +
		"and is not applied; training again makes a new one"}
}

// Noise returns the model that tells text from noise.
func (m *Set) Noise() *noise.Model {
	if m.File.Noise != nil {
		return m.File.Noise
	}
	return assets.Noise(m.File.Method)
}

// Lines returns the model that estimates a line's accuracy.
func (m *Set) Lines() *lines.Model {
	if m.File.Lines != nil {
		return m.File.Lines
	}
	return assets.Lines()
}

// Structure returns the model that gives roles to the lines of a book.
func (m *Set) Structure(book string) *structure.Model {
	return structure.Shipped().With(m.File.Roles[book])
}

// GainFrom is the gain of a rerun, unless run already is that rerun.
func (m *Set) GainFrom(run string) *rerun.Gain {
	if run != "" && run == m.File.GainRun {
		return nil
	}
	return m.File.Gain
}
