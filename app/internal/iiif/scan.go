package iiif

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/image/draw"

	"catchword/app/internal/fetch"
	"catchword/engine/raster"
)

// The limits of an image that is put together here. All were set by eye.
const (
	maxJoinedPixels = 150_000_000
	maxTiles        = 4096
	maxPaintings    = 100
)

// imageEndings are the endings of the formats that are taken, by their first bytes.
var imageEndings = map[string]string{
	"\xff\xd8\xff": ".jpg", "\x89PNG": ".png", "II*\x00": ".tif", "MM\x00*": ".tif", "\x00\x00\x00\x0cjP  ": ".jp2",
}

// partialPrefix starts the name of an image that is not checked yet. Such a file is hidden from collections.
const partialPrefix = ".partial-"

// A scan is an image that has been fetched.
type scan struct {
	file   []byte // as it came; nil if it was changed
	ending string
	size   image.Point
	pixels image.Image // nil if they have not been needed
	full   image.Point // what the library has, if that is more than it gave and than was asked for
}

func made(img image.Image) scan { return scan{pixels: img, size: img.Bounds().Size()} }

// A scanner fetches the image of one page, with one request at a time.
type scanner struct {
	*book
	stem string
}

// save gives an image its name once it has been decoded, and returns its path.
func (s scanner) save(got scan) (string, error) {
	if got.file == nil {
		const quality = 95 // so that coding a JPEG again loses nothing that shows
		var coded bytes.Buffer
		if err := jpeg.Encode(&coded, got.pixels, &jpeg.Options{Quality: quality}); err != nil {
			return "", err
		}
		got.file, got.ending = coded.Bytes(), ".jpg"
	}
	path := filepath.Join(s.dir, s.stem+got.ending)
	return path, writeFile(path, got.file)
}

// canvas returns what a canvas shows.
func (s scanner) canvas(ctx context.Context, c canvas) (scan, error) {
	whole := image.Rectangle{Max: c.size}
	switch n := len(c.paintings); {
	case n == 0:
		return scan{}, errors.New("the manifest gives it no image")
	case n > maxPaintings:
		return scan{}, fmt.Errorf("it has more than the limit of %d images", maxPaintings)
	case n == 1 && (whole.Empty() || c.paintings[0].place.in(c.size) == whole):
		return s.painting(ctx, c.paintings[0], c.size, s.longest)
	case whole.Empty():
		return scan{}, errors.New("it has several images, but no size to lay them out by")
	}
	return s.compose(ctx, c)
}

// compose lays a canvas's paintings over each other, at the resolution of the one that covers most of it.
func (s scanner) compose(ctx context.Context, c canvas) (scan, error) {
	paintings := slices.DeleteFunc(slices.Clone(c.paintings), func(p painting) bool { return p.place.in(c.size).Empty() })
	if len(paintings) == 0 {
		return scan{}, errors.New("its images lie outside it")
	}
	fetchPart := func(p painting) (scan, error) {
		place := p.place.in(c.size).Size()
		got, err := s.painting(ctx, p, place, int(math.Ceil(float64(s.longest)*float64(longestSide(place))/float64(longestSide(c.size)))))
		if err != nil {
			return got, err
		}
		return s.decoded(got)
	}
	covered := func(p painting) float64 { return pixelsIn(p.place.in(c.size).Size()) }
	largest := covered(slices.MaxFunc(paintings, func(a, b painting) int { return cmp.Compare(covered(a), covered(b)) }))
	chief := slices.IndexFunc(paintings, func(p painting) bool { return covered(p) == largest })
	base, err := fetchPart(paintings[chief])
	if err != nil {
		return scan{}, err
	}
	whole := func(part image.Point) image.Point {
		return scaled(image.Rectangle{Max: c.size}, paintings[chief].place.in(c.size).Size(), part).Max
	}
	sheet := image.NewRGBA(image.Rectangle{Max: within(whole(base.size), s.longest)})
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	for i, p := range paintings {
		got := base
		if i != chief {
			if got, err = fetchPart(p); err != nil {
				return scan{}, err
			}
		}
		lay(sheet, scaled(p.place.in(c.size), c.size, sheet.Rect.Max), got.pixels)
	}
	result := made(sheet)
	result.full = whole(base.full)
	return result, nil
}

func lay(sheet *image.RGBA, place image.Rectangle, img image.Image) {
	if place.Size() == img.Bounds().Size() {
		draw.Draw(sheet, place, img, img.Bounds().Min, draw.Over)
	} else {
		draw.BiLinear.Scale(sheet, place, img, img.Bounds(), draw.Over, nil)
	}
}

func longestSide(size image.Point) int  { return max(size.X, size.Y) }
func pixelsIn(size image.Point) float64 { return float64(size.X) * float64(size.Y) }

