package place

import (
	"cmp"
	"fmt"

	"catchword/labels"
)

// subject names what a record is about, as in "the word "fo"".
func subject(r labels.Record) string {
	switch r.Kind {
	case labels.LabelKind:
		return quoting("the box", r.OCR)
	case labels.CorrectionKind:
		return quoting("the word", r.OCR)
	case labels.TruthKind:
		return "a line"
	case labels.TextKind, labels.CompleteKind:
		return "its text"
	case labels.MarkKind:
		return "its " + cmp.Or(map[string]string{"assigned": "assignment", "recipe": "repair"}[r.Name], r.Name)
	}
	return "its layout"
}

func quoting(thing, text string) string {
	if text == "" {
		return thing
	}
	return fmt.Sprintf("%s %q", thing, text)
}

// saying is what a record says, for a curator to read.
func saying(r labels.Record) string {
	switch {
	case r.Absent:
		return "(removed)"
	case r.Name == "structure": // its value is not for reading
		return "(roles and order, as mended then)"
	case r.Text != "":
		return r.Text
	case r.Kind == labels.CorrectionKind:
		return DeletedText
	case r.Kind == labels.TruthKind:
		return "(set aside)"
	}
	return "(changed)"
}

// signature says who made a record and when, as far as that is known.
func signature(s labels.Stamp) string {
	if s.Time.IsZero() {
		return cmp.Or(s.Author, "unnamed")
	}
	return cmp.Or(s.Author, "unnamed") + ", " + s.Time.Format("2 January 15:04")
}

// either is the one of two records that says more of their print.
func either(a, b labels.Record) labels.Record {
	if a.Absent {
		return b
	}
	return a
}

// A Dispute is a conflict in a curator's words.
type Dispute struct {
	Page, Subject    string
	Mine, Theirs     string // what each side says
	MineBy, TheirsBy string // who said so, and when
}

// DisputeOf describes a conflict.
func DisputeOf(c labels.Conflict) Dispute {
	return Dispute{
		Page: c.Mine.Page, Subject: subject(either(c.Mine, c.Theirs)),
		Mine: saying(c.Mine), Theirs: saying(c.Theirs), MineBy: signature(c.Mine.Stamp), TheirsBy: signature(c.Theirs.Stamp),
	}
}

// String gives both sides in a line.
func (d Dispute) String() string {
	return fmt.Sprintf("page %s, %s: yours stays, %q; theirs is %q (%s)", d.Page, d.Subject, d.Mine, d.Theirs, d.TheirsBy)
}

// DescribeChange says in a line what a colleague changed.
func DescribeChange(d labels.Difference) string {
	return fmt.Sprintf("page %s, %s: was %q, now %q (%s)",
		d.After.Page, subject(either(d.Before, d.After)), saying(d.Before), saying(d.After), signature(d.After.Stamp))
}
