package pairing

import (
	"cmp"
	"path"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/names"
)

// Beside is the name of the run whose files lie beside the images.
const Beside = "."

// A Dir is one of the folders that hold a set of pages, with its part in it.
type Dir struct {
	Path    string
	Listing *listing.Listing
	Run     string // its name as a run; empty beside the images

	NoImages, NoOCR bool // an option says where those are
	Truth           bool // its texts are transcriptions
	Own             bool // it is a run that Catchword made
	Spare           bool // its files make no page by themselves
	SpareImages     bool // its images make no page by themselves
}

// A File is a file with the folder that it was found in.
type File struct {
	*names.File
	Dir *Dir
}

// Path returns the file's path.
func (f File) Path() string { return f.Dir.Listing.Path(f.File) }

// IsImage reports whether the file may serve as a page's image.
func (f File) IsImage() bool { return f.File.IsImage() && !f.Dir.NoImages }

// IsOCR reports whether the file may serve as a page's OCR or truth.
func (f File) IsOCR() bool { return f.File.IsOCR() && !f.Dir.NoOCR }

// IsTruth reports whether the file's name or its folder marks it as a transcription.
func (f File) IsTruth() bool { return f.Truth || f.Dir.Truth }

// RunName returns the name of the run that an OCR file belongs to.
func (f File) RunName() string {
	if f.Truth && !f.Dir.Truth {
		return path.Join(f.Dir.Run, "*.gt"+path.Ext(f.Name))
	}
	return cmp.Or(f.Dir.Run, Beside)
}

// The places of a page's OCR files, from the most preferred. A step leaves room
// for the ranks of endings within it.
const (
	placeBeside = 10 * iota
	placeFolder
	placeOwnRun
	placePlain
	_
	placeSpare
	placeTruth
)

// readingPlace orders the OCR files of a page: those with boxes before those
// without, and Catchword's own runs after the ones that were there before.
func (f File) readingPlace() int {
	switch {
	case f.IsTruth() && f.Rank >= names.RankText:
		return placeTruth + 1
	case f.IsTruth():
		return placeTruth
	case f.Dir.Spare:
		return placeSpare
	case f.Rank >= names.RankText:
		return placePlain + int(f.Rank)
	case f.Dir.Own:
		return placeOwnRun
	case f.Dir.Run == "":
		return placeBeside + int(f.Rank)
	}
	return placeFolder
}

// CompareReadings orders OCR files from the most preferred, and then by their runs' names.
func CompareReadings(a, b File) int {
	return cmp.Or(cmp.Compare(a.readingPlace(), b.readingPlace()), cmp.Compare(a.Dir.Run, b.Dir.Run))
}

// imagePlace orders the images of a page: scans before what was made of them.
func (f File) imagePlace() int {
	const derived, spare = 10, 20
	place := int(f.Rank)
	if f.Derived {
		place += derived
	}
	if f.Dir.SpareImages {
		place += spare
	}
	return place
}
