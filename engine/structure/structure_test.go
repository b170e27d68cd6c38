package structure

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/image/font/gofont/gomedium"
	"pgregory.net/rapid"

	"catchword/engine/page"
	"catchword/internal/specimen"
	"catchword/internal/testkit"
)

// unseenType is not among those that the model learned from, and nor are the seeds from firstSeed on.
var unseenType = sync.OnceValue(func() *specimen.Type { return testkit.Must(specimen.NewType(gomedium.TTF)) })

const firstSeed = 100_000

// read returns a specimen's lines as a faultless OCR has them, in reading order, and their roles.
func read(kind string, seed uint64) (p *page.Page, roles []page.Role) {
	set := specimen.Make(kind, unseenType(), firstSeed+seed)
	p = &page.Page{Width: set.Size.X, Height: set.Size.Y}
	for _, l := range set.Lines {
		if l.Role == "" {
			continue
		}
		var words []page.Box
		for _, w := range l.Words {
			words = append(words, page.Box{Text: w.Text, Rect: w.Rect, Confidence: 0.9})
		}
		p.AddLine(page.Line{Confidence: 0.9}, words...)
		roles = append(roles, page.RoleNamed(l.Role))
	}
	p.Finish()
	return p, roles
}

// sorted returns a page with its lines in another order.
func sorted(p *page.Page, key func(page.Line) int) *page.Page {
	order := make([]int, len(p.Lines))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return key(p.Lines[a]) - key(p.Lines[b]) })
	q := p.Emptied()
	for _, i := range order {
		q.CopyLine(p, i)
	}
	q.Finish()
	return q
}

func fromTheTop(l page.Line) int  { return l.Rect.Max.Y }
func fromTheLeft(l page.Line) int { return l.Rect.Min.X / 60 }

func wordsIn(p *page.Page) string { return strings.Join(strings.Fields(p.Text()), " ") }

func TestSpecimensGetTheirRolesAndTheirOrder(t *testing.T) {
	const seeds = 20
	for _, kind := range slices.DeleteFunc(slices.Clone(specimen.Kinds), func(kind string) bool { return kind == "strip" }) {
		var lines, wrong, disordered, doubted int
		for seed := range uint64(seeds) {
			p, roles := read(kind, seed)
			s := Shipped().Find(Input{Page: p})
			for i, role := range s.Roles {
				lines++
				if kindOf(role) != kindOf(roles[i]) || (role == page.Table) != (roles[i] == page.Table) {
					wrong++
				}
			}
			doubted += min(len(s.Doubts), 1)
			if wordsIn(Shipped().Arrange(Input{Page: sorted(p, fromTheTop)}, nil)) != wordsIn(p) {
				disordered++
			}
		}
		if 100*wrong > 2*lines || disordered > 2 || doubted > 2 {
			t.Errorf("%s: %d of %d roles are wrong; of %d pages %d are out of order and %d doubted", kind, wrong, lines, seeds, disordered, doubted)
		}
	}
}

func TestAWrongOrderIsDoubtedAndGivesWay(t *testing.T) {
	for kind, spoil := range map[string]func(page.Line) int{"columns": fromTheTop, "spread": fromTheTop, "table": fromTheLeft} {
		for seed := range uint64(8) {
			p, _ := read(kind, seed)
			spoilt := sorted(p, spoil)
			if len(Shipped().Find(Input{Page: spoilt}).Doubts) == 0 {
				t.Errorf("%s %d is not doubted", kind, seed)
			}
			if wordsIn(Shipped().Arrange(Input{Page: p}, spoilt)) != wordsIn(Shipped().Arrange(Input{Page: p}, nil)) {
				t.Errorf("%s %d keeps the present order", kind, seed)
			}
		}
	}
}

// made is a page of lines that are given as "x,y text", with characters 10 wide and 20 high.
func made(lines ...string) *page.Page {
	p := &page.Page{Width: 1000, Height: 1400}
	for _, line := range lines {
		var x, y int
		place, text, _ := strings.Cut(line, " ")
		testkit.Must(fmt.Sscanf(place, "%d,%d", &x, &y))
		var words []page.Box
		for w := range strings.SplitSeq(text, " ") {
			words, x = append(words, page.Box{Text: w, Rect: image.Rect(x, y, x+10*len(w), y+20), Confidence: 0.9}), x+10*len(w)+6
		}
		p.AddLine(page.Line{Confidence: 0.9}, words...)
	}
	p.Finish()
	return p
}

func TestThePresentOrderStaysWhereNeitherRunsOnBetter(t *testing.T) {
	var across []string
	for i, pair := range []string{"ash fresne", "oak chesne", "beech fau", "yew if", "elm orme", "birch bouleau"} {
		left, right, _ := strings.Cut(pair, " ")
		across = append(across, fmt.Sprintf("100,%d %s", 100+26*i, left), fmt.Sprintf("300,%d %s", 100+26*i, right))
	}
	p := made(across...)
	if got := Shipped().Arrange(Input{Page: sorted(p, fromTheLeft)}, p); wordsIn(got) != wordsIn(p) {
		t.Errorf("the rows were torn up: %s", wordsIn(got))
	}
}

