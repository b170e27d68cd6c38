package tesseract

import (
	"encoding/json"

	"catchword/engine/page"
)

// A Tuning is the record of one call of [Tune]. It survives JSON.
type Tuning struct {
	From        string       // the start model's name
	Checkpoints []Checkpoint // the first is the start model, at step 0
	Best        int          // index of the one that was kept; 0 if none beat the start
	Trained     int          // lines trained on
	HeldOut     int          // transcribed lines that judged the checkpoints; 0 if confidence and lexicality did
	Finishing   int          // further steps that the best took, on the held-out lines too, before it was written
	Corrected   int          // with Auto, the lines that the lexicon corrected for the second training
	Skipped     int          // lines left out, because their image does not show their text or Tesseract cannot spell it
	Resumed     int          // steps that an interrupted call had already taken
	Learned     []string     // characters that the start model lacked
}

// A Checkpoint is a model saved during training, with how well it reads lines
// that it was not trained on. Its figures may be unknown.
type Checkpoint struct {
	Series     string  // which training it comes from, to draw as one curve; "" for the start model
	Step       int     // lines seen
	Error      float64 // character error on the held-out lines
	Confidence float64
	Lexicality float64
}

// Accuracy returns the lines that predict a checkpoint's accuracy from its
// confidence and from its lexicality, as in the paper's figure 2.
func (t Tuning) Accuracy() (byConfidence, byLexicality Regression) {
	var accuracy, confidence, lexicality []float64
	for _, c := range t.Checkpoints {
		accuracy = append(accuracy, 1-c.Error)
		confidence = append(confidence, c.Confidence)
		lexicality = append(lexicality, c.Lexicality)
	}
	return Regress(confidence, accuracy), Regress(lexicality, accuracy)
}

// storedCheckpoint has null where a Checkpoint has NaN, which JSON lacks.
type storedCheckpoint struct {
	Series                        string
	Step                          int
	Error, Confidence, Lexicality *float64
}

// MarshalJSON writes unknown figures as null.
func (c Checkpoint) MarshalJSON() ([]byte, error) {
	orNull := func(v float64) *float64 {
		if !page.Known(v) {
			return nil
		}
		return &v
	}
	return json.Marshal(storedCheckpoint{c.Series, c.Step, orNull(c.Error), orNull(c.Confidence), orNull(c.Lexicality)})
}

// UnmarshalJSON reads null as unknown.
func (c *Checkpoint) UnmarshalJSON(data []byte) error {
	var s storedCheckpoint
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	orUnknown := func(v *float64) float64 {
		if v == nil {
			return page.Unknown()
		}
		return *v
	}
	*c = Checkpoint{s.Series, s.Step, orUnknown(s.Error), orUnknown(s.Confidence), orUnknown(s.Lexicality)}
	return nil
}
