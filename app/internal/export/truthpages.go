package export

import (
	"cmp"
	"context"
	"image"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/input"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/internal/paths"
	"catchword/labels"
)

// A pageLayout is how a tool wants whole pages of truth. Each file names its image by a bare name.
type pageLayout struct {
	kind      format.Kind
	flat      bool   // the tool knows no folders, so a book's name is part of its files' names
	subfolder string // for the XML files, below the images
}

var pageLayouts = map[string]pageLayout{
	"page":         {kind: format.PAGE},
	"page2013":     {kind: format.PAGE2013},
	"alto":         {kind: format.ALTO},
	"escriptorium": {kind: format.PAGE, flat: true},
	"transkribus":  {kind: format.PAGE2013, flat: true, subfolder: "page"},
}

func (pl pageLayout) write(ctx context.Context, dir string, l *input.ParsedPage, truths []labels.Truth) (err error) {
	p := &page.Page{Width: l.Page.Width, Height: l.Page.Height, UnitsPerInch: l.Page.UnitsPerInch}
	for _, region := range regions(l.Page, truths) {
		p.AddBlock("", image.Rectangle{})
		for _, t := range region {
			p.AddLine(onPixels(t.On(l.Page).Line(), p.Width, p.Height))
		}
	}
	p.Finish()

	file := paths.FileIn(dir, l.Name, pl.kind.Ending())
	imageDir, stem := filepath.Dir(file), ""
	if pl.flat {
		imageDir, stem = dir, paths.FlatName(l.Name)
		file = filepath.Join(dir, pl.subfolder, stem+pl.kind.Ending())
	}
	p.Image = l.Page.Image[strings.LastIndexAny(l.Page.Image, `/\`)+1:]
	if l.Image != "" {
		p.Image, err = writeImage(ctx, l, dir, imageDir, stem)
		if err != nil {
			return err
		}
	}
	return storage.WritePageFile(l, dir, file, func(w io.Writer) error { return format.Write(w, pl.kind, p) })
}

// onPixels moves a line's points onto the image's pixels. kraken rejects a line
// with a point outside them, as one on the right or bottom edge is.
func onPixels(l page.Line, width, height int) page.Line {
	if width <= 0 || height <= 0 {
		return l
	}
	move := func(p image.Point) image.Point {
		return image.Pt(min(max(p.X, 0), width-1), min(max(p.Y, 0), height-1))
	}
	moveAll := func(points []image.Point) (moved []image.Point) {
		for _, p := range points {
			moved = append(moved, move(p))
		}
		return moved
	}
	l.Rect = image.Rectangle{Min: move(l.Rect.Min), Max: move(l.Rect.Max)}
	l.Outline, l.Baseline = moveAll(l.Outline), moveAll(l.Baseline)
	return l
}

// regions groups a page's transcriptions for reading: as their file did, or else by the OCR's blocks.
func regions(p *page.Page, truths []labels.Truth) [][]labels.Truth {
	if !slices.ContainsFunc(truths, func(t labels.Truth) bool { return t.Order > 0 }) {
		return byBlock(p, truths)
	}
	var groups [][]labels.Truth
	region := 0
	for _, t := range place.InOrder(truths) {
		if groups == nil || t.Region != 0 && region != 0 && t.Region != region {
			groups = append(groups, nil)
		}
		region = cmp.Or(t.Region, region)
		groups[len(groups)-1] = append(groups[len(groups)-1], t)
	}
	return groups
}

// byBlock keeps the lines of columns apart.
func byBlock(p *page.Page, truths []labels.Truth) [][]labels.Truth {
	groups := make([][]labels.Truth, len(p.Blocks)+1)
	for _, t := range truths {
		r := t.Rect
		if r.Dx() < 2*r.Dy() { // an initial belongs to the text beside it
			r.Min.X, r.Max.X = r.Min.X-r.Dx(), r.Max.X+3*r.Dx()
		}
		best, most := len(p.Blocks), 0.0
		for i, b := range p.Blocks {
			if both := page.Area(b.Rect.Intersect(r)); both > most {
				best, most = i, both
			}
		}
		groups[best] = append(groups[best], t)
	}
	for i := range groups {
		groups[i] = place.InOrder(groups[i])
	}
	return groups
}

// writeImage puts a page's image into a folder below dir, and returns its name. A file that holds just
// that page is copied, and keeps its name unless a stem is given. Any other page becomes a PNG file.
func writeImage(ctx context.Context, l *input.ParsedPage, dir, into, stem string) (string, error) {
	from, err := l.ImageFile(ctx, "")
	if err != nil {
		return "", err
	}
	name := filepath.Base(from)
	if from != l.Image {
		defer func() { _ = os.Remove(from) }()
		name = paths.FlatName(path.Base(l.Name)) + ".png"
	}
	if stem != "" {
		name = stem + filepath.Ext(name)
	}
	scan, err := os.Open(from)
	if err != nil {
		return "", err
	}
	defer func() { _ = scan.Close() }()
	return name, storage.WritePageFile(l, dir, filepath.Join(into, name), func(w io.Writer) error {
		_, err := io.Copy(w, scan)
		return err
	})
}