func TestATableIsCutIntoCellsAlsoWhereItsRowsAreLines(t *testing.T) {
	for seed := range uint64(10) {
		p, roles := read("table", seed)
		inRows := Shipped().Arrange(Input{Page: p}, nil)
		var want, got []string
		for i, role := range roles {
			if role == page.Table {
				want = append(want, p.Lines[i].Text)
			}
		}
		laid := Shipped().Find(Input{Page: inRows}).Apply()
		for i, b := range laid.Blocks {
			if b.Cell.Table == 1 {
				got = append(got, laid.BlockText(i))
			}
		}
		if len(inRows.Lines) >= len(p.Lines) || !slices.Equal(got, want) {
			t.Errorf("table %d has the cells %q, want %q", seed, got, want)
		}
	}
}

func TestAParagraphGoesOnInTheNextColumn(t *testing.T) {
	var lines []string
	for i := range 12 {
		lines = append(lines, fmt.Sprintf("%d,%d %s", 100+400*(i/6), 100+26*(i%6), []string{
			"and so the water came up to the door", "while they all slept in the old mill",
		}[i%2]))
	}
	lines[8], lines[9] = "500,152 at last.", "530,178 Then the miller rose and cried out"
	var got []bool
	for _, r := range Shipped().Find(Input{Page: made(lines...)}).Regions {
		got = append(got, r.Continues)
	}
	if want := []bool{true, true, false}; !slices.Equal(got, want) {
		t.Errorf("the regions continue so: %v", got)
	}
}

func TestAStatedRoleStands(t *testing.T) {
	p, _ := read("columns", 1)
	p.Lines[5].Role = page.Catchword
	if got := Shipped().Find(Input{Page: p}).Roles[5]; got != page.Catchword {
		t.Errorf("it is %s", got)
	}
}

func TestTheBookShowsItsFurniture(t *testing.T) {
	next := EdgesOf(made("100,50 18", "300,50 Of the Bees", "100,100 whereof the honey is made"))
	book := Neighbours{2: next}
	if !book.counts("17") || book.counts("71") || book.repeats(folded("Of the Bces."), true) < 0.8 || book.catches(folded("where-")) != 1 {
		t.Errorf("the next page's edges are %+v", next)
	}
}

func TestAnyPageHasEachBoxInOneRegion(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, place := &page.Page{}, rapid.IntRange(-50, 400)
		for range rapid.IntRange(0, 25).Draw(t, "lines") {
			var words []page.Box
			for range rapid.IntRange(1, 4).Draw(t, "words") {
				at := image.Pt(place.Draw(t, "x"), place.Draw(t, "y"))
				size := image.Pt(rapid.IntRange(0, 90).Draw(t, "width"), rapid.IntRange(0, 30).Draw(t, "height"))
				text := rapid.SampledFrom([]string{"5", "....", "A", "word-", "שלום", "Longer."}).Draw(t, "text")
				words = append(words, page.Box{Text: text, Rect: image.Rectangle{at, at.Add(size)}})
			}
			p.AddLine(page.Line{Angle: rapid.SampledFrom([]float64{0, 0, 3, 90}).Draw(t, "angle"),
				Role: rapid.SampledFrom([]page.Role{0, 0, page.Table, page.LineNumber, page.Initial}).Draw(t, "role")}, words...)
		}
		p.Finish()
		in := Input{Page: p}
		for range 3 {
			s := Shipped().Find(in)
			if len(s.Apply().Boxes) != len(p.Boxes) || len(s.Lines) != len(p.Lines) || slices.Contains(s.Roles, page.NoRole) ||
				len(Shipped().Arrange(in, p).Boxes) != len(p.Boxes) {
				t.Fatalf("the regions are %+v", s.Regions)
			}
			box := rapid.IntRange(0, len(p.Boxes))
			marks, err := s.Mend(Mending{
				Kind: MendingKind(rapid.IntRange(0, int(Unmend)).Draw(t, "kind")), Role: page.Footnote,
				Boxes: rapid.SliceOfN(box, 0, 5).Draw(t, "boxes"), To: box.Draw(t, "to"), From: image.Pt(99, 99), Onto: image.Pt(120, 99),
			})
			if err == nil {
				in.Marks = testkit.Must(ParseMarks(marks.String()))
			}
		}
	})
}

func BenchmarkFind(b *testing.B) {
	p, _ := read("margins", 1)
	Shipped()
	for b.Loop() {
		Shipped().Find(Input{Page: p})
	}
}
