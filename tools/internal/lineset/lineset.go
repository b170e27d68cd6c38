// Package lineset stores the lines on which the built-in reader is trained and measured.
//
// A set is a folder of parts. A part is NAME.ink, the lines' pixels one after the other, and
// NAME.tsv, with a row for each line. tools/reader/lines.py reads them too.
package lineset

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"catchword/internal/linescale"
)

// Height is a fifth above the reader's own, so that warping a line costs it no sharpness.
const Height = 48

// The kinds of line.
const (
	Scan    = "scan"
	Film    = "film"
	Dirt    = "dirt" // the line finder found it where nothing is printed
	Typeset = "typeset"
)

// A Line is an image and what is printed in it.
type Line struct {
	Part, Book, Kind string
	HeldOut          bool
	Text             string
	Either           string          // the characters of Text that may stand for another
	Ink              *linescale.Line // after [Read], only of a line that is held out
}

// Image returns the line as black print on white, without the margins that scaling added.
func (l Line) Image() *image.Gray {
	const margin = Height / 5
	gray := l.Ink.Gray()
	return &image.Gray{Pix: gray.Pix[margin:], Stride: gray.Stride, Rect: image.Rect(0, 0, l.Ink.Width-2*margin, Height)}
}

// Has reports whether a part has been written whole.
func Has(dir, part string) bool {
	_, err := os.Stat(filepath.Join(dir, part+".tsv"))
	return err == nil
}

// Write writes a part.
func Write(dir, part string, lines []Line) error {
	var ink, table bytes.Buffer
	for _, l := range lines {
		fmt.Fprintf(&table, "%s\t%s\t%t\t%d\t%d\t%s\t%s\n", l.Book, l.Kind, l.HeldOut, ink.Len(), l.Ink.Width, l.Either, l.Text)
		ink.Write(l.Ink.Ink)
	}
	if err := os.WriteFile(filepath.Join(dir, part+".ink"), ink.Bytes(), 0o600); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, part+".tsv"), table.Bytes(), 0o600)
}

// Read returns the lines of all parts.
func Read(dir string) ([]Line, error) {
	tables, err := filepath.Glob(filepath.Join(dir, "*.tsv"))
	if err != nil || len(tables) == 0 {
		return nil, errors.Join(err, fmt.Errorf("%s has no lines; run tools/readerlines", dir))
	}
	var all []Line
	for _, table := range tables {
		lines, err := readPart(strings.TrimSuffix(table, ".tsv"))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", table, err)
		}
		all = append(all, lines...)
	}
	return all, nil
}

func readPart(stem string) (lines []Line, err error) {
	table, err := os.ReadFile(stem + ".tsv")
	if err != nil {
		return nil, err
	}
	ink, err := os.Open(stem + ".ink")
	if err != nil {
		return nil, err
	}
	defer ink.Close()
	for row := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSuffix(row, "\n"), "\t")
		l := Line{Part: filepath.Base(stem), Book: cells[0], Kind: cells[1], HeldOut: cells[2] == "true", Either: cells[5], Text: cells[6]}
		if l.HeldOut {
			start, startErr := strconv.ParseInt(cells[3], 10, 64)
			width, widthErr := strconv.Atoi(cells[4])
			l.Ink = &linescale.Line{Ink: make([]uint8, width*Height), Width: width, Height: Height}
			_, err := ink.ReadAt(l.Ink.Ink, start)
			if err := errors.Join(startErr, widthErr, err); err != nil {
				return nil, err
			}
		}
		lines = append(lines, l)
	}
	return lines, nil
}
