package proofread

import (
	"cmp"
	"encoding/json"
	"errors"
	"sync"

	"catchword/engine/learn"
)

// A Model holds what was learned from transcribed pages. It is never changed
// once made, so goroutines may share it.
type Model struct {
	stock, improved misreadings
	wrong, right    *learn.Forest // the log odds that a word is wrong, and that a choice is right
	languages       sync.Map      // by source, a func() *language that makes it once

	// ofBuiltin marks a model of the built-in reader's readings. Its forests also take what that reader says of a word.
	ofBuiltin bool
	builtin   *Model // such a model, to which those readings are left; may be nil
}

// WithBuiltin returns the model with another that [Train] made of the built-in reader's readings.
func (m *Model) WithBuiltin(builtin *Model) *Model {
	return &Model{stock: m.stock, improved: m.improved, wrong: m.wrong, right: m.right, builtin: builtin}
}

// misreadings holds the counts and risks of one kind of OCR. Improved readings have their
// own, since they lack most of stock OCR's slips, such as f for ſ, and make others.
type misreadings struct {
	Tallies tallies
	Risks   risks
}

func noMisreadings() misreadings {
	return misreadings{Risks: risks{make([]byte, riskSlots), make([]byte, riskSlots)}}
}

func (m misreadings) with(words []markedWord, times int) misreadings {
	if len(words) == 0 {
		return m
	}
	return misreadings{m.Tallies.with(words, times), m.Risks.learn(words)}
}

func (m misreadings) validate() error {
	if len(m.Risks.Letters) != riskSlots || len(m.Risks.Words) != riskSlots {
		return errors.New("its tables of risks have the wrong size")
	}
	for _, t := range m.Tallies {
		if t == nil {
			return errors.New("a language has no counts")
		}
	}
	return nil
}

// modelFile is a Model as JSON. Only the shipped model has this form, so it needs
// no version: what a curator's store keeps is a [Lesson].
type modelFile struct {
	Stock, Improved misreadings
	Wrong, Right    *learn.Forest
	OfBuiltin       bool `json:",omitempty"`
}

// MarshalJSON implements [json.Marshaler].
func (m *Model) MarshalJSON() ([]byte, error) {
	return json.Marshal(modelFile{m.stock, m.improved, m.wrong, m.right, m.ofBuiltin})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (m *Model) UnmarshalJSON(data []byte) error {
	var f modelFile
	err := json.Unmarshal(data, &f)
	m.stock, m.improved, m.wrong, m.right, m.ofBuiltin = f.Stock, f.Improved, f.Wrong, f.Right, f.OfBuiltin
	return err
}

// Validate reports whether a model that was read from a file is safe to use.
func (m *Model) Validate() error {
	if err := cmp.Or(m.stock.validate(), m.improved.validate()); err != nil {
		return err
	}
	inputs := wordInputs + choiceInputs
	if m.ofBuiltin {
		inputs += readerInputs
	}
	for _, f := range []*learn.Forest{m.wrong, m.right} {
		if err := f.Validate(); err != nil {
			return err
		}
		if f.Inputs() != inputs {
			return errors.New("it was trained on other features")
		}
	}
	return nil
}

func (m *Model) language(s source) *language {
	if s.builtin && m.builtin != nil {
		return m.builtin.language(s)
	}
	get, ok := m.languages.Load(s)
	if !ok {
		get, _ = m.languages.LoadOrStore(s, sync.OnceValue(func() *language { return m.newLanguage(s) }))
	}
	return get.(func() *language)()
}

// with returns a model whose counts and risks have also learned from the words,
// each of which counts so many times. Its forests are the same.
func (m *Model) with(words []markedWord, times int) *Model {
	var stock, improved, builtin []markedWord
	for _, w := range words {
		switch {
		case w.builtin && m.builtin != nil:
			builtin = append(builtin, w)
		case w.improved:
			improved = append(improved, w)
		default:
			stock = append(stock, w)
		}
	}
	taught := &Model{wrong: m.wrong, right: m.right, ofBuiltin: m.ofBuiltin, builtin: m.builtin}
	taught.stock, taught.improved = m.stock.with(stock, times), m.improved.with(improved, times)
	if len(builtin) > 0 {
		taught.builtin = m.builtin.with(builtin, times)
	}
	return taught
}

func chanceBy(f *learn.Forest, features []float32) float64 {
	var x [wordInputs + choiceInputs + readerInputs]float64
	for i, v := range features {
		x[i] = float64(v)
	}
	return learn.Logistic(f.Predict(x[:len(features)]))
}
