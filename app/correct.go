package app

import (
	"context"
	"io"

	"catchword/app/internal/assess"
	"catchword/app/internal/correct"
	"catchword/app/internal/place"
	"catchword/app/rows"
	"catchword/labels"
)

// A Word is one box, or the neighbours that a correction joins, with its present text.
type Word = place.Word

// A WordState says where a word's text comes from.
type WordState = place.State

// The states of a word.
const (
	WordAsRead      = place.AsRead
	WordNoise       = place.Noise
	WordConfirmed   = place.Confirmed
	WordCorrected   = place.Corrected
	WordDeleted     = place.Deleted
	WordTranscribed = place.Transcribed
)

// DeletedText stands for a deleted word in a table.
const DeletedText = place.DeletedText

// A TextLine is a line of the OCR, or print that the OCR missed.
type TextLine = assess.TextLine

// A Gap is missed print that stands in a line, such as a sign between two words.
type Gap = assess.Gap

// An Entry is a transcription, a correction or a label, as a list shows it.
type Entry = correct.Entry

// Correct gives the boxes from first up to end, which are neighbours on one line,
// one text. So it joins words, splits one with a space, deletes it with an empty
// text, and confirms it with its own. On a transcribed line it edits the transcription.
func (c *Collection) Correct(p *Page, first, end int, text string) (*Page, error) {
	return publicPage(c.editor.Correct(assess.ResultOf(p), place.Change{Span: labels.Span{First: first, End: end}, Text: text}))
}

// Entries lists all transcriptions and corrections, page by page.
func (c *Collection) Entries() ([]Entry, error) { return correct.Entries(c.scopedStore()) }

// Lost lists what was entered on another reading of a page, and has no place in the present one.
func (c *Collection) Lost(ctx context.Context) ([]Entry, error) {
	return correct.Lost(ctx, c.files, c.scopedStore())
}

// LostOn is [Collection.Lost] for one page.
func LostOn(p *Page) []Entry { return correct.LostOn(assess.ResultOf(p)) }

// DeleteEntries removes some of [Collection.Entries] or [Collection.Lost], as one step to undo.
func (c *Collection) DeleteEntries(entries []Entry) error { return c.editor.Delete(entries) }

// ImportCorrections imports a CSV file with the columns page, x0, y0, x1, y1 and
// text, or the corrections of another store. A malformed file imports nothing.
func (c *Collection) ImportCorrections(ctx context.Context, path string, progress Progress) (Import, error) {
	return c.importer().Corrections(ctx, path, progress)
}

// WriteCorrections writes every correction with the columns that ImportCorrections reads.
func (c *Collection) WriteCorrections(out io.Writer, format rows.Format) error {
	return c.exporter().WriteCorrections(out, format)
}

// ExportCorrections writes every correction to a CSV file.
func (c *Collection) ExportCorrections(path string) error { return c.exporter().Corrections(path) }

// AlignWords returns for each word of a transcription the index of the word of the OCR
// that was read for it. read must not be empty.
func AlignWords(read, printed []string) []int { return place.Align(read, printed) }

// SameBoxes returns the boxes of another reading of a page that hold the print of some of p's, in their order.
func SameBoxes(p, other *Page, boxes []int) []int {
	return correct.SameBoxes(assess.ResultOf(p), other.OCR, boxes)
}
