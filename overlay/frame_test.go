package overlay

import (
	"image"
	"image/color"
	"testing"

	"catchword/engine/page"
)

// slanted is two lines of three words, 30 pixels high and 45 apart, that run at an angle through the middle of the page.
func slanted(angle float64) (p *page.Page, place func(along, down int) image.Point) {
	toPage := page.LineFrame{Angle: angle}.ToPage()
	centre := image.Pt(700, 700)
	p = &page.Page{Width: 1400, Height: 1400}
	for line := range 2 {
		var words []page.Box
		for word := range 3 {
			level := image.Rect(0, 0, 180, 30).Add(image.Pt(200*word, 45*line))
			words = append(words, page.Box{Text: "word", Rect: toPage.Rect(level).Add(centre)})
		}
		p.AddLine(page.Line{Angle: angle}, words...)
	}
	return p, func(along, down int) image.Point { return toPage.Point(image.Pt(along, down)).Add(centre) }
}

func TestPointingAndArrowsFollowTheLine(t *testing.T) {
	for _, angle := range []float64{0, 15, -15, 90, -90, 180, 100} {
		p, place := slanted(angle)
		picture := NewPicture(p, nil)
		for box := range p.Boxes {
			for _, corner := range []image.Point{{4, 4}, {176, 4}, {4, 26}, {176, 26}} {
				if got := picture.BoxAt(place(200*(box%3)+corner.X, 45*(box/3)+corner.Y), 0); got != box {
					t.Errorf("at %v degrees, corner %v of box %d hits box %d", angle, corner, box, got)
				}
			}
		}
		for direction, want := range map[image.Point]int{{1, 0}: 2, {-1, 0}: 0, {0, 1}: 4, {0, -1}: -1} {
			if got := picture.Nearest(1, direction); got != want {
				t.Errorf("at %v degrees, %v leads to box %d, want %d", angle, direction, got, want)
			}
		}
	}
}

func TestHeatCoversALineAndNotItsUprightBox(t *testing.T) {
	for _, angle := range []float64{15, -15, 90, 100} {
		p, place := slanted(angle)
		scene := Scene{Picture: NewPicture(p, flat(color.White, 1400, 1400)), Layers: Heatmap, Heat: []float64{0, page.Unknown()}}
		frame := scene.Render(0, 0)
		for _, along := range []int{10, 290, 570} {
			for down, want := range map[int]bool{-12: false, 15: true, 60: false} {
				at := place(along, down)
				if tinted := frame.RGBAAt(at.X, at.Y).G < 250; tinted != want {
					t.Errorf("at %v degrees, %d along and %d down: tinted is %v", angle, along, down, tinted)
				}
			}
		}
	}
}
