package queue

import (
	"image"

	"catchword/app/internal/catalogue"
	"catchword/engine/lines"
)

// A QueuedLine is a line that is worth transcribing.
type QueuedLine struct {
	Page   string
	Line   int
	Rect   image.Rectangle
	Text   string // the OCR's
	Reason string // why it was chosen
}

// Lines returns n lines of the surveyed pages to transcribe, best first.
// Lines whose page has no image come after all others, and skipped ones last.
func (q *Chooser) Lines(strategy lines.Strategy, n int, seed uint64) ([]QueuedLine, error) {
	truths, err := q.Store.Transcribed()
	if err != nil {
		return nil, err
	}
	done := make([]lines.Done, len(truths))
	for i, t := range truths {
		done[i] = lines.Done{Page: t.Page, Text: t.Text}
	}
	var seen, unseen, skipped []lines.Candidate
	for _, s := range q.Catalogue.PagesIn(q.Files.Scope, catalogue.Query{Sort: catalogue.ByName}) {
		fresh, putOff := catalogue.LinesToOffer(s)
		if s.HasImage {
			seen = append(seen, fresh...)
		} else {
			unseen = append(unseen, fresh...)
		}
		skipped = append(skipped, putOff...)
	}
	var queue []QueuedLine
	for _, pool := range [][]lines.Candidate{seen, unseen, skipped} {
		if len(queue) < n {
			for _, l := range lines.Choose(pool, done, strategy, n-len(queue), seed) {
				queue = append(queue, QueuedLine{l.Page, l.Line, l.Rect, l.Text, l.Reason})
			}
		}
	}
	return queue, nil
}
