package folder

import (
	"context"
	"path/filepath"
	"strings"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
	"catchword/engine/folder/internal/peek"
)

// Beside opens another file that lies in the same folder as the one file that
// f was opened on, without listing that folder again. Otherwise it returns false.
func (f *Folder) Beside(path string) (*Folder, bool) {
	file, err := filepath.Abs(path)
	if err != nil || f.file == "" || filepath.Dir(file) != filepath.Dir(f.file) || peek.CheckRegular(file) != nil || peek.IsMETS(file) {
		return nil, false
	}
	other := *f
	other.file = file
	return &other, true
}

// onlyEntry returns the entry of the one file that was given to Open.
func (f *Folder) onlyEntry(ctx context.Context) Entry {
	given := names.Describe(filepath.Base(f.file))
	e := f.entryOfFile(ctx, f.file)
	if given.Class != names.Image {
		e, _ = e.In(e.Readings[0].Run)
		e.Name = given.Stem
		return e
	}
	if around := f.around(); around != nil && e.OCR == "" {
		if there, ok := around.entryWith(ctx, f.file); ok {
			e = f.complete(ctx, there)
			e.Name = e.Name[strings.LastIndexByte(e.Name, '/')+1:]
		}
	}
	return e
}

// entryOfFile returns the entry of a file that a user named. The file is a page
// even if a walk would have passed it over.
func (f *Folder) entryOfFile(ctx context.Context, path string) Entry {
	given := names.Describe(filepath.Base(path))
	e, found := f.finder.entryWith(ctx, path)
	if !found {
		e = Entry{Name: given.Stem}
		if names.Within(path, f.Root) {
			e.Name = Name(f.relative(path))
		}
	}
	if given.IsImage() && (e.Image == "" || given.Class == names.Image) {
		e.Image = path
	}
	if given.IsOCR() && (e.OCR != path || e.Readings[0].File != path) {
		e.OCR, e.Readings = path, []Reading{{Run: pairing.Beside, File: path}}
		if _, index := names.CutIndex(given.Stem); found {
			e.Name = names.WithIndex(e.Name, index)
		}
	}
	return f.complete(ctx, e)
}
