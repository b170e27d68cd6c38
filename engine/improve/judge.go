package improve

import (
	"errors"

	"catchword/engine/learn"
)

// A Judge estimates what lines and words are worth. It goes through encoding/json.
type Judge struct {
	// Worth is the errors that a page has without a line, less those with it, for each of the
	// line's characters. That is near 1 for print read rightly, and -1 for dirt read as words.
	Worth *learn.Forest
	// Saving is the errors that dropping a word at the end of a line saves, likewise.
	Saving *learn.Forest
}

// Validate reports why a judge that was read from a file cannot be used.
func (j *Judge) Validate() error {
	if err := errors.Join(j.Worth.Validate(), j.Saving.Validate()); err != nil {
		return err
	}
	if j.Worth.Inputs() != featureCount || j.Saving.Inputs() != wordFeatureCount {
		return errors.New("the judge of lines was trained on other features")
	}
	return nil
}

// worths returns the characters that each line of a side is worth.
func (j *Judge) worths(s Side) []float64 {
	worths := make([]float64, len(s.Features))
	for i, features := range s.Features {
		worths[i] = j.Worth.Predict(features) * lineChars(s.Page.Lines[i])
	}
	return worths
}
