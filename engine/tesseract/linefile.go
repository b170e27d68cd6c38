package tesseract

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"image"
	"os"
)

const (
	// keptHeight is the height in pixels to which taller lines are scaled down.
	// Networks see 36 or 48, and varying a line needs some detail to spare.
	keptHeight = 72

	// Surroundings take four times the room of a line. A long training does not
	// need them for every line, so after the first lines only some keep theirs.
	allSurrounded, surroundedEvery = 1000, 8
)

// A lineFile keeps the pixels of a tuning's lines on the disk, so that memory
// does not grow with them.
type lineFile struct {
	file   *os.File
	size   int64
	lines  int
	digest hash.Hash // of all that was added
}

// A storedLine is a line whose pixels are in a lineFile. It survives encoding/gob.
type storedLine struct {
	Offset        int64
	Image, Masked image.Rectangle
	Box           image.Rectangle
	Text          string
}

func newLineFile(dir string) (*lineFile, error) {
	file, err := os.CreateTemp(dir, "lines-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // where an open file can be removed, not even a crash leaves it behind
	return &lineFile{file: file, digest: sha256.New()}, nil
}

func (f *lineFile) close() {
	_ = f.file.Close() // its content is no longer needed
	_ = os.Remove(f.file.Name())
}

func (f *lineFile) add(l Line) (storedLine, error) {
	if f.lines >= allSurrounded && f.lines%surroundedEvery != 0 {
		l = l.withoutSurroundings()
	}
	f.lines++
	l.Image, l.Box = crop(l.Image, l.box().Inset(-l.box().Dy()*5/4)), l.box()
	l = l.noTallerThan(keptHeight)
	stored := storedLine{Offset: f.size, Image: l.Image.Rect, Box: l.Box, Text: l.Text}
	pixels := l.Image.Pix
	if l.Masked != nil {
		masked := l.alone()
		stored.Masked, pixels = masked.Rect, append(pixels, masked.Pix...)
	}
	if _, err := f.file.Write(pixels); err != nil {
		return stored, fmt.Errorf("no room to keep the lines while tuning: %w", err)
	}
	f.size += int64(len(pixels))
	_, _ = fmt.Fprintf(f.digest, "%v%s", stored, pixels) // a hash takes everything
	return stored, nil
}

func (f *lineFile) load(stored storedLine) (Line, error) {
	l := Line{Image: image.NewGray(stored.Image), Box: stored.Box, Text: stored.Text}
	_, err := f.file.ReadAt(l.Image.Pix, stored.Offset)
	if err == nil && !stored.Masked.Empty() {
		l.Masked = image.NewGray(stored.Masked)
		_, err = f.file.ReadAt(l.Masked.Pix, stored.Offset+int64(len(l.Image.Pix)))
	}
	return l, err
}

// images returns each line's own image.
func (f *lineFile) images(lines []storedLine) ([]*image.Gray, error) {
	images := make([]*image.Gray, len(lines))
	for i, stored := range lines {
		l, err := f.load(stored)
		if err != nil {
			return nil, err
		}
		images[i] = l.alone()
	}
	return images, nil
}

func textsOf(lines []storedLine) []string {
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = l.Text
	}
	return texts
}

// spread picks n lines at even intervals, and so from all over the book.
func spread[T any](lines []T, n int) (picked, rest []T) {
	for i, l := range lines {
		if (i+1)*n/len(lines) > i*n/len(lines) {
			picked = append(picked, l)
		} else {
			rest = append(rest, l)
		}
	}
	return picked, rest
}
