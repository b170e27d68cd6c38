package raster

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"strings"
)

// MaxPixels is the size of the largest image that is read.
const MaxPixels = 400_000_000

// maxSide keeps an image of one row or column from costing more than a square
// one of the same size.
const maxSide = 1 << 20

// The errors of reading an image that a caller may want to tell apart.
var (
	errNotImage = errors.New("not a JPEG, PNG, TIFF, JPEG 2000 or Netpbm image")
	ErrTooLarge = errors.New("the image is too large")
)

var (
	errEmpty       = errors.New("the file is empty")
	errCutOff      = error(cutOff{})
	errDamaged     = errors.New("the image is damaged")
	errUnsupported = errors.New("this kind of image cannot be read")
)

// cutOff is an [io.ErrUnexpectedEOF] in a curator's words.
type cutOff struct{}

func (cutOff) Error() string { return "the image is cut off" }
func (cutOff) Unwrap() error { return io.ErrUnexpectedEOF }

// Info is what the header of a file says of one frame.
type Info struct {
	Width, Height int     // in the usual view: see [Image]
	DPI           float64 // across the page; NaN where the file does not say

	// Orientation is what the file asks a viewer to do to its stored pixels, by
	// Exif data or the TIFF tag. It is AsStored where the file does not say.
	Orientation Orientation
	// Usual is the orientation of the usual view: Orientation for a TIFF, and else AsStored.
	Usual Orientation
	// Plain is true if the file holds this frame alone, in a coding that every
	// image library reads alike. Tiles, planes, transparency and thumbnails are not plain.
	Plain bool
}

// Size returns the size of the frame in a view.
func (i Info) Size(view Orientation) image.Point {
	return i.fromUsual(view).Size(image.Pt(i.Width, i.Height))
}

// fromUsual returns what turns the usual view into the given one.
func (i Info) fromUsual(view Orientation) Orientation {
	if view == 0 {
		return AsStored
	}
	return i.Usual.Inverse().Then(view)
}

// An Image names one frame of a file, and the view in which to read it.
//
// View is applied to the stored pixels: AsStored gives them as they are, and
// [Info.Orientation] gives what a viewer shows. The zero value is the usual
// view, in which Tesseract reads the file: a TIFF's tag is applied, and Exif data is not.
type Image struct {
	Path  string // of a file, or of a member of a zip archive: see [ZipImages]
	Frame int
	View  Orientation
}

// IsImage reports whether name has the ending of an image that can be read.
func IsImage(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".jp2", ".j2k", ".jpx", ".jpf", ".j2c",
		".pbm", ".pgm", ".ppm", ".pnm":
		return true
	}
	return false
}

