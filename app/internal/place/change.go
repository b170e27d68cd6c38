package place

import (
	"fmt"
	"maps"
	"slices"

	"catchword/labels"
)

// A Change gives some neighbouring boxes one text. An empty one deletes them.
type Change struct {
	labels.Span
	Text string
}

// Plan adds some changes to an action. Of two that share a box the later wins. A
// change on a transcribed line edits the transcription, which would otherwise hide it.
func (t *Text) Plan(a *labels.Action, changes []Change) error {
	transcribed, taken := map[int][]Word{}, map[int]bool{}
	for _, c := range slices.Backward(changes) {
		if err := t.Check(c.Span); err != nil {
			return err
		}
		if !claim(taken, c.Span) {
			continue
		}
		c.Text = Tidy(c.Text)
		line := t.ocr.Boxes[c.First].Line
		if _, ok := t.transcription(line); !ok {
			t.planCorrection(a, c)
			continue
		}
		if transcribed[line] == nil {
			transcribed[line] = t.Line(line, nil)
		}
		changed := transcribed[line][c.First-t.ocr.Lines[line].First:][:c.End-c.First]
		for i := range changed {
			changed[i].Text = ""
		}
		changed[0].Text = c.Text
	}
	for _, line := range slices.Sorted(maps.Keys(transcribed)) {
		t.planTranscription(a, line, Join(transcribed[line]))
	}
	return nil
}

// Check returns an error unless a span is neighbouring boxes on one line.
func (t *Text) Check(s labels.Span) error {
	if s.First < 0 || s.First >= s.End || s.End > len(t.ocr.Boxes) || t.ocr.Boxes[s.First].Line != t.ocr.Boxes[s.End-1].Line {
		return fmt.Errorf("page %s: boxes %d to %d are not neighbours on one line", t.name, s.First, s.End-1)
	}
	return nil
}

// claim takes a span's boxes, unless one of them is taken.
func claim(taken map[int]bool, s labels.Span) bool {
	for box := s.First; box < s.End; box++ {
		if taken[box] {
			return false
		}
	}
	for box := s.First; box < s.End; box++ {
		taken[box] = true
	}
	return true
}

func (t *Text) planCorrection(a *labels.Action, c Change) {
	for box := c.First; box < c.End; box++ {
		if i, ok := t.of[box]; ok {
			a.DeleteCorrections = append(a.DeleteCorrections, t.entered.Corrections[i])
		}
	}
	a.PutCorrections = append(a.PutCorrections, t.Record(c.Span, c.Text))
}

// Record returns the store's record of a text for some boxes.
func (t *Text) Record(s labels.Span, text string) labels.Correction {
	w := t.Read(s)
	record := labels.Correction{Page: t.name, Rect: w.Rect, Size: Size(t.ocr), OCR: w.Read, Text: text}
	if w.Rect.Empty() {
		record.Word = s.First + 1
	}
	return record
}

func (t *Text) planTranscription(a *labels.Action, line int, text string) {
	truth, _ := t.transcription(line)
	if text == truth.Text {
		return
	}
	truth.Text, truth.Imported = text, false
	if text == "" {
		// No line is left, so its boxes are deleted as words.
		a.DeleteTruths = append(a.DeleteTruths, truth)
		t.planCorrection(a, Change{Span: labels.Span{First: t.ocr.Lines[line].First, End: t.ocr.Lines[line].End}})
		return
	}
	a.PutTruths = append(a.PutTruths, truth)
}
