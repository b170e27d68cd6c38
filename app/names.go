package app

import (
	"catchword/app/internal/job"
	"catchword/engine/folder"
	"catchword/engine/learn"
	"catchword/engine/lines"
	"catchword/engine/quality"
	"catchword/engine/tesseract"
	"catchword/labels"
)

// The engine's and the store's types that appear in this package's own.
type (
	Advice      = quality.Advice
	Change      = labels.Change
	Confusion   = learn.Confusion
	Counts      = labels.Counts
	Evidence    = quality.Evidence
	Problem     = quality.Problem
	ProblemKind = quality.ProblemKind
	Run         = folder.Run
	Strategy    = lines.Strategy
	Truth       = labels.Truth
	TruthState  = labels.State
	Tuning      = tesseract.Tuning
)

// What became of a line that was offered for transcription.
const (
	Done     = labels.Done
	Skipped  = labels.Skipped
	Unusable = labels.Unusable
)

// The errors that callers can test for.
var (
	ErrLocked      = labels.ErrLocked
	ErrDamaged     = labels.ErrDamaged
	ErrNothingToDo = labels.ErrNothingToDo
	// ErrWrongCall marks what is wrong with a request rather than with a file.
	ErrWrongCall = job.ErrWrongCall
)

// WrongCall is an error that matches [ErrWrongCall], with a message of its own.
func WrongCall(format string, args ...any) error { return job.WrongCall(format, args...) }

// ProblemKinds lists every problem that a page can have.
func ProblemKinds() []ProblemKind { return quality.ProblemKinds() }

// ParseEvidence reads "all", "ocr", "text" or "image".
func ParseEvidence(name string) (Evidence, error) { return quality.ParseEvidence(name) }

// ParseStrategy reads "mixed", "low", "high", "random" or "consecutive".
func ParseStrategy(name string) (Strategy, error) { return lines.ParseStrategy(name) }

// A Failure is a page or file that could not be used. The others went on.
type Failure = job.Failure

// Progress is told how far a stage of long work has come. total is 0 while it
// is not known. It may be called from any goroutine, and may be nil.
type Progress = job.Progress

// The next steps that a page can be advised.
const (
	AdviseAccepting  = quality.Accept
	AdviseCleaning   = quality.Clean
	AdviseTuning     = quality.TranscribeAndTune
	AdviseImproving  = quality.Rerun
	AdviseRescanning = quality.Rescan
	AdviseRekeying   = quality.Rekey
	AdviseReordering = quality.Reorder
)