// Stat describes each frame of a file, without decoding any. There is at least
// one. A frame over [MaxPixels] is an error here as it is in decoding.
func Stat(path string) ([]Info, error) {
	var infos []Info
	err := withFrames(path, -1, func(frames []frame) error {
		for _, f := range frames {
			if err := f.check(); err != nil {
				return err
			}
			infos = append(infos, f.Info)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return infos, nil
}

// Decode is [Image.Decode] in the usual view.
func Decode(path string, frame int) (image.Image, error) {
	return Image{Path: path, Frame: frame}.Decode()
}

// DecodeGray is [Image.Gray] in the usual view.
func DecodeGray(path string, frame int) (*image.Gray, error) {
	return Image{Path: path, Frame: frame}.Gray()
}

// ReadScan is [Image.Scan] in the usual view.
func ReadScan(path string, frame int) (*Scan, error) {
	return Image{Path: path, Frame: frame}.Scan()
}

// Decode reads the image for display. It starts at 0,0 and is opaque:
// transparent parts are laid on white.
func (m Image) Decode() (image.Image, error) {
	p, _, err := m.read(inColour)
	if err != nil {
		return nil, err
	}
	return p.image(), nil
}

// Gray reads the luminance of the image.
func (m Image) Gray() (*image.Gray, error) {
	p, _, err := m.read(inGrey)
	if err != nil {
		return nil, err
	}
	return Gray(p.image()), nil
}

// Scan reads the image and cuts it to black and white, as [NewScan] does.
func (m Image) Scan() (*Scan, error) {
	return asScan(m.read(inGrey))
}

func asScan(p picture, info Info, err error) (*Scan, error) {
	if err != nil {
		return nil, err
	}
	if p.scan == nil {
		p.scan = NewScan(p.pixels)
	}
	p.scan.DPI = info.DPI
	if p.reduction > 1 {
		p.scan.Reduction, p.scan.DPI = p.reduction, info.DPI/float64(p.reduction)
	}
	return p.scan, nil
}

// A tone tells a decoder whether colour is wanted. It may give colour anyway.
type tone bool

const (
	inGrey   tone = false
	inColour tone = true
)

// A frame is a page whose header has been read.
type frame struct {
	Info
	decode func(tone) (picture, error) // gives the stored pixels; only while the file is open, and after check
	// reduced is decode with the sides divided by a factor, and without holding the whole image. It may be nil.
	reduced   func(t tone, factor int) (picture, error)
	hasLevels bool // reduced saves time too, and takes only powers of two
	isGrey    bool // it is known to have no colour
}

// decodeSmaller is decode with the sides divided by a factor, rounded up.
func (f frame) decodeSmaller(t tone, factor int) (picture, error) {
	if f.reduced != nil {
		return f.reduced(t, factor)
	}
	p, err := f.decode(t)
	if err != nil {
		return p, err
	}
	return p.shrunk(t, factor), nil
}

// reducibleFrame returns a frame whose decoder can shrink it.
func reducibleFrame(info Info, isGrey bool, reduced func(t tone, factor int) (picture, error)) frame {
	return frame{Info: info, isGrey: isGrey, reduced: reduced, decode: func(t tone) (picture, error) { return reduced(t, 1) }}
}

// A picture is a decoded frame, in whichever form its coding gives first.
type picture struct {
	pixels    image.Image
	scan      *Scan
	bilevel   bool // the pixels are grey only because they were shrunk
	reduction int  // for [Scan.Reduction]
}

func (p picture) image() image.Image {
	if p.scan != nil {
		return p.scan.Image()
	}
	return p.pixels
}

func (i Info) check() error {
	switch {
	case i.Width <= 0 || i.Height <= 0:
		return fmt.Errorf("%w: its size is %d by %d pixels", errDamaged, i.Width, i.Height)
	case i.Width > maxSide || i.Height > maxSide || int64(i.Width)*int64(i.Height) > MaxPixels:
		return fmt.Errorf("%w: %d by %d pixels, and the limit is %d megapixels and %d pixels a side",
			ErrTooLarge, i.Width, i.Height, MaxPixels/1_000_000, maxSide)
	}
	return nil
}

// resolution keeps a figure in dots per inch unless it is a placeholder, such
// as the 0 or 1 that writers put where they know none.
func resolution(dpi float64) float64 {
	if dpi >= 10 && dpi <= 100_000 {
		return dpi
	}
	return unknown
}

func (m Image) read(t tone) (picture, Info, error) {
	return m.readWith(t, func(f frame) (picture, error) { return f.decode(t) })
}

// readWith decodes the frame by a function, and turns it into the view.
func (m Image) readWith(t tone, decode func(frame) (picture, error)) (p picture, info Info, err error) {
	err = withFrames(m.Path, m.Frame, func(frames []frame) error {
		if m.Frame < 0 || m.Frame >= len(frames) {
			return fmt.Errorf("there is no page %d: the image has %d", m.Frame+1, len(frames))
		}
		if err := frames[m.Frame].check(); err != nil {
			return err
		}
		info = frames[m.Frame].Info
		p, err = decode(frames[m.Frame])
		return err
	})
	view := cmp.Or(m.View, info.Usual)
	switch {
	case err != nil || !view.Changes():
		return p, info, err
	case t == inGrey:
		return picture{pixels: view.ApplyGray(Gray(p.image())), reduction: p.reduction}, info, nil
	default:
		return picture{pixels: view.Apply(p.image())}, info, nil
	}
}

// withFrames opens a file, and calls use with its frames up to last, or with
// all if last is negative. Every error names the file.
func withFrames(path string, last int, use func([]frame) error) error {
	return namedError(path, withData(path, func(src imageData) error {
		frames, err := readHeader(src, last)
		if err != nil {
			return err
		}
		for i := range frames {
			f := &frames[i]
			f.Orientation, f.Usual = cmp.Or(f.Orientation, AsStored), cmp.Or(f.Usual, AsStored)
			f.Plain = f.Plain && src.path != ""
		}
		return use(frames)
	}))
}

// readHeader knows the format by the first bytes.
func readHeader(src imageData, last int) ([]frame, error) {
	head, err := src.bytes(0, min(src.size, 12))
	if err != nil {
		return nil, err
	}
	begins := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	var f frame
	switch {
	case len(head) == 0:
		return nil, errEmpty
	case isTIFF(head):
		return tiffFrames(src, last)
	case begins("\xff\xd8\xff"):
		f, err = jpegFrame(src)
	case begins("\x89PNG\r\n\x1a\n"):
		f, err = pngFrame(src)
	case begins(jp2Signature), begins(codestreamSignature):
		f, err = jp2Frame(src)
	case len(head) > 2 && head[0] == 'P' && head[1] >= '4' && head[1] <= '7' && head[2] <= ' ':
		f, err = netpbmFrame(src)
	default:
		return nil, errNotImage
	}
	return []frame{f}, err
}

// damaged words the error of a library's decoder as ours are worded.
func damaged(err error) error {
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, errCutOff):
		return errCutOff
	case errors.Is(err, errDamaged):
		return err
	}
	return fmt.Errorf("%w: %w", errDamaged, err)
}
