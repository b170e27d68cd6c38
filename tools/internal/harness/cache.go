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
	var kept T
	if c.Get(kind, name, &kept) {
		return kept, nil
	}
	v, err := produce()
	if err != nil {
		return v, err
	}
	return v, c.Put(kind, name, v)
}

// Get decodes the result kept under a kind and name into v, and reports whether there was one.
func (c Cache) Get(kind, name string, v any) bool {
	if c == "" {
		return false
	}
	kept, err := os.ReadFile(c.path(kind, name))
	return err == nil && gob.NewDecoder(bytes.NewReader(kept)).Decode(v) == nil
}

// Put keeps a result under a kind and name.
func (c Cache) Put(kind, name string, v any) error {
	if c == "" {
		return nil
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(v); err != nil {
		return err
	}
	path := c.path(kind, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o644)
}

func (c Cache) path(kind, name string) string {
	return filepath.Join(string(c), kind, url.PathEscape(name))
}

// NoiseModels is the kind under which the tools share noise models, as JSON, by names such as "full without fold 0".
const NoiseModels = "noise models"
