package program

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"unicode"
)

// NarrowArguments is true where programs written in C get their arguments in a code page
// that lacks most characters. Tests set it, to take that way on any system.
var NarrowArguments = runtime.GOOS == "windows"

// CanPass reports whether an argument reaches such a program intact. Its working folder always does.
func CanPass(argument string) bool {
	return !NarrowArguments || !strings.ContainsFunc(argument, func(r rune) bool { return r > unicode.MaxASCII })
}

// Stage makes a file readable under another path, by a link if the disk has those, else by a copy.
func Stage(from, to string) error {
	from, err := filepath.EvalSymlinks(from)
	if err != nil {
		return err
	}
	if err := os.Link(from, to); err == nil {
		return nil
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	staged, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(staged, source)
	return errors.Join(err, staged.Close())
}
