package main

import (
	"bytes"
	"encoding/gob"
	"net/url"
	"os"
	"path/filepath"
)

// A cache is a folder of results, or "" to keep none.
type cache string

// cached returns the result kept under a kind and name, making it if need be.
func cached[T any](c cache, kind, name string, produce func() (T, error)) (T, error) {
	if c == "" {
		return produce()
	}
	path := filepath.Join(string(c), kind, url.PathEscape(name))
	var v T
	if data, err := os.ReadFile(path); err == nil && gob.NewDecoder(bytes.NewReader(data)).Decode(&v) == nil {
		return v, nil
	}
	v, err := produce()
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
