package allograph

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"catchword/engine/raster"
)

// letters are three shapes on a grid of 3 by 5: O, L and T.
var letters = []string{"####.##.##.####", "#..#..#..#..###", "###.#..#..#..#."}

// printPage sets the letters in turn, ten to a line, with strokes of the given
// width. The share broken of them lose their middle row.
func printPage(stroke, count int, broken float64) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, 62*stroke, (count/10+1)*8*stroke))
	for i := range img.Pix {
		img.Pix[i] = 220 + byte(i*7%5)
	}
	for n := range count {
		for cell, c := range letters[n%3] {
			if c == '.' || cell/3 == 2 && float64(n) < broken*float64(count) {
				continue
			}
			x, y := (2+n%10*6+cell%3)*stroke, (2+n/10*8+cell/3)*stroke
			for i := range stroke * stroke {
				img.Pix[img.PixOffset(x+i%stroke, y+i/stroke)] = 30
			}
		}
	}
	return img
}

func TestMeasureGroupsEachLetter(t *testing.T) {
	for _, stroke := range []int{4, 6, 16} { // the last is reduced first
		var counts []int
		for _, g := range Measure(raster.NewScan(printPage(stroke, 61, 0))).Groups {
			counts = append(counts, g.Count)
		}
		if !slices.Equal(counts, []int{21, 20, 20}) {
			t.Errorf("strokes of %d: groups of %v", stroke, counts)
		}
	}
}

func TestEdgesAreFoundWhereTheLetterIs(t *testing.T) {
	got := edgeRegions(printPage(8, 1, 0))
	want := []image.Rectangle{image.Rect(16, 16, 40, 56), image.Rect(24, 24, 32, 48)} // the O and its counter
	if len(got) != len(want) {
		t.Fatalf("regions %v, want %v", got, want)
	}
	for i, r := range got {
		if !r.In(want[i].Inset(-1)) || !want[i].In(r) {
			t.Errorf("region %v, want %v within a pixel", r, want[i])
		}
	}
}

func TestWeakEdgesCountOnlyBesideStrongOnes(t *testing.T) {
	img := printPage(8, 0, 0)
	for y := 20; y < 40; y++ {
		for x := range 100 {
			img.Pix[img.PixOffset(20+x, y)] = byte(20 + x*160/100) // fades to a step of 40, a fifth of the steepest
			img.Pix[img.PixOffset(200+x, y)] = 180
		}
	}
	if got := edgeRegions(img); len(got) != 1 || got[0].Dx() < 100 {
		t.Errorf("regions %v, want the whole fading bar and not the faint one", got)
	}
}

func TestMerge(t *testing.T) {
	frame, letter, counter := image.Rect(0, 0, 100, 100), image.Rect(10, 10, 30, 30), image.Rect(15, 15, 25, 25)
	a, b, c := image.Rect(40, 40, 50, 50), image.Rect(60, 41, 70, 50), image.Rect(49, 49, 61, 55)
	beside := image.Rect(70, 50, 75, 60)
	got := merge([]image.Rectangle{frame, letter, counter, a, b, c, beside})
	if want := []image.Rectangle{frame, letter, image.Rect(40, 40, 70, 55), beside}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPagesWithoutMarks(t *testing.T) {
	strip, black := image.NewGray(image.Rect(0, 0, 300, 2)), image.NewGray(image.Rect(0, 0, 50, 50))
	for _, img := range []*image.Gray{printPage(8, 0, 0), strip, black, {}} {
		if s := Measure(raster.NewScan(img)); len(s.Groups) > 0 {
			t.Errorf("%v has %d groups", img.Rect, len(s.Groups))
		}
	}
}

// correlation is equation 3 of the paper, on two patterns' terms.
func correlation(p, q *Pattern) float64 {
	var pq, pp, qq float64
	for i := range terms {
		a, b := float64(p.Terms[i]), float64(q.Terms[i])
		pq, pp, qq = pq+a*b, pp+a*a, qq+b*b
	}
	return pq / math.Sqrt(pp*qq)
}

// blot is a smooth random picture, which has little in the terms that are
// dropped.
func blot(random *rand.Rand) (*image.Gray, []float64) {
	img, levels := image.NewGray(image.Rect(0, 0, 32, 32)), make([]float64, 32*32)
	for f := range 9 {
		weight := 15 * random.NormFloat64()
		for i := range levels {
			levels[i] += weight * math.Cos(float64(f%3*(i%32))/9) * math.Cos(float64(f/3*(i/32))/9)
		}
	}
	for i, v := range levels {
		img.Pix[i] = byte(min(max(128+v, 0), 255))
		levels[i] = float64(img.Pix[i])
	}
	return img, levels
}

func TestPatternsKeepTheCorrelationOfPixels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		a, aLevels := blot(random)
		b, bLevels := blot(random)
		p, _ := patternOf(a, a.Rect)
		q, _ := patternOf(b, b.Rect)
		if got, want := correlation(&p, &q), stat.Correlation(aLevels, bLevels, nil); !(math.Abs(got-want) < 0.03) {
			t.Fatalf("correlation %.3f, and of the pixels %.3f", got, want)
		}
	}
}

