package layout

import (
	"image"
	"image/draw"
	"slices"
	"testing"

	"catchword/engine/internal/samplepage"
	"catchword/engine/page"
	"catchword/engine/repair"
	"catchword/internal/testkit"
)

// find returns the lines that are likely print, in reading order, each with its block's kind.
func find(scan *image.Gray) (lines []image.Rectangle, kinds []Kind) {
	repaired := testkit.Must(repair.Apply(scan, repair.Propose(scan, repair.Recipe{})))
	for _, b := range Find(repaired.Ink, repaired.XHeight) {
		for _, l := range b.Lines {
			if l.Chance > 0.5 {
				lines, kinds = append(lines, repaired.ToScan.Rect(l.Rect)), append(kinds, b.Kind)
			}
		}
	}
	return lines, kinds
}

func TestEveryLineIsFoundOnceAndInOrder(t *testing.T) {
	for _, name := range []string{samplepage.Sound, samplepage.Skewed} {
		found, _ := find(samplepage.Scan(name))
		last, long := -1, 0
		for _, l := range samplepage.OCR(name).Lines {
			if len(l.Text) < 30 {
				continue
			}
			long++
			at := slices.IndexFunc(found, func(r image.Rectangle) bool { return page.Overlap(r, l.Rect) > 0.5 })
			if at <= last {
				t.Errorf("page %s: %q is line %d, after line %d", name, l.Text, at, last)
			}
			last = max(last, at)
		}
		if long < 15 || len(found) > len(samplepage.OCR(name).Lines)+3 {
			t.Errorf("page %s: found %d lines, where Tesseract has %d long ones", name, len(found), long)
		}
	}
}

func TestNotesComeAfterTheText(t *testing.T) {
	_, kinds := find(samplepage.Scan(samplepage.Notes))
	first := slices.Index(kinds, Note)
	if first < 15 || slices.Contains(kinds[first:], Body) {
		t.Errorf("the kinds are %v", kinds)
	}
}

func TestColumnsAreReadOneAfterTheOther(t *testing.T) {
	scan := samplepage.Scan(samplepage.Sound)
	var text image.Rectangle
	single, _ := find(scan)
	for _, r := range single {
		text = text.Union(r)
	}
	text = text.Inset(-15)
	double := image.NewGray(image.Rect(0, 0, 2*text.Dx(), text.Dy()))
	draw.Draw(double, double.Rect, scan, text.Min, draw.Src)
	draw.Draw(double, double.Rect.Add(image.Pt(text.Dx(), 0)), scan, text.Min, draw.Src)
	found, _ := find(double)
	const runningHeads = 150 // they come first
	found = slices.DeleteFunc(found, func(r image.Rectangle) bool { return 2*r.Dx() < text.Dx() || r.Min.Y < runningHeads })
	right := slices.IndexFunc(found, func(r image.Rectangle) bool { return r.Max.X > text.Dx() })
	if right < 15 || slices.ContainsFunc(found[right:], func(r image.Rectangle) bool { return r.Min.X < text.Dx() }) {
		t.Errorf("the lines are %v", found)
	}
}

// A large initial pushes some lines aside. Its edge is tried at each space of the line below them.
func TestTheLineUnderALargeInitialStaysWhole(t *testing.T) {
	ocr := samplepage.OCR(samplepage.Sound)
	long := slices.DeleteFunc(slices.Clone(ocr.Lines), func(l page.Line) bool { return len(l.Text) < 30 })
	under := long[9]
	for _, word := range ocr.Boxes[under.First+1 : under.First+4] {
		scan := samplepage.Scan(samplepage.Sound)
		hole := image.Rect(0, long[1].Rect.Min.Y-4, word.Rect.Min.X, under.Rect.Min.Y)
		draw.Draw(scan, hole, image.NewUniform(scan.GrayAt(under.Rect.Min.X-30, under.Rect.Min.Y)), image.Point{}, draw.Src)
		found, _ := find(scan)
		whole := func(r image.Rectangle) bool {
			return page.Overlap(r, under.Rect) > 0.5 && r.Min.X < under.Rect.Min.X+10
		}
		if !slices.ContainsFunc(found, whole) {
			t.Errorf("the line is parted before %q", word.Text)
		}
	}
}

func TestAPageWithoutPrintHasNoLines(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {3, 900}, {700, 900}} {
		for _, grey := range []byte{0, 230} {
			scan := image.NewGray(image.Rectangle{Max: size})
			copy(scan.Pix, slices.Repeat([]byte{grey}, len(scan.Pix)))
			if found, _ := find(scan); len(found) > 0 {
				t.Errorf("%v of grey %d has the lines %v", size, grey, found)
			}
		}
	}
}
