package structure

import (
	"errors"
	"math"
	"slices"

	"catchword/engine/page"
)

// A Lesson is what a curator's mended pages teach about the other pages of their book. It goes through encoding/json.
//
// It is kernel logistic regression on top of the network: each remembered line adds its weights to the log odds of
// the lines that look like it and stand where it does. Lines unlike all of them keep the network's odds.
type Lesson struct {
	Looks   [][lookCount]float32
	Weights [][roleCount]float32
}

// Validate reports why a lesson that was read from a file cannot be used.
func (l *Lesson) Validate() error {
	if l == nil || len(l.Looks) != len(l.Weights) {
		return errors.New("the lesson on roles is incomplete")
	}
	return nil
}

// With returns the model as corrected by a lesson, which may be nil.
func (m *Model) With(l *Lesson) *Model { return &Model{Networks: m.Networks, lesson: l} }

const lookCount = 12

// look describes a piece. A difference of 1 in any value makes two pieces unlike; the scales were set by eye.
// Left and right count alike, since facing pages mirror each other.
func (s *sheet) look(p *piece) (look [lookCount]float32) {
	text, column := s.sides[p.side].text, s.sides[p.side].column
	gap := func(o *piece) float64 {
		if o == nil {
			return 1
		}
		return min(math.Abs(o.y()-p.y())/s.leading-1, 1) / 2
	}
	for i, v := range [lookCount]float64{
		min((p.y0-text.y0)/s.leading, 2) / 0.7, min((text.y1-p.y1)/s.leading, 2) / 0.7, (p.y() - text.y0) / max(text.height(), 1),
		math.Abs(p.x()-text.x()) / text.width() / 0.3, (1 - max(p.across(text), 0)/p.width()) / 0.5,
		min(p.stack.width/column, 1) / 0.4, ratio(p.stack.pitch, s.pitch) / 0.15, ratio(p.stack.leading, s.leading) / 0.3,
		p.digits / 0.7, p.capitals / 0.7, gap(p.above), gap(p.below),
	} {
		look[i] = float32(v)
	}
	return look
}

func kernel(a, b *[lookCount]float32) float64 {
	var squares float32
	for i := range a {
		squares += (a[i] - b[i]) * (a[i] - b[i])
	}
	const beyondNotice = 12
	if squares > beyondNotice {
		return 0
	}
	return math.Exp(-float64(squares) / 2)
}

// corrected returns odds with something added to their logarithms. No role is taken for less likely than
// a floor, so that a curator can overrule a network that is sure.
func corrected(o odds, added *odds) odds {
	const floor = 0.003
	var sum float64
	for r := range o {
		o[r] = (o[r] + floor) * math.Exp(min(added[r], 30))
		sum += o[r]
	}
	for r := range o {
		o[r] /= sum
	}
	return o
}

func (l *Lesson) correct(s *sheet) {
	if l == nil {
		return
	}
	for _, p := range s.pieces {
		look := s.look(p)
		p.odds = l.odds(&look, p.odds)
	}
}

func (l *Lesson) odds(look *[lookCount]float32, given odds) odds {
	var added odds
	for i := range l.Looks {
		if k := kernel(look, &l.Looks[i]); k > 0 {
			for r, w := range l.Weights[i] {
				added[r] += k * float64(w)
			}
		}
	}
	return corrected(given, &added)
}

// A taught line is one of a mended page.
type taught struct {
	look   [lookCount]float32
	odds   odds
	role   page.Role
	byHand bool
}

// A Retraining is what [Model.Retrain] made of a book's mended pages.
type Retraining struct {
	Lesson *Lesson // nil if there is nothing to learn, or learning made it worse
	Marked int     // lines
	// Before and After count the wrong roles on each half of the pages, without a lesson and with
	// that of the other half. They are 0 for a single page.
	Before, After int
}

// Retrain learns from the pages of one book on which roles are marked. A line that the curator
// left alone on such a page counts as right, though for less.
func (m *Model) Retrain(pages []Input) (r Retraining) {
	var halves [2][]taught
	mended := 0
	for _, in := range pages {
		s := m.With(nil).understand(in, nil)
		marked := len(those(s.fromUp, func(p *piece) bool { return p.byHand }))
		if marked == 0 {
			continue
		}
		for _, p := range s.fromUp {
			halves[mended%2] = append(halves[mended%2], taught{s.look(p), p.odds, p.role, p.byHand})
		}
		r.Marked, mended = r.Marked+marked, mended+1
	}
	for i := 0; i < len(halves) && mended > 1; i++ {
		lesson := fit(halves[1-i])
		for _, line := range halves[i] {
			after := lesson.odds(&line.look, line.odds)
			r.Before += int(truth(line.odds.likeliest() != line.role))
			r.After += int(truth(after.likeliest() != line.role))
		}
	}
	if mended > 0 && r.After <= r.Before {
		r.Lesson = fit(slices.Concat(halves[:]...))
	}
	return r
}

// thinned returns an even choice of the lines that were marked by hand, or of the others.
func thinned(lines []taught, byHand bool) []taught {
	const most = 400
	lines = slices.DeleteFunc(slices.Clone(lines), func(l taught) bool { return l.byHand != byHand })
	few := make([]taught, min(len(lines), most))
	for i := range few {
		few[i] = lines[i*len(lines)/len(few)]
	}
	return few
}

// fit finds the weights by coordinate descent on the log loss, with a ridge.
func fit(lines []taught) *Lesson {
	const rounds, ridge, leftAlone = 30, 0.02, 0.3
	lines = slices.Concat(thinned(lines, true), thinned(lines, false))
	near := make([][]float64, len(lines))
	for i := range lines {
		near[i] = make([]float64, len(lines))
		for j := range lines {
			near[i][j] = kernel(&lines[i].look, &lines[j].look)
		}
	}
	weights, added := make([]odds, len(lines)), make([]odds, len(lines))
	for range rounds {
		for i, line := range lines {
			var step odds
			for r, now := range corrected(line.odds, &added[i]) {
				step[r] = max(leftAlone, truth(line.byHand))*(truth(page.Role(r) == line.role)-now) - ridge*weights[i][r]
				weights[i][r] += step[r]
			}
			for j, k := range near[i] {
				for r := 0; k > 0 && r < roleCount; r++ {
					added[j][r] += k * step[r]
				}
			}
		}
	}
	l := &Lesson{Looks: make([][lookCount]float32, len(lines)), Weights: make([][roleCount]float32, len(lines))}
	for i := range lines {
		l.Looks[i] = lines[i].look
		for r, w := range weights[i] {
			l.Weights[i][r] = float32(math.Round(w*1e3) / 1e3)
		}
	}
	return l
}