// plainMatch compares with every pattern.
func plainMatch(patterns []Pattern, p *Pattern) int {
	best, least := -1, math.Floor(reach)+1
	for i, q := range patterns {
		distance := 0.0
		for k := range terms {
			distance += math.Pow(float64(p.Terms[k])-float64(q.Terms[k]), 2)
		}
		ratio := func(a, b uint16) float64 { return float64(min(a, b)) / float64(max(a, b)) }
		if distance < least && ratio(p.Width, q.Width) >= 0.25 && ratio(p.Height, q.Height) >= 0.25 {
			best, least = i, distance
		}
	}
	return best
}

func TestHashingFindsWhatComparingWithAllFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var l patternIndex
	var patterns []Pattern
	matched := 0
	for range 1200 {
		img, _ := blot(random)
		p, _ := patternOf(img, img.Rect)
		p.Width, p.Height = uint16(1+random.IntN(40)), uint16(1+random.IntN(40))
		got := l.match(&p)
		if want := plainMatch(patterns, &p); got != want {
			t.Fatalf("matched %d, want %d", got, want)
		}
		if got >= 0 {
			matched++
			if correlation(&p, &patterns[got]) < leastCorrelation-0.01 {
				t.Fatalf("matched at a correlation of %.3f", correlation(&p, &patterns[got]))
			}
		}
		l.add(&p)
		patterns = append(patterns, p)
	}
	if matched < 100 || matched > 1100 {
		t.Errorf("%d matched: the patterns do not try both outcomes", matched)
	}
}

func TestTheBagCoversMostMarks(t *testing.T) {
	var groups []Group
	for _, n := range []int{1, 9, 900, 1, 11, 80, 1} {
		groups = append(groups, Group{Count: n})
	}
	if got := commonest(groups); !slices.Equal(got, []Group{{Count: 900}, {Count: 80}}) {
		t.Errorf("got %v, want the two that cover 98%% of 1000", got)
	}
}

func TestKernelOfASqueezedVector(t *testing.T) {
	u, v := make([]byte, 2000), make([]byte, 2000)
	u[0], u[255], u[700], u[1999] = 51, 102, 9, 204
	v[0], v[255], v[701], v[1999] = 255, 255, 9, 51
	if got, want := kernel(u, sparse(v)), 1.76*1.76*1.76; math.Abs(got-want) > 1e-9 { // 1 + 0.2 + 0.4 + 0.16
		t.Errorf("got %v, want %v", got, want)
	}
}

func brokenPages() (pages []*Shapes, accuracy []float64) {
	for i := range 15 {
		broken := float64(i*4%15) / 15
		pages, accuracy = append(pages, Measure(raster.NewScan(printPage(6, 60, broken)))), append(accuracy, 1-0.8*broken)
	}
	return pages, accuracy
}

func TestModelLearnsThatBrokenLettersAreMisread(t *testing.T) {
	pages, accuracy := brokenPages()
	trained, err := Train(t.Context(), pages, accuracy)
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(trained)
	if err != nil {
		t.Fatal(err)
	}
	m := new(Model)
	if err := errors.Join(json.Unmarshal(data, m), m.Validate()); err != nil {
		t.Fatal(err)
	}
	for _, broken := range []float64{0.1, 0.5, 0.9} {
		s := Measure(raster.NewScan(printPage(6, 90, broken)))
		if got := m.Predict(s); math.Abs(got-(1-0.8*broken)) > 0.04 || got != trained.Predict(s) {
			t.Errorf("with %.1f broken: %.3f, and before saving %.3f", broken, got, trained.Predict(s))
		}
	}
	if got := m.Predict(&Shapes{}); got != 0 {
		t.Errorf("a blank page gets %v", got)
	}

	for name, spoil := range map[string]func(*Model){
		"short allograph": func(m *Model) { m.Bag[0] = m.Bag[0][1:] },
		"no bag":          func(m *Model) { m.Bag = nil },
		"lost page":       func(m *Model) { m.Pages = m.Pages[1:] },
	} {
		spoilt := new(Model)
		if err := json.Unmarshal(data, spoilt); err != nil {
			t.Fatal(err)
		}
		spoil(spoilt)
		if spoilt.Validate() == nil {
			t.Errorf("%s: valid", name)
		}
	}
}

func TestTrainRefuses(t *testing.T) {
	pages, accuracy := brokenPages()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Train(ctx, pages, accuracy); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if _, err := Train(t.Context(), pages[:4], accuracy[:4]); err == nil {
		t.Error("four pages are accepted")
	}
	accuracy[3] = math.NaN()
	if _, err := Train(t.Context(), pages, accuracy); err == nil {
		t.Error("an unknown accuracy is accepted")
	}
}

func TestShapesGoThroughGob(t *testing.T) {
	want, got := Measure(raster.NewScan(printPage(6, 30, 0.5))), new(Shapes)
	var data bytes.Buffer
	if err := errors.Join(gob.NewEncoder(&data).Encode(want), gob.NewDecoder(&data).Decode(got)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}
