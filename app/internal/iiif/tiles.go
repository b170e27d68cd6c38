package iiif

import (
	"cmp"
	"fmt"
	"image"
	"iter"
	"slices"
)

// A tileSet is the tiles of one size that a server offers at one scale.
type tileSet struct {
	tile   image.Point
	factor int // by which the image's sides are divided
}

// tileSetsOf reads "tiles", or the keys that Image API 1 has in its place.
func tileSetsOf(info node) (sets []tileSet) {
	const largestFactor = 1 << 16
	old := node{"width": info["tile_width"], "height": info["tile_height"], "scaleFactors": info["scale_factors"]}
	for _, n := range append(info.all("tiles"), old) {
		tile := sizeOf(n)
		tile.Y = cmp.Or(tile.Y, tile.X)
		for _, v := range list(n["scaleFactors"]) {
			if factor := (node{"": v}).number(""); factor >= 1 && factor <= largestFactor && tile.X > 0 {
				sets = append(sets, tileSet{tile, int(factor)})
			}
		}
	}
	return sets
}

// A tiling is a way to fetch a region of an image in tiles.
type tiling struct {
	tileSet
	service imageService
	region  image.Rectangle
}

// tiling chooses the coarsest tiles that give a region at the size that is wanted, or else the finest within the limits.
func (s imageService) tiling(region image.Rectangle, longest int) (best tiling, ok bool) {
	if region.Empty() || !s.measured {
		return best, false
	}
	wanted := longestSide(within(region.Size(), longest))
	sets := slices.SortedFunc(slices.Values(s.tiles), func(a, b tileSet) int { return cmp.Or(a.factor-b.factor, b.tile.X-a.tile.X) })
	for _, set := range sets {
		t := tiling{set, s, region}
		if pixelsIn(t.size()) > maxJoinedPixels || pixelsIn(t.grid().Size()) > maxTiles {
			continue
		}
		if !ok || t.factor > best.factor && longestSide(t.size()) >= wanted {
			best, ok = t, true
		}
	}
	return best, ok
}

// shrunk returns a rectangle of the image at the tiles' scale.
func (t tiling) shrunk(r image.Rectangle) image.Rectangle {
	return image.Rectangle{r.Min.Div(t.factor), r.Max.Add(image.Pt(t.factor-1, t.factor-1)).Div(t.factor)}
}

func (t tiling) size() image.Point { return t.shrunk(t.region).Size() }

// grid is the columns and rows of tiles that the region touches.
func (t tiling) grid() image.Rectangle {
	step, r := t.tile.Mul(t.factor), t.region
	return image.Rect(r.Min.X/step.X, r.Min.Y/step.Y, (r.Max.X-1)/step.X+1, (r.Max.Y-1)/step.Y+1)
}

// tiles yields the address of each tile, with its place at the tiles' scale. The addresses are those of the
// Image API's implementation notes, section 3, since a server of level 0 has no others.
func (t tiling) tiles() iter.Seq2[string, image.Rectangle] {
	step, grid, whole := t.tile.Mul(t.factor), t.grid(), image.Rectangle{Max: t.service.size}
	return func(yield func(string, image.Rectangle) bool) {
		for i := range grid.Dx() * grid.Dy() {
			corner := image.Pt((grid.Min.X+i%grid.Dx())*step.X, (grid.Min.Y+i/grid.Dx())*step.Y)
			r := image.Rectangle{corner, corner.Add(step)}.Intersect(whole)
			place := t.shrunk(r)
			if !yield(t.service.cutTo(r).address(t.spell(r.Size(), place.Size())), place) {
				return
			}
		}
	}
}

// spell gives a tile's size. A width alone that was rounded up may make a narrow tile higher than the server allows.
func (t tiling) spell(region, size image.Point) string {
	implied := image.Pt(size.X, (size.X*region.Y+region.X-1)/region.X)
	if s := t.service; s.version < 3 && s.scales && !s.allows(implied, 0) && s.allows(size, 0) {
		return fmt.Sprintf(",%d", size.Y)
	}
	return t.service.spell(size)
}

// cutTo returns the service of a region of the image.
func (s imageService) cutTo(r image.Rectangle) imageService {
	if r != (image.Rectangle{Max: s.size}) {
		s.region, s.size, s.sizes = fmt.Sprintf("%d,%d,%d,%d", r.Min.X, r.Min.Y, r.Dx(), r.Dy()), r.Size(), nil
	}
	return s
}
