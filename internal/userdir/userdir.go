// Package userdir finds Catchword's folder in the user's cache.
package userdir

import (
	"os"
	"path/filepath"
)

// Cache returns a folder for what can be made again, or "" if the user has no
// cache. XDG_CACHE_HOME is honoured on every system. The folder may not exist yet.
func Cache(name string) string {
	base, err := os.UserCacheDir()
	if dir := os.Getenv("XDG_CACHE_HOME"); filepath.IsAbs(dir) {
		base = dir
	} else if err != nil {
		return ""
	}
	return filepath.Join(base, "catchword", name)
}
