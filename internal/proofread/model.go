package proofread

import (
	"encoding/json"
	"errors"
	"sync"

	"catchword/engine/learn"
)

// A Model holds what was learned from transcribed pages. It is never changed
// once made, so goroutines may share it.
type Model struct {
	tallies      tallies
	risks        risks
	wrong, right *learn.Forest // the log odds that a word is wrong, and that a choice is right
	languages    sync.Map      // by code, a func() *language that makes it once
}

// modelFile is a Model as JSON. Only the shipped model has this form, so it needs
// no version: what a curator's store keeps is a [Lesson].
type modelFile struct {
	Tallies      tallies
	Risks        risks
	Wrong, Right *learn.Forest
}

// MarshalJSON implements [json.Marshaler].
func (m *Model) MarshalJSON() ([]byte, error) {
	return json.Marshal(modelFile{m.tallies, m.risks, m.wrong, m.right})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (m *Model) UnmarshalJSON(data []byte) error {
	var f modelFile
	err := json.Unmarshal(data, &f)
	m.tallies, m.risks, m.wrong, m.right = f.Tallies, f.Risks, f.Wrong, f.Right
	return err
}

// Validate reports whether a model that was read from a file is safe to use.
func (m *Model) Validate() error {
	if len(m.risks.Letters) != riskSlots || len(m.risks.Words) != riskSlots {
		return errors.New("its tables of risks have the wrong size")
	}
	for _, t := range m.tallies {
		if t == nil {
			return errors.New("a language has no counts")
		}
	}
	for _, f := range []*learn.Forest{m.wrong, m.right} {
		if err := f.Validate(); err != nil {
			return err
		}
		if f.Inputs() != wordInputs+choiceInputs {
			return errors.New("it was trained on other features")
		}
	}
	return nil
}

func (m *Model) language(code string) *language {
	get, ok := m.languages.Load(code)
	if !ok {
		get, _ = m.languages.LoadOrStore(code, sync.OnceValue(func() *language { return newLanguage(m.tallies, code) }))
	}
	return get.(func() *language)()
}

// with returns a model whose counts and risks have also learned from the words,
// each of which counts so many times. Its forests are the same.
func (m *Model) with(words []markedWord, times int) *Model {
	return &Model{tallies: m.tallies.with(words, times), risks: m.risks.learn(words), wrong: m.wrong, right: m.right}
}

func chanceBy(f *learn.Forest, features []float32) float64 {
	var x [wordInputs + choiceInputs]float64
	for i, v := range features {
		x[i] = float64(v)
	}
	return learn.Logistic(f.Predict(x[:]))
}
