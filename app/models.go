package app

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"catchword/assets"
	"catchword/engine/files"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/quality"
	"catchword/engine/rerun"
)

const (
	modelFormat  = 1
	largestModel = 256 << 20 // bytes of JSON
)

// A modelFile is what a training made, as gzipped JSON in a store or a file.
// A part that was not trained is absent, and the shipped one serves.
type modelFile struct {
	Format      int                  `json:"catchword_model"`
	Method      string               `json:"method"`
	Noise       *noise.Model         `json:"noise,omitempty"`
	Lines       *lines.Model         `json:"lines,omitempty"`
	Calibration *quality.Calibration `json:"calibration,omitempty"`
	Gain        *rerun.Gain          `json:"gain,omitempty"`
	GainRun     string               `json:"gain_run,omitempty"` // the run that the gain leads to
}

func (f *modelFile) encode() ([]byte, error) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	err := errors.Join(json.NewEncoder(w).Encode(f), w.Close())
	return packed.Bytes(), err
}

func decodeModel(packed []byte) (*modelFile, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, errors.New("not a Catchword model; make one with catchword train -o")
	}
	text, err := io.ReadAll(io.LimitReader(r, largestModel))
	if err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	// The version comes first, since a newer file's parts may not decode.
	var head struct {
		Format int `json:"catchword_model"`
	}
	switch err := json.Unmarshal(text, &head); {
	case err != nil || head.Format < 1:
		return nil, errors.New("not a Catchword model; make one with catchword train -o")
	case head.Format > modelFormat:
		return nil, fmt.Errorf("the model has format %d, from a newer Catchword; update this one", head.Format)
	}
	f := new(modelFile)
	if err = json.Unmarshal(text, f); err == nil {
		err = f.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return f, nil
}

func (f *modelFile) validate() error {
	errs := []error{checkMethod(f.Method)}
	if f.Noise != nil {
		errs = append(errs, f.Noise.Validate())
	}
	if f.Lines != nil {
		errs = append(errs, f.Lines.Validate())
	}
	if f.Calibration != nil {
		errs = append(errs, f.Calibration.Validate())
	}
	if f.Gain != nil {
		errs = append(errs, f.Gain.Validate())
	}
	return errors.Join(errs...)
}

// The methods of telling text from noise.
const (
	Full  = "full"
	Paper = "paper"
)

func checkMethod(method string) error {
	if method != Full && method != Paper {
		return fmt.Errorf("unknown method %q: choose full or paper", method)
	}
	return nil
}

// models are all that predicts. Shipped ones are unpacked on first use, so a
// command pays only for those that it needs.
type models struct {
	file    *modelFile
	id      string // tells these from any others
	lexicon *lexicon.Set
	quality func() *quality.Model
}

func newModels(f *modelFile, id string, words *lexicon.Set) *models {
	return &models{f, id, words, sync.OnceValue(func() *quality.Model {
		if f.Calibration == nil {
			return assets.Quality()
		}
		return assets.Quality().With(*f.Calibration)
	})}
}

func shipped(method string) *modelFile {
	return &modelFile{Format: modelFormat, Method: cmp.Or(method, Full)}
}

func (m *models) noise() *noise.Model {
	if m.file.Noise != nil {
		return m.file.Noise
	}
	return assets.Noise(m.file.Method)
}

func (m *models) lines() *lines.Model {
	if m.file.Lines != nil {
		return m.file.Lines
	}
	return assets.Lines()
}

// gainFrom is the gain of a rerun, unless run already is that rerun.
func (m *models) gainFrom(run string) *rerun.Gain {
	if run != "" && run == m.file.GainRun {
		return nil
	}
	return m.file.Gain
}

// loadModels takes up the models that the options ask for, else the store's.
func (c *Collection) loadModels() error {
	switch o := c.options; {
	case o.Model != "":
		packed, err := os.ReadFile(o.Model)
		if err != nil {
			return err
		}
		return c.usePacked(o.Model, packed)
	case o.Method != "":
		if err := checkMethod(o.Method); err != nil {
			return WrongCall("%w", err)
		}
		return c.use(shipped(o.Method), o.Method)
	default:
		return c.useStored()
	}
}

func (c *Collection) useStored() error {
	id, err := c.currentModel()
	if err != nil {
		return err
	}
	if id == 0 {
		return c.use(shipped(Full), Full)
	}
	packed, err := c.store.Model(id)
	if err != nil {
		return err
	}
	return c.usePacked(fmt.Sprintf("%s: model %d", c.store.Path(), id), packed)
}

func (c *Collection) currentModel() (int, error) {
	if c.store == nil {
		return 0, nil
	}
	return c.store.CurrentModel()
}

func (c *Collection) usePacked(name string, packed []byte) error {
	f, err := decodeModel(packed)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return c.use(f, digest(packed))
}

// use makes models the current ones, with a lexicon that has grown by the
// transcriptions so far.
func (c *Collection) use(f *modelFile, id string) error {
	words := c.lexicon
	if counts, err := c.Counts(); err != nil {
		return err
	} else if counts.Truths > 0 {
		truths, err := c.Transcribed()
		if err != nil {
			return err
		}
		texts := make([]string, len(truths))
		for i, t := range truths {
			texts[i] = t.Text
		}
		words = words.With(texts)
	}
	c.models.Store(newModels(f, id, words))
	c.version.Add(1)
	c.catalogue.again()
	return nil
}

// UseModel goes back, or forward, to one of [Collection.Trainings]. 0 is the
// shipped model.
func (c *Collection) UseModel(id int) error {
	if err := c.writable(); err != nil {
		return err
	}
	if err := c.store.SetCurrentModel(id); err != nil {
		return err
	}
	return c.useStored()
}

// ExportModel writes the current models to a file for [Options.Model].
func (c *Collection) ExportModel(path string) error {
	if err := c.CheckOutput(path); err != nil {
		return err
	}
	packed, err := c.models.Load().file.encode()
	if err != nil {
		return err
	}
	return writeFile(path, packed)
}

// ImportModel adds a model file to the store, as its current model.
func (c *Collection) ImportModel(path string) error {
	packed, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	f, err := decodeModel(packed)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	_, err = c.addModel(f, Training{Method: f.Method, From: path, TooFew: true})
	return err
}

func writeFile(path string, data []byte) error {
	return files.WriteAtomic(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}
