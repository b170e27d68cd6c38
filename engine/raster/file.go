package raster

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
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
	errNotImage   = errors.New("not a JPEG, PNG, TIFF, JPEG 2000 or Netpbm image")
	ErrTooLarge   = errors.New("the image is too large")
	errNoOpenJPEG = errors.New("reading JPEG 2000 needs the program opj_decompress: " +
		"install OpenJPEG (libopenjp2-tools on Debian and Ubuntu, openjpeg in Homebrew)")
)

var (
	errEmpty       = errors.New("the file is empty")
	errCutOff      = errors.New("the image is cut off")
	errDamaged     = errors.New("the image is damaged")
	errUnsupported = errors.New("this kind of image cannot be read")
)

// Info is what the header of a file says of one frame.
type Info struct {
	Width, Height int
	DPI           float64 // across the page; NaN where the file does not say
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

// Decode reads a frame for display. The image starts at 0,0 and is opaque:
// transparent parts are laid on white.
func Decode(path string, frame int) (image.Image, error) {
	p, _, err := read(path, frame, inColour)
	if err != nil {
		return nil, err
	}
	return p.image(), nil
}

// DecodeGray reads the luminance of a frame.
func DecodeGray(path string, frame int) (*image.Gray, error) {
	p, _, err := read(path, frame, inGrey)
	if err != nil {
		return nil, err
	}
	return Gray(p.image()), nil
}

// ReadScan reads a frame and cuts it to black and white, as [NewScan] does.
func ReadScan(path string, frame int) (*Scan, error) {
	p, info, err := read(path, frame, inGrey)
	if err != nil {
		return nil, err
	}
	if p.scan == nil {
		p.scan = NewScan(p.pixels)
	}
	p.scan.DPI = info.DPI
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
	decode func(tone) (picture, error) // only while the file is open, and after check
}

// A picture is a decoded frame, in whichever form its coding gives first.
type picture struct {
	pixels image.Image
	scan   *Scan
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

func read(path string, index int, t tone) (p picture, info Info, err error) {
	err = withFrames(path, index, func(frames []frame) error {
		if index < 0 || index >= len(frames) {
			return fmt.Errorf("there is no page %d: the image has %d", index+1, len(frames))
		}
		if err := frames[index].check(); err != nil {
			return err
		}
		info = frames[index].Info
		p, err = frames[index].decode(t)
		return err
	})
	return p, info, err
}

// withFrames opens a file, and calls use with its frames up to last, or with
// all if last is negative. Every error names the file.
func withFrames(path string, last int, use func([]frame) error) (err error) {
	defer func() {
		if named, ok := errors.AsType[*fs.PathError](err); ok && named.Path == path {
			err = named.Err
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errCutOff
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
	}()
	stat, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !stat.Mode().IsRegular() { // opening a pipe would wait for ever
		return errors.New("not a file")
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	frames, err := readHeader(source{f, stat.Size(), path}, last)
	if err != nil {
		return err
	}
	return use(frames)
}

// readHeader knows the format by the first bytes.
func readHeader(src source, last int) ([]frame, error) {
	head, err := src.bytes(0, min(src.size, 12))
	if err != nil {
		return nil, err
	}
	begins := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	var f frame
	switch {
	case len(head) == 0:
		return nil, errEmpty
	case begins("II*\x00"), begins("MM\x00*"), begins("II+\x00"), begins("MM\x00+"):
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

// A source is an open image file.
type source struct {
	io.ReaderAt
	size int64
	path string
}

// has reports whether the file reaches over n bytes from offset.
func (s source) has(offset, n int64) bool {
	return offset >= 0 && n >= 0 && offset <= s.size && n <= s.size-offset
}

// bytes reads part of the file. A header cannot make it take more memory than
// the file's own size.
func (s source) bytes(offset, n int64) ([]byte, error) {
	if !s.has(offset, n) {
		return nil, errCutOff
	}
	data := make([]byte, n)
	if read, err := s.ReadAt(data, offset); read < len(data) {
		return nil, err
	}
	return data, nil
}

func inMemory(data []byte) source {
	return source{ReaderAt: bytes.NewReader(data), size: int64(len(data))}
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
