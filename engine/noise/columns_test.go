package noise

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

// plainRays traces every ray through every box.
func plainRays(text []image.Rectangle, all image.Rectangle) []int32 {
	fewest := make([]int32, rayPoints)
	middle := float64(all.Min.Y+all.Max.Y) / 2
	for i := range fewest {
		x := float64(all.Min.X) + float64(i)*(float64(all.Dx())/rayPoints)
		fewest[i] = math.MaxInt32
		for slant := -15; slant <= 15; slant++ {
			lean := math.Tan(float64(slant) * 0.2 * math.Pi / 180)
			var met int32
			for _, r := range text {
				top, foot := x+lean*(float64(r.Min.Y)-middle), x+lean*(float64(r.Max.Y)-middle)
				down := (float64(r.Min.Y+r.Max.Y)/2 - float64(all.Min.Y)) / float64(all.Dy())
				if down >= 0.2 && down <= 0.8 && max(top, foot) >= float64(r.Min.X) && min(top, foot) < float64(r.Max.X) {
					met++
				}
			}
			fewest[i] = min(fewest[i], met)
		}
	}
	return fewest
}

func TestRaysMatchPlainTracing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	all := image.Rect(30, 10, 1030, 1411)
	var text []image.Rectangle
	for range 300 {
		text = append(text, box(30+random.IntN(900), 10+random.IntN(1360), 5+random.IntN(95), 5+random.IntN(35), "", 0).Rect)
	}
	got, _ := castRays(text, all)
	for i, want := range plainRays(text, all) {
		if got[i] != want {
			t.Fatalf("point %d meets %d boxes, want %d", i, got[i], want)
		}
	}
}

func TestGutterLeansWithThePage(t *testing.T) {
	// The gutter is 20 wide and moves 35 in 1,000, or 2°: no upright ray gets through.
	var text []image.Rectangle
	for y := 0; y < 2000; y += 40 {
		x := y * 35 / 1000
		text = append(text, image.Rect(x, y, x+490, y+30), image.Rect(x+510, y, x+1000, y+30))
	}
	gutters := findGutters(text, 30)
	if len(gutters) != 1 {
		t.Fatalf("found %d gutters", len(gutters))
	}
	near(t, "the gutter at 1,000", gutters[0].at(1000), 535, 5)
	near(t, "its lean", gutters[0].lean, 0.035, 0.015)
	for i, r := range text[20:80] {
		if got := columnOf(gutters, r); got != i%2 {
			t.Errorf("%v is in column %d", r, got)
		}
	}
}

func TestColumnsOutlineTheText(t *testing.T) {
	for want := 1; want <= 4; want++ {
		columns := Measure(printed(want, 40), nil).Columns()
		if len(columns) != want {
			t.Fatalf("found %d columns of %d", len(columns), want)
		}
		for i, c := range columns {
			from, to := c.Outline[0], c.Outline[2]
			if left := 200 + 660*i; from != image.Pt(left, 200) || to.Y != 1790 || to.X < left+570 || to.X > left+600 {
				t.Errorf("column %d of %d is %v", i+1, want, c.Outline)
			}
		}
	}
	if got := Measure(turned(printed(2, 40), 2.5), nil).Columns(); len(got) != 2 {
		t.Errorf("a skewed page has %d columns", len(got))
	}
	if got := Measure(printed(2, 40).TextOnly(), nil).Columns(); got != nil {
		t.Errorf("plain text has the columns %v", got)
	}
}