// within shrinks a size to a longest side, which may be 0, and to the limit of pixels.
func within(size image.Point, longest int) image.Point {
	scale := min(1, math.Sqrt(maxJoinedPixels/pixelsIn(size)))
	if longest > 0 {
		scale = min(scale, float64(longest)/float64(longestSide(size)))
	}
	return image.Pt(max(round(scale*float64(size.X)), 1), max(round(scale*float64(size.Y)), 1))
}

// painting returns a painting's part of its picture, turned as it is shown in a place of some size.
func (s scanner) painting(ctx context.Context, p painting, place image.Point, longest int) (scan, error) {
	got, err := s.region(ctx, p, place, longest)
	if err != nil || !p.turn.Changes() {
		return got, err
	}
	if got, err = s.decoded(got); err != nil {
		return got, err
	}
	turned := made(p.turn.Apply(got.pixels))
	turned.full = p.turn.Size(got.full)
	return turned, nil
}

// region tries a picture's service, and then its own address. It reports the first failure.
func (s scanner) region(ctx context.Context, p painting, place image.Point, longest int) (scan, error) {
	var first error
	size := sizeOf(p.picture)
	if (size.X == 0 || size.Y == 0) && p.region == (area{}) {
		size = p.turn.Size(place)
	}
	services := s.services(ctx, p, size)
	for _, service := range services {
		got, err := s.fromService(ctx, service, p.region, longest)
		if err == nil {
			return got, nil
		}
		first, size = cmp.Or(first, err), service.size
	}
	address, _, _ := strings.Cut(p.picture.id(), "#")
	if address == "" || first != nil && !isRefusal(first) {
		return scan{}, cmp.Or(first, errors.New("the manifest gives it no image"))
	}
	got, err := s.get(ctx, s.at.Follow(address))
	if err != nil {
		return got, cmp.Or(first, err)
	}
	if got, err = s.cut(got, p.region, size); err == nil && len(services) > 0 && services[0].measured {
		got.noteIfSmall(p.region.in(size).Size(), longest)
	}
	return got, err
}

// isRefusal reports whether an error is an answer to a size or a region that is not offered.
func isRefusal(err error) bool {
	status, _ := errors.AsType[fetch.StatusError](err)
	return slices.Contains([]fetch.StatusError{400, 401, 403, 404, 501}, status)
}

// services returns a picture's service under each address that it may answer at. An info.json that
// was redirected speaks of the image that it names, which may be a smaller copy for those who have not logged in.
func (s scanner) services(ctx context.Context, p painting, size image.Point) []imageService {
	if p.service == nil {
		return nil
	}
	baseOf := func(l fetch.Link) fetch.Link {
		l.URL = strings.TrimSuffix(strings.TrimSuffix(l.URL, "/info.json"), "/")
		return l
	}
	stated := baseOf(s.at.Follow(p.service.id()))
	asked := stated.Follow(stated.URL + "/info.json")
	data, found, err := s.client.Get(ctx, asked, maxInfoSize)
	info, _ := parse(data) // without it, the manifest's own statement has to do
	bases := []fetch.Link{stated}
	if own := baseOf(found.Follow(cmp.Or(info.id(), found.URL))); err == nil && own.URL != stated.URL {
		bases = append(bases, own)
		if found.URL != asked.URL {
			slices.Reverse(bases)
		}
	}
	services := make([]imageService, len(bases))
	for i, base := range bases {
		services[i] = readService(base, p.service, info, size)
	}
	return services
}

// fromService takes one image, unless tiles give more of what is wanted.
func (s scanner) fromService(ctx context.Context, service imageService, region area, longest int) (scan, error) {
	wanted := region.in(service.size)
	tiling, hasTiles := service.tiling(wanted, longest)
	var got scan
	var err error
	if hasTiles && !service.allows(within(wanted.Size(), longest), 0) {
		if got, err = s.join(ctx, tiling, longest); isRefusal(err) {
			got, err = s.oneImage(ctx, service, region, longest)
		}
	} else {
		got, err = s.oneImage(ctx, service, region, longest)
		if hasTiles && (isRefusal(err) || err == nil && isSmall(got.size, within(tiling.size(), longest))) {
			if joined, failure := s.join(ctx, tiling, longest); !isRefusal(failure) {
				got, err = joined, failure
			}
		}
	}
	if err == nil && service.measured {
		got.noteIfSmall(wanted.Size(), longest)
	}
	return got, err
}

// isSmall allows for servers that round a size, or state that of a master with wider margins.
func isSmall(got, wanted image.Point) bool { return 10*longestSide(got) < 9*longestSide(wanted) }

func (got *scan) noteIfSmall(full image.Point, longest int) {
	if isSmall(got.size, within(full, longest)) {
		got.full = full
	}
}

