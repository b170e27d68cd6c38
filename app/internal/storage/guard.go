package storage

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/engine/raster"
	"catchword/internal/paths"
)

// A Guard knows the inputs of one collection, and refuses to write over them.
type Guard struct {
	Files   *input.Files
	Folders []string // of scans and OCR, besides those in Files; empty names are ignored
	Others  []string // such as the store, the model and word lists
}

// inputDirs are the folders whose scans and OCR files must never be written.
func (g *Guard) inputDirs() []string {
	dirs := append([]string{g.Files.Folder.Root}, g.Folders...)
	for _, run := range g.Files.Folder.Runs {
		dirs = append(dirs, run.Dir)
	}
	return slices.DeleteFunc(dirs, func(dir string) bool { return dir == "" })
}

// CheckFile refuses a file to write that is one of the collection's inputs.
func (g *Guard) CheckFile(path string) error {
	if paths.IsDir(path) {
		return job.WrongCall("%s is a folder; name a file to write", path)
	}
	if !paths.Exists(path) {
		return nil
	}
	inputs := append([]string{g.Files.Path}, g.Others...)
	inside := slices.ContainsFunc(g.inputDirs(), func(dir string) bool { return paths.Within(path, dir) })
	if inside && isPageFile(path) || filepath.Base(path) == FileName {
		inputs = append(inputs, path)
	}
	return CheckFile(path, inputs...)
}

// CheckFile refuses a file to write that is one of some inputs, or a scan
// or OCR file in one that is a folder.
func CheckFile(path string, inputs ...string) error {
	for _, input := range inputs {
		if paths.SameFile(path, input) || paths.IsDir(input) && paths.Within(path, input) && isPageFile(path) {
			return job.WrongCall("%s is one of the inputs, which are never written; choose another name", path)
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

// PrepareFolder makes a folder to export into. It must be apart from the
// inputs, or else new, empty or an earlier export, and is then marked so that
// its files do not turn up as pages.
func (g *Guard) PrepareFolder(dir string) error {
	if paths.Exists(dir) && !paths.IsDir(dir) {
		return job.WrongCall("%s is a file; name a folder to write into", dir)
	}
	inside := false
	for _, input := range g.inputDirs() {
		if paths.Within(input, dir) {
			return job.WrongCall("%s holds the inputs, which are never written; choose a folder of its own", dir)
		}
		inside = inside || paths.Within(dir, input)
	}
	entries, _ := os.ReadDir(dir)
	if inside && len(entries) > 0 && !paths.Exists(filepath.Join(dir, folder.OutputMarker)) {
		return job.WrongCall("%s holds inputs, which are never written; choose a new folder", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil || !inside {
		return err
	}
	return os.WriteFile(filepath.Join(dir, folder.OutputMarker), nil, 0o666)
}

// WritePageFile writes a page's file below a folder. Symbolic links, in the folder or
// in the collection, could make that file an input after all.
func WritePageFile(l *input.ParsedPage, dir, path string, write func(io.Writer) error) error {
	if paths.SameFile(path, l.OCR) || paths.SameFile(path, l.Image) {
		return fmt.Errorf("%s is one of the inputs, which are never written; choose another folder", path)
	}
	if paths.Exists(path) && !paths.Within(path, dir) {
		return fmt.Errorf("%s is a link to a file outside %s, which may be an input; choose another folder", path, dir)
	}
	return files.WriteAtomic(path, write)
}
