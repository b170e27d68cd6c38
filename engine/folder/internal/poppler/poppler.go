// Package poppler reads PDF files through Poppler's programs, which must be installed.
package poppler

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"catchword/engine/files"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/program"
)

// ErrMissing is wrapped by the error for a PDF on a system without Poppler.
var ErrMissing = errors.New("reading a PDF needs Poppler: " +
	program.HowToInstall("poppler-utils", "poppler", "install it, and add its bin folder to PATH"))

const (
	timeLimit     = 10 * time.Minute // for one call, lest a broken file hang it
	defaultDPI    = 300              // for a page that is not a scan
	allPages      = "1000000"
	pointsPerInch = 72
	// leastScanCover is the share of its page that an image must cover to be its scan. It was set by eye.
	leastScanCover = 0.25
)

// IsPDF reports whether a path has the ending of a PDF.
func IsPDF(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pdf") }

// A boundedBuffer is a buffer that refuses to grow past a limit.
type boundedBuffer struct {
	data  []byte
	limit int
	over  bool
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	b.over = len(b.data)+len(p) > b.limit
	if b.over {
		return 0, files.ErrTooLarge
	}
	b.data = append(b.data, p...)
	return len(p), nil
}

// run runs one of Poppler's programs on a file, and returns what it prints.
func run(ctx context.Context, path string, limit int, name string, options ...string) ([]byte, error) {
	if _, err := program.Find(name); err != nil {
		return nil, fmt.Errorf("%s: %w", path, ErrMissing)
	}
	absolute, err := filepath.Abs(path) // so that no name is taken for an option or an address
	if err != nil {
		return nil, err
	}
	options = append(options, absolute)
	if name == "pdftotext" {
		options = append(options, "-")
	}
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	cmd := program.Command(ctx, "", name, options...)
	out, log := boundedBuffer{limit: limit}, boundedBuffer{limit: files.MaxSize}
	cmd.Stdout, cmd.Stderr = &out, &log
	err = cmd.Run()
	switch {
	case err == nil:
		return out.data, nil
	case ctx.Err() != nil:
		return nil, fmt.Errorf("%s: %w", path, ctx.Err())
	case out.over:
		return nil, fmt.Errorf("%s: %s gives more than the limit of %d MB", path, name, limit>>20)
	default:
		lines := strings.Split(strings.TrimSpace(string(log.data)), "\n")
		return nil, fmt.Errorf("%s: the PDF cannot be read (%s %w): %.200s", path, name, err, lines[len(lines)-1])
	}
}

// A Page is the size of a page as it is shown, in points.
type Page struct {
	Width, Height float64
	Rotate        int // degrees clockwise by which it is turned to be shown
}

// Sideways reports whether the page is shown turned by a quarter.
func (p Page) Sideways() bool { return p.Rotate%180 != 0 }

// Pages returns the pages' media boxes, which Poppler's other programs go by.
func Pages(ctx context.Context, path string) ([]Page, error) {
	out, err := run(ctx, path, files.MaxSize, "pdfinfo", "-box", "-f", "1", "-l", allPages)
	if err != nil {
		return nil, err
	}
	var pages []Page
	rotations := map[string]int{}
	for line := range strings.Lines(string(out)) {
		switch w := strings.Fields(line); {
		case len(w) == 4 && w[0] == "Page" && w[2] == "rot:":
			rotations[w[1]] = int(number(w[3]))
		case len(w) == 7 && w[0] == "Page" && w[1] == strconv.Itoa(len(pages)+1) && w[2] == "MediaBox:":
			p := Page{number(w[5]) - number(w[3]), number(w[6]) - number(w[4]), rotations[w[1]]}
			if p.Sideways() {
				p.Width, p.Height = p.Height, p.Width
			}
			pages = append(pages, p)
		}
	}
	if len(pages) == 0 {
		return nil, fmt.Errorf("%s: the PDF has no pages", path)
	}
	return pages, nil
}

func number(s string) float64 {
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || !page.Known(v) {
		return 0
	}
	return v
}

// Frames gives each page the size at which its scan, the image on it with the
// most pixels, is drawn pixel for pixel.
func Frames(ctx context.Context, path string) ([]raster.Info, error) {
	pages, err := Pages(ctx, path)
	if err != nil {
		return nil, err
	}
	out, err := run(ctx, path, files.MaxSize, "pdfimages", "-list")
	if err != nil {
		return nil, err
	}
	scans := map[string]embeddedImage{}
	for line := range strings.Lines(string(out)) {
		// The columns are: page num type width height ... x-ppi y-ppi size ratio
		const columns = 14
		w := strings.Fields(line)
		if len(w) < columns {
			continue
		}
		s := embeddedImage{number(w[3]), number(w[4]), max(number(w[len(w)-4]), number(w[len(w)-3]))}
		if s.pixels() > scans[w[0]].pixels() && s.dpi > 0 {
			scans[w[0]] = s
		}
	}
	frames := make([]raster.Info, len(pages))
	for i, p := range pages {
		frames[i] = p.frame(scans[strconv.Itoa(i+1)])
	}
	return frames, nil
}

type embeddedImage struct{ width, height, dpi float64 }

func (e embeddedImage) pixels() float64 { return e.width * e.height }

// frame returns the size in pixels of a page whose largest image is scan.
func (p Page) frame(scan embeddedImage) raster.Info {
	width, height := p.Width/pointsPerInch, p.Height/pointsPerInch
	dpi := float64(defaultDPI)
	if scan.pixels()/(scan.dpi*scan.dpi*width*height) > leastScanCover {
		dpi = scan.dpi
	}
	turn := raster.Clockwise(p.Rotate)
	info := raster.Info{Width: max(round(width*dpi), 1), Height: max(round(height*dpi), 1), DPI: dpi, Orientation: turn, Usual: turn}
	// The listed resolution is rounded, so a scan that fills its page gives the size itself.
	fills := func(pixels, inches float64) bool {
		return pixels > 0 && pixels > inches*(dpi-1) && pixels < inches*(dpi+1)
	}
	switch {
	case fills(scan.width, width) && fills(scan.height, height):
		info.Width, info.Height = round(scan.width), round(scan.height)
	case fills(scan.height, width) && fills(scan.width, height):
		info.Width, info.Height = round(scan.height), round(scan.width)
	}
	return info
}

func round(v float64) int { return int(math.Round(min(max(v, 0), math.MaxInt32))) }

// Words returns a PDF's text layer as pdftotext prints it: each word with its
// box, in the order in which the file has them.
func Words(ctx context.Context, path string) ([]byte, error) {
	return run(ctx, path, files.MaxSize, "pdftotext", "-raw", "-bbox", "-enc", "UTF-8")
}

// Render draws a page, as it is shown, at a size in pixels.
func Render(ctx context.Context, path string, frame int, size image.Point, gray bool) (image.Image, error) {
	if float64(size.X)*float64(size.Y) > raster.MaxPixels {
		return nil, fmt.Errorf("%s: page %d has %d by %d pixels, more than the limit of %d megapixels",
			path, frame+1, size.X, size.Y, raster.MaxPixels/1_000_000)
	}
	n := strconv.Itoa(frame + 1)
	options := []string{"-f", n, "-l", n, "-scale-dimension-before-rotation",
		"-scale-to-x", strconv.Itoa(size.X), "-scale-to-y", strconv.Itoa(size.Y)}
	if gray {
		options = append(options, "-gray")
	}
	const header = 64
	out, err := run(ctx, path, 3*(size.X+2)*(size.Y+2)+header, "pdftoppm", options...)
	if err != nil {
		return nil, err
	}
	img, ok := decodePixmap(out, size)
	if !ok {
		return nil, fmt.Errorf("%s: Poppler could not draw page %d", path, frame+1)
	}
	return img, nil
}

// decodePixmap reads a PGM or PPM as pdftoppm writes it, cut to the size that
// was asked for, which pdftoppm may round up.
func decodePixmap(data []byte, size image.Point) (image.Image, bool) {
	var kind, width, height int
	header, pixels, _ := bytes.Cut(data, []byte("\n255\n"))
	_, err := fmt.Sscanf(string(header[:min(len(header), 40)]), "P%d\n%d %d", &kind, &width, &height)
	if err != nil || width < size.X || height < size.Y {
		return nil, false
	}
	bounds := image.Rectangle{Max: size}
	switch {
	case kind == 5 && len(pixels) == width*height:
		return &image.Gray{Pix: pixels, Stride: width, Rect: bounds}, true
	case kind == 6 && len(pixels) == 3*width*height:
		img := image.NewRGBA(bounds)
		for y := range size.Y {
			from, to := pixels[3*y*width:], img.Pix[y*img.Stride:]
			for x := range size.X {
				to[4*x], to[4*x+1], to[4*x+2], to[4*x+3] = from[3*x], from[3*x+1], from[3*x+2], 0xff
			}
		}
		return img, true
	}
	return nil, false
}
