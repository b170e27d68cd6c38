package structure

import (
	"math"
	"slices"
)

// A stack sums up a piece and those that stand close above and below it, in its own column.
// Shares are of those pieces.
type stack struct {
	pieces, chars, width, pitch, leading float64
	numbers, beside                      float64 // beside: level with a piece at its left or right, on one baseline
	flushLeft, flushRight                float64
	alphabetical, lower, hyphens, leads  float64
}

// stacksOn reports whether o is the next of p's stack: near, and not spanning a column beside p's too.
func (s *sheet) stacksOn(p, o *piece) bool {
	const furthest = 2.6 // leadings
	spans := func(a, b *piece) bool {
		return b.left != nil && a.across(b.left.box) > s.pitch || b.right != nil && a.across(b.right.box) > s.pitch
	}
	return o != nil && math.Abs(o.y()-p.y()) < furthest*s.leading && !spans(o, p) && !spans(p, o)
}

func (s *sheet) stackOf(p *piece, room []*piece) stack {
	const reach = 4
	members := append(room[:0], p)
	for o := p; len(members) <= reach && s.stacksOn(o, o.above); o = o.above {
		members = append(members, o.above)
	}
	slices.Reverse(members)
	for o, most := p, len(members)+reach; len(members) < most && s.stacksOn(o, o.below); o = o.below {
		members = append(members, o.below)
	}
	st := stack{pieces: float64(len(members)), leading: s.leading}
	share, pair := 1/st.pieces, 1/max(st.pieces-1, 1)
	var inked float64
	for i, o := range members {
		level := func(n *piece) bool { return n != nil && math.Abs(n.y()-o.y()) < s.height/4 }
		st.chars, st.width, inked = st.chars+share*o.chars, max(st.width, o.width()), inked+share*o.chars*o.pitch
		st.numbers += share * truth(o.digits > o.letters)
		st.beside += share * truth(level(o.left) || level(o.right))
		st.lower += share * truth(o.lower)
		st.hyphens += share * truth(o.hyphen)
		st.leads += share * truth(o.leads)
		if i > 0 {
			before := members[i-1]
			st.flushLeft += pair * truth(math.Abs(o.x0-before.x0) < s.pitch)
			st.flushRight += pair * truth(math.Abs(o.x1-before.x1) < s.pitch)
			st.alphabetical += pair * truth(o.first >= before.first && o.letters > 0 && before.letters > 0)
			st.leading = (members[len(members)-1].y() - members[0].y()) * pair
		}
	}
	st.pitch = inked / st.chars
	return st
}

// A descent is what lies above a piece in its column, or what lies below: the evidence for footnotes.
type descent struct {
	chars, inked, height float64 // sums, each piece weighted by its characters
	long                 float64 // lines
}

func (d descent) with(p *piece, column float64) descent {
	return descent{d.chars + p.chars, d.inked + p.chars*p.pitch, d.height + p.chars*p.height(), d.long + truth(p.width() > column/2)}
}

// A step is the place above a piece at which the type grows smallest, as it does where footnotes begin.
type step struct {
	shrinks, gap float64
	marked       bool
}

// A measurer makes the inputs of the network. None depends on the resolution.
type measurer struct {
	*sheet
	over, under map[*piece]descent // under includes the piece
	steps       map[*piece]step
	row         []float32
}

// features returns a row for each piece, laid end to end.
func (s *sheet) features() []float32 {
	n := len(s.pieces)
	m := measurer{s, make(map[*piece]descent, n), make(map[*piece]descent, n), make(map[*piece]step, n), make([]float32, 0, n*featureCount)}
	room := make([]*piece, 0, 16)
	for _, p := range s.pieces {
		p.stack = s.stackOf(p, room)
	}
	for _, p := range slices.Backward(s.fromUp) {
		m.under[p] = m.under[p.below].with(p, s.sides[p.side].column)
	}
	for _, p := range s.fromUp {
		m.descend(p)
	}
	for _, p := range s.pieces {
		if p.dirt {
			m.under[p] = m.under[p.below].with(p, s.sides[p.side].column)
			m.descend(p)
		}
		m.wording(p)
		m.place(p)
		m.column(p)
		m.neighbours(p)
	}
	return m.row
}

// featureCount is the length of a row.
const featureCount = 125

func (m *measurer) descend(p *piece) {
	const leastChars = 100 // above a step, for its type to be known
	if p.above == nil {
		return
	}
	over, under := m.over[p.above].with(p.above, m.sides[p.side].column), m.under[p]
	m.over[p], m.steps[p] = over, m.steps[p.above]
	gap := min((p.y()-p.above.y())/m.leading-1, 2)
	shrinks := ratio(over.inked/over.chars, under.inked/under.chars)
	if best := m.steps[p]; over.chars >= leastChars && shrinks+gap/8 > best.shrinks+best.gap/8 {
		m.steps[p] = step{shrinks, gap, p.marked}
	}
}

func (m *measurer) add(values ...float64) {
	for _, v := range values {
		m.row = append(m.row, float32(v))
	}
}

// absent adds zeros for the features of a neighbour that is not there.
func (m *measurer) absent(features int) {
	for range features {
		m.row = append(m.row, 0)
	}
}

// ratio is the logarithm of a over b, within limits.
func ratio(a, b float64) float64 { return min(max(math.Log(max(a, 1e-3)/max(b, 1e-3)), -4), 4) }

