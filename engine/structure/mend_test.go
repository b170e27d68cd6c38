package structure

import (
	"image"
	"slices"
	"strings"
	"testing"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func sixLines() *page.Page {
	p := made(
		"100,100 one aa ab the water came up to the door and", "100,126 two ba bb while they all slept in the mill,",
		"100,152 three ca cb and nobody heard it rise that", "100,178 four da db night but the dog in the yard,",
		"100,204 five ea eb who barked", "400,204 six fa until dawn",
	)
	p.Blocks[0].Role = page.Body
	return p
}

func boxOf(p *page.Page, text string) int {
	return slices.IndexFunc(p.Boxes, func(b page.Box) bool { return b.Text == text })
}

// outline spells each region by its role, its cell and the first words of its lines.
func outline(p *page.Page) string {
	var regions []string
	for _, b := range p.Blocks {
		text := b.Role.String() + ":"
		for i := b.First; i < b.End; i++ {
			text += " " + p.Words(i)[0].Text
		}
		regions = append(regions, text)
	}
	return strings.Join(regions, " | ")
}

func TestEachMendingHoldsOnAnotherReading(t *testing.T) {
	p := sixLines()
	on := func(kind MendingKind, words ...string) Mending {
		m := Mending{Kind: kind, Role: page.Footnote, To: boxOf(p, "one")}
		for _, w := range words {
			m.Boxes = append(m.Boxes, boxOf(p, w))
		}
		return m
	}
	// The other reading is at twice the size, a little off, and lacks a word.
	other, _ := p.Transformed(page.Transform{XX: 2, YY: 2, X0: 3, Y0: -4}, 2000, 2800).Without(func(box int) bool { return box == boxOf(p, "bb") })
	for want, mendings := range map[string][]Mending{
		"body: one three four five six | footnote: two":       {on(GiveRole, "ba")},
		"body: one three two four five six":                   {on(MoveEarlier, "ca")},
		"body: two one three four five six":                   {on(MoveLater, "aa")},
		"body: five six one two three four":                   {on(MoveBefore, "ea", "fa")},
		"body: one four two three five six":                   {on(MoveAfter, "da")},
		"body: one two three four five six | footnote: door":  {on(SplitLine, "door"), on(GiveRole, "door")},
		"body: one two three four five":                       {on(JoinLines, "ea", "fa")},
		"body: one two | body: three four five six":           {on(SplitRegion, "cb")},
		"body: three four five six | body: one two":           {on(SplitRegion, "cb"), on(SplitRegion, "aa"), on(MoveLater, "aa", "ba")},
		"body: one two three | body: four five six":           {on(SplitRegion, "cb"), on(SplitRegion, "da"), on(JoinRegions, "cb")},
		"body: one two three four five six":                   {on(GiveRole, "ba"), on(MoveLater, "aa"), on(Unmend, "ba"), on(OrderAsFound)},
		"body: one two three four | table: five | table: six": {on(MarkTable, "ea", "fa")},
	} {
		var marks Marks
		for _, m := range mendings {
			marks = testkit.Must(ParseMarks(testkit.Must(Shipped().Find(Input{Page: p, Marks: marks}).Mend(m)).String()))
		}
		for _, reading := range []*page.Page{p, other} {
			if got := outline(Shipped().Find(Input{Page: reading, Marks: marks}).Apply()); got != want {
				t.Errorf("at width %d: got %q, want %q", reading.Width, got, want)
			}
		}
	}
}

func TestAColumnEdgeIsMovedAddedAndRemoved(t *testing.T) {
	p := made("100,100 Ash tree", "300,100 12 s", "100,126 Oak wood", "300,126 40 d")
	s := Shipped().Find(Input{Page: p})
	for _, step := range []struct {
		Mending
		want string
	}{
		{Mending{Kind: MarkTable, Boxes: []int{0, 2, 4, 6}}, "table: Ash | table: 12 | table: Oak | table: 40"},
		{Mending{Kind: MoveEdge, From: image.Pt(238, 120), Onto: image.Pt(133, 120)}, "table: Ash | table: tree 12 | table: Oak | table: wood 40"},
		{Mending{Kind: MoveEdge, From: image.Pt(280, 120), Onto: image.Pt(280, 120)},
			"table: Ash | table: tree | table: 12 | table: Oak | table: wood | table: 40"},
		{Mending{Kind: MoveEdge, From: image.Pt(133, 120), Onto: image.Pt(0, 120)}, "table: Ash | table: 12 | table: Oak | table: 40"},
	} {
		s = Shipped().Find(Input{Page: p, Marks: testkit.Must(s.Mend(step.Mending))})
		if got := outline(s.Apply()); got != step.want {
			t.Fatalf("got %q, want %q", got, step.want)
		}
	}
}

func TestWhatCannotBeMendedIsRefused(t *testing.T) {
	for name, m := range map[string]Mending{
		"no selection": {Kind: GiveRole, Role: page.Body}, "no such box": {Kind: MoveLater, Boxes: []int{999}},
		"no role": {Kind: GiveRole, Boxes: []int{0}}, "at the start": {Kind: MoveEarlier, Boxes: []int{0}},
		"one above the other": {Kind: JoinLines, Boxes: []int{0, 12}}, "no table": {Kind: MoveEdge}, "a line's start": {Kind: SplitLine, Boxes: []int{0}},
	} {
		if _, err := Shipped().Find(Input{Page: sixLines()}).Mend(m); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
	if _, err := ParseMarks(`{"lines": 3}`); err == nil {
		t.Error("damaged marks are accepted")
	}
}

// In this book the marginal notes are, by the curator's choice, headings. No shipped model knows that.
func TestTwoMendedPagesMendTheBook(t *testing.T) {
	var mended []Input
	for seed := range uint64(2) {
		p, roles := read("margins", seed)
		m := Mending{Kind: GiveRole, Role: page.Heading}
		for i, role := range roles {
			if role == page.Margin {
				m.Boxes = append(m.Boxes, p.Lines[i].First)
			}
		}
		mended = append(mended, Input{Page: p, Marks: testkit.Must(Shipped().Find(Input{Page: p}).Mend(m))})
	}
	r := Shipped().Retrain(mended)
	if r.Lesson == nil || r.After >= r.Before {
		t.Fatalf("wrong roles went from %d to %d", r.Before, r.After)
	}
	var notes, learned, spoilt int
	for seed := range uint64(10) {
		p, roles := read("margins", 2+seed)
		before := Shipped().Find(Input{Page: p}).Roles
		for i, role := range Shipped().With(r.Lesson).Find(Input{Page: p}).Roles {
			notes += int(truth(roles[i] == page.Margin))
			learned += int(truth(roles[i] == page.Margin && role == page.Heading))
			spoilt += int(truth(roles[i] != page.Margin && before[i] == roles[i] && role != roles[i]))
		}
	}
	if 100*learned < 85*notes || spoilt > 1 {
		t.Errorf("%d of %d notes became headings, and %d other lines were spoilt", learned, notes, spoilt)
	}
	if r := Shipped().Retrain([]Input{{Page: sixLines()}}); r.Lesson != nil || r.Marked > 0 {
		t.Error("a page without marks taught something")
	}
}
