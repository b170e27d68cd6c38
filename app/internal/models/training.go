package models

import (
	"time"

	"catchword/app/internal/job"
	"catchword/engine/learn"
)

// A Training describes a model in the store. It is kept there as JSON.
type Training struct {
	ID      int           `json:"-"`
	Made    time.Time     `json:"-"`
	Current bool          `json:"-"`
	Failed  []job.Failure `json:"-"` // pages that Train could not read

	Method string `json:"method"`
	From   string `json:"from,omitempty"`  // the file, if it was imported
	Labels int    `json:"labels"`          // that found a box
	Lines  int    `json:"lines"`           // transcribed ones that found a line
	Pages  int    `json:"pages"`           // that recalibrated the estimate of accuracy
	Words  int    `json:"words,omitempty"` // on lines whose text is known, for the model of misread words
	Roles  int    `json:"roles,omitempty"` // lines whose role was marked
	// Reasons say in plain words, for each part that was tried, whether the new one was kept and why.
	Reasons []string `json:"reasons,omitempty"`
	// GainRun is the run whose gain over this one was learned, if any.
	GainRun string `json:"gain_run,omitempty"`

	// Before and After judge the previous and this model on labels that
	// neither training saw, with noise as the positive class.
	Before learn.Confusion `json:"before"`
	After  learn.Confusion `json:"after"`
	TooFew bool            `json:"too_few"` // to judge by
	Worse  bool            `json:"worse"`   // only of a model that an earlier version kept all the same

	Edits int `json:"edits"` // the store's count of label edits at the time
}