// soft leaves small values as they are, and takes the logarithm of large ones.
func soft(v float64) float64 { return math.Copysign(math.Log1p(min(math.Abs(v), 30)), v) }

func (m *measurer) wording(p *piece) {
	m.add(math.Log(p.chars), math.Log(p.words), p.letters, p.digits, p.capitals, truth(p.chars <= 2 && p.upper),
		truth(p.number > 0), truth(p.number > 0 && p.number%5 == 0), truth(p.roman), truth(p.signature), truth(p.marked),
		truth(p.lower), truth(p.upper), truth(p.hyphen), truth(p.stop), truth(p.rest), truth(p.leads), min(p.pText, 0.9), truth(p.dirt))
}

func (m *measurer) place(p *piece) {
	const outer = 3.5 // leadings from the top or foot, within which the book is asked
	text, column := m.sides[p.side].text, m.sides[p.side].column
	top, foot := (p.y0-text.y0)/m.leading, (text.y1-p.y1)/m.leading
	m.add(truth(m.placed), truth(p.sideways), ratio(p.height(), m.height), ratio(p.pitch, m.pitch), ratio(p.width(), column),
		min(p.width()/column, 2), ratio(column, text.width()), ratio(column, 40*m.pitch), soft(float64(len(m.fromUp))/10),
		soft(4*(p.x0-text.x0)/text.width()), soft(4*(text.x1-p.x1)/text.width()), soft(10*math.Abs(p.x()-text.x())/text.width()),
		soft((p.x0-text.x0)/m.leading), soft((text.x1-p.x1)/m.leading), 1-max(p.across(text), 0)/p.width(),
		soft(top), soft(foot), min(max((p.y()-text.y0)/max(text.height(), 1), 0), 1), m.heightOnPage(p))
	m.add(m.beyond(p, -1), m.beyond(p, 1))
	var repeats, catches float64
	var counts bool
	if nearTop := top < foot; min(top, foot) < outer || m.over[p].long == 0 || m.under[p.below].long == 0 {
		letters := folded(p.text)
		repeats, counts = m.Book.repeats(letters, nearTop), m.Book.counts(p.text)
		catches = truth(!nearTop) * m.Book.catches(letters)
	}
	m.add(truth(m.Book != Neighbours{}), max(repeats-0.4, 0), truth(counts), max(catches-0.4, 0), truth(len(endNumbers(p.text)) > 0))
}

func (m *measurer) heightOnPage(p *piece) float64 {
	if !m.placed || m.Page.Height == 0 || m.frame.Quarters() != 0 {
		return math.NaN()
	}
	return float64(p.Rect.Min.Y+p.Rect.Max.Y) / float64(2*m.Page.Height)
}

// beyond counts the characters of the side that lie wholly above a piece, or below it, up to a few lines' worth.
func (m *measurer) beyond(p *piece, direction int) float64 {
	const most = 150
	var chars float64
	at, _ := slices.BinarySearchFunc(m.fromUp, p, byHeight)
	for i := at + min(direction, 0); i >= 0 && i < len(m.fromUp) && chars < most && max(i-at, at-i) < mostNear; i += direction {
		if o := m.fromUp[i]; o.side == p.side && !o.inRowWith(p.box) {
			chars += o.chars * o.pText
		}
	}
	return soft(min(chars, most) / 5)
}

func (m *measurer) column(p *piece) {
	over, under, step := m.over[p], m.under[p], m.steps[p]
	m.add(soft(over.long), soft(m.under[p.below].long), ratio(under.inked/under.chars, m.pitch), step.shrinks, step.gap, truth(step.marked))
	if over.chars == 0 {
		m.absent(3)
	} else {
		m.add(ratio(p.stack.pitch, over.inked/over.chars), ratio(under.inked/under.chars, over.inked/over.chars),
			ratio(under.height/under.chars, over.height/over.chars))
	}
	st := p.stack
	m.add(math.Log(st.pieces), math.Log(st.chars), ratio(st.width, m.sides[p.side].column), ratio(st.pitch, m.pitch), ratio(st.leading, m.leading),
		st.numbers, st.beside, st.flushLeft, st.flushRight, st.alphabetical, st.lower, st.hyphens, st.leads)
}

func (m *measurer) neighbours(p *piece) {
	for _, o := range []*piece{p.above, p.below} {
		if o == nil {
			m.absent(13)
			continue
		}
		m.add(1, soft(math.Abs(o.y()-p.y())/m.leading-1), soft(-o.down(p.box)/m.height), soft((p.x0-o.x0)/m.leading), soft((o.x1-p.x1)/m.leading),
			soft(math.Abs(p.x()-o.x())/m.leading), ratio(o.width(), m.sides[p.side].column), ratio(o.pitch, p.pitch), ratio(o.height(), p.height()),
			truth(o.hyphen)-truth(o.stop), truth(o.lower), o.capitals, o.digits)
	}
	for _, o := range []*piece{p.left, p.right} {
		if o == nil || o.side != p.side {
			m.absent(16)
			continue
		}
		st := o.stack
		m.add(1, soft(-o.across(p.box)/m.leading), soft(4*math.Abs(o.y()-p.y())/m.height), math.Log(o.chars), truth(o.digits > o.letters),
			ratio(o.height(), p.height()), truth(o.leads), math.Log(st.pieces), math.Log(st.chars), ratio(st.width, p.stack.width),
			ratio(st.pitch, p.stack.pitch), st.numbers, st.beside, st.flushRight, st.alphabetical, st.lower)
	}
}
