package noise

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"catchword/engine/learn"
)

// Curators keep their models, so every later release must open a model file.
// Two rules ensure that. A feature keeps its name and its meaning: to measure
// something differently, add a feature. And a file names its features, so that
// one from before a feature was added is read as giving it no weight.
// testdata holds a model of each version, with the answers that it gave.
const fileVersion = 1

// A modelFile is a [Model] as JSON.
type modelFile struct {
	Version    int        `json:"version"`
	Method     string     `json:"method"`
	Features   []string   `json:"features"` // the networks' inputs, in order
	Thresholds thresholds `json:"thresholds"`
	Reach      reach      `json:"reach,omitzero"`
	First      *learn.MLP `json:"first,omitempty"`
	Relabel    *learn.MLP `json:"relabel"`
	Memory     []byte     `json:"memory"`
	Seen       []byte     `json:"seen,omitempty"`
}

// MarshalJSON writes the model in the current version of its file.
func (model *Model) MarshalJSON() ([]byte, error) {
	names, err := featureNames(model.method)
	if err != nil {
		return nil, err
	}
	return json.Marshal(modelFile{
		fileVersion, model.method, names, model.thresholds, model.reach, model.first, model.second, model.memory, model.seen,
	})
}

// UnmarshalJSON reads a model of this or any earlier version, and refuses one
// that is damaged or newer.
func (model *Model) UnmarshalJSON(data []byte) error {
	var f modelFile
	err := json.Unmarshal(data, &f)
	if f.Version > fileVersion { // whose other parts need not decode
		return fmt.Errorf("the noise model has version %d, from a newer Catchword; update this one", f.Version)
	}
	if err != nil {
		return err
	}
	names, err := featureNames(f.Method)
	if err != nil {
		return err
	}
	if err := f.validate(); err != nil {
		return err
	}
	for _, name := range f.Features {
		if !slices.Contains(names, name) {
			return fmt.Errorf("the noise model measures %q, as only a newer Catchword can; update this one", name)
		}
	}
	*model = Model{
		method: f.Method, thresholds: f.Thresholds, reach: f.Reach, seen: f.Seen,
		first: widen(f.First, f.Features, names), second: widen(f.Relabel, f.Features, names),
		memory: rearrange(f.Memory, f.Features, names),
	}
	return nil
}

func (f *modelFile) validate() error {
	if f.Version < 1 {
		return errors.New("the noise model has no version")
	}
	networks := []*learn.MLP{f.Relabel}
	if f.Method == Full {
		networks = append(networks, f.First)
	} else if r := f.Reach; r.Alpha < 0 || r.Alpha > 1000 || r.PerCorner < 1 || f.First != nil {
		return errors.New("the noise model does not fit the paper's method")
	}
	for _, n := range networks {
		if err := n.Validate(); err != nil {
			return fmt.Errorf("the noise model: %w", err)
		}
		if n.Inputs() != len(f.Features) || n.Outputs() != 2 || n.Layers[len(n.Layers)-1].Activation != learn.Softmax {
			return errors.New("a network of the noise model has the wrong shape")
		}
	}
	if len(f.Memory) == 0 || len(f.Memory)%len(f.Features) != 0 || len(f.Seen)%markSize != 0 {
		return errors.New("the noise model's memory is cut short")
	}
	return nil
}

// Validate reports whether the model was trained or read, and so can be used.
func (model *Model) Validate() error {
	if model == nil || model.second == nil {
		return errors.New("there is no noise model")
	}
	return nil
}

// widen gives a network that takes the inputs named in from those named in to.
func widen(n *learn.MLP, from, to []string) *learn.MLP {
	if n != nil {
		n.Mean, n.Scale = rearrange(n.Mean, from, to), rearrange(n.Scale, from, to)
		n.Layers[0].Weights = rearrange(n.Layers[0].Weights, from, to)
	}
	return n
}

// rearrange gives rows, laid end to end, other columns. New ones hold zero.
func rearrange[T any](rows []T, from, to []string) []T {
	if slices.Equal(from, to) {
		return rows
	}
	count := len(rows) / len(from)
	moved := make([]T, count*len(to))
	for column, name := range from {
		at := slices.Index(to, name)
		for r := range count {
			moved[r*len(to)+at] = rows[r*len(from)+column]
		}
	}
	return moved
}
