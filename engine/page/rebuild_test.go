package page_test

import (
	"image"
	"reflect"
	"slices"
	"testing"

	"catchword/engine/page"
)

func noted() *page.Page {
	p := &page.Page{Width: 100, Height: 100, Language: "la", Pictures: []image.Rectangle{image.Rect(0, 50, 9, 59)}}
	outline := page.PolygonOf([]image.Point{{0, 0}, {60, 0}, {0, 30}})
	p.StartBlock(page.Block{ID: "note", Rect: image.Rect(0, 0, 60, 30), Role: page.Margin, Outline: outline, Continues: true})
	p.AddLine(page.Line{Author: page.Person, Confidence: 1},
		page.Box{Text: "ad", Rect: image.Rect(0, 0, 20, 10), Style: page.Italic, Alternatives: []page.Alternative{{Text: "ab", Probability: 0.2}}},
		page.Box{Text: "Ro-", Rect: image.Rect(30, 0, 50, 10), Divided: true})
	p.StartBlock(page.Block{Role: page.Table, Cell: page.Cell{Table: 1, Row: 2, Rows: 1, Columns: 1}})
	p.AddLine(page.Line{Text: "12", Rect: image.Rect(0, 40, 9, 49)})
	p.Finish()
	return p
}

func TestRebuildingKeepsAllThatIsNotChanged(t *testing.T) {
	p := noted()
	if q := p.Rebuild(func(to *page.Page, i int) { to.CopyLine(p, i) }); !reflect.DeepEqual(p, q) {
		t.Errorf("got %+v, want %+v", q, p)
	}
}

func TestABlockThatLosesWordsShrinksAndKeepsItsRole(t *testing.T) {
	q, kept := noted().Without(func(box int) bool { return box > 0 })
	want := page.Block{ID: "note", Rect: image.Rect(0, 0, 20, 10), End: 1, Role: page.Margin, Continues: true}
	if !slices.Equal(q.Blocks, []page.Block{want}) || !slices.Equal(kept, []int{0}) || q.Text() != "ad" {
		t.Errorf("blocks %+v, lines %v, text %q", q.Blocks, kept, q.Text())
	}
	if w := q.Boxes[0]; w.Style != page.Italic || len(w.Alternatives) != 1 || q.Lines[0].Author != page.Person || q.Language != "la" {
		t.Errorf("something was lost: %+v", q)
	}
}

func TestAnOutlineMovesWithItsPage(t *testing.T) {
	p := noted()
	if got := p.Scaled(200, 200).Blocks[0].Outline.Points()[1]; got != image.Pt(120, 0) || p.Blocks[0].Outline.Points()[1].X != 60 {
		t.Errorf("the corner is at %v", got)
	}
}

func TestRolesAndStylesAreFoundByTheirNames(t *testing.T) {
	for r := page.NoRole; r <= page.LineNumber; r++ {
		if page.RoleNamed(r.String()) != r {
			t.Errorf("role %d is spelled %q", r, r)
		}
	}
	if names := (page.StyleNamed("bold") | page.Subscript | page.StyleNamed("odd")).Names(); !slices.Equal(names, []string{"bold", "subscript"}) {
		t.Error(names)
	}
}
