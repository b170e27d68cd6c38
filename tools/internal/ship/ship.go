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
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(w).Encode(model), w.Close()); err != nil {
		return err
	}
	dir := filepath.Join("assets", "models")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name+".json.gz"), packed.Bytes(), 0o644)
}
