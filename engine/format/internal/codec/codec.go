// Package codec says what a format has to provide. Each format is a package
// beside this one that declares a [Format], and has a row in format's table.
package codec

import (
	"slices"

	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/edit"
	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// A Format is all that the program knows of one kind of OCR file.
type Format struct {
	Name   string // as commands spell it
	Title  string // as messages spell it; empty if such files are not read
	Ending string // the usual ending of a file's name, with its dot
	Syntax Syntax

	// Recognise reports whether a file is of this format. It is nil if none is read.
	Recognise func(Head) bool
	// Read fills a draft for each page of a file that was recognised.
	Read func(*File) ([]*draft.Draft, error)
	// Write spells pages as a new file, of which there is at least one. It may be nil.
	Write func([]*page.Page) ([]byte, error)
	// Rewrite returns the file's text with a change made to each of its first pages. It may be nil.
	Rewrite func(*File, []*edit.Change) string
}

// A Syntax says how a file is parsed before its format reads it.
type Syntax uint8

// The syntaxes.
const (
	Rows Syntax = iota // not parsed; its encoding must be certain, since it cannot declare one
	JSON               // not parsed
	XML                // parsed into File.Tree
	HTML               // the same, by HTML's rules
)

// HeadLength is how much of a file is enough to recognise it.
const HeadLength = 8 << 10

// A Head is the start of a file.
type Head struct {
	Name  string // of the file, without ".gz"
	Text  string // decoded
	Whole bool   // Text is the whole file
	Root  string // the local name of the first element, in lower case; empty without markup
	Rest  string // the text after that name
}

// IsHTML reports whether the file starts as an HTML document or a fragment of one.
func (h Head) IsHTML() bool {
	return slices.Contains([]string{"html", "head", "meta", "title", "body", "main", "section", "div", "p", "span"}, h.Root)
}

// A File is an OCR file with what was found out in reading it.
type File struct {
	Source string       // decoded
	Tree   *markup.Tree // nil without markup
	Pages  []*draft.Draft
}

// NewWriter returns a writer for a new file, in which the pages keep their IDs.
func NewWriter(prologue string, pages []*page.Page) *markup.Writer {
	x := markup.NewWriter(prologue)
	for _, p := range pages {
		for i := range p.Blocks {
			x.Reserve(p.Blocks[i].ID)
		}
		for i := range p.Lines {
			x.Reserve(p.Lines[i].ID)
		}
		for i := range p.Boxes {
			x.Reserve(p.Boxes[i].ID)
		}
	}
	return x
}
