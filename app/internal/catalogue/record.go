package catalogue

import (
	"encoding/binary"
	"errors"
	"image"
	"math"

	"catchword/app/internal/assess"
	"catchword/engine/lines"
	"catchword/engine/quality"
)

// A codec writes or reads the fields of the index, so that one list of them serves
// both ways. encoding/gob would take several times as long over a million pages.
type codec struct {
	data    []byte
	reading bool
	err     error
	last    string // the models of the last summary, which the next mostly shares
}

var errRecord = errors.New("a record of the index is cut short")

func (c *codec) take(n int) []byte {
	if n < 0 || n > len(c.data) {
		c.data, c.err = nil, errRecord
		return nil
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

func (c *codec) int(n *int) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*n))
		return
	}
	value, size := binary.Varint(c.data)
	if size == 0 {
		size = -1
	}
	c.take(size)
	*n = int(value)
}

func (c *codec) uint64(n *uint64) {
	if !c.reading {
		c.data = binary.LittleEndian.AppendUint64(c.data, *n)
	} else if b := c.take(8); b != nil {
		*n = binary.LittleEndian.Uint64(b)
	}
}

func (c *codec) float(f *float64) {
	bits := math.Float64bits(*f)
	c.uint64(&bits)
	if c.reading {
		*f = math.Float64frombits(bits)
	}
}

func (c *codec) bool(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	c.int(&n)
	if c.reading {
		*b = n == 1
	}
}

func number[T ~uint8 | ~int](c *codec, value *T) {
	n := int(*value)
	c.int(&n)
	if c.reading {
		*value = T(n)
	}
}

func text[T ~string | ~[]byte](c *codec, s *T) {
	n := len(*s)
	c.int(&n)
	if !c.reading {
		c.data = append(c.data, *s...)
	} else if n != 0 {
		*s = T(string(c.take(n)))
	}
}

func list[T any](c *codec, all *[]T, each func(*codec, *T)) {
	n := len(*all)
	c.int(&n)
	if c.reading && (n < 0 || n > len(c.data)) {
		c.take(-1)
	} else if c.reading && n > 0 {
		*all = make([]T, n)
	}
	for i := range *all {
		each(c, &(*all)[i])
	}
}

// An indexRecord is one file of the collection, with the summaries of its pages.
type indexRecord struct {
	file  string
	basis uint64
	pages []*Summary
}

func (c *codec) record(r *indexRecord) {
	text(c, &r.file)
	c.uint64(&r.basis)
	list(c, &r.pages, func(c *codec, s **Summary) {
		if c.reading {
			*s = new(Summary)
		}
		c.summary(*s)
		if c.reading && (*s).Name == r.file {
			r.file = (*s).Name // one copy will do
		}
	})
}

func (c *codec) summary(s *Summary) {
	for _, t := range [...]*string{&s.Name, &s.Err, &s.Note, &s.Assignee, &s.clues.Models} {
		text(c, t)
	}
	if c.reading && s.clues.Models == c.last {
		s.clues.Models = c.last
	}
	c.last = s.clues.Models
	text[assess.PageStatus](c, &s.Status)
	text(c, &s.Strip)
	for _, b := range [...]*bool{&s.Assessed, &s.Blank, &s.HasOCR, &s.HasImage} {
		c.bool(b)
	}
	for _, f := range [...]*float64{&s.Accuracy, &s.Low, &s.High, &s.NoiseShare, &s.MissedText, &s.Confidence, &s.Gain, &s.Unsure, &s.clues.Worth} {
		c.float(f)
	}
	for _, n := range [...]*int{&s.Corrected, &s.Boxes, &s.Labelled, &s.Doubtful, &s.Chars, &s.Transcribed} {
		c.int(n)
	}
	number(c, &s.Advice)
	list(c, &s.Problems, number[quality.ProblemKind])
	c.uint64(&s.clues.Entered)

	detailed := s.clues.details != nil
	c.bool(&detailed)
	if detailed && c.reading {
		s.clues.details = new(details)
	}
	if d := s.clues.details; detailed {
		line := func(c *codec, l *lines.Candidate) { c.line(l, s.Name) }
		text(c, &d.Words)
		list(c, &d.Lines, line)
		list(c, &d.Skipped, line)
	}
}

func (c *codec) line(l *lines.Candidate, page string) {
	flaw := float64(l.Flaw)
	c.int(&l.Line)
	c.rect(&l.Rect)
	text(c, &l.Text)
	for _, f := range [...]*float64{&l.Confidence, &l.Accuracy, &flaw} {
		c.float(f)
	}
	if c.reading {
		l.Page, l.Flaw = page, float32(flaw)
	}
}

func (c *codec) rect(r *image.Rectangle) {
	for _, n := range [...]*int{&r.Min.X, &r.Min.Y, &r.Max.X, &r.Max.Y} {
		c.int(n)
	}
}
