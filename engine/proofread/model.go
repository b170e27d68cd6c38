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
}

// MarshalJSON implements [json.Marshaler].
func (m *Model) MarshalJSON() ([]byte, error) {
	return json.Marshal(modelFile{m.stock, m.improved, m.wrong, m.right})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (m *Model) UnmarshalJSON(data []byte) error {
	var f modelFile
	err := json.Unmarshal(data, &f)
	m.stock, m.improved, m.wrong, m.right = f.Stock, f.Improved, f.Wrong, f.Right
	return err
}

// Validate reports whether a model that was read from a file is safe to use.
func (m *Model) Validate() error {
	if err := cmp.Or(m.stock.validate(), m.improved.validate()); err != nil {
		return err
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

func (m *Model) language(s source) *language {
	get, ok := m.languages.Load(s)
	if !ok {
		get, _ = m.languages.LoadOrStore(s, sync.OnceValue(func() *language { return m.newLanguage(s) }))
	}
	return get.(func() *language)()
}

// with returns a model whose counts and risks have also learned from the words,
// each of which counts so many times. Its forests are the same.
func (m *Model) with(words []markedWord, times int) *Model {
	var stock, improved []markedWord
	for _, w := range words {
		if w.improved {
			improved = append(improved, w)
		} else {
			stock = append(stock, w)
		}
	}
	return &Model{stock: m.stock.with(stock, times), improved: m.improved.with(improved, times), wrong: m.wrong, right: m.right}
}

func chanceBy(f *learn.Forest, features []float32) float64 {
	var x [wordInputs + choiceInputs]float64
	for i, v := range features {
		x[i] = float64(v)
	}
	return learn.Logistic(f.Predict(x[:]))
}
