package iiif

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"sort"
	"strings"

	"catchword/app/internal/fetch"
	"catchword/engine/raster"
)

// An imageService is what a server says of one image (Image API 2.1 and 3.0, section 5).
type imageService struct {
	base     fetch.Link
	region   string // as addresses spell it
	version  int
	scales   bool        // to any width, as all levels but 0 do
	cuts     bool        // any region, likewise
	size     image.Point // zero if unknown
	measured bool        // the size is the server's own word
	tiles    []tileSet
	sizes    []image.Point
	maxSize  image.Point // zero where there is no limit
	maxArea  float64
}

// readService joins what the manifest says of a service with its info.json, which may be nil.
func readService(base fetch.Link, stated, info node, size image.Point) imageService {
	s := imageService{base: base, region: "full", version: 2, scales: true, cuts: true, tiles: tileSetsOf(info), size: size}
	for _, n := range []node{stated, info} {
		about := n.words("@context", "type", "@type", "profile")
		switch {
		case strings.Contains(about, "image/3") || strings.Contains(about, "ImageService3"):
			s.version = 3
		case strings.Contains(about, "image/2") || strings.Contains(about, "ImageService2"):
			s.version = 2
		case strings.Contains(about, "image/1") || strings.Contains(about, "ImageService1") || strings.Contains(about, "image-api/1"):
			s.version = 1
		}
		if strings.Contains(about, "level") {
			s.scales = !strings.Contains(about, "level0")
			s.cuts = s.scales
		}
		if own := sizeOf(n); own.X > 0 && own.Y > 0 {
			s.size, s.measured = own, true
		}
		for _, listed := range n.all("sizes") {
			s.sizes = append(s.sizes, sizeOf(listed))
		}
		// Version 2 has the limits and the further features in its profile.
		for _, part := range append(n.all("profile"), n) {
			features := strings.Fields(part.words("supports", "extraFeatures"))
			s.scales, s.cuts = s.scales || slices.Contains(features, "sizeByW"), s.cuts || slices.Contains(features, "regionByPx")
			s.maxSize.X = cmp.Or(int(part.number("maxWidth")), s.maxSize.X)
			s.maxSize.Y = cmp.Or(int(part.number("maxHeight")), s.maxSize.Y)
			s.maxArea = cmp.Or(part.number("maxArea"), s.maxArea)
		}
	}
	s.maxSize.Y = cmp.Or(s.maxSize.Y, s.maxSize.X)
	s.sizes = slices.DeleteFunc(s.sizes, func(p image.Point) bool { return p.X <= 0 || p.Y <= 0 })
	slices.SortFunc(s.sizes, func(a, b image.Point) int { return a.X - b.X })
	return s
}

// allows reports whether a size is within the server's limits and the longest side that is wanted, which may be 0.
func (s imageService) allows(size image.Point, longest int) bool {
	within := func(n, limit int) bool { return limit == 0 || n <= limit }
	return within(size.X, s.maxSize.X) && within(size.Y, s.maxSize.Y) && within(max(size.X, size.Y), longest) &&
		float64(size.X)*float64(size.Y) <= min(cmp.Or(s.maxArea, raster.MaxPixels), raster.MaxPixels)
}

// addresses returns where to ask for the image, from the best. Some servers refuse
// what they state, so the last are those that every server must answer.
func (s imageService) addresses(longest int) []string {
	var sizes []string
	switch {
	case s.size.X == 0 || s.size.Y == 0:
		if longest > 0 && s.scales {
			sizes = append(sizes, fmt.Sprintf("!%d,%[1]d", longest))
		}
	case !s.allows(s.size, longest):
		if s.scales {
			sizes = append(sizes, s.spell(s.largest(longest)))
		}
		if listed, ok := s.bestListed(longest); ok {
			sizes = append(sizes, s.spell(listed))
		}
	}
	if s.version < 3 && s.allows(s.size, 0) {
		sizes = append(sizes, "full")
	}
	sizes = append(sizes, "max")
	if listed, ok := s.bestListed(longest); ok && !slices.Contains(sizes, s.spell(listed)) {
		sizes = append(sizes, s.spell(listed))
	}
	for i, size := range sizes {
		sizes[i] = s.address(size)
	}
	return slices.Compact(sizes)
}

func (s imageService) spell(size image.Point) string {
	if s.version == 3 {
		return fmt.Sprintf("%d,%d", size.X, size.Y)
	}
	return fmt.Sprintf("%d,", size.X)
}

func (s imageService) address(size string) string {
	quality := "default"
	if s.version == 1 {
		quality = "native"
	}
	return s.base.URL + "/" + s.region + "/" + size + "/0/" + quality + ".jpg"
}

// largest returns the largest size with the image's proportions that is allowed, however the server rounds its height.
func (s imageService) largest(longest int) image.Point {
	height := func(width int) float64 { return float64(width) * float64(s.size.Y) / float64(s.size.X) }
	tooWide := sort.Search(s.size.X, func(width int) bool { return !s.allows(image.Pt(width, int(math.Ceil(height(width)))), longest) })
	width := max(tooWide-1, 1)
	return image.Pt(width, max(int(math.Round(height(width))), 1))
}

// bestListed returns the largest listed size that is allowed, or else the smallest, if the server allows that.
func (s imageService) bestListed(longest int) (image.Point, bool) {
	for _, size := range slices.Backward(s.sizes) {
		if s.allows(size, longest) {
			return size, true
		}
	}
	if len(s.sizes) > 0 && s.allows(s.sizes[0], 0) {
		return s.sizes[0], true
	}
	return image.Point{}, false
}
