package tessdata

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"catchword/assets/historical"
	"catchword/engine/files"
	"catchword/internal/paths"
)

// Historical is the name of the model inside the program, for old prints in Latin script.
const Historical = historical.Name

// shippedFile is a variable so that tests can ship a small model.
var shippedFile = historical.File

// writing keeps goroutines from writing the same file of the cache side by side.
var writing sync.Mutex

// Names lists the models that [Find] knows by name: [Historical], then the installed ones.
func Names() []string {
	var names []string
	if shippedFile != "" {
		names = append(names, Historical)
	}
	for _, m := range Installed() {
		if m.Name != Historical || shippedFile == "" {
			names = append(names, m.Name)
		}
	}
	return names
}

// shipped returns the model inside the program as a file, which is all that
// Tesseract can load. The folder is named by the content, so that two versions
// of the program can share a cache. A file that was damaged is written again.
func shipped() (Model, error) {
	dir, err := cached(shippedFile, func(dir string) error {
		path := filepath.Join(dir, Historical+Extension)
		present, err := os.ReadFile(path)
		if err == nil && string(present) == shippedFile {
			return nil
		}
		return files.WriteAtomic(path, func(w io.Writer) error {
			_, err := io.WriteString(w, shippedFile)
			return err
		})
	})
	if err != nil {
		return Model{}, fmt.Errorf("the model %s must be written to a file for Tesseract: %w", Historical, err)
	}
	return Model{Name: Historical, Path: filepath.Join(dir, Historical+Extension)}, nil
}

// cached fills the folder that belongs to key, in the user's cache or, if that
// cannot be written, in the temporary folder.
func cached(key string, fill func(dir string) error) (string, error) {
	writing.Lock()
	defer writing.Unlock()
	name := fmt.Sprintf("%.8x", sha256.Sum256([]byte(key)))
	var failures error
	for _, base := range []string{paths.CacheDir("tessdata"), filepath.Join(os.TempDir(), fmt.Sprint("catchword-tessdata-", os.Getuid()))} {
		if base == "" {
			continue
		}
		dir, err := filepath.Abs(filepath.Join(base, name))
		if err == nil {
			err = os.MkdirAll(dir, 0o700)
		}
		if err == nil {
			err = fill(dir)
		}
		if err == nil {
			return dir, nil
		}
		failures = errors.Join(failures, err)
	}
	return "", failures
}
