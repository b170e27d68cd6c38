package raster

import "image"

// An Orientation is one of the eight ways to turn and mirror an image. The
// values are those of the orientation tag of TIFF and Exif, and each names what
// is done to the stored pixels to show them. The zero value changes nothing.
type Orientation uint8

// The orientations.
const (
	AsStored    Orientation = 1 + iota
	Mirrored                // left and right change places
	TurnedHalf              // by 180 degrees
	Flipped                 // top and bottom change places
	Transposed              // rows become columns
	TurnedRight             // by 90 degrees clockwise
	Transversed             // transposed, and turned by 180 degrees
	TurnedLeft              // by 90 degrees anticlockwise
)

// Clockwise returns the turn by the multiple of 90 degrees that is nearest to
// degrees. A PDF's /Rotate counts in this direction.
func Clockwise(degrees int) Orientation {
	quarters := (degrees%360 + 360 + 45) / 90 % 4
	return [...]Orientation{AsStored, TurnedRight, TurnedHalf, TurnedLeft}[quarters]
}

// Degrees returns how far o turns clockwise: 0, 90, 180 or 270. An orientation
// that mirrors is taken as Mirrored followed by that turn.
func (o Orientation) Degrees() int {
	switch o {
	case TurnedRight, Transversed:
		return 90
	case TurnedHalf, Flipped:
		return 180
	case TurnedLeft, Transposed:
		return 270
	}
	return 0
}

// orientationOf reads a tag's value. One outside 1 to 8 means AsStored.
func orientationOf(tag int) Orientation {
	if tag < int(AsStored) || tag > int(TurnedLeft) {
		return AsStored
	}
	return Orientation(tag)
}

// Changes reports whether o moves any pixel.
func (o Orientation) Changes() bool { return o > AsStored && o <= TurnedLeft }

// Sideways reports whether o exchanges width and height.
func (o Orientation) Sideways() bool { return o >= Transposed && o <= TurnedLeft }

// Every orientation is a transposition, if it is sideways, followed by these two reversals.
func (o Orientation) reversesX() bool {
	return o == Mirrored || o == TurnedHalf || o == TurnedRight || o == Transversed
}

func (o Orientation) reversesY() bool {
	return o == Flipped || o == TurnedHalf || o == TurnedLeft || o == Transversed
}

// Inverse returns the orientation that undoes o.
func (o Orientation) Inverse() Orientation {
	switch o {
	case TurnedRight:
		return TurnedLeft
	case TurnedLeft:
		return TurnedRight
	}
	return orientationOf(int(o))
}

// Then returns the orientation that does o and then next.
func (o Orientation) Then(next Orientation) Orientation {
	// No two orientations send this point of this square to the same place.
	probe, square := image.Pt(1, 2), image.Pt(10, 10)
	want := next.Point(o.Point(probe, square), square)
	both := AsStored
	for both.Point(probe, square) != want {
		both++
	}
	return both
}

// Size returns the size that an image has after o.
func (o Orientation) Size(size image.Point) image.Point {
	if o.Sideways() {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// Point returns where o takes p, on an image that has the given size before o.
// Points lie between pixels, as the corners of a rectangle do.
func (o Orientation) Point(p, size image.Point) image.Point {
	p, size = o.Size(p), o.Size(size)
	if o.reversesX() {
		p.X = size.X - p.X
	}
	if o.reversesY() {
		p.Y = size.Y - p.Y
	}
	return p
}

// Rect returns where o takes r, on an image that has the given size before o.
func (o Orientation) Rect(r image.Rectangle, size image.Point) image.Rectangle {
	return image.Rectangle{Min: o.Point(r.Min, size), Max: o.Point(r.Max, size)}.Canon()
}

// Apply returns a turned copy of img that starts at 0,0, or img itself if o
// changes nothing. A grey image stays grey, and any other becomes RGBA.
func (o Orientation) Apply(img image.Image) image.Image {
	if !o.Changes() {
		return img
	}
	switch img.(type) {
	case *image.Gray, *image.Gray16:
		return o.ApplyGray(Gray(img))
	}
	from := asRGBA(img)
	to := image.NewRGBA(image.Rectangle{Max: o.Size(from.Rect.Size())})
	o.movePixels(to.Pix, from.Pix, from.Stride, 4, from.Rect.Size())
	return to
}

// ApplyGray is [Orientation.Apply] for a grey image.
func (o Orientation) ApplyGray(img *image.Gray) *image.Gray {
	if !o.Changes() {
		return img
	}
	to := image.NewGray(image.Rectangle{Max: o.Size(img.Rect.Size())})
	o.movePixels(to.Pix, img.Pix, img.Stride, 1, img.Rect.Size())
	return to
}

// movePixels fills to, whose rows have no padding, from an image of the given
// size with depth bytes a pixel.
func (o Orientation) movePixels(to, from []byte, stride, depth int, size image.Point) {
	turned := o.Size(size)
	first, across, down := 0, depth, stride // offsets in from: of to's first pixel, and of a step in to
	if o.Sideways() {
		across, down = down, across
	}
	if o.reversesX() {
		first, across = first+(turned.X-1)*across, -across
	}
	if o.reversesY() {
		first, down = first+(turned.Y-1)*down, -down
	}
	// Narrow bands keep the rows that a transposition reads in the processor's cache.
	const band = 128
	for left := 0; left < turned.X; left += band {
		width := min(band, turned.X-left)
		for y := range turned.Y {
			row := to[(y*turned.X+left)*depth:][:width*depth]
			at := first + y*down + left*across
			if depth == 1 {
				for x := range row {
					row[x] = from[at+x*across]
				}
				continue
			}
			for x := range width {
				copy(row[x*depth:][:depth], from[at+x*across:])
			}
		}
	}
}
