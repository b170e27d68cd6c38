// Package models holds the models that predict: their file format, the set in
// use, and the earlier ones in the store.
package models

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/proofread"
	"catchword/engine/quality"
	"catchword/engine/rerun"
	"catchword/engine/structure"
)

const (
	modelFormat  = 1
	largestModel = 256 << 20 // bytes of JSON
)

// A File is what a training made, as gzipped JSON in a store or a file.
// A part that was not trained is absent, and the shipped one serves.
type File struct {
	Format      int                  `json:"catchword_model"`
	Method      string               `json:"method"`
	Noise       *noise.Model         `json:"noise,omitempty"`
	Lines       *lines.Model         `json:"lines,omitempty"`
	Calibration *quality.Calibration `json:"calibration,omitempty"`
	Gain        *rerun.Gain          `json:"gain,omitempty"`
	GainRun     string               `json:"gain_run,omitempty"` // the run that the gain leads to
	Words       proofread.Lesson     `json:"words,omitempty"`    // for the model of misread words
	// Roles correct the model of roles, by book.
	Roles map[string]*structure.Lesson `json:"roles,omitempty"`
}

// Encode returns the file's bytes.
func (f *File) Encode() ([]byte, error) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	err := errors.Join(json.NewEncoder(w).Encode(f), w.Close())
	return packed.Bytes(), err
}

// Decode reads and validates a model file.
func Decode(packed []byte) (*File, error) {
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
	f := new(File)
	err = json.Unmarshal(text, f)
	if err == nil {
		err = f.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return f, nil
}

func (f *File) validate() error {
	errs := []error{CheckMethod(f.Method)}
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
	for _, lesson := range f.Roles {
		errs = append(errs, lesson.Validate())
	}
	return errors.Join(errs...)
}

// The methods of telling text from noise.
const (
	Full  = "full"
	Paper = "paper"
)

// CheckMethod returns an error unless method is [Full] or [Paper].
func CheckMethod(method string) error {
	if method != Full && method != Paper {
		return fmt.Errorf("unknown method %q: choose full or paper", method)
	}
	return nil
}

// ShippedFile returns a file with no trained part.
func ShippedFile(method string) *File {
	return &File{Format: modelFormat, Method: cmp.Or(method, Full)}
}
