// Package paths finds the user's folders, and compares and builds file names.
//
// The folders are package os's. github.com/adrg/xdg has others on Windows, where stores would be left behind.
package paths

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"catchword/internal/atomicfile"
)

// CacheDir returns a folder for what can be made again, or "" if the user has no
// cache. XDG_CACHE_HOME is honoured on every system. The folder may not exist yet.
func CacheDir(name string) string {
	base, err := os.UserCacheDir()
	if dir := os.Getenv("XDG_CACHE_HOME"); filepath.IsAbs(dir) {
		base = dir
	} else if err != nil {
		return ""
	}
	return filepath.Join(base, "catchword", name)
}

// DataDir is a folder for what must be kept.
func DataDir(name string) string {
	base := os.Getenv("XDG_DATA_HOME")
	switch {
	case filepath.IsAbs(base):
	case runtime.GOOS == "windows" || runtime.GOOS == "darwin":
		base, _ = os.UserConfigDir()
	default:
		home, _ := os.UserHomeDir()
		base = filepath.Join(home, ".local", "share")
	}
	return filepath.Join(base, "catchword", name)
}

// Settings is a file for the user's choices.
func Settings(name string) (string, error) {
	dir, err := os.UserConfigDir()
	return filepath.Join(dir, "catchword", name), err
}

// Exists reports whether there is a file or folder at path.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// IsDir reports whether path is a folder.
func IsDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Absolute returns the absolute form of path, or path itself if it has none.
func Absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Resolved is the absolute path without symbolic links, as far as it exists.
func Resolved(path string) string {
	path = Absolute(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(Resolved(parent), filepath.Base(path))
	}
	return path
}

// Within reports whether path is dir or lies below it.
func Within(path, dir string) bool {
	rel, err := filepath.Rel(Resolved(dir), Resolved(path))
	return err == nil && filepath.IsLocal(rel)
}

// SameFile reports whether two paths lead to one existing file or folder.
func SameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// FileIn is the path for a page's file below a folder. A name from a METS
// file, a list or a store could lead elsewhere, and is then flattened.
func FileIn(dir, name, ending string) string {
	rel := filepath.FromSlash(name + ending)
	if !filepath.IsLocal(rel) {
		rel = FlatName(name) + ending
	}
	return filepath.Join(dir, rel)
}

// FlatName is a page's name as one part of a path.
func FlatName(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
}

// Unused adds a number to a path if that makes it new.
func Unused(stem, ending string) string {
	path := stem + ending
	for n := 2; Exists(path); n++ {
		path = fmt.Sprintf("%s-%d%s", stem, n, ending)
	}
	return path
}

// WriteFile replaces a file, whole or not at all.
func WriteFile(path string, data []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
