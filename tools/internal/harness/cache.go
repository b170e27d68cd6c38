package harness

import (
	"bytes"
	"encoding/gob"
	"net/url"
	"os"
	"path/filepath"
)

// A Cache is a folder of results, or "" to keep none. Nothing in it expires.
type Cache string

// Cached returns the result kept under a kind and name. If there is none, or it
// is damaged, Cached calls produce and keeps the result with encoding/gob.
func Cached[T any](c Cache, kind, name string, produce func() (T, error)) (T, error) {
	if c == "" {
		return produce()
	}
	path := filepath.Join(string(c), kind, url.PathEscape(name))
	var v T
	kept, err := os.ReadFile(path)
	if err == nil && gob.NewDecoder(bytes.NewReader(kept)).Decode(&v) == nil {
		return v, nil
	}
	v, err = produce()
	if err != nil {
		return v, err
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(v); err != nil {
		return v, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return v, err
	}
	return v, os.WriteFile(path, data.Bytes(), 0o644)
}
