package iiif

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/raster"
)

// A painting is a picture, or a part of one, with its place on a canvas.
type painting struct {
	picture node
	service node // the picture's Image API; nil if it has none
	region  area // of the picture
	turn    raster.Orientation
	place   area // on the canvas
}

// An area is a rectangle in pixels or in percent. The zero value is the whole.
type area struct {
	x, y, width, height float64
	percent, square     bool
}

// parseArea reads a media fragment such as "xywh=1,2,3,4", or a region of the Image API. Anything else is the whole.
func parseArea(text string) (a area) {
	if _, value, found := strings.Cut(text, "xywh="); found {
		text, _, _ = strings.Cut(value, "&")
	}
	if unit, value, found := strings.Cut(text, ":"); found {
		text, a.percent = value, unit == "pct" || unit == "percent"
	}
	fields := strings.Split(text, ",")
	if len(fields) != 4 {
		return area{square: text == "square"}
	}
	for i, field := range []*float64{&a.x, &a.y, &a.width, &a.height} {
		v, err := strconv.ParseFloat(strings.TrimSpace(fields[i]), 64)
		if err != nil || !(math.Abs(v) < math.MaxInt32) {
			return area{}
		}
		*field = v
	}
	return a
}

// in returns the area's pixels in something of a size, which is zero if it is not known.
func (a area) in(size image.Point) image.Rectangle {
	whole, x, y := image.Rectangle{Max: size}, 1.0, 1.0
	switch side := min(size.X, size.Y); {
	case a.square:
		return image.Rect(0, 0, side, side).Add(size.Sub(image.Pt(side, side)).Div(2))
	case a == area{}:
		return whole
	case a.percent:
		x, y = float64(size.X)/100, float64(size.Y)/100
	}
	r := image.Rect(round(a.x*x), round(a.y*y), round((a.x+a.width)*x), round((a.y+a.height)*y))
	if whole.Empty() {
		return r
	}
	return r.Intersect(whole)
}

func round(v float64) int { return int(math.Round(v)) }

// scaled returns a rectangle of something of one size in a copy of another.
func scaled(r image.Rectangle, from, to image.Point) image.Rectangle {
	x, y := float64(to.X)/float64(from.X), float64(to.Y)/float64(from.Y)
	return image.Rect(round(x*float64(r.Min.X)), round(y*float64(r.Min.Y)), round(x*float64(r.Max.X)), round(y*float64(r.Max.Y)))
}

// part returns the address of what a node stands for, and the area of it that its fragment or its selector names.
func part(n node) (whole string, a area) {
	whole, fragment, _ := strings.Cut(cmp.Or(n.first("source", "full").id(), n.id()), "#")
	for _, selector := range n.all("selector") {
		for _, s := range append(selector.all("default", "item", "items"), selector) {
			a = cmp.Or(a, parseArea(s.words("region", "value")))
		}
	}
	return whole, cmp.Or(a, parseArea(fragment))
}

// paintingsOf returns the pictures on a canvas, from the lowest. A choice gives its default. One whose
// default is to show nothing gives its first picture only if the canvas would else be empty.
func paintingsOf(canvas node) []painting {
	annotations := canvas.all("images")
	for _, page := range canvas.all("items") {
		annotations = append(annotations, page.all("items")...)
	}
	var shown, optional []painting
	for _, a := range annotations {
		if motive := a.words("motivation"); motive != "" && !strings.Contains(motive, "painting") {
			continue
		}
		options := a.all("resource", "body")
		if len(options) > 0 && options[0].is("Choice") {
			options = options[0].all("default", "items", "item")
		}
		at := slices.IndexFunc(options, isPicture)
		if at < 0 {
			continue
		}
		p := paintingOf(options[at])
		_, p.place = part(a.first("on", "target"))
		p.takeRegionFromAddress(sizeOf(canvas))
		if isNothing(options[0]) {
			optional = append(optional, p)
		} else {
			shown = append(shown, p)
		}
	}
	if shown == nil {
		return optional[:min(len(optional), 1)]
	}
	return shown
}

func isNothing(n node) bool {
	return n.id() == "rdf:nil" || strings.HasSuffix(n.id(), "rdf-syntax-ns#nil")
}

func isPicture(n node) bool {
	if source := n.first("source", "full"); source != nil {
		n = source
	}
	return !isNothing(n) && !slices.ContainsFunc([]string{"Sound", "Video", "Text", "TextualBody", "ContentAsText", "Model"}, n.is)
}

func paintingOf(body node) painting {
	p := painting{picture: body, turn: turnOf(body.first("selector").words("rotation"), body.first("selector").number("rotation"))}
	_, p.region = part(body)
	if source := body.first("source", "full"); source != nil {
		p.picture = source
	}
	for _, s := range append(p.picture.all("service", "services"), body.all("service")...) {
		about := strings.ToLower(s.words("@context", "type", "@type", "profile", "protocol"))
		isImageAPI := about == "" || strings.Contains(about, "image") || strings.Contains(about, "level")
		if s.id() != "" && isImageAPI {
			p.service = s
			break
		}
	}
	return p
}

// turnOf reads a rotation of the Image API, which a manifest may also give as a number. Only quarter turns are made.
func turnOf(text string, degrees float64) raster.Orientation {
	turn := raster.AsStored
	text, mirrored := strings.CutPrefix(text, "!")
	if mirrored {
		turn = raster.Mirrored
		degrees, _ = strconv.ParseFloat(text, 64)
	}
	return turn.Then(raster.Clockwise(round(degrees)))
}

// takeRegionFromAddress finds the region that is named only in the picture's address, if it has the proportions of its place.
func (p *painting) takeRegionFromAddress(canvas image.Point) {
	const slack = 0.02
	request, isOfService := strings.CutPrefix(p.picture.id(), strings.TrimSuffix(p.service.id(), "/")+"/")
	parameters := strings.Split(request, "/")
	if p.region != (area{}) || !isOfService || len(parameters) != 4 || parameters[2] != "0" {
		return
	}
	region, place := parseArea(parameters[0]), p.place.in(canvas)
	if !region.percent && math.Abs(region.width/region.height*float64(place.Dy())/float64(place.Dx())-1) < slack {
		p.region = region
		p.picture = node{"id": p.service.id() + "/full/full/0/default.jpg"} // its own address and size are the region's
	}
}

// identity tells a canvas's pictures from those of any other.
func identity(paintings []painting) string {
	var parts []string
	for _, p := range paintings {
		name := cmp.Or(p.service.id(), p.picture.id())
		if r := p.region; r != (area{}) {
			name += "#" + strconv.Itoa(round(r.x)) + "," + strconv.Itoa(round(r.y))
		}
		parts = append(parts, name)
	}
	return strings.Join(parts, " ")
}
