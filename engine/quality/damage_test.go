package quality_test

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"catchword/engine/page"
	"catchword/engine/quality"
)

// A leaf is a page to damage. Its measures come from the OCR of the sound page,
// so that they owe nothing to the survey.
type leaf struct {
	name  string
	image *image.Gray
	ocr   *page.Page
	text  image.Rectangle
	line  int // the height of a tall word
	paper uint8
	ink   uint8
}

func newLeaf(name string, img *image.Gray, ocr *page.Page) *leaf {
	l := &leaf{name: name, image: img, ocr: ocr}
	var heights []int
	for _, b := range ocr.Boxes {
		if b.Confidence > 0.5 && len(b.Text) >= 4 {
			l.text, heights = l.text.Union(b.Rect), append(heights, b.Rect.Dy())
		}
	}
	slices.Sort(heights)
	l.line = heights[len(heights)*3/4]
	var levels []uint8
	for y := l.text.Min.Y; y < l.text.Max.Y; y += 5 {
		for x := l.text.Min.X; x < l.text.Max.X; x += 5 {
			levels = append(levels, img.GrayAt(x, y).Y)
		}
	}
	slices.Sort(levels)
	l.ink, l.paper = levels[len(levels)/50], levels[len(levels)*2/3]
	return l
}

// A damage spoils a copy of the page, and says where.
type damage func(l *leaf) (*image.Gray, image.Rectangle)

var damages = map[quality.ProblemKind]damage{
	quality.Speckle:            speckled,
	quality.DarkBorder:         bordered,
	quality.Picture:            illustrated,
	quality.Marginalia:         annotated,
	quality.Skew:               func(l *leaf) (*image.Gray, image.Rectangle) { return l.turned(3), l.image.Rect },
	quality.BrokenCharacters:   worn,
	quality.TouchingCharacters: overinked,
	quality.InverseVideo:       inverted,
	quality.LowResolution:      shrunk,
	quality.Blur:               smeared,
	quality.ShowThrough:        backed,
}

func (l *leaf) copy() *image.Gray {
	return &image.Gray{Pix: slices.Clone(l.image.Pix), Stride: l.image.Stride, Rect: l.image.Rect}
}

// part is the text from one share of its height to another, and a little around.
func (l *leaf) part(from, to float64) image.Rectangle {
	y := func(share float64) int { return l.text.Min.Y + int(share*float64(l.text.Dy())) }
	return image.Rect(l.text.Min.X, y(from), l.text.Max.X, y(to)).Inset(-l.line / 2).Intersect(l.image.Rect)
}

func fill(img *image.Gray, r image.Rectangle, level uint8) {
	r = r.Intersect(img.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := img.Pix[img.PixOffset(r.Min.X, y):][:r.Dx()]
		for x := range row {
			row[x] = level
		}
	}
}

// scatter paints n marks of the sizes that size gives, at random in r.
func scatter(img *image.Gray, r image.Rectangle, n int, level uint8, size func(*rand.Rand) image.Point) {
	random := rand.New(rand.NewPCG(1, 2))
	for range n {
		at := r.Min.Add(image.Pt(random.IntN(r.Dx()), random.IntN(r.Dy())))
		fill(img, image.Rectangle{at, at.Add(size(random))}.Intersect(r), level)
	}
}

func speckled(l *leaf) (*image.Gray, image.Rectangle) {
	img, where := l.copy(), l.part(0, 0.5)
	scatter(img, where, 6*where.Dx()*where.Dy()/(l.line*l.line), l.ink, func(random *rand.Rand) image.Point {
		return image.Pt(2+random.IntN(l.line/14+1), 2+random.IntN(l.line/14+1))
	})
	return img, where
}

func bordered(l *leaf) (*image.Gray, image.Rectangle) {
	size := l.image.Rect.Size()
	where := image.Rect(size.X, 0, size.X+size.X/15, size.Y)
	img := l.widened(where.Dx())
	fill(img, where, l.ink/2)
	return img, where
}

func (l *leaf) widened(by int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, l.image.Rect.Dx()+by, l.image.Rect.Dy()))
	fill(img, img.Rect, l.paper)
	paste(img, image.Point{}, l.image, l.image.Rect)
	return img
}

func paste(img *image.Gray, at image.Point, from *image.Gray, r image.Rectangle) {
	for y := range r.Dy() {
		copy(img.Pix[img.PixOffset(at.X, at.Y+y):][:r.Dx()], from.Pix[from.PixOffset(r.Min.X, r.Min.Y+y):])
	}
}

// illustrated puts wavy hatching, as of a woodcut, in place of some lines.
func illustrated(l *leaf) (*image.Gray, image.Rectangle) {
	img, gap := l.copy(), l.part(0.3, 0.65)
	fill(img, gap, l.paper)
	where, unit := gap.Inset(l.line), float64(l.line)
	for y := where.Min.Y; y < where.Max.Y; y++ {
		for x := where.Min.X; x < where.Max.X; x++ {
			u, v := float64(x)/unit, float64(y)/unit
			if math.Sin(14*(u+v+1.5*math.Sin(u/1.3)+math.Sin(v))) > 0.3*math.Sin(u/2+v) {
				img.SetGray(x, y, color.Gray{l.ink})
			}
		}
	}
	return img, where
}

