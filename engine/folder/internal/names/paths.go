package names

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// Join is a quicker filepath.Join for a clean folder and a name in it.
func Join(dir, name string) string {
	if os.IsPathSeparator(dir[len(dir)-1]) {
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// Within reports whether path is dir or lies below it. Both must be clean.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// Parts returns the names that lead from dir to a path within it.
func Parts(dir, path string) []string {
	return strings.FieldsFunc(path[len(dir):], func(r rune) bool { return r == filepath.Separator })
}

// Base returns the last part of a path or address from any system.
func Base(written string) string {
	return written[strings.LastIndexAny(written, `/\`)+1:]
}

// LocalPath turns a path or address, as any system writes it, into a relative
// or absolute path with slashes. Nothing is ever fetched from an address.
func LocalPath(written string) string {
	written = strings.ReplaceAll(strings.TrimSpace(written), `\`, "/")
	if scheme, rest, ok := strings.Cut(written, ":"); ok {
		switch strings.ToLower(scheme) {
		case "file":
			written = strings.TrimPrefix(rest, "//")
		case "http", "https":
			written, _, _ = strings.Cut(strings.TrimLeft(rest, "/"), "?")
		}
	}
	if plain, err := url.PathUnescape(written); err == nil {
		written = plain
	}
	// On Windows even a look at //host/share would reach out to that host.
	for strings.HasPrefix(written, "//") {
		written = written[1:]
	}
	return written
}

// MentionedStem returns the stem of a file whose path or address is written inside another, or "".
func MentionedStem(written string) string {
	if base := Base(LocalPath(written)); base != "" {
		return Describe(base).Stem
	}
	return ""
}
