package overlay

import (
	"image"
	"image/color"
	"math"
	"strconv"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"

	"catchword/assets/fonts"
	"catchword/engine/page"
)

// A Region is a paragraph, a note, a table or a piece of furniture, for the layer [Structure].
type Region struct {
	Role   page.Role
	Rect   image.Rectangle
	Lines  []image.Rectangle
	ByHand bool // a curator gave it its role
}

// roleColours are Okabe and Ito's. Roles that are published alike share one, and their tags tell them apart.
var roleColours = []struct {
	name   string
	colour color.RGBA
	roles  []page.Role
}{
	{"text", color.RGBA{0x00, 0x72, 0xb2, 0xff}, []page.Role{page.Body, page.NoRole}},
	{"heading", color.RGBA{0xb8, 0x4a, 0x8c, 0xff}, []page.Role{page.Heading, page.Initial, page.Caption}},
	{"table", color.RGBA{0x00, 0x84, 0x60, 0xff}, []page.Role{page.Table}},
	{"note", color.RGBA{0xc0, 0x6a, 0x00, 0xff}, []page.Role{page.Margin, page.Footnote}},
	{"furniture", color.RGBA{0x60, 0x60, 0x60, 0xff}, nil},
}

// roleColour is the colour of a role's regions.
func roleColour(role page.Role) color.RGBA {
	for _, c := range roleColours {
		for _, r := range c.roles {
			if r == role {
				return c.colour
			}
		}
	}
	return roleColours[len(roleColours)-1].colour
}

// drawStructure numbers the regions of the reading text and joins them by arrows. The others are named.
func (s *Scene) drawStructure(p pen, v Viewport) {
	for _, r := range s.Regions {
		for _, line := range r.Lines {
			p.tint(v.ToScreen(line), mix(white, roleColour(r.Role), 0.17))
		}
		p.region(v.ToScreen(r.Rect), roleColour(r.Role), r.ByHand)
	}
	for _, edge := range s.Edges {
		p.divider(v.point(edge[0]), v.point(edge[1]), roleColour(page.Table))
	}
	var last image.Rectangle
	number := 0
	for _, r := range s.Regions {
		on, name := v.ToScreen(r.Rect), r.Role.String()
		if !r.Role.InReadingText() {
			atLeft := middle(r.Rect).X < middle(s.Picture.bounds).X
			p.tag(name, on, atLeft && (r.Role == page.Margin || r.Role == page.LineNumber), roleColour(r.Role))
			continue
		}
		number++
		tag := p.tag(strconv.Itoa(number), on, true, roleColour(r.Role))
		if number > 1 {
			p.arrow(last, tag, roleColour(page.Body))
		}
		last = tag
	}
}

func (p pen) region(r image.Rectangle, c color.RGBA, byHand bool) {
	p.outline(r, 1, c)
	if byHand {
		p.outline(r, 2, c)
	}
}

// tagFaces holds a face for each width of the finest line. A face serves one goroutine at a time.
var tagFaces struct {
	sync.Mutex
	byWidth map[int]font.Face
}

// tag writes a word at the top left corner of a region, beside it or else above it, and returns its place.
func (p pen) tag(text string, of image.Rectangle, beside bool, c color.RGBA) image.Rectangle {
	tagFaces.Lock()
	defer tagFaces.Unlock()
	if tagFaces.byWidth == nil {
		tagFaces.byWidth = map[int]font.Face{}
	}
	if tagFaces.byWidth[p.width] == nil {
		tagFaces.byWidth[p.width] = embeddedFace(fonts.InterSemiBold, float64(10*p.width))
	}
	writer := font.Drawer{Dst: p.RGBA, Src: image.White, Face: tagFaces.byWidth[p.width]}
	r := image.Rect(0, 0, writer.MeasureString(text).Ceil()+6*p.width, 13*p.width).Add(of.Min.Sub(image.Pt(p.width, p.width)))
	if beside {
		r = r.Sub(image.Pt(r.Dx(), 0))
	} else {
		r = r.Sub(image.Pt(0, r.Dy()))
	}
	if r.Overlaps(p.Rect) {
		p.fill(r, c)
		writer.Dot = fixed.P(r.Min.X+3*p.width, r.Max.Y-3*p.width)
		writer.DrawString(text)
	}
	return r
}

// arrow runs from one tag to the next, if there is room for it.
func (p pen) arrow(from, to image.Rectangle, c color.RGBA) {
	const head, spread = 7, 0.45 // points, and radians
	a, b := middle(from), middle(to)
	angle, length := math.Atan2(float64(b.Y-a.Y), float64(b.X-a.X)), math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y))
	gap := float64(max(from.Dx(), to.Dx(), to.Dy())) * 0.6
	if length < 2*gap+float64(head*p.width) {
		return
	}
	tip := p.ray(a, angle, gap, length-gap, c)
	p.ray(tip, angle+math.Pi+spread, 0, float64(head*p.width), c)
	p.ray(tip, angle+math.Pi-spread, 0, float64(head*p.width), c)
}

// ray draws a line between two distances from a point, and returns its end. It draws no more than a frame can show.
func (p pen) ray(origin image.Point, angle, from, to float64, c color.RGBA) image.Point {
	sin, cos := math.Sincos(angle)
	at := func(d float64) image.Point {
		return origin.Add(image.Pt(int(math.Round(d*cos)), int(math.Round(d*sin))))
	}
	centre, reach := middle(p.Rect).Sub(origin), float64(p.Rect.Dx()+p.Rect.Dy())
	nearest := float64(centre.X)*cos + float64(centre.Y)*sin
	for d := max(from, nearest-reach); d <= min(to, nearest+reach); d++ {
		p.fill(image.Rectangle{at(d), at(d).Add(image.Pt(p.width, p.width))}, c)
	}
	return at(to)
}
