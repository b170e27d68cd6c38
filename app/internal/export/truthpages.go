package export

import (
	"cmp"
	"context"
	"image"
	"image/png"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/place"
	"catchword/app/internal/storage"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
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

// truthPage makes a page of transcriptions. It states their roles if a curator has mended the page's structure.
func (x *Exporter) truthPage(l *input.ParsedPage, truths []labels.Truth) *page.Page {
	p := &page.Page{Width: l.Page.Width, Height: l.Page.Height, UnitsPerInch: l.Page.UnitsPerInch}
	for _, region := range regions(l.Page, truths) {
		p.AddBlock("", image.Rectangle{})
		for _, t := range region {
			p.AddLine(t.On(l.Page).Line())
		}
	}
	p.Finish()
	if entered, err := x.Store.Page(l.Name); err == nil && entered.Marks[assess.StructureMark] != "" {
		return x.Predictor.AssessAsItIs(*l).Laid(p, format.PAGE)
	}
	return p
}

func (pl pageLayout) write(ctx context.Context, dir string, l *input.ParsedPage, p *page.Page) (err error) {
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
	return storage.WritePageFile(l, dir, file, func(w io.Writer) error { return format.Write(w, pl.kind, onPixels(p)) })
}

// onPixels returns a page with its points moved onto the image's pixels. kraken rejects
// a line with a point outside them, as one on the right or bottom edge is.
func onPixels(p *page.Page) *page.Page {
	if p.Width <= 0 || p.Height <= 0 || !p.Placed() {
		return p
	}
	move := func(at image.Point) image.Point {
		return image.Pt(min(max(at.X, 0), p.Width-1), min(max(at.Y, 0), p.Height-1))
	}
	moveRect := func(r image.Rectangle) image.Rectangle { return image.Rectangle{Min: move(r.Min), Max: move(r.Max)} }
	moveAll := func(points []image.Point) (moved []image.Point) {
		for _, at := range points {
			moved = append(moved, move(at))
		}
		return moved
	}
	q := *p
	q.Blocks, q.Lines, q.Boxes, q.Pictures = slices.Clone(p.Blocks), slices.Clone(p.Lines), slices.Clone(p.Boxes), slices.Clone(p.Pictures)
	for i, b := range p.Blocks {
		q.Blocks[i].Rect, q.Blocks[i].Outline = moveRect(b.Rect), page.PolygonOf(moveAll(b.Outline.Points()))
	}
	for i, l := range p.Lines { // with the outline and baseline that a writer would else estimate
		q.Lines[i].Rect, q.Lines[i].Outline, q.Lines[i].Baseline = moveRect(l.Rect), moveAll(p.Outline(i)), moveAll(p.Baseline(i))
	}
	for i, b := range p.Boxes {
		q.Boxes[i].Rect = moveRect(b.Rect)
	}
	for i, r := range p.Pictures {
		q.Pictures[i] = moveRect(r)
	}
	return &q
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

// writeImage puts a page's image into a folder below dir, and returns its name. A file that every tool
// reads as just that page is copied, and keeps its name unless a stem is given. Any other page becomes a PNG file.
func writeImage(ctx context.Context, l *input.ParsedPage, dir, into, stem string) (string, error) {
	from, err := l.ImageFile(ctx, "")
	if err != nil {
		return "", err
	}
	if from != l.Image {
		defer func() { _ = os.Remove(from) }()
	}
	name, write := filepath.Base(from), func(w io.Writer) error { return copyFile(w, from) }
	frames, err := raster.Stat(from)
	if err != nil {
		return "", err
	}
	asksForTurn := frames[0].Orientation.Changes() // which kraken makes, and Tesseract does not
	if asksForTurn {
		write = func(w io.Writer) error {
			img, err := l.Picture()
			if err != nil {
				return err
			}
			return png.Encode(w, img)
		}
	}
	if asksForTurn || from != l.Image {
		name = paths.FlatName(path.Base(l.Name)) + ".png"
	}
	if stem != "" {
		name = stem + filepath.Ext(name)
	}
	return name, storage.WritePageFile(l, dir, filepath.Join(into, name), write)
}

func copyFile(w io.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	_, err = io.Copy(w, f)
	return err
}