// annotated sets words of the page beside it, in notes of four lines.
func annotated(l *leaf) (*image.Gray, image.Rectangle) {
	width, left := l.text.Dx()/5, l.text.Max.X+l.line
	img := l.widened(width + 2*l.line)
	fill(img, image.Rect(left-l.line/2, 0, img.Rect.Max.X, img.Rect.Max.Y), l.paper)
	var where image.Rectangle
	y, rows := l.text.Min.Y+2*l.line, 0
	for _, b := range l.ocr.Boxes {
		if r := b.Rect; b.Confidence > 0.5 && 2*r.Dx() > width && r.Dx() < width && 4*r.Dy() < 5*l.line && y+r.Dy() < l.text.Max.Y {
			paste(img, image.Pt(left, y), l.image, r)
			where = where.Union(r.Sub(r.Min).Add(image.Pt(left, y)))
			y, rows = y+l.line*5/4, rows+1
			if rows%4 == 0 {
				y += 4 * l.line
			}
		}
	}
	return img, where
}

func (l *leaf) turned(degrees float64) *image.Gray {
	img, middle := l.copy(), l.image.Rect.Max.Div(2)
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	fill(img, img.Rect, l.paper)
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			u, v := float64(x-middle.X), float64(y-middle.Y)
			if from := middle.Add(image.Pt(int(math.Round(u*cos+v*sin)), int(math.Round(v*cos-u*sin)))); from.In(img.Rect) {
				img.Pix[img.PixOffset(x, y)] = l.image.Pix[l.image.PixOffset(from.X, from.Y)]
			}
		}
	}
	return img
}

// worn cuts the strokes with short white scratches.
func worn(l *leaf) (*image.Gray, image.Rectangle) {
	img, where := l.copy(), l.part(0, 0.7)
	scatter(img, where, 14*where.Dx()*where.Dy()/(l.line*l.line), l.paper, func(*rand.Rand) image.Point {
		return image.Pt(l.line/3, max(l.line/14, 2))
	})
	return img, where
}

// overinked spreads the ink, most of all along the lines.
func overinked(l *leaf) (*image.Gray, image.Rectangle) {
	img, where := l.copy(), l.part(0, 0.7)
	spread := func(by, step int) {
		for range by {
			for y := where.Min.Y; y < where.Max.Y-1; y++ {
				for i, end := img.PixOffset(where.Min.X, y), img.PixOffset(where.Max.X-1, y); i < end; i++ {
					img.Pix[i] = min(img.Pix[i], img.Pix[i+step])
				}
			}
		}
	}
	spread(l.line/8+1, 1)
	spread(l.line/20, img.Stride)
	return img, where
}

// smeared takes the mean of each pixel's neighbours, across and then down, twice.
func smeared(l *leaf) (*image.Gray, image.Rectangle) {
	img, reach := l.copy(), max(l.line/11, 2)
	for _, step := range []int{1, img.Stride, 1, img.Stride} {
		from := slices.Clone(img.Pix)
		for i := reach * step; i < len(from)-reach*step; i++ {
			sum := 0
			for k := -reach; k <= reach; k++ {
				sum += int(from[i+k*step])
			}
			img.Pix[i] = uint8(sum / (2*reach + 1))
		}
	}
	return img, img.Rect
}

// backed lets the mirrored page show at half its strength.
func backed(l *leaf) (*image.Gray, image.Rectangle) {
	img := l.copy()
	for y := l.text.Min.Y; y < l.text.Max.Y; y++ {
		for x := l.text.Min.X; x < l.text.Max.X; x++ {
			back := int(l.image.GrayAt(l.text.Min.X+l.text.Max.X-x, max(y-l.line*2/3, 0)).Y)
			at := img.PixOffset(x, y)
			img.Pix[at] = min(img.Pix[at], uint8((back+int(l.paper))/2))
		}
	}
	return img, img.Rect
}

func inverted(l *leaf) (*image.Gray, image.Rectangle) {
	return l.negative(l.part(0.3, 0.7)), l.part(0.3, 0.7)
}

func (l *leaf) negative(r image.Rectangle) *image.Gray {
	img := l.copy()
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := img.Pix[img.PixOffset(r.Min.X, y):][:r.Dx()]
		for x, v := range row {
			row[x] = uint8(min(max(int(l.paper)+int(l.ink)-int(v), 0), 255))
		}
	}
	return img
}

// shrunk leaves 13 pixels for a tall word, as 10 point type has at 100 dpi.
func shrunk(l *leaf) (*image.Gray, image.Rectangle) {
	scale := 13 / float64(l.line)
	img := image.NewRGBA(image.Rectangle{Max: l.image.Rect.Max.Mul(13).Div(l.line)})
	draw.BiLinear.Transform(img, f64.Aff3{scale, 0, 0, 0, scale, 0}, l.image, l.image.Rect, draw.Src, nil)
	grey := image.NewGray(img.Rect)
	for i := range grey.Pix {
		grey.Pix[i] = img.Pix[4*i]
	}
	return grey, grey.Rect
}

// without is the OCR less the lines whose middle is in r.
func without(p *page.Page, r image.Rectangle) *page.Page {
	q := &page.Page{Width: p.Width, Height: p.Height, Engine: p.Engine}
	for _, l := range p.Lines {
		if !l.Rect.Min.Add(l.Rect.Max).Div(2).In(r) {
			q.AddLine(page.Line{}, slices.Clone(p.Boxes[l.First:l.End])...)
		}
	}
	q.Finish()
	return q
}
