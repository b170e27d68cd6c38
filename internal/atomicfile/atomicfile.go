// Package atomicfile replaces a file whole, or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write makes the file at path from what write writes, in a temporary file that then takes its place.
func Write(path string, write func(io.Writer) error) error {
	var failure error
	err := replace(path, func(f *os.File) error {
		buffered := bufio.NewWriterSize(f, 32<<10)
		failure = write(buffered)
		// Flush repeats an error that the file gave earlier.
		if err := buffered.Flush(); err != nil {
			failure = nil
			return err
		}
		return failure
	})
	if err == nil || failure != nil {
		return failure
	}
	// The name of the temporary file would only puzzle.
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func replace(path string, write func(*os.File) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(write(f), f.Close())
	}
	if exists {
		path, err = filepath.EvalSymlinks(path)
	} else {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	}
	if err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(path), ".catchword-"+rand.Text()[:12]+".tmp")
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	defer f.Close()
	if exists {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := write(f); err != nil {
		return err
	}
	if err := cmp.Or(f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
