package reread

import (
	"context"
	"image"

	"catchword/engine/page"
	"catchword/engine/reader"
	"catchword/engine/tesseract"
)

// A Model reads images of single lines. It is the one seam between Catchword and its two engines.
type Model struct {
	Name   string // as it was opened
	Engine page.Engine

	own *reader.Reader // nil for Tesseract
}

// Open returns the built-in reader, a tuned one, or a model of Tesseract's, by name or file.
func Open(name string) (Model, error) {
	if reader.Names(name) {
		own, err := reader.Open(name)
		return Model{name, page.Builtin, own}, err
	}
	if err := tesseract.Check(); err != nil {
		return Model{}, err
	}
	return Model{Name: name, Engine: page.Tesseract}, tesseract.CheckModel(name)
}

// Knowing returns the model with some lines of the book in its language model. Tesseract's cannot learn.
func (m Model) Knowing(lines []string) Model {
	if m.own != nil && len(lines) > 0 {
		m.own = m.own.Knowing(lines)
	}
	return m
}

// ReadLines returns the words of each line, which has black print on white.
func (m Model) ReadLines(ctx context.Context, lines []*image.Gray) ([][]page.Box, error) {
	if m.own != nil {
		return m.own.ReadLines(ctx, lines)
	}
	return tesseract.ReadBlackOnWhite(ctx, lines, m.Name)
}
