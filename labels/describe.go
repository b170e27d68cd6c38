package labels

import (
	"bytes"
	"image"
	"strings"

	"catchword/engine/page"
)

// A Kind is a kind of record.
type Kind byte

// The kinds.
const (
	LabelKind      Kind = labelRecord
	TruthKind      Kind = truthRecord
	TextKind       Kind = textRecord
	CompleteKind   Kind = completeRecord
	CorrectionKind Kind = correctionRecord
	MarkKind       Kind = markRecord
)

// A Record is something that was entered, of any kind, as a list shows it.
type Record struct {
	Page string
	Kind Kind
	Name string          // of a mark
	Rect image.Rectangle // empty for what concerns the whole page
	Size image.Point     // of the page that Rect is on; 0 if unknown
	OCR  string          // what the print read then
	// Text is what the record says: a word's or a line's text, a mark's value, "noise" or "text".
	Text string
	// Absent means that there is no such record, or no longer.
	Absent bool
	// Tentative is set for a derived label and a skipped line, which yield to anything else.
	Tentative bool
	Stamp
}

// On is the record's rectangle on p, whose size may have changed since it was made.
func (r Record) On(p *page.Page) image.Rectangle { return rescale(r.Rect, r.Size, p) }

// describe decodes a record. A kind that is not named here is described by its place alone.
func describe(key, value []byte) Record {
	name, rest := splitKey(key)
	r := Record{Page: string(name), Kind: Kind(kindOf(key)), Absent: value == nil}
	if r.Kind == MarkKind {
		r.Name = string(rest[1:])
	} else if len(rest) == 1+placeSize {
		_, r.Rect = decodePlace(rest[1:])
	}
	var e Entered
	if r.Absent || e.decode(r.Page, rest, value) != nil {
		return r
	}
	switch r.Kind {
	case LabelKind:
		l := e.Labels[0]
		r.Size, r.OCR, r.Text, r.Tentative = l.Size, l.OCR, l.Label.String(), l.Source == page.Derived
	case TruthKind:
		t := e.Truths[0]
		r.Size, r.OCR, r.Text, r.Tentative = t.Size, t.OCR, t.Text, t.State == Skipped
	case CorrectionKind:
		c := e.Corrections[0]
		r.Size, r.OCR, r.Text = c.Size, c.OCR, c.Text
	case TextKind, MarkKind:
		r.Text = string(value)
	}
	return r
}

func (v *version) record(key []byte) Record {
	r := describe(key, v.value)
	r.Stamp = v.Stamp
	return r
}

// record describes the version in use.
func (l *lineage) record(key []byte) Record {
	if v := l.find(l.standing); v != nil {
		return v.record(key)
	}
	return describe(key, nil)
}

func yields(key, value []byte) bool { return describe(key, value).Tentative }

// agree reports whether two values of a record say the same, though they may have been made on different readings.
func agree(key, a, b []byte) bool {
	switch Kind(kindOf(key)) {
	case LabelKind, TruthKind, CorrectionKind:
		x, y := describe(key, a), describe(key, b)
		return x.Absent == y.Absent && x.Text == y.Text && x.Tentative == y.Tentative
	}
	return bytes.Equal(a, b)
}

// sharedWord is the share of the smaller of two corrections that they have in common if both hold one word.
// Each may have joined it to another. The boxes of neighbours overlap by less.
const sharedWord = 0.25

// clash reports whether two records with different keys say different things of the same print.
// That happens where curators worked on different readings, or one typed a line and the other a word of it.
func clash(a, b Record) bool {
	if a.Absent || b.Absent || a.Tentative || b.Tentative || a.Rect.Empty() || b.Rect.Empty() {
		return false
	}
	if a.Kind == CorrectionKind && b.Kind == TruthKind {
		a, b = b, a
	}
	x, y := a.Rect, b.On(&page.Page{Width: a.Size.X, Height: a.Size.Y})
	shared := page.Area(x.Intersect(y))
	switch {
	case shared == 0:
		return false
	case a.Kind == TruthKind && b.Kind == CorrectionKind:
		return shared >= within*page.Area(y) && a.Text != "" && !strings.Contains(a.Text, b.Text)
	case a.Kind != b.Kind || a.Text == b.Text:
		return false
	case a.Kind == TruthKind:
		return LineFit(x, y) > 0
	case a.Kind == CorrectionKind:
		return shared >= sharedWord*min(page.Area(x), page.Area(y))
	}
	return page.Overlap(x, y) >= sameBox
}

// Records lists what is in use on a page, with who entered it and when.
func (s *Store) Records(name string) ([]Record, error) {
	var all []Record
	err := s.read(func(in tables) error {
		prefix := append([]byte(name), 0)
		for key := range in(enteredBucket).from(prefix) {
			if !bytes.HasPrefix(key, prefix) {
				break
			}
			l, err := lineageIn(in(enteredBucket), versionsIn(in), key)
			if err != nil {
				return err
			}
			all = append(all, l.record(key))
		}
		return nil
	})
	return all, err
}

// versionsIn returns the table of lineages, which is empty before format 3.
func versionsIn(in tables) table {
	if t := in(versionsBucket); t != nil {
		return t
	}
	return &memoryTable{}
}

// SetAuthor names the curator whose actions follow.
func (s *Store) SetAuthor(name string) { s.author.Store(&name) }

// Author is the name that new records get.
func (s *Store) Author() string {
	if name := s.author.Load(); name != nil {
		return *name
	}
	return ""
}
