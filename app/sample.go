package app

import (
	"io/fs"
	"path/filepath"

	"catchword/assets"
	"catchword/internal/paths"
)

// Sample unpacks the sample book into the user's data folder, where it can be
// labelled, and returns that folder. Files that are already there stay.
func Sample() (string, error) {
	dir := paths.DataDir("Sample book")
	book := assets.Sample()
	return dir, fs.WalkDir(book, ".", func(name string, d fs.DirEntry, err error) error {
		path := filepath.Join(dir, name)
		if err != nil || d.IsDir() || paths.Exists(path) {
			return err
		}
		data, err := fs.ReadFile(book, name)
		if err != nil {
			return err
		}
		return paths.WriteFile(path, data)
	})
}

// IsSample reports whether a path is the folder that [Sample] returns.
func IsSample(path string) bool { return paths.SameFile(path, paths.DataDir("Sample book")) }
