package folder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// errNoPoppler is wrapped by the error for a PDF on a system without Poppler.
var errNoPoppler = errors.New("reading a PDF needs Poppler: on Debian or Ubuntu run `sudo apt install poppler-utils`, " +
	"on macOS `brew install poppler`, and on Windows add Poppler's bin folder to PATH")

const (
	popplerTime = 10 * time.Minute // for one call, lest a broken file hang it
	defaultDPI  = 300              // for a page that is not a scan
	allPages    = "1000000"
)

func isPDF(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pdf") }

// bounded is a buffer that refuses to grow past a limit.
type bounded struct {
	data  []byte
	limit int
	over  bool
}

func (b *bounded) Write(p []byte) (int, error) {
	if b.over = len(b.data)+len(p) > b.limit; b.over {
		return 0, files.ErrTooLarge
	}
	b.data = append(b.data, p...)
	return len(p), nil
}

// poppler runs one of Poppler's programs on a file, and returns what it prints.
func poppler(ctx context.Context, path string, limit int, program string, options ...string) ([]byte, error) {
	if _, err := exec.LookPath(program); err != nil {
		return nil, fmt.Errorf("%s: %w", path, errNoPoppler)
	}
	absolute, err := filepath.Abs(path) // so that no name is taken for an option or an address
	if err != nil {
		return nil, err
	}
	if options = append(options, absolute); program == "pdftotext" {
		options = append(options, "-")
	}
	ctx, cancel := context.WithTimeout(ctx, popplerTime)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, options...)
	out, log := bounded{limit: limit}, bounded{limit: files.MaxSize}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &out, &log, time.Second
	switch err := cmd.Run(); {
	case err == nil:
		return out.data, nil
	case ctx.Err() != nil:
		return nil, fmt.Errorf("%s: %w", path, ctx.Err())
	case out.over:
		return nil, fmt.Errorf("%s: %s gives more than the limit of %d MB", path, program, limit>>20)
	default:
		lines := strings.Split(strings.TrimSpace(string(log.data)), "\n")
		return nil, fmt.Errorf("%s: the PDF cannot be read (%s %w): %.200s", path, program, err, lines[len(lines)-1])
	}
}

// A pdfPage is the size of a page as it is shown, in points.
type pdfPage struct {
	width, height float64
	turned        bool
}

// pdfPages measures media boxes, which Poppler's other programs go by.
func pdfPages(ctx context.Context, path string) ([]pdfPage, error) {
	out, err := poppler(ctx, path, files.MaxSize, "pdfinfo", "-box", "-f", "1", "-l", allPages)
	if err != nil {
		return nil, err
	}
	var pages []pdfPage
	turned := map[string]bool{}
	for line := range strings.Lines(string(out)) {
		switch w := strings.Fields(line); {
		case len(w) == 4 && w[0] == "Page" && w[2] == "rot:":
			turned[w[1]] = w[3] == "90" || w[3] == "270"
		case len(w) == 7 && w[0] == "Page" && w[1] == strconv.Itoa(len(pages)+1) && w[2] == "MediaBox:":
			p := pdfPage{number(w[5]) - number(w[3]), number(w[6]) - number(w[4]), turned[w[1]]}
			if p.turned {
				p.width, p.height = p.height, p.width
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

// pdfFrames gives each page the size at which its scan, the image on it with
// the most pixels, is drawn pixel for pixel.
func pdfFrames(ctx context.Context, path string) ([]raster.Info, error) {
	pages, err := pdfPages(ctx, path)
	if err != nil {
		return nil, err
	}
	out, err := poppler(ctx, path, files.MaxSize, "pdfimages", "-list")
	if err != nil {
		return nil, err
	}
	type scan struct{ width, height, dpi float64 }
	scans := map[string]scan{}
	for line := range strings.Lines(string(out)) {
		// page num type width height ... x-ppi y-ppi size ratio
		if w := strings.Fields(line); len(w) >= 14 {
			s := scan{number(w[3]), number(w[4]), max(number(w[len(w)-4]), number(w[len(w)-3]))}
			if s.width*s.height > scans[w[0]].width*scans[w[0]].height && s.dpi > 0 {
				scans[w[0]] = s
			}
		}
	}
	frames := make([]raster.Info, len(pages))
	for i, p := range pages {
		s, dpi := scans[strconv.Itoa(i+1)], float64(defaultDPI)
		if covered := s.width * s.height * 72 * 72 / (s.dpi * s.dpi * p.width * p.height); covered > 0.25 {
			dpi = s.dpi
		}
		frames[i] = raster.Info{Width: max(round(p.width*dpi/72), 1), Height: max(round(p.height*dpi/72), 1), DPI: dpi}
		// The listed resolution is rounded, so a scan that fills its page gives the size itself.
		for _, size := range [][2]float64{{s.width, s.height}, {s.height, s.width}} {
			near := func(pixels, points float64) bool { return pixels > points*(dpi-1)/72 && pixels < points*(dpi+1)/72 }
			if near(size[0], p.width) && near(size[1], p.height) && size[0] > 0 {
				frames[i].Width, frames[i].Height = round(size[0]), round(size[1])
				break
			}
		}
	}
	return frames, nil
}

func pdfText(ctx context.Context, path string) ([]*page.Page, error) {
	out, err := poppler(ctx, path, files.MaxSize, "pdftotext", "-raw", "-bbox", "-enc", "UTF-8")
	if err != nil {
		return nil, err
	}
	pages, _, err := format.Read(out, path)
	if err != nil {
		return nil, err
	}
	sizes, err := pdfPages(ctx, path)
	if err != nil {
		return nil, err
	}
	for i, p := range pages {
		// pdftotext turns the words of a rotated page, but not its size.
		if p.Frame = i; i < len(sizes) && sizes[i].turned && (p.Width > p.Height) != (sizes[i].width > sizes[i].height) {
			p.Width, p.Height = p.Height, p.Width
		}
	}
	return pages, nil
}

// ComparableText is [format.ComparableText], but also takes a PDF.
func ComparableText(ctx context.Context, path string) ([]string, error) {
	if !isPDF(path) {
		return format.ComparableText(path)
	}
	pages, _, err := readOCR(ctx, path)
	texts := make([]string, len(pages))
	for i, p := range pages {
		texts[i] = p.Text()
	}
	return texts, err
}

func pdfRender(ctx context.Context, path string, frame int, size image.Point, gray bool) (image.Image, error) {
	if float64(size.X)*float64(size.Y) > raster.MaxPixels {
		return nil, fmt.Errorf("%s: page %d has %d by %d pixels, more than the limit of %d megapixels", path, frame+1, size.X, size.Y, raster.MaxPixels/1_000_000)
	}
	n := strconv.Itoa(frame + 1)
	options := []string{"-f", n, "-l", n, "-scale-dimension-before-rotation", "-scale-to-x", strconv.Itoa(size.X), "-scale-to-y", strconv.Itoa(size.Y)}
	if gray {
		options = append(options, "-gray")
	}
	out, err := poppler(ctx, path, 3*(size.X+2)*(size.Y+2)+64, "pdftoppm", options...)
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
	if _, err := fmt.Sscanf(string(header[:min(len(header), 40)]), "P%d\n%d %d", &kind, &width, &height); err != nil || width < size.X || height < size.Y {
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
