package app

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/engine/raster"
)

// inputDirs are the folders whose scans and OCR files must never be written.
func (c *Collection) inputDirs() []string {
	dirs := []string{c.folder.Root, c.options.OCR, c.options.Images}
	for _, run := range c.folder.Runs {
		dirs = append(dirs, run.Dir)
	}
	return slices.DeleteFunc(dirs, func(dir string) bool { return dir == "" })
}

// CheckOutput refuses a file to write that is one of the collection's inputs.
func (c *Collection) CheckOutput(path string) error {
	if isDir(path) {
		return WrongCall("%s is a folder; name a file to write", path)
	}
	if !exists(path) {
		return nil
	}
	o := c.options
	inputs := slices.Concat([]string{c.path, c.StorePath(), o.Model, o.Files, o.Results}, o.Lexicons, o.Patterns)
	inside := slices.ContainsFunc(c.inputDirs(), func(dir string) bool { return within(path, dir) })
	if inside && isPageFile(path) || filepath.Base(path) == storeName {
		inputs = append(inputs, path)
	}
	return CheckOutput(path, inputs...)
}

// CheckOutput refuses a file to write that is one of the batch's inputs.
func (b *Batch) CheckOutput(path string) error {
	for _, c := range b.collections {
		if err := c.CheckOutput(path); err != nil {
			return err
		}
	}
	return nil
}

// CheckOutput refuses a file to write that is one of some inputs, or a scan
// or OCR file in one that is a folder.
func CheckOutput(path string, inputs ...string) error {
	for _, input := range inputs {
		if sameFile(path, input) || isDir(input) && within(path, input) && isPageFile(path) {
			return WrongCall("%s is one of the inputs, which are never written; choose another name", path)
		}
	}
	return nil
}

// isPageFile reports whether a file exists and is a scan, an OCR file or a METS file.
func isPageFile(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	head, _ := io.ReadAll(io.LimitReader(f, format.SniffLength))
	_ = f.Close()
	ending := strings.ToLower(filepath.Ext(path))
	return raster.IsImage(path) || format.Sniff(head, path) != format.None ||
		slices.Contains([]string{".pdf", ".xml", ".hocr"}, ending)
}

// prepareExport makes a folder to export into. It must be apart from the
// inputs, or else new, empty or an earlier export, and is then marked so that
// its files do not turn up as pages.
func (c *Collection) prepareExport(dir string) error {
	if exists(dir) && !isDir(dir) {
		return WrongCall("%s is a file; name a folder to write into", dir)
	}
	inside := false
	for _, input := range c.inputDirs() {
		if within(input, dir) {
			return WrongCall("%s holds the inputs, which are never written; choose a folder of its own", dir)
		}
		inside = inside || within(dir, input)
	}
	entries, _ := os.ReadDir(dir)
	if inside && len(entries) > 0 && !exists(filepath.Join(dir, folder.OutputMarker)) {
		return WrongCall("%s holds inputs, which are never written; choose a new folder", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil || !inside {
		return err
	}
	return os.WriteFile(filepath.Join(dir, folder.OutputMarker), nil, 0o666)
}

// export writes a page's file below a folder. Symbolic links, in the folder or
// in the collection, could make that file an input after all.
func (l *leaf) export(dir, path string, write func(io.Writer) error) error {
	if sameFile(path, l.OCR) || sameFile(path, l.Image) {
		return fmt.Errorf("%s is one of the inputs, which are never written; choose another folder", path)
	}
	if exists(path) && !within(path, dir) {
		return fmt.Errorf("%s is a link to a file outside %s, which may be an input; choose another folder", path, dir)
	}
	return files.WriteAtomic(path, write)
}

// fileIn is the path for a page's file below a folder. A name from a METS
// file, a list or a store could lead elsewhere, and is then flattened.
func fileIn(dir, name, ending string) string {
	rel := filepath.FromSlash(name + ending)
	if !filepath.IsLocal(rel) {
		rel = flatName(name) + ending
	}
	return filepath.Join(dir, rel)
}

// flatName is a page's name as one part of a path.
func flatName(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
}