// oneImage asks for a region, or cuts it from the whole image where the server cannot.
func (s scanner) oneImage(ctx context.Context, service imageService, region area, longest int) (scan, error) {
	wanted := region.in(service.size)
	switch {
	case region == area{}:
	case service.cuts && !wanted.Empty():
		service, region = service.cutTo(wanted), area{}
	default:
		longest = longest * longestSide(service.size) / max(longestSide(wanted.Size()), 1)
	}
	var first error
	for _, address := range service.addresses(longest) {
		got, err := s.get(ctx, service.base.Follow(address))
		if err == nil {
			return s.cut(got, region, service.size)
		}
		if first = cmp.Or(first, err); !isRefusal(err) {
			return scan{}, err
		}
	}
	return scan{}, first
}

// cut takes a region from an image, which may be a smaller copy of the one of the given size that the region was made on.
func (s scanner) cut(got scan, region area, size image.Point) (scan, error) {
	if size.X == 0 || size.Y == 0 {
		size = got.size
	}
	r := scaled(region.in(size), size, got.size)
	switch {
	case r.Empty():
		return scan{}, errors.New("its region lies outside its image")
	case r.Size() == got.size:
		return got, nil
	}
	got, err := s.decoded(got)
	if err != nil {
		return got, err
	}
	part := image.NewRGBA(image.Rectangle{Max: r.Size()})
	draw.Draw(part, part.Rect, got.pixels, r.Min, draw.Src)
	return made(part), nil
}

// join fetches the tiles one after the other.
func (s scanner) join(ctx context.Context, t tiling, longest int) (scan, error) {
	sheet := image.NewRGBA(t.shrunk(t.region))
	for address, place := range t.tiles() {
		tile, err := s.fetchFile(ctx, t.service.base.Follow(address))
		if err == nil {
			tile, err = s.decoded(tile)
		}
		if err != nil {
			return scan{}, err
		}
		lay(sheet, place, tile.pixels)
	}
	sheet.Rect = image.Rectangle{Max: sheet.Rect.Size()}
	size := within(sheet.Rect.Max, longest)
	if size == sheet.Rect.Max {
		return made(sheet), nil
	}
	smaller := image.NewRGBA(image.Rectangle{Max: size})
	lay(smaller, smaller.Rect, sheet)
	return made(smaller), nil
}

// fetchFile returns a file that begins as an image does.
func (s scanner) fetchFile(ctx context.Context, l fetch.Link) (scan, error) {
	data, _, err := s.client.Get(ctx, l, maxImageSize)
	if err != nil {
		return scan{}, err
	}
	for start, ending := range imageEndings {
		if bytes.HasPrefix(data, []byte(start)) {
			return scan{file: data, ending: ending}, nil
		}
	}
	err = cmp.Or(fetch.CheckNotHTML(data, "an image"), errors.New("the server sent no image in JPEG, PNG, TIFF or JPEG 2000"))
	return scan{}, fmt.Errorf("%s: %w", fetch.Shown(l.URL), err)
}

// get returns an image that has been checked by decoding it.
func (s scanner) get(ctx context.Context, l fetch.Link) (scan, error) {
	got, err := s.fetchFile(ctx, l)
	if err != nil {
		return got, err
	}
	err = s.read(got, func(m raster.Image) error {
		frames, err := raster.Stat(m.Path)
		if err != nil {
			return err
		}
		got.size = image.Pt(frames[0].Width, frames[0].Height)
		_, err = m.QuickScan(0)
		return err
	})
	if err != nil {
		return got, fmt.Errorf("%s: %w", fetch.Shown(l.URL), err)
	}
	return got, nil
}

// decoded returns a scan with its pixels. A PNG keeps its transparent parts, through which a lower painting shows.
func (s scanner) decoded(got scan) (scan, error) {
	if got.pixels != nil {
		return got, nil
	}
	err := s.read(got, func(m raster.Image) error {
		_, err := raster.Stat(m.Path) // which refuses one that is too large
		switch {
		case err != nil:
		case got.ending == ".png":
			got.pixels, err = png.Decode(bytes.NewReader(got.file))
		default:
			got.pixels, err = m.Decode()
		}
		return err
	})
	return got, err
}

// read lends a scan's file to a function of package raster.
func (s scanner) read(got scan, use func(raster.Image) error) error {
	partial := filepath.Join(s.dir, partialPrefix+s.stem+got.ending)
	defer func() { _ = os.Remove(partial) }() // the next download clears it away
	if err := os.WriteFile(partial, got.file, 0o600); err != nil {
		return err
	}
	if err := use(raster.Image{Path: partial}); err != nil {
		return fmt.Errorf("the image is unreadable: %w", cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}
