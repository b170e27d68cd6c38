// Package ship writes a trained model where package assets embeds it.
package ship

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
)

// Model writes assets/models/NAME.json.gz below the working folder, which
// must be the top of the repository. Equal models give equal files.
func Model(name string, model any) error {
	return File(filepath.Join("assets", "models", name+".json.gz"), model)
}

// File writes a model as gzipped JSON, for a package that embeds its own.
func File(path string, model any) error {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(w).Encode(model), w.Close()); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, packed.Bytes(), 0o644)
}
