package app

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/page"
	"catchword/labels"
)

// Transcribe stores the true text of a line. rect is the line's box if the
// curator adjusted it, else empty. For print that the OCR missed, line is -1
// and rect is the box that they drew.
func (c *Collection) Transcribe(p *Page, line int, rect image.Rectangle, text string) (*Page, error) {
	if text = tidy(text); text == "" {
		return nil, errors.New("the transcription is empty; skip the line, or mark it as unusable")
	}
	return c.settle(p, "Transcribe line", line, rect, text, Done)
}

// SetAside takes a line out of the queue: a [Skipped] one until the others are
// done, an [Unusable] one for good. Skipping a transcribed line changes nothing.
func (c *Collection) SetAside(p *Page, line int, rect image.Rectangle, state TruthState) (*Page, error) {
	if state == Skipped {
		return c.settle(p, "Skip line", line, rect, "", Skipped)
	}
	return c.settle(p, "Mark line as unusable", line, rect, "", Unusable)
}

func (c *Collection) settle(p *Page, name string, line int, rect image.Rectangle, text string, state TruthState) (*Page, error) {
	return c.edit(p, func(p *Page) (labels.Action, error) {
		a := labels.Action{Name: name}
		rect = rect.Canon()
		if line >= len(p.OCR.Lines) || line < 0 && rect.Empty() {
			return a, fmt.Errorf("page %s has no line %d", p.Name, line)
		}
		t := Truth{Page: p.Name, Rect: rect, Size: sizeOf(p.OCR)}
		earlier := slices.IndexFunc(p.Truths, func(old Truth) bool { return page.Overlap(old.Rect, rect) >= sameBox })
		if line >= 0 {
			t, earlier = p.leaf.truth(line), p.truthOf[line]
			if earlier >= 0 {
				t = moved(t, p.Truths[earlier].Rect, p.Truths[earlier].Outline)
			}
			t = moved(t, rect, nil)
		}
		if earlier >= 0 {
			if state == Skipped && p.Truths[earlier].State == Done {
				return a, nil
			}
			a.DeleteTruths = []Truth{p.entered.Truths[earlier]}
		}
		t.Text, t.State = text, state
		a.PutTruths = []Truth{t}
		return a, nil
	})
}

// truth is a transcription of a line, as yet without its text.
func (l *leaf) truth(line int) Truth {
	on := &l.Page.Lines[line]
	t := Truth{Page: l.Name, Rect: on.Rect, Outline: on.Outline, Size: sizeOf(l.Page), OCR: on.Text}
	if on.Rect == (image.Rectangle{}) {
		t.Line = line + 1
	}
	return t
}

// moved gives a transcription another box, and remembers the line it was made on.
func moved(t Truth, rect image.Rectangle, outline []image.Point) Truth {
	if rect.Empty() || rect == t.Rect {
		return t
	}
	if t.Over.Empty() {
		t.Over = t.Rect
	}
	t.Rect, t.Outline = rect, outline
	return t
}

// tidy makes one line of a text, composed and with single spaces.
func tidy(text string) string { return norm.NFC.String(strings.Join(strings.Fields(text), " ")) }

// Transcribed lists the finished lines, by page and from the top.
func (c *Collection) Transcribed() ([]Truth, error) {
	var done []Truth
	err := c.eachEntered(func(_ string, e labels.Entered) error {
		for _, t := range e.Truths {
			if t.State == Done {
				done = append(done, t)
			}
		}
		return nil
	})
	return done, err
}
