package structure

import (
	"context"
	"errors"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"catchword/engine/learn"
	"catchword/engine/page"
)

const roleCount = int(page.LineNumber) + 1

// odds are the probabilities of a piece's roles. That of [page.NoRole] is that it is no print at all.
type odds [roleCount]float64

// A kind is the roles that are published in one way.
type kind uint8

const (
	text kind = iota
	note
	furniture
	numbering
)

func kindOf(r page.Role) kind {
	switch {
	case r.InReadingText() || r == page.Caption:
		return text
	case r.IsNote():
		return note
	case r.IsFurniture():
		return furniture
	}
	return numbering
}

// ofKind is the probability of a kind, given that the piece is print.
func (o *odds) ofKind(k kind) (sum float64) {
	for r := page.Body; r <= page.LineNumber; r++ {
		sum += o[r] * truth(kindOf(r) == k)
	}
	return sum / max(1-o[page.NoRole], 1e-6)
}

// likeliest is the likeliest role of the likeliest kind.
func (o *odds) likeliest() page.Role {
	best := text
	for k := note; k <= numbering; k++ {
		if o.ofKind(k) > o.ofKind(best) {
			best = k
		}
	}
	role := page.NoRole
	for r := page.Body; r <= page.LineNumber; r++ {
		if kindOf(r) == best && (role == page.NoRole || o[r] > o[role]) {
			role = r
		}
	}
	return role
}

// A Model gives roles to lines. It goes through encoding/json, and never changes.
type Model struct {
	Networks []*learn.MLP // their answers are averaged, since each alone errs by chance on the rarer roles
	lesson   *Lesson
}

func (m *Model) validate() error {
	if len(m.Networks) == 0 {
		return errors.New("the model of roles has no network")
	}
	for _, network := range m.Networks {
		if err := network.Validate(); err != nil {
			return err
		}
		if network.Inputs() != featureCount || network.Outputs() != roleCount {
			return errors.New("the model of roles was trained on other features")
		}
	}
	return nil
}

// giveRoles settles the role of each piece: a curator's, else the file's, else the likeliest.
func (m *Model) giveRoles(s, like *sheet) {
	if len(s.pieces) == 0 {
		return
	}
	m.predict(s)
	m.lesson.correct(s)
	for _, p := range s.pieces {
		if p.role = s.Page.Role(p.Line); p.role != page.NoRole {
			p.given = true
		} else if same := like.under(p); same != nil {
			p.role, p.odds = same.role, same.odds
		} else {
			p.role = p.odds.likeliest()
		}
	}
	s.applyMarks()
}

// under returns the piece of a sheet, which may be nil, that most of another sheet's piece lies on.
func (s *sheet) under(p *piece) (same *piece) {
	if s == nil || !s.placed {
		return nil
	}
	most := 0.3 // intersection over union
	for _, o := range s.pieces {
		if o.Rect.Overlaps(p.Rect) && page.Overlap(o.Rect, p.Rect) > most {
			same, most = o, page.Overlap(o.Rect, p.Rect)
		}
	}
	return same
}

func (m *Model) predict(s *sheet) {
	rows := s.features()
	for _, network := range m.Networks {
		for i, answer := range network.PredictRows(rows) {
			s.pieces[i/roleCount].odds[i%roleCount] += float64(answer) / float64(len(m.Networks))
		}
	}
	s.smooth()
}

// flowing are the roles whose lines come in stacks.
var flowing = []page.Role{page.Body, page.Table, page.Margin, page.Footnote}

// smooth lets the lines of a paragraph agree. Each shares out its probability of the flowing roles
// as it and the like lines close above and below it do.
func (s *sheet) smooth() {
	const rounds, closest, mostRatio, longLine = 3, 1.3, 0.2, 15
	alike := func(p, o *piece) bool {
		return s.stacksOn(p, o) && math.Abs(o.y()-p.y()) < closest*min(p.stack.leading, s.leading) &&
			math.Abs(ratio(p.pitch, o.pitch)) < mostRatio
	}
	level := func(p, o *piece) bool { // two columns of notes, or of text
		return o != nil && min(p.stack.chars, o.stack.chars) > longLine && math.Abs(ratio(p.stack.pitch, o.stack.pitch)) < mostRatio/3 &&
			math.Abs(ratio(p.stack.width, o.stack.width)) < mostRatio && p.side == o.side
	}
	next := make([]odds, len(s.fromUp))
	for range rounds {
		for i, p := range s.fromUp {
			var sum odds
			var own, all float64
			for k, o := range []*piece{p, p.above, p.below, p.left, p.right} {
				if k > 0 && k <= 2 && !alike(p, o) || k > 2 && !level(p, o) {
					continue
				}
				for _, r := range flowing {
					sum[r], all, own = sum[r]+o.odds[r], all+o.odds[r], own+truth(o == p)*o.odds[r]
				}
			}
			next[i] = p.odds
			for _, r := range flowing {
				next[i][r] = own * sum[r] / max(all, 1e-9)
			}
		}
		for i, p := range s.fromUp {
			p.odds = next[i]
		}
	}
}

// An Example is a page to learn from.
type Example struct {
	Input
	// Roles returns the roles that a run of boxes may have: none if that is not known, and [page.NoRole] if it is no print.
	Roles  func(Run) []page.Role
	Weight float64
}

// Train fits a model.
func Train(ctx context.Context, examples func(yield func(Example) bool)) (*Model, error) {
	const plainChance = 0.12 // of being seen in an epoch, for a long line of the body between two others
	var samples learn.Samples
	for e := range examples {
		s := newSheet(e.Input)
		rows := s.features()
		for i, p := range s.pieces {
			roles := e.Roles(p.Run)
			if len(roles) == 0 {
				continue
			}
			var target [roleCount]float32
			for _, r := range roles {
				target[r] += 1 / float32(len(roles))
			}
			chance := float32(1)
			if slices.Equal(roles, []page.Role{page.Body}) && p.stack.pieces >= 7 && p.stack.chars > 25 && p.above != nil && p.below != nil {
				chance = plainChance
			}
			samples.X, samples.Y = append(samples.X, rows[i*featureCount:][:featureCount]...), append(samples.Y, target[:]...)
			samples.Weights, samples.Chances = append(samples.Weights, float32(e.Weight)), append(samples.Chances, chance)
		}
	}
	m := &Model{Networks: make([]*learn.MLP, 4)}
	var group errgroup.Group
	for i := range m.Networks {
		group.Go(func() (err error) {
			plan := learn.Schedule{Epochs: 11, Batch: 128, Rate: 0.005, Decay: 0.05, Dropout: 0.1, InputDropout: 0.05, Seed: uint64(i + 1)}
			m.Networks[i], err = learn.NewMLP(learn.ReLU, learn.Softmax, plan.Seed, featureCount, 64, 32, roleCount).Fit(ctx, &samples, plan)
			return err
		})
	}
	return m, group.Wait()
}
